//! The stages that see one sheet: planner, post and report.

use super::advice::likeliest;
use super::finished::{Job, Listing, Setup};
use super::refusal::Refusal;
use crate::check::unmet_pins;
use crate::geometry::Vector;
use crate::layout::LayoutFigures;
use crate::motion::{Motion, warn_of_passes};
use crate::nest::Nest;
use crate::notice::{Log, Notice, Shift, wording};
use crate::planner::{self, Brief};
use crate::report::{Preview, Report, Tracing, unpriced};
use std::sync::Arc;

/// Is told each further share of the work that is done.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// A sheet in the machine's coordinates, ready to be planned.
pub struct PlacedSheet {
    pub nest: Nest,
    /// Its corner is at 0,0, and it may move a little further to bring the kerf and the leads on to the table.
    pub goes_to_corner: bool,
    pub tracing: Tracing,
    /// Its figures, if it was laid out.
    pub layout: Option<LayoutFigures>,
    pub listing: Listing,
    /// What there is to tell of it so far.
    pub log: Log,
}

impl Job {
    /// This job once more, if `sheet` is the one that it was made from. The caller knows that the settings are the same.
    pub(crate) fn again_for(&self, sheet: &PlacedSheet) -> Option<Self> {
        let is_same = self.is_made_from(sheet.layout.as_ref(), &sheet.listing, &sheet.log);
        is_same.then(|| self.with(self.program.clone(), self.report.clone(), self.plan.clone()))
    }

    /// Whether both were made from one sheet of a layout. The caller knows that the settings are the same.
    pub(crate) fn is_of_the_sheet_of(&self, other: &Self) -> bool {
        self.is_made_from(other.layout(), &other.listing, &other.told_before)
    }

    fn is_made_from(&self, layout: Option<&LayoutFigures>, listing: &Listing, log: &Log) -> bool {
        let (Some(own), Some(other)) = (self.layout(), layout) else { return false };
        (&own.stored, own.sheets) == (&other.stored, other.sheets)
            && self.listing == *listing
            && self.told_before == *log
    }
}

/// The sheet's job, or a refusal that shows the sheet.
pub fn job(setup: &Arc<Setup>, name: String, mut sheet: PlacedSheet, progress: Progress) -> Result<Job, Box<Refusal>> {
    converted(setup, &name, &mut sheet, progress).map_err(|reason| {
        let PlacedSheet { nest, tracing, mut log, .. } = sheet;
        let reason = likeliest(reason, &mut log.warnings, &tracing.pens);
        log.change_warnings(|warning| setup.told(warning, &tracing));
        Refusal::new(setup.told(reason, &tracing), log.warnings, Preview::of_nest(&name, &nest, &tracing, setup.units))
    })
}

fn converted(setup: &Arc<Setup>, name: &str, sheet: &mut PlacedSheet, progress: Progress) -> Result<Job, Notice> {
    let PlacedSheet { nest, goes_to_corner, tracing, layout, listing, log } = sheet;
    let told_before = log.clone();
    let process = &setup.settings.process;
    let motion =
        Motion { process, tunings: &setup.tunings, can_hold: setup.post.can_hold(), can_slow: setup.post.can_slow() };
    let brief = Brief { nest, motion, route: &setup.settings.route, goes_to_corner: *goes_to_corner };
    let planned = planner::plan(brief, progress, log)?;
    if *goes_to_corner {
        // The planner has made the last shift, and all else that has a place follows it.
        nest.clone_from(&planned.nest);
        log.change_warnings(|warning| warning.moved(planned.shift));
        *tracing = tracing.moved(planned.shift);
        note_move(tracing.shift(), log);
    }
    log.warnings.extend(unmet_pins(nest, &planned.plan, process.kerf));
    warn_of_passes(&planned.plan, process, log);

    let program = setup.program(name, nest, &planned.plan, None, log)?;
    log.warnings.extend(setup.settings.prices.and_then(|prices| unpriced(&prices, process)));
    setup.tell(log, tracing)?;
    let mut report = Report::new(&planned, process.clone(), setup.units, log.clone());
    report.layout = layout.take();
    if report.layout.is_some() || setup.settings.lists_parts {
        report.list_parts(name, &planned.nest, &listing.names, listing.sheets, setup.settings.prices);
    }
    let whole = Job {
        name: name.into(),
        program,
        report,
        nest: planned.nest,
        plan: planned.plan,
        setup: setup.clone(),
        tracing: tracing.clone(),
        is_restart: false,
        listing: listing.clone(),
        told_before,
    };
    match setup.settings.from_cut {
        Some(cut) => whole.restart_at(cut, setup.settings.from_point),
        None => Ok(whole),
    }
}

fn note_move(shift: Vector, log: &mut Log) {
    if shift != Vector::zero() {
        log.note(wording!("moved by {}, to put its corner at 0,0", Shift(shift.to_array())));
    }
}
