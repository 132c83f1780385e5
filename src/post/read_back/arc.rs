//! The arc that a block describes.

use crate::geometry::{Point, left_of, turn, unit};
use std::f64::consts::TAU;

/// An arc whose ends are closer than this, in mm, is a full circle. It is far below any controller's step.
const SAME_PLACE: f64 = 1e-7;

/// The angle that an arc sweeps, in radians. It is above 0 if the arc runs anticlockwise.
pub fn sweep(from: Point, to: Point, centre: Point, anticlockwise: bool) -> f64 {
    let side = if anticlockwise { 1.0 } else { -1.0 };
    if from.distance_to(to) < SAME_PLACE {
        side * TAU
    } else {
        side * (side * turn(from - centre, to - centre)).rem_euclid(TAU)
    }
}

/// The centre of an arc given by R, which is negative for more than half a turn.
pub fn centre_by_radius(from: Point, to: Point, radius: f64, anticlockwise: bool) -> Result<Point, String> {
    let half_chord = from.distance_to(to) / 2.0;
    if half_chord < SAME_PLACE || half_chord > radius.abs() + SAME_PLACE {
        return Err("no arc with this R joins its ends".into());
    }
    let rise = (radius * radius - half_chord * half_chord).max(0.0).sqrt();
    let side = if anticlockwise == (radius > 0.0) { 1.0 } else { -1.0 };
    Ok(from.lerp(to, 0.5) + unit(left_of(to - from)) * (side * rise))
}
