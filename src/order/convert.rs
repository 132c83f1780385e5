//! The stages in their order, from an order's drawings to a job for each sheet.

use super::laid_out::Placer;
use super::ordered::Order;
use super::read::{self, ReadDrawing, Wanted};
use super::watch::Watch;
use super::{as_drawn, quantities, rack};
use crate::import::stated_units;
use crate::job::{Job, PlacedSheet, Progress, Refusal, Setup, job};
use crate::layout::Plate;
use crate::notice::{Kind, Log, Notice};
use crate::post::Post;
use crate::settings::{Copies, Options, OutputUnits, Resolved, Tuning, Units, conflict};
use std::sync::Arc;

/// A layout's share of the work. The rest is the routes'.
const LAYOUT_SHARE: f64 = 0.8;

impl Order {
    /// One job for each sheet that has work on it, and at least one. If any sheet is refused, so is the order.
    ///
    /// `progress` is told each further share of the work that is done; the shares add up to about 1. The work runs on
    /// the current rayon thread pool.
    pub fn convert(&self, post: &Post, progress: &(dyn Fn(f64) + Sync)) -> Result<Vec<Job>, Box<Refusal>> {
        self.convert_watched(post, progress, None)
    }

    /// Likewise, and a `watch` is shown each stage.
    pub(crate) fn convert_watched(
        &self,
        post: &Post,
        progress: Progress,
        watch: Option<&Watch>,
    ) -> Result<Vec<Job>, Box<Refusal>> {
        let refused = |reason: Notice| Refusal::of_order(&self.name, reason);
        let mut log = Log::default();
        let (wanted, settings, plates) = self.prepared(post, &mut log).map_err(|reason| {
            watch.inspect(|watch| self.show_as_drawn(post, watch));
            refused(reason.spoken_in(self.units().spoken()))
        })?;
        let drawings = read::all(&self.name, &wanted, &plates, post, watch)?;

        let setup = setup(post, settings, &drawings, &mut log);
        let setup = Arc::new(setup.map_err(|reason| drawings[0].refusal(&self.name, reason))?);
        let (sheets, share_left) = match &setup.settings.layout {
            Some(layout) => {
                let kerf = setup.settings.process.kerf;
                let placer =
                    Placer { order: self, drawings: &drawings, plates: &plates, settings: layout, kerf, watch };
                (placer.sheets(&log, &|share| progress(LAYOUT_SHARE * share)), 1.0 - LAYOUT_SHARE)
            }
            None => (Ok(as_drawn::sheets(&drawings[0], &setup.settings, &log)), 1.0),
        };
        let sheets = sheets.map_err(|reason| refused(reason.spoken_in(setup.units.spoken())))?;
        jobs(&self.name, &setup, sheets, watch.map_or(&[], |watch| watch.earlier), &|share| {
            progress(share_left * share)
        })
    }

    /// All that is settled before a drawing is read: which are wanted, how the sheets are cut, and the plates.
    fn prepared(&self, post: &Post, log: &mut Log) -> Result<(Vec<Wanted>, Resolved, Vec<Plate>), Notice> {
        let wanted = self.wanted(post, log)?;
        let settings = agreed(&wanted)?;
        if settings.layout.is_none() && self.stored.iter().any(|sheet| sheet.cut) {
            let message = "the order has sheets that are marked as cut, and no stock to lay the rest out on";
            return Err(conflict(message, "Give a stock, or take the marks off."));
        }
        let plates = settings.layout.as_ref().map(|layout| rack::plates(layout, log)).transpose();
        Ok((wanted, settings, plates.map_err(Notice::unplaced)?.unwrap_or_default()))
    }

    /// An order that is refused for its settings, as for want of a stock, still has drawings to show.
    fn show_as_drawn(&self, post: &Post, watch: &Watch) {
        let mut wanted = Vec::new();
        for drawing in &self.drawings {
            let options = drawing.options.without_layout();
            if let Ok(settings) = Resolved::new(&options, &post.machine()) {
                wanted.push(Wanted { name: options.name, copies: options.copies, dxf: drawing.dxf.clone(), settings });
            }
        }
        // The order has its refusal already.
        let _ = read::all(&self.name, &wanted, &[], post, Some(watch));
    }

    /// The units to speak in before any drawing has been read.
    fn units(&self) -> OutputUnits {
        let Some(first) = self.drawings.first() else { return OutputUnits::default() };
        let options = self.options_of(first);
        let drawn_in_inches = options.units.map(|units| units == Units::Inch);
        let chosen = drawn_in_inches.map(|is_inch| if is_inch { OutputUnits::Inch } else { OutputUnits::Mm });
        options.output_units.or(chosen).or_else(|| stated_units(&first.dxf)).unwrap_or_default()
    }

    /// The drawings of which a copy is wanted, each with its settings. The others are not read.
    fn wanted(&self, post: &Post, log: &mut Log) -> Result<Vec<Wanted>, Notice> {
        let mut wanted = Vec::new();
        let mut all: Vec<Options> = self.drawings.iter().map(|drawing| self.options_of(drawing)).collect();
        quantities::read_names(&mut all, log)?;
        for (drawing, options) in self.drawings.iter().zip(all) {
            if options.copies == Copies::Count(0) && options.has_stock() {
                log.note(format!("no copy of \"{}\" is wanted", options.name));
                continue;
            }
            let mut settings = Resolved::new(&options, &post.machine())?;
            settings.import.name_in_order = (self.drawings.len() > 1).then(|| options.name.clone());
            wanted.push(Wanted { name: options.name, copies: options.copies, dxf: drawing.dxf.clone(), settings });
        }
        Ok(wanted)
    }
}

/// The settings of the sheets. Each drawing may have its own, and they must be the same.
fn agreed(wanted: &[Wanted]) -> Result<Resolved, Notice> {
    let Some((first, others)) = wanted.split_first() else {
        return Err(Notice::new(Kind::NothingToCut, "no copy of any drawing is wanted", "Ask for at least one."));
    };
    for other in others {
        if let Some(what) = first.settings.difference_from(&other.settings) {
            let names = format!("\"{}\" and \"{}\"", first.name, other.name);
            let message = format!("{names} cannot share a sheet, since they differ in their {what}");
            return Err(conflict(message, "Give one value for all, or make their job files agree."));
        }
    }
    if first.settings.layout.is_none() && !others.is_empty() {
        return Err(conflict("several drawings need a stock to be laid out on", "Give its size."));
    }
    let strict = wanted.iter().any(|drawing| drawing.settings.strict);
    Ok(Resolved { strict, ..first.settings.clone() })
}

/// Refuses settings that the post cannot write.
fn setup(post: &Post, settings: Resolved, drawings: &[ReadDrawing], log: &mut Log) -> Result<Setup, Notice> {
    let drawn_in = OutputUnits::of_all(drawings.iter().map(|read| read.drawing.units)).unwrap_or_default();
    let units = post.accept(&settings.post, &settings.process, drawn_in, log)?;
    if settings.import.passes > 1 {
        log.note(format!("the material is cut in {} passes", settings.import.passes));
    }
    settings.process.tell_doubts(drawn_in, log);
    if !log.warnings.iter().any(|warning| warning.cause == Kind::DoubtfulUnits) {
        log.warnings.extend(settings.doubts.iter().cloned());
    }
    if !post.can_mark() && settings.process.spot_holes_under > 0.0 {
        let message = "this post cannot make the centre marks that --spot-holes-under asks for";
        return Err(Notice::new(Kind::CannotMark, message, "Leave it out, or choose a post that can mark."));
    }
    // The cut that crops a sheet has the last layer.
    let of_crop = Tuning { repeats: settings.import.passes - 1, ..Tuning::default() };
    let tunings = drawings.iter().flat_map(|read| read.drawing.tunings.iter().copied()).chain([of_crop]).collect();
    Ok(Setup { post: post.clone(), settings, units, tunings })
}

/// Of several sheets, each job has its number in its name, and so has a refusal.
fn jobs(
    name: &str,
    setup: &Arc<Setup>,
    sheets: Vec<PlacedSheet>,
    earlier: &[Job],
    progress: Progress,
) -> Result<Vec<Job>, Box<Refusal>> {
    let count = sheets.len();
    let mut jobs = Vec::new();
    for (place, sheet) in (1..).zip(sheets) {
        // The sheets that are cut have numbers too.
        let (number, last) = sheet.layout.as_ref().map_or((place, count), |layout| (layout.sheet, layout.sheets));
        let name = if last > 1 { format!("{name}-{number}") } else { name.into() };
        if let Some(same) = earlier.iter().find_map(|job| job.again_for(&sheet)) {
            progress(1.0 / count as f64);
            jobs.push(same);
            continue;
        }
        match job(setup, name, sheet, &|share| progress(share / count as f64)) {
            Ok(job) => jobs.push(job),
            Err(refusal) if last > 1 => return Err(refusal.prefixed(format!("on sheet {number} of {last}, "))),
            Err(refusal) => return Err(refusal),
        }
    }
    Ok(jobs)
}
