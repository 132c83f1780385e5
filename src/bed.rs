//! Whether a free piece of metal can tip on the bed's slats.
//!
//! The slats run along Y, and nobody knows where the sheet lies on them. So a piece can tip if, at some offset, it
//! touches a slat and its centroid is not well inside the hull of its contacts. One that touches none falls through.

use crate::geometry::{Path, Piece, Point, crossings, point};

/// Offsets of the slats that are tried, across one pitch.
const OFFSETS: usize = 16;
/// A piece under this many millimetres across cannot stand up far enough to matter.
const TOO_SMALL: f64 = 15.0;
/// Strips in which the centroid is summed.
const STRIPS: usize = 48;
/// Keeps a slat off the vertices that drawings have at round numbers.
const NUDGE: f64 = 1e-4;

#[derive(Clone, Copy, Debug)]
pub struct Bed {
    pub slat_pitch: f64,
    /// The cuts have taken half of this from every edge.
    pub kerf: f64,
    /// How far inside its contacts the centroid must lie.
    pub margin: f64,
}

/// A stretch of metal along Y.
#[derive(Clone, Copy)]
struct SlatContact {
    low: f64,
    high: f64,
}

impl Bed {
    /// The check's margin. The planner's is wider, so that no borderline piece is taken for stable.
    pub const LEAST_MARGIN: f64 = 3.0;
    pub const PLANNED_MARGIN: f64 = 6.0;

    /// For the metal inside the cut `ring`, without what the cuts `holes` have already taken out.
    pub fn can_tip(&self, ring: &Path, holes: &[&Path]) -> bool {
        let bounds = ring.bounds();
        if across(ring) - self.kerf < TOO_SMALL * if self.margin > Self::LEAST_MARGIN { 0.95 } else { 1.0 } {
            return false;
        }
        let Some(centroid) = centroid(ring, holes) else { return false };
        let (left, right) = (bounds.min.x + self.kerf / 2.0, bounds.max.x - self.kerf / 2.0);
        if right - left <= self.slat_pitch {
            return true;
        }
        (0..OFFSETS).any(|offset| {
            let first = left + self.slat_pitch * offset as f64 / OFFSETS as f64;
            let slats = std::iter::successors(Some(first), |x| Some(x + self.slat_pitch)).take_while(|&x| x < right);
            let mut ends = Vec::new();
            for x in slats {
                let contacts = contacts(ring, holes, x);
                if let (Some(first), Some(last)) = (contacts.first(), contacts.last()) {
                    ends.push([point(x, first.low + self.kerf / 2.0), point(x, last.high - self.kerf / 2.0)]);
                }
            }
            !ends.is_empty() && !self.holds(&ends, centroid)
        })
    }

    /// Whether the hull of the lowest and highest contact on each slat, from left to right, holds the centroid.
    fn holds(&self, ends: &[[Point; 2]], centroid: Point) -> bool {
        let mut hull = half_hull(ends.iter().map(|&[low, _]| low));
        hull.extend(half_hull(ends.iter().rev().map(|&[_, high]| high)));
        let mut sides = hull.iter().zip(hull.iter().cycle().skip(1));
        ends.len() > 1
            && sides.all(|(&from, &to)| (to - from).cross(centroid - from) >= self.margin * from.distance_to(to))
    }
}

/// The diameter of a circle about the middle of a ring's box that holds it.
fn across(ring: &Path) -> f64 {
    let middle = ring.bounds().center();
    let points = ring.pieces().iter().flat_map(|piece| [0.0, 0.25, 0.5, 0.75].map(|t| piece.at(t)));
    2.0 * points.map(|p| p.distance_to(middle)).fold(0.0, f64::max)
}

/// Andrew's monotone chain: the points at which the way through them turns left.
fn half_hull(points: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut hull: Vec<Point> = Vec::new();
    for p in points {
        while let [.., a, b] = hull[..]
            && (b - a).cross(p - b) <= 0.0
        {
            hull.pop();
        }
        hull.push(p);
    }
    hull
}

fn centroid(ring: &Path, holes: &[&Path]) -> Option<Point> {
    let bounds = ring.bounds();
    let (mut area, mut moment) = (0.0, Point::origin());
    for x in (0..STRIPS).map(|strip| bounds.min.x + bounds.width() * (strip as f64 + 0.5) / STRIPS as f64) {
        for SlatContact { low, high } in contacts(ring, holes, x) {
            area += high - low;
            moment += point(x, low.midpoint(high)).to_vector() * (high - low);
        }
    }
    (area > 0.0).then(|| moment / area)
}

/// The metal along the line at `x`, from the bottom up.
fn contacts(ring: &Path, holes: &[&Path], x: f64) -> Vec<SlatContact> {
    let mut metal = inside(ring, x);
    for gap in holes.iter().flat_map(|hole| inside(hole, x)) {
        let sides = |&SlatContact { low, high }: &SlatContact| {
            [SlatContact { low, high: high.min(gap.low) }, SlatContact { low: low.max(gap.high), high }]
        };
        metal = metal.iter().flat_map(sides).filter(|contact| contact.high > contact.low).collect();
    }
    metal
}

fn inside(ring: &Path, x: f64) -> Vec<SlatContact> {
    let bounds = ring.bounds();
    let line = Piece::line(point(x + NUDGE, bounds.min.y - 1.0), point(x + NUDGE, bounds.max.y + 1.0));
    let mut heights = Vec::new();
    ring.near(&line.bounds(), 0.0, |_, piece| heights.extend(crossings(&line, piece).map(|(t, _)| line.at(t).y)));
    heights.sort_by(f64::total_cmp);
    heights.chunks_exact(2).map(|pair| SlatContact { low: pair[0], high: pair[1] }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{circle, polygon, rectangle};

    const BED: Bed = Bed { slat_pitch: 75.0, kerf: 0.0, margin: Bed::LEAST_MARGIN };

    #[test]
    fn a_plate_is_stable_only_if_it_always_spans_two_slats_round_its_middle() {
        let tips = |width: f64, height: f64| BED.can_tip(&rectangle(7.0, 0.0, width, height), &[]);
        assert_eq!(
            [tips(60.0, 900.0), tips(140.0, 100.0), tips(165.0, 100.0), tips(900.0, 5.0)],
            [true, true, false, true]
        );
    }

    #[test]
    fn a_slug_under_fifteen_millimetres_cannot_stand_up() {
        assert_eq!([7.0, 8.0].map(|radius| BED.can_tip(&circle(0.0, 0.0, radius), &[])), [false, true]);
    }

    #[test]
    fn holes_move_the_centroid() {
        let (plate, window) = (rectangle(0.0, 0.0, 200.0, 100.0), rectangle(60.0, 2.0, 138.0, 96.0));
        assert_eq!([BED.can_tip(&plate, &[]), BED.can_tip(&plate, &[&window])], [false, true]);
        assert!(BED.can_tip(&polygon(&[(0.0, 0.0), (200.0, 0.0), (0.0, 200.0)]), &[]));
    }
}
