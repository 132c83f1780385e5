//! The fixed facts of one search: its stops, numbered from 0, and which lie near which.

use crate::geometry::{Bounds, BoxIndex, box_at};
use crate::route::ccp::reorder::chords::Chords;
use crate::route::ccp::reorder::constraints::Constraints;
use crate::route::ccp::reorder::rough::RoughVisit;
use crate::route::stop::{Ends, StopId};
use rayon::prelude::*;
use std::collections::HashMap;

/// The price of passing from one group to another: more than any order could save in air.
const GROUP_PENALTY: f64 = 1e6;
/// Neighbours kept for each stop. Fourteen cost time and gained nothing.
const NEAREST: usize = 8;
/// Boxes measured to find them.
const CONSIDERED: usize = 48;
/// Fewer are not worth handing to another core.
const NODES_PER_TASK: usize = 32;

/// A node near another, and the gap between their contours.
#[derive(Clone, Copy)]
pub struct Neighbour {
    pub node: usize,
    pub distance: f64,
}

/// Nodes `0..n` are the stops, `n` is the start and `n + 1` the end.
pub struct TourProblem<'a> {
    pub ends: Ends,
    pub stops: Vec<StopId>,
    pub chords: Vec<&'a Chords>,
    /// The nodes near each node with their distances, nearest first.
    pub near: Vec<Vec<Neighbour>>,
    pub before: Vec<Vec<usize>>,
    pub after: Vec<Vec<usize>>,
    /// Whether any section can be barred from moving or turning round.
    pub constrained: bool,
    groups: Vec<usize>,
}

impl<'a> TourProblem<'a> {
    /// `beside` names the stops just before and after the visits, where they are part of a longer route.
    pub fn new(constraints: &'a Constraints, visits: &[RoughVisit], ends: Ends, beside: [Option<StopId>; 2]) -> Self {
        let stops: Vec<StopId> = visits.iter().map(|visit| visit.stop).collect();
        let chords: Vec<&Chords> = stops.iter().filter_map(|&stop| constraints.chords[stop].as_ref()).collect();
        let node_of: HashMap<StopId, usize> = stops.iter().copied().zip(0..).collect();
        let (mut before, mut after) = (vec![Vec::new(); stops.len() + 2], vec![Vec::new(); stops.len() + 2]);
        for (node, &stop) in stops.iter().enumerate() {
            for &first in constraints.waits_for[stop].iter().filter_map(|stop| node_of.get(stop)) {
                before[node].push(first);
                after[first].push(node);
            }
        }
        let all = stops.iter().copied().map(Some).chain(beside).filter(|_| !constraints.groups.is_empty());
        Self {
            groups: all.map(|stop| stop.map_or(usize::MAX, |stop| constraints.groups[stop])).collect(),
            constrained: before.iter().any(|list| !list.is_empty()) || chords.iter().any(|chords| !chords.reversible),
            near: neighbours(&chords, ends),
            ends,
            stops,
            chords,
            before,
            after,
        }
    }

    /// The number of stops.
    pub fn len(&self) -> usize {
        self.stops.len()
    }

    /// What a leg between two nodes costs beyond its air.
    pub fn group_penalty(&self, a: usize, b: usize) -> f64 {
        if self.groups.get(a) == self.groups.get(b) { 0.0 } else { GROUP_PENALTY }
    }
}

fn box_gap(a: &Bounds, b: &Bounds) -> f64 {
    (a.min - b.max).max(b.min - a.max).max(Default::default()).length()
}

/// Other nodes, among them the `CONSIDERED` whose boxes are nearest; of equals, the lowest numbers.
fn candidates(node: usize, boxes: &[Bounds], index: &BoxIndex) -> Vec<usize> {
    let own = &boxes[node];
    // Concentric boxes all overlap, so the lowest numbers will do. No more are tried than the index would give.
    let lowest = index.near(*own, 0.0).enumerate().map(|(number, _)| number);
    let overlapping: Vec<usize> =
        lowest.filter(|&other| other != node && box_gap(own, &boxes[other]) == 0.0).take(CONSIDERED).collect();
    if overlapping.len() == CONSIDERED {
        return overlapping;
    }
    let reach = index.outwards(own.center()).take(CONSIDERED).last().map_or(0.0, |(_, distance)| distance);
    index.near(*own, reach).filter(|&other| other != node).collect()
}

/// The nearest stops by true distance, and the nearest in each quarter, so that a cluster of holes
/// still knows the way out.
fn neighbours(chords: &[&Chords], ends: Ends) -> Vec<Vec<Neighbour>> {
    let mut boxes: Vec<Bounds> = chords.iter().map(|chords| chords.bounds).collect();
    boxes.extend([Some(ends.start), ends.end].into_iter().flatten().map(|p| box_at(p, 0.0)));
    let index = BoxIndex::new(boxes.iter().copied());
    let closest = |node: usize, p| chords.get(node).map_or(boxes[node].min, |chords| chords.via(p, p).at);
    let list = |node: usize| {
        let Some(own) = boxes.get(node) else { return Vec::new() };
        let others = candidates(node, &boxes, &index).into_iter();
        let mut near: Vec<Neighbour> =
            others.map(|other| Neighbour { node: other, distance: box_gap(own, &boxes[other]) }).collect();
        let sort = |near: &mut Vec<Neighbour>| {
            near.sort_by(|a, b| a.distance.total_cmp(&b.distance).then(a.node.cmp(&b.node)))
        };
        sort(&mut near);
        near.truncate(CONSIDERED);
        for Neighbour { node: other, distance } in &mut near {
            let mine = closest(node, closest(*other, closest(node, boxes[*other].center())));
            *distance = mine.distance_to(closest(*other, mine));
        }
        sort(&mut near);
        let (mut kept, mut quarters) = (0, [0; 4]);
        near.retain(|other| {
            let way = boxes[other.node].center() - own.center();
            let quarter = &mut quarters[usize::from(way.x > way.y) + 2 * usize::from(way.x > -way.y)];
            (kept, *quarter) = (kept + 1, *quarter + 1);
            kept <= NEAREST || *quarter == 1
        });
        near
    };
    (0..chords.len() + 2).into_par_iter().with_min_len(NODES_PER_TASK).map(list).collect()
}
