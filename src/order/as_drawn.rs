//! Puts a drawing's sheets on the machine as they are drawn, with no layout.

use super::read::ReadDrawing;
use crate::geometry::{Bounds, Path, Point, Vector, around};
use crate::job::{Listing, PlacedSheet};
use crate::nest::Nest;
use crate::notice::{Change, Kind, Log, Notice};
use crate::origin::move_nest;
use crate::settings::{Origin, Process, Resolved};

/// A job that starts within this many millimetres of both axes was placed there on purpose.
const BY_THE_ORIGIN: f64 = 100.0;
/// One that starts further out than this is beyond the width of any common table.
const FAR_FROM_THE_ORIGIN: f64 = 3000.0;
/// A drawing that starts at zero may reach this far below it by rounding and fitting.
const BELOW_ZERO: f64 = -0.05;

/// Each sheet that has work on it. `of_order` is what there is to tell on all of them.
pub fn sheets(read: &ReadDrawing, settings: &Resolved, of_order: &Log) -> Vec<PlacedSheet> {
    let count = read.nests.len();
    let is_one_of_several = read.drawing.sheets_drawn > 1;
    let mut sheets = Vec::new();
    for (number, nest) in (1..).zip(&read.nests) {
        let mut log = of_order.clone();
        log.warnings.extend(read.log.warnings.iter().filter_map(|warning| told_on(nest, warning, &read.nests)));
        log.notes.extend(read.log.notes.iter().cloned());

        let corner = extent(nest).min;
        let goes_to_corner = match settings.origin {
            Origin::Drawing => false,
            Origin::Auto => !is_by_the_origin(corner) || would_leave_the_table(nest, &settings.process),
            Origin::Corner => true,
        };
        let shift = if goes_to_corner || is_one_of_several { -corner.to_vector() } else { Vector::zero() };
        if count > 1 {
            log.note(format!("sheet {number} of {count}, measured from its own lower left corner"));
        } else if is_one_of_several {
            log.note("the sheet is measured from its own lower left corner");
        } else if !goes_to_corner {
            log.warnings.extend(doubt_of_corner(corner));
        }

        let mut nest = nest.clone();
        move_nest(&mut nest, shift);
        log.change_warnings(|warning| warning.moved(shift));
        sheets.push(PlacedSheet {
            nest,
            goes_to_corner,
            tracing: read.tracing.moved(shift),
            layout: None,
            listing: Listing { names: Vec::new(), sheets: count },
            log,
        });
    }
    sheets
}

/// The box round the drawn sheet, or else round the work. What is left out keeps its room.
fn extent(nest: &Nest) -> Bounds {
    match &nest.sheet {
        Some(sheet) => sheet.bounds(),
        None => nest.left_out.iter().map(|path| path.bounds()).fold(nest.bounds(), around),
    }
}

fn is_by_the_origin(corner: Point) -> bool {
    corner.to_array().iter().all(|place| (BELOW_ZERO..=BY_THE_ORIGIN).contains(place))
}

/// A part that is drawn from 0,0 has half its kerf below that, where a table of a stated size ends.
fn would_leave_the_table(nest: &Nest, process: &Process) -> bool {
    let is_too_low = |corner: Point| corner.x.min(corner.y) < process.kerf / 2.0 + BELOW_ZERO;
    process.table.is_some() && nest.sheet.is_none() && nest.contours.iter().any(|own| is_too_low(own.path.bounds().min))
}

/// A drawing's warning as one of its sheets tells it. One that lies on another sheet is left to that.
fn told_on(nest: &Nest, warning: &Notice, all: &[Nest]) -> Option<Notice> {
    let holds = |sheet: &Path| warning.place.is_some_and(|place| sheet.contains(place.into()));
    let is_on = |nest: &Nest| nest.sheet.as_deref().is_some_and(holds);
    (is_on(nest) || !all.iter().any(is_on)).then(|| warning.clone())
}

/// A warning if a job that stays where it is drawn is unlikely to lie on the table.
fn doubt_of_corner(corner: Point) -> Option<Notice> {
    let (kind, message) = if corner.x.min(corner.y) < BELOW_ZERO {
        (Kind::NegativeCoordinates, "the job reaches into negative coordinates")
    } else if corner.x.max(corner.y) > FAR_FROM_THE_ORIGIN {
        (Kind::FarFromOrigin, "the job lies far from the origin")
    } else {
        return None;
    };
    let warning = Notice::new(kind, message, "Set the machine's zero to suit, or give --origin corner.");
    Some(warning.with_fix("Move it to 0,0", Change::set("origin", "corner")).at(corner))
}
