//! Pieces that meet and overlap, as a planar graph with each stretch once.

use super::index::BoxIndex;
use super::meet::contacts;
use super::piece::Piece;
use super::plane::{Point, box_at, turn, vector};
use rayon::prelude::*;
use std::collections::HashMap;

/// A stretch between two nodes that nothing else meets.
pub struct GraphEdge {
    pub piece: Piece,
    pub nodes: [usize; 2],
    /// The given pieces that run along it, and whether each runs its way.
    pub sources: Vec<(usize, bool)>,
}

/// Side `2 * e` runs along edge `e`, and side `2 * e + 1` back. Each has its face on the left.
pub struct PlanarGraph {
    pub edges: Vec<GraphEdge>,
    /// The sides that leave each node, anticlockwise.
    pub leaving: Vec<Vec<usize>>,
}

#[derive(Clone, Copy)]
struct GraphNode {
    number: usize,
    at: Point,
}

/// The nodes and edges found so far.
#[derive(Default)]
struct GraphBuilder {
    tolerance: f64,
    nodes: Vec<Point>,
    node_index: BoxIndex,
    edges: Vec<GraphEdge>,
    /// The edges between each pair of nodes, lower number first.
    between: HashMap<[usize; 2], Vec<usize>>,
}

impl GraphBuilder {
    /// The nearest node within the tolerance, or else a new one.
    fn node_at(&mut self, p: Point) -> GraphNode {
        let distance = |node: usize| self.nodes[node].distance_to(p);
        let near = self.node_index.near(box_at(p, 0.0), self.tolerance);
        if let Some(number) = near.min_by(|&a, &b| distance(a).total_cmp(&distance(b))) {
            return GraphNode { number, at: self.nodes[number] };
        }
        let number = self.nodes.len();
        self.node_index.insert(number, box_at(p, 0.0));
        self.nodes.push(p);
        GraphNode { number, at: p }
    }

    /// Makes nodes of both ends of a piece, and returns the first.
    fn add_ends(&mut self, piece: &Piece) -> GraphNode {
        let start = self.node_at(piece.from);
        self.node_at(piece.to);
        start
    }

    /// Adds a stretch of the piece `source`: to the edge that already runs there, or as a new one.
    fn add_stretch(&mut self, source: usize, from: GraphNode, to: GraphNode, sweep: f64) {
        let piece = Piece::bent(from.at, to.at, sweep);
        let twins = self.between.entry([from.number.min(to.number), from.number.max(to.number)]).or_default();
        match twins.iter().find(|&&twin| self.edges[twin].piece.distance_to(piece.at(0.5)) <= self.tolerance) {
            Some(&twin) => {
                let edge = &mut self.edges[twin];
                edge.sources.push((source, edge.nodes[0] == from.number));
            }
            None => {
                twins.push(self.edges.len());
                self.edges.push(GraphEdge { piece, nodes: [from.number, to.number], sources: vec![(source, true)] });
            }
        }
    }
}

/// For each piece, the places where others meet it, in order, and then its end.
fn splits(pieces: &[Piece], tolerance: f64) -> Vec<Vec<f64>> {
    let index = BoxIndex::new(pieces.iter().map(Piece::bounds));
    let splits_of = |(i, piece): (usize, &Piece)| {
        let others = index.near(piece.bounds(), tolerance).filter(|&other| other != i);
        let mut splits: Vec<f64> =
            others.flat_map(|other| contacts(piece, &pieces[other], tolerance)).map(|(t, _)| t).collect();
        splits.sort_by(f64::total_cmp);
        splits.push(1.0);
        splits
    };
    pieces.par_iter().enumerate().map(splits_of).collect()
}

impl PlanarGraph {
    /// Splits the pieces wherever they meet within `tolerance`. Stretches that coincide become one edge.
    pub fn new(pieces: &[Piece], tolerance: f64) -> Self {
        let mut builder = GraphBuilder { tolerance, ..GraphBuilder::default() };
        // Ends come first, so that a corner keeps its drawn place.
        let starts: Vec<GraphNode> = pieces.iter().map(|piece| builder.add_ends(piece)).collect();
        for (source, (piece, splits)) in pieces.iter().zip(splits(pieces, tolerance)).enumerate() {
            let (mut from, mut last) = (starts[source], 0.0);
            for t in splits {
                let to = builder.node_at(piece.at(t));
                if to.number != from.number {
                    builder.add_stretch(source, from, to, piece.sweep() * (t - last));
                    (from, last) = (to, t);
                }
            }
        }
        let mut graph = Self { edges: builder.edges, leaving: Vec::new() };
        graph.leaving = graph.fans(builder.nodes.len());
        graph
    }

    fn fans(&self, nodes: usize) -> Vec<Vec<usize>> {
        let mut leaving = vec![Vec::new(); nodes];
        (0..2 * self.edges.len()).for_each(|side| leaving[self.tail(side)].push(side));
        for fan in &mut leaving {
            // Some way along, since tangent edges leave in the same direction.
            let reach = fan.iter().map(|&side| self.piece(side).length()).fold(f64::MAX, f64::min) / 2.0;
            let angle = |side: usize| {
                let piece = self.piece(side);
                turn(vector(1.0, 0.0), piece.at(reach / piece.length()) - piece.from)
            };
            fan.sort_by(|&a, &b| angle(a).total_cmp(&angle(b)));
        }
        leaving
    }

    /// A side's edge, running the side's way.
    pub fn piece(&self, side: usize) -> Piece {
        let piece = self.edges[side / 2].piece;
        if side.is_multiple_of(2) { piece } else { piece.reversed() }
    }

    /// The node that a side leaves.
    pub fn tail(&self, side: usize) -> usize {
        self.edges[side / 2].nodes[side % 2]
    }

    /// The node that a side reaches.
    pub fn head(&self, side: usize) -> usize {
        self.tail(side ^ 1)
    }

    /// The sides round each face. The face outside a connected graph runs clockwise.
    pub fn faces(&self) -> Vec<Vec<usize>> {
        let mut next = vec![0; 2 * self.edges.len()];
        for fan in &self.leaving {
            fan.iter().zip(fan.iter().cycle().skip(1)).for_each(|(&onwards, &back)| next[back ^ 1] = onwards);
        }
        let mut seen = vec![false; next.len()];
        let face = |first: usize| -> Vec<usize> {
            let round = std::iter::successors(Some(first), |&side| Some(next[side]));
            round.take_while(|&side| !std::mem::replace(&mut seen[side], true)).collect()
        };
        (0..next.len()).map(face).filter(|face| !face.is_empty()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::rectangle;
    use crate::geometry::{Path, TOUCH};

    #[test]
    fn two_rectangles_share_the_stretch_where_they_touch() {
        let pieces = [rectangle(0.0, 0.0, 10.0, 10.0).pieces(), rectangle(10.0, 2.0, 5.0, 4.0).pieces()].concat();
        let graph = PlanarGraph::new(&pieces, TOUCH);
        let shared: Vec<&GraphEdge> = graph.edges.iter().filter(|edge| edge.sources.len() > 1).collect();
        assert_eq!((graph.leaving.len(), graph.edges.len(), shared.len()), (8, 9, 1));
        assert_eq!(shared[0].sources, [(1, true), (7, false)]);

        let area = |face: &Vec<usize>| Path::new(face.iter().map(|&side| graph.piece(side)).collect()).area().round();
        let mut areas: Vec<f64> = graph.faces().iter().map(area).collect();
        areas.sort_by(f64::total_cmp);
        assert_eq!(areas, [-120.0, 20.0, 100.0]);
    }
}
