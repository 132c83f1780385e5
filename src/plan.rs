//! The finished toolpath: what the torch does, in order, in millimetres.

use crate::geometry::{Piece, Point};

#[derive(Clone, Debug)]
pub struct Plan {
    pub start: Point,
    pub end: Option<Point>,
    pub strokes: Vec<Stroke>,
}

/// From torch on to torch off.
#[derive(Clone, Debug)]
pub struct Stroke {
    pub pierce: Point,
    pub moves: Vec<Piece>,
    /// The outlines whose parts are free once it ends.
    pub frees: Vec<usize>,
}

impl Stroke {
    pub fn end(&self) -> Point {
        self.moves.last().map_or(self.pierce, |last| last.to)
    }

    pub fn length(&self) -> f64 {
        self.moves.iter().map(Piece::length).sum()
    }
}

impl Plan {
    /// The air move before each stroke, and the one to the end.
    pub fn air_moves(&self) -> impl Iterator<Item = Piece> + '_ {
        let from = std::iter::once(self.start).chain(self.strokes.iter().map(Stroke::end));
        from.zip(self.strokes.iter().map(|stroke| stroke.pierce).chain(self.end)).map(|(a, b)| Piece::line(a, b))
    }
}
