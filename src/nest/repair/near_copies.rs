//! Finds loops that are too far apart to drop one, and too close to be meant as two.

use crate::geometry::{Bounds, BoxIndex, Path, box_at};
use crate::nest::run::{OnLayer, Run, THIN_WALL};
use rayon::prelude::*;

/// Whether two copies of one loop could have these boxes.
pub fn same_bounds(a: &Bounds, b: &Bounds) -> bool {
    a.min.distance_to(b.min).max(a.max.distance_to(b.max)) <= 2.0 * THIN_WALL
}

/// Each loop that follows an earlier one all round, as a circle's coarse facets do. The two would make a part of a hole.
pub fn near_copies(runs: &[Run]) -> Vec<OnLayer> {
    let loops: Vec<&Run> = runs.iter().filter(|run| run.is_closed()).collect();
    let bounds: Vec<Bounds> = loops.iter().map(|run| run.bounds()).collect();
    let index = BoxIndex::new(bounds.iter().map(|bounds| box_at(bounds.min, 0.0)));
    let is_copy = |&i: &usize| {
        let mut earlier = index.near(box_at(bounds[i].min, 0.0), 2.0 * THIN_WALL).filter(|&other| other < i);
        earlier.any(|other| same_bounds(&bounds[i], &bounds[other]) && follows(loops[i], loops[other]))
    };
    let copies = (0..loops.len()).into_par_iter().filter(is_copy);
    copies.map(|i| OnLayer { point: loops[i].start(), layer: loops[i].layer }).collect()
}

fn follows(run: &Run, other: &Run) -> bool {
    let other = Path::new(other.pieces.clone());
    run.pieces.iter().all(|piece| [0.0, 0.5].iter().all(|&t| other.distance_to(piece.at(t)) <= THIN_WALL))
}
