//! The remnants of an order, as the page changes them: picked from those that are saved, or typed.

use super::draft::Draft;
use super::recent;
use super::shop_folder::{ShopFolder, make_folder};
use super::typing::as_flag_value;
use crate::cli::disk::{file_name, folder_of, resolved, save};
use crate::cli::inputs::group::name_of;
use crate::cli::inputs::job_text::{path_from, set};
use crate::cli::inputs::merge::materials_of;
use crate::cli::inputs::{config, drawings, remnants};
use crate::geometry::point;
use crate::layout::closed;
use crate::order::plate_of_drawing;
use crate::report::{outline, remnant_dxf};
use crate::settings::{Form, OutputUnits, RemnantHead, parse_size, range};
use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case", deny_unknown_fields)]
pub enum RemnantRequest {
    /// One that is saved, by the name of its file.
    Pick { name: String },
    /// A rectangle, or an L if a `notch` is missing from one corner of it.
    Type { size: String, notch: Option<Notch>, is_in_inches: bool },
    /// By its place among the order's remnants, from 0.
    Remove { number: usize },
    /// Whether what is left of the order's sheets is saved for later orders.
    SaveLeft { is_wanted: bool },
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Notch {
    size: String,
    is_right: bool,
    is_top: bool,
}

/// The words that name the order's remnants in the file that gives them.
pub fn words_in_force(draft: &Draft) -> Result<Vec<String>> {
    let layers = draft.sources()?.layers();
    Ok(layers.in_force("remnant", Path::new("")).map(|(_, given)| given.alone().remnant_names).unwrap_or_default())
}

/// Any drawing in the folder for remnants, and those that were saved as remnants in the shop's own.
fn saved_files(shop: &ShopFolder) -> Vec<PathBuf> {
    let mut files = drawings::in_folder(&shop.remnants()).unwrap_or_default();
    let beside = drawings::in_folder(&shop.folder).unwrap_or_default();
    files.extend(beside.into_iter().filter(|file| remnants::is_saved_remnant(file)));
    files
}

fn head_of(draft: &Draft) -> Result<RemnantHead> {
    let name = draft.in_force("material")?.filter(|name| name != config::NO_MATERIAL);
    let material = name.map(|name| config::material(&name, &materials_of(&draft.layers()?))).transpose()?;
    Ok(RemnantHead::of(material.as_ref()))
}

/// The remnants that are saved, each with its picture, and with what speaks against it.
pub fn saved(draft: &Draft, shop: &ShopFolder) -> Result<Value> {
    let (own, in_use) = (head_of(draft)?, recent::remnants_in_use(shop));
    let mut all = Vec::new();
    for file in saved_files(shop) {
        let bytes = config::bytes_of(&file).unwrap_or_default();
        let (head, plate) = (RemnantHead::read(&bytes).ok().flatten(), plate_of_drawing(&bytes));
        let takes_it = |(order, files): &&(PathBuf, Vec<PathBuf>)| {
            files.contains(&resolved(&file)) && *order != resolved(&draft.group().namesake)
        };
        let path = |plate: &crate::layout::Plate| {
            String::from_iter(plate.loops().map(|own| outline(own.pieces().iter().copied())))
        };
        all.push(json!({
            "name": file_name(&file),
            "material": head.as_ref().and_then(|head| head.material.as_ref()),
            "suits": head.is_none_or(|head| head.goes_with(&own)),
            "taken_by": in_use.iter().find(takes_it).map(|(order, _)| name_of(order)),
            "size": plate.as_ref().ok().map(|plate| plate.size()),
            "path": plate.as_ref().ok().map(path),
            "failure": plate.as_ref().err().map(|refusal| &refusal.message),
        }));
    }
    Ok(json!({ "rack": all }))
}

/// Makes the change as one step.
pub fn change(draft: &mut Draft, shop: &ShopFolder, request: &RemnantRequest) -> Result<()> {
    let own_folder = resolved(folder_of(&draft.group().namesake));
    let mut words = words_in_force(draft)?;
    match request {
        RemnantRequest::Pick { name } => {
            let file = saved_files(shop).into_iter().find(|file| file_name(file) == *name);
            let word = path_from(&own_folder, &file.context("that remnant is no longer there.")?);
            ensure!(!words.contains(&word), "the order has that remnant already.");
            words.push(word);
        }
        RemnantRequest::Type { size, notch: None, is_in_inches } => words.push(typed_size(size, *is_in_inches)?.0),
        RemnantRequest::Type { size, notch: Some(notch), is_in_inches } => {
            let file = save_an_l(shop, size, notch, *is_in_inches, &head_of(draft)?)?;
            words.push(path_from(&own_folder, &file));
        }
        RemnantRequest::Remove { number } => {
            ensure!(*number < words.len(), "there is no such remnant.");
            words.remove(*number);
        }
        RemnantRequest::SaveLeft { is_wanted } => {
            make_folder(&shop.remnants())?;
            let file = shop.remnants().join(format!("left of {}.dxf", name_of(&draft.group().namesake)));
            return put(draft, "save-remnant", is_wanted.then(|| path_from(&own_folder, &file).into()));
        }
    }
    // With no word at all, those of the settings would come back.
    put(draft, "remnant", Some(if words.is_empty() { remnants::NONE.into() } else { words.into_iter().collect() }))
}

fn put(draft: &mut Draft, flag: &str, value: Option<toml_edit::Value>) -> Result<()> {
    draft.in_one_step(|draft| {
        draft.change_file(None, |file| {
            set(file, flag, value);
            Ok(())
        })
    })
}

/// The size as a file has it, and in millimetres.
fn typed_size(typed: &str, is_in_inches: bool) -> Result<(String, [f64; 2])> {
    let word = as_flag_value(&Form::Size(range::SIDE), typed, is_in_inches).replace(" x ", "x");
    let size = parse_size(&word).filter(|size| size.iter().all(|side| range::SIDE.contains(side)));
    Ok((word, size.with_context(|| format!("\"{typed}\" is no size. Give a length along X and a length along Y."))?))
}

/// A job file has no words for an L, so it is saved as a drawing among the shop's remnants.
fn save_an_l(shop: &ShopFolder, size: &str, notch: &Notch, is_in_inches: bool, head: &RemnantHead) -> Result<PathBuf> {
    let ([width, height], [across, up]) = (typed_size(size, is_in_inches)?.1, typed_size(&notch.size, is_in_inches)?.1);
    ensure!(across < width && up < height, "the missing corner must be smaller than the remnant, both ways.");
    let at_lower_left = [(across, 0.0), (width, 0.0), (width, height), (0.0, height), (0.0, up), (across, up)];
    let mirrored = |(x, y): (f64, f64)| {
        point(if notch.is_right { width - x } else { x }, if notch.is_top { height - y } else { y })
    };
    let units = if is_in_inches { OutputUnits::Inch } else { OutputUnits::Mm };
    let dxf = remnant_dxf(&[closed(&at_lower_left.map(mirrored))], head, units)?;

    let [x, y] = [width, height].map(|side| units.spoken().number(side));
    let numbers = std::iter::once(String::new()).chain((2..).map(|number| format!(" ({number})")));
    let mut files = numbers.map(|number| shop.remnants().join(format!("L {x} by {y}{number}.dxf")));
    let file = files.find(|file| !file.exists()).context("no name is free for the remnant.")?;
    make_folder(&shop.remnants())?;
    save(&file, &dxf)?;
    Ok(file)
}
