//! Fills the remnants, then sheet after sheet until nothing is left, and then the last with whatever is to fill it.

use super::demand::Demand;
use super::effort::Meter;
use super::filler::{Bin, LIKELY_DENSITY, SheetFiller};
use super::item::{Counts, ItemId};
use super::mix::{Offer, cheapest};
use super::packing::{Packing, SLACK};
use crate::geometry::{TOUCH, vector};

use crate::layout::collide::Pose;
use crate::settings::LayoutSettings;
use fastrand::Rng;

/// Of two mixes with the same metal, that with fewer sheets wins, as if each cost this many square millimetres more.
const HANDLING: f64 = 1000.0;

/// The items on one sheet, with 0,0 at the corner of the margins.
#[derive(Clone)]
pub struct Arrangement {
    /// The number of its bin.
    pub bin: usize,
    pub items: Vec<(ItemId, Pose)>,
}

pub enum Shortfall {
    /// It would take more parts or more sheets than the demand allows.
    TooMany,
    /// No plate that is left has room for so many of each item.
    NoRoom(Counts),
}

/// The sheets so far, and what is still to be placed.
struct SheetRun<'a> {
    fillers: Vec<SheetFiller<'a>>,
    demand: &'a Demand,
    left: Counts,
    sheets: Vec<Arrangement>,
    /// The last sheet as it was packed.
    last: Option<Packing<'a>>,
    /// The steps for each square millimetre of parts with their gaps.
    steps_for_area: f64,
}

/// Places the counted parts, and then the fills. Those that can be used only once come first among the `bins`.
pub fn arrange(
    bins: &[Bin],
    demand: &Demand,
    settings: &LayoutSettings,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Vec<Arrangement>, Shortfall> {
    let Some(largest) = bins.iter().max_by(|a, b| a.area.total_cmp(&b.area)) else {
        return Err(Shortfall::NoRoom(demand.counts.clone()));
    };
    let (gap, one_set) = (settings.spacing.grid_gap, demand.fills.concat());
    let (counted, holds) = (largest.gross_area(&demand.counts, gap), largest.likely_to_hold(gap));
    let area_of_a_set: f64 = one_set.iter().map(|&item| largest.items[item].gross_area(gap)).sum();
    let sets = if one_set.is_empty() { 0 } else { ((holds - counted % holds) / area_of_a_set) as usize };
    let filling_parts = sets.saturating_mul(one_set.len());
    if counted / holds * LIKELY_DENSITY > demand.most_sheets as f64 || filling_parts > demand.most_parts {
        return Err(Shortfall::TooMany);
    }

    let parts = demand.counts.iter().sum::<usize>() + filling_parts;
    let meter = Meter::new(parts, demand.counts.len(), settings, progress);
    let mut dice = Rng::with_seed(settings.seed);
    let fillers = bins.iter().map(|bin| SheetFiller::new(bin, settings.spacing, &meter, dice.fork())).collect();
    // A sheet that has counted parts and a fill is searched twice.
    let to_search = counted + if one_set.is_empty() { 0.0 } else { holds };
    let steps_for_area = meter.steps as f64 / to_search;
    let mut run =
        SheetRun { fillers, demand, left: demand.counts.clone(), sheets: Vec::new(), last: None, steps_for_area };
    run.use_single_plates();
    while run.has_parts_left() {
        run.add_new_sheets()?;
    }
    if !one_set.is_empty() {
        run.add_fills((steps_for_area * holds) as u64);
    }
    meter.finish();
    Ok(run.sheets)
}

/// The parts of a packing, moved to lie flush with the margin at X = 0.
fn arrangement(bin: usize, packing: &Packing) -> Arrangement {
    let spare = packing.own().iter().map(|part| part.placed.bounds.min.x).fold(f64::INFINITY, f64::min);
    // A pierce may lie in the room before the first part, and so may the edge of a remnant.
    let spare = if packing.spacing.leads.is_some() { spare.min(2.0 * SLACK) } else { spare };
    let shift = vector(if spare > TOUCH && !packing.has_walls() { -spare } else { 0.0 }, 0.0);
    Arrangement { bin, items: packing.own().iter().map(|part| (part.item, part.placed.moved(shift).pose)).collect() }
}

/// How often a sheet with these counts can be cut from what is `left`.
fn repeats_of(counts: &Counts, left: &Counts) -> usize {
    left.iter().zip(counts).filter_map(|(left, count)| left.checked_div(*count)).min().unwrap_or(0)
}

fn without(left: &Counts, counts: &Counts, repeats: usize) -> Counts {
    left.iter().zip(counts).map(|(left, count)| left - repeats * count).collect()
}

impl<'a> SheetRun<'a> {
    fn has_parts_left(&self) -> bool {
        self.left.iter().any(|&count| count > 0)
    }

    /// A plate with as much of what is left as fits, in one of so many `trials`. `None` if nothing does.
    fn trial(&mut self, bin: usize, trials: usize) -> Option<Packing<'a>> {
        let filler = &mut self.fillers[bin];
        let steps = self.steps_for_area * filler.likely_area(&self.left) / trials as f64;
        Some(filler.by_rank(&self.left, &self.demand.ranks, steps as u64)).filter(|packing| !packing.own().is_empty())
    }

    fn take(&mut self, bin: usize, packing: Packing<'a>, repeats: usize) {
        self.left = without(&self.left, &packing.counts(), repeats);
        self.sheets.extend(std::iter::repeat_n(arrangement(bin, &packing), repeats));
        self.last = Some(packing);
    }

    fn use_single_plates(&mut self) {
        for bin in 0..self.fillers.len() {
            if self.fillers[bin].bin.is_single
                && self.has_parts_left()
                && let Some(packing) = self.trial(bin, 1)
            {
                self.take(bin, packing, 1);
            }
        }
    }

    /// Tries each size, and takes the one that leads to the least metal in all. It is repeated while it can be.
    fn add_new_sheets(&mut self) -> Result<(), Shortfall> {
        let sizes: Vec<usize> = (0..self.fillers.len()).filter(|&bin| !self.fillers[bin].bin.is_single).collect();
        let trials: Vec<(usize, Packing)> =
            sizes.iter().filter_map(|&bin| Some((bin, self.trial(bin, sizes.len())?))).collect();
        let costs: Vec<f64> = trials.iter().map(|(bin, packing)| self.cost_with(*bin, packing, &trials)).collect();
        let best = trials.into_iter().zip(costs).min_by(|a, b| a.1.total_cmp(&b.1));
        let Some(((bin, packing), _)) = best else { return Err(Shortfall::NoRoom(self.left.clone())) };
        // With a choice of sizes, the last of a run may be better on another.
        let repeats = (repeats_of(&packing.counts(), &self.left) - usize::from(sizes.len() > 1)).max(1);
        if self.sheets.len() + repeats > self.demand.most_sheets {
            return Err(Shortfall::TooMany);
        }
        self.take(bin, packing, repeats);
        Ok(())
    }

    /// The metal of one sheet, and that which the parts that it leaves are likely to take, as far as the `trials` tell.
    fn cost_with(&self, bin: usize, packing: &Packing, trials: &[(usize, Packing)]) -> f64 {
        let (rest, gap) = (without(&self.left, &packing.counts(), 1), packing.gap);
        let offer = |(other, tried): &(usize, Packing)| {
            let other = self.fillers[*other].bin;
            let held = other.gross_area(&tried.counts(), gap);
            let holds = if tried.has_all(&self.left) { held.max(other.likely_to_hold(gap)) } else { held };
            (other.fitting(&rest) == rest, Offer { holds, costs: other.area + HANDLING })
        };
        let offers: Vec<(bool, Offer)> = trials.iter().map(offer).collect();
        let takes_any = offers.iter().any(|&(fits_all, _)| fits_all);
        let offers: Vec<Offer> =
            offers.into_iter().filter(|&(fits_all, _)| fits_all || !takes_any).map(|(_, offer)| offer).collect();
        let own = self.fillers[bin].bin;
        own.area + HANDLING + cheapest(own.gross_area(&rest, gap), &offers)
    }

    /// Puts the fills on the last sheet, or else on the first further plate that has room for one of each.
    fn add_fills(&mut self, steps: u64) {
        let has_one_of_each = |packing: &Packing| {
            self.demand.fills.iter().all(|set| packing.own().iter().any(|part| set.contains(&part.item)))
        };
        if let (Some(last), Some(sheet)) = (&self.last, self.sheets.last_mut()) {
            let filled = self.fillers[sheet.bin].filled(last, self.demand, steps);
            if has_one_of_each(&filled) {
                *sheet = arrangement(sheet.bin, &filled);
                return;
            }
        }
        for (bin, filler) in self.fillers.iter_mut().enumerate() {
            if filler.bin.is_single && self.sheets.iter().any(|sheet| sheet.bin == bin) {
                continue;
            }
            let filled = filler.filled(&filler.empty(), self.demand, steps);
            if has_one_of_each(&filled) {
                return self.sheets.push(arrangement(bin, &filled));
            }
        }
    }
}
