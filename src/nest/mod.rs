//! From curves to contours, and which lies in which.

mod assemble;
mod chain;
mod clean;
mod contour;
mod countersink;
mod crossing;
mod depth;
mod duplicates;
mod edits;
mod faceted;
mod forks;
mod frames;
mod islands;
mod lettering;
mod likeness;
mod loose_ends;
mod marks;
mod near_copies;
mod open;
mod overlap;
mod repair;
mod ring;
mod run;
mod shapes;
mod sheet;
mod spots;
mod tally;
#[cfg(test)]
pub(crate) mod testing;
mod weld;

pub use assemble::assembled;
pub use contour::{Contour, ContourId, Crossing, Line, Nest, Pins};
pub use likeness::likeness;
pub use overlap::{face_each_other, overlap};

use crate::geometry::Path;
use crate::id::IdVec;
use crate::import::{Drawing, LayerId};
use crate::notice::{Kind, Log, Notice};
use crate::settings::{NestSettings, SheetRule};
use edits::Edits;
use run::{Loop, Run};
use sheet::Layout;
use std::sync::Arc;

/// Repairs the curves, sets the sheets aside, and tells outlines from holes: one nest for each sheet in reading order,
/// and at least one. Refuses an outline with a gap, a part outside the sheets, and a drawing with nothing left to do.
pub fn nests(drawing: &mut Drawing, settings: &NestSettings, log: &mut Log) -> Result<Vec<Nest>, Notice> {
    let mut edits = Edits::new(&settings.edits, drawing.frame(), drawing.add_layer("Mark"));
    let layers = &drawing.layers;
    let runs = repair::repair(&drawing.curves, layers, settings, log)?;
    let (closed, open): (Vec<Run>, Vec<Run>) = runs.into_iter().partition(Run::is_closed);
    let mut loops: Vec<Loop> = closed.into_iter().map(Loop::from).collect();
    let chosen = edits.sheets(&loops);
    let sheets = sheet::take_sheets(&mut loops, chosen, &open, layers, settings.sheet, log)?;
    drawing.sheets_drawn = sheets.len();
    let mut all = Layout { sheet: None, loops, open, marks: marks::joined(&drawing.marks, settings.tolerance) };
    edits.mark_and_leave_out(&mut all, log);
    if !settings.open_is_given {
        open::refuse_wide_gaps(&all.open, &all.loops, layers)?;
    }
    open::judge_open_paths(&mut all.open, layers, settings.open, log)?;
    let layouts = sheet::share_out(all, sheets, layers, log)?;
    if layouts.is_empty() {
        let message = "the drawing has nothing to cut: no closed contour is left";
        return Err(Notice::new(Kind::NothingToCut, message, "Draw the parts as closed outlines."));
    }
    let nests = layouts.into_iter().map(|layout| nest(layout, layers, settings, &mut edits, log)).collect();
    edits.warn_of_lost(log);
    Ok(nests)
}

fn nest(
    mut layout: Layout,
    layers: &IdVec<LayerId, String>,
    settings: &NestSettings,
    edits: &mut Edits,
    log: &mut Log,
) -> Nest {
    let mut contours = depth::contours(std::mem::take(&mut layout.loops));
    if settings.weld {
        // A welded outline is new, and only now can an edit find it.
        layout.loops = weld::weld(contours, log).iter().map(depth::loop_of).collect();
        edits.mark_and_leave_out(&mut layout, log);
        contours = depth::contours(layout.loops);
    }
    let may_hide_sheets = settings.sheet == SheetRule::Auto && layout.sheet.is_none();
    match may_hide_sheets.then(|| frames::doubt_frames(&contours, layers)).flatten() {
        Some(doubt) => log.warn(doubt),
        None => contours = countersink::judge(contours, layers, settings.kerf, log),
    }
    let contours = islands::drop_crowded(contours, layers, settings.kerf, log);
    let mut contours = spots::spot_holes(contours, &layout.open, &mut layout.marks, settings.spot_holes_under, log);
    edits.pin(&mut contours);
    let mut crossings: Vec<Crossing> = crossing::find_crossings(&contours);
    let deepest_overlap = overlap::take_slight(&mut crossings, &contours, settings.slight_overlap);
    crossing::warn(&crossings, &contours, layers, log);

    let index = contour::index_of(&contours);
    let line = |run: Run| depth::line(Path::new(run.pieces), run.layer, &contours, &index);
    let slits = layout.open.into_iter().map(line).collect();
    let marks = layout.marks.into_iter().map(line).collect();
    let sheet = layout.sheet.map(Arc::new);
    let is_here = |path: &&Arc<Path>| sheet.as_ref().is_none_or(|sheet| sheet.bounds().intersects(&path.bounds()));
    let left_out = edits.left_out.iter().filter(is_here).cloned().collect();
    Nest { contours, slits, marks, sheet, left_out, crossings, deepest_overlap, layers: layers.clone() }
}
