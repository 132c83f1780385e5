//! The torch's path from on to off, before it has a feed or a place in the order.

use crate::geometry::{Piece, Point};
use crate::nest::ContourId;
use crate::plan::{Role, Work};

/// A piece of a stroke.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub piece: Piece,
    pub role: Role,
}

/// The pieces, all in one role.
pub fn segments(role: Role, pieces: impl IntoIterator<Item = Piece>) -> impl Iterator<Item = Segment> {
    pieces.into_iter().map(move |piece| Segment { piece, role })
}

#[derive(Clone, Debug)]
pub struct Stroke {
    pub work: Work,
    pub pierce: Point,
    /// The path of the torch's centre. A centre mark has none.
    pub segments: Vec<Segment>,
    /// What the program says instead, where the controller adds the kerf.
    pub before_kerf: Option<Vec<Segment>>,
    /// The outlines whose parts are free once it ends.
    pub frees: Vec<ContourId>,
}

impl Stroke {
    /// A stroke that frees nothing, with the kerf in its path.
    pub fn new(work: Work, pierce: Point, segments: impl IntoIterator<Item = Segment>) -> Self {
        Self { work, pierce, segments: segments.into_iter().collect(), before_kerf: None, frees: Vec::new() }
    }

    /// The stroke with only `share` of each lead, which is the part next to the track.
    pub fn with_leads_cut_to(&self, share: f64) -> Self {
        let shortened = |&Segment { piece, role }: &Segment| match role {
            Role::LeadIn | Role::LeadOut if share == 0.0 => None,
            Role::LeadIn => Some(Segment { piece: piece.part(1.0 - share, 1.0), role }),
            Role::LeadOut => Some(Segment { piece: piece.part(0.0, share), role }),
            Role::Cut | Role::Link => Some(Segment { piece, role }),
        };
        let segments: Vec<Segment> = self.segments.iter().filter_map(shortened).collect();
        Self { pierce: segments.first().map_or(self.pierce, |first| first.piece.from), segments, ..self.clone() }
    }

    /// Where the torch goes off.
    pub fn end(&self) -> Point {
        self.segments.last().map_or(self.pierce, |last| last.piece.to)
    }
}
