//! The outline of an area that several loops make together.

use super::fit::fit_facets;
use super::graph::{GraphEdge, PlanarGraph};
use super::path::Path;
use super::piece::Piece;
use super::tolerance::TOUCH;

/// Edges this close are one edge: above the rounding of a file's numbers, and below anything that a table shows.
const SAME_EDGE: f64 = 2e-3;

/// The loops round the area where `is_filled` holds, which is told for a place whether each of `loops` goes round it.
/// Arcs stay arcs. No loop may cross itself. `None` if the edges do not close.
pub fn outline_of(loops: &[&Path], is_filled: impl Fn(&[bool]) -> bool) -> Option<Vec<Path>> {
    let (mut pieces, mut loop_of_piece): (Vec<Piece>, Vec<usize>) = (Vec::new(), Vec::new());
    for (number, path) in loops.iter().enumerate() {
        pieces.extend(path.pieces());
        loop_of_piece.resize(pieces.len(), number);
    }
    let is_anticlockwise: Vec<bool> = loops.iter().map(|path| path.area() > 0.0).collect();
    let graph = PlanarGraph::new(&pieces, SAME_EDGE);

    let has_only_left_filled = |edge: &GraphEdge| {
        let middle = edge.piece.at(0.5);
        let mut left: Vec<bool> =
            loops.iter().map(|path| path.bounds().contains_inclusive(middle) && path.contains(middle)).collect();
        let mut right = left.clone();
        for &(piece, runs_its_way) in &edge.sources {
            let number = loop_of_piece[piece];
            left[number] = runs_its_way == is_anticlockwise[number];
            right[number] = !left[number];
        }
        let (left, right) = (is_filled(&left), is_filled(&right));
        [left && !right, right && !left]
    };
    let on_outline: Vec<bool> = graph.edges.iter().flat_map(has_only_left_filled).collect();
    let mut outlines = trace(&graph, &on_outline)?;
    outlines.retain(|path| path.area().abs() > path.length() * TOUCH / 2.0);
    (!outlines.is_empty()).then_some(outlines)
}

/// Follows the chosen sides round, turning as far left as it can at each node.
fn trace(graph: &PlanarGraph, chosen: &[bool]) -> Option<Vec<Path>> {
    let next = |side: usize| {
        let leaving = &graph.leaving[graph.head(side)];
        let back = leaving.iter().position(|&other| other == side ^ 1)?;
        leaving[..back].iter().rev().chain(leaving[back..].iter().rev()).copied().find(|&other| chosen[other])
    };
    let (mut outlines, mut used) = (Vec::new(), vec![false; chosen.len()]);
    for first in (0..chosen.len()).filter(|&side| chosen[side]) {
        let (mut pieces, mut side) = (Vec::new(), first);
        while !used[side] {
            used[side] = true;
            pieces.push(graph.piece(side));
            side = next(side)?;
        }
        if side != first {
            return None;
        }
        if !pieces.is_empty() {
            outlines.push(Path::new(fit_facets(&pieces)));
        }
    }
    Some(outlines)
}
