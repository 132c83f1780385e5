//! Shakes a route, lets it settle, and keeps the result if it is not much worse.

use super::descent::Descent;
use super::tour::Tour;
use fastrand::Rng;
use std::time::{Duration, Instant};

/// The loss that is usually accepted at the end of a run, as a share of the mean leg.
const COLD: f64 = 0.005;
/// The share of shakes that are double bridges; the rest remove and reinsert.
const BRIDGES: f64 = 0.2;
/// Steps from neighbour to neighbour between the legs of a double bridge.
const BRIDGE_SPAN: usize = 8;
/// The most stops that one shake takes out, and the most from one strand. Small shakes are quick, but
/// cannot move a whole part with its holes.
const MOST_REMOVED: usize = 50;
const LONGEST_STRING: usize = 25;
/// A pierce that gains less than this share of the mean leg, or these millimetres, changes no order.
const SETTLED_SHARE: f64 = 0.01;
const LEAST_SETTLED: f64 = 0.01;
/// The clock is too slow to read at every shake, and so is the debug check.
const SHAKES_PER_COOLING: usize = 16;
const SHAKES_PER_AUDIT: usize = 64;
/// Seconds; keeps a spent budget from dividing by zero.
const SHORTEST_TIME: f64 = 1e-9;
/// A smaller gain is rounding, and not worth a copy of the tour.
const NEW_BEST: f64 = 1e-3;

/// How long and how hot one run is.
#[derive(Clone, Copy)]
pub struct Schedule {
    pub shakes: usize,
    /// The loss that is usually accepted at the start, as a share of the mean leg.
    pub heat: f64,
    pub time: Option<Duration>,
}

/// The cheapest tour met on the way, which is never dearer than the one given.
pub fn anneal<'a>(tour: Tour<'a>, schedule: Schedule, seed: u64) -> Tour<'a> {
    let began = Instant::now();
    let count = tour.problem.len();
    let mut shaker =
        Shaker { descent: Descent::new(tour), rng: Rng::with_seed(seed), removed: Vec::new(), torn: Vec::new() };
    (0..count).for_each(|node| shaker.descent.wake(node));
    shaker.descent.run();
    shaker.descent.tour.commit();
    let mut best = shaker.descent.tour.clone();
    let mean_leg = best.visits().windows(2).map(|pair| pair[0].pierce.exit.distance_to(pair[1].pierce.at)).sum::<f64>()
        / count as f64;
    shaker.descent.settled = (mean_leg * SETTLED_SHARE).max(LEAST_SETTLED);
    let mut heat = 0.0;
    for shake in 0..schedule.shakes {
        if shake % SHAKES_PER_COOLING == 0 {
            let elapsed =
                schedule.time.map_or(0.0, |time| began.elapsed().as_secs_f64() / time.as_secs_f64().max(SHORTEST_TIME));
            let progress = elapsed.max(shake as f64 / schedule.shakes as f64);
            if progress >= 1.0 {
                break;
            }
            heat = mean_leg * (COLD + (schedule.heat - COLD) * (1.0 - progress) * (1.0 - progress));
        }
        let before = shaker.descent.tour.cost();
        shaker.shake();
        shaker.descent.run();
        let tour = &mut shaker.descent.tour;
        debug_assert!(shake % SHAKES_PER_AUDIT != 0 || tour.is_sound());
        if tour.cost() < before - heat * (1.0 - shaker.rng.f64()).ln() {
            tour.commit();
            if tour.cost() < best.cost() - NEW_BEST {
                best = tour.clone();
            }
        } else {
            tour.roll_back();
        }
    }
    best
}

struct Shaker<'a> {
    descent: Descent<'a>,
    rng: Rng,
    removed: Vec<usize>,
    torn: Vec<usize>,
}

impl Shaker<'_> {
    fn shake(&mut self) {
        let node = self.rng.usize(..self.descent.tour.problem.len());
        if self.rng.f64() >= BRIDGES || !self.double_bridge(node) {
            self.ruin(node);
            self.recreate();
        }
    }

    /// A leg at a node some random steps from neighbour to neighbour away.
    fn leg_near(&mut self, mut node: usize, steps: usize) -> usize {
        let tour = &self.descent.tour;
        for _ in 0..steps {
            node = self.rng.choice(&tour.problem.near[node]).map_or(node, |other| other.node);
        }
        if node == tour.end() || self.rng.bool() { tour[node].prev } else { node }
    }

    fn double_bridge(&mut self, node: usize) -> bool {
        let mut legs = [0, BRIDGE_SPAN, BRIDGE_SPAN, BRIDGE_SPAN].map(|steps| self.leg_near(node, steps));
        legs.sort_by_key(|&leg| self.descent.tour[leg].rank);
        let [a, b, c, d] = legs;
        if a == b || b == c || !self.descent.exchange_between([a, b, c]) {
            return false;
        }
        // Sections 1 2 3 are now 2 1 3; bringing the third to the front makes it 3 2 1.
        if c != d {
            self.descent.exchange_between([a, b, d]);
        }
        true
    }

    /// Takes out short strings of stops from the strands of the route that pass near `node`.
    fn ruin(&mut self, node: usize) {
        let tour = &mut self.descent.tour;
        let problem = tour.problem;
        let wanted = self.rng.usize(2..=MOST_REMOVED);
        let longest = self.rng.usize(1..=LONGEST_STRING);
        for seed in std::iter::once(node).chain(problem.near[node].iter().map(|other| other.node)) {
            let mut next = seed;
            for _ in 0..self.rng.usize(1..=longest) {
                if !tour.is_stop(next) || tour[next].rank == 0 || self.removed.len() >= wanted {
                    break;
                }
                let sides = [tour[next].prev, tour[next].next];
                tour.remove(next);
                self.removed.push(next);
                self.torn.extend(sides);
                next = sides[usize::from(self.rng.bool())];
            }
        }
        self.torn.retain(|&node| tour[node].rank != 0);
        self.torn.sort_unstable();
        self.torn.dedup();
        for node in self.torn.drain(..) {
            self.descent.relax(node);
            self.descent.wake(node);
        }
    }

    /// Puts the stops back in random order, each where it adds the least.
    fn recreate(&mut self) {
        self.rng.shuffle(&mut self.removed);
        for node in self.removed.drain(..) {
            let near = self.descent.cheapest_leg(node, f64::MAX);
            let tour = &mut self.descent.tour;
            let (after, pierce) = near.unwrap_or_else(|| {
                let earliest = tour.legal_ranks(node).0;
                let after =
                    tour.walk(tour.start(), tour.end()).find(|&leg| tour[leg].rank >= earliest).unwrap_or(tour.start());
                (after, tour.between(after, node, tour[after].next).0)
            });
            tour.insert(node, after, pierce);
            self.descent.wake_around(node);
        }
    }
}
