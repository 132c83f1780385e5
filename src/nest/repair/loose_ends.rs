//! Ends that meet nothing: the two sides of a small gap, and the tips of strays and spurs.

use super::chain::{follow, join_all, mates};
use super::ring::Ring;
use crate::geometry::{BoxIndex, Point, SAME_POINT, box_at};
use crate::id::IdVec;
use crate::nest::run::{End, OnLayer, Run};

/// Two ends this close, with no third near them, were meant to meet. A tab that is left on purpose is wider.
const LONE_GAP: f64 = 0.25 + SAME_POINT;

pub struct ClosedGap {
    pub place: OnLayer,
    pub width: f64,
}

/// Closes each small gap whose two ends have no other partner and lie on no other line.
pub fn close_lone_gaps(runs: &mut Vec<Run>, same_line: f64) -> Vec<ClosedGap> {
    let mut open: Vec<Run> = runs.iter().filter(|run| !run.is_closed()).cloned().collect();
    let mut mates = mates(&open, LONE_GAP, Some(LONE_GAP));
    if mates.iter().all(Option::is_none) {
        return Vec::new();
    }
    let closed = || runs.iter().filter(|run| run.is_closed());
    let touched = touched_runs(&open, open.iter().chain(closed()), same_line);
    for end in End::all(open.len()) {
        if let Some(mate) = mates[end]
            && touched[end].iter().any(|&run| run != mate.run())
        {
            (mates[end], mates[mate]) = (None, None);
        }
    }
    let slits =
        follow(&mates).into_iter().filter(|chain| chain.closed && !Ring::of(&open, &chain.entries).is_outline());
    for entry in slits.flat_map(|chain| chain.entries) {
        (mates[entry], mates[entry.opposite()]) = (None, None);
    }

    let mut gaps = Vec::new();
    for end in End::all(open.len()) {
        if let Some(mate) = mates[end].filter(|&mate| mate > end) {
            let (from, to): (Point, Point) = (end.point(&open), mate.point(&open));
            let place = OnLayer { point: from.lerp(to, 0.5), layer: open[end.run()].layer };
            gaps.push(ClosedGap { place, width: from.distance_to(to) });
        }
    }
    if !gaps.is_empty() {
        open = join_all(&open, &mates).collect();
        runs.retain(Run::is_closed);
        runs.extend(open);
    }
    gaps
}

/// Drops the open runs shorter than `least` that have a free end, and returns how many there were.
pub fn drop_strays(runs: &mut Vec<Run>, least: f64, same_line: f64) -> usize {
    let is_short = |run: &Run| !run.is_closed() && run.length() < least;
    let short: Vec<Run> = runs.iter().filter(|run| is_short(run)).cloned().collect();
    // A drawing of nothing but short lines has a doubtful size, and no strays.
    if short.is_empty() || short.len() == runs.len() {
        return 0;
    }
    let touched = touched_runs(&short, short.iter().chain(runs.iter().filter(|run| !is_short(run))), same_line);
    let is_held = |end: End| touched[end].iter().any(|&run| run >= short.len());
    let starts = End::all(short.len()).filter(|end| end.is_start());
    let mut is_link = starts.map(|start| is_held(start) && is_held(start.opposite()));
    let before = runs.len();
    runs.retain(|run| !is_short(run) || is_link.next() == Some(true));
    before - runs.len()
}

/// For each end of the `open` runs, the numbers of the others among `all` that it lies on. `all` begins with `open`.
fn touched_runs<'a>(open: &[Run], all: impl Iterator<Item = &'a Run>, reach: f64) -> IdVec<End, Vec<usize>> {
    let index = BoxIndex::numbered(End::all(open.len()).map(|end| (end, box_at(end.point(open), 0.0))));
    let mut touched: IdVec<End, Vec<usize>> = End::all(open.len()).map(|_| Vec::new()).collect();
    for (number, run) in all.enumerate() {
        for piece in &run.pieces {
            for end in index.near(piece.bounds(), reach) {
                if end.run() != number && piece.distance_to(end.point(open)) <= reach {
                    touched[end].push(number);
                }
            }
        }
    }
    touched
}
