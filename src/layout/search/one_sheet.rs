//! Fills one sheet. Several starts race in rounds, and after each round the better half go on in the place of the rest.

use super::audit;
use super::first::{FEWEST_IN_A_GRID, largest_first, place_freely, place_in_grids};
use super::gather::gather;
use super::insert::insert;
use super::item::{Counts, ItemId, ROUNDING};
use super::leads::make_room;
use super::packing::Packing;
use super::shorten::{Bites, CROWD, shorten};
use fastrand::Rng;
use rayon::prelude::*;

/// Runners are added while each has this many steps for each part. Their number never depends on the cores.
const STEPS_FOR_A_PART: u64 = 3_000_000;
const FEWEST_RUNNERS: usize = 2;
const MOST_RUNNERS: usize = 16;
/// All but the first take the parts in an order that is blurred by this share of their sizes.
const BLUR: f64 = 0.4;
/// The shares of the steps for the first placements; for those where most parts are never moved again; for the
/// one in grids; and for the rounds that follow.
const FOR_FIRST: f64 = 0.25;
const FOR_FIRST_OF_A_CROWD: f64 = 0.8;
const FOR_GRIDS: f64 = 0.1;
const LEAST_FOR_ROUNDS: f64 = 0.15;
/// The share for shortening the strip again, if the leads have made it longer.
const FOR_LEADS: f64 = 0.06;
/// Grids are tidy, so any other layout must be shorter by this share.
const TIDINESS: f64 = 0.005;
/// If no more than this share of a sheet is left over, all of it is tried on this sheet. Else a little is.
const NEARLY_ALL: f64 = 0.1;
const A_LITTLE: f64 = 0.01;
/// The share of a round's steps for putting those on.
const FOR_TAKING_MORE: f64 = 0.125;

struct Round {
    /// Its share of the steps that the first placements leave.
    share_of_steps: f64,
    bites: Bites,
    slants: bool,
}

const ROUNDS: [Round; 3] = [
    Round { share_of_steps: 0.37, bites: [0.02, 0.006], slants: false },
    Round { share_of_steps: 0.33, bites: [0.015, 0.005], slants: true },
    Round { share_of_steps: 0.3, bites: [0.006, 0.001], slants: true },
];

/// Whether one has more metal on it, or as much and is shorter by the share `by`.
fn is_better(one: &Packing, other: &Packing, by: f64) -> bool {
    /// Square millimetres that are only the rounding of a sum.
    const SAME_METAL: f64 = 1e-3;
    let more_metal = one.metal() - other.metal();
    more_metal > SAME_METAL || (more_metal >= -SAME_METAL && one.used() < (1.0 - by) * other.used())
}

fn best_first(runners: Vec<Packing>) -> Vec<Packing> {
    let mut ranked: Vec<Packing> = Vec::new();
    for runner in runners {
        ranked.insert(ranked.iter().position(|other| is_better(&runner, other, 0.0)).unwrap_or(ranked.len()), runner);
    }
    ranked
}

/// `base` with as much added as fits, up to the `wanted` copies of each item in all, and as short as is found.
/// The sheet is expected to take so many `parts`.
pub fn fill_sheet<'a>(base: &Packing<'a>, wanted: &Counts, parts: usize, steps: u64, dice: &mut Rng) -> Packing<'a> {
    let mut base = base.clone();
    base.forget_pierces();
    let base = &base;
    let count = ((steps / (STEPS_FOR_A_PART * parts.max(1) as u64)) as usize).clamp(FEWEST_RUNNERS, MOST_RUNNERS);
    let count = count - count % 2;
    let each = |share: f64| (share * steps as f64) as u64 / count as u64;
    let for_first = if parts > CROWD { FOR_FIRST_OF_A_CROWD } else { FOR_FIRST };
    let mut seeds = || Vec::from_iter((0..count).map(|_| dice.fork()));

    let start = |(runner, mut dice): (usize, Rng)| {
        let (mut packing, blur) = (base.clone(), if runner == 0 { 0.0 } else { BLUR });
        place_freely(&mut packing, &largest_first(base, wanted, blur, &mut dice), parts, each(for_first), &mut dice);
        packing
    };
    let first_seeds = seeds();
    let mut own_dice = seeds().swap_remove(0);
    let (in_grids, mut runners) = rayon::join(
        || in_grids(base, wanted, parts, (FOR_GRIDS * steps as f64) as u64, &mut own_dice),
        || best_first(first_seeds.into_par_iter().with_max_len(1).enumerate().map(start).collect()),
    );
    // A first placement takes what it must, which may be more or less than its share.
    let spent = runners.iter().map(|runner| runner.steps - base.steps).max().unwrap_or(0);
    let left = each(1.0).saturating_sub(spent).max(each(LEAST_FOR_ROUNDS));
    for (number, round) in ROUNDS.iter().enumerate() {
        let go_on = |(runner, mut dice): (usize, Rng)| {
            let mut packing = runners[runner / 2].clone();
            packing.slants = round.slants;
            improve(&mut packing, wanted, (round.share_of_steps * left as f64) as u64, round.bites, &mut dice);
            packing
        };
        let next = best_first(seeds().into_par_iter().with_max_len(1).enumerate().map(go_on).collect());
        let has_settled = number > 0 && next[0].has_all(wanted) && !is_better(&next[0], &runners[0], 0.0);
        runners = next;
        if has_settled {
            break;
        }
    }

    let finish = |mut packing: Packing<'a>, mut dice: Rng| {
        make_room(&mut packing, &base.counts(), (FOR_LEADS * steps as f64) as u64, &mut dice);
        if packing.has_all(wanted) {
            gather(&mut packing, &mut dice);
        }
        packing
    };
    let (free_dice, grid_dice) = (own_dice.fork(), own_dice.fork());
    let (free, in_grids) = rayon::join(
        || finish(runners.swap_remove(0), free_dice),
        || in_grids.map(|packing| finish(packing, grid_dice)),
    );
    let best = in_grids.filter(|in_grids| !is_better(&free, in_grids, TIDINESS)).unwrap_or(free);
    debug_assert!(audit::index_is_true(&best, 0..best.parts().len()));
    best
}

/// A placement in grids, unless no item has copies enough for one.
fn in_grids<'a>(base: &Packing<'a>, wanted: &Counts, parts: usize, steps: u64, dice: &mut Rng) -> Option<Packing<'a>> {
    let queue = largest_first(base, wanted, 0.0, dice);
    (queue.len() == 1 || queue.iter().any(|&(_, count)| count >= FEWEST_IN_A_GRID)).then(|| {
        let mut packing = base.clone();
        place_in_grids(&mut packing, &queue, parts, steps / 2, dice);
        shorten(&mut packing, 0.0, steps / 2, ROUNDS[0].bites, dice);
        packing
    })
}

/// Shortens a strip that has all its parts. One that has not takes more on a longer strip, and keeps them if that can
/// be shortened to the stock's length.
fn improve(packing: &mut Packing, wanted: &Counts, steps: u64, bites: Bites, dice: &mut Rng) {
    let (until, stock) = (packing.steps + steps, packing.longest);
    while packing.has_time(until) {
        let more = more_to_try(packing, wanted, dice);
        if more.is_empty() {
            return shorten(packing, 0.0, until - packing.steps, bites, dice);
        }
        let before = packing.snapshot();
        packing.longest = f64::INFINITY;
        for &item in &more {
            insert(packing, item, (FOR_TAKING_MORE * steps as f64) as u64 / more.len() as u64, dice);
        }
        shorten(packing, stock, until.saturating_sub(packing.steps), bites, dice);
        (packing.longest, packing.length) = (stock, packing.length.min(stock));
        if packing.used() > stock + ROUNDING {
            packing.go_back_to(&before);
            return;
        }
    }
}

/// All that is missing if that would save a sheet, and else a few of the smallest.
fn more_to_try(packing: &Packing, wanted: &Counts, dice: &mut Rng) -> Vec<ItemId> {
    let queue = largest_first(packing, wanted, 0.0, dice);
    let share = |item: ItemId| packing.items[item].gross_area(packing.gap) / (packing.longest * packing.height);
    let copies = queue.iter().flat_map(|&(item, count)| std::iter::repeat_n(item, count));
    if queue.iter().map(|&(item, count)| share(item) * count as f64).sum::<f64>() <= NEARLY_ALL {
        return copies.collect();
    }
    let mut smallest = Vec::new();
    let mut taken = 0.0;
    for item in copies.rev() {
        taken += share(item);
        if taken > A_LITTLE && !smallest.is_empty() {
            break;
        }
        smallest.push(item);
    }
    smallest
}
