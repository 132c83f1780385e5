//! A route under search: a linked list that knows its cost and can undo its latest changes.

use super::problem::TourProblem;
use crate::geometry::Point;
use crate::route::ccp::reorder::rough::{RoughPierce, RoughVisit};

/// Ranks start this far apart, which leaves room for many insertions between two of them.
const RANK_STEP: u64 = 1 << 40;
/// The rounding that a running cost may gather: in millimetres, and as a share of itself.
const DRIFT: f64 = 1e-3;
const DRIFT_SHARE: f64 = 1e-9;

#[derive(Clone, Copy)]
pub struct TourNode {
    pub prev: usize,
    pub next: usize,
    /// The rank grows along the route. It is 0 while the node is out of the route.
    pub rank: u64,
    pub pierce: RoughPierce,
    /// The cost of the leg to `next`.
    pub out: f64,
    /// The trial in which the node was last saved for undoing.
    saved: u64,
}

#[derive(Clone)]
pub struct Tour<'a> {
    pub problem: &'a TourProblem<'a>,
    nodes: Vec<TourNode>,
    cost: f64,
    trial: u64,
    undo: Vec<(usize, TourNode)>,
    cost_before: f64,
    section: Vec<(usize, u64)>,
}

impl std::ops::Index<usize> for Tour<'_> {
    type Output = TourNode;

    fn index(&self, node: usize) -> &TourNode {
        &self.nodes[node]
    }
}

impl<'a> Tour<'a> {
    /// `order` lists every node of the problem but its start and end.
    pub fn new(problem: &'a TourProblem<'a>, order: &[(usize, RoughPierce)]) -> Self {
        let (start, end) = (problem.len(), problem.len() + 1);
        let blank = |p| TourNode { prev: start, next: end, rank: 0, pierce: RoughPierce::point(p), out: 0.0, saved: 0 };
        let mut nodes = vec![blank(problem.ends.start); end + 1];
        nodes[end] = blank(problem.ends.end.unwrap_or(problem.ends.start));
        let cost = order.iter().map(|(_, pierce)| pierce.penalty).sum();
        let mut tour = Self { problem, nodes, cost, trial: 0, undo: Vec::new(), cost_before: 0.0, section: Vec::new() };
        let mut last = start;
        for &(node, pierce) in order {
            tour.nodes[node].pierce = pierce;
            tour.link(last, node);
            last = node;
        }
        tour.link(last, end);
        tour.renumber();
        tour.commit();
        tour
    }

    /// The node before the first stop.
    pub fn start(&self) -> usize {
        self.nodes.len() - 2
    }

    /// The node after the last stop.
    pub fn end(&self) -> usize {
        self.nodes.len() - 1
    }

    /// Whether a node is a stop, and not the route's start or end.
    pub fn is_stop(&self, node: usize) -> bool {
        node < self.start()
    }

    /// Air and penalties.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// The nodes from `first` to `last`.
    pub fn walk(&self, first: usize, last: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(first), move |&node| (node != last).then(|| self[node].next))
    }

    /// The nodes of the stops in route order, with their pierces.
    pub fn order(&self) -> Vec<(usize, RoughPierce)> {
        self.walk(self.start(), self.end())
            .filter(|&node| self.is_stop(node))
            .map(|node| (node, self[node].pierce))
            .collect()
    }

    /// The route as it stands.
    pub fn visits(&self) -> Vec<RoughVisit> {
        self.order().into_iter().map(|(node, pierce)| RoughVisit { stop: self.problem.stops[node], pierce }).collect()
    }

    /// The cost of going from node `a`, left at `from`, to node `b`, entered at `to`.
    pub fn price(&self, a: usize, from: Point, b: usize, to: Point) -> f64 {
        let free = self.problem.ends.end.is_none() && a.max(b) == self.end();
        self.problem.group_penalty(a, b) + if free { 0.0 } else { from.distance_to(to) }
    }

    /// The cost of going from `a` to `b` at their present pierces.
    pub fn leg(&self, a: usize, b: usize) -> f64 {
        self.price(a, self[a].pierce.exit, b, self[b].pierce.at)
    }

    /// The best pierce for `node` between `a` and `b`, and the cost of its two legs and its penalty.
    pub fn between(&self, a: usize, node: usize, b: usize) -> (RoughPierce, f64) {
        let (from, to) = (self[a].pierce.exit, self[b].pierce.at);
        let free = b == self.end() && self.problem.ends.end.is_none();
        let pierce = self.problem.chords[node].via(from, if free { from } else { to });
        (pierce, self.price(a, from, node, pierce.at) + pierce.penalty + self.price(node, pierce.exit, b, to))
    }

    /// The cost of a node's two legs and its penalty.
    pub fn around(&self, node: usize) -> f64 {
        self[self[node].prev].out + self[node].pierce.penalty + self[node].out
    }

    fn edit(&mut self, node: usize) -> &mut TourNode {
        let edited = &mut self.nodes[node];
        if edited.saved != self.trial {
            self.undo.push((node, *edited));
            edited.saved = self.trial;
        }
        edited
    }

    fn link(&mut self, a: usize, b: usize) {
        let out = self.leg(a, b);
        self.cost += out - self[a].out;
        let first = self.edit(a);
        (first.next, first.out) = (b, out);
        self.edit(b).prev = a;
    }

    fn renumber(&mut self) {
        let nodes: Vec<usize> = self.walk(self.start(), self.end()).collect();
        for (place, node) in (1..).zip(nodes) {
            self.edit(node).rank = place * RANK_STEP;
        }
    }

    /// Gives a node in the route another pierce.
    pub fn set_pierce(&mut self, node: usize, pierce: RoughPierce) {
        self.cost += pierce.penalty - self[node].pierce.penalty;
        self.edit(node).pierce = pierce;
        self.link(self[node].prev, node);
        self.link(node, self[node].next);
    }

    /// Takes a node out and joins its neighbours.
    pub fn remove(&mut self, node: usize) {
        let TourNode { prev, next, out, pierce, .. } = self[node];
        self.cost -= out + pierce.penalty;
        let edited = self.edit(node);
        (edited.rank, edited.out, edited.pierce.penalty) = (0, 0.0, 0.0);
        self.link(prev, next);
    }

    /// Puts a removed node back. The caller sees that the place is legal.
    pub fn insert(&mut self, node: usize, after: usize, pierce: RoughPierce) {
        let next = self[after].next;
        if self[next].rank - self[after].rank < 2 {
            self.renumber();
        }
        let rank = self[after].rank.midpoint(self[next].rank);
        let edited = self.edit(node);
        (edited.prev, edited.next, edited.rank) = (after, next, rank);
        self.set_pierce(node, pierce);
    }

    /// The ranks between which `node` may stand. Looks through nodes that are out of the route.
    pub fn legal_ranks(&self, node: usize) -> (u64, u64) {
        if !self.problem.constrained {
            return (0, u64::MAX);
        }
        (self.bound(node, &self.problem.before, 0, u64::max), self.bound(node, &self.problem.after, u64::MAX, u64::min))
    }

    fn bound(&self, node: usize, links: &[Vec<usize>], mut bound: u64, tighter: fn(u64, u64) -> u64) -> u64 {
        let (mut absent, mut done, mut current) = (Vec::new(), 0, node);
        loop {
            for &other in &links[current] {
                match self[other].rank {
                    0 if absent.contains(&other) => {}
                    0 => absent.push(other),
                    rank => bound = tighter(bound, rank),
                }
            }
            let Some(&next) = absent.get(done) else { return bound };
            (current, done) = (next, done + 1);
        }
    }

    /// Whether a stop of `first..=last` must precede one ranked within `ranks`.
    fn precedes(&self, first: usize, last: usize, ranks: std::ops::RangeInclusive<u64>) -> bool {
        self.walk(first, last)
            .any(|node| self.problem.after[node].iter().any(|&other| ranks.contains(&self[other].rank)))
    }

    /// Runs `first..=last` backwards, if the constraints allow it.
    pub fn reverse(&mut self, first: usize, last: usize) -> bool {
        if self.problem.constrained
            && (self.walk(first, last).any(|node| !self.problem.chords[node].reversible)
                || self.precedes(first, last, self[first].rank..=self[last].rank))
        {
            return false;
        }
        let (before, after) = (self[first].prev, self[last].next);
        let section = self.take_section(first, last);
        // The inner legs keep their lengths and move to their other ends; the last one's is replaced below.
        let mut out = self[last].out;
        for (&(node, _), &(_, rank)) in section.iter().zip(section.iter().rev()) {
            let edited = self.edit(node);
            (edited.prev, edited.next, edited.rank) = (edited.next, edited.prev, rank);
            (edited.pierce.at, edited.pierce.exit) = (edited.pierce.exit, edited.pierce.at);
            std::mem::swap(&mut edited.out, &mut out);
        }
        self.section = section;
        self.link(before, last);
        self.link(first, after);
        true
    }

    /// Swaps the section after `a` up to `b` with the one after `b` up to `c`, if the constraints allow it.
    pub fn exchange(&mut self, a: usize, b: usize, c: usize) -> bool {
        let [after_a, after_b, after_c] = [a, b, c].map(|node| self[node].next);
        if self.problem.constrained && self.precedes(after_a, b, self[after_b].rank..=self[c].rank) {
            return false;
        }
        let section = self.take_section(after_a, c);
        self.link(a, after_b);
        self.link(c, after_a);
        self.link(b, after_c);
        let mut node = after_b;
        for &(_, rank) in &section {
            self.edit(node).rank = rank;
            node = self[node].next;
        }
        self.section = section;
        true
    }

    fn take_section(&mut self, first: usize, last: usize) -> Vec<(usize, u64)> {
        let mut section = std::mem::take(&mut self.section);
        section.clear();
        section.extend(self.walk(first, last).map(|node| (node, self[node].rank)));
        section
    }

    /// Keeps the changes so far.
    pub fn commit(&mut self) {
        self.undo.clear();
        (self.trial, self.cost_before) = (self.trial + 1, self.cost);
    }

    /// Goes back to the last commit.
    pub fn roll_back(&mut self) {
        for &(node, saved) in &self.undo {
            self.nodes[node] = saved;
        }
        self.cost = self.cost_before;
        self.commit();
    }

    /// Works out the cost and the order afresh, and compares them with the running ones.
    pub fn is_sound(&self) -> bool {
        let nodes: Vec<usize> = self.walk(self.start(), self.end()).collect();
        let cost: f64 = nodes.windows(2).map(|pair| self.leg(pair[0], pair[1]) + self[pair[0]].pierce.penalty).sum();
        let in_order = |a: usize, b: usize| self[a].rank < self[b].rank;
        nodes.len() == self.nodes.len()
            && (cost - self.cost).abs() < DRIFT + cost * DRIFT_SHARE
            && nodes.windows(2).all(|pair| in_order(pair[0], pair[1]))
            && nodes.iter().all(|&node| self.problem.before[node].iter().all(|&first| in_order(first, node)))
    }
}
