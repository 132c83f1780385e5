//! Divides the options among the stages, so that each sees only what concerns it.

use super::choices::{Effort, Hatches, OpenPaths, Origin, Rules, SharedLines, SheetRule, Solver};
use super::colour::Colour;
use super::doubts::unlikely_values;
use super::edit::Edit;
use super::layout::{LayoutSettings, PartRules};
use super::operation::Operation;
use super::options::Options;
use super::prices::ShopPrices;
use super::process::{Machine, Process};
use super::units::{OutputUnits, Units};
use crate::geometry::Point;
use crate::notice::Notice;

/// One value for each stage.
#[derive(Clone, Debug)]
pub struct Resolved {
    pub import: ImportSettings,
    pub nest: NestSettings,
    /// Where 0,0 is, for parts that are cut as they are drawn.
    pub origin: Origin,
    /// `None` cuts the parts where they are drawn.
    pub layout: Option<LayoutSettings>,
    pub part_rules: PartRules,
    pub prices: Option<ShopPrices>,
    /// The report is to list the parts, even if they are not laid out.
    pub lists_parts: bool,
    /// For `toolpath`, `motion` and `post`.
    pub process: Process,
    pub route: RouteSettings,
    pub post: PostSettings,
    /// Every warning is a refusal.
    pub strict: bool,
    pub from_cut: Option<usize>,
    pub from_point: Option<[f64; 2]>,
    /// Warnings of values that no table has.
    pub doubts: Vec<Notice>,
}

/// How to read the drawing. [`Options`] describes the fields of the same names.
#[derive(Clone, Debug)]
pub struct ImportSettings {
    pub units: Option<Units>,
    pub scale: f64,
    pub layers: Vec<String>,
    pub skip_layers: Vec<String>,
    pub mark_layers: Vec<String>,
    pub optional_layers: Vec<String>,
    pub mark_colours: Vec<Colour>,
    pub skip_colours: Vec<Colour>,
    pub optional_colours: Vec<Colour>,
    pub from_settings: Vec<&'static str>,
    pub operations: Vec<Operation>,
    pub hatches: Hatches,
    /// The parts will be laid out, so it does not matter where they are drawn.
    pub is_for_layout: bool,
    /// The job will be moved to 0,0, so it may be drawn any distance from there.
    pub is_moved: bool,
    pub is_for_plasma: bool,
    /// The material's, and at least 1.
    pub passes: u32,
    /// The drawing's name, if its order has other drawings too.
    pub name_in_order: Option<String>,
}

/// How to make contours of its curves.
#[derive(Clone, Debug)]
pub struct NestSettings {
    pub tolerance: f64,
    pub sheet: SheetRule,
    pub open: OpenPaths,
    /// The user has said what becomes of open paths.
    pub open_is_given: bool,
    /// The user has said how wide a gap may be closed.
    pub tolerance_is_given: bool,
    pub weld: bool,
    /// `None` if nobody has said.
    pub shared_lines: Option<SharedLines>,
    pub stencil: Option<f64>,
    pub stencil_is_declined: bool,
    pub tab_width: f64,
    pub edits: Vec<Edit>,
    /// Round holes under this size become centre marks.
    pub spot_holes_under: f64,
    pub kerf: f64,
    /// Neighbours that overlap by less than this are too close, rather than crossing.
    pub slight_overlap: f64,
    /// Take tiny flaws out of the loops, and keep their curves tangent. Only a kerf needs it; a bare job is cut as drawn.
    pub clean_loops: bool,
}

/// Where the route begins and ends, and how it is searched for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RouteSettings {
    pub start: Point,
    pub end: Option<Point>,
    pub solver: Solver,
    pub effort: Option<Effort>,
    pub time_limit: Option<f64>,
    pub seed: u64,
    pub step: Option<f64>,
    pub keep_parts_together: bool,
    /// The shop rules will change the route afterwards.
    pub is_provisional: bool,
}

/// What the program says besides the plan and the process.
#[derive(Clone, Debug)]
pub struct PostSettings {
    pub output_units: Option<OutputUnits>,
}

impl Resolved {
    /// Refuses values that are out of range, or that cannot go together.
    pub fn new(options: &Options, machine: &Machine) -> Result<Self, Notice> {
        options.validate()?;
        let process = Process::new(options, machine)?;
        let is_shop = process.rules == Rules::Shop;
        let slight_overlap = process.slight_overlap();
        let layout = LayoutSettings::new(options, &process)?;
        Ok(Self {
            origin: options.origin,
            part_rules: PartRules::new(options),
            prices: options.prices,
            lists_parts: options.prices.is_some() || options.report_is_a_table(),
            doubts: unlikely_values(options, &process),
            import: ImportSettings {
                units: options.units,
                scale: options.scale,
                layers: options.layers.clone(),
                skip_layers: options.skip_layers.clone(),
                mark_layers: options.mark_layers.clone(),
                optional_layers: options.optional_layers.clone(),
                mark_colours: options.mark_colours.clone(),
                skip_colours: options.skip_colours.clone(),
                optional_colours: options.optional_colours.clone(),
                from_settings: options.from_settings.clone(),
                operations: options.operations.clone(),
                hatches: options.hatches,
                is_for_layout: layout.is_some(),
                is_moved: options.origin != Origin::Drawing,
                passes: options.material.as_ref().and_then(|material| material.passes).map_or(1, |count| count as u32),
                is_for_plasma: process.is_plasma(),
                name_in_order: None,
            },
            nest: NestSettings {
                spot_holes_under: process.spot_holes_under,
                tolerance: options.tolerance,
                sheet: options.sheet,
                open: options.open,
                open_is_given: options.open_is_given || options.open != OpenPaths::default(),
                tolerance_is_given: options.tolerance_is_given || options.tolerance != Options::default().tolerance,
                weld: options.weld,
                shared_lines: options.shared_lines,
                stencil: options.stencil,
                stencil_is_declined: options.stencil_is_declined,
                tab_width: options.tab_width,
                edits: options.edits.clone(),
                kerf: process.kerf,
                slight_overlap,
                clean_loops: process.kerf > 0.0,
            },
            process,
            route: RouteSettings {
                start: options.start.into(),
                end: options.end.map(Into::into),
                solver: options.solver,
                // A time limit by itself is spent on the layout, where it saves metal.
                effort: options.effort.or(layout.as_ref().and(options.time_limit).map(|_| Effort::Normal)),
                time_limit: options.time_limit,
                seed: options.seed,
                step: options.step,
                is_provisional: is_shop,
                keep_parts_together: options.keep_parts_together || is_shop,
            },
            layout,
            post: PostSettings { output_units: options.output_units },
            strict: options.strict,
            from_cut: options.from_cut,
            from_point: options.from_point,
        })
    }
}

impl Resolved {
    /// For a job that has been planned already, and needs only its cutting values.
    pub fn of_process(process: Process, machine: &Machine) -> Result<Self, Notice> {
        Ok(Self { process, ..Self::plain(machine)? })
    }

    /// With nothing chosen.
    pub fn plain(machine: &Machine) -> Result<Self, Notice> {
        Self::new(&Options::default(), machine)
    }

    /// What keeps two drawings from being cut on one sheet, if anything does.
    pub fn difference_from(&self, other: &Self) -> Option<&'static str> {
        let differences = [
            ("material", self.process.material != other.process.material),
            ("kerf, leads or other cutting values", self.process != other.process),
            ("stock, gap or margin", self.layout != other.layout),
            ("route", self.route != other.route),
            ("output units", self.post.output_units != other.post.output_units),
        ];
        differences.into_iter().find(|&(_, differs)| differs).map(|(what, _)| what)
    }
}

#[cfg(any(test, fuzzing))]
impl Resolved {
    /// The default options as `change` leaves them, on a machine with the usual defaults.
    #[allow(clippy::expect_used)]
    pub fn with(change: impl FnOnce(&mut Options)) -> Self {
        let mut options = Options::default();
        change(&mut options);
        Self::new(&options, &Machine::default()).expect("the options are valid")
    }
}
