//! Finds the loops among lines that fork or end on each other, as in a grid with each edge drawn once.

use super::chain::{Mates, chain, join_all};
use crate::geometry::{BoxIndex, Path, Piece, PlanarGraph, SAME_POINT, box_at, fit_facets};
use crate::id::IdSlice;
use crate::import::LayerId;
use crate::nest::run::{End, LEAST_LOOP_IN_TOLERANCES, OnLayer, Run};
use crate::notice::{Kind, Log, Notice, counted};
use std::collections::HashMap;

/// The cosine between two ends that are one line: within 2.6 degrees of opposite.
pub const STRAIGHT_ON: f64 = -0.999;

pub struct Unforked {
    pub runs: Vec<Run>,
    /// The middle of each edge that divides a shape in two.
    pub shared_edges: Vec<OnLayer>,
}

/// What a piece of the graph was drawn as.
#[derive(Clone, Copy)]
struct DrawnAs {
    layer: LayerId,
    in_loop: bool,
}

/// Makes a loop of every area that forking lines enclose. The lines left over stay open.
pub fn resolve_forks(runs: Vec<Run>, tolerance: f64) -> Unforked {
    let (mut done, mut pieces, mut sources) = (Vec::new(), Vec::new(), Vec::new());
    for (is_forked, run) in forked(&runs, tolerance).into_iter().zip(runs) {
        if is_forked {
            sources
                .extend(std::iter::repeat_n(DrawnAs { layer: run.layer, in_loop: run.is_closed() }, run.pieces.len()));
            pieces.extend(run.pieces);
        } else {
            done.push(run);
        }
    }
    let graph = PlanarGraph::new(&pieces, tolerance);
    let source_of = |edge: usize| {
        let (piece, _) = graph.edges[edge].sources[0];
        sources[piece]
    };

    let mut loops_along = vec![0; graph.edges.len()];
    for sides in enclosed_loops(&graph, tolerance) {
        sides.iter().for_each(|side| loops_along[side / 2] += 1);
        done.push(Run { pieces: fit_facets(path_of(&graph, &sides).pieces()), layer: source_of(sides[0] / 2).layer });
    }

    let (mut spurs, mut shared_edges) = (Vec::new(), Vec::new());
    for (edge, loops) in loops_along.into_iter().enumerate() {
        let (piece, DrawnAs { layer, in_loop }): (Piece, _) = (graph.piece(2 * edge), source_of(edge));
        // Only an edge that two loops both draw was plainly meant to be shared.
        let meant_as_shared = in_loop && graph.edges[edge].sources.len() != 1;
        match loops {
            0 => spurs.push(Run { pieces: vec![piece], layer }),
            2 if !meant_as_shared => shared_edges.push(OnLayer { point: piece.at(0.5), layer }),
            _ => {}
        }
    }
    done.extend(straight_through(&chain(spurs, SAME_POINT).runs));
    Unforked { runs: done, shared_edges }
}

/// The sides round each area that the graph encloses, unless it is too thin to be one.
pub fn enclosed_loops(graph: &PlanarGraph, tolerance: f64) -> Vec<Vec<usize>> {
    let has_width = |sides: &Vec<usize>| {
        let path = path_of(graph, sides);
        path.area() > path.length() * tolerance / 2.0
    };
    graph.faces().iter().flat_map(|face| simple_loops(graph, face)).filter(has_width).collect()
}

fn path_of(graph: &PlanarGraph, sides: &[usize]) -> Path {
    Path::new(sides.iter().map(|&side| graph.piece(side)).collect())
}

/// Warns once of all the shared edges, at the first.
pub fn warn(shared_edges: &[OnLayer], layers: &IdSlice<LayerId, String>, log: &mut Log) {
    let Some(first) = shared_edges.first() else { return };
    let edges = counted(shared_edges.len(), "shared edge");
    let message = format!("lines that end on other lines divide a shape, and are cut as {edges}");
    let advice = "If they are bend or centre lines, put them on a layer and use --skip-layer; if they are the edges \
                  of parts that touch, give --shared-lines cut.";
    log.warn(Notice::new(Kind::SharedLines, message, advice).at(first.point).on(&layers[first.layer]));
}

/// Lines that only cross were split there; this makes them whole again.
fn straight_through(runs: &[Run]) -> Vec<Run> {
    let in_line = |a: End, b: End| a.run() != b.run() && a.outwards(runs).dot(b.outwards(runs)) < STRAIGHT_ON;
    let mut mates: Mates = End::all(runs.len()).map(|_| None).collect();
    let mut waiting_at: HashMap<[u64; 2], Vec<End>> = HashMap::new();
    for end in End::all(runs.len()) {
        let waiting = waiting_at.entry(end.point(runs).to_array().map(f64::to_bits)).or_default();
        match waiting.iter().position(|&other| in_line(other, end)) {
            Some(found) => {
                let other = waiting.swap_remove(found);
                (mates[other], mates[end]) = (Some(end), Some(other));
            }
            None => waiting.push(end),
        }
    }
    join_all(runs, &mates).collect()
}

/// For each run, whether an end of it lies on some line, or some open run's end lies on it.
pub fn forked(runs: &[Run], tolerance: f64) -> Vec<bool> {
    let mut forked = vec![false; runs.len()];
    let loose: Vec<End> = End::all(runs.len()).filter(|end| !runs[end.run()].is_closed()).collect();
    if loose.is_empty() {
        return forked;
    }
    let index = BoxIndex::numbered(loose.into_iter().map(|end| (end, box_at(end.point(runs), 0.0))));
    for (i, run) in runs.iter().enumerate() {
        let (length, mut station) = (run.length(), 0.0);
        for piece in &run.pieces {
            for end in index.near(piece.bounds(), tolerance) {
                let p = end.point(runs);
                let along = station + piece.nearest(p) * piece.length();
                let from_end = if end.is_start() { along } else { length - along };
                let is_own_end = end.run() == i && from_end < LEAST_LOOP_IN_TOLERANCES * tolerance;
                if !is_own_end && piece.distance_to(p) <= tolerance {
                    (forked[i], forked[end.run()]) = (true, true);
                }
            }
            station += piece.length();
        }
    }
    forked
}

/// A face's boundary, split wherever it comes back to a node.
fn simple_loops(graph: &PlanarGraph, face: &[usize]) -> Vec<Vec<usize>> {
    let (mut loops, mut walked, mut left_at) = (Vec::new(), Vec::new(), HashMap::new());
    for &side in face {
        left_at.insert(graph.tail(side), walked.len());
        walked.push(side);
        if let Some(&from) = left_at.get(&graph.head(side)) {
            let sides = walked.split_off(from);
            sides.iter().for_each(|&side| _ = left_at.remove(&graph.tail(side)));
            loops.push(sides);
        }
    }
    loops
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_across_a_square_divides_it() {
        let drawn = vec![Run::square(0.0, 0.0, 10.0), Run::through(&[(4.0, 0.0), (4.0, 10.0)])];
        let Unforked { runs, shared_edges } = resolve_forks(drawn, 0.02);
        assert_eq!(runs.iter().map(Run::is_closed).collect::<Vec<_>>(), [true, true]);
        assert_eq!(shared_edges.len(), 1);
        assert!(shared_edges[0].point.distance_to((4.0, 5.0).into()) < SAME_POINT);
    }
}
