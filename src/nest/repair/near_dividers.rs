//! Bend lines are seldom trimmed exactly: they stop a little short of the outline, or stand out of it.

use crate::geometry::{Path, Piece, PieceIndex, crossings};
use crate::nest::run::Run;
use std::borrow::Cow;

/// A line still reaches an outline if it stops this many millimetres short of it, or runs on past it by the second.
const SHORT_BY: f64 = 0.25;
const PAST_BY: f64 = 5.0;

/// The runs, with each straight line that all but spans a loop ending exactly on it.
pub fn with_ends_on_outlines(runs: &[Run], tolerance: f64) -> Cow<'_, [Run]> {
    let is_a_line =
        |run: &Run| matches!(run.pieces[..], [only] if only.bend.is_none() && only.length() > 2.0 * PAST_BY);
    let mut trimmed = Cow::Borrowed(runs);
    if !runs.iter().any(is_a_line) {
        return trimmed;
    }
    let mut edges: Vec<(usize, Piece)> = Vec::new();
    for (number, run) in runs.iter().enumerate().filter(|(_, run)| run.is_closed()) {
        edges.extend(run.pieces.iter().map(|&piece| (number, piece)));
    }
    let index = PieceIndex::new(edges.iter().map(|&(_, piece)| piece).enumerate());
    for (number, run) in runs.iter().enumerate().filter(|(_, run)| is_a_line(run)) {
        let (line, more) = (run.pieces[0], run.pieces[0].heading(0.0) * SHORT_BY);
        let longer = Piece::line(line.from - more, line.to + more);
        let mut met: Vec<(f64, usize)> = Vec::new();
        for (outline, edge) in index.near(&[longer], 0.0).into_iter().map(|edge: usize| edges[edge]) {
            met.extend(crossings(&longer, &edge).map(|(t, _)| (t, outline)));
        }
        met.sort_by(|a, b| a.0.total_cmp(&b.0));
        let [(first, outline), .., (last, other)] = met[..] else { continue };
        let within = longer.part(first, last);
        let miss = within.from.distance_to(line.from).max(within.to.distance_to(line.to));
        if outline == other
            && (tolerance..=PAST_BY).contains(&miss)
            && Path::new(runs[outline].pieces.clone()).contains(within.at(0.5))
        {
            trimmed.to_mut()[number].pieces = vec![within];
        }
    }
    trimmed
}
