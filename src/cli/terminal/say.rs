//! Standard error, and the exit status.

use std::io::Write;

/// How the command ended. Scripts rely on the numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    Refused = 1,
    WrongUsage = 2,
}

/// The command was wrong, rather than the job.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Usage(pub String);

/// Prints a line to standard error. If nobody is listening there, that is no reason to stop.
pub fn say(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

/// Prints the error, and gives the status that it calls for.
pub fn fail(error: &anyhow::Error) -> Status {
    say(format_args!("error: {error:#}"));
    if error.is::<Usage>() { Status::WrongUsage } else { Status::Refused }
}
