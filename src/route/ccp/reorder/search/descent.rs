//! The neighbourhoods of the search. Each move is priced from the few legs it changes, and only
//! nodes beside a change are looked at again.

use super::problem::Neighbour;
use super::tour::Tour;
use crate::route::ccp::reorder::rough::RoughPierce;
use std::collections::VecDeque;

/// Smaller gains are rounding noise.
const GAIN: f64 = 1e-3;
/// Neighbours tried for each of the two new legs of an exchange.
const EXCHANGE_BREADTH: usize = 5;
/// [`Descent::settled`] until the mean leg is known: half the error of the chords.
const FIRST_SETTLED: f64 = 0.05;

#[derive(Clone)]
pub struct Descent<'a> {
    pub tour: Tour<'a>,
    queue: VecDeque<usize>,
    queued: Vec<bool>,
    /// Pierce points that gain less than this by moving do not disturb their neighbours.
    pub settled: f64,
    /// For each leg, the last search for an insertion that priced it.
    priced: Vec<u64>,
    searches: u64,
}

impl<'a> Descent<'a> {
    /// A descent with no node waiting.
    pub fn new(tour: Tour<'a>) -> Self {
        let count = tour.end() + 1;
        Self {
            tour,
            queue: VecDeque::new(),
            queued: vec![false; count],
            settled: FIRST_SETTLED,
            priced: vec![0; count],
            searches: 0,
        }
    }

    /// Has the next run look at a node.
    pub fn wake(&mut self, node: usize) {
        if self.tour.is_stop(node) && !std::mem::replace(&mut self.queued[node], true) {
            self.queue.push_back(node);
        }
    }

    /// Wakes a node and those before and after it.
    pub fn wake_around(&mut self, node: usize) {
        for node in [node, self.tour[node].prev, self.tour[node].next] {
            self.wake(node);
        }
    }

    /// Improves the route until no waiting node has a move.
    pub fn run(&mut self) {
        while let Some(node) = self.queue.pop_front() {
            self.queued[node] = false;
            if self.relax(node) > self.settled {
                self.wake(self.tour[node].prev);
                self.wake(self.tour[node].next);
            }
            let _ = self.reverse_section(node) || self.move_stop(node) || self.exchange_sections(node);
        }
    }

    /// Moves a pierce point to its best place between its neighbours, and returns the gain.
    pub fn relax(&mut self, node: usize) -> f64 {
        if !self.tour.is_stop(node) {
            return 0.0;
        }
        let (pierce, cost) = self.tour.between(self.tour[node].prev, node, self.tour[node].next);
        let gain = self.tour.around(node) - cost;
        if gain > GAIN {
            self.tour.set_pierce(node, pierce);
        }
        gain
    }

    /// 2-opt: replaces a leg at `node` and a leg at a neighbour by running the section between backwards.
    fn reverse_section(&mut self, node: usize) -> bool {
        for forwards in [true, false] {
            let tour = &self.tour;
            let leg_at = |node: usize| if forwards { node } else { tour[node].prev };
            let a = leg_at(node);
            let mut found = None;
            for &Neighbour { node: other, distance } in &tour.problem.near[node] {
                if distance >= tour[a].out {
                    break;
                }
                if other == if forwards { tour.end() } else { tour.start() } {
                    continue;
                }
                let b = leg_at(other);
                let (after_a, after_b) = (tour[a].next, tour[b].next);
                let new = tour.price(a, tour[a].pierce.exit, b, tour[b].pierce.exit)
                    + tour.price(after_a, tour[after_a].pierce.at, after_b, tour[after_b].pierce.at);
                let gain = tour[a].out + tour[b].out - new;
                if gain > found.map_or(GAIN, |(best, _)| best) && a != b {
                    found = Some((gain, b));
                }
            }
            if found.is_some_and(|(_, b)| self.reverse_between(a, b)) {
                return true;
            }
        }
        false
    }

    /// Runs the section between the legs that leave `a` and `b` backwards.
    fn reverse_between(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = if self.tour[a].rank < self.tour[b].rank { (a, b) } else { (b, a) };
        let first = self.tour[a].next;
        let touched = [a, first, b, self.tour[b].next];
        let done = self.tour.reverse(first, b);
        touched.into_iter().filter(|_| done).for_each(|node| self.wake(node));
        done
    }

    /// Swaps the two sections between the legs that leave three different nodes.
    pub fn exchange_between(&mut self, mut legs: [usize; 3]) -> bool {
        legs.sort_by_key(|&node| self.tour[node].rank);
        let touched = legs.map(|node| [node, self.tour[node].next]);
        let done = self.tour.exchange(legs[0], legs[1], legs[2]);
        touched.into_iter().flatten().filter(|_| done).for_each(|node| self.wake(node));
        done
    }

    /// Or-3opt: moves a section of any length elsewhere, without turning it round.
    fn exchange_sections(&mut self, a: usize) -> bool {
        let tour = &self.tour;
        let onwards = |node: usize| tour[node].rank.wrapping_sub(tour[a].rank);
        let heads = |node: usize, budget: f64| {
            let near =
                tour.problem.near[node].iter().take(EXCHANGE_BREADTH).take_while(move |other| other.distance < budget);
            near.map(|head| head.node).filter(|&head| head != tour.start())
        };
        let found = heads(a, tour[a].out).find_map(|after_b| {
            let b = tour[after_b].prev;
            let first = tour[a].out - tour.leg(a, after_b);
            if first <= 0.0 || b == a {
                return None;
            }
            let budget = first + tour[b].out;
            let closes = |&c: &usize| {
                onwards(c) > onwards(b)
                    && budget - tour.leg(b, tour[c].next) + tour[c].out - tour.leg(c, tour[a].next) > GAIN
            };
            heads(b, budget).map(|after_c| tour[after_c].prev).find(closes).map(|c| [a, b, c])
        });
        found.is_some_and(|legs| self.exchange_between(legs))
    }

    /// Moves one stop to a leg nearby, with a new pierce point.
    fn move_stop(&mut self, node: usize) -> bool {
        let (prev, next) = (self.tour[node].prev, self.tour[node].next);
        let saving = self.tour.around(node) - self.tour.leg(prev, next);
        if saving + self.tour.problem.chords[node].carry < self.settled {
            return false;
        }
        let Some((after, pierce)) = self.cheapest_leg(node, saving - GAIN) else {
            return false;
        };
        self.tour.remove(node);
        self.tour.insert(node, after, pierce);
        self.wake_around(node);
        self.wake(prev);
        self.wake(next);
        true
    }

    /// The legal leg near `node` where it adds the least, if that is under `limit`.
    pub fn cheapest_leg(&mut self, node: usize, mut limit: f64) -> Option<(usize, RoughPierce)> {
        self.searches += 1;
        let tour = &self.tour;
        let (low, high) = tour.legal_ranks(node);
        let chords = tour.problem.chords[node];
        let (centre, radius) = (chords.bounds.center(), chords.radius);
        let mut best = None;
        let mut try_leg = |a: usize| {
            if a == tour.end() || std::mem::replace(&mut self.priced[a], self.searches) == self.searches {
                return;
            }
            let b = tour[a].next;
            if tour[a].rank < low || tour[b].rank > high || a == node || b == node {
                return;
            }
            let (from, to) = (tour[a].pierce.exit, tour[b].pierce.at);
            let least = from.distance_to(centre) + to.distance_to(centre) - 2.0 * radius - chords.carry;
            if b != tour.end() && least - tour[a].out >= limit {
                return;
            }
            let (pierce, cost) = tour.between(a, node, b);
            if cost - tour[a].out < limit {
                (limit, best) = (cost - tour[a].out, Some((a, pierce)));
            }
        };
        // The first and last legs are long, and pass stops that are near neither of their ends.
        let near = tour.problem.near[node].iter().map(|other| other.node).chain([tour.start(), tour.end()]);
        let bound = tour.problem.before[node].iter().chain(&tour.problem.after[node]).copied();
        for other in near.chain(bound.filter(|&other| [low, high].contains(&tour[other].rank))) {
            if tour[other].rank != 0 {
                try_leg(other);
                try_leg(tour[other].prev);
            }
        }
        best
    }
}
