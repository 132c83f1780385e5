//! The editor: the preview page, served to this computer alone, where each change plans the job again.

mod change;
mod draft;
mod fields;
mod guard;
mod planning;
mod restarts;
mod server;
mod session;
mod typing;
mod view;
mod watch;

use crate::cli::disk::{all_told, finish_writes_on_interrupt};
use crate::cli::inputs::config;
use crate::cli::inputs::divide;
use crate::cli::inputs::group::Group;
use crate::cli::line::CommandLine;
use crate::cli::outputs::write::Written;
use crate::cli::terminal::icon;
use crate::cli::terminal::{Status, Usage, say};
use anyhow::{Result, bail};
use server::Server;
use session::Session;
use std::ffi::OsString;
use std::path::Path;

/// `dxf2nc edit`, with the words that follow it.
pub fn command(words: &[OsString]) -> Result<Status> {
    let line = CommandLine::parse([&["dxf2nc".into()], words].concat()).unwrap_or_else(|error| error.exit());
    let options = line.options();
    options.validate().map_err(|fault| Usage(fault.to_string()))?;
    let [group] = &divide::groups(&line)?[..] else {
        bail!(Usage("the editor takes one drawing or order, or several drawings with a --stock.".into()))
    };
    if options.restart.is_some() || options.output.as_deref() == Some(Path::new("-")) {
        bail!(Usage("the editor writes whole programs to files. For a restart, press Restart in it.".into()));
    }
    group.drawings.iter().try_for_each(|drawing| config::bytes_of(drawing).map(drop))?;
    rayon::ThreadPoolBuilder::new().num_threads(options.threads.unwrap_or(0)).build_global()?;
    finish_writes_on_interrupt();
    open(&line, group, &Written::default())?;
    Ok(Status::Done)
}

/// Opens the editor on a job with the flags of a command `line`, and returns once its window is closed. `written` is
/// what a drop has just done.
pub fn open(line: &CommandLine, group: &Group, written: &Written) -> Result<()> {
    all_told();
    let server = Server::start(Session::new(&group.with_list(line), group, written)?)?;
    say(format_args!("The editor is at {}\nIt ends when its page is closed.", server.address()));
    if open::that_detached(server.address()).is_err() {
        say("No browser could be started: open that address in one.");
    }
    if !server.wait_for_its_page() {
        bail!("the editor's page was not opened.");
    }
    icon::dismiss();
    Ok(())
}
