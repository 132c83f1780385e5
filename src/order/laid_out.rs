//! Lays the parts of an order's drawings out on its stock, and tells on each sheet what concerns the parts on it.

use super::cropped::crop;
use super::ordered::Order;
use super::read::ReadDrawing;
use super::stored::{self, Asked};
use crate::check::check_layout;
use crate::geometry::{Point, TOUCH};
use crate::job::{Listing, PlacedSheet, Progress};
use crate::layout::{Lot, PartCopy, Plate, Sheet, lay_out};
use crate::notice::{Length, Log, Notice, Wording, listed, wording};
use crate::report::{TracedCopy, Tracing};
use crate::settings::{Copies, LayoutSettings, PartSpacing};

/// Drawings that one note names.
const MOST_NAMED: usize = 4;

/// The sheets that are still to be cut, once they have passed their check. `of_order` is what there is to tell on all.
pub fn sheets(
    order: &Order,
    drawings: &[ReadDrawing],
    plates: &[Plate],
    (settings, kerf): (&LayoutSettings, f64),
    of_order: &Log,
    progress: Progress,
) -> Result<Vec<PlacedSheet>, Notice> {
    let mut lots: Vec<Lot> = drawings.iter().filter_map(|read| read.lot.clone()).collect();
    let (asked, mut of_order) = (Asked::new(&lots, plates, settings), of_order.clone());
    let unwanted = order.drawings.iter().filter(|drawing| drawing.options.copies == Copies::Count(0));
    let unwanted: Vec<String> = unwanted.map(|drawing| drawing.options.name.clone()).collect();
    stored::count_cut(&mut lots, &unwanted, &order.stored, &asked, &mut of_order)?;
    if lots.iter().all(Lot::is_done) {
        return Ok(Vec::new());
    }
    let PartSpacing { gap, free_gap, .. } = settings.spacing;
    if free_gap > gap {
        of_order.note(wording!(
            "a gap of {} would put one cut in another's kerf, so parts that share no cut lie {} apart",
            Length(gap),
            Length(free_gap)
        ));
    }
    let plates = &stored::unused(plates, &order.stored);
    let sheets = match stored::still_right(&order.stored, &lots, plates, settings, &asked) {
        Some(sheets) => {
            progress(1.0);
            sheets
        }
        None => {
            if order.stored.iter().any(|sheet| !sheet.cut) {
                of_order.note("the order has changed, so the sheets that are not marked as cut are laid out anew, and no longer hold what their \
                     earlier programs cut");
            }
            let sheets = lay_out(&lots, plates, settings, progress)?;
            check_layout(&sheets, &lots, settings)?;
            stored::free_numbers(&order.stored).zip(sheets).collect()
        }
    };

    let is_unused = |plate: &&Plate| !sheets.iter().any(|(_, sheet)| sheet.plate.key == plate.key);
    let unused: Vec<String> = plates.iter().filter(is_unused).filter_map(|plate| plate.remnant.clone()).collect();
    if !unused.is_empty() {
        of_order.note(format!("no part lies on the remnant {}", listed(unused.into_iter(), MOST_NAMED)));
    }

    let cut_numbers = order.stored.iter().filter(|sheet| sheet.cut).map(|sheet| sheet.number);
    let last = sheets.iter().map(|&(number, _)| number).chain(cut_numbers).max().unwrap_or(1);
    let (count, mut placed) = (sheets.len(), Vec::new());
    for (number, mut sheet) in sheets {
        let mut log = of_order.clone();
        tell(drawings, &lots, &sheet, &mut log);
        let mut figures = sheet.figures(asked.store(number, &sheet, &lots), last, &lots, settings);
        figures.to_save = crop(&mut sheet, settings, kerf, placed.len() + 1 == count, &mut log);
        let name =
            |copy: &PartCopy| (lots[copy.lot].name.clone(), (lots[copy.lot].parts.len() > 1).then_some(copy.part + 1));
        let listing = Listing { names: sheet.copies.iter().map(name).collect(), sheets: count };
        let tracing = tracing(drawings, &lots, &sheet);
        placed.push(PlacedSheet {
            nest: sheet.nest,
            goes_to_corner: false,
            tracing,
            layout: Some(figures),
            listing,
            log,
        });
    }
    Ok(placed)
}

/// An edit can point into a layout only if that has one drawing.
fn tracing(drawings: &[ReadDrawing], lots: &[Lot], sheet: &Sheet) -> Tracing {
    let mut tracing = match drawings {
        [only] if only.name_in_order.is_none() => only.tracing.clone(),
        _ => Tracing::default(),
    };
    for copy in &sheet.copies {
        let read = &drawings[copy.lot];
        tracing.copies.push(TracedCopy {
            part: lots[copy.lot].parts[copy.part].clone(),
            placement: copy.placement,
            frame: read.drawing.frame(),
            drawing: read.name_in_order.clone(),
        });
    }
    tracing
}

/// Tells what concerns the drawings that are on a sheet. A place in a part is shown on its first copy.
fn tell(drawings: &[ReadDrawing], lots: &[Lot], sheet: &Sheet, log: &mut Log) {
    let mut notes: Vec<(&Wording, Vec<&String>)> = Vec::new();
    for (number, (read, lot)) in drawings.iter().zip(lots).enumerate() {
        if !sheet.copies.iter().any(|copy| copy.lot == number) {
            continue;
        }
        for warning in read.log.warnings.iter().cloned() {
            match warning.place.and_then(|place| place_on(sheet, number, lot, place.into())) {
                Some(place) => log.warn(warning.at(place)),
                None => log.warn(warning.off_the_sheet()),
            }
        }
        for note in &read.log.notes {
            match notes.iter_mut().find(|(words, _)| *words == note) {
                Some((_, names)) => names.extend(&read.name_in_order),
                None => notes.push((note, Vec::from_iter(&read.name_in_order))),
            }
        }
    }
    for (note, names) in notes {
        if names.is_empty() {
            log.note(note);
        } else {
            log.note(wording!("in {}, {}", listed(names.iter().map(|name| format!("\"{name}\"")), MOST_NAMED), note));
        }
    }
}

/// Where a place of a drawing lies on the first copy of the smallest part round it.
fn place_on(sheet: &Sheet, number: usize, lot: &Lot, drawn: Point) -> Option<Point> {
    let outlines = lot.parts.iter().map(|part| part.outline()).enumerate();
    let around = outlines.filter(|(_, outline)| outline.contains(drawn) || outline.distance_to(drawn) <= TOUCH);
    let (part, _) = around.min_by(|a, b| a.1.area().abs().total_cmp(&b.1.area().abs()))?;
    Some(sheet.copies.iter().find(|copy| (copy.lot, copy.part) == (number, part))?.placement.apply(drawn))
}
