//! Changes a job file's text, so that its comments stay.

use super::group::Group;
use crate::cli::disk::{folder_of, resolved};
use crate::cli::line::CommandLine;
use crate::post::Post;
use crate::settings::{FLAGS, Given, Scope, StoredSheet};
use anyhow::{Context, Result};
use serde::Serialize;
use std::path::Path;
use toml_edit::{Array, ArrayOfTables, DocumentMut, Item, Table, Value};

/// A job file with nothing in it.
pub const EMPTY: &str = "# This job's own choices. Every conversion of it uses them.\nformat = 1\n";
const ABOVE_SHEETS: &str =
    "\n# Where each copy lies. Set cut = true once a sheet is cut, and leave the rest to dxf2nc.\n";

/// Gives a flag its value, or none, however the file has spelt it.
pub fn set(file: &mut DocumentMut, flag: &str, value: Option<Value>) {
    let key = key_of(file, flag);
    match value {
        Some(value) => put_value(file, &key, value),
        None => drop(file.remove(&key)),
    }
}

/// The comment behind an earlier value stays.
pub fn put_value(table: &mut Table, key: &str, mut value: Value) {
    if let Some(earlier) = table.get(key).and_then(Item::as_value) {
        *value.decor_mut() = earlier.decor().clone();
    }
    table[key] = Item::Value(value);
}

/// The key under which a file has a flag, or would have it.
pub fn key_of(file: &DocumentMut, flag: &str) -> String {
    let spelt = file.iter().map(|(key, _)| key).find(|key| key.replace('_', "-").replace("color", "colour") == flag);
    spelt.unwrap_or(flag).into()
}

/// A number or a switch as such, if it then reads back as it was typed; and all else as text.
pub fn as_toml(typed: &str) -> Value {
    let is_plain = |value: &Value| match value {
        Value::Integer(number) => number.value().to_string() == typed,
        Value::Float(number) => number.value().is_finite() && number.value().to_string() == typed,
        other => other.is_bool(),
    };
    typed.parse().ok().filter(is_plain).unwrap_or_else(|| typed.into())
}

/// The words that would give a value on the command line.
pub fn typed_form(given: &Given) -> Vec<String> {
    let name = given.drawing.as_ref().map_or_else(String::new, |name| format!("{name}="));
    given.words.iter().map(|word| format!("{name}{}", word.display())).collect()
}

/// Writes the job's flags of a command line into `file`, and gives the line of those that remain. `stored` are the
/// values that the file has.
pub fn take_typed(file: &mut DocumentMut, stored: &[Given], line: &CommandLine) -> CommandLine {
    let mut rest = line.clone();
    rest.typed.given.retain(|given| matches!(given.flag.scope, Scope::Run | Scope::Command));
    for flag in FLAGS.iter().filter(|flag| matches!(flag.scope, Scope::Job | Scope::Material)) {
        let mut given: Vec<&Given> = line.typed.given.iter().filter(|given| given.flag.name == flag.name).collect();
        // A value for one drawing leaves those of the others as they are.
        if !given.is_empty() && given.iter().all(|given| given.drawing.is_some()) {
            let is_replaced =
                |old: &Given| old.drawing.as_ref().is_some_and(|name| given.iter().any(|new| new.names(name.as_ref())));
            let kept: Vec<&Given> =
                stored.iter().filter(|old| old.flag.name == flag.name && !is_replaced(old)).collect();
            given.splice(0..0, kept);
        }
        let words: Vec<String> = given.into_iter().flat_map(typed_form).collect();
        match (flag.name, &words[..]) {
            (_, []) => {}
            ("set", _) => set_variables(file, &words),
            ("post" | "material", [word]) => set(file, flag.name, Some(name_or_path(word).into())),
            ("remnant", _) => set(file, flag.name, Some(Value::from_iter(words.iter().map(|word| remnant(word))))),
            (_, [word]) if !flag.is_list => set(file, flag.name, Some(as_toml(word))),
            _ => set(file, flag.name, Some(Value::from_iter(words))),
        }
    }
    rest
}

/// A remnant's word, as it holds from any folder.
fn remnant(word: &str) -> String {
    let (material, rest) = super::remnants::split(word);
    material.map(|name| format!("{name}=")).unwrap_or_default() + &name_or_path(rest)
}

/// Each of the `assignments` is KEY=VALUE.
pub fn set_variables(file: &mut DocumentMut, assignments: &[String]) {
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

/// The text without its drawings and its sheets, which is what the operator chose.
pub fn without_order(text: &str) -> Result<String> {
    let mut file: DocumentMut = text.parse()?;
    file.remove("drawings");
    file.remove("sheets");
    Ok(file.to_string())
}

/// The text with these drawings and sheets in place of any that it has.
pub fn with_order(text: &str, group: &Group, sheets: &[StoredSheet]) -> Result<String> {
    let mut file: DocumentMut = without_order(text)?.parse()?;
    if group.is_order() {
        let folder = resolved(folder_of(&group.namesake));
        let paths = group.drawings.iter().map(|drawing| path_from(&folder, drawing));
        file["drawings"] = toml_edit::value(on_lines(paths.collect()));
    }
    let mut tables = Vec::new();
    for sheet in sheets {
        let mut table = table_of(sheet)?;
        let copies = table.get("copies").and_then(Item::as_array).cloned().unwrap_or_default();
        table["copies"] = toml_edit::value(on_lines(copies));
        table.decor_mut().set_prefix(if tables.is_empty() { ABOVE_SHEETS } else { "\n" });
        tables.push(table);
    }
    put_list(&mut file, "sheets", tables);
    Ok(file.to_string())
}

/// A drawing in or below the folder is named from there, so that the two can be moved together.
pub fn path_from(folder: &Path, drawing: &Path) -> String {
    // Only its folder is resolved, since a link's own name is the drawing's.
    let whole = resolved(folder_of(drawing)).join(drawing.file_name().unwrap_or_default());
    match whole.strip_prefix(folder) {
        Ok(below) => below.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"),
        Err(_) => std::path::absolute(drawing).unwrap_or(whole).to_string_lossy().into(),
    }
}

fn on_lines(mut items: Array) -> Array {
    items.iter_mut().for_each(|item| item.decor_mut().set_prefix("\n  "));
    items.set_trailing_comma(true);
    items.set_trailing("\n");
    items
}

/// A value as a table of the file.
pub fn table_of(value: &impl Serialize) -> Result<Table> {
    Ok(toml_edit::ser::to_document(value).context("that cannot be written in a job file")?.into_table())
}

/// Takes a list of tables, such as the edits, out of the file.
pub fn take_list(file: &mut DocumentMut, key: &str) -> Vec<Table> {
    file.remove(key).and_then(|item| item.into_array_of_tables().ok()).into_iter().flatten().collect()
}

/// Puts one in, at the end.
pub fn put_list(file: &mut DocumentMut, key: &str, mut tables: Vec<Table>) {
    // Tables are written in the order of their old places, unless they have none.
    tables.iter_mut().for_each(|table| table.set_position(None));
    if !tables.is_empty() {
        file[key] = Item::ArrayOfTables(ArrayOfTables::from_iter(tables));
    }
}
