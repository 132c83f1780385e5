//! Puts a polygon back on the lines and arcs that its edges are chords of.

use crate::geometry::index::BoxIndex;
use crate::geometry::meet::crossings;
use crate::geometry::path::Path;
use crate::geometry::piece::Piece;
use crate::geometry::plane::{Point, box_at, turn};
use std::f64::consts::PI;

/// How far a chord may stand off its arc.
pub const CHORD_ERROR: f64 = 4e-4;
/// An edge this near to a piece is part of it.
const ON_PIECE: f64 = 1.25 * CHORD_ERROR;
/// A stretch that is shorter is left to its neighbours: a program could not tell its ends apart.
const SPECK: f64 = 1e-3;
/// How far a corner of the polygon may move to where its two pieces truly cross.
const SNAP: f64 = 0.02;

/// The exact pieces that the polygons were made from.
pub struct Originals {
    pieces: Vec<Piece>,
    index: BoxIndex,
}

/// Edges in a row that follow one original, or a lone edge that follows none.
struct EdgeRow {
    from: Point,
    to: Point,
    original: Option<Piece>,
}

impl Originals {
    /// Indexes the pieces.
    pub fn new(pieces: Vec<Piece>) -> Self {
        Self { index: BoxIndex::new(pieces.iter().map(Piece::bounds)), pieces }
    }

    /// The polygon as a loop of lines and arcs, with one piece for each stretch that follows an original.
    pub fn refit(&self, polygon: &[Point]) -> Path {
        let mut stretches = self.stretches(polygon);
        drop_specks(&mut stretches);
        let count = stretches.len();
        let corners: Vec<Point> =
            (0..count).map(|i| corner(&stretches[(i + count - 1) % count], &stretches[i])).collect();
        let piece = |i: usize| along(stretches[i].original, corners[i], corners[(i + 1) % count]);
        Path::new((0..count).flat_map(piece).collect())
    }

    fn stretches(&self, polygon: &[Point]) -> Vec<EdgeRow> {
        let mut stretches: Vec<EdgeRow> = Vec::new();
        for (&from, &to) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
            let edge = Piece::line(from, to);
            match stretches.last_mut() {
                Some(last) if last.original.is_some_and(|piece| misfit(&edge, &piece).is_some()) => last.to = to,
                _ => stretches.push(EdgeRow { from, to, original: self.original_of(&edge) }),
            }
        }
        // The polygon may begin in the middle of a stretch.
        if let [first, _, .., last] = &mut stretches[..]
            && first.original.is_some()
            && first.original == last.original
        {
            first.from = last.from;
            stretches.pop();
        }
        stretches
    }

    fn original_of(&self, edge: &Piece) -> Option<Piece> {
        let near = self.index.near(box_at(edge.at(0.5), 0.0), ON_PIECE);
        let fitting = near.filter_map(|i| Some((misfit(edge, &self.pieces[i])?, i)));
        fitting.min_by(|(a, i), (b, j)| a.total_cmp(b).then(i.cmp(j))).map(|(_, i)| self.pieces[i])
    }
}

/// How far an edge strays from a piece, if it runs along it.
fn misfit(edge: &Piece, piece: &Piece) -> Option<f64> {
    let off = [0.0, 0.5, 1.0].into_iter().map(|t| piece.distance_to(edge.at(t))).fold(0.0, f64::max);
    (off <= ON_PIECE && piece.velocity(edge.at(0.5)).dot(edge.to - edge.from) > 0.0).then_some(off)
}

/// Leaves out each stretch that ends within a speck of the last one kept.
fn drop_specks(stretches: &mut Vec<EdgeRow>) {
    let Some(mut reached) = stretches.first().map(|first| first.from) else { return };
    stretches.retain(|stretch| {
        let is_kept = stretch.to.distance_to(reached) > SPECK;
        if is_kept {
            reached = stretch.to;
        }
        is_kept
    });
}

/// Where one stretch hands over to the next: where their originals cross, if that is close by.
fn corner(before: &EdgeRow, after: &EdgeRow) -> Point {
    let (Some(first), Some(second)) = (before.original, after.original) else { return before.to };
    // Never so far that a stretch could turn round.
    let reach = SNAP.min(before.from.distance_to(before.to) / 3.0).min(after.to.distance_to(before.to) / 3.0);
    let mut crossings = crossings(&first, &second).map(|(t, _)| first.at(t));
    crossings.find(|p| p.distance_to(before.to) < reach).unwrap_or(before.to)
}

/// The pieces from one corner to the next, bent as the original is.
fn along(original: Option<Piece>, from: Point, to: Point) -> impl Iterator<Item = Piece> {
    let sweep = original.and_then(|piece| piece.bend).map_or(0.0, |bend| {
        let sweep = turn(from - bend.centre, to - bend.centre);
        // A half turn may be measured the wrong way round.
        if sweep * bend.sweep < 0.0 && sweep.abs() > PI / 2.0 { PI.copysign(bend.sweep) } else { sweep }
    });
    Piece::swept(from, to, sweep)
}
