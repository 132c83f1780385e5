//! The shapes that are drawn. They are so plain that their distances are exact.

use crate::support::gcode::arc_points;
use crate::support::{Xy, distance};
use std::f64::consts::TAU;

/// Each plate lacks this much of one corner, so that its turn can be told from its outline.
const CHAMFER: f64 = 10.0;

#[derive(Clone)]
pub enum Shape {
    /// Convex, and clockwise.
    Polygon(Vec<Xy>),
    Circle {
        centre: Xy,
        radius: f64,
    },
    Line(Xy, Xy),
    Point(Xy),
}

#[derive(Clone)]
pub struct Contour {
    pub layer: &'static str,
    pub shape: Shape,
}

#[derive(Clone)]
pub struct Mark {
    pub layer: &'static str,
    pub shape: Shape,
}

#[derive(Clone)]
pub struct Part {
    pub outline: Contour,
    /// All are circles.
    pub holes: Vec<Contour>,
    pub marks: Vec<Mark>,
}

/// Quarter turns about 0,0, and then a shift.
#[derive(Clone, Copy)]
pub struct Placement {
    pub quarter_turns: usize,
    pub shift: Xy,
}

impl Placement {
    pub fn shift(shift: Xy) -> Self {
        Self { quarter_turns: 0, shift }
    }

    pub fn of(self, mut point: Xy) -> Xy {
        for _ in 0..self.quarter_turns {
            point = (-point.1, point.0);
        }
        (point.0 + self.shift.0, point.1 + self.shift.1)
    }
}

impl Shape {
    pub fn placed(&self, placement: Placement) -> Self {
        match *self {
            Self::Polygon(ref corners) => Self::Polygon(corners.iter().map(|&corner| placement.of(corner)).collect()),
            Self::Circle { centre, radius } => Self::Circle { centre: placement.of(centre), radius },
            Self::Line(from, to) => Self::Line(placement.of(from), placement.of(to)),
            Self::Point(point) => Self::Point(placement.of(point)),
        }
    }

    /// A closed shape ends where it began. A circle runs anticlockwise, so a hole too has its part on the right.
    pub fn points(&self) -> Vec<Xy> {
        match *self {
            Self::Polygon(ref corners) => [corners, &corners[..1]].concat(),
            Self::Circle { centre, radius } => {
                let start = (centre.0 + radius, centre.1);
                [vec![start], arc_points(start, centre, TAU)].concat()
            }
            Self::Line(from, to) => vec![from, to],
            Self::Point(point) => vec![point],
        }
    }

    /// The distance to the shape's line, which is negative inside it.
    pub fn distance_outside(&self, point: Xy) -> f64 {
        match *self {
            Self::Polygon(ref corners) => {
                let mut nearest = f64::MAX;
                let mut is_inside = true;
                for (number, &from) in corners.iter().enumerate() {
                    let to = corners[(number + 1) % corners.len()];
                    nearest = nearest.min(distance_to_line(point, from, to));
                    is_inside &= (to.0 - from.0) * (point.1 - from.1) < (to.1 - from.1) * (point.0 - from.0);
                }
                if is_inside { -nearest } else { nearest }
            }
            Self::Circle { centre, radius } => distance(point, centre) - radius,
            Self::Line(from, to) => distance_to_line(point, from, to),
            Self::Point(at) => distance(point, at),
        }
    }
}

fn distance_to_line(point: Xy, from: Xy, to: Xy) -> f64 {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let share = (((point.0 - from.0) * dx + (point.1 - from.1) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
    distance(point, (from.0 + share * dx, from.1 + share * dy))
}

impl Mark {
    pub fn line(layer: &'static str, from: Xy, to: Xy) -> Self {
        Self { layer, shape: Shape::Line(from, to) }
    }

    pub fn centre(layer: &'static str, at: Xy) -> Self {
        Self { layer, shape: Shape::Point(at) }
    }
}

impl Part {
    /// A rectangle on the layer Thick, less its upper right corner.
    pub fn plate((left, bottom): Xy, width: f64, height: f64) -> Self {
        let (right, top) = (left + width, bottom + height);
        let corners =
            vec![(left, bottom), (left, top), (right - CHAMFER, top), (right, top - CHAMFER), (right, bottom)];
        Self { outline: Contour { layer: "Thick", shape: Shape::Polygon(corners) }, holes: vec![], marks: vec![] }
    }

    pub fn with_hole(mut self, layer: &'static str, centre: Xy, radius: f64) -> Self {
        self.holes.push(Contour { layer, shape: Shape::Circle { centre, radius } });
        self
    }

    pub fn placed(&self, placement: Placement) -> Self {
        let mut part = self.clone();
        part.outline.shape = part.outline.shape.placed(placement);
        for hole in &mut part.holes {
            hole.shape = hole.shape.placed(placement);
        }
        for mark in &mut part.marks {
            mark.shape = mark.shape.placed(placement);
        }
        part
    }

    /// The distance to the part's metal, which is negative in it.
    pub fn distance_outside(&self, point: Xy) -> f64 {
        let outside_the_outline = self.outline.shape.distance_outside(point);
        self.holes.iter().map(|hole| -hole.shape.distance_outside(point)).fold(outside_the_outline, f64::max)
    }
}
