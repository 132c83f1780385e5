//! Copies of one part in a row, with equal straight edges exactly one kerf apart, so that one cut serves both.

use super::collide::{Hull, Pose, Solid};
use crate::geometry::{Path, Piece, Placement, Point, TOUCH, left_of, turn};
use std::f64::consts::PI;

/// A longer row gathers heat, and then drifts under its shared cuts.
pub const MOST_IN_A_ROW: usize = 4;
/// An edge is worth sharing if it is this share of the outline, and so many millimetres long.
const LEAST_SHARE: f64 = 0.08;
const SHORTEST_EDGE: f64 = 15.0;
/// A row's convex hull may be this many times as large as those of its copies together.
const MOST_WASTE: f64 = 1.1;
/// Past the ends of a shared edge, two copies may run within two kerfs of each other for this many millimetres.
const LONGEST_WEDGE: f64 = 20.0;
/// The step at which that is measured.
const WEDGE_STEP: f64 = 1.0;
/// Lengths and angles that differ by less are equal. A shared cut needs its edges well within `TOUCH`.
const SAME_LENGTH: f64 = TOUCH / 10.0;
const SAME_ANGLE: f64 = 1e-6;

/// Copies of a solid, about whose own 0,0 each is turned.
#[derive(Clone)]
pub struct PartRow {
    pub copies: Vec<Pose>,
    /// The way round them all, which crosses the kerf at each end of a shared edge.
    outline: Vec<Piece>,
    /// The numbers of those pieces that belong to the last copy.
    of_last: Vec<usize>,
}

/// The rows of 2, 3 and more copies, as far as there are any. `may_turn` allows half turns.
pub fn rows_of(outline: &Path, kerf: f64, may_turn: bool) -> Vec<PartRow> {
    let copies = vec![Pose { at: Point::origin(), angle: 0.0 }];
    let mut row =
        PartRow { copies, outline: outline.pieces().to_vec(), of_last: (0..outline.pieces().len()).collect() };
    let mut rows = Vec::new();
    while row.copies.len() < MOST_IN_A_ROW
        && let Some(longer) = row.with_one_more(outline, kerf, may_turn)
    {
        rows.push(longer.clone());
        row = longer;
    }
    rows
}

/// Whether a piece is a line that is worth sharing, and has all of these pieces on its right.
fn is_outermost(edge: &Piece, all: &[Piece], perimeter: f64) -> bool {
    let inwards = -left_of(edge.heading(0.0));
    let level = inwards.dot(edge.from.to_vector());
    edge.bend.is_none()
        && edge.length() >= SHORTEST_EDGE.max(LEAST_SHARE * perimeter)
        && all.iter().all(|piece| piece.lowest_along(inwards) > level - SAME_LENGTH)
}

fn hull_area(pieces: &[Piece]) -> f64 {
    let hull = Hull::round(pieces.iter().copied());
    let corners = hull.corners().iter().map(|corner| corner.to_vector());
    corners.clone().zip(corners.cycle().skip(1)).map(|(from, to)| from.cross(to) / 2.0).sum()
}

impl PartRow {
    /// The room that the row takes, where each copy takes that of `solid`.
    pub fn solid(&self, solid: &Solid) -> Solid {
        let placements = self.copies.iter().map(|copy| Placement::new(copy.angle, Point::origin(), copy.at));
        let holes = placements.flat_map(|placement| solid.holes.iter().map(move |hole| hole.placed(&placement)));
        Solid { outline: Path::new(self.outline.clone()), holes: holes.collect(), extra_gap: None }
    }

    /// The row with a copy on the longest edge of its last that takes one.
    fn with_one_more(&self, part: &Path, kerf: f64, may_turn: bool) -> Option<Self> {
        let (own, perimeter) = (part.pieces(), part.length());
        let mates: Vec<usize> = (0..own.len()).filter(|&mate| is_outermost(&own[mate], own, perimeter)).collect();
        let mut edges = self.of_last.clone();
        edges.retain(|&edge| is_outermost(&self.outline[edge], &self.outline, perimeter));
        edges.sort_by(|&a, &b| self.outline[b].length().total_cmp(&self.outline[a].length()));
        let most_area = MOST_WASTE * (hull_area(own) + kerf * perimeter / 2.0) * (self.copies.len() + 1) as f64;
        let angles: &[f64] = if may_turn { &[0.0, PI] } else { &[0.0] };
        for edge in edges {
            for &angle in angles {
                let mut joined = mates.iter().filter_map(|&mate| self.joined(edge, part, mate, angle, kerf));
                if let Some(row) = joined.find(|row| hull_area(&row.outline) <= most_area) {
                    return Some(row);
                }
            }
        }
        None
    }

    /// The row with a copy at this angle, whose piece `mate` lies along the row's `edge`; if the two match.
    fn joined(&self, edge: usize, part: &Path, mate: usize, angle: f64, kerf: f64) -> Option<Self> {
        let (shared, own) = (self.outline[edge], part.pieces()[mate]);
        let placement = Placement::new(angle, own.to, shared.from + left_of(shared.heading(0.0)) * kerf);
        let facing = own.placed(&placement);
        let is_parallel =
            turn(shared.heading(0.0), -facing.heading(0.0)).abs() * shared.length() < SAME_LENGTH + SAME_ANGLE;
        if !is_parallel || (own.length() - shared.length()).abs() > SAME_LENGTH {
            return None;
        }
        let count = part.pieces().len();
        let rest: Vec<Piece> = (1..count).map(|step| part.pieces()[(mate + step) % count].placed(&placement)).collect();
        if wedge_length(&rest, &Path::new(self.outline.clone()), kerf) > LONGEST_WEDGE {
            return None;
        }
        let (before, after) = (&self.outline[..edge], &self.outline[edge + 1..]);
        let (across, back) = (Piece::line(shared.from, facing.to), Piece::line(facing.from, shared.to));
        let pose = Pose { at: placement.apply(Point::origin()), angle };
        Some(Self {
            copies: [&self.copies[..], &[pose]].concat(),
            outline: [before, &[across], &rest, &[back], after].concat(),
            of_last: (edge + 1..edge + count).collect(),
        })
    }
}

/// How far these pieces run so near to a row that the two kerfs meet.
fn wedge_length(pieces: &[Piece], row: &Path, kerf: f64) -> f64 {
    let path = Path::new(pieces.to_vec());
    let places = (0..(path.length() / WEDGE_STEP) as usize).map(|step| path.at(step as f64 * WEDGE_STEP));
    places.filter(|&place| row.distance_to(place) < 2.0 * kerf).count() as f64 * WEDGE_STEP
}
