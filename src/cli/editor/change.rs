//! The changes that the page may ask for, made to the job file's text so that its comments stay.

use crate::cli::inputs::config::NO_MATERIAL;
use crate::cli::inputs::group::name_of;
use crate::post::Post;
use crate::settings::Action;
use crate::settings::Edit;
use crate::settings::{Given, Scope, flag_named};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use toml_edit::{ArrayOfTables, DocumentMut, Item, Table, Value};

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Request {
    /// Flags by their names, each with its value as it would be typed. An empty value takes the flag out.
    Set {
        values: Vec<(String, String)>,
    },
    /// The quantity of one drawing, by its number in the job.
    Copies {
        drawing: usize,
        copies: String,
    },
    Operation(PenChoice),
    /// `replacing` are the numbers of the edits that it makes needless.
    AddEdit {
        edit: Edit,
        replacing: Vec<usize>,
    },
    RemoveEdit {
        number: usize,
    },
    Undo,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PenChoice {
    layer: String,
    colour: Option<String>,
    action: Action,
}

/// Whether the page may change a flag. None that names a file to write is offered, and nor are the post's variables.
pub fn is_offered(name: &str) -> bool {
    flag_named(name).is_some_and(|flag| matches!(flag.scope, Scope::Job | Scope::Material) && name != "set")
}

/// The words that would give a value on the command line.
pub fn typed_form(given: &Given) -> Vec<String> {
    let name = given.drawing.as_ref().map_or_else(String::new, |name| format!("{name}="));
    given.words.iter().map(|word| format!("{name}{}", word.display())).collect()
}

/// Sets a flag that the page offers. A post or a material must be one of those listed, and so is never a path.
pub fn set_offered(file: &mut DocumentMut, flag: &str, value: &str, materials: &[String]) -> Result<()> {
    let value = value.trim();
    let is_listed = match flag {
        "post" => Post::built_in_names().any(|name| name == value),
        "material" => value == NO_MATERIAL || materials.iter().any(|name| name == value),
        _ => true,
    };
    ensure!(is_offered(flag) && (is_listed || value.is_empty()), "the editor cannot set that.");
    set(file, flag, (!value.is_empty()).then(|| as_toml(value)));
    Ok(())
}

/// Gives a flag its value, or none, however the file has spelt it.
pub fn set(file: &mut DocumentMut, flag: &str, value: Option<Value>) {
    let spelt = file.iter().map(|(key, _)| key).find(|key| key.replace('_', "-").replace("color", "colour") == flag);
    let key = spelt.unwrap_or(flag).to_string();
    match value {
        Some(value) => file[&key] = Item::Value(value),
        None => drop(file.remove(&key)),
    }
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

/// Sets the quantity of one of several drawings among the `stored` ones, or that of the only drawing.
pub fn put_copies(file: &mut DocumentMut, stored: &[Given], one_of_several: Option<&PathBuf>, copies: &str) {
    let copies = Some(copies.trim()).filter(|copies| !copies.is_empty());
    let Some(drawing) = one_of_several else { return set(file, "copies", copies.map(as_toml)) };
    let others =
        stored.iter().filter(|given| given.flag.name == "copies" && !given.names(drawing)).flat_map(typed_form);
    let all: Vec<String> = others.chain(copies.map(|copies| format!("{}={copies}", name_of(drawing)))).collect();
    set(file, "copies", (!all.is_empty()).then(|| Value::from_iter(all)));
}

/// Puts it before all others, in place of those for the same layer and colour.
pub fn put_operation(file: &mut DocumentMut, operation: &PenChoice) -> Result<()> {
    let is_replaced = |table: &Table| {
        let text = |key: &str| table.get(key).and_then(Item::as_str);
        text("layer") == Some(&operation.layer)
            && (operation.colour.is_none() || text("colour") == operation.colour.as_deref())
    };
    let mut operations = take_list(file, "operations");
    operations.retain(|table| !is_replaced(table));
    operations.insert(0, table_of(operation)?);
    put_list(file, "operations", operations);
    Ok(())
}

/// Takes out the edits with these numbers, and adds one.
pub fn put_edit(file: &mut DocumentMut, removed: &[usize], added: Option<&Edit>) -> Result<()> {
    let kept = take_list(file, "edits").into_iter().enumerate().filter(|(number, _)| !removed.contains(number));
    let edits = kept.map(|(_, table)| table).chain(added.map(table_of).transpose()?).collect();
    put_list(file, "edits", edits);
    Ok(())
}

fn table_of(value: &impl Serialize) -> Result<Table> {
    Ok(toml_edit::ser::to_document(value).context("that cannot be written in a job file")?.into_table())
}

fn take_list(file: &mut DocumentMut, key: &str) -> Vec<Table> {
    file.remove(key).and_then(|item| item.into_array_of_tables().ok()).into_iter().flatten().collect()
}

fn put_list(file: &mut DocumentMut, key: &str, mut tables: Vec<Table>) {
    // Tables are written in the order of their old places, unless they have none.
    tables.iter_mut().for_each(|table| table.set_position(None));
    if !tables.is_empty() {
        file[key] = Item::ArrayOfTables(ArrayOfTables::from_iter(tables));
    }
}
