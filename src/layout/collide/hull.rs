//! A part's convex hull, fine enough to set it against the margins.

use crate::geometry::{Bounds, Piece, Point, Vector, point, unit};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// How far an arc may stand outside it: well within what the check takes for touching.
const TOLERANCE: f64 = 0.004;
/// The directions for which the furthest corner is kept.
const DIRECTIONS: usize = 256;

/// It is found on whole numbers, since rounding would misjudge corners that are nearly in line.
const STEPS_IN_A_MM: f64 = 1e5;
type GridPoint = [i128; 2];

/// Anticlockwise.
pub struct Hull {
    corners: Vec<Point>,
    furthest: Vec<usize>,
}

impl Hull {
    /// Round at least one piece.
    pub fn round(pieces: impl IntoIterator<Item = Piece>) -> Self {
        let along = |piece: Piece| {
            let count = piece.chords(TOLERANCE);
            (0..=count).map(move |chord| piece.at(chord as f64 / count as f64))
        };
        let on_grid = |p: Point| p.to_array().map(|value| i128::from((value * STEPS_IN_A_MM).round() as i64));
        let mut points: Vec<GridPoint> = pieces.into_iter().flat_map(along).map(on_grid).collect();
        points.sort_unstable();
        let chains = half_hull(points.iter()).into_iter().chain(half_hull(points.iter().rev()));
        let mut corners: Vec<Point> = chains.map(|[x, y]| point(x as f64, y as f64) / STEPS_IN_A_MM).collect();
        if corners.is_empty() {
            corners.push(Point::origin());
        }
        let furthest_along = |direction: usize| {
            let (sin, cos) = (TAU * direction as f64 / DIRECTIONS as f64).sin_cos();
            let reach = |corner: &usize| corners[*corner].x * cos + corners[*corner].y * sin;
            (0..corners.len()).max_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or(0)
        };
        Self { furthest: (0..DIRECTIONS).map(furthest_along).collect(), corners }
    }

    pub fn corners(&self) -> &[Point] {
        &self.corners
    }

    /// The corner after or before one.
    pub fn beside(&self, corner: usize, is_after: bool) -> usize {
        match (is_after, corner) {
            (true, _) if corner + 1 == self.corners.len() => 0,
            (true, _) => corner + 1,
            (false, 0) => self.corners.len() - 1,
            (false, _) => corner - 1,
        }
    }

    /// The corner that lies furthest along a `direction`, whose `angle` is given too.
    pub fn furthest(&self, angle: f64, direction: Vector) -> usize {
        let reach = |corner: usize| self.corners[corner].to_vector().dot(direction);
        let mut corner =
            self.furthest[((angle * (DIRECTIONS as f64 / TAU)) as i64).rem_euclid(DIRECTIONS as i64) as usize];
        for is_after in [true, false] {
            while reach(self.beside(corner, is_after)) > reach(corner) {
                corner = self.beside(corner, is_after);
            }
        }
        corner
    }

    /// The box round it once it is turned by `angle`, whose cosine and sine are `turn`.
    pub fn bounds_at(&self, angle: f64, turn: Vector) -> Bounds {
        let (x_axis, y_axis) = (Vector::new(turn.x, -turn.y), Vector::new(turn.y, turn.x));
        let reach =
            |towards: f64, axis: Vector| self.corners[self.furthest(towards - angle, axis)].to_vector().dot(axis);
        Bounds::new(
            point(-reach(PI, -x_axis), -reach(-FRAC_PI_2, -y_axis)),
            point(reach(0.0, x_axis), reach(FRAC_PI_2, y_axis)),
        )
    }

    /// Each side's length and direction.
    pub fn sides(&self) -> impl Iterator<Item = (f64, Vector)> + '_ {
        let chords =
            (0..self.corners.len()).map(|corner| self.corners[self.beside(corner, true)] - self.corners[corner]);
        chords.map(|chord| (chord.length(), unit(chord)))
    }
}

/// One of Andrew's two monotone chains, without its last point.
fn half_hull<'a>(sorted: impl Iterator<Item = &'a GridPoint>) -> Vec<GridPoint> {
    let mut chain: Vec<GridPoint> = Vec::new();
    for &[x, y] in sorted {
        while let [.., [ax, ay], [bx, by]] = chain[..]
            && (bx - ax) * (y - ay) <= (by - ay) * (x - ax)
        {
            chain.pop();
        }
        chain.push([x, y]);
    }
    chain.pop();
    chain
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{awkward_contour, polygon};
    use crate::geometry::{Placement, vector};

    #[test]
    fn its_box_is_the_part_s_at_any_angle() {
        // The finger joints' tips are in line but for rounding.
        let fingers =
            (0..40).map(|i| (f64::from(i / 2 % 2) * 6.0 + f64::from(i * 7 % 5) * 1e-12, f64::from((i + 1) / 2) * 9.0));
        let panel = polygon(&Vec::from_iter(fingers.chain([(90.0, 180.0), (90.0, 0.0)])));
        for path in (0..20).map(awkward_contour).chain([panel]) {
            let hull = Hull::round(path.pieces().iter().copied());
            for angle in (-40..40).map(|step| f64::from(step) * PI / 18.0) {
                let exact = path.placed(&Placement::new(angle, Point::origin(), Point::origin())).bounds();
                let found = hull.bounds_at(angle, vector(angle.cos(), angle.sin()));
                assert!(found.min.distance_to(exact.min).max(found.max.distance_to(exact.max)) < 1.5 * TOLERANCE);
            }
        }
    }
}
