//! The workbench: a page that is served to this computer alone, where a machine is set up and orders are worked on.

mod by_hand;
mod change;
mod choices;
mod draft;
mod dropped;
mod fields;
mod flagless;
mod guard;
mod html;
mod machine;
mod materials;
mod planning;
mod rack;
mod recent;
mod requests;
mod restarts;
mod routes;
mod server;
mod session;
mod shop_folder;
mod typing;
mod view;
mod watch;
mod workbench;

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
use std::ffi::OsString;
use std::path::Path;
use workbench::Workbench;

/// `dxf2nc edit`, with the words that follow it.
pub fn command(words: &[OsString]) -> Result<Status> {
    start(&CommandLine::parse([&["dxf2nc".into()], words].concat()).unwrap_or_else(|error| error.exit()))
}

/// Opens the workbench on what a command line names, or else on its first page.
pub fn start(line: &CommandLine) -> Result<Status> {
    let options = line.options();
    options.validate().map_err(|fault| Usage(fault.to_string()))?;
    if options.restart.is_some() || options.output.as_deref() == Some(Path::new("-")) {
        bail!(Usage("the workbench writes whole programs to files. For a restart, press Restart in it.".into()));
    }
    let workbench = if line.drawings.is_empty() {
        Workbench::with_no_order(line)
    } else {
        let [group] = &divide::groups(line)?[..] else {
            bail!(Usage("the workbench takes one drawing or order, or several drawings with a --stock.".into()))
        };
        group.drawings.iter().try_for_each(|drawing| config::bytes_of(drawing).map(drop))?;
        Workbench::with_order(line, group, &Written::default())?
    };
    rayon::ThreadPoolBuilder::new().num_threads(options.threads.unwrap_or(0)).build_global()?;
    finish_writes_on_interrupt();
    serve(workbench)?;
    Ok(Status::Done)
}

/// Opens the workbench on a job with the flags of a command `line`. `written` is what a drop has just done.
pub fn open(line: &CommandLine, group: &Group, written: &Written) -> Result<()> {
    serve(Workbench::with_order(line, group, written)?)
}

/// Returns once the page is closed.
fn serve(workbench: Workbench) -> Result<()> {
    all_told();
    let server = Server::start(workbench)?;
    // Scripts find the address by these words, so they stay as they were released.
    say(format_args!("The editor is at {}\nIt ends when its page is closed.", server.address()));
    if open::that_detached(server.address()).is_err() {
        say("No browser could be started: open that address in one.");
    }
    if !server.wait_for_its_page() {
        bail!("the workbench's page was not opened.");
    }
    icon::dismiss();
    Ok(())
}
