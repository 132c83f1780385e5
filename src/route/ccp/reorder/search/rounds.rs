//! Spreads the search over the cores. The work is cut into the same seeded tasks on any number of
//! threads, so the route never depends on them.

use super::anneal::{Schedule, anneal};
use super::problem::TourProblem;
use super::tour::Tour;
use crate::route::ccp::reorder::constraints::Constraints;
use crate::route::ccp::reorder::rough::RoughVisit;
use crate::route::stop::Ends;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::ops::Range;
use std::time::{Duration, Instant};

/// Up to this many stops, several searches each take the whole route; beyond it, each takes a stretch.
const WHOLE: usize = 1000;
/// The rivals in each round, and their heat. Each round has the same work, so survivors search longer.
const ROUNDS: [(usize, f64); 3] = [(8, 0.8), (4, 0.4), (2, 0.4)];
/// The most stops in a stretch. Shorter stretches use more cores, but 500 cost 2 % in length.
const STRETCH: usize = 3000;
/// Where each round cuts a long route, as a share of a stretch, and its heat.
const PASSES: [(f64, f64); 6] = [(0.0, 0.3), (0.5, 0.25), (0.25, 0.2), (0.75, 0.15), (0.0, 0.1), (0.5, 0.05)];
/// Long routes get this share of the shakes: nobody waits minutes for the last half per cent.
const LONG_ROUTE_SHARE: f64 = 0.2;

/// A longer route gets no more shakes in all than one of this many stops.
const MOST_STOPS_SHAKEN: f64 = 120_000.0;

/// How much a search may spend.
#[derive(Clone, Copy)]
pub struct Budget<'a> {
    pub shakes_per_stop: f64,
    pub deadline: Option<Instant>,
    pub seed: u64,
    /// Told the share of the search that each finished task was.
    pub progress: &'a (dyn Fn(f64) + Sync),
}

impl Budget<'_> {
    /// The time for each of `tasks`, with `rounds` such batches still to run.
    fn time_for(&self, tasks: usize, rounds: usize) -> Option<Duration> {
        let waves = tasks.div_ceil(rayon::current_num_threads()) * rounds;
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()) / waves as u32)
    }

    fn seed_for(&self, round: usize, task: usize) -> u64 {
        fastrand::Rng::with_seed(self.seed).u64(..)
            ^ fastrand::Rng::with_seed(((round as u64) << 32) + task as u64).u64(..)
    }
}

/// A shorter order for the visits, which must already be in a legal one.
pub fn reorder(constraints: &Constraints, visits: Vec<RoughVisit>, ends: Ends, budget: Budget) -> Vec<RoughVisit> {
    match visits.len() {
        0 => visits,
        1..=WHOLE => rivals(constraints, &visits, ends, budget),
        _ => stretches(constraints, visits, ends, budget),
    }
}

fn tour_of<'a>(problem: &'a TourProblem<'a>, visits: &[RoughVisit]) -> Tour<'a> {
    Tour::new(problem, &visits.iter().map(|visit| visit.pierce).enumerate().collect::<Vec<_>>())
}

/// Several searches run apart, and the better ones go on.
fn rivals(constraints: &Constraints, visits: &[RoughVisit], ends: Ends, budget: Budget) -> Vec<RoughVisit> {
    let problem = TourProblem::new(constraints, visits, ends, [None; 2]);
    let (most_rivals, _) = ROUNDS[0];
    let mut tours = vec![tour_of(&problem, visits); most_rivals];
    for (round, (count, heat)) in ROUNDS.into_iter().enumerate() {
        let share = 1.0 / (ROUNDS.len() * count) as f64;
        let shakes = (budget.shakes_per_stop * visits.len() as f64 * share) as usize;
        let schedule = Schedule { shakes, heat, time: budget.time_for(count, ROUNDS.len() - round) };
        let run = |(task, tour)| {
            let tour = anneal(tour, schedule, budget.seed_for(round, task));
            (budget.progress)(share);
            tour
        };
        tours = tours.into_par_iter().take(count).with_max_len(1).enumerate().map(run).collect();
        tours.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
    }
    tours[0].visits()
}

/// Cuts the route into stretches that are searched apart, and cuts it elsewhere each round.
fn stretches(constraints: &Constraints, mut visits: Vec<RoughVisit>, ends: Ends, budget: Budget) -> Vec<RoughVisit> {
    let count = visits.len().div_ceil(2 * STRETCH) * 2;
    let shaken = (MOST_STOPS_SHAKEN / visits.len() as f64).min(1.0);
    let shakes_per_stop = shaken * budget.shakes_per_stop * LONG_ROUTE_SHARE / PASSES.len() as f64;
    for (round, (offset, heat)) in PASSES.into_iter().enumerate() {
        if round > 0 && budget.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            break;
        }
        let cut =
            |i: usize| (((i as f64 + offset - 1.0) / count as f64).clamp(0.0, 1.0) * visits.len() as f64) as usize;
        let mut spans: Vec<Range<usize>> =
            (0..=count).map(|i| cut(i)..cut(i + 1)).filter(|span| span.len() > 1).collect();
        // Longest first, so that the cores finish together.
        spans.sort_by_key(|span| Reverse(span.len()));
        let time = budget.time_for(count, PASSES.len() - round);
        let run = |span: Range<usize>| {
            // The first visit stays put, as the end of the stretch before.
            let from = span.start + usize::from(span.start > 0);
            let (before, stretch, after) =
                (visits[span.start..from].first(), &visits[from..span.end], visits.get(span.end));
            let ends = Ends {
                start: before.map_or(ends.start, |visit| visit.pierce.exit),
                end: after.map(|visit| visit.pierce.at).or(ends.end),
            };
            let problem = TourProblem::new(
                constraints,
                stretch,
                ends,
                [before, after].map(|visit| visit.map(|visit| visit.stop)),
            );
            let share = stretch.len() as f64 / visits.len() as f64;
            let time = time.map(|time| time.mul_f64(share * count as f64));
            let schedule = Schedule { shakes: (shakes_per_stop * stretch.len() as f64) as usize, heat, time };
            let tour = anneal(tour_of(&problem, stretch), schedule, budget.seed_for(round, from));
            (budget.progress)(share / PASSES.len() as f64);
            (from, tour.visits())
        };
        let searched: Vec<(usize, Vec<RoughVisit>)> = spans.into_iter().par_bridge().map(run).collect();
        for (from, stretch) in searched {
            visits[from..from + stretch.len()].copy_from_slice(&stretch);
        }
    }
    visits
}
