//! What there is to say of the programs that are on the disk already.

use crate::cli::disk::folder_of;
use crate::cli::inputs::config::bytes_of;
use crate::cli::inputs::drawings::is_drawing;
use crate::job::Job;
use crate::notice::{Kind, Notice};
use std::path::{Path, PathBuf};

/// The program at a path, if there is one. `None` is standard output.
pub fn program_at(path: Option<&Path>) -> Option<String> {
    Some(String::from_utf8_lossy(&bytes_of(path.filter(|path| path.is_file())?).ok()?).into_owned())
}

/// The program at the path, if there is one and it is not the job's.
pub fn another_at(path: Option<&Path>, job: &Job) -> Option<String> {
    program_at(path).filter(|older| older != job.program())
}

/// Warnings for writing a job over another program: that this was for another material or post, and of its restarts.
pub fn replaced_by(path: Option<&Path>, job: &Job) -> Vec<Notice> {
    let Some((path, older)) = path.zip(another_at(path, job)) else { return Vec::new() };
    let mut warnings = Vec::new();
    let differences = job.differs_from(&older).join(" and ");
    if !differences.is_empty() {
        let message = format!("this replaces a program at {} that was made for {differences}", path.display());
        warnings.push(Notice::new(
            Kind::OlderProgram,
            message,
            "Check that the sheet and the machine are the right ones.",
        ));
    }
    let restarts: Vec<String> = restarts_of(path).iter().map(|restart| restart.display().to_string()).collect();
    if !restarts.is_empty() {
        let message = format!("the program that this replaces has left restarts behind: {}", restarts.join(", "));
        warnings.push(Notice::new(Kind::OldRestarts, message, "Delete them."));
    }
    warnings
}

/// The files beside a program that are named as its restarts are.
fn restarts_of(program: &Path) -> Vec<PathBuf> {
    let start = format!("{}-from-", program.file_stem().unwrap_or_default().to_string_lossy());
    let is_restart = |file: &PathBuf| {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        file.extension() == program.extension()
            && stem.strip_prefix(&start).is_some_and(|cut| cut.parse::<usize>().is_ok())
    };
    let files = folder_of(program).read_dir().into_iter().flatten().flatten();
    let mut restarts: Vec<PathBuf> =
        files.map(|file| program.with_file_name(file.file_name())).filter(is_restart).collect();
    restarts.sort();
    restarts
}

/// A warning for writing a restart of the `whole` job, whose program should be at `ran`.
pub fn doubt_of_restart(restart: Option<&Path>, ran: Option<&Path>, whole: &Job) -> Option<Notice> {
    if program_at(restart).is_some_and(|older| older == whole.program()) {
        let message = format!("this restart replaces the whole program at {}", restart?.display());
        return Some(Notice::new(Kind::OlderProgram, message, "Convert again before the next sheet."));
    }
    another_at(ran, whole)?;
    let message = format!(
        "{} is not the program that this restart continues, so its cuts may have other numbers",
        ran?.display()
    );
    Some(Notice::new(Kind::OlderProgram, message, "Restart with the drawing and the settings that made it."))
}

/// That an earlier job's program is still where this one's would have gone, if it is.
pub fn still_there(path: &Path) -> Option<String> {
    let is_there = path.is_file() && !is_drawing(path);
    is_there.then(|| format!("An older program is still at {}. Do not take it for this job's.", path.display()))
}
