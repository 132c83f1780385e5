//! Flags, settings, files and progress: the only code that prints.

mod args;
mod as_flags;
mod batch;
mod claims;
mod config;
mod divide;
mod drawings;
mod editor;
mod group;
mod icon;
mod job_file;
mod launcher;
mod lists;
mod merge;
mod names;
mod older;
mod progress;
mod save;
mod say;
mod setup;
mod task;
mod tell;
mod values;

use anyhow::Result;
use args::{Args, Command};
use clap::builder::PossibleValuesParser;
use clap::{CommandFactory, Parser};
use say::{Status, fail, say};
use std::io::Write;
use std::process::ExitCode;

const NO_DRAWING: &str = "\
dxf2nc turns a DXF drawing into a program for a plasma or laser table.

Drag one or more DXF files onto its icon. To make an icon for your machine, run this once:

    dxf2nc setup FOLDER --post NAME

`dxf2nc posts` lists the names. From a terminal:

    dxf2nc sheet.dxf --post hypertherm
    dxf2nc --help";

/// Does what the command line says.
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
            if error.use_stderr() { Status::WrongUsage } else { Status::Done }
        }
    };
    ExitCode::from(status as u8)
}

fn command(args: &Args) -> Result<Status> {
    let text = match &args.command {
        Some(Command::Edit { line }) => return editor::command(line),
        Some(Command::Posts { name }) => lists::posts(name.as_deref())?,
        Some(Command::Materials { name: None, config }) => lists::materials(config.as_deref())?,
        Some(Command::Materials { name: Some(name), config }) => lists::material(name, config.as_deref())?,
        Some(Command::Setup { folder, post, material }) => setup::setup(folder, post, material.as_deref())?,
        Some(Command::Completions { shell }) => completions(*shell)?,
        None if args.drawings.is_empty() => {
            say(NO_DRAWING);
            return Ok(Status::WrongUsage);
        }
        None => return batch::convert_all(args),
    };
    // A reader that has seen enough, such as `head`, closes the pipe.
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(Status::Done),
    }
}

fn completions(shell: clap_complete::Shell) -> Result<String> {
    let posts = PossibleValuesParser::new(dxf2nc::Post::built_in_names());
    let mut command = Args::command().mut_arg("post", |post| post.value_parser(posts));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "dxf2nc", &mut script);
    Ok(String::from_utf8(script)?)
}
