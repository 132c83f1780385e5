//! The sheets that an order has stored: those that are cut count towards its quantities, and the others are used again
//! for as long as they are what it asks for.

use crate::check::check_layout;
use crate::checksum::checksum;
use crate::geometry::{Path, Placement};
use crate::layout::{Lot, PartCopy, Plate, Sheet};
use crate::notice::{Kind, Log, Notice, counted, listed};
use crate::settings::{Copies, LayoutSettings, StoredCopy, StoredSheet, conflict};
use std::collections::{BTreeMap, BTreeSet};

/// Sheets that one message names.
const MOST_NAMED: usize = 8;

/// What a layout was asked for, as checksums that a stored sheet can be held against.
pub struct Asked {
    whole: String,
    /// One for each lot.
    shapes: Vec<String>,
}

impl Asked {
    /// `lots` have the order's whole quantities.
    pub fn new(lots: &[Lot], plates: &[Plate], settings: &LayoutSettings) -> Self {
        let shapes: Vec<String> = lots.iter().map(shapes_of).collect();
        let LayoutSettings { spacing, effort, seed, time_limit, .. } = settings;
        let plates: Vec<&String> = plates.iter().map(|plate| &plate.key).collect();
        let mut text = format!("{plates:?} {spacing:?} {effort:?} {seed} {time_limit:?}");
        for (lot, shapes) in lots.iter().zip(&shapes) {
            text += &format!("\n{} {:?} {:?} {shapes}", lot.name, lot.copies, lot.rules);
        }
        Self { whole: in_hex(&text), shapes }
    }

    /// A sheet as the order's file keeps it.
    pub fn store(&self, number: usize, plate: &Plate, placed: &[PartCopy], lots: &[Lot]) -> StoredSheet {
        let (mut shapes, mut copies) = (BTreeMap::new(), Vec::new());
        for copy in placed {
            let drawing = lots[copy.lot].name.clone();
            let [cos, sin, x, y] = copy.placement.to_array();
            shapes.insert(drawing.clone(), self.shapes[copy.lot].clone());
            copies.push(StoredCopy {
                drawing,
                part: copy.part + 1,
                turn: [cos, sin],
                shift: [x, y],
                pinned: copy.is_pinned,
                when: copy.when,
            });
        }
        StoredSheet { number, cut: false, plate: plate.key.clone(), laid_out_for: self.whole.clone(), shapes, copies }
    }
}

fn in_hex(text: &str) -> String {
    format!("{:016x}", checksum(text))
}

/// The box and the length of every path, to a hundredth of a millimetre.
fn shapes_of(lot: &Lot) -> String {
    let mut text = String::new();
    for part in &lot.parts {
        // A label does not make another part of it.
        let is_drawn = |path: &&Path| {
            !part.marks.iter().any(|mark| Some(mark.layer) == lot.label_layer() && std::ptr::eq(&*mark.path, *path))
        };
        for path in part.paths().filter(is_drawn) {
            let (min, max) = (path.bounds().min, path.bounds().max);
            text += &format!("{:.2} {:.2} {:.2} {:.2} {:.2},", min.x, min.y, max.x, max.y, path.length());
        }
        text.push('\n');
    }
    in_hex(&text)
}

fn lot_named(lots: &[Lot], name: &str) -> Option<usize> {
    lots.iter().position(|lot| lot.name.to_lowercase() == name.to_lowercase())
}

/// Takes what lies on the cut sheets off what is wanted. `unwanted` names the order's drawings that have no lot.
pub fn count_cut(
    lots: &mut [Lot],
    unwanted: &[String],
    stored: &[StoredSheet],
    asked: &Asked,
    log: &mut Log,
) -> Result<(), Notice> {
    let cut: Vec<&StoredSheet> = stored.iter().filter(|sheet| sheet.cut).collect();
    if cut.is_empty() {
        return Ok(());
    }
    if let Some((_, twin)) = lots.iter().enumerate().find(|(number, lot)| lot_named(lots, &lot.name) != Some(*number)) {
        let message = format!("two drawings are named \"{}\", so the cut sheets cannot be counted", twin.name);
        return Err(conflict(message, "Rename the one that was added last."));
    }
    for sheet in &cut {
        warn_of_changes(sheet, lots, unwanted, asked, log);
        for copy in &sheet.copies {
            let lot = lot_named(lots, &copy.drawing).map(|number| &mut lots[number]);
            if let Some(done) = lot.and_then(|lot| lot.done.get_mut(copy.part - 1)) {
                *done += 1;
            }
        }
    }
    // A fill takes the room that is left on one sheet, and that sheet has been cut.
    for lot in lots.iter_mut().filter(|lot| lot.copies == Copies::Fill && lot.done.iter().any(|&done| done > 0)) {
        lot.copies = Copies::Count(0);
    }
    let parts: usize = cut.iter().map(|sheet| sheet.copies.len()).sum();
    let numbers = listed(cut.iter().map(|sheet| sheet.number.to_string()), MOST_NAMED);
    log.note(format!("already cut: {} on sheet {numbers}; the rest makes up the quantities", counted(parts, "part")));
    Ok(())
}

fn warn_of_changes(sheet: &StoredSheet, lots: &[Lot], unwanted: &[String], asked: &Asked, log: &mut Log) {
    for (name, shapes) in sheet.shapes.iter().filter(|(name, _)| !unwanted.contains(name)) {
        let (what, advice) = match lot_named(lots, name) {
            Some(lot) if asked.shapes[lot] == *shapes => continue,
            Some(_) => {
                ("an earlier version of", "Its copies count all the same. If they are scrap, raise the quantity.")
            }
            None => ("a drawing that the order no longer has,", "If that was renamed, lower the new one's quantity."),
        };
        let message = format!("sheet {} was cut from {what} \"{name}\"", sheet.number);
        log.warn(Notice::new(Kind::CutFromAnother, message, advice));
    }
}

/// The stored sheets that are not cut, each with its number, if they are just what is asked for and pass the check.
pub fn still_right(
    stored: &[StoredSheet],
    lots: &[Lot],
    plates: &[Plate],
    settings: &LayoutSettings,
    asked: &Asked,
) -> Option<Vec<(usize, Sheet)>> {
    let (mut numbers, mut sheets) = (Vec::new(), Vec::new());
    for sheet in stored.iter().filter(|sheet| !sheet.cut) {
        if sheet.laid_out_for != asked.whole || sheet.copies.is_empty() {
            return None;
        }
        let copies: Option<Vec<PartCopy>> = sheet.copies.iter().map(|copy| placed(copy, lots)).collect();
        sheets.push(Sheet::new(copies?, lots, plates.iter().find(|plate| plate.key == sheet.plate)?.clone()));
        numbers.push(sheet.number);
    }
    check_layout(&sheets, lots, settings).ok()?;
    Some(numbers.into_iter().zip(sheets).collect())
}

/// `None` if the order no longer has that part.
pub fn placed(copy: &StoredCopy, lots: &[Lot]) -> Option<PartCopy> {
    let (lot, part) = (lot_named(lots, &copy.drawing)?, copy.part - 1);
    let ([cos, sin], [x, y]) = (copy.turn, copy.shift);
    let placement = Placement::from_array([cos, sin, x, y]);
    (part < lots[lot].parts.len()).then_some(PartCopy { lot, part, placement, is_pinned: copy.pinned, when: copy.when })
}

/// The plates without the remnants that are cut already.
pub fn unused(plates: &[Plate], stored: &[StoredSheet]) -> Vec<Plate> {
    let is_cut = |plate: &Plate| stored.iter().any(|sheet| sheet.cut && sheet.plate == plate.key);
    plates.iter().filter(|plate| plate.remnant.is_none() || !is_cut(plate)).cloned().collect()
}

/// The numbers for new sheets, which are those that no cut sheet has.
pub fn free_numbers(stored: &[StoredSheet]) -> impl Iterator<Item = usize> {
    let taken: BTreeSet<usize> = stored.iter().filter(|sheet| sheet.cut).map(|sheet| sheet.number).collect();
    (1..).filter(move |number| !taken.contains(number))
}
