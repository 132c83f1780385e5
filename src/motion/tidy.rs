//! Takes out of a stroke the moves that are too short for a controller to follow at speed.

use crate::geometry::without_specks;
use crate::toolpath::{Segment, segments};

/// No move is to be under 0.02 mm as it is written, and rounding to a ten-thousandth of an inch can take the rest.
const SHORTEST_MOVE: f64 = 0.025;

/// The same path, with each speck made part of a neighbour that has its role.
pub fn tidied(stroke: &[Segment]) -> Vec<Segment> {
    let mut tidy = Vec::with_capacity(stroke.len());
    for run in stroke.chunk_by(|a, b| a.role == b.role) {
        tidy.extend(segments(run[0].role, without_specks(run.iter().map(|segment| segment.piece), SHORTEST_MOVE)));
    }
    tidy
}
