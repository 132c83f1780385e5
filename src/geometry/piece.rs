//! One line or circular arc.

use super::placement::Placement;
use super::plane::{Bounds, Point, Vector, around, left_of, turn, unit, vector};
use super::tolerance::{NO_LENGTH, NO_RADIUS, SAME_ANGLE, SAME_POINT};
use std::f64::consts::{PI, TAU};

/// An arc that stands less than this off its chord is a line; its centre would be too far to use.
const FLAT: f64 = 1e-5;
/// Centres are worked out from the ends, so they agree less well than points do.
const SAME_CENTRE: f64 = 10.0 * SAME_POINT;
/// Radians. On a narrower arc, rounding could let the opposite direction pass for one between its ends.
const NARROW_SWEEP: f64 = 1.0;

/// A line, or an arc of at most half a turn. Places on it are `t` from 0 to 1, even in length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    pub from: Point,
    pub to: Point,
    pub bend: Option<Bend>,
}

/// What makes a piece an arc.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bend {
    pub centre: Point,
    pub radius: f64,
    /// Radians, positive anticlockwise.
    pub sweep: f64,
}

fn rotated(v: Vector, angle: f64) -> Vector {
    let (sin, cos) = angle.sin_cos();
    v * cos + left_of(v) * sin
}

impl Piece {
    /// A straight piece, which may have no length.
    pub fn line(from: Point, to: Point) -> Self {
        Self { from, to, bend: None }
    }

    /// The arc between two points that turns by `sweep`, split in two beyond half a turn.
    pub fn swept(from: Point, to: Point, sweep: f64) -> impl Iterator<Item = Self> {
        let whole = Self::bent(from, to, sweep);
        let halves = whole.bend.is_some() && sweep.abs() > PI + SAME_ANGLE;
        let pieces = if halves { [whole.part(0.0, 0.5), whole.part(0.5, 1.0)] } else { [whole; 2] };
        pieces.into_iter().take(1 + usize::from(halves))
    }

    /// As [`Self::swept`], for a sweep known to be at most half a turn.
    pub fn bent(from: Point, to: Point, sweep: f64) -> Self {
        let chord = to - from;
        if chord.length() * (sweep / 4.0).tan().abs() / 2.0 < FLAT || chord.length() < NO_LENGTH {
            return Self::line(from, to);
        }
        let centre = from.lerp(to, 0.5) + left_of(chord) * (0.5 / (sweep / 2.0).tan());
        Self { from, to, bend: Some(Bend { centre, radius: centre.distance_to(from), sweep }) }
    }

    /// The sweep of the arc that leaves `from` along `heading` and reaches `to`.
    pub fn sweep_leaving(from: Point, heading: Vector, to: Point) -> f64 {
        2.0 * turn(heading, to - from)
    }

    /// An arc of any sweep about `centre`, in equal pieces.
    pub fn round(centre: Point, from: Point, sweep: f64) -> impl Iterator<Item = Self> {
        let count = (sweep.abs() / (PI + SAME_ANGLE)).ceil().max(1.0);
        let bend = Bend { centre, radius: centre.distance_to(from), sweep: sweep / count };
        let at = move |i: usize| centre + rotated(from - centre, bend.sweep * i as f64);
        (0..count as usize).map(move |i| Self { from: at(i), to: at(i + 1), bend: Some(bend) })
    }

    /// Radians turned, positive anticlockwise; 0 for a line.
    pub fn sweep(&self) -> f64 {
        self.bend.map_or(0.0, |bend| bend.sweep)
    }

    /// The length along the piece.
    pub fn length(&self) -> f64 {
        self.bend.map_or_else(|| self.from.distance_to(self.to), |bend| bend.radius * bend.sweep.abs())
    }

    /// The point at place `t`; exactly the ends at 0 and 1.
    pub fn at(&self, t: f64) -> Point {
        match self.bend {
            _ if t == 0.0 => self.from,
            _ if t == 1.0 => self.to,
            None => self.from.lerp(self.to, t),
            Some(bend) => bend.centre + rotated(self.from - bend.centre, bend.sweep * t),
        }
    }

    /// The derivative of [`Self::at`], at the point `p` of the piece.
    pub fn velocity(&self, p: Point) -> Vector {
        self.bend.map_or(self.to - self.from, |bend| left_of(p - bend.centre) * bend.sweep)
    }

    /// The unit tangent at place `t`; zero on a piece of no length.
    pub fn heading(&self, t: f64) -> Vector {
        unit(self.velocity(self.at(t)))
    }

    /// Where `p` falls on the whole line or circle; outside 0..1 beyond the ends.
    pub fn project(&self, p: Point) -> f64 {
        match self.bend {
            None => {
                let along = self.to - self.from;
                if along.square_length() > 0.0 { along.dot(p - self.from) / along.square_length() } else { 0.0 }
            }
            Some(bend) if bend.sweep == 0.0 => 0.0,
            Some(bend) => {
                let angle = turn(self.from - bend.centre, p - bend.centre) * bend.sweep.signum();
                (if angle < bend.sweep.abs() / 2.0 - PI { angle + TAU } else { angle }) / bend.sweep.abs()
            }
        }
    }

    /// The place on the piece that is nearest to `p`.
    pub fn nearest(&self, p: Point) -> f64 {
        self.project(p).clamp(0.0, 1.0)
    }

    /// The distance from `p` to the nearest point of the piece.
    pub fn distance_to(&self, p: Point) -> f64 {
        match self.bend {
            Some(bend) if self.spans(p - bend.centre) => (bend.centre.distance_to(p) - bend.radius).abs(),
            Some(_) => p.distance_to(self.from).min(p.distance_to(self.to)),
            None => p.distance_to(self.at(self.nearest(p))),
        }
    }

    /// Whether an arc passes the given direction from its centre.
    pub(super) fn spans(&self, direction: Vector) -> bool {
        self.bend.is_some_and(|bend| {
            let (first, last, side) = (self.from - bend.centre, self.to - bend.centre, bend.sweep.signum());
            let ahead = bend.sweep.abs() > NARROW_SWEEP || first.dot(direction) > 0.0;
            ahead && first.cross(direction) * side >= 0.0 && direction.cross(last) * side >= 0.0
        })
    }

    /// The same piece from its other end.
    pub fn reversed(&self) -> Self {
        Self { from: self.to, to: self.from, bend: self.bend.map(|bend| Bend { sweep: -bend.sweep, ..bend }) }
    }

    /// The stretch between two places.
    pub fn part(&self, from: f64, to: f64) -> Self {
        let bend = self.bend.map(|bend| Bend { sweep: bend.sweep * (to - from), ..bend }).filter(|_| from != to);
        Self { from: self.at(from), to: self.at(to), bend }
    }

    /// The same piece, shifted.
    pub fn moved(&self, by: Vector) -> Self {
        let bend = self.bend.map(|bend| Bend { centre: bend.centre + by, ..bend });
        Self { from: self.from + by, to: self.to + by, bend }
    }

    /// The same piece, turned about 0,0 and then shifted.
    pub fn placed(&self, placement: &Placement) -> Self {
        let bend = self.bend.map(|bend| Bend { centre: placement.apply(bend.centre), ..bend });
        Self { from: placement.apply(self.from), to: placement.apply(self.to), bend }
    }

    /// The path of a point that rides along at `offset`: so far ahead, and so far to the left.
    pub fn carried(&self, offset: Vector) -> Self {
        let [from, to] =
            [0.0, 1.0].map(|t| self.at(t) + self.heading(t) * offset.x + left_of(self.heading(t)) * offset.y);
        let bend = self.bend.map(|bend| Bend { radius: bend.centre.distance_to(from), ..bend });
        Self { from, to, bend: bend.filter(|bend| bend.radius > NO_RADIUS) }
    }

    /// The tightest box, with the bulge of an arc.
    pub fn bounds(&self) -> Bounds {
        let mut bounds = Bounds::new(self.from.min(self.to), self.from.max(self.to));
        let Some(bend) = self.bend else { return bounds };
        for axis in [vector(1.0, 0.0), vector(0.0, 1.0), vector(-1.0, 0.0), vector(0.0, -1.0)] {
            if self.spans(axis) {
                let p = bend.centre + axis * bend.radius;
                bounds = around(bounds, Bounds::new(p, p));
            }
        }
        bounds
    }

    /// The least of `direction · p` over the piece.
    pub fn lowest_along(&self, direction: Vector) -> f64 {
        match self.bend {
            Some(bend) if self.spans(-direction) => {
                direction.dot(bend.centre.to_vector()) - bend.radius * direction.length()
            }
            _ => direction.dot(self.from.to_vector()).min(direction.dot(self.to.to_vector())),
        }
    }

    /// The signed area swept as seen from `origin`.
    pub fn area_from(&self, origin: Point) -> f64 {
        let bulge = self.bend.map_or(0.0, |bend| bend.radius * bend.radius * (bend.sweep - bend.sweep.sin()));
        ((self.from - origin).cross(self.to - origin) + bulge) / 2.0
    }

    /// How many equal chords keep within `tolerance` of the piece.
    pub fn chords(&self, tolerance: f64) -> usize {
        self.bend
            .map_or(1, |bend| (bend.sweep.abs() * (bend.radius / (8.0 * tolerance)).sqrt()).ceil().max(1.0) as usize)
    }

    /// This piece and the next as one, if they lie on one line or circle. An arc may exceed half a turn.
    pub fn continued_by(&self, next: &Self) -> Option<Self> {
        let joined = |bend| Self { from: self.from, to: next.to, bend };
        match (self.bend, next.bend) {
            (None, None) => Some(joined(None)).filter(|line| line.distance_to(self.to) < SAME_POINT),
            (Some(a), Some(b)) if a.sweep * b.sweep > 0.0 && a.centre.distance_to(b.centre) < SAME_CENTRE => {
                Some(joined(Some(Bend { sweep: a.sweep + b.sweep, ..a })))
                    .filter(|arc| arc.sweep().abs() < TAU + SAME_ANGLE)
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{any_piece, any_point, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn its_measures_agree_with_its_points(piece in any_piece(), p in any_point()) {
            let points: Vec<Point> = (0..=500).map(|i| piece.at(f64::from(i) / 500.0)).collect();
            let walked: f64 = points.windows(2).map(|pair| pair[0].distance_to(pair[1])).sum();
            prop_assert!((walked - piece.length()).abs() < 0.01);
            let (sampled, bounds) = (Bounds::from_points(&points), piece.bounds());
            prop_assert!(sampled.min.distance_to(bounds.min) + sampled.max.distance_to(bounds.max) < 0.01);
            let distance = piece.distance_to(p);
            prop_assert!((piece.at(piece.nearest(p)).distance_to(p) - distance).abs() < SAME_POINT);
            prop_assert!(points.iter().all(|q| q.distance_to(p) > distance - SAME_POINT));
        }

        #[test]
        fn its_parts_join_up_again(piece in any_piece(), t in 0.1..0.9) {
            let (first, second) = (piece.part(0.0, t), piece.part(t, 1.0));
            let joined = first.continued_by(&second).unwrap();
            prop_assert!(joined.at(0.3).distance_to(piece.reversed().at(0.7)) < SAME_POINT);
        }
    }
}
