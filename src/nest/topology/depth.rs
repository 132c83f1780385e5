//! Which loop lies in which.

use crate::geometry::{BoxIndex, Path, TOUCH, box_at};
use crate::id::IdVec;
use crate::import::LayerId;
use crate::nest::contour::{Contour, ContourId, Pins};
use crate::nest::run::Loop;
use rayon::prelude::*;
use std::sync::Arc;

/// Points that vote on whether a loop lies in another: a few settle it if they agree, else many do. Both are odd.
const FEW_VOTERS: i32 = 3;
const MANY_VOTERS: i32 = 61;
/// Shifts the voters off the corners and midpoints, where loops tend to touch.
const VOTER_SHIFT: f64 = 0.37;

/// The smallest loop around each loop.
fn parents(loops: &[Path]) -> Vec<Option<usize>> {
    let areas: Vec<f64> = loops.par_iter().map(|path| path.area().abs()).collect();
    let index = BoxIndex::new(loops.iter().map(Path::bounds));
    let smaller_first = |a: &usize, b: &usize| areas[*a].total_cmp(&areas[*b]).then(a.cmp(b));
    let mut by_area: Vec<usize> = (0..loops.len()).collect();
    by_area.sort_by(smaller_first);
    let parent = |(inner, path): (usize, &Path)| {
        let centre = path.bounds().center();
        let holds = |&outer: &usize| loops[outer].bounds().contains_inclusive(centre) && lies_in(path, &loops[outer]);
        // Two searches in step. Deep in a stack of loops the next larger one answers first, and elsewhere the index.
        let mut next_larger = by_area[by_area.partition_point(|&other| areas[other] <= areas[inner])..].iter();
        let mut around = Vec::new();
        for other in index.near(box_at(centre, 0.0), 0.0) {
            if let Some(outer) = next_larger.next().copied().filter(holds) {
                return Some(outer);
            }
            around.push(other);
        }
        around.retain(|&outer| areas[outer] > areas[inner]);
        around.sort_by(smaller_first);
        around.into_iter().find(holds)
    };
    loops.par_iter().enumerate().map(parent).collect()
}

/// For each loop, whether an odd number of loops lie around it.
fn holes(parents: &[Option<usize>]) -> Vec<bool> {
    let mut known: Vec<Option<bool>> = vec![None; parents.len()];
    for first in 0..parents.len() {
        let outwards = std::iter::successors(Some(first), |&inner| parents[inner]);
        let unknown: Vec<usize> = outwards.take_while(|&next| known[next].is_none()).collect();
        for &next in unknown.iter().rev() {
            known[next] = Some(parents[next].is_some_and(|outer| known[outer] == Some(false)));
        }
    }
    known.into_iter().flatten().collect()
}

/// Whether one loop lies in another. Points that are clear of `outer` vote, since the two may touch or cross.
pub fn lies_in(inner: &Path, outer: &Path) -> bool {
    let vote = |count: i32, clearance: f64| -> i32 {
        let points = (0..count).map(|i| inner.at(inner.length() * (f64::from(i) + VOTER_SHIFT) / f64::from(count)));
        points.filter(|&p| outer.distance_to(p) > clearance).map(|p| if outer.contains(p) { 1 } else { -1 }).sum()
    };
    let first = vote(FEW_VOTERS, TOUCH);
    if first.abs() == FEW_VOTERS {
        return first > 0;
    }
    match vote(MANY_VOTERS, TOUCH) {
        0 => vote(MANY_VOTERS, 0.0) > 0,
        votes => votes > 0,
    }
}

/// Every second depth is a hole. Each loop is turned to run with its part on the right.
pub fn contours(loops: Vec<Loop>) -> IdVec<ContourId, Contour> {
    let (loops, layers): (Vec<Path>, Vec<LayerId>) =
        loops.into_iter().map(|Loop { path, layer }| (path, layer)).unzip();
    let parents = parents(&loops);
    let holes = holes(&parents);
    let contour = |(i, path): (usize, Path)| {
        let is_hole = holes[i];
        let path = if (path.area() > 0.0) == is_hole { path } else { path.reversed() };
        Contour {
            path: Arc::new(path),
            parent: parents[i].map(ContourId::from),
            is_hole,
            layer: layers[i],
            pins: Pins::default(),
        }
    };
    loops.into_par_iter().enumerate().map(contour).collect::<Vec<_>>().into()
}

/// The contours without some, nested anew.
pub fn without(all: &IdVec<ContourId, Contour>, is_dropped: impl Fn(ContourId) -> bool) -> IdVec<ContourId, Contour> {
    contours(all.iter_enumerated().filter(|&(id, _)| !is_dropped(id)).map(|(_, kept)| loop_of(kept)).collect())
}

/// The contour as a loop again, for nesting anew.
pub fn loop_of(contour: &Contour) -> Loop {
    Loop { path: Path::clone(&contour.path), layer: contour.layer }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::nest::run::Run;

    #[test]
    fn every_second_depth_is_a_hole_and_runs_anticlockwise() {
        let squares = [Run::square(20.0, 20.0, 10.0), Run::square(0.0, 0.0, 50.0), Run::square(10.0, 10.0, 30.0)];
        let contours = contours(squares.map(Loop::from).into());
        let found: Vec<_> = contours.iter().map(|contour| (contour.parent.map(usize::from), contour.is_hole)).collect();
        assert_eq!(found, [(Some(2), false), (None, false), (Some(1), true)]);
        assert!(contours.iter().all(|contour| (contour.path.area() > 0.0) == contour.is_hole));
    }

    #[test]
    fn a_shared_edge_does_not_decide_the_side() {
        let square = |x, side| Loop::from(Run::square(x, 0.0, side)).path;
        assert!(lies_in(&square(0.0, 10.0), &square(0.0, 50.0)));
        assert!(!lies_in(&square(50.0, 10.0), &square(0.0, 50.0)));
    }
}
