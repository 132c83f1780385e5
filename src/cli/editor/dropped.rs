//! Drawings and part lists that are dropped on the page: keeping them beside the order, and adding their parts to it.

use super::draft::{Draft, is_a_free_name};
use super::shop_folder::{first_free, make_folder, plain_name};
use crate::cli::disk::{file_name, folder_of, has_extension, resolved, save};
use crate::cli::inputs::group::name_of;
use crate::cli::inputs::part_list::{self, OfMaterial};
use crate::cli::inputs::{job_file, order_file};
use crate::notice::listed;
use crate::settings::Copies;
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

/// Drawings that one message names.
const MOST_NAMED: usize = 6;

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
        let own = order.group().namesake.clone();
        let namesake =
            first_free(|number| own.with_file_name(format!("{}-order{number}.dxf", name_of(&own))), is_a_free_name)?;
        let [own, new] = [&own, &namesake].map(|path| name_of(path));
        told.push(format!(
            "This is now the order \"{new}\". A program that was saved as \"{own}\" stays, and is no part of it."
        ));
        order = order.into_order(namesake)?;
    }

    let namesake = &order.group().namesake;
    let folder = folder_of(namesake).join("drawings").join(name_of(namesake));
    let mut replaced = Vec::new();
    if let Err(error) = keep_and_add(&mut order, &folder, files, &mut replaced, &mut told) {
        replaced.iter().try_for_each(|(path, older)| save(path, older))?;
        return Err(error);
    }
    for (path, _) in replaced {
        told.push(format!(
            "{} replaces the earlier drawing of that name. Undo cannot bring that back.",
            file_name(&path)
        ));
    }
    *draft = order;
    Ok(told)
}

/// A drawing of the same name that was dropped earlier is an older version, and joins the `replaced` with its bytes.
fn keep_and_add(
    order: &mut Draft,
    folder: &Path,
    files: &[DroppedFile],
    replaced: &mut Vec<(PathBuf, Vec<u8>)>,
    told: &mut Vec<String>,
) -> Result<()> {
    make_folder(folder)?;
    let (mut list, mut drawings) = (None, Vec::new());
    for file in files {
        let path = folder.join(&file.name);
        let older = std::fs::read(&path).ok().filter(|older| older != file.bytes);
        save(&path, file.bytes)?;
        if part_list::has_its_ending(&path) {
            list = Some(path);
        } else {
            replaced.extend(older.map(|older| (path.clone(), older)));
            drawings.push(path);
        }
    }
    order.in_one_step(|order| match &list {
        Some(list) => add_list(order, list, &drawings, told),
        None => drawings.iter().try_for_each(|drawing| add_drawing(order, drawing, told)),
    })
}

fn has_one_name(drawing: &Path, other: &Path) -> bool {
    name_of(drawing).to_lowercase() == name_of(other).to_lowercase()
}

/// It takes the place of any drawing of the same name, and keeps the quantity of that.
fn add_drawing(order: &mut Draft, drawing: &Path, told: &mut Vec<String>) -> Result<()> {
    let mut drawings = order.group().drawings.clone();
    match drawings.iter_mut().find(|other| has_one_name(other, drawing)) {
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
    // Drawings that were dropped before their list have not been given to any material yet.
    let names = |own: &OfMaterial, drawing: &Path| own.rows.iter().any(|row| has_one_name(&row.drawing, drawing));
    let earlier = order.group().drawings.clone();
    let covers_the_order = earlier.iter().all(|drawing| all.iter().any(|own| names(own, drawing)))
        && !order.saved_sheets().iter().any(|sheet| sheet.cut);
    let here = all.iter().position(|own| name(own) == in_force).or(covers_the_order.then_some(0));
    if let Some(own) = here.map(|number| &all[number]).filter(|_| covers_the_order) {
        earlier.iter().filter(|drawing| !names(own, drawing)).try_for_each(|drawing| order.remove(drawing))?;
        let changes_it = name(own) != in_force && !earlier.is_empty();
        told.extend(name(own).filter(|_| changes_it).map(|name| format!("The list makes this an order of {name}.")));
    }
    let mut others = Vec::new();
    for (number, own) in all.iter().enumerate() {
        if Some(number) == here {
            add_rows(order, own, told)?;
            continue;
        }
        let material = name(own).unwrap_or_default();
        let mut other = order_for(order, &material)?;
        let other_name = name_of(&other.group().namesake);
        told.push(format!(
            "The parts of {material} are in an order of their own, \"{other_name}\". Open it under Orders."
        ));
        add_rows(&mut other, own, told)?;
        others.push(other);
    }
    others.iter_mut().try_for_each(|other| other.store(&other.sheets()))
}

/// The order that takes a list's rows of another material. A list that is dropped again finds the same one.
fn order_for(order: &Draft, material: &str) -> Result<Draft> {
    let own = &order.group().namesake;
    let material = material.replace(|sign: char| !sign.is_alphanumeric() && !"-_.+".contains(sign), "-");
    let namesake = own.with_file_name(format!("{}-{material}.dxf", name_of(own)));
    ensure!(
        !namesake.exists(),
        "the drawing {} has the name that the list's order of {material} needs. Rename it.",
        file_name(&namesake)
    );
    if !is_a_free_name(&namesake) {
        return order.beside(&order_file::open(&job_file::path_for(&namesake), &[])?);
    }
    let mut other = order.order_like(namesake)?;
    for flag in ["remnant", "save-remnant"] {
        other.put(flag, None)?;
    }
    Ok(other)
}

/// A list says how many are wanted in all, so its quantity takes the place of an earlier one.
fn add_rows(order: &mut Draft, own: &OfMaterial, told: &mut Vec<String>) -> Result<()> {
    if let Some(material) = own.rows.iter().find_map(|row| row.material.as_ref()) {
        order.set("material", material.name(), None)?;
    }
    let mut changed = Vec::new();
    for row in &own.rows {
        let (part, name, count) = (Some(row.drawing.as_path()), name_of(&row.drawing), order.group().drawings.len());
        add_drawing(order, &row.drawing, told)?;
        let earlier = order.options_of(&row.drawing)?.copies;
        if order.group().drawings.len() == count && earlier != Copies::Count(row.copies) {
            let earlier = if let Copies::Count(count) = earlier { count.to_string() } else { "fill".into() };
            changed.push(format!("\"{name}\" from {earlier} to {}", row.copies));
        }
        order.set("copies", &row.copies.to_string(), part)?;
        row.turns.iter().try_for_each(|turns| order.set("rotate", turns, part))?;
        row.priority.iter().try_for_each(|priority| order.set("priority", &priority.to_string(), part))?;
    }
    if !changed.is_empty() {
        told.push(format!("The list changes the quantity of {}.", listed(changed.into_iter(), MOST_NAMED)));
    }
    Ok(())
}
