//! One drawing's parts, and how many of them are wanted.

use super::part::Part;
use crate::id::IdVec;
use crate::import::LayerId;
use crate::notice::{Kind, Notice};
use crate::settings::Copies;

/// The most parts in one layout, and the most lines and arcs in them all. More would take many minutes.
pub const MOST_PARTS: usize = 5000;
const MOST_PIECES: usize = 2_000_000;

#[derive(Clone)]
pub struct Lot {
    /// The drawing's.
    pub name: String,
    pub parts: Vec<Part>,
    pub layers: IdVec<LayerId, String>,
    pub copies: Copies,
}

impl Lot {
    /// The copies that must be placed.
    pub fn counted(&self) -> usize {
        match self.copies {
            Copies::Count(count) => count,
            Copies::Fill => 0,
        }
    }

    /// As a message names one of its parts.
    pub fn name_of_part(&self) -> String {
        if self.parts.len() == 1 { format!("\"{}\"", self.name) } else { format!("a part of \"{}\"", self.name) }
    }
}

/// Refuses so many copies of each lot, if they are too many.
pub fn check_quantities(lots: &[Lot], copies: impl Fn(usize) -> usize) -> Result<(), Notice> {
    let total = |each: &dyn Fn(&Part) -> usize| {
        let of_lot =
            |(number, lot): (usize, &Lot)| lot.parts.iter().map(each).sum::<usize>().saturating_mul(copies(number));
        lots.iter().enumerate().map(of_lot).fold(0, usize::saturating_add)
    };
    let (parts, pieces) = (total(&|_| 1), total(&|part| part.paths().map(|path| path.pieces().len()).sum()));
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
