//! How wide a hole is: by the largest circle in it.

use crate::geometry::{Path, Point, vector};
use std::collections::VecDeque;
use std::f64::consts::SQRT_2;

/// A circle whose radius is this much too large still fits.
const PRECISION: f64 = 0.05;

/// Whether a circle of this diameter fits in the loop. Quarters the squares that may hold its centre.
pub fn holds_a_circle(track: &Path, diameter: f64) -> bool {
    let (bounds, radius) = (track.bounds(), diameter / 2.0);
    if bounds.width().min(bounds.height()) < diameter - 2.0 * PRECISION {
        return false;
    }
    let depth = |p: Point| if track.contains(p) { track.distance_to(p) } else { -track.distance_to(p) };
    let mut squares = VecDeque::from([(bounds.center(), bounds.width().max(bounds.height()) / 2.0)]);
    while let Some((centre, half_side)) = squares.pop_front() {
        let depth = depth(centre);
        if depth >= radius - PRECISION {
            return true;
        }
        if depth + half_side * SQRT_2 >= radius {
            let quarters = [vector(-0.5, -0.5), vector(0.5, -0.5), vector(-0.5, 0.5), vector(0.5, 0.5)];
            squares.extend(quarters.map(|towards| (centre + towards * half_side, half_side / 2.0)));
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::polygon;

    #[test]
    fn a_right_triangle_holds_its_incircle_and_no_more() {
        let triangle = polygon(&[(0.0, 0.0), (40.0, 0.0), (0.0, 30.0)]);
        assert_eq!([20.0, 20.3].map(|diameter| holds_a_circle(&triangle, diameter)), [true, false]);
    }
}
