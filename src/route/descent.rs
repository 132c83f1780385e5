//! The neighbourhoods of the search. Each move is priced from the few legs it changes, and only
//! nodes beside a change are looked at again.

use super::P;
use super::sketch::Spot;
use super::tour::Tour;
use crate::geometry::Piece;
use std::collections::VecDeque;

/// Smaller gains are rounding noise.
const GAIN: f64 = 1e-3;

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
    pub fn new(tour: Tour<'a>) -> Self {
        let count = tour.end() + 1;
        Self {
            tour,
            queue: VecDeque::new(),
            queued: vec![false; count],
            settled: 0.05,
            priced: vec![0; count],
            searches: 0,
        }
    }

    pub fn wake(&mut self, node: usize) {
        if self.tour.is_stop(node) && !std::mem::replace(&mut self.queued[node], true) {
            self.queue.push_back(node);
        }
    }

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
            let _ = (P.two > 0.0 && self.reverse_section(node))
                || (P.reloc > 0.0 && self.move_stop(node))
                || (P.or3 > 0.0 && self.exchange_sections(node))
                || (P.oropt > 0.0 && self.or_opt(node))
                || (P.swap > 0.0 && self.swap(node))
                || (P.cycle > 0.0 && self.cycle(node));
        }
    }

    /// Moves a pierce point to its best place between its neighbours, and returns the gain.
    pub fn relax(&mut self, node: usize) -> f64 {
        if !self.tour.is_stop(node) {
            return 0.0;
        }
        let (spot, cost) = self.tour.between(self.tour[node].prev, node, self.tour[node].next);
        let gain = self.tour.around(node) - cost;
        if gain > GAIN {
            self.tour.set_spot(node, spot);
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
            for &(other, distance) in &tour.field.near[node] {
                if distance >= tour[a].out {
                    break;
                }
                if other == if forwards { tour.end() } else { tour.start() } {
                    continue;
                }
                let b = leg_at(other);
                let (after_a, after_b) = (tour[a].next, tour[b].next);
                let new = tour.price(a, tour[a].spot.exit, b, tour[b].spot.exit)
                    + tour.price(after_a, tour[after_a].spot.entry, after_b, tour[after_b].spot.entry);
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
    pub fn reverse_between(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = if self.tour[a].rank < self.tour[b].rank { (a, b) } else { (b, a) };
        let touched = [a, self.tour[a].next, b, self.tour[b].next];
        let done = self.tour.reverse(touched[1], b);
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
                tour.field.near[node].iter().take(P.or3 as usize).take_while(move |&&(_, distance)| distance < budget);
            near.map(|&(head, _)| head).filter(|&head| head != tour.start())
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
        if saving + self.tour.field.sketches[node].carry < self.settled {
            return false;
        }
        let Some((after, spot)) = self.cheapest_leg(node, saving - GAIN, &mut |leg| leg == node || leg == prev) else {
            return false;
        };
        self.tour.remove(node);
        self.tour.insert(node, after, spot);
        self.wake_around(node);
        self.wake(prev);
        self.wake(next);
        true
    }

    /// The legal leg near `node` where it adds the least, if that is under `limit`.
    pub fn cheapest_leg(
        &mut self,
        node: usize,
        mut limit: f64,
        skip: &mut impl FnMut(usize) -> bool,
    ) -> Option<(usize, Spot)> {
        self.searches += 1;
        let tour = &self.tour;
        let (low, high) = tour.legal_ranks(node);
        let sketch = tour.field.sketches[node];
        let (centre, radius) = (sketch.bounds.center(), sketch.radius);
        let mut best = None;
        let mut try_leg = |a: usize| {
            if a == tour.end() || std::mem::replace(&mut self.priced[a], self.searches) == self.searches {
                return;
            }
            let b = tour[a].next;
            if tour[a].rank < low || tour[b].rank > high || skip(a) {
                return;
            }
            if b != tour.end() {
                // A detour to a point at some distance from a leg is least when it is opposite the middle.
                let leg = Piece::line(tour[a].spot.exit, tour[b].spot.entry);
                let (da, db) = (leg.from.distance_to(centre), leg.to.distance_to(centre));
                if da + db - 2.0 * radius - sketch.carry - tour[a].out >= limit {
                    return;
                }
            }
            let (spot, cost) = tour.between(a, node, b);
            if cost - tour[a].out < limit {
                (limit, best) = (cost - tour[a].out, Some((a, spot)));
            }
        };
        // The first and last legs are long, and pass stops that are near neither of their ends.
        let near = tour.field.near[node].iter().map(|&(other, _)| other).chain([tour.start(), tour.end()]);
        let bound = tour.field.before[node].iter().chain(&tour.field.after[node]).copied();
        for other in near.chain(bound.filter(|&other| [low, high].contains(&tour[other].rank))) {
            if tour[other].rank != 0 {
                try_leg(other);
                try_leg(tour[other].prev);
            }
        }
        best
    }

    // TRIAL
    fn or_opt(&mut self, first: usize) -> bool {
        let tour = &self.tour;
        if tour.field.constrained {
            return false;
        }
        let mut last = first;
        for _ in 0..2 {
            last = tour[last].next;
            if !tour.is_stop(last) {
                return false;
            }
            let (p, n) = (tour[first].prev, tour[last].next);
            let saving = tour[p].out + tour[last].out - tour.leg(p, n);
            for &(o, d) in tour.field.near[first].iter().chain(&tour.field.near[last]) {
                if d >= saving {
                    continue;
                }
                for a in [o, tour[o].prev] {
                    if a == tour.end() || (tour[p].rank..=tour[last].rank).contains(&tour[a].rank) {
                        continue;
                    }
                    let b = tour[a].next;
                    let (f, r) = (tour.leg(a, first) + tour.leg(last, b), tour.leg(a, last) + tour.leg(first, b));
                    if f.min(r) - tour[a].out < saving - GAIN {
                        self.exchange_between([p, last, a]);
                        if r < f {
                            self.tour.reverse(first, last);
                        }
                        return true;
                    }
                }
            }
        }
        false
    }
    fn swap(&mut self, v: usize) -> bool {
        if self.tour.field.constrained {
            return false;
        }
        for &(o, _) in &self.tour.field.near[v] {
            let t = &self.tour;
            if !t.is_stop(o) || t[v].next == o || t[v].prev == o {
                continue;
            }
            let (pv, po) = (t[v].prev, t[o].prev);
            let (sv, cv) = t.between(po, v, t[o].next);
            let (so, co) = t.between(pv, o, t[v].next);
            if cv + co < t.around(v) + t.around(o) - GAIN {
                self.tour.remove(v);
                self.tour.remove(o);
                self.tour.insert(v, po, sv);
                self.tour.insert(o, pv, so);
                self.wake_around(v);
                self.wake_around(o);
                return true;
            }
        }
        false
    }
    fn cycle(&mut self, v: usize) -> bool {
        if self.tour.field.constrained {
            return false;
        }
        let t = &self.tour;
        let a = t[t[v].next].next;
        let b = t[t[a].next].next;
        if !t.is_stop(a) || !t.is_stop(b) {
            return false;
        }
        let old = [v, a, b];
        for new in [[a, b, v], [b, v, a]] {
            let t = &self.tour;
            let priced: [_; 3] =
                std::array::from_fn(|i| (t[old[i]].prev, t.between(t[old[i]].prev, new[i], t[old[i]].next)));
            if priced.iter().map(|p| p.1.1).sum::<f64>() < old.iter().map(|&n| t.around(n)).sum::<f64>() - GAIN {
                for n in old {
                    self.tour.remove(n);
                }
                for i in 0..3 {
                    self.tour.insert(new[i], priced[i].0, priced[i].1.0);
                }
                for n in old {
                    self.wake_around(n);
                }
                return true;
            }
        }
        false
    }
    // END TRIAL
}
