//! Flags, settings, files and progress: the only code that prints.

mod args;
mod batch;
mod config;
mod icon;
mod lists;
mod progress;
mod save;
mod setup;
mod task;

use anyhow::Result;
use args::{Args, Command};
use clap::builder::PossibleValuesParser;
use clap::{CommandFactory, Parser};
use std::io::Write;
use std::process::ExitCode;

const NO_DRAWING: &str = "\
dxf2nc turns a DXF drawing into a program for a plasma or laser table.

Drag one or more DXF files onto its icon. To make an icon for your machine, run this once:

    dxf2nc setup FOLDER --post NAME

`dxf2nc posts` lists the names. From a terminal:

    dxf2nc sheet.dxf --post hypertherm
    dxf2nc --help";

/// The command was wrong, rather than the job.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct Usage(String);

/// To standard error. If nobody is listening there, that is no reason to stop.
fn say(text: impl std::fmt::Display) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

fn fail(error: &anyhow::Error) -> u8 {
    say(format_args!("error: {error:#}"));
    if error.is::<Usage>() { 2 } else { 1 }
}

pub fn run() -> ExitCode {
    let status = match Args::try_parse() {
        Ok(args) => {
            let status = command(&args).unwrap_or_else(|error| fail(&error));
            icon::wait_for_key(args.drop);
            status
        }
        Err(error) => {
            let _ = error.print();
            icon::wait_for_key(false);
            if error.use_stderr() { 2 } else { 0 }
        }
    };
    ExitCode::from(status)
}

fn command(args: &Args) -> Result<u8> {
    let text = match &args.command {
        Some(Command::Posts { name }) => lists::posts(name.as_deref())?,
        Some(Command::Materials { config }) => lists::materials(config.as_deref())?,
        Some(Command::Setup { folder, post, material }) => setup::setup(folder, post, material.as_deref())?,
        Some(Command::Completions { shell }) => {
            let posts = PossibleValuesParser::new(dxf2nc::Post::built_in_names());
            let (mut command, mut script) =
                (Args::command().mut_arg("post", |post| post.value_parser(posts)), Vec::new());
            clap_complete::generate(*shell, &mut command, "dxf2nc", &mut script);
            String::from_utf8(script)?
        }
        None if args.drawings.is_empty() => {
            say(NO_DRAWING);
            return Ok(2);
        }
        None => return batch::convert_all(args),
    };
    // A reader that has seen enough, such as `head`, closes the pipe.
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(0),
    }
}
