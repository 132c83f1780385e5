//! Lays the parts of an order's drawings out on its stock, and tells on each sheet what concerns the parts on it.

use super::begun::Begun;
use super::cropped::crop;
use super::ordered::Order;
use super::read::ReadDrawing;
use super::stored::{self, Asked};
use super::watch::{LayoutView, Stage, Watch};
use crate::check::{Misplaced, check_layout, check_places};
use crate::geometry::{Point, TOUCH};
use crate::job::{Listing, PlacedSheet, Progress};
use crate::layout::{Blank, Lot, PartCopy, Plate, Sheet, lay_out, sketch};
use crate::notice::{Change, Kind, Length, Log, Notice, Wording, listed, wording};
use crate::report::{TracedCopy, Tracing};
use crate::settings::{Copies, LayoutSettings, PartSpacing, StoredSheet};
use rayon::prelude::*;

/// Drawings that one note names.
const MOST_NAMED: usize = 4;

/// All that the layout of one order is made from.
pub struct Placer<'a> {
    pub order: &'a Order,
    pub drawings: &'a [ReadDrawing],
    pub plates: &'a [Plate],
    pub settings: &'a LayoutSettings,
    pub kerf: f64,
    pub watch: Option<&'a Watch<'a>>,
}

/// A sheet that is still to be cut, and its number.
type Numbered = (usize, Sheet);

impl Placer<'_> {
    /// The sheets that are still to be cut, once they have passed their check. `of_order` is what there is to tell on all.
    pub fn sheets(&self, of_order: &Log, progress: Progress) -> Result<Vec<PlacedSheet>, Notice> {
        let Self { order, settings, .. } = *self;
        let mut lots: Vec<Lot> = self.drawings.iter().filter_map(|read| read.lot.clone()).collect();
        let (asked, mut log) = (Asked::new(&lots, self.plates, settings), of_order.clone());
        let unwanted = order.drawings.iter().filter(|drawing| drawing.options.copies == Copies::Count(0));
        let unwanted: Vec<String> = unwanted.map(|drawing| drawing.options.name.clone()).collect();
        stored::count_cut(&mut lots, &unwanted, &order.stored, &asked, &mut log)?;
        if lots.iter().all(Lot::is_done) {
            self.show(Stage::Placed, [], &lots);
            return Ok(Vec::new());
        }
        let PartSpacing { gap, free_gap, .. } = settings.spacing;
        if free_gap > gap {
            log.note(wording!(
                "a gap of {} would put one cut in another's kerf, so parts that share no cut lie {} apart",
                Length(gap),
                Length(free_gap)
            ));
        }
        let plates = &stored::unused(self.plates, &order.stored);
        let sheets = match stored::still_right(&order.stored, &lots, plates, settings, &asked) {
            Some(sheets) => {
                progress(1.0);
                sheets
            }
            None => self.searched(&lots, plates, &asked, &mut log, progress)?,
        };
        let as_stored = sheets.iter().map(|(number, sheet)| asked.store(*number, &sheet.plate, &sheet.copies, &lots));
        self.show(Stage::Placed, as_stored, &lots);

        let is_unused = |plate: &&Plate| !sheets.iter().any(|(_, sheet)| sheet.plate.key == plate.key);
        let unused: Vec<String> = plates.iter().filter(is_unused).filter_map(|plate| plate.remnant.clone()).collect();
        if !unused.is_empty() {
            log.note(format!("no part lies on the remnant {}", listed(unused.into_iter(), MOST_NAMED)));
        }
        Ok(self.ready_to_plan(sheets, &lots, &asked, &log))
    }

    /// New sheets, on which the copies that must stay do so.
    fn searched(
        &self,
        lots: &[Lot],
        plates: &[Plate],
        asked: &Asked,
        log: &mut Log,
        progress: Progress,
    ) -> Result<Vec<Numbered>, Notice> {
        let (stored, settings) = (&self.order.stored, self.settings);
        let marks: Vec<&str> = stored.iter().filter(|sheet| !sheet.cut).map(|sheet| &*sheet.laid_out_for).collect();
        // Whoever watches sees the new layout, and a note that goes again would have each sheet planned once more.
        if self.watch.is_none() && marks.iter().any(|mark| ![StoredSheet::BY_HAND, StoredSheet::ANEW].contains(mark)) {
            log.note("the order has changed, so the sheets that are not marked as cut are laid out anew, and do not hold what any \
                     earlier program of theirs cut");
        }
        let is_by_hand = marks.contains(&StoredSheet::BY_HAND);
        let begun = Begun::new(stored, lots, plates, settings, log);
        let as_begun = |blank: &Blank| Sheet::new(blank.kept.clone(), lots, blank.plate.clone());
        let check_hand_work = || {
            let by_hand = begun.sheets.par_iter().filter(|_| is_by_hand);
            let fault = by_hand.find_map_first(|blank| check_places(&as_begun(blank), lots, settings).err());
            fault.map(misplaced).map_or(Ok(()), Err)
        };
        let sheets: Vec<Sheet> = if begun.is_complete() {
            progress(1.0);
            begun.sheets.par_iter().map(as_begun).collect()
        } else {
            check_hand_work()?;
            let blanks = Blank::all(plates, begun.sheets.clone());
            if self.watch.is_some() && !is_by_hand {
                self.show_sketch(&sketch(&begun.rest, &blanks, &settings.spacing), lots, asked);
            }
            lay_out(&begun.rest, &blanks, settings, progress)?
        };
        // A fault that the operator has made is told as that, and not as one of the search.
        check_layout(&sheets, lots, settings).or_else(|failure| check_hand_work().and(Err(failure)))?;
        Ok(stored::free_numbers(stored).zip(sheets).collect())
    }

    /// A sketch is empty if its parts fit only when they are turned askew.
    fn show_sketch(&self, sheets: &[Blank], lots: &[Lot], asked: &Asked) {
        if !sheets.is_empty() {
            let numbered = stored::free_numbers(&self.order.stored).zip(sheets);
            let as_stored = numbered.map(|(number, sheet)| asked.store(number, &sheet.plate, &sheet.kept, lots));
            self.show(Stage::Sketched, as_stored, lots);
        }
    }

    /// Shows these sheets and those that are cut, if anyone is watching.
    fn show(&self, stage: fn(LayoutView) -> Stage, sheets: impl IntoIterator<Item = StoredSheet>, lots: &[Lot]) {
        let Some(watch) = self.watch else { return };
        let all = self.order.stored.iter().filter(|sheet| sheet.cut).cloned().chain(sheets).collect();
        (watch.show)(stage(LayoutView::new(lots, self.plates, &self.settings.spacing, all)));
    }

    /// Each sheet with its figures, its names and the cut that crops it.
    fn ready_to_plan(&self, sheets: Vec<Numbered>, lots: &[Lot], asked: &Asked, of_order: &Log) -> Vec<PlacedSheet> {
        let Self { drawings, settings, .. } = *self;
        let cut_numbers = self.order.stored.iter().filter(|sheet| sheet.cut).map(|sheet| sheet.number);
        let last = sheets.iter().map(|&(number, _)| number).chain(cut_numbers).max().unwrap_or(1);
        let (count, mut placed) = (sheets.len(), Vec::new());
        for (number, mut sheet) in sheets {
            let mut log = of_order.clone();
            tell(drawings, lots, &sheet, &mut log);
            let mut figures =
                sheet.figures(asked.store(number, &sheet.plate, &sheet.copies, lots), last, lots, settings);
            figures.to_save = crop(&mut sheet, settings, self.kerf, placed.len() + 1 == count, &mut log);
            let name = |copy: &PartCopy| {
                (lots[copy.lot].name.clone(), (lots[copy.lot].parts.len() > 1).then_some(copy.part + 1))
            };
            let listing = Listing { names: sheet.copies.iter().map(name).collect(), sheets: count };
            let tracing = tracing(drawings, lots, &sheet);
            placed.push(PlacedSheet {
                nest: sheet.nest,
                goes_to_corner: false,
                tracing,
                layout: Some(figures),
                listing,
                log,
            });
        }
        placed
    }
}

fn misplaced(fault: Misplaced) -> Notice {
    let message = wording!("a copy cannot lie where it was put: {}", fault.what);
    let refusal = Notice::new(Kind::CannotLayOut, message, "Undo the move, or lay out the rest.");
    refusal.with_fix("Lay out the rest", Change::LayOutRest)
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
