//! The remnants of an order, as the page changes them: picked from those that are saved, or typed.

use super::draft::Draft;
use super::recent;
use super::shop_folder::{ShopFolder, first_free, make_folder};
use super::typing::as_value_of_order;
use crate::cli::disk::{file_name, folder_of, resolved, save};
use crate::cli::inputs::group::name_of;
use crate::cli::inputs::job_text::path_from;
use crate::cli::inputs::merge::materials_of;
use crate::cli::inputs::{config, drawings, remnants};
use crate::geometry::point;
use crate::layout::{Plate, closed};
use crate::order::{has_a_cut_twin, plate_of_drawing};
use crate::report::{path_data, remnant_dxf};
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
    Type { size: String, notch: Option<Notch>, is_in_inches: Option<bool> },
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

/// The remnants that are saved, each with its picture, and with what speaks against it. The free ones come first.
pub fn saved(draft: &Draft, shop: &ShopFolder) -> Result<Value> {
    let (material, own) = (head_of(draft)?, resolved(&draft.group().namesake));
    let orders = recent::plates_of_orders(shop);
    let mut all = Vec::new();
    for file in saved_files(shop) {
        let bytes = config::bytes_of(&file).unwrap_or_default();
        let (head, plate) = (RemnantHead::read(&bytes).ok().flatten(), plate_of_drawing(&bytes));
        let sheet = head.as_ref().and_then(|head| head.sheet);
        let maker = orders.iter().find(|order| sheet.is_some_and(|sheet| order.will_leave(&file, sheet)));
        if maker.is_some_and(|order| order.namesake == own) {
            continue;
        }
        let taker = orders.iter().find(|order| order.namesake != own && order.remnants.contains(&resolved(&file)));
        let taken = taker.map(|order| format!("The order {} has it already", name_of(&order.namesake)));
        let to_come =
            maker.map(|order| format!("Its sheet of the order {} is not marked as cut", name_of(&order.namesake)));
        all.push(json!({
            "name": file_name(&file),
            "material": head.as_ref().and_then(|head| head.material.as_ref()),
            "suits": head.is_none_or(|head| head.goes_with(&material)),
            "doubt": taken.or(to_come),
            "size": plate.as_ref().ok().map(Plate::size),
            "path": plate.as_ref().ok().map(|plate| path_data(plate.loops())),
            "failure": plate.as_ref().err().map(|refusal| &refusal.message),
        }));
    }
    all.sort_by_key(|remnant| (remnant["suits"] != true, remnant["doubt"].is_string()));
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
            refuse_to_remove_if_cut(draft, *number)?;
            words.remove(*number);
        }
        RemnantRequest::SaveLeft { is_wanted } => {
            make_folder(&shop.remnants())?;
            let file = shop.remnants().join(format!("left of {}.dxf", name_of(&draft.group().namesake)));
            return draft.in_one_step(|draft| {
                draft.put("save-remnant", is_wanted.then(|| path_from(&own_folder, &file).into()))
            });
        }
    }
    // With no word at all, those of the settings would come back.
    let value = if words.is_empty() { remnants::NONE.into() } else { words.into_iter().collect() };
    draft.in_one_step(|draft| draft.put("remnant", Some(value)))
}

/// The job file knows remnants of one shape only by their turn in its list, so none of them may leave once one is cut.
/// One whose file is gone may, since the order could not be cut at all.
fn refuse_to_remove_if_cut(draft: &Draft, number: usize) -> Result<()> {
    let all = remnants::in_force(&draft.layers()?).unwrap_or_default();
    let is_cut = all.get(number).is_some_and(|(_, remnant)| has_a_cut_twin(remnant, draft.saved_sheets()));
    ensure!(!is_cut, "a sheet that is cut lies on a remnant of that shape, so it stays in the order.");
    Ok(())
}

/// The size as a file has it, and in millimetres.
fn typed_size(typed: &str, is_in_inches: Option<bool>) -> Result<(String, [f64; 2])> {
    let word = as_value_of_order(&Form::Size(range::SIDE), typed, is_in_inches)?.replace(" x ", "x");
    let size = parse_size(&word).filter(|size| size.iter().all(|side| range::SIDE.contains(side)));
    Ok((word, size.with_context(|| format!("\"{typed}\" is no size. Give a length along X and a length along Y."))?))
}

/// A job file has no words for an L, so it is saved as a drawing among the shop's remnants.
fn save_an_l(
    shop: &ShopFolder,
    size: &str,
    notch: &Notch,
    is_in_inches: Option<bool>,
    head: &RemnantHead,
) -> Result<PathBuf> {
    let ([width, height], [across, up]) = (typed_size(size, is_in_inches)?.1, typed_size(&notch.size, is_in_inches)?.1);
    ensure!(across < width && up < height, "the missing corner must be smaller than the remnant, both ways.");
    let at_lower_left = [(across, 0.0), (width, 0.0), (width, height), (0.0, height), (0.0, up), (across, up)];
    let mirrored = |(x, y): (f64, f64)| {
        point(if notch.is_right { width - x } else { x }, if notch.is_top { height - y } else { y })
    };
    let units = if is_in_inches == Some(true) { OutputUnits::Inch } else { OutputUnits::Mm };
    let dxf = remnant_dxf(&[closed(&at_lower_left.map(mirrored))], head, units)?;

    let [x, y] = [width, height].map(|side| units.spoken().number(side));
    let file = first_free(|number| shop.remnants().join(format!("L {x} by {y}{number}.dxf")), |file| !file.exists())?;
    make_folder(&shop.remnants())?;
    save(&file, &dxf)?;
    Ok(file)
}
