//! Changes to single copies on the sheets of a layout. The page keeps them apart; the check of the layout has the last word.

use crate::settings::{Copies, CutWhen, Options, StoredCopy, StoredSheet};
use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use std::collections::BTreeSet;

/// One change to the copy that lies just so on that sheet.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CopyChange {
    sheet: usize,
    copy: StoredCopy,
    action: CopyAction,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
enum CopyAction {
    /// What is placed by hand is pinned too, so that no later layout undoes it unasked.
    Move {
        turn: [f64; 2],
        shift: [f64; 2],
    },
    Pin(bool),
    When(Option<CutWhen>),
    Add,
    Delete,
}

impl CopyChange {
    /// The name of the copy's drawing.
    pub fn drawing(&self) -> &str {
        &self.copy.drawing
    }

    /// Gives the drawing's new quantity, if that changes. `options` are the drawing's.
    pub fn apply(&self, sheets: &mut [StoredSheet], options: &Options) -> Result<Option<usize>> {
        let (Self { copy: picked, action, .. }, as_one) = (self, options.as_one);
        let is_another_part = |copy: &StoredCopy| copy.drawing == picked.drawing && copy.part != picked.part;
        // A fill must have equally many of each of its parts, so it could keep no pin on one of them.
        let ends_a_fill = options.copies == Copies::Fill
            && !as_one
            && sheets.iter().flat_map(|sheet| &sheet.copies).any(is_another_part);
        let is_its_twin = |copy: &&StoredCopy| copy.drawing == picked.drawing && copy.part == picked.part;
        let quantity = sheets.iter().flat_map(|sheet| &sheet.copies).filter(is_its_twin).count();
        let is_picked = |copy: &StoredCopy| {
            (&copy.drawing, copy.turn, copy.shift) == (&picked.drawing, picked.turn, picked.shift)
                && (as_one || copy.part == picked.part)
        };
        let sheet = sheets.iter_mut().find(|sheet| sheet.number == self.sheet && sheet.copies.iter().any(is_picked));
        let sheet = sheet.context("the layout has changed, and that copy is no longer there.")?;
        ensure!(!sheet.cut, "sheet {} is marked as cut, and so cannot change.", sheet.number);

        for copy in sheet.copies.iter_mut().filter(|copy| is_picked(copy)) {
            match *action {
                CopyAction::Move { turn, shift } => (copy.turn, copy.shift, copy.pinned) = (turn, shift, true),
                CopyAction::Pin(pinned) => (copy.pinned, copy.when) = (pinned, copy.when.filter(|_| pinned)),
                CopyAction::When(when) => (copy.pinned, copy.when) = (copy.pinned || when.is_some(), when),
                CopyAction::Add | CopyAction::Delete => {}
            }
            ensure!(copy.is_a_place(), "that is no place for a copy.");
        }
        match action {
            CopyAction::Add => Ok(Some(quantity + 1)),
            CopyAction::Delete => {
                sheet.copies.retain(|copy| !is_picked(copy));
                if !as_one {
                    delete_other_parts(sheets, picked);
                }
                Ok(Some(quantity - 1))
            }
            _ => Ok(ends_a_fill.then_some(quantity)),
        }
    }
}

/// A quantity is of whole drawings, so one copy of each of the drawing's other parts goes too: the last that is not
/// pinned, if there is one.
fn delete_other_parts(sheets: &mut [StoredSheet], gone: &StoredCopy) {
    let mut left: BTreeSet<usize> = BTreeSet::new();
    for copy in sheets.iter().filter(|sheet| !sheet.cut).flat_map(|sheet| &sheet.copies) {
        left.extend((copy.drawing == gone.drawing && copy.part != gone.part).then_some(copy.part));
    }
    for may_be_pinned in [false, true] {
        for sheet in sheets.iter_mut().filter(|sheet| !sheet.cut).rev() {
            for number in (0..sheet.copies.len()).rev() {
                let copy = &sheet.copies[number];
                if copy.drawing == gone.drawing && (may_be_pinned || !copy.pinned) && left.remove(&copy.part) {
                    sheet.copies.remove(number);
                }
            }
        }
    }
}

/// The sheets, with one of the marks that say how the next planning is to take them.
pub fn marked(mut sheets: Vec<StoredSheet>, mark: &str) -> Vec<StoredSheet> {
    sheets.iter_mut().for_each(|sheet| sheet.laid_out_for = mark.into());
    sheets
}

/// The sheets without a drawing's copies, so that none of its pins is missed.
pub fn without_drawing(mut sheets: Vec<StoredSheet>, name: &str) -> Vec<StoredSheet> {
    sheets.iter_mut().for_each(|sheet| sheet.copies.retain(|copy| copy.drawing != name));
    sheets
}
