//! One drawing's parts, and how many of them are wanted.

use super::part::Part;
use crate::id::IdVec;
use crate::import::LayerId;
use crate::notice::{Kind, Notice};
use crate::settings::{Copies, PartRules};

/// The most parts in one layout, and the most lines and arcs in them all. More would take many minutes.
pub const MOST_PARTS: usize = 5000;
const MOST_PIECES: usize = 2_000_000;

#[derive(Clone)]
pub struct Lot {
    /// The name of the drawing.
    pub name: String,
    pub parts: Vec<Part>,
    pub layers: IdVec<LayerId, String>,
    pub copies: Copies,
    pub rules: PartRules,
    /// How many of each part lie on sheets that are cut already.
    pub done: Vec<usize>,
}

impl Lot {
    /// A lot of which nothing is cut yet.
    pub fn new(name: &str, parts: Vec<Part>, layers: IdVec<LayerId, String>, copies: Copies, rules: PartRules) -> Self {
        Self { name: name.into(), done: vec![0; parts.len()], parts, layers, copies, rules }
    }

    /// Whether it has several parts that keep their places to each other.
    pub fn moves_as_one(&self) -> bool {
        self.rules.as_one && self.parts.len() > 1
    }

    /// The layer that its labels are on, which is its last.
    pub fn label_layer(&self) -> Option<LayerId> {
        self.layers.last_key().filter(|_| self.rules.label)
    }

    /// How many parts, one after the other, are moved together.
    pub fn parts_in_a_move(&self) -> usize {
        if self.rules.as_one { self.parts.len() } else { 1 }
    }

    /// The copies of one part that must still be placed.
    pub fn wanted(&self, part: usize) -> usize {
        self.counted().saturating_sub(self.done[part])
    }

    /// Whether no copy of any part is still wanted.
    pub fn is_done(&self) -> bool {
        self.copies != Copies::Fill && (0..self.parts.len()).all(|part| self.wanted(part) == 0)
    }

    /// The copies that must be placed.
    pub fn counted(&self) -> usize {
        match self.copies {
            Copies::Count(count) => count,
            Copies::Fill => 0,
        }
    }

    /// The words with which a message names one of its parts.
    pub fn name_of_part(&self) -> String {
        if self.parts.len() == 1 { format!("\"{}\"", self.name) } else { format!("a part of \"{}\"", self.name) }
    }
}

/// Refuses so many copies of each lot, if they are too many.
pub fn check_quantities(lots: &[Lot], copies: impl Fn(usize) -> usize) -> Result<(), Notice> {
    let mut parts: usize = 0;
    let mut pieces: usize = 0;
    for (number, lot) in lots.iter().enumerate() {
        let pieces_of_a_copy: usize = lot.parts.iter().flat_map(Part::paths).map(|path| path.pieces().len()).sum();
        parts = parts.saturating_add(lot.parts.len().saturating_mul(copies(number)));
        pieces = pieces.saturating_add(pieces_of_a_copy.saturating_mul(copies(number)));
    }
    let too_many = |message: String| {
        Err(Notice::new(
            Kind::TooManyCopies,
            message,
            "Ask for fewer --copies, and run the program as often as it takes.",
        ))
    };
    if parts > MOST_PARTS {
        too_many(format!("that comes to {parts} parts, and the limit for one layout is {MOST_PARTS}"))
    } else if pieces > MOST_PIECES {
        too_many(format!("that comes to {pieces} lines and arcs, and the limit for one layout is {MOST_PIECES}"))
    } else {
        Ok(())
    }
}
