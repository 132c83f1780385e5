//! Whether the zero of X and Y is still the drawing's.
//!
//! Before the first move, a new zero only says where the drawing lies on the table.

use super::codes::{FIRST_WORK_OFFSET, ZeroCode};
use super::departure::Departure;
use crate::geometry::Point;

/// What the program has done to the zero.
pub struct Zero {
    work_offset: i32,
    /// The shift that G52 has set, in mm.
    shift: Point,
    position_is_set: bool,
    /// The last decimal place, in mm.
    step: f64,
    /// The program goes to places, rather than by distances.
    is_absolute: bool,
    /// There has been a move to a known place.
    pub in_use: bool,
    /// The first block that moved it while in use.
    pub moved: Option<Departure>,
}

impl Zero {
    /// The zero that a controller starts with.
    pub fn new(step: f64, is_absolute: bool) -> Self {
        let (work_offset, shift) = (FIRST_WORK_OFFSET, Point::origin());
        Self { work_offset, shift, position_is_set: false, step, is_absolute, in_use: false, moved: None }
    }

    /// Obeys a code whose block has those X and Y words, in mm, with the torch `at` a place.
    pub fn obey(&mut self, line: usize, code: ZeroCode, [x, y]: [Option<f64>; 2], at: Point) {
        let step = self.step;
        let agrees = |word: Option<f64>, now: f64| word.is_none_or(|word| (word - now).abs() <= step);
        let names_an_axis = x.or(y).is_some();
        let moves = match code {
            ZeroCode::WorkOffset(offset) => std::mem::replace(&mut self.work_offset, offset) != offset,
            ZeroCode::SetPosition => {
                self.position_is_set |= names_an_axis;
                self.is_absolute && !(agrees(x, at.x) && agrees(y, at.y))
            }
            ZeroCode::SetOffset => names_an_axis,
            ZeroCode::Shift => {
                let old = self.shift;
                self.shift = Point::new(x.unwrap_or(old.x), y.unwrap_or(old.y));
                !(agrees(x, old.x) && agrees(y, old.y))
            }
            ZeroCode::ForgetPosition => std::mem::take(&mut self.position_is_set) && self.is_absolute,
            ZeroCode::RestorePosition => true,
        };
        if moves && self.in_use {
            self.moved
                .get_or_insert_with(|| Departure::at(line, "a work offset or a shift has moved the drawing's zero"));
        }
    }
}
