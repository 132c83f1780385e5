//! Spreads the search over the cores. The work is cut into the same seeded tasks on any number of
//! threads, so the route never depends on them.

use super::anneal::{Schedule, anneal};
use super::field::{Call, Field, Rules};
use super::splice::splice;
use super::stop::Ends;
use super::tour::Tour;
use super::tune;
use rayon::prelude::*;
use std::time::{Duration, Instant};

/// Up to this many stops, several searches each take the whole route; beyond it, each takes a stretch.
const WHOLE: usize = 1000;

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

/// A shorter order for the calls, which must already be in a legal one.
pub fn search(rules: &Rules, calls: Vec<Call>, ends: Ends, budget: Budget) -> Vec<Call> {
    match calls.len() {
        0 => calls,
        1..=WHOLE => rivals(rules, &calls, ends, budget),
        _ => stretches(rules, calls, ends, budget),
    }
}

fn tour_of<'a>(field: &'a Field<'a>, calls: &[Call]) -> Tour<'a> {
    Tour::new(field, &calls.iter().map(|call| call.spot).enumerate().collect::<Vec<_>>())
}

/// Several searches run apart, borrow each other's best stretches, and the better ones go on.
fn rivals(rules: &Rules, calls: &[Call], ends: Ends, budget: Budget) -> Vec<Call> {
    let field = Field::new(rules, calls, ends, [None; 2]);
    let total = budget.shakes_per_stop * calls.len() as f64;
    let rounds = tune("ROUNDS", 3.0) as usize;
    let mut count = tune("RIVALS", 8.0) as usize;
    let mut tours = vec![tour_of(&field, calls); count];
    for round in 0..rounds {
        let heat = if round == 0 { tune("HEAT", 0.3) } else { tune("HEAT2", 0.15) };
        let schedule =
            Schedule { shakes: total as usize / (rounds * count), heat, time: budget.time_for(count, rounds - round) };
        let run = |(task, tour)| {
            let tour = anneal(tour, schedule, budget.seed_for(round, task));
            (budget.progress)(1.0 / (rounds * count) as f64);
            tour
        };
        tours = tours.into_par_iter().with_max_len(1).enumerate().map(run).collect();
        tours.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
        if tune("SPLICE", 1.0) > 0.0 {
            tours = tours.par_iter().map(|tour| tours.iter().fold(tour.clone(), splice)).collect();
        }
        tours.sort_by(|a, b| a.cost().total_cmp(&b.cost()));
        count = (count / tune("HALVE", 2.0) as usize).max(2);
        tours.truncate(count);
    }
    tours[0].calls()
}

/// Cuts the route into stretches that are searched apart, and cuts it elsewhere each round.
fn stretches(rules: &Rules, mut calls: Vec<Call>, ends: Ends, budget: Budget) -> Vec<Call> {
    let rounds = tune("BR", 6.0) as usize;
    for round in 0..rounds {
        let size = tune("BW", 1500.0) as usize;
        let count = calls.len().div_ceil(2 * size) * 2;
        let offset = [0.0, 0.5, 0.25, 0.75][round % 4];
        let mut cuts: Vec<usize> =
            (0..count).map(|i| ((i as f64 + offset) / count as f64 * calls.len() as f64) as usize).collect();
        cuts.insert(0, 0);
        cuts.push(calls.len());
        cuts.dedup();
        let time = budget.time_for(cuts.len() - 1, rounds - round);
        let run = |(task, cut): (usize, &[usize])| {
            // The first call stays put, as the end of the stretch before.
            let from = cut[0] + usize::from(cut[0] > 0);
            let (before, stretch, after) = (calls[cut[0]..from].first(), &calls[from..cut[1]], calls.get(cut[1]));
            let ends = Ends {
                start: before.map_or(ends.start, |call| call.spot.exit),
                end: after.map(|call| call.spot.entry).or(ends.end),
            };
            let field = Field::new(rules, stretch, ends, [before, after].map(|call| call.map(|call| call.stop)));
            let shakes = (budget.shakes_per_stop * stretch.len() as f64) as usize / rounds;
            let heat = tune("BH", 0.2) * (1.0 - round as f64 / rounds as f64);
            let tour = anneal(tour_of(&field, stretch), Schedule { shakes, heat, time }, budget.seed_for(round, task));
            (budget.progress)(stretch.len() as f64 / (rounds * calls.len()) as f64);
            before.copied().into_iter().chain(tour.calls()).collect::<Vec<_>>()
        };
        calls = cuts.par_windows(2).with_max_len(1).enumerate().flat_map_iter(run).collect();
    }
    calls
}
