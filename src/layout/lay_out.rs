//! From lots to sheets, by way of the search.

use super::collide::Shape;
use super::kinds::{PartKind, kinds_of};
use super::lot::{Lot, MOST_PARTS, check_quantities};
use super::search::{Arrangement, Demand, Item, ItemId, arrange};
use super::sheet::{PartCopy, Sheet};
use crate::geometry::{Placement, vector};
use crate::id::{IdSlice, IdVec, one_each};
use crate::notice::{Kind, Notice};
use crate::settings::{Copies, LayoutSettings};
use rayon::prelude::*;

/// The most sheets in one layout.
const MOST_SHEETS: usize = 500;

/// Every part must fit on a sheet. `progress` is told each further share of the work that is done.
pub fn lay_out(lots: &[Lot], settings: &LayoutSettings, progress: &(dyn Fn(f64) + Sync)) -> Result<Vec<Sheet>, Notice> {
    check_quantities(lots, |lot| lots[lot].counted().max(1))?;
    let (kinds, solids) = kinds_of(lots, settings);
    let shapes = Shape::all(solids, settings.gap);
    let items: Vec<Item> =
        shapes.into_par_iter().map(|shape| Item::new(shape, settings.rotate, settings.room())).collect();
    let arrangements =
        arrange(&IdVec::from(items), &demand(lots, &kinds), settings, progress).map_err(|_| too_many())?;
    let sheets = deal_out(&arrangements, &kinds, lots, settings.margin);

    let copies = |lot: usize| sheets.iter().flatten().filter(|copy| (copy.lot, copy.part) == (lot, 0)).count();
    if let Some(lot) = (0..lots.len()).find(|&lot| lots[lot].copies == Copies::Fill && copies(lot) == 0) {
        let message = format!("the sheet has no room for one whole copy of \"{}\"", lots[lot].name);
        return Err(Notice::new(Kind::TooBigForStock, message, "Give a number of --copies instead of fill."));
    }
    check_quantities(lots, copies)?;
    Ok(sheets.into_par_iter().map(|copies| Sheet::new(copies, lots, settings.stock)).collect())
}

/// Gives the places of each item to the twins of its kind in turn.
fn deal_out(
    arrangements: &[Arrangement],
    kinds: &IdSlice<ItemId, PartKind>,
    lots: &[Lot],
    margin: f64,
) -> Vec<Vec<PartCopy>> {
    let turns: IdVec<ItemId, Vec<usize>> = kinds.iter().map(|kind| turns_of(kind, &lots[kind.lot])).collect();
    let mut dealt = one_each(kinds, 0);
    let mut sheets = Vec::new();
    for arrangement in arrangements {
        let mut copies = Vec::new();
        for &(item, pose) in arrangement {
            let PartKind { lot, twins } = &kinds[item];
            let (part, centre) = twins[turns[item][dealt[item] % turns[item].len()]];
            dealt[item] += 1;
            let placement = Placement::new(pose.angle, centre, pose.at + vector(margin, margin));
            copies.push(PartCopy { lot: *lot, part, placement });
        }
        sheets.push(copies);
    }
    sheets
}

/// The order in which a kind's twins get places. One that has all its copies drops out.
fn turns_of(kind: &PartKind, lot: &Lot) -> Vec<usize> {
    let all = 0..kind.twins.len();
    let mut turns = Vec::new();
    for round in 0..lot.counted() {
        turns.extend(all.clone().filter(|&twin| lot.wanted(kind.twins[twin].0) > round));
    }
    if turns.is_empty() { all.collect() } else { turns }
}

/// What the search is to place. Each kind is one item.
fn demand(lots: &[Lot], kinds: &IdSlice<ItemId, PartKind>) -> Demand {
    let one_copy = |lot: usize| {
        let own = kinds.iter_enumerated().filter(|(_, kind)| kind.lot == lot);
        own.flat_map(|(item, kind)| std::iter::repeat_n(item, kind.twins.len())).collect()
    };
    Demand {
        counts: kinds
            .iter()
            .map(|kind| kind.twins.iter().map(|&(part, _)| lots[kind.lot].wanted(part)).sum())
            .collect(),
        fills: (0..lots.len()).filter(|&lot| lots[lot].copies == Copies::Fill).map(one_copy).collect(),
        most_parts: MOST_PARTS,
        most_sheets: MOST_SHEETS,
    }
}

fn too_many() -> Notice {
    let message = format!("that comes to more than one layout may have: {MOST_PARTS} parts, or {MOST_SHEETS} sheets");
    Notice::new(
        Kind::TooManyCopies,
        message,
        "Check the drawing's units and --stock, or give a smaller number of --copies.",
    )
}
