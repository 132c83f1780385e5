//! The changes that the page may ask for.

use crate::cli::inputs::group::name_of;
use crate::cli::inputs::job_text::{as_toml, key_of, put_list, set, table_of, take_list, typed_form};
use crate::cli::inputs::overruled::OF_ONE_MATERIAL;
use crate::settings::{Action, Edit, Given, Scope, flag_named};
use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use toml_edit::{DocumentMut, InlineTable, Item, Table, Value};

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Request {
    /// Flags by their names, each with its value as it would be typed after the flag. An empty value takes it out.
    Set {
        values: Vec<(String, String)>,
    },
    /// One flag, as a person has typed it in its box.
    Type {
        flag: String,
        text: String,
        is_in_inches: bool,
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

/// What is done with a layer, or with one colour on it.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PenChoice {
    layer: String,
    colour: Option<String>,
    action: Action,
}

/// The posts and the materials that the page may choose, so that it can name no path of its own.
pub struct Listed {
    pub posts: Vec<String>,
    pub materials: Vec<String>,
}

/// Whether the page may change a flag. None that names a file to write is offered, and nor are the post's variables.
pub fn is_offered(name: &str) -> bool {
    flag_named(name).is_some_and(|flag| matches!(flag.scope, Scope::Job | Scope::Material) && name != "set")
}

/// Sets a flag that the page offers. `material` is the one in force before the change.
pub fn set_offered(file: &mut DocumentMut, flag: &str, value: &str, listed: &Listed, material: &str) -> Result<()> {
    let value = value.trim();
    let is_listed = match flag {
        "post" => listed.posts.iter().any(|name| name == value),
        "material" => listed.materials.iter().any(|name| name == value),
        _ => true,
    };
    ensure!(is_offered(flag) && (is_listed || value.is_empty()), "the editor cannot set that.");
    if flag == "material" {
        stamp_unstamped(file, material);
    } else if OF_ONE_MATERIAL.contains(&flag) {
        stamp(file, flag, Some(material).filter(|_| !value.is_empty()));
    }
    set(file, flag, (!value.is_empty()).then(|| as_toml(value)));
    Ok(())
}

/// Notes which material a value is typed for, so that it cannot outlive that in silence.
pub fn stamp(file: &mut DocumentMut, flag: &str, material: Option<&str>) {
    let mut stamps = stamps(file);
    match material {
        Some(material) => drop(stamps.insert(flag, material.into())),
        None => drop(stamps.remove(flag)),
    }
    stamps.fmt();
    set(file, "typed-for", (!stamps.is_empty()).then_some(Value::InlineTable(stamps)));
}

fn stamps(file: &DocumentMut) -> InlineTable {
    let stored = file.get(&key_of(file, "typed-for")).cloned().and_then(|item| item.into_value().ok());
    stored.and_then(|value| value.as_inline_table().cloned()).unwrap_or_default()
}

/// Before the material changes: the values that name none were typed for the one that goes.
pub fn stamp_unstamped(file: &mut DocumentMut, material: &str) {
    for flag in OF_ONE_MATERIAL {
        if file.contains_key(&key_of(file, flag)) && !stamps(file).contains_key(flag) {
            stamp(file, flag, Some(material));
        }
    }
}

/// Sets the quantity of one of an order's drawings among the `stored` values, or that of a drawing alone.
pub fn put_copies(file: &mut DocumentMut, stored: &[Given], in_order: Option<&PathBuf>, copies: &str) {
    let copies = Some(copies.trim()).filter(|copies| !copies.is_empty());
    let Some(drawing) = in_order else { return set(file, "copies", copies.map(as_toml)) };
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
