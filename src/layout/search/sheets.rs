//! Fills sheet after sheet until nothing is left, and then the last with whatever is to fill it.

use super::effort::Meter;
use super::first::largest_first;
use super::insert::insert;
use super::item::Item;
use super::one_sheet::fill_sheet;
use super::packing::Packing;
use crate::geometry::{TOUCH, vector};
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
    pub counts: Vec<usize>,
    /// Sets of items, of which as many whole ones as fit are added to the last sheet.
    pub fills: Vec<Vec<usize>>,
    pub most_parts: usize,
    pub most_sheets: usize,
}

/// The items on one sheet, each by its number, with 0,0 at the corner of the margins.
pub type Arrangement = Vec<(usize, Pose)>;

/// It would take more parts or more sheets than the demand allows.
pub struct TooMany;

struct Search<'a> {
    empty: Packing<'a>,
    /// For a sheet that has all the work on it.
    steps: u64,
    dice: Rng,
}

/// Every item must fit on an empty sheet.
pub fn arrange(
    items: &[Item],
    demand: &Demand,
    settings: &LayoutSettings,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Vec<Arrangement>, TooMany> {
    // Half a gap may stand out into each margin.
    let [length, height] = settings.room().map(|side| side + settings.gap);
    let gross = |item: usize| items[item].gross_area(settings.gap) / (LIKELY_DENSITY * length * height);
    let counted_sheets: f64 = demand.counts.iter().enumerate().map(|(item, &count)| gross(item) * count as f64).sum();
    let of_a_set: f64 = demand.fills.iter().flatten().map(|&item| gross(item)).sum();
    let likely_sets =
        if demand.fills.is_empty() { 0 } else { ((counted_sheets.floor() + 1.0 - counted_sheets) / of_a_set) as usize };
    let filled = likely_sets.saturating_mul(demand.fills.iter().flatten().count());
    if counted_sheets * LIKELY_DENSITY > demand.most_sheets as f64 || filled > demand.most_parts {
        return Err(TooMany);
    }

    let meter = Meter::new(demand.counts.iter().sum::<usize>() + filled, items.len(), settings, progress);
    let steps = (meter.steps as f64 / (counted_sheets.max(1.0) + f64::from(counted_sheets > 0.0 && filled > 0))) as u64;
    let mut search = Search {
        empty: Packing::new(items, settings.room(), settings.gap, &meter),
        steps,
        dice: Rng::with_seed(settings.seed),
    };
    let (mut sheets, last) = search.counted(demand)?;
    if !demand.fills.is_empty() {
        let has_each = |packing: &Packing| {
            demand.fills.iter().all(|set| packing.parts().iter().any(|part| set.contains(&part.item)))
        };
        let on_the_last = last.map(|last| search.filled(&last, demand)).filter(has_each);
        sheets.truncate(sheets.len() - usize::from(on_the_last.is_some()));
        sheets.push(arrangement(&on_the_last.unwrap_or_else(|| search.filled(&search.empty.clone(), demand))));
    }
    meter.count(meter.steps);
    Ok(sheets)
}

/// Flush with the margin at X = 0.
fn arrangement(packing: &Packing) -> Arrangement {
    let spare = packing.parts().iter().map(|part| part.placed.bounds.min.x).fold(f64::INFINITY, f64::min);
    let shift = vector(if spare > TOUCH { -spare } else { 0.0 }, 0.0);
    packing.parts().iter().map(|part| (part.item, part.placed.moved(shift).pose)).collect()
}

fn counts_on(packing: &Packing) -> Vec<usize> {
    let mut counts = vec![0; packing.items.len()];
    packing.parts().iter().for_each(|part| counts[part.item] += 1);
    counts
}

impl<'a> Search<'a> {
    /// The share of a sheet that these counts are expected to take.
    fn share_of(&self, counts: &[usize]) -> f64 {
        let Packing { items, gap, longest, height, .. } = self.empty;
        items.iter().zip(counts).map(|(item, &count)| item.gross_area(gap) * count as f64).sum::<f64>()
            / (LIKELY_DENSITY * (longest + gap) * (height + gap))
    }

    fn sheet(&mut self, base: &Packing<'a>, wanted: &[usize], steps: u64) -> Packing<'a> {
        let likely_parts = wanted.iter().sum::<usize>() as f64 / self.share_of(wanted).max(1.0);
        fill_sheet(base, wanted, likely_parts.ceil() as usize, steps, &mut self.dice)
    }

    /// The sheets for the counted parts, and the last of them as it was packed. A sheet is repeated while it can be.
    fn counted(&mut self, demand: &Demand) -> Result<(Vec<Arrangement>, Option<Packing<'a>>), TooMany> {
        let (mut left, mut sheets, mut last) = (demand.counts.clone(), Vec::new(), None);
        while left.iter().any(|&count| count > 0) {
            let steps =
                if sheets.is_empty() { self.steps } else { (self.steps as f64 * self.share_of(&left).min(1.0)) as u64 };
            let packing = self.sheet(&self.empty.clone(), &left, steps);
            let counts = counts_on(&packing);
            let repeats = left.iter().zip(&counts).filter_map(|(left, count)| left.checked_div(*count)).min();
            let repeats = repeats.filter(|repeats| sheets.len() + repeats <= demand.most_sheets).ok_or(TooMany)?;
            left.iter_mut().zip(&counts).for_each(|(left, count)| *left -= repeats * count);
            sheets.extend(std::iter::repeat_n(arrangement(&packing), repeats));
            last = Some(packing);
        }
        Ok((sheets, last))
    }

    /// `base`, with as many whole sets as fit.
    fn filled(&mut self, base: &Packing<'a>, demand: &Demand) -> Packing<'a> {
        let fillers = demand.fills.concat();
        let with_sets = |sets: usize| {
            let mut counts = counts_on(base);
            fillers.iter().for_each(|&item| counts[item] += sets);
            counts
        };
        if fillers.len() == 1 {
            return self.sheet(base, &with_sets(demand.most_parts + 1), self.steps);
        }
        let [taken, with_one] = [0, 1].map(|sets| self.share_of(&with_sets(sets)));
        let mut sets = (((1.0 / LIKELY_DENSITY - taken) / (with_one - taken)) as usize).max(1);
        let mut packing = loop {
            let tried = self.sheet(base, &with_sets(sets), self.steps / LIKELY_TRIALS);
            let share_placed = (self.share_of(&counts_on(&tried)) - taken) / (with_one - taken);
            if tried.missing(&with_sets(sets)).iter().all(|&count| count == 0) {
                break tried;
            }
            sets = (sets - 1).min(share_placed as usize);
            if sets == 0 {
                break base.clone();
            }
        };
        let mut open: Vec<&Vec<usize>> = demand.fills.iter().collect();
        while !open.is_empty() && packing.parts().len() <= demand.most_parts {
            open.retain(|set| self.add_set(&mut packing, set));
        }
        packing
    }

    /// One more of each of these items, or none.
    fn add_set(&mut self, packing: &mut Packing, set: &[usize]) -> bool {
        let (before, length, mut wanted) = (packing.parts().to_vec(), packing.length, counts_on(packing));
        set.iter().for_each(|&item| wanted[item] += 1);
        let steps = self.steps / (TRIAL_PART * (before.len() + set.len()) as u64);
        let queue = largest_first(packing, &wanted, 0.0, &mut self.dice);
        let mut each = queue.into_iter().flat_map(|(item, count)| std::iter::repeat_n(item, count));
        let is_whole = each.all(|item| insert(packing, item, steps, &mut self.dice));
        if !is_whole {
            packing.restore(&before);
            packing.length = length;
        }
        is_whole
    }
}
