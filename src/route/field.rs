//! The fixed facts of one search: its stops, numbered from 0, and which lie near which.

use super::sketch::{Sketch, Spot};
use super::stop::Ends;
use crate::geometry::{Bounds, BoxIndex, box_at};
use rayon::prelude::*;

/// The price of passing from one group to another: more than any order could save in air.
const GROUP_TOLL: f64 = 1e6;
/// Neighbours kept for each stop. Fourteen cost time and gained nothing.
const NEAREST: usize = 8;
/// Boxes measured to find them.
const CONSIDERED: usize = 48;

/// A stop in a route under search.
#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub stop: usize,
    pub spot: Spot,
}

/// What holds for every stop in a search, by stop number.
pub struct Rules {
    pub sketches: Vec<Option<Sketch>>,
    pub waits_for: Vec<Vec<usize>>,
    /// Empty unless groups stay together.
    pub groups: Vec<usize>,
}

/// Nodes `0..n` are the stops, `n` is the start and `n + 1` the end.
pub struct Field<'a> {
    pub ends: Ends,
    pub stops: Vec<usize>,
    pub sketches: Vec<&'a Sketch>,
    /// The nodes near each node with their distances, nearest first.
    pub near: Vec<Vec<(usize, f64)>>,
    pub before: Vec<Vec<usize>>,
    pub after: Vec<Vec<usize>>,
    /// Whether any section can be barred from moving or turning round.
    pub constrained: bool,
    groups: Vec<usize>,
}

impl<'a> Field<'a> {
    /// `beside` names the stops just before and after the calls, where they are part of a longer route.
    pub fn new(rules: &'a Rules, calls: &[Call], ends: Ends, beside: [Option<usize>; 2]) -> Self {
        let stops: Vec<usize> = calls.iter().map(|call| call.stop).collect();
        let sketches: Vec<&Sketch> = stops.iter().filter_map(|&stop| rules.sketches[stop].as_ref()).collect();
        let node_of: std::collections::HashMap<usize, usize> = stops.iter().copied().zip(0..).collect();
        let (mut before, mut after) = (vec![Vec::new(); stops.len() + 2], vec![Vec::new(); stops.len() + 2]);
        for (node, &stop) in stops.iter().enumerate() {
            for &first in rules.waits_for[stop].iter().filter_map(|stop| node_of.get(stop)) {
                before[node].push(first);
                after[first].push(node);
            }
        }
        let all = stops.iter().copied().map(Some).chain(beside).filter(|_| !rules.groups.is_empty());
        Self {
            groups: all.map(|stop| stop.map_or(usize::MAX, |stop| rules.groups[stop])).collect(),
            constrained: before.iter().any(|list| !list.is_empty()) || sketches.iter().any(|sketch| !sketch.reversible),
            near: neighbours(&sketches, ends),
            ends,
            stops,
            sketches,
            before,
            after,
        }
    }

    pub fn len(&self) -> usize {
        self.stops.len()
    }

    pub fn group_toll(&self, a: usize, b: usize) -> f64 {
        if self.groups.get(a) == self.groups.get(b) { 0.0 } else { GROUP_TOLL }
    }
}

fn box_gap(a: &Bounds, b: &Bounds) -> f64 {
    (a.min - b.max).max(b.min - a.max).max(Default::default()).length()
}

/// The nearest stops by true distance, and the nearest in each quarter, so that a cluster of holes
/// still knows the way out.
fn neighbours(sketches: &[&Sketch], ends: Ends) -> Vec<Vec<(usize, f64)>> {
    let mut boxes: Vec<Bounds> = sketches.iter().map(|sketch| sketch.bounds).collect();
    boxes.extend([Some(ends.start), ends.end].into_iter().flatten().map(|p| box_at(p, 0.0)));
    let index = BoxIndex::new(boxes.iter().copied());
    let closest = |node: usize, p| sketches.get(node).map_or(boxes[node].min, |sketch| sketch.via(p, p).entry);
    let list = |node: usize| {
        let Some(own) = boxes.get(node) else { return Vec::new() };
        let reach = index.outwards(own.center()).take(CONSIDERED).last().map_or(0.0, |(_, distance)| distance);
        let others = index.near(*own, reach).filter(|&other| other != node);
        let mut near: Vec<(usize, f64)> = others.map(|other| (other, box_gap(own, &boxes[other]))).collect();
        let sort = |near: &mut Vec<(usize, f64)>| near.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
        sort(&mut near);
        near.truncate(CONSIDERED);
        for (other, distance) in &mut near {
            let mine = closest(node, closest(*other, closest(node, boxes[*other].center())));
            *distance = mine.distance_to(closest(*other, mine));
        }
        sort(&mut near);
        let (mut kept, mut quarters) = (0, [0; 4]);
        near.retain(|&(other, _)| {
            let way = boxes[other].center() - own.center();
            let quarter = &mut quarters[usize::from(way.x > way.y) + 2 * usize::from(way.x > -way.y)];
            (kept, *quarter) = (kept + 1, *quarter + 1);
            kept <= NEAREST || *quarter == 1
        });
        near
    };
    (0..sketches.len() + 2).into_par_iter().with_min_len(32).map(list).collect()
}
