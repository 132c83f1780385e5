//! Loops as polygons that lose none of the part.

use crate::geometry::{Path, Piece, Point};
use std::f64::consts::FRAC_PI_4;

/// A polygon with more corners is made coarser, since each costs time at every step of the search.
const MOST_CORNERS: usize = 160;
/// Corners that stand less than this off a straight line are none.
const STRAIGHT: f64 = 1e-4;

/// A loop with the part on its right. The true one stands at most `skin` outside it.
pub struct Polygon {
    pub corners: Vec<Point>,
    pub skin: f64,
}

impl Polygon {
    /// Lines stay where they are, and arcs grow by at most `tolerance`, unless the loop is too intricate for that.
    pub fn covering(path: &Path, tolerance: f64) -> Self {
        let points: Vec<Point> = path.pieces().iter().flat_map(|piece| outward_points(piece, tolerance)).collect();
        let mut skin = STRAIGHT;
        loop {
            let corners = simplified(&points, skin);
            if corners.len() <= MOST_CORNERS {
                return Self { corners, skin };
            }
            skin = (2.0 * skin).max(tolerance / 4.0);
        }
    }

    /// Each side in turn.
    pub fn sides(&self) -> impl Iterator<Item = (Point, Point)> + '_ {
        self.corners.iter().copied().zip(self.corners.iter().copied().cycle().skip(1))
    }
}

/// The piece's start and its further corners: chords across a hollow, and tangents round a bulge.
fn outward_points(piece: &Piece, tolerance: f64) -> Vec<Point> {
    let count = piece.chords(tolerance).max((piece.sweep().abs() / FRAC_PI_4).ceil() as usize);
    let Some(bulge) = piece.bend.filter(|bend| bend.sweep < 0.0) else {
        return (0..count).map(|chord| piece.at(chord as f64 / count as f64)).collect();
    };
    let grown = 1.0 / (bulge.sweep / count as f64 / 2.0).cos();
    let corner =
        |tangent: usize| bulge.centre + (piece.at((tangent as f64 + 0.5) / count as f64) - bulge.centre) * grown;
    std::iter::once(piece.from).chain((0..count).map(corner)).collect()
}

/// Douglas and Peucker's method, on a closed loop.
fn simplified(points: &[Point], tolerance: f64) -> Vec<Point> {
    let mut is_kept = vec![false; points.len()];
    is_kept[0] = true;
    let mut stretches = vec![(0, points.len())];
    while let Some((first, last)) = stretches.pop() {
        let chord = Piece::line(points[first], points[last % points.len()]);
        let distances = (first + 1..last).map(|between| (chord.distance_to(points[between]), between));
        if let Some((_, furthest)) = distances.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|&(by, _)| by > tolerance) {
            is_kept[furthest] = true;
            stretches.extend([(first, furthest), (furthest, last)]);
        }
    }
    points.iter().zip(is_kept).filter(|&(_, is_kept)| is_kept).map(|(&point, _)| point).collect()
}
