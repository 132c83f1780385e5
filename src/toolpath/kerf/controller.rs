//! The drawn path to program where the controller adds the kerf (G41).

use crate::geometry::{Path, Piece, Point, left_of, vector, without_specks};
use crate::plan::Role;
use crate::toolpath::stroke::{Segment, Stroke, segments};
use std::sync::Arc;

/// How far the true offset may lie from a drawn piece's own.
const SAME_OFFSET: f64 = 0.003;
/// A controller stops at an inside arc that is not this much wider than its offset.
const RADIUS_MARGIN: f64 = 0.01;
/// A track that is shorter than its contour by more than this many kerfs for each piece has lost a part of it.
const MOST_LOST_AT_A_CORNER: f64 = 4.0;
/// A loop that ends this little before its start has no overcut, rather than a whole turn of it.
const CLOSED: f64 = 0.01;
/// The coarser of the usual steps of a post, 0.0001 inch, in millimetres.
const COARSEST_STEP: f64 = 0.00254;
/// Both ends of a piece are rounded and trimmed, and a neighbour may be turned as well.
const SAFETY: f64 = 3.0;

/// A contour whose kerf the controller adds.
#[derive(Clone)]
pub struct ControllerKerf {
    pub drawn: Arc<Path>,
    pub kerf: f64,
}

impl ControllerKerf {
    /// A shorter entry would bend more tightly than the controller's offset.
    pub fn least_lead_in(&self) -> f64 {
        self.kerf / 2.0 + 2.0 * RADIUS_MARGIN
    }

    /// Rounding to the post's steps turns a short piece by up to a step over its length. The controller trims it by half
    /// the kerf times that angle at each end, and stops if nothing is left.
    fn shortest_piece(&self) -> f64 {
        SAFETY * (self.kerf / 2.0 * COARSEST_STEP).sqrt()
    }

    /// A place where the controller would gouge or stop: it follows every drawn piece, so each must have its
    /// counterpart in the true offset, `track`.
    pub fn too_tight(&self, track: &Path) -> Option<Point> {
        let pieces = self.drawn.pieces();
        if let Some(lost) = pieces.iter().find(|piece| !self.has_counterpart(piece, track)) {
            return Some(lost.at(0.5));
        }
        let least = self.drawn.length() - MOST_LOST_AT_A_CORNER * self.kerf * pieces.len() as f64;
        (track.length() < least).then(|| self.drawn.start())
    }

    fn has_counterpart(&self, piece: &Piece, track: &Path) -> bool {
        let (beside, mut found) = (piece.carried(vector(0.0, self.kerf / 2.0)), false);
        track.near(&beside.bounds(), SAME_OFFSET, |_, other| found |= beside.distance_to(other.at(0.5)) < SAME_OFFSET);
        found && piece.bend.is_none_or(|bend| bend.sweep < 0.0 || bend.radius > self.kerf / 2.0 + RADIUS_MARGIN)
    }

    /// What makes the controller's torch follow `stroke`. During the entry arc it moves over to its offset.
    pub fn before_kerf(&self, stroke: &Stroke) -> Vec<Segment> {
        let drawn = &self.drawn;
        let back = |piece: Piece, t: f64| piece.at(t) - left_of(piece.heading(t)) * self.kerf / 2.0;
        let mut cut = stroke.segments.iter().filter(|segment| segment.role == Role::Cut).map(|segment| segment.piece);
        let (Some(first), Some(last)) = (cut.next(), cut.next_back()) else { return Vec::new() };
        let (from, to) = (drawn.nearest_station(back(first, 0.0)), drawn.nearest_station(back(last, 1.0)));
        let overcut = (to - from + CLOSED).rem_euclid(drawn.length()) - CLOSED;

        let joint = drawn.at(from);
        let sweep = Piece::sweep_leaving(joint, -first.heading(0.0), stroke.pierce);
        let lead_in = Piece::bent(joint, stroke.pierce, sweep).reversed();
        let lead_out = stroke.segments.last().filter(|segment| segment.role == Role::LeadOut);
        let lead_out = lead_out.map(|lead| Piece::bent(drawn.at(to), back(lead.piece, 1.0), lead.piece.sweep()));
        segments(Role::LeadIn, [lead_in])
            .chain(segments(
                Role::Cut,
                without_specks(drawn.stretch(from, drawn.length() + overcut), self.shortest_piece()),
            ))
            .chain(segments(Role::LeadOut, lead_out))
            .collect()
    }
}
