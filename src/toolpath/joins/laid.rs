//! What has been laid across the scrap so far.

use crate::geometry::{BoxIndex, Piece, gap};
use crate::toolpath::obstacles::Obstacles;

/// A line across the scrap starts on a cut path, so this much of each end is not tested for clearance.
const END: f64 = 0.5;
/// Enough that two lines plainly do not cross.
const CLEARANCE: f64 = 0.1;

/// Links, their leads, and the sides of bridges.
#[derive(Default)]
pub struct Laid {
    pub pieces: Vec<Piece>,
    index: BoxIndex,
}

impl Laid {
    /// Later pieces must keep clear of it.
    pub fn add(&mut self, piece: Piece) {
        self.index.insert(self.pieces.len(), piece.bounds());
        self.pieces.push(piece);
    }

    /// Whether a piece, but for its very ends, is clear of all that is laid.
    pub fn clears(&self, piece: &Piece) -> bool {
        self.keeps(&trimmed(piece), CLEARANCE)
    }

    /// Whether all of a piece keeps `distance` from all that is laid.
    pub fn keeps(&self, piece: &Piece, distance: f64) -> bool {
        self.too_near(piece, distance).next().is_none()
    }

    /// The numbers of the pieces that it does not keep `distance` from.
    pub fn too_near(&self, piece: &Piece, distance: f64) -> impl Iterator<Item = usize> {
        self.index.near(piece.bounds(), distance).filter(move |&other| gap(piece, &self.pieces[other]).0 < distance)
    }

    /// Whether a line, but for its very ends, is clear of all that is laid and of the cut paths too.
    pub fn has_room(&self, line: &Piece, obstacles: &Obstacles) -> bool {
        self.clears(line) && obstacles.clears(&trimmed(line), CLEARANCE, None)
    }
}

fn trimmed(piece: &Piece) -> Piece {
    let end = (END / piece.length()).min(0.5);
    piece.part(end, 1.0 - end)
}
