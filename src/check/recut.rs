//! A plasma arc goes out where there is no metal under it, so no cut may run on inside an earlier kerf.

use super::replay::{CutMove, Replay};
use crate::geometry::Point;
use crate::plan::{Role, Work};
use rayon::prelude::*;

/// Curves that touch share a kerf for a little way. A stroke may do so for this many millimetres on end.
const LONGEST_RUN: f64 = 50.0;
/// The step at which that is measured.
const STEP: f64 = 2.0;

/// A place where the torch has run for too long with its centre in the kerf of an earlier stroke.
pub fn recut(replay: &Replay) -> Option<Point> {
    let strokes: Vec<&[CutMove]> = replay.moves.chunk_by(|a, b| a.step == b.step).collect();
    strokes.into_par_iter().find_map_first(|stroke| end_of_long_run(stroke, replay))
}

fn is_on_a_contour(next: &CutMove) -> bool {
    next.role == Role::Cut && next.work != Work::Slit
}

fn end_of_long_run(stroke: &[CutMove], replay: &Replay) -> Option<Point> {
    let (reach, mut run) = (replay.kerf / 2.0, 0.0);
    if stroke.last().is_none_or(|last| last.station + last.piece.length() < LONGEST_RUN) {
        return None;
    }
    for next in stroke.iter().filter(|next| is_on_a_contour(next)) {
        let near = replay.moves_near(next.piece, reach);
        let earlier: Vec<&CutMove> = near.filter(|other| other.step < next.step && is_on_a_contour(other)).collect();
        if earlier.is_empty() {
            run = 0.0;
            continue;
        }
        let count = (next.piece.length() / STEP).ceil();
        for sample in 0..count as usize {
            let place = next.piece.at((sample as f64 + 0.5) / count);
            let is_inside = earlier.iter().any(|other| other.piece.distance_to(place) < reach);
            run = if is_inside { run + next.piece.length() / count } else { 0.0 };
            if run > LONGEST_RUN && !replay.is_excused(place) {
                return Some(place);
            }
        }
    }
    None
}
