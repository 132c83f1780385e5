//! Fills sheet after sheet until nothing is left, and then the last with whatever is to fill it.

use super::effort::Meter;
use super::first::largest_first;
use super::insert::insert;
use super::item::{Counts, Item, ItemId};
use super::leads::{all_have_room, make_room};
use super::one_sheet::fill_sheet;
use super::packing::{Packing, SLACK};
use crate::geometry::{TOUCH, vector};
use crate::id::IdSlice;
use crate::layout::collide::Pose;
use crate::settings::LayoutSettings;
use fastrand::Rng;

/// The share of a sheet that parts with their gaps are expected to take.
const LIKELY_DENSITY: f64 = 0.85;

/// A fill of whole sets is tried with fewer and fewer of them, about so often. Further sets then go in one by one, in
/// this part of the steps.
const LIKELY_TRIALS: u64 = 3;
const TRIAL_PART: u64 = 8;

/// What is to be placed.
pub struct Demand {
    /// The copies of each item.
    pub counts: Counts,
    /// Sets of items, of which as many whole ones as fit are added to the last sheet.
    pub fills: Vec<Vec<ItemId>>,
    pub most_parts: usize,
    pub most_sheets: usize,
}

/// The items on one sheet, with 0,0 at the corner of the margins.
pub type Arrangement = Vec<(ItemId, Pose)>;

/// It would take more parts or more sheets than the demand allows.
pub struct TooMany;

struct SheetFiller<'a> {
    empty: Packing<'a>,
    /// The steps for one full sheet.
    steps: u64,
    dice: Rng,
}

/// What the demand is expected to come to, judged by areas alone.
struct Estimate {
    /// The sheets that the counted parts take, with the last as a fraction.
    counted_sheets: f64,
    /// The parts that fill the rest of the last sheet.
    filling_parts: usize,
}

/// Places the counted parts, and then the fills. Every item must fit on an empty sheet.
pub fn arrange(
    items: &IdSlice<ItemId, Item>,
    demand: &Demand,
    settings: &LayoutSettings,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Vec<Arrangement>, TooMany> {
    let estimate = Estimate::of(items, demand, settings);
    if estimate.exceeds(demand) {
        return Err(TooMany);
    }
    let parts = demand.counts.iter().sum::<usize>() + estimate.filling_parts;
    let meter = Meter::new(parts, items.len(), settings, progress);
    let mut filler = SheetFiller {
        empty: Packing::new(items, settings.room(), settings.spacing, &meter),
        steps: (meter.steps as f64 / estimate.sheets_to_search()) as u64,
        dice: Rng::with_seed(settings.seed),
    };
    let (mut sheets, last) = filler.counted(demand)?;
    if !demand.fills.is_empty() {
        filler.add_fills(&mut sheets, last, demand);
    }
    meter.finish();
    Ok(sheets)
}

impl Estimate {
    fn of(items: &IdSlice<ItemId, Item>, demand: &Demand, settings: &LayoutSettings) -> Self {
        // Half a gap may stand out into each margin.
        let gap = settings.spacing.grid_gap;
        let [length, height] = settings.room().map(|side| side + gap);
        let share = |item: ItemId| items[item].gross_area(gap) / (LIKELY_DENSITY * length * height);
        let counted_sheets: f64 =
            demand.counts.iter_enumerated().map(|(item, &count)| share(item) * count as f64).sum();
        let one_set = demand.fills.concat();
        if one_set.is_empty() {
            return Self { counted_sheets, filling_parts: 0 };
        }
        let free_share = counted_sheets.floor() + 1.0 - counted_sheets;
        let share_of_a_set: f64 = one_set.iter().map(|&item| share(item)).sum();
        let sets = (free_share / share_of_a_set) as usize;
        Self { counted_sheets, filling_parts: sets.saturating_mul(one_set.len()) }
    }

    /// Whether even sheets with no waste would be too many, or the fill would have too many parts.
    fn exceeds(&self, demand: &Demand) -> bool {
        self.counted_sheets * LIKELY_DENSITY > demand.most_sheets as f64 || self.filling_parts > demand.most_parts
    }

    /// How many sheets share the steps. A sheet that has counted parts and a fill is searched twice.
    fn sheets_to_search(&self) -> f64 {
        let sheets = self.counted_sheets.max(1.0);
        if self.counted_sheets > 0.0 && self.filling_parts > 0 { sheets + 1.0 } else { sheets }
    }
}

/// The parts of a packing, moved to lie flush with the margin at X = 0.
fn arrangement(packing: &Packing) -> Arrangement {
    let spare = packing.parts().iter().map(|part| part.placed.bounds.min.x).fold(f64::INFINITY, f64::min);
    // A pierce may lie in the room before the first part.
    let spare = if packing.spacing.leads.is_some() { spare.min(2.0 * SLACK) } else { spare };
    let shift = vector(if spare > TOUCH { -spare } else { 0.0 }, 0.0);
    packing.parts().iter().map(|part| (part.item, part.placed.moved(shift).pose)).collect()
}

/// The counts on a packing, with so many `sets` of these items added.
fn with_sets(packing: &Packing, set: &[ItemId], sets: usize) -> Counts {
    let mut counts = packing.counts();
    for &item in set {
        counts[item] += sets;
    }
    counts
}

fn has_some_of(packing: &Packing, set: &[ItemId]) -> bool {
    packing.parts().iter().any(|part| set.contains(&part.item))
}

/// How often a sheet with these counts can be cut from what is `left`. An empty sheet has no such number.
fn repeats_of(counts: &Counts, left: &Counts) -> Option<usize> {
    left.iter().zip(counts).filter_map(|(left, count)| left.checked_div(*count)).min()
}

impl<'a> SheetFiller<'a> {
    /// The share of a sheet that these counts are expected to take.
    fn share_of(&self, counts: &Counts) -> f64 {
        let Packing { items, gap, longest, height, .. } = self.empty;
        let area: f64 = items.iter().zip(counts).map(|(item, &count)| item.gross_area(gap) * count as f64).sum();
        area / (LIKELY_DENSITY * (longest + gap) * (height + gap))
    }

    fn sheet(&mut self, base: &Packing<'a>, wanted: &Counts, steps: u64) -> Packing<'a> {
        let likely_parts = wanted.iter().sum::<usize>() as f64 / self.share_of(wanted).max(1.0);
        fill_sheet(base, wanted, likely_parts.ceil() as usize, steps, &mut self.dice)
    }

    /// The sheets for the counted parts, and the last of them as it was packed. A sheet is repeated while it can be.
    fn counted(&mut self, demand: &Demand) -> Result<(Vec<Arrangement>, Option<Packing<'a>>), TooMany> {
        let mut left = demand.counts.clone();
        let mut sheets = Vec::new();
        let mut last = None;
        while left.iter().any(|&count| count > 0) {
            let steps =
                if sheets.is_empty() { self.steps } else { (self.steps as f64 * self.share_of(&left).min(1.0)) as u64 };
            let packing = self.sheet(&self.empty.clone(), &left, steps);
            let counts = packing.counts();
            let repeats = repeats_of(&counts, &left).ok_or(TooMany)?;
            if sheets.len() + repeats > demand.most_sheets {
                return Err(TooMany);
            }
            for (item, count) in counts.iter_enumerated() {
                left[item] -= repeats * count;
            }
            sheets.extend(std::iter::repeat_n(arrangement(&packing), repeats));
            last = Some(packing);
        }
        Ok((sheets, last))
    }

    /// Puts the fills on the `last` of the sheets, or on a new one if the last has no room for one of each.
    fn add_fills(&mut self, sheets: &mut Vec<Arrangement>, last: Option<Packing<'a>>, demand: &Demand) {
        if let Some(last) = last {
            let filled = self.filled(&last, demand);
            if demand.fills.iter().all(|set| has_some_of(&filled, set)) {
                sheets.pop();
                sheets.push(arrangement(&filled));
                return;
            }
        }
        let filled = self.filled(&self.empty.clone(), demand);
        sheets.push(arrangement(&filled));
    }

    /// Gives `base` with as many whole sets as fit.
    fn filled(&mut self, base: &Packing<'a>, demand: &Demand) -> Packing<'a> {
        let all_sets = demand.fills.concat();
        if all_sets.len() == 1 {
            return self.sheet(base, &with_sets(base, &all_sets, demand.most_parts + 1), self.steps);
        }
        let mut packing = self.with_most_sets(base, &all_sets);
        let mut open: Vec<&Vec<ItemId>> = demand.fills.iter().collect();
        while !open.is_empty() && packing.parts().len() <= demand.most_parts {
            open.retain(|set| self.add_set(&mut packing, set));
        }
        packing
    }

    /// Tries as many sets as would leave no waste, and then fewer and fewer, until all that are tried go on.
    fn with_most_sets(&mut self, base: &Packing<'a>, set: &[ItemId]) -> Packing<'a> {
        let taken = self.share_of(&base.counts());
        let share_of_a_set = self.share_of(&with_sets(base, set, 1)) - taken;
        let mut sets = (((1.0 / LIKELY_DENSITY - taken) / share_of_a_set) as usize).max(1);
        while sets > 0 {
            let wanted = with_sets(base, set, sets);
            let tried = self.sheet(base, &wanted, self.steps / LIKELY_TRIALS);
            if tried.has_all(&wanted) {
                return tried;
            }
            let sets_by_area = (self.share_of(&tried.counts()) - taken) / share_of_a_set;
            sets = (sets - 1).min(sets_by_area as usize);
        }
        base.clone()
    }

    /// Adds one more of each of these items, or none.
    fn add_set(&mut self, packing: &mut Packing, set: &[ItemId]) -> bool {
        let before = packing.snapshot();
        let steps = self.steps / (TRIAL_PART * (packing.parts().len() + set.len()) as u64);
        let wanted = with_sets(packing, set, 1);
        for (item, count) in largest_first(packing, &wanted, 0.0, &mut self.dice) {
            for _ in 0..count {
                if !insert(packing, item, steps, &mut self.dice) {
                    packing.go_back_to(&before);
                    return false;
                }
            }
        }
        make_room(packing, &wanted, 0, &mut self.dice);
        let has_room = all_have_room(packing);
        if !has_room {
            packing.go_back_to(&before);
        }
        has_room
    }
}
