//! A run of pieces joined end to end, with an index over them.

use super::piece::Piece;
use super::placement::Placement;
use super::plane::{Bounds, Point, boxes_within, distance_to_box, point};
use super::tolerance::SAME_POINT;
use super::tree::Tree;

/// A stretch leaves out anything shorter. Well under `SAME_POINT`, so that what is left still joins up.
const SLIVER: f64 = SAME_POINT / 10.0;

/// Places on a path are stations: millimetres along it from its start.
#[derive(Clone, Debug)]
pub struct Path {
    pieces: Vec<Piece>,
    /// The station at which each piece ends.
    ends: Vec<f64>,
    tree: Tree,
}

impl Path {
    /// No pieces make a path of no length at the origin, so that every path has a start.
    pub fn new(mut pieces: Vec<Piece>) -> Self {
        if pieces.is_empty() {
            pieces.push(Piece::line(Point::origin(), Point::origin()));
        }
        pieces.shrink_to_fit();
        let mut station = 0.0;
        let ends = pieces.iter().map(|piece| {
            station += piece.length();
            station
        });
        Self { ends: ends.collect(), tree: Tree::new(&pieces), pieces }
    }

    /// Its pieces, of which there is at least one.
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// Where the first piece starts.
    pub fn start(&self) -> Point {
        self.pieces[0].from
    }

    /// Where the last piece ends.
    pub fn end(&self) -> Point {
        self.pieces[self.pieces.len() - 1].to
    }

    /// The station of the end.
    pub fn length(&self) -> f64 {
        self.ends[self.ends.len() - 1]
    }

    /// Whether it has a length, and ends where it starts.
    pub fn is_closed(&self) -> bool {
        self.length() > 0.0 && self.start().distance_to(self.end()) <= SAME_POINT
    }

    /// The tightest box, arcs included.
    pub fn bounds(&self) -> Bounds {
        self.tree.bounds()
    }

    /// Positive for an anticlockwise loop.
    pub fn area(&self) -> f64 {
        self.pieces.iter().map(|piece| piece.area_from(self.start())).sum()
    }

    /// The same path from its other end.
    pub fn reversed(&self) -> Self {
        Self::new(self.pieces.iter().rev().map(Piece::reversed).collect())
    }

    /// The same path, shifted.
    pub fn moved(&self, by: super::plane::Vector) -> Self {
        Self::new(self.pieces.iter().map(|piece| piece.moved(by)).collect())
    }

    /// The same path, turned about 0,0 and then shifted.
    pub fn placed(&self, placement: &Placement) -> Self {
        Self::new(self.pieces.iter().map(|piece| piece.placed(placement)).collect())
    }

    /// The station of place `t` on a piece.
    pub fn station(&self, piece: usize, t: f64) -> f64 {
        let start = if piece == 0 { 0.0 } else { self.ends[piece - 1] };
        start + (self.ends[piece] - start) * t
    }

    /// The piece and the place on it; at a joint, the piece that starts there. Wraps round a loop.
    pub fn locate(&self, station: f64) -> (usize, f64) {
        let station = if self.is_closed() { station.rem_euclid(self.length()) } else { station };
        let piece = self.ends.partition_point(|&end| end <= station).min(self.ends.len() - 1);
        let (start, end) = (self.station(piece, 0.0), self.ends[piece]);
        (piece, if end > start { ((station - start) / (end - start)).clamp(0.0, 1.0) } else { 0.0 })
    }

    /// The point at a station. Wraps round a loop, and stops at the ends of an open path.
    pub fn at(&self, station: f64) -> Point {
        let (piece, t) = self.locate(station);
        self.pieces[piece].at(t)
    }

    /// The pieces from a station onwards for `length`, going round a loop as far as it takes.
    pub fn stretch(&self, station: f64, length: f64) -> Vec<Piece> {
        let (mut index, mut t) = self.locate(station);
        let (mut pieces, mut left) = (Vec::new(), length);
        while left > SLIVER && index < self.pieces.len() {
            let piece = &self.pieces[index];
            let rest = piece.length() * (1.0 - t);
            let until = if rest <= left + SLIVER { 1.0 } else { t + left / piece.length() };
            if rest > SLIVER {
                pieces.push(piece.part(t, until));
            }
            left -= rest;
            (index, t) = (index + 1, 0.0);
            if index == self.pieces.len() && self.is_closed() {
                index = 0;
            }
        }
        pieces
    }

    /// The least `cost` over the pieces, skipping runs whose box has a `floor` no lower than the best.
    pub fn least(&self, floor: impl Fn(&Bounds) -> f64, mut cost: impl FnMut(usize) -> f64) -> f64 {
        let mut best = f64::INFINITY;
        self.tree.descend(0, 0..self.pieces.len(), &mut best, &floor, &mut cost);
        best
    }

    /// Visits the pieces whose boxes come within `reach` of `area`.
    pub fn near(&self, area: &Bounds, reach: f64, mut visit: impl FnMut(usize, &Piece)) {
        if !boxes_within(&self.bounds(), area, reach) {
            return;
        }
        let floor = |run: &Bounds| if boxes_within(run, area, reach) { 0.0 } else { f64::INFINITY };
        self.least(floor, |i| {
            if boxes_within(&self.pieces[i].bounds(), area, reach) {
                visit(i, &self.pieces[i]);
            }
            f64::INFINITY
        });
    }

    /// Visits the pairs of pieces `(of this path, of the other)` whose boxes come within `reach`.
    pub fn near_pairs(&self, other: &Self, reach: f64, mut visit: impl FnMut(usize, usize)) {
        self.near(&other.bounds(), reach, |i, piece| other.near(&piece.bounds(), reach, |j, _| visit(i, j)));
    }

    /// The distance from `p` to the nearest point of the path.
    pub fn distance_to(&self, p: Point) -> f64 {
        self.least(|run| distance_to_box(p, run), |i| self.pieces[i].distance_to(p))
    }

    /// The station of the point nearest to `p`.
    pub fn nearest_station(&self, p: Point) -> f64 {
        let (mut least, mut nearest) = (f64::INFINITY, 0);
        self.least(
            |run| distance_to_box(p, run),
            |i| {
                let distance = self.pieces[i].distance_to(p);
                if distance < least {
                    (least, nearest) = (distance, i);
                }
                distance
            },
        );
        self.station(nearest, self.pieces[nearest].nearest(p))
    }

    /// Whether a loop winds round `p`. Exact on arcs: the polygon of the chords is counted by a ray,
    /// and each arc then adds the sliver between itself and its chord.
    pub fn contains(&self, p: Point) -> bool {
        if !self.bounds().contains_inclusive(p) {
            return false;
        }
        let mut winding = 0;
        self.near(&Bounds::new(p, point(self.bounds().max.x, p.y)), SAME_POINT, |i, piece| {
            // The next piece's start, so that both agree on which side of the ray the joint lies.
            let to = self.pieces[(i + 1) % self.pieces.len()].from;
            let chord = to - piece.from;
            // A point on the chord counts as nudged right and, by far less, up.
            let side = [chord.cross(p - piece.from), -chord.y, chord.x].into_iter().find(|&s| s != 0.0).unwrap_or(0.0);
            match (piece.from.y <= p.y, to.y <= p.y) {
                (true, false) if side > 0.0 => winding += 1,
                (false, true) if side < 0.0 => winding -= 1,
                _ => {}
            }
            if let Some(bend) = piece.bend
                && side * bend.sweep < 0.0
                && bend.centre.distance_to(p) < bend.radius
            {
                winding += bend.sweep.signum() as i32;
            }
        });
        winding != 0
    }
}

/// How often two paths cross or touch.
pub fn crossing_count(one: &Path, other: &Path) -> usize {
    let mut count = 0;
    one.near_pairs(other, 0.0, |i, j| count += super::meet::crossings(&one.pieces[i], &other.pieces[j]).count());
    count
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{any_point, circle, seeded};
    use proptest::prelude::*;

    #[test]
    fn a_circle_contains_the_points_on_its_own_chord() {
        for ring in [circle(3.0, 4.0, 5.0), circle(3.0, 4.0, 5.0).reversed()] {
            assert!(ring.contains(point(3.0, 4.0)) && ring.contains(point(7.999, 4.0)));
            assert!(!ring.contains(point(7.9, 8.9)));
        }
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn a_circle_in_many_arcs_is_still_the_circle(p in any_point(), arcs in 2..70, start in 0.0..300.0) {
            let whole = circle(0.0, 0.0, 80.0);
            let step = whole.length() / f64::from(arcs);
            let ring = Path::new((0..arcs).flat_map(|i| whole.stretch(start + step * f64::from(i), step)).collect());
            let radius = p.to_vector().length();
            prop_assert_eq!(ring.contains(p), radius < 80.0);
            prop_assert!((ring.distance_to(p) - (radius - 80.0).abs()).abs() < 1e-9);
            prop_assert!((ring.area() - whole.area()).abs() < 1e-6);
        }
    }
}
