//! Slows the torch round the tight ends of a long cut-out, as in a small hole. The rest is cut at the full feed.

use crate::plan::{Move, Role};
use crate::settings::Process;

/// Radians that a tight curve must turn to be an end. A rounded corner turns less.
const LEAST_TURN: f64 = 135.0_f64.to_radians();
/// A shorter end is a corner, which the machine slows down for by itself.
const LEAST_LENGTH: f64 = 3.0;

/// The height is held there too, since the arc's voltage rises as the torch slows.
pub fn slow_at_tight_ends(moves: &mut [Move], process: &Process) {
    // The scrap is on the left, so the inside of an end turns that way.
    let is_tight = |next: &Move| {
        let is_small = |radius: f64| 2.0 * radius + process.kerf < process.small_hole;
        next.role == Role::Cut && next.piece.bend.is_some_and(|bend| bend.sweep > 0.0 && is_small(bend.radius))
    };
    for run in moves.chunk_by_mut(|a, b| is_tight(a) == is_tight(b)).filter(|run| is_tight(&run[0])) {
        let turn: f64 = run.iter().map(|next| next.piece.sweep()).sum();
        let length: f64 = run.iter().map(|next| next.piece.length()).sum();
        if turn >= LEAST_TURN && length >= LEAST_LENGTH {
            for next in run {
                next.feed *= process.small_hole_percent / 100.0;
                next.holds_height = true;
            }
        }
    }
}
