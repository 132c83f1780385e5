//! The picture of a job, as a page or as a plain SVG.

use super::editing::{Editing, Target};
use super::figures::{Report, xy};
use super::html;
use super::outline::{outline, path_data};
use super::tracing::Tracing;
use crate::check::Checked;
use crate::geometry::{Bounds, Path, Piece, Point, around, box_at};
use crate::id::one_each;
use crate::import::Drawing;
use crate::nest::Nest;
use crate::notice::{Fix, Notice, printable};
use crate::plan::{self, Rapid, Role, SparedFor, Work};
use crate::settings::OutputUnits;
use serde::Serialize;
use serde_json::{Value, json};
use std::sync::Arc;

/// A job or a refusal, ready to be drawn. Outlines are SVG path data, in millimetres with Y up.
/// The default is an empty page.
#[derive(Clone, Default, Serialize)]
pub struct Preview {
    pub(super) title: String,
    /// Left, bottom, right and top.
    pub(super) bounds: [f64; 4],
    pub(super) sheet: String,
    /// Each part with its holes.
    pub(super) parts: Vec<String>,
    /// Their holes alone, which have a colour of their own.
    pub(super) holes: String,
    /// The curves of a drawing that was refused.
    pub(super) drawn: String,
    /// What the job file's edits leave out.
    pub(super) left_out: String,
    /// The tabs and the bridges.
    #[serde(rename = "webs")]
    pub(super) uncut: String,
    pub(super) steps: Vec<ShownStep>,
    /// In a restart, how many cuts come before the first.
    pub(super) steps_done: usize,
    /// For the scale.
    units: OutputUnits,
    pub(super) start: [f64; 2],
    /// The last rapid.
    pub(super) home: String,
    pub(super) home_way: Way,
    /// Lines above the figures, on the page alone.
    heading: Vec<(&'static str, String)>,
    pub(super) figures: Vec<(&'static str, String)>,
    pub(super) refusal: Option<ShownNotice>,
    pub(super) warnings: Vec<ShownNotice>,
    /// How many of the order's other sheets have warnings.
    others_warned: usize,
    #[serde(skip)]
    editing: Editing,
}

/// A notice, with its place in the operator's words.
#[derive(Clone, Serialize)]
pub(super) struct ShownNotice {
    #[serde(flatten)]
    pub notice: Notice,
    whereabouts: Option<String>,
}

impl ShownNotice {
    fn of(notice: &Notice) -> Self {
        Self { notice: notice.clone(), whereabouts: notice.place_in_words() }
    }
}

/// One stroke.
#[derive(Clone, Serialize)]
pub(super) struct ShownStep {
    pub mark: bool,
    pub pierce: [f64; 2],
    /// The rapid that leads to it.
    pub air: String,
    pub way: Way,
    pub cut: String,
    pub leads: String,
    /// Where height control is off.
    pub held: String,
    /// The pieces that it frees and that can tip, each anticlockwise.
    pub tipping: String,
    pub arrow: Option<Arrow>,
}

/// How a rapid deals with the pieces that can tip.
#[derive(Clone, Copy, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Way {
    #[default]
    Straight,
    Detour,
    Raised,
}

/// The direction of a stroke, at one place on it.
#[derive(Clone, Serialize)]
pub(super) struct Arrow {
    pub at: [f64; 2],
    /// A unit vector.
    pub heading: [f64; 2],
}

fn air(rapid: &Rapid) -> String {
    outline(rapid.legs())
}

fn outlines<'a>(paths: impl IntoIterator<Item = &'a Arc<Path>>) -> String {
    path_data(paths.into_iter().map(|path| &**path))
}

fn corners(bounds: Bounds) -> [f64; 4] {
    let ([left, bottom], [right, top]) = (xy(bounds.min), xy(bounds.max));
    [left, bottom, right.max(left + 1.0), top.max(bottom + 1.0)]
}

/// The sheet or the job, and the start unless it is so far off that the job would shrink to a speck.
fn view(nest: &Nest, start: Point) -> Bounds {
    let job = nest.sheet.as_ref().map_or(nest.bounds(), |sheet| sheet.bounds());
    let job = nest.left_out.iter().map(|path| path.bounds()).fold(job, around);
    let all = around(job, box_at(start, 0.0));
    if all.width() + all.height() < 2.0 * (job.width() + job.height()) { all } else { job }
}

impl Way {
    fn of(rapid: &Rapid) -> Self {
        if rapid.is_raised {
            Self::Raised
        } else if rapid.waypoints.is_empty() {
            Self::Straight
        } else {
            Self::Detour
        }
    }
}

impl Arrow {
    /// Half way along the longest move of the cut.
    fn of(step: &plan::Step) -> Option<Self> {
        let cut = step.moves.iter().filter(|next| next.role == Role::Cut).map(|next| next.piece);
        let longest = cut.max_by(|a, b| a.length().total_cmp(&b.length()))?;
        Some(Self { at: xy(longest.at(0.5)), heading: xy(longest.heading(0.5).to_point()) })
    }
}

/// So that rings which lie in each other are filled as one.
fn anticlockwise(ring: &Path) -> String {
    if ring.area() < 0.0 {
        outline(ring.reversed().pieces().iter().copied())
    } else {
        outline(ring.pieces().iter().copied())
    }
}

impl ShownStep {
    fn of(step: &plan::Step) -> Self {
        let cut = step.moves.iter().filter(|next| next.role == Role::Cut);
        let leads = step.moves.iter().filter(|next| next.role != Role::Cut);
        Self {
            mark: step.work == Work::Mark,
            pierce: xy(step.pierce()),
            air: air(&step.rapid),
            cut: outline(cut.map(|next| next.piece)),
            leads: outline(leads.map(|next| next.piece)),
            way: Way::of(&step.rapid),
            held: outline(step.moves.iter().filter(|next| next.holds_height).map(|next| next.piece)),
            tipping: String::new(),
            arrow: Arrow::of(step),
        }
    }
}

impl Preview {
    /// The parts, and every rapid and move of the plan.
    pub(crate) fn of_job(name: &str, nest: &Nest, plan: &Checked, report: &Report, tracing: &Tracing) -> Self {
        let mut steps: Vec<ShownStep> = plan.steps.iter().map(ShownStep::of).collect();
        for piece in &plan.tipping {
            if let Some(step) = steps.get_mut(piece.freed_by) {
                step.tipping += &anticlockwise(&piece.ring);
            }
        }
        Self {
            bounds: corners(view(nest, plan.start)),
            uncut: outline(
                plan.spared.iter().filter(|spared| spared.reason != SparedFor::TooNarrow).map(|spared| spared.piece),
            ),
            steps,
            steps_done: plan.steps_done,
            start: xy(plan.start),
            home: plan.home.as_ref().map(air).unwrap_or_default(),
            home_way: plan.home.as_ref().map_or(Way::Straight, Way::of),
            figures: report.topics(),
            warnings: report.warnings.iter().map(ShownNotice::of).collect(),
            ..Self::of_parts(name, Some(nest), tracing, report.output_units)
        }
    }

    fn of_parts(name: &str, nest: Option<&Nest>, tracing: &Tracing, units: OutputUnits) -> Self {
        let editing = Editing { tracing: tracing.clone(), nest: nest.cloned() };
        let empty = Self { title: printable(name), units, editing, ..Self::default() };
        let Some(nest) = nest else { return empty };
        let mut parts = one_each(&nest.contours, String::new());
        for (number, contour) in nest.contours.iter_enumerated() {
            parts[nest.part_of(number)] += &outlines([&contour.path]);
        }
        parts.retain(|part| !part.is_empty());
        Self {
            sheet: outlines(nest.sheet.iter().chain(&nest.voids)),
            parts: parts.raw,
            holes: outlines(nest.contours.iter().filter(|contour| contour.is_hole).map(|hole| &hole.path)),
            left_out: outlines(&nest.left_out),
            ..empty
        }
    }

    /// A page with only its title.
    pub(crate) fn empty(name: &str) -> Self {
        Self::of_parts(name, None, &Tracing::default(), OutputUnits::Mm).with_drawn(Vec::new())
    }

    /// The curves of a drawing that was refused before it had a sheet.
    pub(crate) fn of_drawing(name: &str, drawing: &Drawing, tracing: &Tracing, units: OutputUnits) -> Self {
        let pieces = drawing.curves.iter().chain(&drawing.marks).flat_map(|curve| &curve.pieces);
        Self::of_parts(name, None, tracing, units).with_drawn(pieces.copied().collect())
    }

    /// A sheet that has no plan.
    pub(crate) fn of_nest(name: &str, nest: &Nest, tracing: &Tracing, units: OutputUnits) -> Self {
        let pieces = nest.paths().flat_map(|path| path.pieces());
        Self::of_parts(name, Some(nest), tracing, units).with_drawn(pieces.copied().collect())
    }

    fn with_drawn(self, pieces: Vec<Piece>) -> Self {
        let bounds = pieces.iter().map(Piece::bounds).reduce(around).unwrap_or(box_at(Point::origin(), 100.0));
        Self { bounds: corners(bounds), drawn: outline(pieces), ..self }
    }

    /// With the reason why it has no program.
    pub(crate) fn refused(self, reason: &Notice, warnings: &[Notice]) -> Self {
        Self {
            refusal: Some(ShownNotice::of(reason)),
            warnings: warnings.iter().map(ShownNotice::of).collect(),
            ..self
        }
    }

    /// With these warnings in place of its own, and with how many of the order's other sheets have some.
    pub(crate) fn with_warnings(self, warnings: &[Notice], others_warned: usize) -> Self {
        Self { warnings: warnings.iter().map(ShownNotice::of).collect(), others_warned, ..self }
    }

    /// With these lines above its figures, each under its heading: what a job sheet must say, such as the date.
    pub fn with_heading(self, lines: impl IntoIterator<Item = (&'static str, String)>) -> Self {
        Self { heading: lines.into_iter().collect(), ..self }
    }

    /// The data that the workbench draws and edits. Its shape may change with each release.
    #[doc(hidden)]
    pub fn to_editor_json(&self) -> String {
        self.for_workbench().to_string()
    }

    pub(crate) fn for_workbench(&self) -> Value {
        #[derive(Serialize)]
        struct ForEditor<'a> {
            job: &'a Preview,
            #[serde(flatten)]
            tracing: &'a Tracing,
            targets: Vec<Target>,
            /// For the refusal, and then for each warning.
            fixes: Vec<&'a [Fix]>,
        }
        let fixes = self.refusal.iter().chain(&self.warnings).map(|shown| shown.notice.fixes()).collect();
        let (tracing, targets) = (&self.editing.tracing, self.editing.targets());
        serde_json::to_value(ForEditor { job: self, tracing, targets, fixes }).unwrap_or_default()
    }

    /// As much as a list of parts shows of it.
    pub(crate) fn thumbnail(&self) -> Value {
        json!({
            "bounds": self.bounds,
            "parts": self.parts,
            "drawn": if self.parts.is_empty() { &self.drawn } else { "" },
            "warnings": self.warnings.len(),
            "is_refused": self.refusal.is_some(),
        })
    }

    /// One page that needs no network.
    pub fn to_html(&self) -> String {
        html::preview(&serde_json::to_string(self).unwrap_or_default())
    }
}
