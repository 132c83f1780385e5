//! Everything a caller can choose.

use super::choices::{
    Copies, Effort, Hatches, Join, KerfBy, LeadStyle, OpenPaths, Origin, Rotate, Rules, SheetRule, Solver,
};
use super::colour::Colour;
use super::edit::Edit;
use super::material::Material;
use super::operation::Operation;
use super::range::{self, in_range};
use super::units::{OutputUnits, Units};
use crate::notice::{Kind, Notice};

/// How to convert a drawing. Start from `Options::default()`; each field is the flag of the same name.
/// Lengths are in millimetres, speeds in millimetres a minute, and times in seconds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The job's name, for the program's first comment.
    pub name: String,
    /// The units of the program; the drawing's if `None`.
    pub output_units: Option<OutputUnits>,
    /// Every warning is a refusal.
    pub strict: bool,
    /// Write only the rest of the program, from the cut that the preview numbers so.
    pub from_cut: Option<usize>,
    /// How far the table reaches from 0,0 in X and in Y. A job that would leave it is refused.
    pub table: Option<[f64; 2]>,

    /// The units of the drawing; its header's if `None`, and else millimetres.
    pub units: Option<Units>,
    /// A factor on every length of the drawing.
    pub scale: f64,
    /// Where 0,0 is.
    pub origin: Origin,
    /// The widest gap between two ends that is closed.
    pub tolerance: f64,
    /// Patterns for the only layers to use.
    pub layers: Vec<String>,
    /// Patterns for layers to leave out.
    pub skip_layers: Vec<String>,
    /// Patterns for the layers to mark; if empty, those named like Mark, Etch, Scribe or Engrave.
    pub mark_layers: Vec<String>,
    /// Those of the patterns that need not match any layer, as in settings that serve every drawing. It has no flag.
    pub optional_layers: Vec<String>,
    /// The colours to mark.
    pub mark_colours: Vec<Colour>,
    /// The colours to leave out.
    pub skip_colours: Vec<Colour>,
    /// Those of the colours that need not be in the drawing. It has no flag.
    pub optional_colours: Vec<Colour>,
    /// The first that fits an entity applies, unless the fields above say otherwise. It has no flag.
    pub operations: Vec<Operation>,
    /// What becomes of fills whose outlines are not drawn.
    pub hatches: Hatches,
    /// Which outline is the sheet.
    pub sheet: SheetRule,
    /// What becomes of open paths.
    pub open: OpenPaths,
    /// `open` was chosen, so it also holds for a path that all but closes round other contours. It has no flag.
    pub open_is_given: bool,
    /// `tolerance` was chosen, so no wider gap is closed. Any but its default value implies this. It has no flag.
    pub tolerance_is_given: bool,
    /// Unite outlines that overlap.
    pub weld: bool,
    /// A job file's changes to single contours. It has no flag.
    pub edits: Vec<Edit>,

    /// Lay the parts out on sheets of this size in X and Y, instead of cutting them where they are drawn.
    pub stock: Option<[f64; 2]>,
    /// How many of the drawing to lay out.
    pub copies: Copies,
    /// The least distance between two parts; what the kerf and the leads need if `None`.
    pub gap: Option<f64>,
    /// The least distance from a part to the sheet's edge; likewise.
    pub margin: Option<f64>,
    /// How the parts may be turned.
    pub rotate: Rotate,

    /// Where the torch stands at first.
    pub start: [f64; 2],
    /// Where it goes at last; `None` leaves it at the last cut.
    pub end: Option<[f64; 2]>,
    /// The seed of the search.
    pub seed: u64,
    /// `None` is normal effort, or all of `time_limit` if that is set.
    pub effort: Option<Effort>,
    /// The longest the search may take. The program then depends on the computer's speed.
    pub time_limit: Option<f64>,
    /// How the route is found.
    pub solver: Solver,
    /// The distance between sampled pierce points.
    pub step: Option<f64>,
    /// `None` is the shop rules for a job with a kerf, a lead or a material, and else the shortest route.
    pub rules: Option<Rules>,
    /// The distance between the bed's slats, which run along Y.
    pub slat_pitch: f64,
    /// Finish each part before starting another.
    pub keep_parts_together: bool,

    /// The values to use where the options below give none.
    pub material: Option<Material>,
    /// The cutting speed.
    pub feed: Option<f64>,
    /// The speed of air moves, for the machine time.
    pub rapid: Option<f64>,
    /// The wait after each pierce.
    pub pierce_delay: Option<f64>,
    /// A laser's power, as the controller's S word.
    pub power: Option<f64>,
    /// The speed of marking.
    pub mark_feed: Option<f64>,
    /// A laser's power for marking, as the S word.
    pub mark_power: Option<f64>,
    /// The width of the cut.
    pub kerf: Option<f64>,
    /// The acceleration of the axes in mm/s², for the machine time.
    pub acceleration: Option<f64>,
    /// Seconds to lift, lower and sense the height at each pierce, for the machine time.
    pub pierce_overhead: Option<f64>,
    /// Run sharp outside corners out this far into the scrap, and back.
    pub corner_loop: Option<f64>,
    /// Give holes under this size a centre mark instead.
    pub spot_holes_under: Option<f64>,
    /// Give one tab to each part that can tip, instead of `tabs` to all.
    pub auto_tabs: bool,
    /// The most that an edge may lose where parts lie closer than the kerf.
    pub undersize: f64,
    /// Who allows for the kerf.
    pub kerf_by: KerfBy,
    /// The shape of the leads.
    pub lead: Option<LeadStyle>,
    /// The distance from the pierce to the cut path.
    pub lead_in: Option<f64>,
    /// The distance from the cut path to where the torch goes off.
    pub lead_out: Option<f64>,
    /// How far a loop is cut on past its start.
    pub overcut: Option<f64>,
    /// Tabs to leave on each outline.
    pub tabs: usize,
    /// The width of a tab, net of the kerf.
    pub tab_width: f64,
    /// Join neighbouring outlines where that saves machine time.
    pub join: Option<Join>,
    /// The most parts in one chain or bridged group.
    pub join_limit: usize,
    /// The width of a bridge, net of the kerf.
    pub bridge_width: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            name: String::new(),
            output_units: None,
            strict: false,
            from_cut: None,
            table: None,
            units: None,
            scale: 1.0,
            origin: Origin::Drawing,
            tolerance: 0.05,
            layers: Vec::new(),
            skip_layers: Vec::new(),
            mark_layers: Vec::new(),
            optional_layers: Vec::new(),
            mark_colours: Vec::new(),
            skip_colours: Vec::new(),
            optional_colours: Vec::new(),
            operations: Vec::new(),
            hatches: Hatches::Skip,
            sheet: SheetRule::Auto,
            open: OpenPaths::Cut,
            open_is_given: false,
            tolerance_is_given: false,
            weld: false,
            edits: Vec::new(),
            stock: None,
            copies: Copies::Count(1),
            gap: None,
            margin: None,
            rotate: Rotate::default(),
            start: [0.0; 2],
            end: Some([0.0; 2]),
            seed: 0,
            effort: None,
            time_limit: None,
            solver: Solver::Relax,
            step: None,
            rules: None,
            slat_pitch: 75.0,
            keep_parts_together: false,
            material: None,
            feed: None,
            rapid: None,
            pierce_delay: None,
            power: None,
            mark_feed: None,
            mark_power: None,
            kerf: None,
            acceleration: None,
            pierce_overhead: None,
            corner_loop: None,
            spot_holes_under: None,
            auto_tabs: false,
            undersize: 0.2,
            kerf_by: KerfBy::Path,
            lead: None,
            lead_in: None,
            lead_out: None,
            overcut: None,
            tabs: 0,
            tab_width: 1.0,
            join: None,
            join_limit: 8,
            bridge_width: 2.0,
        }
    }
}

impl Options {
    /// Refuses numbers that no machine could mean. [`convert`](crate::convert) does this first.
    pub fn validate(&self) -> Result<(), Notice> {
        self.operations.iter().try_for_each(Operation::validate)?;
        if self.from_cut.is_some() && self.time_limit.is_some() {
            let message = "--from-cut cannot go with --time-limit, which may give another order on each run";
            return Err(Notice::new(Kind::OptionsConflict, message, "Restart from the editor that wrote the program."));
        }
        let [x, y] = self.start;
        let [end_x, end_y] = self.end.unwrap_or_default();
        let ranges = [
            ("start", Some(x), range::PLACE),
            ("start", Some(y), range::PLACE),
            ("end", Some(end_x), range::PLACE),
            ("end", Some(end_y), range::PLACE),
            ("table", self.table.map(|[width, _]| width), range::SIDE),
            ("table", self.table.map(|[_, height]| height), range::SIDE),
            ("stock", self.stock.map(|[width, _]| width), range::SIDE),
            ("stock", self.stock.map(|[_, height]| height), range::SIDE),
            ("gap", self.gap, range::SPACING),
            ("margin", self.margin, range::SPACING),
            ("scale", Some(self.scale), 1e-6..=1e6),
            ("tolerance", Some(self.tolerance), 0.0..=10.0),
            ("time-limit", self.time_limit, 0.0..=86_400.0),
            ("step", self.step, 0.1..=10_000.0),
            ("feed", self.feed, range::SPEED),
            ("rapid", self.rapid, range::SPEED),
            ("pierce-delay", self.pierce_delay, range::DELAY),
            ("power", self.power, range::POWER),
            ("kerf", self.kerf, range::KERF),
            ("acceleration", self.acceleration, range::ACCELERATION),
            ("pierce-overhead", self.pierce_overhead, range::DELAY),
            ("corner-loop", self.corner_loop, range::LEAD),
            ("spot-holes-under", self.spot_holes_under, range::SMALL_HOLE),
            ("mark-feed", self.mark_feed, range::SPEED),
            ("mark-power", self.mark_power, range::POWER),
            ("slat-pitch", Some(self.slat_pitch), range::SLAT_PITCH),
            ("undersize", Some(self.undersize), range::KERF),
            ("lead-in", self.lead_in, range::LEAD),
            ("lead-out", self.lead_out, range::LEAD),
            ("overcut", self.overcut, range::LEAD),
            ("tabs", Some(self.tabs as f64), 0.0..=100.0),
            ("tab-width", Some(self.tab_width), range::HOLDING_WIDTH),
            ("join-limit", Some(self.join_limit as f64), 1.0..=1000.0),
            ("bridge-width", Some(self.bridge_width), range::HOLDING_WIDTH),
        ];
        ranges.into_iter().try_for_each(|(name, value, range)| in_range(&format!("--{name}"), value, range))
    }
}
