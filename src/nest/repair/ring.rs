//! Open runs that would make a loop if their gaps were closed.

use crate::geometry::{Path, Piece};
use crate::nest::run::{End, Run};

/// Two slits side by side enclose a strip no wider than their gaps; an outline is this many gaps wide.
const WIDER_THAN_SLITS: f64 = 1.1;
/// One path that comes back to its start is no pair of slits, so less width makes it an outline.
const WIDER_THAN_HAIRPIN: f64 = 0.3;

pub struct Ring {
    /// The runs as one loop, with a line across each gap.
    pub outline: Path,
    pub gaps: Vec<Piece>,
}

impl Ring {
    /// The runs one after the other, each entered by the given end.
    pub fn of(open: &[Run], entries: &[End]) -> Self {
        let (mut pieces, mut gaps) = (Vec::new(), Vec::new());
        for (&entry, &next) in entries.iter().zip(entries.iter().cycle().skip(1)) {
            let gap = Piece::line(entry.opposite().point(open), next.point(open));
            pieces.extend(entry.pieces_from(open));
            pieces.push(gap);
            gaps.push(gap);
        }
        Self { outline: Path::new(pieces), gaps }
    }

    /// The line across its widest gap.
    pub fn widest_gap(&self) -> Piece {
        let widest = self.gaps.iter().copied().max_by(|a, b| a.length().total_cmp(&b.length()));
        widest.unwrap_or(Piece::line(self.outline.start(), self.outline.start()))
    }

    /// The length of its gaps over the length that is drawn.
    pub fn gap_share(&self) -> f64 {
        let missing: f64 = self.gaps.iter().map(Piece::length).sum();
        missing / (self.outline.length() - missing)
    }

    /// Whether it is too wide to be slits side by side.
    pub fn is_outline(&self) -> bool {
        let mean_width = 2.0 * self.outline.area().abs() / self.outline.length();
        let least = if self.gaps.len() == 1 { WIDER_THAN_HAIRPIN } else { WIDER_THAN_SLITS };
        mean_width > self.widest_gap().length() * least
    }
}
