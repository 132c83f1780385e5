//! The way through with a stock: each drawing to its parts, all parts to sheets, and each sheet to its job.

use super::finished::{Job, Setup};
use super::refusal::SoFar;
use super::sources::{self, Source};
use super::stages::{Progress, accept, job, on_sheet};
use crate::check::check_layout;
use crate::layout::{Sheet, lay_out};
use crate::notice::{Kind, Log, Notice};
use crate::post::Post;
use crate::settings::{Copies, LayoutSettings, Options, OutputUnits, Resolved, conflict};
use std::sync::Arc;

/// The layout's share of the work. The rest is the routes'.
const LAYOUT_SHARE: f64 = 0.8;

/// One job for each sheet. A drawing of which no copy is wanted is not read.
pub fn laid_out(
    drawings: &[(&[u8], &Options)],
    name: &str,
    post: &Post,
    progress: Progress,
    so_far: &mut SoFar,
) -> Result<Vec<Job>, Notice> {
    let (unwanted, wanted): (Vec<_>, Vec<_>) =
        drawings.iter().copied().partition(|(_, options)| options.copies == Copies::Count(0));
    let each =
        wanted.iter().map(|(_, options)| Resolved::new(options, &post.machine())).collect::<Result<Vec<_>, _>>()?;
    let names: Vec<&str> = wanted.iter().map(|(_, options)| options.name.as_str()).collect();
    let (settings, layout) = agreed(&each, &names)?;

    let (mut lots, mut sources) = (Vec::new(), Vec::new());
    for ((dxf, options), own) in wanted.into_iter().zip(&each) {
        let read = sources::read(dxf, options, own, post, so_far);
        let (lot, source) =
            if drawings.len() > 1 { sources::as_one_of_several(read, &options.name, so_far) } else { read }?;
        lots.push(lot);
        sources.push(source);
    }
    // An edit can point into a layout only if that has one drawing.
    so_far.reading.frame = so_far.drawing.take().filter(|_| drawings.len() == 1).map(|drawing| drawing.frame());
    let setup = setup(post, settings, &sources, so_far)?;
    unwanted.iter().for_each(|(_, options)| so_far.log.note(format!("no copy of \"{}\" is wanted", options.name)));

    let sheets = lay_out(&lots, &layout, &|share| progress(LAYOUT_SHARE * share))?;
    check_layout(&sheets, &lots, &layout)?;
    let (count, log_of_all) = (sheets.len(), std::mem::take(&mut so_far.log));
    let job_of = |(number, sheet): (usize, Sheet)| {
        so_far.log = log_of_all.clone();
        sources::tell(&sources, &lots, drawings.len() > 1, &sheet, &mut so_far.log);
        so_far.layout = Some(sheet.figures(number, count, &lots, &layout));
        so_far.reading.copies =
            sheet.copies.iter().map(|copy| (lots[copy.lot].parts[copy.part].clone(), copy.placement)).collect();
        let name = if count > 1 { format!("{name}-{number}") } else { name.into() };
        let job = job(&setup, name, sheet.nest, &|share| progress((1.0 - LAYOUT_SHARE) * share / count as f64), so_far);
        job.map_err(|reason| if count > 1 { on_sheet(number, count, reason) } else { reason })
    };
    (1..).zip(sheets).map(job_of).collect()
}

/// The settings of the sheet. Each drawing's job file may have its own, and they must be the same.
fn agreed(each: &[Resolved], names: &[&str]) -> Result<(Resolved, LayoutSettings), Notice> {
    let nothing = || Notice::new(Kind::NothingToCut, "no copy of any drawing is wanted", "Ask for at least one.");
    let first = each.first().ok_or_else(nothing)?;
    for (other, name) in each.iter().zip(names) {
        if let Some(what) = first.difference_from(other) {
            let message =
                format!("\"{}\" and \"{name}\" cannot share a sheet, since they differ in their {what}", names[0]);
            return Err(conflict(&message, "Give one value for all, or make their job files agree."));
        }
    }
    let layout = first.layout.ok_or_else(|| conflict("a layout needs a stock", "Give its size."))?;
    Ok((first.clone(), layout))
}

/// The programs are in inches only if all the drawings are.
fn setup(post: &Post, settings: Resolved, sources: &[Source], so_far: &mut SoFar) -> Result<Arc<Setup>, Notice> {
    let all_in_inches = sources.iter().all(|source| source.units == OutputUnits::Inch);
    so_far.log = Log::default();
    so_far.units =
        accept(post, &settings, if all_in_inches { OutputUnits::Inch } else { OutputUnits::Mm }, &mut so_far.log)?;
    let tunings = sources.iter().flat_map(|source| source.tunings.iter().copied()).collect();
    Ok(Arc::new(Setup { post: post.clone(), settings, units: so_far.units, tunings }))
}
