//! Takes the typed flags into the job file, so that the page can change them and a later run needs none.

use super::change::{as_toml, set};
use crate::cli::args::Args;
use anyhow::Result;
use clap::parser::ValueSource;
use clap::{ArgAction, CommandFactory};
use std::ffi::{OsStr, OsString};
use std::path::Path;
use toml_edit::{DocumentMut, Value};

/// These say where the files go and how the run looks, not what the program is.
const OF_THE_RUN: [&str; 6] = ["output", "report", "preview", "save-layout", "config", "threads"];
const SWITCHES_OF_THE_RUN: [&str; 2] = ["drop", "quiet"];

/// Writes the job's flags of a command `line` into `file`, and gives the line of those that remain.
pub fn take_into(file: &mut DocumentMut, line: &[OsString]) -> Result<Vec<OsString>> {
    let command = Args::command();
    let typed = command.clone().try_get_matches_from(line)?;
    let mut rest: Vec<OsString> = vec!["dxf2nc".into()];
    for flag in command.get_arguments() {
        let id = flag.get_id().as_str();
        let Some(name) = flag.get_long().filter(|_| typed.value_source(id) == Some(ValueSource::CommandLine)) else {
            continue;
        };
        let words: Vec<&OsStr> = typed.get_raw(id).into_iter().flatten().collect();
        match (name, &words[..]) {
            (_, &[word]) if OF_THE_RUN.contains(&name) => {
                rest.push([format!("--{name}=").as_ref(), word].into_iter().collect())
            }
            _ if SWITCHES_OF_THE_RUN.contains(&name) => rest.push(format!("--{name}").into()),
            // A restart is no choice of the job's.
            ("from-cut", _) => {}
            ("set", _) => set_variables(file, &words),
            ("post" | "material", &[word]) => set(file, name, Some(name_or_path(word).into())),
            (_, &[word]) if !matches!(flag.get_action(), ArgAction::Append) => {
                set(file, name, Some(as_toml(&word.to_string_lossy())));
            }
            _ => set(file, name, Some(Value::from_iter(words.iter().map(|word| word.to_string_lossy().into_owned())))),
        }
    }
    Ok(rest)
}

fn set_variables(file: &mut DocumentMut, assignments: &[&OsStr]) {
    let variables = file.entry("set").or_insert_with(toml_edit::table);
    for assignment in assignments.iter().map(|word| word.to_string_lossy().into_owned()) {
        match (assignment.split_once('='), &mut *variables) {
            (Some((key, value)), table) if table.is_table_like() => table[key.trim()] = toml_edit::value(value.trim()),
            (_, words) => {
                let earlier = words.as_array().map(|list| list.iter().cloned().collect());
                let earlier: Vec<Value> = earlier.unwrap_or_else(|| words.as_value().cloned().into_iter().collect());
                *words = toml_edit::value(Value::from_iter(earlier.into_iter().chain([assignment.as_str().into()])));
            }
        }
    }
}

/// A file's path must still hold from the job file's folder.
fn name_or_path(word: &OsStr) -> String {
    let is_file = Path::new(word).is_file() && word.to_str().is_none_or(|name| dxf2nc::Post::built_in(name).is_err());
    let path = std::path::absolute(word).ok().filter(|_| is_file);
    path.as_deref().map_or(word, Path::as_os_str).to_string_lossy().into_owned()
}
