//! The best route through sampled pierce points, by dynamic programming over sets of stops.

use super::ccp::{is_free, restore};
use super::precedence::inner_first;
use super::stop::{DEFAULT_STEP, Ends, Pierce, Stop, StopId, Visit};
use crate::geometry::Point;
use crate::id::{IdSlice, IdVec};
use crate::notice::{Kind, Notice};
use rayon::prelude::*;
use std::ops::Range;
use wide::f32x4;

/// Beyond this the table cannot hold even a few samples for each stop.
const MOST_STOPS: usize = 20;
/// Table cells, four bytes each.
const MOST_CELLS: f64 = 2.5e8;
/// Pairs of samples priced: about half a minute on two cores.
const MOST_WORK: f64 = 1e11;
/// Without `--step`, the finest of these that is quick, or else the coarsest.
const STEPS: [f64; 5] = [DEFAULT_STEP, 10.0, 20.0, 50.0, 100.0];
const QUICK_WORK: f64 = 2e10;
/// How many steps are tried from the coarsest on, each twice the last, before giving up.
const COARSER_STEPS: usize = 8;
/// The most samples that filling whole lanes adds to a stop.
const PADDING: f64 = 4.0;
/// The share by which the table's `f32` sums may misjudge a route.
const SINGLE_PRECISION: f64 = 1e-5;

/// The route, and a length that no route with pierce points anywhere can beat.
pub fn exact(
    stops: &IdSlice<StopId, Stop>,
    ends: Ends,
    step: Option<f64>,
    together: bool,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<(Vec<Visit>, f64), Notice> {
    let kept = stops_to_order(stops, ends, together);
    let step = choose_step(stops, &kept, step)?;
    let mask = |test: &dyn Fn(StopId) -> bool| {
        kept.iter().enumerate().filter(|&(_, &other)| test(other)).map(|(i, _)| 1 << i).sum()
    };
    let table = SubsetTable::new(
        kept.iter().map(|&stop| stops[stop].entries.samples(step)).collect(),
        kept.iter().map(|&stop| mask(&|other| stops[stop].waits_for.contains(&other))).collect(),
        kept.iter().map(|&stop| mask(&|other| together && stops[other].group == stops[stop].group)).collect(),
        ends,
    );
    let route = table
        .solve(progress)
        .ok_or_else(|| refusal("no order keeps every part together".into(), "Leave out --keep-parts-together."))?;
    let inner: Vec<Visit> = route.into_iter().map(|(i, pierce)| Visit { stop: kept[i], pierce }).collect();
    // Moving the best route's pierces to their nearest samples lengthens two legs by half a step each.
    let sampling: f64 = kept.iter().map(|&stop| stops[stop].entries.length().min(step)).sum();
    let bound = (ends.air(&inner) * (1.0 - SINGLE_PRECISION) - sampling).max(0.0);
    Ok((restore(stops, &inner, ends, together), bound))
}

/// An outer contour that is crossed for free is left out, unless something else hangs on its place.
fn stops_to_order(stops: &IdSlice<StopId, Stop>, ends: Ends, together: bool) -> Vec<StopId> {
    let mut needed: IdVec<StopId, bool> =
        stops.iter().map(|stop| together || !(stop.encloses && is_free(stops, stop, ends))).collect();
    for stop in inner_first(stops).into_iter().rev() {
        if needed[stop] {
            stops[stop].waits_for.iter().for_each(|&first| needed[first] = true);
        }
    }
    stops.keys().filter(|&stop| needed[stop]).collect()
}

fn refusal(message: String, advice: &str) -> Notice {
    Notice::new(Kind::TooBigForExact, message, advice)
}

fn choose_step(stops: &IdSlice<StopId, Stop>, kept: &[StopId], wanted: Option<f64>) -> Result<f64, Notice> {
    if kept.len() > MOST_STOPS {
        let message =
            format!("the exact solver's limit is {MOST_STOPS} contours to order, and this job has {}", kept.len());
        return Err(refusal(message, "Use --solver relax."));
    }
    let sets = f64::from(1_u32 << kept.len());
    let samples = |step: f64| kept.iter().map(|&stop| stops[stop].entries.length() / step + PADDING).sum::<f64>();
    let fits = |step: f64, work: f64| {
        let count = samples(step);
        count * (sets / 2.0 + count) <= MOST_CELLS && count * count * sets / 4.0 <= work
    };
    let coarser = || std::iter::successors(STEPS.last().copied(), |step| Some(step * 2.0)).take(COARSER_STEPS);
    let step = wanted
        .or_else(|| STEPS.into_iter().find(|&step| fits(step, QUICK_WORK)))
        .or_else(|| coarser().find(|&step| fits(step, MOST_WORK)));
    step.filter(|&step| fits(step, MOST_WORK)).ok_or_else(|| {
        let message = format!(
            "{} contours at this step are over the exact solver's limit of 1 GB and 1e11 pairs of pierce points",
            kept.len()
        );
        let enough = STEPS.into_iter().chain(coarser()).find(|&step| fits(step, MOST_WORK));
        refusal(
            message,
            &enough.map_or("Use --solver relax.".into(), |step| format!("Use --step {step}, or --solver relax.")),
        )
    })
}

/// For each set of stops and each sample of a stop in it, the least air that cuts the set and ends there.
struct SubsetTable {
    /// The samples of each stop in turn, padded to whole lanes.
    samples: Vec<Pierce>,
    lanes: Vec<Range<usize>>,
    /// For each sample, the air to it from every sample's exit.
    legs: Vec<Vec<f32x4>>,
    /// For each stop, as sets of bits: what it waits for, and its group where groups stay together.
    waits_for: Vec<usize>,
    mates: Vec<usize>,
    ends: Ends,
}

fn members(set: usize) -> impl Iterator<Item = usize> {
    (0..MOST_STOPS).filter(move |stop| set >> stop & 1 == 1)
}

impl SubsetTable {
    fn new(by_stop: Vec<Vec<Pierce>>, waits_for: Vec<usize>, mates: Vec<usize>, ends: Ends) -> Self {
        let (mut samples, mut lanes) = (Vec::new(), Vec::new());
        for own in by_stop {
            lanes.push(samples.len() / 4..samples.len() / 4 + own.len().div_ceil(4));
            samples.extend(own.iter().cycle().take(own.len().next_multiple_of(4)));
        }
        let to = |to: &Pierce| Self::pack(&samples, |from| from.exit.distance_to(to.at));
        Self { legs: samples.par_iter().map(to).collect(), samples, lanes, waits_for, mates, ends }
    }

    fn pack(samples: &[Pierce], value: impl Fn(&Pierce) -> f64) -> Vec<f32x4> {
        samples.chunks_exact(4).map(|four| f32x4::from_array(std::array::from_fn(|i| value(&four[i]) as f32))).collect()
    }

    /// Whether `stop` may follow the cutting of `set`: all it waits for is done, and no other group is half done.
    fn may_follow(&self, set: usize, stop: usize) -> bool {
        self.waits_for[stop] & !set == 0
            && members(set).all(|done| self.mates[done] & !set == 0 || self.mates[done] >> stop & 1 == 1)
    }

    /// The row of a set: the lanes of its stops, in order.
    fn row(&self, rows: &[Vec<f32x4>], set: usize) -> Vec<f32x4> {
        let mut row = Vec::with_capacity(members(set).map(|stop| self.lanes[stop].len()).sum());
        for stop in members(set) {
            let (before, lanes) = (set & !(1 << stop), self.lanes[stop].clone());
            let legal = self.may_follow(before, stop);
            let from: Vec<&Range<usize>> = members(before).map(|done| &self.lanes[done]).collect();
            let reach = |sample: usize| self.reach(sample, &from, &rows[before]);
            row.extend(lanes.map(|lane| {
                f32x4::from_array(std::array::from_fn(|i| if legal { reach(4 * lane + i) } else { f32::INFINITY }))
            }));
        }
        row
    }

    /// The least air that ends at `sample`, given the lanes of the stops cut before it and the row of their set.
    fn reach(&self, sample: usize, from: &[&Range<usize>], row: &[f32x4]) -> f32 {
        if from.is_empty() {
            return self.ends.start.distance_to(self.samples[sample].at) as f32;
        }
        let (mut least, mut costs) = (f32x4::splat(f32::INFINITY), row.iter());
        for &lanes in from {
            for (leg, cost) in self.legs[sample][lanes.clone()].iter().zip(&mut costs) {
                least = least.fast_min(*leg + *cost);
            }
        }
        least.reduce_min()
    }

    fn solve(&self, progress: &(dyn Fn(f64) + Sync)) -> Option<Vec<(usize, Pierce)>> {
        let mut rows: Vec<Vec<f32x4>> = vec![Vec::new(); 1 << self.lanes.len()];
        for size in 1..=self.lanes.len() as u32 {
            let sets = (0..rows.len()).into_par_iter().filter(|set| set.count_ones() == size);
            let layer: Vec<(usize, Vec<f32x4>)> = sets.map(|set| (set, self.row(&rows, set))).collect();
            progress(layer.len() as f64 / rows.len() as f64);
            layer.into_iter().for_each(|(set, row)| rows[set] = row);
        }
        self.trace_back(&rows)
    }

    /// The stop and sample of `set` from which `next` is reached most cheaply; `None` if no order cuts the set.
    fn last_of(&self, set: usize, row: &[f32x4], next: Option<Point>) -> Option<(usize, Pierce)> {
        let mut costs = row.iter().flat_map(|four| four.to_array());
        let (mut best, mut least) = (None, f64::INFINITY);
        for stop in members(set) {
            let samples = &self.samples[4 * self.lanes[stop].start..4 * self.lanes[stop].end];
            for (&pierce, cost) in samples.iter().zip(&mut costs) {
                let cost = f64::from(cost) + next.map_or(0.0, |next| pierce.exit.distance_to(next));
                if cost < least {
                    (best, least) = (Some((stop, pierce)), cost);
                }
            }
        }
        best
    }

    /// Reads the best route out of the full table, from its end.
    fn trace_back(&self, rows: &[Vec<f32x4>]) -> Option<Vec<(usize, Pierce)>> {
        let (mut set, mut next, mut route) = (rows.len() - 1, self.ends.end, Vec::new());
        while set != 0 {
            let (stop, pierce) = self.last_of(set, &rows[set], next)?;
            route.push((stop, pierce));
            (set, next) = (set & !(1 << stop), Some(pierce.at));
        }
        route.reverse();
        Some(route)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::point;
    use crate::geometry::testing::{any_point, circle, seeded};
    use crate::route::Entries;
    use proptest::prelude::*;

    fn brute_force(
        stops: &IdSlice<StopId, Stop>,
        done: &mut Vec<StopId>,
        at: Point,
        end: Option<Point>,
        step: f64,
    ) -> f64 {
        let mut least = if done.len() == stops.len() { end.map_or(0.0, |end| at.distance_to(end)) } else { f64::MAX };
        for (i, stop) in stops.iter_enumerated() {
            if !done.contains(&i) && stop.waits_for.iter().all(|first| done.contains(first)) {
                done.push(i);
                for pierce in stop.entries.samples(step) {
                    least = least.min(at.distance_to(pierce.at) + brute_force(stops, done, pierce.exit, end, step));
                }
                done.pop();
            }
        }
        least
    }

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn it_agrees_with_brute_force(places in prop::collection::vec(any_point(), 1..6), end in prop::option::of(any_point()), chained: bool) {
            let stop = |(i, p): (usize, &Point)| Stop {
                entries: if i == 2 { Entries::EitherEnd(*p, point(p.y, p.x)) } else { Entries::Anywhere(circle(p.x, p.y, 6.0 + i as f64).into()) },
                waits_for: if chained && i == 1 { vec![0.into()] } else { Vec::new() },
                encloses: false,
                group: i,
            };
            let stops: IdVec<StopId, Stop> = places.iter().enumerate().map(stop).collect();
            let ends = Ends { start: point(0.0, 0.0), end };
            let (visits, bound) = exact(&stops, ends, Some(15.0), false, &|_| {}).unwrap();
            prop_assert!((ends.air(&visits) - brute_force(&stops, &mut Vec::new(), ends.start, end, 15.0)).abs() < 1e-3);
            let (finer, _) = exact(&stops, ends, Some(0.5), false, &|_| {}).unwrap();
            prop_assert!(bound <= ends.air(&finer));
        }
    }
}
