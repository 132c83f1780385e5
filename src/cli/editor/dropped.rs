//! Drawings and part lists that are dropped on the page: keeping them beside the order, and adding their parts to it.

use super::draft::{Draft, is_a_free_name};
use super::shop_folder::{make_folder, plain_name};
use crate::cli::disk::{folder_of, has_extension, resolved, save};
use crate::cli::inputs::group::name_of;
use crate::cli::inputs::job_text::set;
use crate::cli::inputs::part_list::{self, OfMaterial};
use crate::notice::listed;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

/// Drawings that one message names.
const MOST_NAMED: usize = 6;
/// So many numbers are tried after a name that is taken.
const MOST_TRIES: usize = 1000;

/// A browser tells only the name of a file, and never its folder.
pub struct DroppedFile<'a> {
    pub name: String,
    pub bytes: &'a [u8],
}

/// Adds all the files as one step, or none. Gives what the operator must know of it.
pub fn add(draft: &mut Draft, files: &[DroppedFile]) -> Result<Vec<String>> {
    let is_a_list = |file: &&DroppedFile| part_list::has_its_ending(file.name.as_ref());
    for file in files {
        let name = plain_name(&file.name)?;
        ensure!(
            has_extension(name.as_ref(), &["dxf"]) || is_a_list(&file),
            "{name} is neither a DXF drawing nor a part list in CSV or Excel, so nothing was added."
        );
        let twins = files.iter().filter(|other| other.name.to_lowercase() == name.to_lowercase());
        ensure!(twins.count() == 1, "two of the files are named {name}, so nothing was added. Rename one.");
    }
    ensure!(files.iter().filter(is_a_list).count() < 2, "drop one part list at a time.");
    let (mut order, mut told) = (draft.clone(), Vec::new());
    if !order.group().is_order() {
        ensure!(
            !order.saved_sheets().iter().any(|sheet| sheet.cut),
            "this job is one drawing, and has sheets that are cut. Start a new order for the other parts."
        );
        let namesake = free_namesake(&order, "order")?;
        told.push(format!("This is now the order \"{}\", and its programs bear that name.", name_of(&namesake)));
        order = order.into_order(namesake)?;
    }

    let namesake = &order.group().namesake;
    let folder = folder_of(namesake).join("drawings").join(name_of(namesake));
    let mut kept = Vec::new();
    for file in files {
        kept.push(keep(&folder, file, &mut told)?);
    }
    let (lists, drawings): (Vec<PathBuf>, Vec<PathBuf>) =
        kept.into_iter().partition(|path| part_list::has_its_ending(path));
    order.in_one_step(|order| match lists.first() {
        Some(list) => add_list(order, list, &drawings, &mut told),
        None => drawings.iter().try_for_each(|drawing| add_drawing(order, drawing, &mut told)),
    })?;
    *draft = order;
    Ok(told)
}

/// The order's name with a word after it, and with a number too if that is taken.
fn free_namesake(order: &Draft, word: &str) -> Result<PathBuf> {
    let own = &order.group().namesake;
    let word = word.replace(|sign: char| !sign.is_alphanumeric() && !"-_.+".contains(sign), "-");
    let numbers = std::iter::once(String::new()).chain((2..MOST_TRIES).map(|number| format!(" ({number})")));
    let mut names = numbers.map(|number| own.with_file_name(format!("{}-{word}{number}.dxf", name_of(own))));
    names.find(|namesake| is_a_free_name(namesake)).context("no name is free for a new order.")
}

/// A file of that name that was dropped earlier is an older version, and is replaced.
fn keep(folder: &Path, file: &DroppedFile, told: &mut Vec<String>) -> Result<PathBuf> {
    let path = folder.join(&file.name);
    if !part_list::has_its_ending(&path) && std::fs::read(&path).is_ok_and(|older| older != file.bytes) {
        told.push(format!("{} replaces the earlier drawing of that name. Undo cannot bring that back.", file.name));
    }
    make_folder(folder)?;
    save(&path, file.bytes)?;
    Ok(path)
}

/// It takes the place of any drawing of the same name, and keeps the quantity of that.
fn add_drawing(order: &mut Draft, drawing: &Path, told: &mut Vec<String>) -> Result<()> {
    let mut drawings = order.group().drawings.clone();
    let has_its_name = |other: &PathBuf| name_of(other).to_lowercase() == name_of(drawing).to_lowercase();
    match drawings.iter_mut().find(|other| has_its_name(other)) {
        Some(same) if resolved(same) == resolved(drawing) => return Ok(()),
        Some(other) => {
            told.push(format!(
                "\"{}\" takes the place of {}, without its corrections.",
                name_of(drawing),
                other.display()
            ));
            *other = drawing.into();
        }
        None => drawings.push(drawing.into()),
    }
    order.put_drawings(drawings)
}

/// An order has one material, so the rows of any other become an order of their own.
fn add_list(order: &mut Draft, list: &Path, dropped: &[PathBuf], told: &mut Vec<String>) -> Result<()> {
    let own_folder = folder_of(&order.group().namesake).to_path_buf();
    let all = part_list::dropped_rows(list, &order.layers()?, &[folder_of(list), &own_folder]).map_err(|error| {
        let text = format!("{error:#}").replace("no program was written", "nothing was added");
        anyhow::anyhow!("{text}\nDrop the list again, together with any drawings that it lacks.")
    })?;
    let is_listed = |drawing: &&PathBuf| all.iter().flat_map(|own| &own.rows).any(|row| row.drawing == **drawing);
    let unlisted: Vec<String> = dropped.iter().filter(|drawing| !is_listed(drawing)).map(|own| name_of(own)).collect();
    if !unlisted.is_empty() {
        told.push(format!(
            "The list asks for none of {}, so that is not added.",
            listed(unlisted.into_iter(), MOST_NAMED)
        ));
    }

    let in_force = order.in_force("material")?.map(|name| name.to_lowercase());
    let name = |own: &OfMaterial| own.material.as_ref().map(|material| material.name().to_lowercase());
    let is_empty = order.group().drawings.is_empty();
    let here = all.iter().position(|own| name(own) == in_force).or(is_empty.then_some(0));
    for (number, own) in all.iter().enumerate() {
        if Some(number) == here {
            add_rows(order, own, told)?;
            continue;
        }
        let material = name(own).unwrap_or_default();
        let mut other = order.order_like(free_namesake(order, &material)?)?;
        other.change_file(None, |file| {
            ["remnant", "save-remnant"].into_iter().for_each(|flag| set(file, flag, None));
            Ok(())
        })?;
        add_rows(&mut other, own, told)?;
        other.store(&[])?;
        let other = name_of(&other.group().namesake);
        told.push(format!("The parts of {material} are in an order of their own, \"{other}\". Open it under Orders."));
    }
    Ok(())
}

fn add_rows(order: &mut Draft, own: &OfMaterial, told: &mut Vec<String>) -> Result<()> {
    if let Some(material) = own.rows.iter().find_map(|row| row.material.as_ref()) {
        order.set("material", material.name(), None)?;
    }
    for row in &own.rows {
        add_drawing(order, &row.drawing, told)?;
        let part = Some(row.drawing.as_path());
        order.set("copies", &row.copies.to_string(), part)?;
        row.turns.iter().try_for_each(|turns| order.set("rotate", turns, part))?;
        row.priority.iter().try_for_each(|priority| order.set("priority", &priority.to_string(), part))?;
    }
    Ok(())
}
