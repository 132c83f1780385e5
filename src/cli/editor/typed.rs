//! Takes the typed flags into the job file, so that the page can change them and a later run needs none.

use super::change::{as_toml, set, typed_form};
use crate::cli::line::CommandLine;
use crate::post::Post;
use crate::settings::{FLAGS, Given, Scope};
use std::path::Path;
use toml_edit::{DocumentMut, Value};

/// Writes the job's flags of a command line into `file`, and gives the line of those that remain.
pub fn take_into(file: &mut DocumentMut, line: &CommandLine) -> CommandLine {
    let mut rest = line.clone();
    // A restart is no choice of the job's, and the editor makes its own.
    rest.typed
        .given
        .retain(|given| matches!(given.flag.scope, Scope::Run | Scope::Command) && given.flag.name != "from-cut");
    for flag in FLAGS.iter().filter(|flag| matches!(flag.scope, Scope::Job | Scope::Material)) {
        let given: Vec<&Given> = line.typed.given.iter().filter(|given| given.flag.name == flag.name).collect();
        let words: Vec<String> = given.iter().flat_map(|given| typed_form(given)).collect();
        match (flag.name, &words[..]) {
            (_, []) => {}
            ("set", _) => set_variables(file, &words),
            ("post" | "material", [word]) => set(file, flag.name, Some(name_or_path(word).into())),
            (_, [word]) if !flag.is_list => set(file, flag.name, Some(as_toml(word))),
            _ => set(file, flag.name, Some(Value::from_iter(words))),
        }
    }
    rest
}

fn set_variables(file: &mut DocumentMut, assignments: &[String]) {
    let variables = file.entry("set").or_insert_with(toml_edit::table);
    for assignment in assignments {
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
fn name_or_path(word: &str) -> String {
    let is_file = Path::new(word).is_file() && Post::built_in(word).is_err();
    let path = std::path::absolute(word).ok().filter(|_| is_file);
    path.map_or(word.into(), |path| path.to_string_lossy().into_owned())
}
