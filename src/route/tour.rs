//! A route under search: a linked list that knows its cost and can undo its latest changes.

use super::field::{Call, Field};
use super::sketch::Spot;

/// Ranks start this far apart, which leaves room for many insertions between two of them.
const RANK_STEP: u64 = 1 << 40;

#[derive(Clone, Copy)]
pub struct Node {
    pub prev: usize,
    pub next: usize,
    /// Grows along the route; 0 while the node is out of it.
    pub rank: u64,
    pub spot: Spot,
    /// The cost of the leg to `next`.
    pub out: f64,
    /// The trial in which the node was last saved for undoing.
    saved: u64,
}

#[derive(Clone)]
pub struct Tour<'a> {
    pub field: &'a Field<'a>,
    nodes: Vec<Node>,
    cost: f64,
    trial: u64,
    undo: Vec<(usize, Node)>,
    cost_before: f64,
    section: Vec<(usize, u64)>,
}

impl std::ops::Index<usize> for Tour<'_> {
    type Output = Node;

    fn index(&self, node: usize) -> &Node {
        &self.nodes[node]
    }
}

impl<'a> Tour<'a> {
    /// `order` lists every node of the field but its start and end.
    pub fn new(field: &'a Field<'a>, order: &[(usize, Spot)]) -> Self {
        let (start, end) = (field.len(), field.len() + 1);
        let blank = |p| Node { prev: start, next: end, rank: 0, spot: Spot::at(p), out: 0.0, saved: 0 };
        let mut nodes = vec![blank(field.ends.start); end + 1];
        nodes[end] = blank(field.ends.end.unwrap_or(field.ends.start));
        let cost = order.iter().map(|(_, spot)| spot.toll).sum();
        let mut tour = Self { field, nodes, cost, trial: 0, undo: Vec::new(), cost_before: 0.0, section: Vec::new() };
        let mut last = start;
        for &(node, spot) in order {
            tour.nodes[node].spot = spot;
            tour.link(last, node);
            last = node;
        }
        tour.link(last, end);
        tour.renumber();
        tour.commit();
        tour
    }

    pub fn start(&self) -> usize {
        self.nodes.len() - 2
    }

    pub fn end(&self) -> usize {
        self.nodes.len() - 1
    }

    pub fn is_stop(&self, node: usize) -> bool {
        node < self.start()
    }

    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// The nodes from `first` to `last`.
    pub fn walk(&self, first: usize, last: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(first), move |&node| (node != last).then(|| self[node].next))
    }

    pub fn order(&self) -> Vec<(usize, Spot)> {
        self.walk(self.start(), self.end())
            .filter(|&node| self.is_stop(node))
            .map(|node| (node, self[node].spot))
            .collect()
    }

    pub fn calls(&self) -> Vec<Call> {
        self.order().into_iter().map(|(node, spot)| Call { stop: self.field.stops[node], spot }).collect()
    }

    /// The cost of going from node `a`, left at `from`, to node `b`, entered at `to`.
    pub fn price(&self, a: usize, from: crate::geometry::Point, b: usize, to: crate::geometry::Point) -> f64 {
        let free = self.field.ends.end.is_none() && a.max(b) == self.end();
        self.field.group_toll(a, b) + if free { 0.0 } else { from.distance_to(to) }
    }

    pub fn leg(&self, a: usize, b: usize) -> f64 {
        self.price(a, self[a].spot.exit, b, self[b].spot.entry)
    }

    /// The best spot for `node` between `a` and `b`, and the cost of its two legs and its toll.
    pub fn between(&self, a: usize, node: usize, b: usize) -> (Spot, f64) {
        let (from, to) = (self[a].spot.exit, self[b].spot.entry);
        let free = b == self.end() && self.field.ends.end.is_none();
        let spot = self.field.sketches[node].via(from, if free { from } else { to });
        (spot, self.price(a, from, node, spot.entry) + spot.toll + self.price(node, spot.exit, b, to))
    }

    /// The cost of a node's two legs and its toll.
    pub fn around(&self, node: usize) -> f64 {
        self[self[node].prev].out + self[node].spot.toll + self[node].out
    }

    fn edit(&mut self, node: usize) -> &mut Node {
        let entry = &mut self.nodes[node];
        if entry.saved != self.trial {
            self.undo.push((node, *entry));
            entry.saved = self.trial;
        }
        entry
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

    pub fn set_spot(&mut self, node: usize, spot: Spot) {
        self.cost += spot.toll - self[node].spot.toll;
        self.edit(node).spot = spot;
        self.link(self[node].prev, node);
        self.link(node, self[node].next);
    }

    pub fn remove(&mut self, node: usize) {
        let Node { prev, next, out, spot, .. } = self[node];
        self.cost -= out + spot.toll;
        let entry = self.edit(node);
        (entry.rank, entry.out, entry.spot.toll) = (0, 0.0, 0.0);
        self.link(prev, next);
    }

    pub fn insert(&mut self, node: usize, after: usize, spot: Spot) {
        let next = self[after].next;
        if self[next].rank - self[after].rank < 2 {
            self.renumber();
        }
        let rank = self[after].rank.midpoint(self[next].rank);
        let entry = self.edit(node);
        (entry.prev, entry.next, entry.rank) = (after, next, rank);
        self.set_spot(node, spot);
    }

    /// The ranks between which `node` may stand. Looks through nodes that are out of the route.
    pub fn legal_ranks(&self, node: usize) -> (u64, u64) {
        if !self.field.constrained {
            return (0, u64::MAX);
        }
        (self.bound(node, &self.field.before, 0, u64::max), self.bound(node, &self.field.after, u64::MAX, u64::min))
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
        self.walk(first, last).any(|node| self.field.after[node].iter().any(|&other| ranks.contains(&self[other].rank)))
    }

    /// Runs `first..=last` backwards, if the rules allow it.
    pub fn reverse(&mut self, first: usize, last: usize) -> bool {
        if self.field.constrained
            && (self.walk(first, last).any(|node| !self.field.sketches[node].reversible)
                || self.precedes(first, last, self[first].rank..=self[last].rank))
        {
            return false;
        }
        let (before, after) = (self[first].prev, self[last].next);
        let section = self.take_section(first, last);
        // The inner legs keep their lengths and move to their other ends; the last one's is replaced below.
        let mut out = self[last].out;
        for (&(node, _), &(_, rank)) in section.iter().zip(section.iter().rev()) {
            let entry = self.edit(node);
            (entry.prev, entry.next, entry.rank) = (entry.next, entry.prev, rank);
            (entry.spot.entry, entry.spot.exit) = (entry.spot.exit, entry.spot.entry);
            std::mem::swap(&mut entry.out, &mut out);
        }
        self.section = section;
        self.link(before, last);
        self.link(first, after);
        true
    }

    /// Swaps the section after `a` up to `b` with the one after `b` up to `c`, if the rules allow it.
    pub fn exchange(&mut self, a: usize, b: usize, c: usize) -> bool {
        let [after_a, after_b, after_c] = [a, b, c].map(|node| self[node].next);
        if self.field.constrained && self.precedes(after_a, b, self[after_b].rank..=self[c].rank) {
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
        let cost: f64 = nodes.windows(2).map(|pair| self.leg(pair[0], pair[1]) + self[pair[0]].spot.toll).sum();
        let in_order = |a: usize, b: usize| self[a].rank < self[b].rank;
        nodes.len() == self.nodes.len()
            && (cost - self.cost).abs() < 1e-3 + cost * 1e-9
            && nodes.windows(2).all(|pair| in_order(pair[0], pair[1]))
            && nodes.iter().all(|&node| self.field.before[node].iter().all(|&first| in_order(first, node)))
    }
}
