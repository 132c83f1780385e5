//! Adds one part to a strip, which grows only when it must.

use super::item::{ItemId, ROUNDING};
use super::packing::{PackedItem, Packing, SLACK};
use super::relocate::best_spot;
use super::separate::{Limit, separate};
use crate::geometry::point;
use fastrand::Rng;

/// The strip is tried longer by each of these shares of the part's width.
const GROWTHS: [f64; 4] = [0.0, 0.25, 0.5, 0.8];
/// On an uneven plate, the next room may lie further on.
const PAST_WALLS: [f64; 3] = [1.1, 2.2, 4.5];
/// Places that are tried at each length, and rounds without progress before the length is given up.
const TRIES: usize = 150;
const IDLE_ROUNDS: usize = 15;
/// Only so many of the latest parts make way, so that the work for each does not grow with the sheet.
const MOST_MOVED: usize = 100;

/// Adds a copy of an item, or leaves all as it was. Each length is tried for about so many `steps`.
pub fn insert(packing: &mut Packing, item: ItemId, steps: u64, dice: &mut Rng) -> bool {
    let narrowest = packing.items[item].narrowest();
    let start = if packing.own().is_empty() { 0.0 } else { packing.used() + packing.aimed_gap() };
    let at_the_end = PackedItem { item, placed: narrowest.moved(point(start, 0.0) - narrowest.bounds.min) };
    let (width, end) = (narrowest.bounds.width(), at_the_end.placed.bounds.max.x);
    let fits_at_the_end = end <= packing.longest + ROUNDING && !packing.has_walls();

    let shares = GROWTHS
        .into_iter()
        .chain(PAST_WALLS.into_iter().filter(|_| packing.has_walls()))
        .chain((!fits_at_the_end).then_some(f64::INFINITY));
    let mut lengths: Vec<f64> =
        shares.map(|share| (packing.length + share * (width + packing.gap)).min(packing.longest)).collect();
    lengths.retain(|&length| length >= width && !packing.parts().is_empty());
    lengths.dedup();
    if lengths.into_iter().any(|length| insert_within(packing, item, length, steps, dice)) {
        return true;
    }
    if fits_at_the_end {
        packing.length = (end + SLACK).max(packing.length).min(packing.longest);
        packing.add(at_the_end);
    }
    fits_at_the_end
}

/// Adds a copy of an item on a strip of just this length, or leaves all as it was.
pub fn insert_within(packing: &mut Packing, item: ItemId, length: f64, steps: u64, dice: &mut Rng) -> bool {
    let before = packing.snapshot();
    let old_fixed = packing.fixed;
    let placed = packing.items[item].narrowest();
    let part = packing.add(PackedItem { item, placed });
    (packing.length, packing.fixed) = (length, old_fixed.max(part.saturating_sub(MOST_MOVED)));
    packing.weights.forget();

    let (room, mut new_end) = (packing.room(), packing.room());
    new_end.min.x = before.length - placed.bounds.width();
    if let Some(spot) = best_spot(packing, part, &room, &new_end, TRIES, dice) {
        packing.put(part, spot.placed);
    }
    let is_in = separate(packing, &[part], Limit { idle_rounds: IDLE_ROUNDS, steps: packing.steps + steps }, dice);
    packing.fixed = old_fixed;
    if !is_in {
        packing.go_back_to(&before);
    }
    is_in
}
