//! One lead: its shape, and the scrap that it needs.
//!
//! A lead is legal where a few discs that cover it hold no cut path. They move rigidly with the place
//! where it joins, so their centres trace lines and arcs, and a whole stretch is tested at once.

use crate::geometry::{Piece, Point, Vector, vector};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// A tangent arc of about a quarter turn.
    Quarter,
    /// A tangent half circle, which needs no more room than a square lead.
    Half,
    /// A line square to the edge.
    Square,
    /// A line that carries the first edge back past its corner, whose radius is given.
    InLine(f64),
}

/// The torch is `length` from the cut path at the lead's far end. No length is no lead.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lead {
    pub shape: Shape,
    pub length: f64,
    /// -1 for a lead-in, which lies behind its joint, and 1 for a lead-out.
    pub way: f64,
}

impl Lead {
    /// Its far end from a joint on `piece`: along the heading, and to the left.
    pub fn tip(&self, piece: &Piece) -> Vector {
        let length = self.length;
        match (self.shape, piece.bend) {
            _ if length == 0.0 => Vector::zero(),
            (Shape::Half | Shape::Square, _) => vector(0.0, length),
            (Shape::InLine(corner), _) => vector(self.way * (length * (length + 2.0 * corner)).sqrt(), 0.0),
            (Shape::Quarter, None) => vector(self.way * length, length),
            (Shape::Quarter, Some(bend)) => {
                // On the concentric circle, so that it is still `length` from the arc.
                let radius = bend.radius * bend.sweep.signum();
                let angle = if radius > 0.0 { length / radius } else { length / (radius - length) };
                vector(self.way * (radius - length) * angle.sin(), radius - (radius - length) * angle.cos())
            }
        }
    }

    /// The centres and radii of the discs that must be empty; `None` where the path bends too tightly.
    pub fn discs(&self, piece: &Piece) -> Option<Vec<(Vector, f64)>> {
        if self.length == 0.0 {
            return Some(Vec::new());
        } else if piece.bend.is_some_and(|bend| bend.sweep > 0.0 && bend.radius < self.length - 1e-9) {
            return None;
        }
        let tip = self.tip(piece);
        let radius = tip.square_length() / (2.0 * tip.y);
        let arc = (self.shape == Shape::Quarter).then_some((vector(0.0, radius), radius));
        Some([(tip, self.length)].into_iter().chain(arc).collect())
    }

    /// The move between the joint, where the cut has the given heading, and the far end.
    pub fn piece(&self, joint: Point, heading: Vector, tip: Point) -> Option<Piece> {
        let curved = matches!(self.shape, Shape::Quarter | Shape::Half);
        let outwards =
            Piece::bent(joint, tip, if curved { Piece::sweep_leaving(joint, heading * self.way, tip) } else { 0.0 });
        (self.length > 0.0).then(|| if self.way < 0.0 { outwards.reversed() } else { outwards })
    }
}
