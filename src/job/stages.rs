//! The stages in their order: those that see the whole drawing, and those that see one sheet.

use super::finished::{Job, Setup};
use super::refusal::SoFar;
use crate::check::unmet_pins;
use crate::geometry::Path;
use crate::import::{Drawing, import};
use crate::motion::{apply_operations, hold_heights};
use crate::nest::{Nest, nests};
use crate::notice::{Kind, Log, Notice};
use crate::origin::{place_at_corner, place_sheet};
use crate::planner;
use crate::post::Post;
use crate::report::Report;
use crate::settings::{NestSettings, OutputUnits, Resolved};
use std::sync::Arc;

/// Is told each further share of the work that is done.
pub type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// From the bytes to one nest for each sheet.
pub fn read(
    dxf: &[u8],
    post: &Post,
    settings: Resolved,
    so_far: &mut SoFar,
) -> Result<(Arc<Setup>, Vec<Nest>), Notice> {
    let SoFar { log, reading, drawing, units, .. } = so_far;
    let drawing = drawing.insert(import(dxf, &settings.import, &mut reading.pens, log)?);
    *units = accept(post, &settings, drawing.units, log)?;
    let nests = nests_for(post, drawing, &settings.nest, log)?;
    Ok((Arc::new(Setup { post: post.clone(), settings, units: *units, tunings: drawing.tunings.clone() }), nests))
}

/// Refuses settings that the post cannot write, and gives the program's units for a drawing in these.
pub fn accept(post: &Post, settings: &Resolved, drawn_in: OutputUnits, log: &mut Log) -> Result<OutputUnits, Notice> {
    let units = post.accept(&settings.post, &settings.process, drawn_in, log)?;
    settings.process.tell_doubts(drawn_in, log);
    if !post.can_mark() && settings.process.spot_holes_under > 0.0 {
        let message = "this post cannot make the centre marks that --spot-holes-under asks for";
        return Err(Notice::new(Kind::CannotMark, message, "Leave it out, or choose a post that can mark."));
    }
    Ok(units)
}

/// A drawing's nests, with no marks if the post cannot make them.
pub fn nests_for(
    post: &Post,
    drawing: &mut Drawing,
    settings: &NestSettings,
    log: &mut Log,
) -> Result<Vec<Nest>, Notice> {
    if !post.can_mark() {
        drawing.drop_marks(log);
    }
    let nests = nests(drawing, settings, log)?;
    if let Some(mark) = nests.iter().flat_map(|nest| &nest.marks).next().filter(|_| !post.can_mark()) {
        let message = "an edit makes a contour a mark, and this post cannot mark";
        let advice = "Leave the contour out instead, or choose a post that can mark.";
        return Err(Notice::new(Kind::CannotMark, message, advice).at(mark.path.start()));
    }
    Ok(nests)
}

/// From one nest to its job.
pub fn job(
    setup: &Arc<Setup>,
    name: String,
    nest: Nest,
    progress: Progress,
    so_far: &mut SoFar,
) -> Result<Job, Notice> {
    let (SoFar { log, drawing, nest: under_way, layout, .. }, process) = (&mut *so_far, &setup.settings.process);
    let nest = under_way.insert(nest);
    let mut planned = planner::plan(nest, process, &setup.settings.route, progress, log)?;
    log.warnings.extend(unmet_pins(nest, &planned.plan, process.kerf));
    if setup.post.can_hold() {
        hold_heights(&mut planned.plan, process);
    }
    apply_operations(&mut planned.plan, nest, &setup.tunings, process, log)?;
    if let Some(drawing) = drawing.as_mut().filter(|drawing| drawing.goes_to_corner) {
        place_at_corner(drawing, nest, &mut planned.plan, process, log);
    }
    let program = setup.program(&name, nest, &planned.plan, &planned.plan, log)?;
    let mut report = Report::new(nest, &planned, process.clone(), setup.units, std::mem::take(log));
    report.layout = layout.take();
    let (nest, reading) = (nest.clone(), so_far.reading());
    let whole = Job { name, program, report, nest, plan: planned.plan, setup: setup.clone(), reading };
    match setup.settings.from_cut {
        Some(cut) => whole.restart(cut),
        None => Ok(whole),
    }
}

/// A job for each of several sheets. Each keeps the drawing's warnings, except those on the other sheets.
pub fn jobs(setup: &Arc<Setup>, nests: Vec<Nest>, progress: Progress, so_far: &mut SoFar) -> Result<Vec<Job>, Notice> {
    let (count, whole_log) = (nests.len(), std::mem::take(&mut so_far.log));
    let sheets: Vec<_> = nests.iter().filter_map(|nest| nest.sheet.clone()).collect();
    let nested_at = so_far.drawing.as_ref().map(|drawing| drawing.shift).unwrap_or_default();
    let mut jobs = Vec::new();
    for (number, (mut nest, own)) in (1..).zip(nests.into_iter().zip(&sheets)) {
        so_far.log = whole_log.clone();
        so_far.log.warnings.retain(|each| is_on(each, own) || !sheets.iter().any(|other| is_on(each, other)));
        so_far.log.note(format!("sheet {number} of {count}, measured from its own lower left corner"));
        if let Some(drawing) = &mut so_far.drawing {
            place_sheet(drawing, nested_at, &mut nest, &mut so_far.log);
        }
        let name = format!("{}-{number}", setup.settings.post.name);
        let job = job(setup, name, nest, &|share| progress(share / count as f64), so_far);
        jobs.push(job.map_err(|reason| on_sheet(number, count, reason))?);
    }
    Ok(jobs)
}

/// A refusal, with the sheet that it is about.
pub fn on_sheet(number: usize, count: usize, reason: Notice) -> Notice {
    Notice { message: format!("on sheet {number} of {count}, {}", reason.message), ..reason }
}

fn is_on(warning: &Notice, sheet: &Path) -> bool {
    warning.place.is_some_and(|place| sheet.contains(place.into()))
}
