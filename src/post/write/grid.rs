//! Rounds a path to the controller's steps. Positions are rounded first and everything else is worked
//! out from them, so incremental moves cannot drift and every arc is true to its rounded ends.

use crate::geometry::{Piece, Point, left_of, point, unit};
use crate::post::format::Moves;
use std::f64::consts::TAU;

/// How far the lines that stand in for an arc may leave it.
pub const CHORD_TOLERANCE: f64 = 0.005;
/// Controllers take a smaller radius for none.
const LEAST_RADIUS: f64 = 0.01;
/// Past three quarters of a turn, rounded ends fix the centre too loosely.
const WIDEST_DEGREES: f64 = 270.0;
/// In radians: arithmetic must not make a half or a whole circle into a little more or less.
const SWEEP_NOISE: f64 = 1e-6;

/// A position in whole steps.
pub type Steps = [i64; 2];

/// One move of the program.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GridMove {
    pub to: Steps,
    pub arc: Option<GridArc>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GridArc {
    pub centre: Steps,
    pub anticlockwise: bool,
}

#[derive(Clone, Copy)]
pub struct StepGrid {
    /// Millimetres in one step.
    pub step: f64,
}

impl StepGrid {
    /// The nearest position.
    pub fn round(&self, p: Point) -> Steps {
        [(p.x / self.step).round() as i64, (p.y / self.step).round() as i64]
    }

    fn point(&self, [x, y]: Steps) -> Point {
        point(x as f64 * self.step, y as f64 * self.step)
    }

    /// The blocks that follow `pieces` from the rounded position `at`.
    pub fn blocks(&self, mut at: Steps, pieces: impl Iterator<Item = Piece>, moves: &Moves) -> Vec<GridMove> {
        let mut blocks = Vec::new();
        for piece in joined(pieces) {
            let radius = piece.bend.map_or(0.0, |bend| bend.radius);
            let as_arc = moves.arcs && (LEAST_RADIUS.max(2.0 * self.step)..=moves.max_radius).contains(&radius);
            if let Some(bend) =
                piece.bend.filter(|bend| as_arc && moves.full_circles && bend.sweep.abs() > TAU - SWEEP_NOISE)
            {
                blocks.push(GridMove {
                    to: at,
                    arc: Some(GridArc { centre: self.round(bend.centre), anticlockwise: bend.sweep > 0.0 }),
                });
                continue;
            }
            let widest = moves.max_sweep.min(WIDEST_DEGREES).to_radians() + SWEEP_NOISE;
            let count = if as_arc {
                (piece.sweep().abs() / widest).ceil().max(1.0) as usize
            } else {
                piece.chords(CHORD_TOLERANCE)
            };
            for i in 0..count {
                let part = piece.part(i as f64 / count as f64, (i + 1) as f64 / count as f64);
                let to = self.round(part.to);
                // An arc whose ends round to one point would be read as a full circle.
                if to != at {
                    blocks.push(GridMove { to, arc: self.arc(at, to, &part).filter(|_| as_arc) });
                    at = to;
                }
            }
        }
        blocks
    }

    /// The rounded centre, unless the arc is so flat that rounding could turn it inside out.
    fn arc(&self, from: Steps, to: Steps, piece: &Piece) -> Option<GridArc> {
        let bend = piece.bend.filter(|bend| bend.radius * (1.0 - (bend.sweep / 2.0).cos()) > self.step / 2.0)?;
        let (from, to) = (self.point(from), self.point(to));
        let mismatch =
            |centre: Steps| (self.point(centre).distance_to(from) - self.point(centre).distance_to(to)).abs();
        let mut centre = self.round(bend.centre);
        if mismatch(centre) > self.step {
            let (middle, across) = (from.lerp(to, 0.5), unit(left_of(to - from)));
            centre = self.round(middle + across * across.dot(bend.centre - middle));
        }
        Some(GridArc { centre, anticlockwise: bend.sweep > 0.0 })
    }
}

/// The pieces, where each that only continues the one before has been made part of it.
fn joined(pieces: impl Iterator<Item = Piece>) -> Vec<Piece> {
    let mut whole: Vec<Piece> = Vec::new();
    for piece in pieces {
        if let Some(last) = whole.last_mut()
            && let Some(longer) = last.continued_by(&piece)
        {
            *last = longer;
        } else {
            whole.push(piece);
        }
    }
    whole
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{any_point, seeded};
    use crate::geometry::{turn, vector};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(5000))]

        #[test]
        fn rounding_keeps_an_arc_true(centre in any_point(), size in -3.0..4.0, sweep in -4.0..0.79, start in 0.0..TAU, side: bool) {
            let (radius, sweep) = (10_f64.powf(size), 10_f64.powf(sweep) * if side { 1.0 } else { -1.0 });
            let from = centre + vector(start.cos(), start.sin()) * radius;
            let grid = StepGrid { step: 0.001 };
            let mut at = grid.round(from);
            let mut length = 0.0;
            for block in grid.blocks(at, Piece::round(centre, from, sweep), &Moves::default()) {
                let (a, b) = (grid.point(at), grid.point(block.to));
                length += block.arc.map_or(a.distance_to(b), |GridArc { centre, anticlockwise }| {
                    let (u, v) = (a - grid.point(centre), b - grid.point(centre));
                    assert!((u.length() - v.length()).abs() < 0.0015 && a != b);
                    u.length() * (turn(u, v) * if anticlockwise { 1.0 } else { -1.0 }).rem_euclid(TAU)
                });
                at = block.to;
            }
            let slack = if radius < LEAST_RADIUS { 0.03 } else { 0.01 };
            prop_assert!((length - radius * sweep.abs()).abs() < slack, "{length} for {}", radius * sweep);
        }
    }
}
