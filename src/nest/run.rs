//! Curves on their way to becoming contours.

use crate::geometry::{Bounds, Path, Piece, Point, SAME_POINT, Vector, around};
use crate::id::id;
use crate::import::LayerId;

/// A loop is at least a triangle, so one that is no longer than three tolerances is only noise.
pub const LEAST_LOOP_IN_TOLERANCES: f64 = 3.0;

/// No table cuts a wall this thin, so two loops this close all round are one loop drawn twice.
pub const THIN_WALL: f64 = 0.2;

/// Pieces joined end to end; never empty.
#[derive(Clone, Debug)]
pub struct Run {
    pub pieces: Vec<Piece>,
    pub layer: LayerId,
}

impl Run {
    /// Its first point.
    pub fn start(&self) -> Point {
        self.pieces[0].from
    }

    /// Its last point.
    pub fn end(&self) -> Point {
        self.pieces[self.pieces.len() - 1].to
    }

    /// The sum of the lengths of its pieces.
    pub fn length(&self) -> f64 {
        self.pieces.iter().map(Piece::length).sum()
    }

    /// The box round it.
    pub fn bounds(&self) -> Bounds {
        self.pieces.iter().map(Piece::bounds).reduce(around).unwrap_or_default()
    }

    /// Whether it ends where it starts.
    pub fn is_closed(&self) -> bool {
        self.start().distance_to(self.end()) <= SAME_POINT
    }
}

/// A closed run that is not yet known as an outline, a hole or the sheet.
#[derive(Clone)]
pub struct Loop {
    pub path: Path,
    pub layer: LayerId,
}

impl From<Run> for Loop {
    fn from(run: Run) -> Self {
        Self { path: Path::new(run.pieces), layer: run.layer }
    }
}

/// What one program cuts and marks, before it is known which loop lies in which.
#[derive(Default)]
pub struct Workload {
    pub sheet: Option<Path>,
    pub loops: Vec<Loop>,
    pub open: Vec<Run>,
    pub marks: Vec<Run>,
}

impl Workload {
    /// Whether there is nothing to cut or to mark.
    pub fn is_empty(&self) -> bool {
        self.loops.is_empty() && self.open.is_empty() && self.marks.is_empty()
    }
}

/// Where a warning points.
#[derive(Clone, Copy)]
pub struct OnLayer {
    pub point: Point,
    pub layer: LayerId,
}

id! {
    /// The start or the end of one run in a list.
    End
}

impl End {
    /// The start and then the end of each of so many runs.
    pub fn all(runs: usize) -> impl Iterator<Item = Self> + Clone {
        (0..2 * runs).map(Self)
    }

    /// Its run's number in the list.
    pub fn run(self) -> usize {
        self.0 / 2
    }

    /// Whether its run begins here.
    pub fn is_start(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// The other end of the same run.
    pub fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// Where it lies.
    pub fn point(self, runs: &[Run]) -> Point {
        if self.is_start() { runs[self.run()].start() } else { runs[self.run()].end() }
    }

    /// The direction that leads out of the run here.
    pub fn outwards(self, runs: &[Run]) -> Vector {
        let pieces = &runs[self.run()].pieces;
        if self.is_start() { -pieces[0].heading(0.0) } else { pieces[pieces.len() - 1].heading(1.0) }
    }

    /// The run's pieces, from here to the opposite end.
    pub fn pieces_from(self, runs: &[Run]) -> Vec<Piece> {
        let pieces = &runs[self.run()].pieces;
        if self.is_start() { pieces.clone() } else { pieces.iter().rev().map(Piece::reversed).collect() }
    }
}

#[cfg(test)]
impl Run {
    /// Straight lines through the points.
    pub fn through(points: &[(f64, f64)]) -> Self {
        let pieces = points.windows(2).map(|pair| Piece::line(pair[0].into(), pair[1].into())).collect();
        Self { pieces, layer: LayerId::default() }
    }

    /// A closed square from its lower left corner.
    pub fn square(x: f64, y: f64, side: f64) -> Self {
        Self::through(&[(x, y), (x + side, y), (x + side, y + side), (x, y + side), (x, y)])
    }
}
