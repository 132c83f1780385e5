//! One line or circular arc.

use super::{Bounds, Point, SAME_POINT, Vector, around, left_of, turn, unit, vector};
use std::f64::consts::{PI, TAU};

/// An arc that stands less than this off its chord is a line; its centre would be too far to use.
const FLAT: f64 = 1e-5;

/// A line, or an arc of at most half a turn. Places on it are `t` from 0 to 1, even in length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    pub from: Point,
    pub to: Point,
    pub bend: Option<Bend>,
}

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
    pub fn line(from: Point, to: Point) -> Self {
        Self { from, to, bend: None }
    }

    /// The arc between two points that turns by `sweep`, split in two beyond half a turn.
    pub fn swept(from: Point, to: Point, sweep: f64) -> impl Iterator<Item = Self> {
        let whole = Self::bent(from, to, sweep);
        let halves = whole.bend.is_some() && sweep.abs() > PI + 1e-6;
        let pieces = if halves { [whole.part(0.0, 0.5), whole.part(0.5, 1.0)] } else { [whole; 2] };
        pieces.into_iter().take(1 + usize::from(halves))
    }

    /// As [`Self::swept`], for a sweep known to be at most half a turn.
    pub fn bent(from: Point, to: Point, sweep: f64) -> Self {
        let chord = to - from;
        if chord.length() * (sweep / 4.0).tan().abs() / 2.0 < FLAT || chord.length() < 1e-12 {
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
        let count = (sweep.abs() / (PI + 1e-6)).ceil().max(1.0);
        let bend = Bend { centre, radius: centre.distance_to(from), sweep: sweep / count };
        let at = move |i: usize| centre + rotated(from - centre, bend.sweep * i as f64);
        (0..count as usize).map(move |i| Self { from: at(i), to: at(i + 1), bend: Some(bend) })
    }

    pub fn sweep(&self) -> f64 {
        self.bend.map_or(0.0, |bend| bend.sweep)
    }

    pub fn length(&self) -> f64 {
        self.bend.map_or_else(|| self.from.distance_to(self.to), |bend| bend.radius * bend.sweep.abs())
    }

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

    pub fn nearest(&self, p: Point) -> f64 {
        self.project(p).clamp(0.0, 1.0)
    }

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
            let ahead = bend.sweep.abs() > 1.0 || first.dot(direction) > 0.0;
            ahead && first.cross(direction) * side >= 0.0 && direction.cross(last) * side >= 0.0
        })
    }

    pub fn reversed(&self) -> Self {
        Self { from: self.to, to: self.from, bend: self.bend.map(|bend| Bend { sweep: -bend.sweep, ..bend }) }
    }

    pub fn part(&self, from: f64, to: f64) -> Self {
        let bend = self.bend.map(|bend| Bend { sweep: bend.sweep * (to - from), ..bend }).filter(|_| from != to);
        Self { from: self.at(from), to: self.at(to), bend }
    }

    pub fn moved(&self, by: Vector) -> Self {
        let bend = self.bend.map(|bend| Bend { centre: bend.centre + by, ..bend });
        Self { from: self.from + by, to: self.to + by, bend }
    }

    /// The path of a point that rides along at `offset`: so far ahead, and so far to the left.
    pub fn carried(&self, offset: Vector) -> Self {
        let [from, to] =
            [0.0, 1.0].map(|t| self.at(t) + self.heading(t) * offset.x + left_of(self.heading(t)) * offset.y);
        let bend = self.bend.map(|bend| Bend { radius: bend.centre.distance_to(from), ..bend });
        Self { from, to, bend: bend.filter(|bend| bend.radius > 1e-9) }
    }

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
            (Some(a), Some(b)) if a.sweep * b.sweep > 0.0 && a.centre.distance_to(b.centre) < 10.0 * SAME_POINT => {
                Some(joined(Some(Bend { sweep: a.sweep + b.sweep, ..a }))).filter(|arc| arc.sweep().abs() < TAU + 1e-6)
            }
            _ => None,
        }
    }
}
