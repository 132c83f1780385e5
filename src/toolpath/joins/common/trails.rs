//! Covers a graph with few, long cuts, in an order that never cuts loose metal.
//!
//! A cut frees metal only when it joins two points that earlier cuts already connect. That is allowed only
//! where it is the last edge of one face, so each face drops alone and everything uncut stays held.

use super::faces::{Faces, sources_along};
use super::openings::{Openings, Start};
use crate::geometry::{PlanarGraph, Sets, turn, vector};
use rayon::prelude::*;

/// An uncut edge shorter than this is too slight to hold anything.
const STUB: f64 = 3.0;
/// The least metal between two kerfs that holds a part: this share of the mean edge, within these millimetres.
const HOLDING_SHARE: f64 = 1.0 / 8.0;
const HOLDS_A_SMALL_PART: f64 = 0.5;
const HOLDS_ANY_PART: f64 = 2.0;
/// Edges that all the tries may walk together, and the fewest and most tries.
const EDGES_WALKED: usize = 20_000;
const FEWEST_TRIES: usize = 2;
const MOST_TRIES: usize = 64;
/// Radians of turn that slow the torch.
const TURN: f64 = 0.1;
/// Radians of turn that it is worth, in every second try, to stay on shared edges.
const RIM_PENALTY: f64 = 2.0;

/// One cut through the graph.
pub struct Trail {
    pub sides: Vec<usize>,
    /// It starts from the scrap on the left of this side, or else on the cut that the trail `after` made.
    pub from_scrap: Option<usize>,
    pub after: Option<usize>,
}

/// What there is room for at the tail of a side, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum PierceRoom {
    FullLead,
    /// A shorter lead, or a pierce on the line.
    Pierce,
    /// Another cut runs by within a kerf.
    Nothing,
}

/// The best of some seeded tries. `room` has an entry for each side.
pub fn cover(graph: &PlanarGraph, faces: &Faces, kerf: f64, room: &[PierceRoom]) -> Vec<Trail> {
    let slight = slight_edges(graph, kerf);
    let tries = (EDGES_WALKED / graph.edges.len().max(1)).clamp(FEWEST_TRIES, MOST_TRIES) as u64;
    let all: Vec<Vec<Trail>> =
        (0..tries).into_par_iter().map(|seed| Walk::new(graph, faces, &slight, room).cover(seed)).collect();
    let turns = |trail: &Trail| trail.sides.windows(2).filter(|pair| bend(graph, pair[0], pair[1]) > TURN).count();
    let is_in_a_void = |trail: &&Trail| {
        trail.after.is_none() && room[trail.from_scrap.unwrap_or(trail.sides[0])] == PierceRoom::Nothing
    };
    all.into_iter()
        .min_by_key(|trails| {
            (trails.iter().filter(is_in_a_void).count(), trails.len(), trails.iter().map(turns).sum::<usize>())
        })
        .unwrap_or_default()
}

/// For each edge, whether it lies between two junctions so close that their kerfs leave nothing that holds.
fn slight_edges(graph: &PlanarGraph, kerf: f64) -> Vec<bool> {
    let mut runs = Sets::new(graph.edges.len());
    for fan in &graph.leaving {
        if let [a, b] = fan[..] {
            runs.join(a / 2, b / 2);
        }
    }
    let mut lengths = vec![0.0; graph.edges.len()];
    graph.edges.iter().enumerate().for_each(|(number, edge)| lengths[runs.root(number)] += edge.piece.length());
    let mean = lengths.iter().sum::<f64>() / lengths.iter().filter(|&&length| length > 0.0).count().max(1) as f64;
    let least = kerf + (mean * HOLDING_SHARE).clamp(HOLDS_A_SMALL_PART, HOLDS_ANY_PART);
    (0..graph.edges.len()).map(|edge| lengths[runs.root(edge)] < least).collect()
}

fn bend(graph: &PlanarGraph, side: usize, next: usize) -> f64 {
    turn(graph.piece(side).heading(1.0), graph.piece(next).heading(0.0)).abs()
}

struct Walk<'a> {
    graph: &'a PlanarGraph,
    faces: &'a Faces,
    room: &'a [PierceRoom],
    /// These edges count as cut from the start, and are taken as soon as the torch comes to them.
    slight: &'a [bool],
    /// Only edges that close a sliver of scrap are left, and the last check will judge them.
    stuck: bool,
    cut: Vec<bool>,
    /// Uncut edges round each face.
    left: Vec<usize>,
    joined: Sets,
    /// The first trail through each node.
    reached_by: Vec<Option<usize>>,
}

impl<'a> Walk<'a> {
    fn new(graph: &'a PlanarGraph, faces: &'a Faces, slight: &'a [bool], room: &'a [PierceRoom]) -> Self {
        let nodes = graph.leaving.len();
        let mut joined = Sets::new(nodes);
        for (edge, _) in graph.edges.iter().zip(slight).filter(|&(_, &slight)| slight) {
            joined.join(edge.nodes[0], edge.nodes[1]);
        }
        Self {
            graph,
            faces,
            room,
            slight,
            stuck: false,
            cut: vec![false; graph.edges.len()],
            left: faces.sides.iter().map(|sides| sides.iter().filter(|&side| !slight[side / 2]).count()).collect(),
            joined,
            reached_by: vec![None; nodes],
        }
    }

    fn cover(mut self, seed: u64) -> Vec<Trail> {
        let rim_penalty = if seed % 2 == 1 { RIM_PENALTY } else { 0.0 };
        let mut openings = Openings::new(self.graph, self.faces, swept_nodes(self.graph, seed));
        let mut trails = Vec::new();
        loop {
            match self.best_opening(&mut openings) {
                Some(opening) => {
                    let trail = self.follow(opening, trails.len(), rim_penalty);
                    trail.sides.iter().for_each(|&side| openings.wake_beside(side));
                    trails.push(trail);
                }
                None if self.stuck => return trails,
                None => {
                    self.stuck = true;
                    openings.wake_all();
                }
            }
        }
    }

    /// The best kind of start that is left, and of those the first in the sweep.
    fn best_opening(&mut self, openings: &mut Openings) -> Option<Trail> {
        while let Some((hoped, node)) = openings.pop() {
            match self.opening(node) {
                Some((start, trail)) if start <= hoped => return Some(trail),
                Some((start, _)) => openings.push(start, node),
                None => openings.shelve(node, &self.cut),
            }
        }
        None
    }

    /// A trail from `node` that has just its first side.
    fn opening(&mut self, node: usize) -> Option<(Start, Trail)> {
        let (graph, slight, fan) = (self.graph, self.slight, &self.graph.leaving[node]);
        // A shared edge first: it must end somewhere, while the rim can be picked up on the way.
        let legal = fan.iter().copied().filter(|&side| self.is_legal(side));
        let first = legal.min_by_key(|&side| (!slight[side / 2], is_rim(graph, side)))?;
        let after = self.reached_by[node];
        let scrap = fan.iter().copied().filter(|&side| after.is_none() && self.faces.is_scrap(side));
        let from_scrap = scrap.min_by_key(|&side| self.room[side]);
        let is_odd = fan.iter().filter(|&&side| !self.cut[side / 2]).count() % 2 == 1;
        let leaves_a_stub = fan.len() == 2 && fan.iter().any(|&side| graph.piece(side).length() < STUB);
        let start = match (after, from_scrap) {
            (None, _) if self.room[from_scrap.unwrap_or(first)] == PierceRoom::Nothing => Start::InAVoid,
            (None, _) if leaves_a_stub => Start::LeavesAStub,
            (None, None) => Start::NoScrap,
            (None, Some(side)) if self.room[side] != PierceRoom::FullLead => Start::ShortLead,
            _ if is_odd => Start::Odd,
            _ => Start::Even,
        };
        Some((start, Trail { sides: vec![first], from_scrap, after }))
    }

    /// Goes on as far as it may: straight on where it can; at the rim, back into the shared edges.
    fn follow(&mut self, mut trail: Trail, number: usize, rim_penalty: f64) -> Trail {
        let (graph, slight) = (self.graph, self.slight);
        let mut next = trail.sides.pop();
        while let Some(side) = next {
            self.take(side, number);
            trail.sides.push(side);
            let price = |next: usize| bend(graph, side, next) + if is_rim(graph, next) { rim_penalty } else { 0.0 };
            let onwards = graph.leaving[graph.head(side)].iter().copied().filter(|&next| self.is_legal(next));
            next = onwards.min_by(|&a, &b| slight[b / 2].cmp(&slight[a / 2]).then(price(a).total_cmp(&price(b))));
        }
        trail
    }

    fn is_legal(&mut self, side: usize) -> bool {
        // An edge that is not shared keeps its part on the right.
        if self.cut[side / 2] || sources_along(self.graph, side).next().is_none() {
            return false;
        } else if self.slight[side / 2] || self.stuck {
            return true;
        }
        // Judged up to the next junction: stopping short of it would leave metal hanging by a sliver.
        let (junction, edges) = self.next_junction(side);
        let beside = [self.faces.of[side], self.faces.of[side ^ 1]];
        let drops_one_face = beside.iter().any(|&face| face != self.faces.outside && self.left[face] == edges);
        drops_one_face || self.joined.root(self.graph.tail(side)) != self.joined.root(junction)
    }

    /// The first node ahead that forks or is already cut, and the number of edges up to it.
    fn next_junction(&self, side: usize) -> (usize, usize) {
        let graph = self.graph;
        let (mut last, mut edges) = (side, 1);
        while let [a, b] = graph.leaving[graph.head(last)][..]
            && self.reached_by[graph.head(last)].is_none()
            && graph.head(last) != graph.tail(side)
        {
            (last, edges) = (if a == last ^ 1 { b } else { a }, edges + 1);
        }
        (graph.head(last), edges)
    }

    fn take(&mut self, side: usize, trail: usize) {
        self.cut[side / 2] = true;
        self.joined.join(self.graph.tail(side), self.graph.head(side));
        for side in [side, side ^ 1] {
            self.left[self.faces.of[side]] -= usize::from(!self.slight[side / 2]);
            self.reached_by[self.graph.tail(side)].get_or_insert(trail);
        }
    }
}

/// Whether only one track runs along a side.
fn is_rim(graph: &PlanarGraph, side: usize) -> bool {
    graph.edges[side / 2].sources.len() == 1
}

/// Each try sweeps the sheet in another direction.
fn swept_nodes(graph: &PlanarGraph, seed: u64) -> Vec<usize> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let sweep = vector(rng.f64() - 0.5, rng.f64() - 0.5);
    let along = |node: usize| sweep.dot(graph.piece(graph.leaving[node][0]).from.to_vector());
    let mut nodes: Vec<usize> = (0..graph.leaving.len()).filter(|&node| !graph.leaving[node].is_empty()).collect();
    nodes.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
    nodes
}
