//! Shortens the strip again and again, each time resolving the overlaps that this makes.

use super::item::ROUNDING;
use super::packing::{Packing, SLACK};
use super::separate::{Limit, separate};
use crate::geometry::vector;
use fastrand::Rng;

/// The most parts that are moved.
pub const CROWD: usize = 160;
/// Rounds without progress before a length is given up.
const IDLE_ROUNDS: usize = 60;
/// The share of the tries in which two large parts also change places, at first. It falls to none.
const SWAPS: f64 = 0.2;
/// Areas within this share of each other are likely those of twins, which gain nothing by a swap.
const TWINS: f64 = 0.01;

/// The shares of its length that are taken off at a time, at first and at last.
pub type Bites = [f64; 2];

/// Works for about so many `steps`, or until it is no longer than `goal`, and leaves the shortest packing that it finds.
pub fn shorten(packing: &mut Packing, goal: f64, steps: u64, [first, last]: Bites, dice: &mut Rng) {
    let old_fixed = packing.fixed;
    fix_all_but_the_end(packing);
    let first_step = packing.steps;
    let movable = Vec::from_iter(packing.fixed..packing.parts().len());
    let widths = movable.iter().map(|&part| packing.item_of(part).narrowest().bounds.width() + 2.0 * SLACK);
    let fixed_ends =
        packing.parts()[packing.own_parts().start..packing.fixed].iter().map(|part| part.placed.bounds.max.x);
    let shortest = widths.chain(fixed_ends).fold(goal, f64::max);
    let (mut best, mut used) = (packing.parts().to_vec(), packing.used());
    let limit = Limit { idle_rounds: IDLE_ROUNDS, steps: first_step + steps };
    while packing.has_time(limit.steps) && used > shortest + ROUNDING {
        let done = (packing.steps - first_step) as f64 / steps as f64;
        let bite = first * (last / first).powf(done) * 2.0 * dice.f64();
        squeeze(packing, (used * (1.0 - bite) - SLACK).max(shortest - ROUNDING), dice);
        if dice.f64() < SWAPS * (1.0 - done) {
            swap_two(packing, dice);
        }
        if separate(packing, &movable, limit, dice) && packing.used() < used {
            (best, used) = (packing.parts().to_vec(), packing.used());
        } else {
            packing.restore(&best);
        }
    }
    (packing.length, packing.fixed) = ((used + SLACK).min(packing.longest), old_fixed);
}

/// Too many parts take too long to settle, so only those that reach furthest stay movable.
fn fix_all_but_the_end(packing: &mut Packing) {
    if packing.parts().len() - packing.fixed > CROWD {
        let mut parts = packing.parts().to_vec();
        parts[packing.fixed..].sort_by(|a, b| a.placed.bounds.max.x.total_cmp(&b.placed.bounds.max.x));
        packing.restore(&parts);
        packing.fixed = parts.len() - CROWD;
    }
}

/// Cuts the strip to `length`, moving back the parts beyond a random place.
fn squeeze(packing: &mut Packing, length: f64, dice: &mut Rng) {
    let by = packing.used() - length;
    let beyond = dice.f64() * packing.used();
    packing.length = length;
    for part in packing.fixed..packing.parts().len() {
        let placed = packing.parts()[part].placed;
        if placed.pose.at.x > beyond {
            packing.put(part, placed.moved(vector(-by, 0.0)));
        }
    }
}

/// Two parts change places. The larger a part, the likelier it is chosen.
fn swap_two(packing: &mut Packing, dice: &mut Rng) {
    let movable = packing.fixed..packing.parts().len();
    let area = |part: usize| packing.item_of(part).shape.outer_area;
    let mut pick = |but: Option<usize>| {
        let others = movable.clone().filter(|&part| but.is_none_or(|but| (area(but) / area(part) - 1.0).abs() > TWINS));
        let mut left = dice.f64() * others.clone().map(area).sum::<f64>();
        others.clone().find(|&part| {
            left -= area(part);
            left <= 0.0
        })
    };
    let Some(one) = pick(None) else { return };
    let Some(other) = pick(Some(one)) else { return };
    let [a, b] = [one, other].map(|part| packing.parts()[part].placed);
    let apart = b.bounds.center() - a.bounds.center();
    packing.put(one, a.moved(apart));
    packing.put(other, b.moved(-apart));
}
