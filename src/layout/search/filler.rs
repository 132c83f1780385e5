//! Fills one plate: with counted parts in the order of their ranks, or with as many whole sets as fit.

use super::demand::Demand;
use super::effort::Meter;
use super::first::largest_first;
use super::insert::insert;
use super::item::{Counts, Item, ItemId};
use super::leads::{all_have_room, make_room};
use super::one_sheet::fill_sheet;
use super::packing::Packing;
use crate::id::{IdSlice, IdVec};
use crate::layout::collide::{Pose, Shape};
use crate::settings::PartSpacing;
use fastrand::Rng;
use std::collections::BTreeSet;
use std::sync::Arc;

/// The share of a sheet that parts with their gaps are expected to take.
pub const LIKELY_DENSITY: f64 = 0.85;
/// A fill of whole sets is tried with fewer and fewer of them, about so often. Further sets then go in one by one, in
/// this part of the steps.
const LIKELY_TRIALS: u64 = 3;
const TRIAL_PART: u64 = 8;

/// A plate, as the search sees it. Its 0,0 is the corner of the margins.
pub struct Bin {
    /// An item that is too large for it has no angles.
    pub items: IdVec<ItemId, Item>,
    /// The size of its box within the margins.
    pub room: [f64; 2],
    /// What stands for the room in that which has no metal or is taken, and the most that parts keep from any beyond the gap.
    pub walls: Vec<(Arc<Shape>, Pose)>,
    pub off_the_walls: f64,
    /// Its metal, and the share of its box that is free metal.
    pub area: f64,
    pub share_of_box: f64,
    /// It can be used only once.
    pub is_single: bool,
}

impl Bin {
    /// About the area that so many of each item take, with their gaps.
    pub fn gross_area(&self, counts: &Counts, gap: f64) -> f64 {
        self.items.iter().zip(counts).map(|(item, &count)| item.gross_area(gap) * count as f64).sum()
    }

    /// Half a gap may stand out into each margin.
    pub fn likely_to_hold(&self, gap: f64) -> f64 {
        LIKELY_DENSITY * self.share_of_box * (self.room[0] + gap) * (self.room[1] + gap)
    }

    /// The counts without the items that are too large.
    pub fn fitting(&self, counts: &Counts) -> Counts {
        self.items.iter().zip(counts).map(|(item, &count)| if item.angles.is_empty() { 0 } else { count }).collect()
    }
}

pub struct SheetFiller<'a> {
    pub bin: &'a Bin,
    empty: Packing<'a>,
    dice: Rng,
}

/// The counts on a packing, with so many `sets` of these items added.
fn with_sets(packing: &Packing, set: &[ItemId], sets: usize) -> Counts {
    let mut counts = packing.counts();
    for &item in set {
        counts[item] += sets;
    }
    counts
}

impl<'a> SheetFiller<'a> {
    pub fn new(bin: &'a Bin, spacing: PartSpacing, meter: &'a Meter<'a>, dice: Rng) -> Self {
        Self {
            bin,
            empty: Packing::new(&bin.items, bin.room, spacing, meter).with_walls(&bin.walls, bin.off_the_walls),
            dice,
        }
    }

    pub fn empty(&self) -> Packing<'a> {
        self.empty.clone()
    }

    /// The share of the plate that these counts are expected to take.
    fn share_of(&self, counts: &Counts) -> f64 {
        self.bin.gross_area(counts, self.empty.gap) / self.bin.likely_to_hold(self.empty.gap)
    }

    /// The area, with their gaps, of as many of these parts as are expected to go on.
    pub fn likely_area(&self, counts: &Counts) -> f64 {
        self.share_of(&self.bin.fitting(counts)).min(1.0) * self.bin.likely_to_hold(self.empty.gap)
    }

    fn sheet(&mut self, base: &Packing<'a>, wanted: &Counts, steps: u64) -> Packing<'a> {
        let wanted = self.bin.fitting(wanted);
        if base.has_all(&wanted) {
            return base.clone();
        }
        let likely_parts = wanted.iter().sum::<usize>() as f64 / self.share_of(&wanted).max(1.0);
        fill_sheet(base, &wanted, likely_parts.ceil() as usize, steps, &mut self.dice)
    }

    /// The plate with as much as fits of what is `wanted`. No part takes the room of one of a lower rank.
    pub fn by_rank(&mut self, wanted: &Counts, ranks: &IdSlice<ItemId, usize>, steps: u64) -> Packing<'a> {
        let wanted = self.bin.fitting(wanted);
        let present = ranks.iter().zip(&wanted).filter(|&(_, &count)| count > 0);
        let present: BTreeSet<usize> = present.map(|(&rank, _)| rank).collect();
        // Ranks do not matter on a sheet that takes them all.
        if present.len() < 2 || self.share_of(&wanted) < 1.0 {
            let packing = self.sheet(&self.empty(), &wanted, steps);
            if present.len() < 2 || packing.has_all(&wanted) {
                return packing;
            }
        }
        let (mut packing, steps) = (self.empty(), steps / (present.len() as u64).min(LIKELY_TRIALS));
        for highest in present {
            let so_far: Counts =
                wanted.iter().zip(ranks).map(|(&count, &rank)| if rank <= highest { count } else { 0 }).collect();
            packing = self.sheet(&packing, &so_far, steps);
            if !packing.has_all(&so_far) {
                break;
            }
        }
        self.sheet(&packing, &wanted, steps)
    }

    /// Gives `base` with as many whole sets as fit.
    pub fn filled(&mut self, base: &Packing<'a>, demand: &Demand, steps: u64) -> Packing<'a> {
        let all_sets = demand.fills.concat();
        if all_sets.iter().any(|&item| self.bin.items[item].angles.is_empty()) {
            return base.clone();
        } else if all_sets.len() == 1 {
            return self.sheet(base, &with_sets(base, &all_sets, demand.most_parts + 1), steps);
        }
        let mut packing = self.with_most_sets(base, &all_sets, steps / LIKELY_TRIALS);
        let mut open: Vec<&Vec<ItemId>> = demand.fills.iter().collect();
        while !open.is_empty() && packing.own().len() <= demand.most_parts {
            open.retain(|set| self.add_set(&mut packing, set, steps / TRIAL_PART));
        }
        packing
    }

    /// Tries as many sets as would leave no waste, and then fewer and fewer, until all that are tried go on.
    fn with_most_sets(&mut self, base: &Packing<'a>, set: &[ItemId], steps: u64) -> Packing<'a> {
        let taken = self.share_of(&base.counts());
        let share_of_a_set = self.share_of(&with_sets(base, set, 1)) - taken;
        let mut sets = (((1.0 / LIKELY_DENSITY - taken) / share_of_a_set) as usize).max(1);
        while sets > 0 {
            let wanted = with_sets(base, set, sets);
            let tried = self.sheet(base, &wanted, steps);
            if tried.has_all(&wanted) {
                return tried;
            }
            let sets_by_area = (self.share_of(&tried.counts()) - taken) / share_of_a_set;
            sets = (sets - 1).min(sets_by_area as usize);
        }
        base.clone()
    }

    /// Adds one more of each of these items, or none.
    fn add_set(&mut self, packing: &mut Packing, set: &[ItemId], steps: u64) -> bool {
        let (before, wanted) = (packing.snapshot(), with_sets(packing, set, 1));
        let steps = steps / (packing.own().len() + set.len()) as u64;
        let queue = largest_first(packing, &wanted, 0.0, &mut self.dice);
        let mut copies = queue.into_iter().flat_map(|(item, count)| std::iter::repeat_n(item, count));
        let is_added = copies.all(|item| insert(packing, item, steps, &mut self.dice)) && {
            make_room(packing, &wanted, 0, &mut self.dice);
            all_have_room(packing)
        };
        if !is_added {
            packing.go_back_to(&before);
        }
        is_added
    }
}
