//! The first placement on one sheet: the largest parts first, either freely or in grids.

use super::best_grid::add_grid;
use super::insert::{insert, insert_within};
use super::item::{Counts, ItemId};
use super::packing::Packing;
use super::shorten::{Bites, CROWD, shorten};
use fastrand::Rng;

/// The large parts set the length, and are quicker to arrange alone. They are this share of the metal.
const LARGE_PARTS: f64 = 0.8;
/// The share of the steps for that.
const FOR_LARGE_PARTS: f64 = 0.6;
const BITES: Bites = [0.03, 0.01];
/// A sheet is too full for an item after so many failures, and then for all that are nearly as large.
const FAILURES: usize = 2;
const NEARLY_AS_LARGE: f64 = 0.8;
/// Fewer copies make no grid, unless there is nothing else.
pub const FEWEST_IN_A_GRID: usize = 4;

/// The items that are missing, each with its count, the largest first. Sizes are blurred by up to the share `blur`.
pub fn largest_first(packing: &Packing, wanted: &Counts, blur: f64, dice: &mut Rng) -> Vec<(ItemId, usize)> {
    let missing = packing.missing(wanted).into_iter_enumerated().filter(|&(_, count)| count > 0);
    let mut size = |item: ItemId| {
        let shape = &packing.items[item].shape;
        // A long part is harder to place than a compact one of its area.
        shape.outer_area * shape.radius.sqrt() * (1.0 + blur * dice.f64())
    };
    let mut sized: Vec<_> = missing.map(|(item, count)| (size(item), item, count)).collect();
    sized.sort_by(|a, b| b.0.total_cmp(&a.0));
    sized.into_iter().map(|(_, item, count)| (item, count)).collect()
}

/// Tells which items are worth another try on a sheet that is filling up.
struct Failures {
    in_a_row: usize,
    too_large: f64,
}

impl Failures {
    /// Adds up to `count` copies of an item in this way, and stops when that fails.
    fn add_copies(
        &mut self,
        packing: &mut Packing,
        item: ItemId,
        count: usize,
        mut add: impl FnMut(&mut Packing) -> bool,
    ) {
        let (area, goal) = (packing.items[item].shape.outer_area, packing.parts().len() + count);
        while packing.parts().len() < goal && area < self.too_large {
            self.in_a_row = if add(packing) { 0 } else { self.in_a_row + 1 };
            if self.in_a_row == FAILURES {
                (self.in_a_row, self.too_large) = (0, NEARLY_AS_LARGE * area);
            }
        }
    }
}

const NO_FAILURES: Failures = Failures { in_a_row: 0, too_large: f64::INFINITY };

/// Adds what fits of the `queue`, in about so many `steps`. The sheet is expected to take so many `parts`.
pub fn place_freely(packing: &mut Packing, queue: &[(ItemId, usize)], parts: usize, steps: u64, dice: &mut Rng) {
    let for_large_parts = if parts > CROWD { 0 } else { (steps as f64 * FOR_LARGE_PARTS) as u64 };
    let for_each = (steps - for_large_parts) / parts.max(1) as u64;
    let metal: f64 = queue.iter().map(|&(item, count)| packing.items[item].shape.area * count as f64).sum();
    let large_metal = packing.metal() + LARGE_PARTS * metal;
    let mut failures = NO_FAILURES;
    let mut is_shortened = false;
    for &(item, count) in queue {
        failures.add_copies(packing, item, count, |packing| insert(packing, item, for_each, dice));
        let is_filling_up = failures.too_large.is_finite();
        if !is_shortened && (packing.metal() >= large_metal || is_filling_up) {
            is_shortened = true;
            shorten(packing, 0.0, for_large_parts, BITES, dice);
        }
    }
}

/// Adds what fits of the `queue`. Each item fills the gaps that there are, and then goes on in a grid, which stays as it is.
pub fn place_in_grids(packing: &mut Packing, queue: &[(ItemId, usize)], parts: usize, steps: u64, dice: &mut Rng) {
    let (for_each, mut failures) = (steps / parts.max(1) as u64, NO_FAILURES);
    for &(item, count) in queue {
        let goal = packing.parts().len() + count;
        if count >= FEWEST_IN_A_GRID || queue.len() == 1 {
            if !packing.own().is_empty() {
                let mut in_gaps = Failures { too_large: failures.too_large, ..NO_FAILURES };
                in_gaps.add_copies(packing, item, count, |packing| {
                    insert_within(packing, item, packing.length, for_each, dice)
                });
            }
            add_grid(packing, item, goal - packing.parts().len());
        }
        failures
            .add_copies(packing, item, goal - packing.parts().len(), |packing| insert(packing, item, for_each, dice));
    }
}
