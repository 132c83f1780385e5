//! Joins loose pieces end to end, in any order and direction, across small gaps.

use crate::geometry::{BoxIndex, Piece, Point, SAME_POINT, box_at, unit};
use crate::id::{IdVec, one_each};
use crate::import::LayerId;
use crate::nest::run::{End, LEAST_LOOP_IN_TOLERANCES, Run};

/// Ends this close were meant as one point; the rest is the rounding of the file's numbers.
const EXACT: f64 = 1e-3;
/// A wider gap is bridged by a line of its own, since moving the ends would tilt the edges.
const NUDGE: f64 = 0.1;
/// A gap this small is the rounding of our own arithmetic, and no arc need be bent anew for it.
const NO_GAP: f64 = 1e-9;
/// The sine of 30 degrees. Edges that meet at less have no well-placed corner.
const CLEAR_CORNER: f64 = 0.5;
/// A restored corner lies within the gap's width of both ends, with 1 % for rounding.
const CORNER_REACH_IN_GAPS: f64 = 1.01;
/// Of the ends near one end, so many are measured and so many may be its mate: a heap of ends must not take minutes.
const MOST_NEIGHBOURS: usize = 64;
const MOST_CANDIDATES: usize = 4;

/// For each end, the end that it is joined to.
pub type Mates = IdVec<End, Option<End>>;

pub struct Chained {
    pub runs: Vec<Run>,
    /// How many real gaps were closed.
    pub gaps: usize,
}

/// Runs that follow each other.
pub struct Chain {
    /// The end by which each is entered.
    pub entries: Vec<End>,
    pub closed: bool,
}

/// Two ends that could be mates.
struct Joint {
    gap: f64,
    from: End,
    to: End,
}

/// Joins the runs whose ends are within `tolerance`. Ends where three or more meet stay loose.
pub fn chain(runs: Vec<Run>, tolerance: f64) -> Chained {
    let (mut done, mut open): (Vec<Run>, Vec<Run>) = runs.into_iter().partition(Run::is_closed);
    let mut gaps = 0;
    // Tight joints first, so that a piece shorter than the tolerance is not jumped over.
    for (reach, fork) in [(SAME_POINT, SAME_POINT), (EXACT.min(tolerance), EXACT), (tolerance, EXACT)] {
        let mates = mates(&open, reach, Some(fork));
        gaps += real_gaps(&open, &mates);
        let (closed, rest): (Vec<Run>, Vec<Run>) = join_all(&open, &mates).partition(Run::is_closed);
        done.extend(closed);
        open = rest;
    }
    done.extend(open);
    Chained { runs: done, gaps }
}

fn real_gaps(runs: &[Run], mates: &Mates) -> usize {
    let is_wide = |end: End, mate: End| mate > end && end.point(runs).distance_to(mate.point(runs)) > EXACT;
    End::all(runs.len()).filter(|&end| mates[end].is_some_and(|mate| is_wide(end, mate))).count()
}

/// Pairs off the ends within `reach`, the closest first, leaving those with two others within `fork`.
pub fn mates(runs: &[Run], reach: f64, fork: Option<f64>) -> Mates {
    let points: IdVec<End, Point> = End::all(runs.len()).map(|end| end.point(runs)).collect();
    let index = BoxIndex::numbered(points.iter_enumerated().map(|(end, &p)| (end, box_at(p, 0.0))));
    let may_join = |from: End, to: End| {
        from.run() != to.run() || (from != to && runs[from.run()].length() > LEAST_LOOP_IN_TOLERANCES * reach)
    };
    let mut joints = Vec::new();
    let mut is_fork = one_each(&points, false);
    for (from, &p) in points.iter_enumerated() {
        let neighbours = index.near(box_at(p, 0.0), reach).filter(|&to| may_join(from, to)).take(MOST_NEIGHBOURS);
        let mut near: Vec<Joint> = neighbours.map(|to| Joint { gap: p.distance_to(points[to]), from, to }).collect();
        near.sort_by(|a, b| a.gap.total_cmp(&b.gap));
        if let (Some(second), Some(fork)) = (near.get(1), fork) {
            is_fork[from] = second.gap <= fork.min(reach);
        }
        joints.extend(near.into_iter().take(MOST_CANDIDATES).filter(|joint| joint.gap <= reach && joint.to > from));
    }
    joints.sort_by(|a, b| a.gap.total_cmp(&b.gap).then((a.from, a.to).cmp(&(b.from, b.to))));
    let mut mates: Mates = one_each(&points, None);
    for Joint { from, to, .. } in joints {
        if [from, to].iter().all(|&end| mates[end].is_none() && !is_fork[end]) {
            (mates[from], mates[to]) = (Some(to), Some(from));
        }
    }
    mates
}

/// Puts every run in one chain: first the chains with loose ends, then the closed ones.
pub fn follow(mates: &Mates) -> Vec<Chain> {
    let mut used = vec![false; mates.len() / 2];
    let mut chains = Vec::new();
    let loose = End::all(used.len()).filter(|&end| mates[end].is_none());
    let starts = End::all(used.len()).filter(|end| end.is_start());
    for first in loose.chain(starts) {
        let (mut entries, mut next) = (Vec::new(), Some(first));
        while let Some(entry) = next.filter(|entry| !used[entry.run()]) {
            used[entry.run()] = true;
            entries.push(entry);
            next = mates[entry.opposite()];
        }
        if !entries.is_empty() {
            chains.push(Chain { entries, closed: mates[first].is_some() });
        }
    }
    chains
}

/// One run for each chain, with its gaps closed, on the layer of its longest member.
pub fn join_all(runs: &[Run], mates: &Mates) -> impl Iterator<Item = Run> {
    follow(mates).into_iter().map(|chain| join(runs, &chain))
}

fn join(runs: &[Run], chain: &Chain) -> Run {
    let mut pieces: Vec<Piece> = Vec::new();
    for entry in &chain.entries {
        let mut next = entry.pieces_from(runs);
        if let Some(last) = pieces.last_mut() {
            let filler = close_gap(last, &mut next[0]);
            pieces.extend(filler);
        }
        pieces.extend(next);
    }
    if chain.closed
        && let [first, .., last] = &mut pieces[..]
    {
        let filler = close_gap(last, first);
        pieces.extend(filler);
    }
    let members = chain.entries.iter().map(|entry| &runs[entry.run()]);
    let longest = members.map(|run| (run.length(), run.layer)).max_by(|(a, _), (b, _)| a.total_cmp(b));
    Run { pieces, layer: longest.map_or(LayerId::default(), |(_, layer)| layer) }
}

/// Makes `a` end where `b` starts: halfway across a small gap, else at their corner. Failing that, gives a line between.
fn close_gap(a: &mut Piece, b: &mut Piece) -> Option<Piece> {
    let gap = a.to.distance_to(b.from);
    if gap < NO_GAP {
        b.from = a.to;
        return None;
    }
    let meeting = if gap <= NUDGE { Some(a.to.lerp(b.from, 0.5)) } else { corner(a, b, gap) };
    let Some(meeting) = meeting else { return Some(Piece::line(a.to, b.from)) };
    *a = Piece::bent(a.from, meeting, a.sweep());
    *b = Piece::bent(meeting, b.to, b.sweep());
    None
}

/// The corner that both pieces point to, if it is clear and close.
fn corner(a: &Piece, b: &Piece, gap: f64) -> Option<Point> {
    let (u, v) = (unit(a.velocity(a.to)), unit(b.velocity(b.from)));
    let corner = a.to + u * ((b.from - a.to).cross(v) / u.cross(v));
    let moved = corner.distance_to(a.to).max(corner.distance_to(b.from));
    let is_close = moved <= CORNER_REACH_IN_GAPS * gap && moved < a.length().min(b.length()) / 2.0;
    (u.cross(v).abs() > CLEAR_CORNER && is_close).then_some(corner)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{Path, testing::seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(32))]
        #[test]
        fn sides_in_any_order_and_direction_make_one_loop(
            order in Just(vec![0, 1, 2, 3]).prop_shuffle(),
            reversed in any::<[bool; 4]>(),
        ) {
            let sides = Run::square(0.0, 0.0, 10.0).pieces;
            let side = |i: usize| if reversed[i] { sides[i].reversed() } else { sides[i] };
            let loose = order.into_iter().map(|i| Run { pieces: vec![side(i)], layer: LayerId::default() });
            let Chained { runs, gaps } = chain(loose.collect(), 0.05);
            prop_assert_eq!((runs.len(), gaps), (1, 0));
            prop_assert_eq!(Path::new(runs[0].pieces.clone()).area().abs(), 100.0);
        }
    }

    #[test]
    fn a_gap_within_the_tolerance_is_closed_at_its_corner() {
        let open = Run::through(&[(0.3, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0), (0.0, 0.3)]);
        assert!(!chain(vec![open.clone()], 0.4).runs[0].is_closed());
        let Chained { runs, gaps } = chain(vec![open], 0.5);
        assert_eq!((gaps, runs[0].pieces.len()), (1, 4));
        assert!(runs[0].is_closed() && runs[0].start().distance_to(Point::zero()) < SAME_POINT);
    }

    #[test]
    fn three_ends_at_one_point_stay_loose() {
        let spokes = [(5.0, 0.0), (0.0, 5.0), (-5.0, 0.0)].map(|tip| Run::through(&[(0.0, 0.0), tip]));
        assert_eq!(chain(spokes.into(), 0.05).runs.len(), 3);
    }
}
