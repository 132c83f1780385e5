//! The changes that the page may make to a job file's text.

use crate::cli::inputs::group::name_of;
use crate::cli::inputs::job_text::{as_toml, key_of, put_list, set, set_variables, table_of, take_list, typed_form};
use crate::cli::inputs::overruled::OF_ONE_MATERIAL;
use crate::post::Post;
use crate::settings::{Action, Edit, Flag, Given, Options, Scope, Settings};
use anyhow::{Result, bail, ensure};
use serde::{Deserialize, Serialize};
use std::path::Path;
use toml_edit::{DocumentMut, InlineTable, Item, Table, Value};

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

/// Whether the page may give a flag any value. None that names a file is offered so, and nor are the post's variables.
pub fn is_offered(flag: &Flag<Options>) -> bool {
    matches!(flag.scope, Scope::Job | Scope::Material) && !["set", "remnant"].contains(&flag.name)
}

/// Whether a flag says how a drawing is read, which is the same in any order.
pub fn belongs_to_a_drawing(flag: &Flag<Options>) -> bool {
    flag.heading == "Drawing" && flag.name != "origin"
}

/// Sets a flag that the page offers. `material` is the one in force before the change.
pub fn set_offered(
    file: &mut DocumentMut,
    flag: &'static Flag<Options>,
    value: &str,
    listed: &Listed,
    material: &str,
) -> Result<()> {
    let (name, value) = (flag.name, value.trim());
    let is_listed = match name {
        "post" => listed.posts.iter().any(|known| known == value),
        "material" => listed.materials.iter().any(|known| known == value),
        _ => true,
    };
    ensure!(is_offered(flag) && (is_listed || value.is_empty()), "the workbench cannot set that.");
    if name == "material" {
        stamp_unstamped(file, material);
    } else if OF_ONE_MATERIAL.contains(&name) {
        stamp(file, name, Some(material).filter(|_| !value.is_empty()));
    }
    if value.is_empty() {
        set(file, name, None);
    } else if flag.is_list {
        set(file, name, Some(value.split(',').map(str::trim).filter(|word| !word.is_empty()).collect()));
    } else {
        refuse_unreadable(flag, value)?;
        set(file, name, Some(as_toml(value)));
    }
    Ok(())
}

/// Whoever has only typed in a box knows nothing of the file and the line that its value would stand on.
fn refuse_unreadable(flag: &'static Flag<Options>, value: &str) -> Result<()> {
    let label = flag.label.unwrap_or(flag.name);
    let is_named = |given: &Given| given.drawing.is_some();
    match Given::read_all(flag, &[value.into()]) {
        Ok(all) if !all.iter().any(is_named) => Ok(all.iter().try_for_each(|given| flag.validate(&given.alone()))?),
        Ok(_) => bail!("\"{value}\" will not do for {label}."),
        Err(wanted) => bail!(
            "\"{value}\" will not do for {label}: {}.",
            wanted.replace("fill, or NAME=12, or from-name", "or fill")
        ),
    }
}

/// Sets one of the post's variables, or takes it out. `job` is the file as it was read.
pub fn put_variable(file: &mut DocumentMut, job: &Settings, mut post: Post, key: &str, value: &str) -> Result<()> {
    let others = job.variables().filter(|&(other, _)| other != key);
    let mut assignments: Vec<String> = others.map(|(key, value)| format!("{key}={value}")).collect();
    if !value.trim().is_empty() {
        post.set(key, value.trim())?;
        assignments.push(format!("{key}={value}"));
    }
    file.retain(|key, _| !["set", "variables"].contains(&key));
    if !assignments.is_empty() {
        set_variables(file, &assignments);
    }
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

/// Sets a flag for one of an order's drawings, or for all that have no value of their own. The other values that are
/// `stored` stay.
pub fn put_for(
    file: &mut DocumentMut,
    stored: &[Given],
    flag: &'static Flag<Options>,
    drawing: Option<&Path>,
    value: &str,
) -> Result<()> {
    let is_replaced = |given: &Given| drawing.map_or(given.drawing.is_none(), |drawing| given.names(drawing));
    let others = stored.iter().filter(|given| given.flag.name == flag.name && !is_replaced(given));
    let mut words: Vec<String> = others.flat_map(typed_form).collect();
    let value = value.trim();
    if !value.is_empty() {
        refuse_unreadable(flag, value)?;
        words.push(drawing.map_or(value.into(), |drawing| format!("{}={value}", name_of(drawing))));
    }
    set(file, flag.name, (!words.is_empty()).then(|| Value::from_iter(words)));
    Ok(())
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
