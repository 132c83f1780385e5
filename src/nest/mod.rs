//! From curves to contours, and which lies in which.

mod assemble;
mod contour;
mod edits;
mod features;
mod repair;
mod run;
mod shapes;
mod sheets;
mod stencil;
#[cfg(test)]
pub(crate) mod testing;
mod topology;

pub use assemble::assembled;
pub use contour::{Contour, ContourId, Crossing, Line, Nest, Pins};
pub use edits::likeness;
pub use topology::lines::owners;
pub use topology::overlap::{face_each_other, overlap};

use crate::geometry::{Path, Piece};
use crate::id::IdVec;
use crate::import::{Drawing, LayerId};
use crate::notice::{Kind, Log, Notice};
use crate::settings::{NestSettings, SheetRule};
use edits::Edits;
use repair::Repaired;
use run::{Loop, Run, Workload};
use std::sync::Arc;
use topology::{crossing, depth, lines};

/// Repairs the curves, sets the sheets aside, and tells outlines from holes. There is one nest for each sheet in
/// reading order, or one in all for a layout. Refuses an outline with a gap, a part outside the sheets, and a drawing
/// with nothing left to do.
pub fn nests(drawing: &mut Drawing, settings: &NestSettings, log: &mut Log) -> Result<Vec<Nest>, Notice> {
    let mark_layer = drawing.add_layer("Mark");
    let edits = Edits::new(&settings.edits, drawing.frame(), mark_layer);
    let mut nester = Nester { drawing, settings, mark_layer, edits, drawn_tabs: Vec::new(), log };
    let shares = nester.work_of_each_sheet()?;
    if shares.is_empty() {
        let message = "the drawing has nothing to cut: no closed contour is left";
        return Err(Notice::new(Kind::NothingToCut, message, "Draw the parts as closed outlines."));
    }
    let nests = shares.into_iter().map(|work| nester.nest(work)).collect::<Result<_, _>>()?;
    nester.edits.warn_of_lost(nester.log);
    Ok(nests)
}

/// What every phase needs.
struct Nester<'a> {
    drawing: &'a mut Drawing,
    settings: &'a NestSettings,
    /// The layer of the marks that are made here, which has the job's own feed and power for marks.
    mark_layer: LayerId,
    edits: Edits,
    /// The gaps in outlines that are to be tabs.
    drawn_tabs: Vec<Piece>,
    log: &'a mut Log,
}

impl Nester<'_> {
    /// The phases that see the whole drawing.
    fn work_of_each_sheet(&mut self) -> Result<Vec<Workload>, Notice> {
        let Self { drawing, settings, mark_layer, edits, drawn_tabs, log } = self;
        let layers = &drawing.layers;
        let Repaired { runs, marks: bend_marks, dividers, tabs } =
            repair::repair(&drawing.curves, layers, settings, |line| edits.fate_of_divider(line), log)?;
        (drawing.dividers, *drawn_tabs) = (dividers, tabs);
        let (closed, open): (Vec<Run>, Vec<Run>) = runs.into_iter().partition(Run::is_closed);
        let mut loops: Vec<Loop> = closed.into_iter().map(Loop::from).collect();
        let chosen = edits.sheets(&loops);
        let rule = if drawing.is_saved_layout { SheetRule::Auto } else { settings.sheet };
        let sheets = sheets::take_sheets(&mut loops, chosen, &open, layers, rule, log)?;
        drawing.sheets_drawn = sheets.len();
        let mut marks = repair::joined_marks(&drawing.marks, settings.tolerance);
        if settings.weld {
            marks = repair::weld_marks(marks, log);
        }
        marks.extend(bend_marks.into_iter().map(|line| Run { pieces: vec![line], layer: *mark_layer }));
        let mut all = Workload { sheet: None, loops, open, marks };
        edits.mark_and_leave_out(&mut all, log);
        if !settings.open_is_given {
            repair::refuse_wide_gaps(&all.open, &all.loops, layers)?;
        }
        repair::apply_open_rule(&mut all.open, layers, settings.open, log)?;
        if drawing.is_for_layout {
            Ok(sheets::pool(all, sheets, log))
        } else {
            sheets::share_out(all, sheets, layers, log)
        }
    }

    /// The phases that see one sheet.
    fn nest(&mut self, mut work: Workload) -> Result<Nest, Notice> {
        let contours = self.contours(&mut work)?;
        let layers = &self.drawing.layers;
        let mut crossings = crossing::find_crossings(&contours);
        let deepest_overlap = topology::overlap::take_slight(&mut crossings, &contours, self.settings.slight_overlap);
        if !crossings.is_empty() && (self.settings.weld || !is_mended_by_welding(&contours, &crossings)) {
            crossings.iter_mut().for_each(|crossing| crossing.may_be_welded = false);
        }
        crossing::warn(&crossings, &contours, layers, self.log);

        let index = contour::index_of(&contours);
        let line = |run: Run| lines::line(Path::new(run.pieces), run.layer, &contours, &index);
        let slits: Vec<Line> = work.open.into_iter().map(line).collect();
        let marks = work.marks.into_iter().map(line).collect();
        for slit in &slits {
            // A layout cuts no line that lies on no part, and says so itself.
            if !self.drawing.is_for_layout || !owners(slit, &contours).is_empty() {
                repair::warn_of_slit(slit, layers, self.log);
            }
        }
        let left_out = self.edits.left_out_on(work.sheet.as_ref());
        let sheet = work.sheet.map(Arc::new);
        let nest = Nest {
            contours,
            slits,
            marks,
            sheet,
            voids: Vec::new(),
            crop_cuts: 0,
            left_out,
            crossings,
            deepest_overlap,
            layers: layers.clone(),
        };
        features::warn_of_uncut_text(&nest, &self.drawing.texts, self.log);
        Ok(nest)
    }

    /// Takes the loops out of the work, and makes contours of those that are cut.
    fn contours(&mut self, work: &mut Workload) -> Result<IdVec<ContourId, Contour>, Notice> {
        let Self { drawing, settings, mark_layer, edits, drawn_tabs, log } = self;
        let layers = &drawing.layers;
        let mut contours = depth::contours(std::mem::take(&mut work.loops));
        contours = features::drop_specks(contours, settings.kerf, log);
        if settings.weld {
            // A welded outline is new, and only now can an edit find it.
            work.loops = repair::weld(contours, log).iter().map(depth::loop_of).collect();
            edits.mark_and_leave_out(work, log);
            contours = depth::contours(std::mem::take(&mut work.loops));
        }
        if let Some(width) = settings.stencil {
            contours = stencil::bridge_islands(contours, width, log)?;
            // So is a cut-out with bridges.
            work.loops = contours.iter().map(depth::loop_of).collect();
            edits.mark_and_leave_out(work, log);
            contours = depth::contours(std::mem::take(&mut work.loops));
        }
        let may_hide_sheets = settings.sheet == SheetRule::Auto && work.sheet.is_none() && settings.stencil.is_none();
        if may_hide_sheets && let Some(doubt) = sheets::doubt_frames(&contours, layers) {
            log.warn(doubt);
        } else {
            contours = features::judge_countersinks(contours, layers, settings.kerf, log);
        }
        contours = features::drop_crowded_islands(contours, layers, settings.kerf, log);
        if !settings.stencil_is_declined && !drawing.is_saved_layout {
            log.warnings.extend(stencil::offer_stencil(&contours, settings.kerf));
        }
        contours = features::spot_holes(contours, work, settings.spot_holes_under, *mark_layer, log);
        edits.pin(&mut contours);
        features::pin_drawn_tabs(&mut contours, drawn_tabs, settings.tab_width, log);
        Ok(contours)
    }
}

/// Advice must work, so `--weld` is tried before it is offered.
fn is_mended_by_welding(contours: &IdVec<ContourId, Contour>, crossings: &[Crossing]) -> bool {
    /// With more crossings than this the trial would take long, and the offer is made untried.
    const MOST_TRIED: usize = 500;
    crossings.len() > MOST_TRIED
        || crossing::find_crossings(&repair::weld(contours.clone(), &mut Log::default())).len() < crossings.len()
}
