//! Entries at outside corners, where a lead leaves no mark on an edge.

use super::clearance::EntrySpan;
use super::entry::LeadEntry;
use super::lead::{Lead, LeadShape};
use super::scrap::Scrap;
use crate::geometry::{Path, Piece, turn};

/// A sharper turn than this, in radians, is a corner.
const CORNER: f64 = 0.7;
/// An outside arc within this of half the kerf is a corner that the kerf has rounded.
const ROUNDED_CORNER: f64 = 0.003;
/// A stretch starts at a joint if it is this close; and the piece before it lies this far back.
const AT_A_JOINT: f64 = 1e-5;
const JUST_BEFORE: f64 = 1e-4;

/// Whether a piece of a track is the arc round a sharp outside corner.
pub fn is_rounded_corner(piece: &Piece, kerf: f64) -> bool {
    piece.bend.is_some_and(|bend| bend.sweep < 0.0 && (bend.radius - kerf / 2.0).abs() < ROUNDED_CORNER)
}

/// The entry at the corner where a stretch starts, or at the one that it rounds, with the first shape of lead-in that
/// fits. A line that runs on from the edge is tried after the `shapes` that curve, and before those that do not.
pub fn corner_entry(stretch: &LeadEntry, shapes: &[LeadShape], kerf: f64, scrap: &Scrap) -> Option<LeadEntry> {
    let (t, in_line) = if is_rounded_corner(&stretch.on, kerf) && -stretch.on.sweep() >= CORNER {
        (0.5, None)
    } else if turn_before(stretch, scrap.path, kerf) >= CORNER {
        (0.0, Some(LeadShape::InLine { corner_radius: kerf / 2.0 }))
    } else {
        return None;
    };
    let (curved, straight): (Vec<LeadShape>, Vec<LeadShape>) = shapes.iter().partition(|shape| shape.is_curved());
    let with_shape = |shape: LeadShape| LeadEntry { lead_in: Lead { shape, ..stretch.lead_in }, ..stretch.at(t) };
    let mut entries = curved.into_iter().chain(in_line).chain(straight).map(with_shape);
    entries.find(|entry| !scrap.legal(entry, EntrySpan { from: t, to: t }).is_empty())
}

/// Radians that the track has just turned round an outside corner.
fn turn_before(stretch: &LeadEntry, path: &Path, kerf: f64) -> f64 {
    let (piece, _) = path.locate(stretch.station - JUST_BEFORE);
    let before = &path.pieces()[piece];
    if before.to.distance_to(stretch.on.from) > AT_A_JOINT {
        0.0
    } else if is_rounded_corner(before, kerf) {
        -before.sweep()
    } else {
        -turn(before.heading(1.0), stretch.on.heading(0.0))
    }
}
