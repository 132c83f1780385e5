//! The sharp outside corners of a stroke, and the loop that takes the place of one.

use super::leads::is_rounded_corner;
use super::stroke::{Segment, Stroke, segments};
use crate::geometry::{Piece, Point, SAME_POINT, turn};
use crate::plan::Role;
use std::f64::consts::TAU;
use std::ops::{Range, RangeInclusive};

/// Radians of turn, about 60 to 160 degrees. A blunter corner hardly slows the torch and would need a wide loop; at a
/// sharper one the two edges' cuts meet far from the part.
const SHARP: RangeInclusive<f64> = 1.04..=2.8;

/// Where a stroke turns sharply round the part.
pub struct Corner {
    /// The segments of the edge before, of the kerf's rounding if any, and of the edge after.
    pub segments: Range<usize>,
    before: Piece,
    after: Piece,
}

/// A loop that leads from the end of one edge, through the scrap, to the start of the next.
#[derive(Clone)]
pub struct CornerLoop {
    /// Where the lines of the two edges cross.
    pub apex: Point,
    pub out: Piece,
    pub round: Vec<Piece>,
    pub back: Piece,
}

/// The sharp outside corners that a stroke passes, in order.
pub fn corners(stroke: &Stroke, kerf: f64) -> Vec<Corner> {
    let all = &stroke.segments;
    let is_rounding = |segment: &Segment| segment.role == Role::Cut && is_rounded_corner(&segment.piece, kerf);
    let edges: Vec<usize> = (0..all.len()).filter(|&number| !is_rounding(&all[number])).collect();
    let between = |pair: &[usize]| {
        let (before, after) = (all[pair[0]], all[pair[1]]);
        let corner = Corner { segments: pair[0]..pair[1] + 1, before: before.piece, after: after.piece };
        let rounding = &all[pair[0] + 1..pair[1]];
        // Over a notch that the kerf cannot enter, two roundings meet at an angle.
        let rounded_by: f64 = rounding.iter().map(|segment| -segment.piece.sweep()).sum();
        let is_one_corner = rounding.is_empty() || (rounded_by - corner.angle()).abs() < SAME_TURN;
        let is_cut = before.role == Role::Cut && after.role == Role::Cut;
        (is_cut && is_one_corner && SHARP.contains(&corner.angle())).then_some(corner)
    };
    edges.windows(2).filter_map(between).collect()
}

/// Radians by which a rounding may miss the turn between its edges.
const SAME_TURN: f64 = 0.02;

impl Corner {
    fn angle(&self) -> f64 {
        -turn(self.before.heading(1.0), self.after.heading(0.0))
    }

    /// The loop that runs on `length` past the corner, and is tangent throughout.
    pub fn looped(&self, length: f64) -> CornerLoop {
        let (from, to) = (self.before.to, self.after.from);
        let (arriving, leaving) = (self.before.heading(1.0), self.after.heading(0.0));
        let apex = from + arriving * ((to - from).cross(leaving) / arriving.cross(leaving));
        let (out, back) = (Piece::line(from, apex + arriving * length), Piece::line(apex - leaving * length, to));
        CornerLoop { apex, out, round: Piece::swept(out.to, back.from, TAU - self.angle()).collect(), back }
    }
}

impl CornerLoop {
    /// Its pieces, in the order in which they are cut.
    pub fn pieces(&self) -> impl Iterator<Item = Piece> + '_ {
        [self.out].into_iter().chain(self.round.iter().copied()).chain([self.back])
    }

    /// Puts it in the place of its corner, if the stroke passes that.
    pub fn put_into(&self, stroke: &mut Stroke) {
        let all = &mut stroke.segments;
        let is_at =
            |segment: &Segment, end: Point, p: Point| segment.role == Role::Cut && end.distance_to(p) <= SAME_POINT;
        let Some(before) = all.iter().position(|each| is_at(each, each.piece.to, self.out.from)) else { return };
        let rest = &all[before + 1..];
        let Some(rounding) = rest.iter().position(|each| is_at(each, each.piece.from, self.back.to)) else { return };
        all.splice(before + 1..before + 1 + rounding, segments(Role::Link, self.pieces()));
    }
}
