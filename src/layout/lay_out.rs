//! From lots to sheets, by way of the search.

use super::bins::bins_of;
use super::blank::Blank;
use super::bundles::{Bundle, bundles_of};
use super::kinds::{PartKind, kinds_of};
use super::lot::{Lot, MOST_PARTS, check_quantities};
use super::part::Part;
use super::plate::Plate;
use super::search::{Arrangement, Counts, Demand, ItemId, Shortfall, arrange};
use super::sheet::{PartCopy, Sheet};
use crate::geometry::{Placement, Point, vector};
use crate::id::{IdSlice, IdVec};
use crate::notice::{Kind, Notice, listed};
use crate::settings::{Copies, LayoutSettings};
use rayon::prelude::*;

/// The most sheets in one layout.
const MOST_SHEETS: usize = 500;
/// Drawings that one refusal names.
const MOST_NAMED: usize = 12;

/// The copies that the `blanks` keep must count as done in the `lots`. `progress` is told each further share of the work that is done.
pub fn lay_out(
    lots: &[Lot],
    blanks: &[Blank],
    settings: &LayoutSettings,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Vec<Sheet>, Notice> {
    check_quantities(lots, |lot| lots[lot].counted().max(1))?;
    let margin = settings.spacing.margin;
    let has_room = |blank: &&Blank| blank.plate.room(margin).iter().all(|&side| side > 0.0);
    let usable: Vec<&Blank> = blanks.iter().filter(has_room).collect();
    let plates: Vec<&Plate> = usable.iter().map(|blank| &blank.plate).collect();
    let kinds = kinds_of(lots, settings);
    let of_kind =
        |(number, kind): (usize, &PartKind)| bundles_of(number, kind, &lots[kind.lot], &plates, &settings.spacing);
    let bundles: IdVec<ItemId, Bundle> = kinds.par_iter().enumerate().flat_map_iter(of_kind).collect::<Vec<_>>().into();
    // A row is pierced where its shared cuts end, a pinned part where the operator wants, and pieces all round.
    let has_rows = bundles.iter().any(|bundle| bundle.copies.len() > 1);
    let has_set_pierces = has_rows || lots.iter().any(|lot| lot.moves_as_one() || lot.parts.iter().any(Part::has_pins));
    let spacing = if has_set_pierces { settings.spacing.roomy(has_rows) } else { settings.spacing };

    let bins = bins_of(&usable, &kinds, &bundles, &spacing);
    let as_spaced = LayoutSettings { spacing, ..settings.clone() };
    let arrangements = match arrange(&bins, &demand(lots, &kinds, &bundles), &as_spaced, progress) {
        Ok(arrangements) => arrangements,
        Err(Shortfall::TooMany) => return Err(too_many()),
        // Single parts may still go where rows do not.
        Err(Shortfall::NoRoom(_)) if has_rows => {
            let mut apart = settings.clone();
            apart.spacing.shared_kerf = None;
            return lay_out(lots, blanks, &apart, &|_| {});
        }
        Err(Shortfall::NoRoom(left)) => return Err(no_room(&left, &bundles, &kinds, lots)),
    };
    let dealt = deal_out(&arrangements, &bundles, &kinds, lots, margin);
    let sheets = with_kept(arrangements.iter().map(|arranged| arranged.bin).zip(dealt).collect(), &usable);

    let all = || sheets.iter().flat_map(|(_, copies)| copies);
    let copies = |lot: usize| all().filter(|copy| (copy.lot, copy.part) == (lot, 0)).count();
    if let Some(lot) = (0..lots.len()).find(|&lot| lots[lot].copies == Copies::Fill && copies(lot) == 0) {
        let message = format!("the sheet has no room for one whole copy of \"{}\"", lots[lot].name);
        return Err(Notice::new(Kind::TooBigForStock, message, "Give a number of --copies instead of fill."));
    }
    check_quantities(lots, copies)?;
    Ok(sheets.into_par_iter().map(|(bin, copies)| Sheet::new(copies, lots, plates[bin].clone())).collect())
}

/// Each sheet has the number of its bin, and its copies. One that has kept copies is a sheet even if it got no more.
fn with_kept(mut sheets: Vec<(usize, Vec<PartCopy>)>, blanks: &[&Blank]) -> Vec<(usize, Vec<PartCopy>)> {
    for (bin, blank) in blanks.iter().enumerate().filter(|(_, blank)| !blank.kept.is_empty()) {
        match sheets.iter_mut().find(|(own, _)| *own == bin) {
            Some((_, copies)) => drop(copies.splice(..0, blank.kept.iter().copied())),
            None => sheets.insert(sheets.iter().take_while(|(own, _)| *own < bin).count(), (bin, blank.kept.clone())),
        }
    }
    sheets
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
        for &(item, pose) in &arrangement.items {
            let (kind, lot) = (bundles[item].kind, kinds[bundles[item].kind].lot);
            let to_sheet = Placement::new(pose.angle, Point::origin(), pose.at + vector(margin, margin));
            for within in &bundles[item].copies {
                let (first, centre) = kinds[kind].twins[turns[kind][dealt[kind] % turns[kind].len()]];
                dealt[kind] += 1;
                let placement = Placement::new(pose.angle + within.angle, centre, to_sheet.apply(within.at));
                let parts = first..first + lots[lot].parts_in_a_move();
                copies.extend(parts.map(|part| PartCopy::new(lot, part, placement)));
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
    // A priority of 0 is none, and so the last.
    let rank = |bundle: &Bundle| lots[kinds[bundle.kind].lot].rules.priority.wrapping_sub(1);
    Demand {
        counts: bundles.iter().map(|bundle| bundle.wanted).collect(),
        ranks: bundles.iter().map(rank).collect(),
        fills: (0..lots.len()).filter(|&lot| lots[lot].copies == Copies::Fill).map(one_copy).collect(),
        most_parts: MOST_PARTS,
        most_sheets: MOST_SHEETS,
    }
}

fn no_room(left: &Counts, bundles: &IdSlice<ItemId, Bundle>, kinds: &[PartKind], lots: &[Lot]) -> Notice {
    let mut parts = vec![0; lots.len()];
    for (bundle, count) in bundles.iter().zip(left) {
        parts[kinds[bundle.kind].lot] += count * bundle.copies.len();
    }
    let named = lots.iter().zip(parts).filter(|&(_, count)| count > 0);
    let named = listed(named.map(|(lot, count)| format!("{count} of \"{}\"", lot.name)), MOST_NAMED);
    let advice = "Give a --stock that holds the rest, or a further --remnant, or ask for fewer.";
    Notice::new(Kind::TooBigForStock, format!("the remnants have no room for {named}"), advice)
}

fn too_many() -> Notice {
    let message = format!("that comes to more than one layout may have: {MOST_PARTS} parts, or {MOST_SHEETS} sheets");
    Notice::new(
        Kind::TooManyCopies,
        message,
        "Check the drawing's units and --stock, or give a smaller number of --copies.",
    )
}
