//! Turns a setting into the flags that say the same, so that one parser judges both.

use super::args::Args;
use super::config::{is_file_name, is_toml};
use anyhow::{Result, bail};
use clap::{ArgAction, CommandFactory, Parser};
use dxf2nc::{Post, Settings};
use std::ffi::OsString;
use std::path::Path;

/// The flags that name a file or a folder to write to.
const OUTPUTS: [&str; 4] = ["output", "report", "preview", "save-layout"];
/// The flags whose one value, of an X and a Y, may be written as a list.
const PLACES: [&str; 4] = ["start", "end", "table", "stock"];

/// The flags for the option `name` of `settings`, or the mistake on its line. Paths start from `folder`.
pub fn as_flags(settings: &Settings, name: &str, words: &[String], folder: &Path) -> Result<Vec<OsString>> {
    let switch = if let [word] = words { word.parse::<bool>().ok() } else { None };
    let values = match (action_of(name), switch) {
        (Some(ArgAction::SetTrue), Some(true)) => return Ok(vec![format!("--{name}").into()]),
        (Some(ArgAction::SetTrue), Some(false)) => return Ok(Vec::new()),
        (_, Some(_)) if OUTPUTS.contains(&name) => {
            bail!(settings.mistake(name, &format!("`{name}` takes a file or a folder"), "Give its name in quotes."))
        }
        (Some(ArgAction::Append), _) => words.to_vec(),
        _ if words.len() == 1 || PLACES.contains(&name) => vec![words.join(",")],
        _ => bail!(settings.mistake(name, &format!("`{name}` takes one value"), "Give it without brackets.")),
    };
    let flags: Vec<OsString> = values.iter().map(|value| flag(name, value, folder)).collect();
    check_alone(settings, name, &flags)?;
    Ok(flags)
}

fn action_of(name: &str) -> Option<ArgAction> {
    Args::command().get_arguments().find(|flag| flag.get_long() == Some(name)).map(|flag| flag.get_action().clone())
}

fn flag(name: &str, value: &str, folder: &Path) -> OsString {
    let mut flag = OsString::from(format!("--{name}="));
    if !is_path(name, value, folder) {
        flag.push(value);
        return flag;
    }
    flag.push(folder.join(value));
    // A share that is not mounted must not turn into a file of its name.
    if name == "output" && Path::new(value).extension().is_none() {
        flag.push(std::path::MAIN_SEPARATOR_STR);
    }
    flag
}

fn is_path(name: &str, value: &str, folder: &Path) -> bool {
    match name {
        "post" => is_file_name(value) || (Post::built_in(value).is_err() && folder.join(value).is_file()),
        "material" => is_toml(value),
        _ => OUTPUTS.contains(&name) && value != "-",
    }
}

/// Parses one option's flags with no others, so that a fault can be put on its line.
fn check_alone(settings: &Settings, name: &str, flags: &[OsString]) -> Result<()> {
    let line = std::iter::once("dxf2nc".into()).chain(flags.iter().cloned());
    let alone = Args::try_parse_from(line)
        .map_err(|error| settings.mistake(name, &first_paragraph(&error), "See `dxf2nc --help`."))?;
    Ok(alone.options().validate().map_err(|fault| settings.mistake(name, &fault.message, &fault.advice))?)
}

fn first_paragraph(error: &clap::Error) -> String {
    let text = error.to_string();
    let lines: Vec<&str> = text.lines().take_while(|line| !line.is_empty()).map(str::trim).collect();
    lines.join(" ").trim_start_matches("error: ").into()
}
