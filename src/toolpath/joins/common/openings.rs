//! A priority queue of the nodes where a trail may begin, so that a node is judged anew only after a cut near it.

use super::faces::Faces;
use crate::geometry::PlanarGraph;
use std::collections::BTreeSet;

/// How good a place a node is to begin a trail, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Start {
    /// An odd number of edges is left there, so some trail must begin or end there anyway.
    Odd,
    Even,
    ShortLead,
    NoScrap,
    LeavesAStub,
    InAVoid,
}

pub struct Openings<'a> {
    graph: &'a PlanarGraph,
    faces: &'a Faces,
    swept: Vec<usize>,
    /// Each node's place in `swept`.
    rank: Vec<usize>,
    /// Ranks, each under the best start that its node could be.
    queue: BTreeSet<(Start, usize)>,
    /// For each face, the nodes on it with no legal edge. Only a cut round one of its faces makes an edge legal.
    shelved: Vec<Vec<usize>>,
}

impl<'a> Openings<'a> {
    /// Queues the nodes `swept`, whose order breaks ties.
    pub fn new(graph: &'a PlanarGraph, faces: &'a Faces, swept: Vec<usize>) -> Self {
        let mut rank = vec![0; graph.leaving.len()];
        swept.iter().enumerate().for_each(|(place, &node)| rank[node] = place);
        let shelved = vec![Vec::new(); faces.sides.len()];
        let mut openings = Self { graph, faces, swept, rank, queue: BTreeSet::new(), shelved };
        openings.wake_all();
        openings
    }

    /// Takes out the most hopeful node, with the start that it was queued as.
    pub fn pop(&mut self) -> Option<(Start, usize)> {
        self.queue.pop_first().map(|(start, rank)| (start, self.swept[rank]))
    }

    /// Queues a node that is no better than `start`.
    pub fn push(&mut self, start: Start, node: usize) {
        self.queue.insert((start, self.rank[node]));
    }

    /// Keeps a node back until a face beside one of its uncut edges is cut further.
    pub fn shelve(&mut self, node: usize, cut: &[bool]) {
        for &side in self.graph.leaving[node].iter().filter(|&side| !cut[side / 2]) {
            self.shelved[self.faces.of[side]].push(node);
            self.shelved[self.faces.of[side ^ 1]].push(node);
        }
    }

    /// Queues every node that the cutting of `side` may have made a better start.
    pub fn wake_beside(&mut self, side: usize) {
        for side in [side, side ^ 1] {
            self.push(Start::Odd, self.graph.tail(side));
            for node in std::mem::take(&mut self.shelved[self.faces.of[side]]) {
                self.push(Start::Odd, node);
            }
        }
    }

    /// Queues every node.
    pub fn wake_all(&mut self) {
        self.queue = (0..self.swept.len()).map(|rank| (Start::Odd, rank)).collect();
    }
}
