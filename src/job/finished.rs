//! A job that has its program, and the restarts that can be made of it.

use crate::check::Checked;
use crate::geometry::{Point, around, box_at};
use crate::id::IdVec;
use crate::import::LayerId;
use crate::layout::LayoutFigures;
use crate::nest::{Nest, Pins};
use crate::notice::{Kind, Log, Notice};
use crate::planner;
use crate::post::{JobFacts, Post};
use crate::report::{PaperSheet, PartName, Preview, Report, Tracing, layout_dxf, remnant_dxf};
use crate::rules::warn_of_crossings;
use crate::settings::{OutputUnits, Process, Resolved, Tuning};
use std::sync::Arc;

/// What all the sheets of a job are cut with.
pub struct Setup {
    pub post: Post,
    pub settings: Resolved,
    /// The program's, in which the operator is spoken to.
    pub units: OutputUnits,
    pub tunings: IdVec<LayerId, Tuning>,
}

/// A converted drawing.
pub struct Job {
    pub(super) name: String,
    pub(super) program: String,
    pub(super) report: Report,
    pub(super) nest: Nest,
    pub(super) plan: Checked,
    pub(super) setup: Arc<Setup>,
    pub(super) tracing: Tracing,
    pub(super) is_restart: bool,
    pub(super) listing: Listing,
    /// What there was to tell of its sheet before it was planned.
    pub(super) told_before: Log,
}

/// What a sheet's part list needs besides its nest.
#[derive(Clone, Default, PartialEq)]
pub struct Listing {
    /// Those of its outlines in turn; none for a sheet that is cut as it is drawn.
    pub names: Vec<PartName>,
    /// The sheets that are to be cut in all.
    pub sheets: usize,
}

impl Setup {
    /// The program of the `whole` plan; or else of its `rest`, which has the same sizes in its head.
    pub fn program(
        &self,
        name: &str,
        nest: &Nest,
        whole: &Checked,
        rest: Option<&Checked>,
        log: &mut Log,
    ) -> Result<String, Notice> {
        let Self { post, settings: Resolved { process, .. }, units, .. } = self;
        let plan = rest.unwrap_or(whole);
        warn_of_crossings(plan, post.can_raise(), process.no_detours, log);
        let least_sheet = || whole.bounds().into_iter().fold(box_at(Point::origin(), 0.0), around);
        let sheet = nest.sheet.as_ref().map_or_else(least_sheet, |sheet| sheet.bounds());
        let [sheet, size] = [sheet, nest.bounds()].map(|bounds| bounds.size().to_vector());
        let facts = JobFacts { name, process, units: *units, sheet, size, post: post.name() };
        post.program(plan, &facts, log)
    }

    /// A notice as the operator gets it: in the program's units, and with its place in the drawing.
    pub fn told(&self, notice: Notice, tracing: &Tracing) -> Notice {
        notice.traced(|place| tracing.as_drawn(place)).spoken_in(self.units.spoken())
    }

    /// Makes the warnings ready for the operator. Under `--strict` the first of them is a refusal.
    pub fn tell(&self, log: &mut Log, tracing: &Tracing) -> Result<(), Notice> {
        log.change_warnings(|warning| self.told(warning, tracing));
        match log.warnings.first() {
            Some(first) if self.settings.strict => Err(first.refused_as_strict()),
            _ => Ok(()),
        }
    }
}

impl Job {
    /// The text to load into the controller.
    pub fn program(&self) -> &str {
        &self.program
    }

    /// Its figures and warnings.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// A picture of the route.
    pub fn preview(&self) -> Preview {
        Preview::of_job(&self.name, &self.nest, &self.plan, &self.report, &self.tracing)
    }

    /// The rest of the same program, from the cut that the preview numbers `cut`. It starts from 0,0, or from
    /// the machine's home if the post has one.
    pub fn restart(&self, cut: usize) -> Result<Self, Notice> {
        self.restart_at(cut, None)
    }

    /// Likewise, and if that cut broke off at a place on the machine, from a little before there.
    pub(crate) fn restart_at(&self, cut: usize, stopped_at: Option<[f64; 2]>) -> Result<Self, Notice> {
        let Self { name, nest, plan, setup, .. } = self;
        if self.is_restart {
            return Err(Notice::new(Kind::NoSuchCut, "this job is a restart already", "Restart the whole job."));
        }
        if !(1..=plan.steps.len()).contains(&cut) {
            let advice = format!("The preview numbers its cuts from 1 to {}.", plan.steps.len());
            return Err(Notice::new(Kind::NoSuchCut, format!("the job has no cut {cut}"), advice));
        }
        let told = |refusal: Notice| setup.told(refusal, &self.tracing);
        let start = setup.post.home().unwrap_or_default();
        let rest = planner::restart(plan, start, cut - 1, stopped_at.map(Point::from), nest, &setup.settings.process)
            .map_err(told)?;
        let mut log = Log::default();
        let program = setup.program(name, nest, plan, Some(&rest), &mut log).map_err(told)?;
        log.note(format!(
            "a restart from {}cut {cut} of {}: put {}, and do not move the sheet",
            if stopped_at.is_some() { "the middle of " } else { "" },
            plan.steps.len(),
            self.where_to_start()
        ));
        setup.tell(&mut log, &self.tracing)?;
        let report = self.report.of_restart(nest, plan, &rest, log);
        Ok(Self { is_restart: true, ..self.with(program, report, rest) })
    }

    /// The same sheet, with this program.
    pub(super) fn with(&self, program: String, report: Report, plan: Checked) -> Self {
        Self {
            name: self.name.clone(),
            program,
            report,
            nest: self.nest.clone(),
            plan,
            setup: self.setup.clone(),
            tracing: self.tracing.clone(),
            is_restart: self.is_restart,
            listing: self.listing.clone(),
            told_before: self.told_before.clone(),
        }
    }

    /// What the printed order says of it.
    pub(crate) fn on_paper(&self) -> PaperSheet {
        let Listing { names, sheets } = &self.listing;
        let mut report = self.report.clone();
        report.list_parts(&self.name, &self.nest, names, *sheets, self.setup.settings.prices);
        PaperSheet::new(&self.name, &self.nest, names, report)
    }

    /// The words that follow "put", for a restart.
    pub(crate) fn where_to_start(&self) -> &'static str {
        match self.setup.post.home() {
            Some(_) => "the head at its home position, where the program takes it to be",
            None => "the torch at the same 0,0 as before",
        }
    }

    pub(crate) fn is_restart(&self) -> bool {
        self.is_restart
    }

    /// The figures of its sheet, if that was laid out.
    pub(crate) fn layout(&self) -> Option<&LayoutFigures> {
        self.report.layout.as_ref()
    }

    pub(crate) fn post_name(&self) -> &str {
        self.setup.post.name()
    }

    /// The values that it is cut with.
    pub(crate) fn process(&self) -> &Process {
        &self.setup.settings.process
    }

    /// What is left of its sheet, as the bytes of a drawing, if that is to be saved.
    pub(crate) fn remnant_to_dxf(&self) -> Option<Result<Vec<u8>, Notice>> {
        let mut head = self.setup.settings.layout.as_ref()?.saved_as.clone()?;
        head.sheet = Some(self.layout()?.sheet);
        let loops = &self.layout().filter(|layout| !layout.to_save.is_empty())?.to_save;
        Some(remnant_dxf(loops, &head, self.setup.units).map_err(not_written))
    }

    /// Whether its sheet has holes or is cropped, which a saved layout does not tell.
    pub(crate) fn has_more_than_its_outline(&self) -> bool {
        !self.nest.voids.is_empty() || self.nest.crop_cuts > 0
    }

    /// Whether it has placed entries or tabs, or an operation's values, which a drawing of it does not hold.
    pub fn has_choices_beyond_its_drawing(&self) -> bool {
        let Nest { contours, slits, marks, .. } = &self.nest;
        let mut layers =
            contours.iter().map(|contour| contour.layer).chain(slits.iter().chain(marks).map(|line| line.layer));
        layers.any(|layer| self.setup.tunings[layer] != Tuning::default())
            || contours.iter().any(|contour| contour.pins != Pins::default())
    }

    /// What the head of an `older` program names that is not this job's, such as "the material steel-3".
    pub fn differs_from(&self, older: &str) -> Vec<String> {
        self.setup.post.differences(older, &self.setup.settings.process)
    }
}

/// The sheets of a job as the bytes of one DXF file, side by side and in the programs' units. Their outlines are on a
/// layer named Sheet, so converting it gives the same parts.
pub fn sheets_to_dxf(sheets: &[Job]) -> Result<Vec<u8>, Notice> {
    let units = sheets.first().map(|sheet| sheet.setup.units).unwrap_or_default();
    layout_dxf(sheets.iter().map(|sheet| &sheet.nest), units).map_err(not_written)
}

fn not_written(error: dxf::DxfError) -> Notice {
    Notice::new(Kind::CannotLayOut, format!("the layout cannot be written as DXF: {error}"), "Please report that.")
}
