//! The places beside a loop where it could be pierced with a full lead.

use crate::geometry::{Path, Point, TOUCH, left_of, turn, unit};
use crate::settings::LeadRoom;

/// So many places are tried at even steps round a loop, and at most as many at its corners.
const PLACES: usize = 40;
/// A smaller turn, in radians, is no corner.
const LEAST_CORNER: f64 = 0.3;

/// The loop has its metal on the right. Places that it comes too near to itself are left out.
pub fn pierces_beside(path: &Path, room: &LeadRoom) -> Vec<Point> {
    let (pieces, mut places) = (path.pieces(), Vec::new());
    for (piece, next) in pieces.iter().zip(pieces.iter().cycle().skip(1)) {
        let (before, after) = (piece.heading(1.0), next.heading(0.0));
        if room.at_corners && turn(before, after) < -LEAST_CORNER && places.len() < PLACES {
            places.push(piece.to + unit(before - after) * room.stand_off);
        }
    }
    for step in 0..PLACES {
        let (number, t) = path.locate(path.length() * (step as f64 + 0.5) / PLACES as f64);
        places.push(pieces[number].at(t) + left_of(pieces[number].heading(t)) * room.stand_off);
    }
    places.retain(|&place| path.distance_to(place) > room.stand_off - TOUCH / 10.0);
    places
}
