//! From lots to sheets, by way of the search.

use super::bundles::{Bundle, bundles_of};
use super::collide::Shape;
use super::kinds::{PartKind, kinds_of};
use super::lot::{Lot, MOST_PARTS, check_quantities};
use super::part::Part;
use super::search::{Arrangement, Demand, Item, ItemId, arrange};
use super::sheet::{PartCopy, Sheet};
use crate::geometry::{Placement, Point, vector};
use crate::id::{IdSlice, IdVec};
use crate::notice::{Kind, Notice};
use crate::settings::{Copies, LayoutSettings, Rotate};
use rayon::prelude::*;

/// The most sheets in one layout.
const MOST_SHEETS: usize = 500;

/// Every part must fit on a sheet. `progress` is told each further share of the work that is done.
pub fn lay_out(lots: &[Lot], settings: &LayoutSettings, progress: &(dyn Fn(f64) + Sync)) -> Result<Vec<Sheet>, Notice> {
    check_quantities(lots, |lot| lots[lot].counted().max(1))?;
    let kinds = kinds_of(lots, settings);
    let of_kind = |(number, kind): (usize, &PartKind)| bundles_of(number, kind, &lots[kind.lot], settings);
    let bundles: IdVec<ItemId, Bundle> = kinds.par_iter().enumerate().flat_map_iter(of_kind).collect::<Vec<_>>().into();
    // A row is pierced where its shared cuts end, and a pinned part where the operator wants.
    let has_set_pierces = bundles.iter().any(|bundle| bundle.copies.len() > 1)
        || lots.iter().flat_map(|lot| &lot.parts).any(Part::has_pins);
    let spacing = if has_set_pierces { settings.spacing.roomy() } else { settings.spacing };
    let settings = &LayoutSettings { spacing, ..*settings };

    let shapes =
        Shape::all(bundles.iter().map(|bundle| bundle.solid.clone()).collect(), spacing.free_gap, spacing.leads);
    let item = |(shape, bundle): (Shape, &Bundle)| Item {
        shape,
        angles: bundle.angles.clone(),
        turns_freely: settings.rotate == Rotate::Any,
    };
    let items: IdVec<ItemId, Item> = shapes.into_iter().zip(&bundles).map(item).collect();
    let arrangements = arrange(&items, &demand(lots, &kinds, &bundles), settings, progress).map_err(|_| too_many())?;
    let sheets = deal_out(&arrangements, &bundles, &kinds, lots, spacing.margin);

    let copies = |lot: usize| sheets.iter().flatten().filter(|copy| (copy.lot, copy.part) == (lot, 0)).count();
    if let Some(lot) = (0..lots.len()).find(|&lot| lots[lot].copies == Copies::Fill && copies(lot) == 0) {
        let message = format!("the sheet has no room for one whole copy of \"{}\"", lots[lot].name);
        return Err(Notice::new(Kind::TooBigForStock, message, "Give a number of --copies instead of fill."));
    }
    check_quantities(lots, copies)?;
    Ok(sheets.into_par_iter().map(|copies| Sheet::new(copies, lots, settings.stock)).collect())
}

/// Gives the places in each bundle to the twins of its kind in turn.
fn deal_out(
    arrangements: &[Arrangement],
    bundles: &IdSlice<ItemId, Bundle>,
    kinds: &[PartKind],
    lots: &[Lot],
    margin: f64,
) -> Vec<Vec<PartCopy>> {
    let turns: Vec<Vec<usize>> = kinds.iter().map(|kind| turns_of(kind, &lots[kind.lot])).collect();
    let mut dealt = vec![0; kinds.len()];
    let mut sheets = Vec::new();
    for arrangement in arrangements {
        let mut copies = Vec::new();
        for &(item, pose) in arrangement {
            let kind = bundles[item].kind;
            let to_sheet = Placement::new(pose.angle, Point::origin(), pose.at + vector(margin, margin));
            for within in &bundles[item].copies {
                let (part, centre) = kinds[kind].twins[turns[kind][dealt[kind] % turns[kind].len()]];
                dealt[kind] += 1;
                let placement = Placement::new(pose.angle + within.angle, centre, to_sheet.apply(within.at));
                copies.push(PartCopy { lot: kinds[kind].lot, part, placement });
            }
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

/// What the search is to place. Each bundle is one item.
fn demand(lots: &[Lot], kinds: &[PartKind], bundles: &IdSlice<ItemId, Bundle>) -> Demand {
    let one_copy = |lot: usize| {
        let own = bundles.iter_enumerated().filter(|(_, bundle)| kinds[bundle.kind].lot == lot);
        own.flat_map(|(item, bundle)| std::iter::repeat_n(item, kinds[bundle.kind].twins.len())).collect()
    };
    Demand {
        counts: bundles.iter().map(|bundle| bundle.wanted).collect(),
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
