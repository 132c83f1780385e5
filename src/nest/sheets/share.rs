//! Finds what lies on each drawn sheet, and what lies on none.

use crate::geometry::{Path, Point, TOUCH};
use crate::id::IdSlice;
use crate::import::LayerId;
use crate::nest::run::{Run, Workload};
use crate::nest::topology::depth::lies_in;
use crate::nest::topology::lines::points_on_every_side;
use crate::notice::{Kind, Log, Notice, counted};

/// The work of each sheet that has any. With no sheet, all the work is one. A cut that leaves the sheets is refused,
/// and such a mark is left out with a warning.
pub fn share_out(
    all: Workload,
    sheets: Vec<Path>,
    layers: &IdSlice<LayerId, String>,
    log: &mut Log,
) -> Result<Vec<Workload>, Notice> {
    if sheets.is_empty() {
        return Ok(unless_empty(all));
    }
    let mut shares: Vec<Workload> = sheets.iter().map(|_| Workload::default()).collect();
    for each in all.loops {
        match sheets.iter().position(|sheet| holds(sheet, &each.path) && lies_in(&each.path, sheet)) {
            Some(home) => shares[home].loops.push(each),
            None => return Err(outside("a part", each.path.bounds().center()).on(&layers[each.layer])),
        }
    }
    for run in all.open {
        match home_of(&run, &sheets) {
            Some(home) => shares[home].open.push(run),
            None => return Err(outside("an open path", run.start()).on(&layers[run.layer])),
        }
    }
    let mut left_out = Vec::new();
    for mark in all.marks {
        match home_of(&mark, &sheets) {
            Some(home) => shares[home].marks.push(mark),
            None => left_out.push(mark),
        }
    }
    warn_of_marks(&left_out, sheets.len(), layers, log);

    let drawn = sheets.len();
    for (share, sheet) in shares.iter_mut().zip(sheets) {
        share.sheet = Some(sheet);
    }
    shares.retain(|share| !share.is_empty());
    if shares.len() < drawn {
        log.note(format!("no program for {}", counted(drawn - shares.len(), "empty sheet")));
    }
    Ok(shares)
}

/// Keeps all the work together for a layout, wherever it is drawn. A drawn sheet may be the metal that the operator
/// means to load, so it gets a warning.
pub fn pool(mut all: Workload, sheets: Vec<Path>, log: &mut Log) -> Vec<Workload> {
    all.sheet = sheets.into_iter().next();
    if let Some(sheet) = &all.sheet {
        let message = "the drawn sheet is not used: the parts are laid out on the stock instead";
        let advice =
            "To cut them as drawn, give --stock none. Otherwise delete the sheet's outline, or skip its layer.";
        log.warn(Notice::new(Kind::NotTheSheet, message, advice).at(sheet.start()));
    }
    unless_empty(all)
}

fn unless_empty(work: Workload) -> Vec<Workload> {
    if work.is_empty() { Vec::new() } else { vec![work] }
}

fn outside(what: &str, place: Point) -> Notice {
    let message = format!("{what} lies outside the sheet, wholly or in part");
    Notice::new(Kind::OutsideTheSheet, message, "Move it onto the sheet, or delete it.").at(place)
}

fn warn_of_marks(left_out: &[Run], sheets: usize, layers: &IdSlice<LayerId, String>, log: &mut Log) {
    let Some(first) = left_out.first() else { return };
    let marks = counted(left_out.len(), "mark");
    let message = match sheets {
        1 => format!("the program leaves out {marks} outside the sheet, wholly or in part"),
        _ => format!("the programs leave out {marks} outside the sheets, wholly or in part"),
    };
    let warning = Notice::new(Kind::OutsideTheSheet, message, "Move onto a sheet what is to be marked.");
    log.warn(warning.at(first.start()).on(&layers[first.layer]));
}

/// The number of the sheet that holds all of a run.
fn home_of(run: &Run, sheets: &[Path]) -> Option<usize> {
    let path = Path::new(run.pieces.clone());
    sheets.iter().position(|sheet| holds(sheet, &path))
}

/// Whether no stretch of the path leaves the sheet, which may be a remnant of any shape. It may lie on the edge.
fn holds(sheet: &Path, path: &Path) -> bool {
    let is_on_it = |point: Point| sheet.contains(point) || sheet.distance_to(point) <= TOUCH;
    sheet.bounds().inflate(TOUCH, TOUCH).contains_box(&path.bounds())
        && points_on_every_side(path, [sheet]).into_iter().all(is_on_it)
}
