//! The materials that the page chooses from, and correcting or importing them in the shop's settings.

use super::dropped::DroppedFile;
use super::shop_folder::ShopFolder;
use super::typing::{as_flag_value, plain_number};
use crate::cli::inputs::config::{NO_MATERIAL, is_toml};
use crate::cli::inputs::job_text::put_value;
use crate::notice::{listed, printable};
use crate::settings::{Form, Material, OutputUnits, convert_table};
use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::sync::LazyLock;
use toml_edit::{DocumentMut, Item, Table};

/// Materials that one message names.
const MOST_NAMED: usize = 6;

/// The values that can be corrected: the key in the file, the label, and what is measured.
const VALUES: [(&str, &str, &str); 18] = [
    ("metal", "Metal", "text"),
    ("thickness", "Thickness", "length"),
    ("amps", "Current, A", ""),
    ("feed", "Feed", "speed"),
    ("kerf", "Kerf", "length"),
    ("pierce_delay", "Pierce delay, s", ""),
    ("pierce_height", "Pierce height", "length"),
    ("cut_height", "Cut height", "length"),
    ("volts", "Arc voltage", ""),
    ("power", "Laser power", ""),
    ("mark_feed", "Mark feed", "speed"),
    ("mark_power", "Mark power", ""),
    ("lead_in", "Lead-in", "length"),
    ("lead_out", "Lead-out", "length"),
    ("web", "Web", "length"),
    ("small_hole", "Slow in holes under", "length"),
    ("small_hole_percent", "Feed there, %", ""),
    ("density", "Density, g/cm³", ""),
];

/// The page is sent these with every change, and they never differ.
static BUILT_IN: LazyLock<Vec<Value>> =
    LazyLock::new(|| Material::built_in().iter().filter_map(|material| row_of(material, false).ok()).collect());

/// The material `name` is to be the material `from`, with these values as they were typed.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Correction {
    from: String,
    name: String,
    values: BTreeMap<String, String>,
    is_in_inches: bool,
}

fn row_of(material: &Material, is_own: bool) -> Result<Value> {
    let file: toml::Table = material.to_row().parse()?;
    Ok(json!({ "name": material.name(), "is_own": is_own, "values": file["materials"].get(material.name()) }))
}

/// The shop's `own` materials, and those of the built-in ones that they do not hide. Lengths are in millimetres.
pub fn to_json(own: &[Material]) -> Result<Vec<Value>> {
    let mut all = own.iter().map(|material| row_of(material, true)).collect::<Result<Vec<_>>>()?;
    let is_hidden = |row: &Value| own.iter().any(|material| row["name"] == material.name().to_lowercase());
    all.extend(BUILT_IN.iter().filter(|row| !is_hidden(row)).cloned());
    Ok(all)
}

/// The boxes of the form that corrects one.
pub fn values_to_json() -> Value {
    VALUES.iter().map(|(key, label, measure)| json!({ "key": key, "label": label, "measure": measure })).collect()
}

/// The settings as text to change, and the materials that they have.
fn settings_of(shop: &ShopFolder) -> Result<(DocumentMut, Vec<Material>)> {
    let settings = shop.settings()?.context("save the machine first, since its settings hold the materials.")?;
    Ok((settings.source().parse()?, settings.materials().to_vec()))
}

/// The table of all the materials in a file, which is made if there is none.
fn materials_in(file: &mut DocumentMut) -> Result<&mut Table> {
    let mut empty = Table::new();
    empty.set_implicit(true);
    as_table(file.entry("materials").or_insert(empty.into()))
}

/// An inline table is made an ordinary one.
fn as_table(item: &mut Item) -> Result<&mut Table> {
    *item = std::mem::take(item).into_table().map_or_else(|other| other, Item::Table);
    item.as_table_mut().context("the settings' materials are no table.")
}

/// Names are the same in any case.
fn key_in(materials: &Table, name: &str) -> Option<String> {
    materials.iter().map(|(key, _)| key).find(|key| key.to_lowercase() == name.to_lowercase()).map(String::from)
}

/// The rows of a material file, free of their places in it.
fn rows_of(text: &str) -> Result<Vec<(String, Table)>> {
    let mut rows = Vec::new();
    for (name, item) in materials_in(&mut text.parse()?)?.iter() {
        let mut row = item.as_table().cloned().unwrap_or_default();
        row.set_position(None);
        rows.push((name.to_string(), row));
    }
    Ok(rows)
}

/// A correction of a built-in material becomes the shop's own of the same name, which is used in its place.
pub fn correct(shop: &ShopFolder, correction: &Correction) -> Result<Value> {
    let (mut file, own) = settings_of(shop)?;
    let name = printable(&correction.name).trim().to_string();
    refuse_as_name(&name)?;
    let is_renamed = name.to_lowercase() != correction.from.to_lowercase();
    ensure!(
        !is_renamed || Material::named(&name, &own).is_err(),
        "there is a material named {name} already. Give another name."
    );
    let materials = materials_in(&mut file)?;
    let key = key_in(materials, &name).unwrap_or(name.clone());
    if !materials.contains_key(&key) {
        let start = Material::named(&correction.from, &own)?;
        let (_, mut row) = rows_of(&start.to_toml())?.pop().unwrap_or_default();
        row["description"] = toml_edit::value(format!("corrected from {}", start.name()));
        materials[&key] = row.into();
    }
    let row = as_table(&mut materials[&key])?;
    for (key, typed) in &correction.values {
        let Some(&(_, _, measure)) = VALUES.iter().find(|(known, ..)| known == key) else {
            bail!("a material has no {key}.")
        };
        row.remove(&key.replace('_', "-"));
        match typed.trim() {
            "" => drop(row.remove(key)),
            typed => put_value(row, key, stored_value(typed, measure, correction.is_in_inches)?),
        }
    }
    shop.store_settings(&file)?;
    Ok(json!({ "done": format!("The material {name} is saved.") }))
}

/// A length or a speed gets its unit, since the row may be in other units than the page.
fn stored_value(typed: &str, measure: &str, is_in_inches: bool) -> Result<toml_edit::Value> {
    let (form, metric) = match measure {
        "length" => (Form::Length(0.0..=0.0), "mm"),
        "speed" => (Form::Speed(0.0..=0.0), "mm/min"),
        "text" => return Ok(typed.into()),
        _ => {
            return plain_number(typed)
                .map(Into::into)
                .with_context(|| format!("\"{typed}\" will not do. Give a plain number."));
        }
    };
    let value = as_flag_value(&form, typed, is_in_inches);
    Ok(if value.parse::<f64>().is_ok() { value + metric } else { value }.into())
}

/// A name that ends as a file's does would be taken for a path when it is chosen.
fn refuse_as_name(name: &str) -> Result<()> {
    ensure!(
        !name.is_empty() && name.to_lowercase() != NO_MATERIAL && !is_toml(name),
        "\"{name}\" cannot be a material's name. Give another."
    );
    Ok(())
}

/// Adds the rows of other programs' tables. One that has the name of one of the shop's own takes its place.
pub fn import(shop: &ShopFolder, tables: &[DroppedFile], units: Option<OutputUnits>) -> Result<Value> {
    let (mut file, _) = settings_of(shop)?;
    let materials = materials_in(&mut file)?;
    let (mut remarks, mut replaced) = (Vec::new(), Vec::new());
    for table in tables {
        let converted = convert_table(&printable(&table.name), table.bytes, units)?;
        remarks.extend(converted.remarks);
        for (name, row) in rows_of(&converted.text)? {
            refuse_as_name(&name)?;
            replaced.extend(key_in(materials, &name).inspect(|key| drop(materials.remove(key))));
            materials[&name] = row.into();
        }
    }
    if !replaced.is_empty() {
        remarks.push(format!("They replace your own {}.", listed(replaced.into_iter(), MOST_NAMED)));
    }
    shop.store_settings(&file)?;
    Ok(json!({ "done": remarks.join("\n") }))
}
