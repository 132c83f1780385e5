//! Flags, settings, files and progress: the only code that prints.

mod archive;
mod batch;
mod disk;
mod editor;
mod inputs;
mod line;
mod outputs;
mod shop;
mod terminal;

use crate::post::Post;
use anyhow::Result;
use clap::builder::PossibleValuesParser;
use line::{Command, CommandLine};
use shop::lists;
use std::io::Write;
use std::process::ExitCode;
use terminal::{Status, fail, icon, say};

const NO_DRAWING: &str = "\
dxf2nc turns a DXF drawing into a program for a plasma or laser table.

Drag one or more DXF files onto its icon. The workbench sets your machine up, and makes that icon:

    dxf2nc edit

From a terminal:

    dxf2nc sheet.dxf --post hypertherm
    dxf2nc --help";

/// Does what the command line says.
pub fn run() -> ExitCode {
    let status = match CommandLine::parse(std::env::args_os()) {
        Ok(line) => {
            let status = command(&line).unwrap_or_else(|error| fail(&error));
            icon::wait_for_key(line.is_launched);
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

fn command(line: &CommandLine) -> Result<Status> {
    let text = match &line.command {
        Some(Command::Edit { line: words }) => return editor::command(words),
        Some(Command::Posts { name }) => lists::posts(name.as_deref())?,
        Some(Command::Materials { from: Some(table), units, .. }) => lists::materials_from(table, *units)?,
        Some(Command::Materials { words, config, .. }) => lists::materials(words, config.as_deref())?,
        Some(Command::Setup { folder, post, material }) => shop::setup(folder, post, material.as_deref())?,
        Some(Command::Completions { shell }) => completions(*shell)?,
        // A double click is a drop of nothing.
        None if line.drawings.is_empty() && icon::is_drop(line.is_launched) => return editor::start(line),
        None if line.drawings.is_empty() => {
            say(NO_DRAWING);
            return Ok(Status::WrongUsage);
        }
        None => return batch::convert_all(line),
    };
    // A reader that has seen enough, such as `head`, closes the pipe.
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(Status::Done),
    }
}

fn completions(shell: clap_complete::Shell) -> Result<String> {
    let posts = PossibleValuesParser::new(Post::built_in_names());
    let mut command = line::grammar().mut_arg("post", |post| post.value_parser(posts));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "dxf2nc", &mut script);
    Ok(String::from_utf8(script)?)
}
