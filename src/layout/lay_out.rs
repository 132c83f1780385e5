//! From lots to sheets, by way of the search.

use super::collide::{Shape, Solid};
use super::lot::{Lot, MOST_PARTS, check_quantities};
use super::search::{Arrangement, Demand, Item, arrange};
use super::sheet::{Instance, Sheet};
use crate::geometry::{Path, Placement, vector};
use crate::notice::{Kind, Notice};
use crate::settings::{Copies, LayoutSettings};
use rayon::prelude::*;

/// The most sheets in one layout.
const MOST_SHEETS: usize = 500;

/// Every part must fit on a sheet. `progress` is told each further share of the work that is done.
pub fn lay_out(lots: &[Lot], settings: &LayoutSettings, progress: &(dyn Fn(f64) + Sync)) -> Result<Vec<Sheet>, Notice> {
    check_quantities(lots, |lot| lots[lot].counted().max(1))?;
    // The items are numbered through all the lots.
    let origins: Vec<(usize, usize)> = lots
        .iter()
        .enumerate()
        .flat_map(|(number, lot)| (0..lot.parts.len()).map(move |part| (number, part)))
        .collect();
    let items = items(lots, settings);
    let items_of = |lot: usize| Vec::from_iter((0..origins.len()).filter(|&item| origins[item].0 == lot));
    let demand = Demand {
        counts: origins.iter().map(|&(lot, _)| lots[lot].counted()).collect(),
        fills: (0..lots.len()).filter(|&lot| lots[lot].copies == Copies::Fill).map(items_of).collect(),
        most_parts: MOST_PARTS,
        most_sheets: MOST_SHEETS,
    };
    let arrangements = arrange(&items, &demand, settings, progress).map_err(|_| too_many())?;

    let mut placed = vec![0; items.len()];
    arrangements.iter().flatten().for_each(|&(item, _)| placed[item] += 1);
    if let Some(fill) = demand.fills.iter().find(|fill| fill.iter().any(|&item| placed[item] == 0)) {
        let message = format!("the sheet has no room for one whole copy of \"{}\"", lots[origins[fill[0]].0].name);
        return Err(Notice::new(Kind::TooBigForStock, message, "Give a number of --copies instead of fill."));
    }
    check_quantities(lots, |lot| items_of(lot).first().map_or(0, |&item| placed[item]))?;

    let sheet = |arrangement: &Arrangement| {
        let copies = arrangement.iter().map(|&(item, pose)| {
            let to = pose.at + vector(settings.margin, settings.margin);
            Instance {
                lot: origins[item].0,
                part: origins[item].1,
                placement: Placement::new(pose.angle, items[item].shape.centre.to_point(), to),
            }
        });
        Sheet::new(copies.collect(), lots, settings.stock)
    };
    Ok(arrangements.par_iter().map(sheet).collect())
}

fn items(lots: &[Lot], settings: &LayoutSettings) -> Vec<Item> {
    let parts: Vec<_> = lots.iter().flat_map(|lot| &lot.parts).collect();
    let smallest = parts.iter().map(|part| part.outline().area().abs()).fold(f64::INFINITY, f64::min);
    let is_roomy = |hole: &Path| {
        let [width, height] = hole.bounds().size().to_array();
        hole.area() > smallest && width.min(height) > (2.0 * settings.gap).max(settings.small_hole)
    };
    let solids: Vec<Solid> = parts.par_iter().map(|part| part.solid(is_roomy)).collect();
    Shape::all(solids, settings.gap)
        .into_par_iter()
        .map(|shape| Item::new(shape, settings.rotate, settings.room()))
        .collect()
}

fn too_many() -> Notice {
    let message = format!("that comes to more than one layout may have: {MOST_PARTS} parts, or {MOST_SHEETS} sheets");
    Notice::new(
        Kind::TooManyCopies,
        message,
        "Check the drawing's units and --stock, or give a smaller number of --copies.",
    )
}
