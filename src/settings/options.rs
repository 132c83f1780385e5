//! Everything that can be chosen. Each option is declared here, once.

use super::choices::{
    Copies, Effort, Hatches, Join, KerfBy, LeadStyle, OpenPaths, Origin, Rotate, Rules, SharedLines, SheetRule, Solver,
};
use super::colour::Colour;
use super::edit::Edit;
use super::flag::{Flag, Scope, declare_options};
use super::form::Form::{self, Choice, Length, Number, Path, Place, Size, Speed, Switch, Text};
use super::material::Material;
use super::operation::Operation;
use super::prices::ShopPrices;
use super::range;
use super::restart::{ClockTime, CutOfSheet};
use super::stock::{Remnant, StockSizes};
use super::units::{OutputUnits, Units};
use crate::notice::{Kind, Notice};
use std::path::PathBuf;

fn flag(name: &'static str, form: Form) -> Flag<Options> {
    Flag::new(name, form)
}

declare_options! {
    /// How to convert a drawing. Start from `Options::default()`; each field is the flag of the same name.
    /// Lengths are in millimetres, speeds in millimetres a minute, and times in seconds. `None` is the flag's default.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Options, with FLAGS;

    "Options" {
        /// The controller's dialect; `dxf2nc posts` lists them
        pub(crate) post: Option<String> = None => flag("post", Text).shown_as("NAME|FILE").on_page("Controller");
    }
    "Output" {
        /// Where the program goes; - is standard output [default: beside the drawing]
        pub(crate) output: Option<PathBuf> = None
            => flag("output", Path).short('o').shown_as("FILE|FOLDER|-").on_page("Programs go to");
        /// Also write the figures and warnings as JSON, or the part list as CSV
        pub(crate) report: Option<PathBuf> = None => flag("report", Path).shown_as("FILE.json|FILE.csv");
        /// Also write a page or a picture of the route, even for a job that is refused
        pub(crate) preview: Option<PathBuf> = None => flag("preview", Path).shown_as("FILE.html|FILE.svg");
        /// Set one of the post's variables; may be repeated
        pub(crate) variables: Vec<(String, String)> = Vec::new()
            => flag("set", Text).shown_as("KEY=VALUE").on_page("Controller settings");
        /// The settings file [default: dxf2nc.toml beside the drawing, beside dxf2nc, or in your config folder]
        pub(crate) config: Option<PathBuf> = None => flag("config", Path).of(Scope::Command);
        /// The units of the program [default: the drawing's]
        pub output_units: Option<OutputUnits> = None
            => flag("output-units", Choice).shown_as("UNITS").on_page("Program units");
        /// Write the rest of the program that was written, from the cut that its preview numbers N, as NAME-from-N;
        /// 2:14 is cut 14 of sheet 2
        pub(crate) restart: Option<CutOfSheet> = None => flag("from-cut", Text).shown_as("[SHEET:]N").of(Scope::Run);
        /// With --from-cut: begin in the middle of that cut, a little before this place on the machine
        pub from_point: Option<[f64; 2]> = None => flag("from-point", Place(range::PLACE)).of(Scope::Command);
        /// With --from-cut: continue the program that was there at this time, such as 09:15 [default: the last one]
        pub(crate) from_time: Option<ClockTime> = None => flag("from-time", Text).shown_as("TIME").of(Scope::Command);
        /// Refuse a job whose toolpath would leave a table of this size, whose corner is 0,0; 96x48in is in inches
        pub table: Option<[f64; 2]> = None => flag("table", Size(range::SIDE)).on_page("Table size");
        /// Refuse the job if there is any warning
        pub strict: bool = false => flag("strict", Switch).on_page("Refuse on any warning");
        /// Print only warnings and errors
        pub(crate) quiet: bool = false => flag("quiet", Switch).short('q').of(Scope::Run);
    }
    "Drawing" {
        /// The units of each drawing, or of the one named [default: its header's, else mm]
        pub units: Option<Units> = None
            => flag("units", Choice).shown_as("[NAME=]UNITS").per_drawing().on_page("Drawing units");
        /// Multiply every length of each drawing, or of the one named, by this [default: 1]
        pub scale: f64 = 1.0 => flag("scale", Number(1e-6..=1e6)).shown_as("[NAME=]F").per_drawing().on_page("Scale");
        /// corner moves the job's lower left corner to 0,0; auto does so unless it lies near there already
        /// [default: drawing]
        pub origin: Origin = Origin::Drawing => flag("origin", Choice).shown_as("ORIGIN").on_page("Origin");
        /// Close gaps up to this wide [default: 0.05 mm, and 0.25 mm with a warning]
        pub tolerance: f64 = 0.05
            => flag("tolerance", Length(0.0..=10.0)).implying(|options| options.tolerance_is_given = true)
            .on_page("Close gaps up to");
        /// Use only these layers, even if frozen, off or dashed; * and ? match anything; may be repeated
        pub layers: Vec<String> = Vec::new() => flag("layer", Text).on_page("Only these layers");
        /// Leave these layers out; may be repeated
        pub skip_layers: Vec<String> = Vec::new() => flag("skip-layer", Text).on_page("Skip layers");
        /// Mark these layers instead of cutting; none marks nothing [default: names like Mark, Etch, Score, Engrave]
        pub mark_layers: Vec<String> = Vec::new() => flag("mark-layer", Text).on_page("Mark layers");
        /// Mark what has this colour: a name, an index or #rrggbb; may be repeated
        pub mark_colours: Vec<Colour> = Vec::new()
            => flag("mark-colour", Text).also_spelt("mark-color").shown_as("C").on_page("Mark colours");
        /// Leave out what has this colour; may be repeated
        pub skip_colours: Vec<Colour> = Vec::new()
            => flag("skip-colour", Text).also_spelt("skip-color").shown_as("C").on_page("Skip colours");
        /// cut follows the boundaries of fills that have no outline drawn [default: skip]
        pub hatches: Hatches = Hatches::Skip => flag("hatches", Choice).on_page("Fills");
        /// Which outlines are sheets; auto takes those on a layer named Sheet or Stock [default: auto]
        pub sheet: SheetRule = SheetRule::Auto => flag("sheet", Choice).on_page("Drawn sheet");
        /// What to do with open paths, such as slits; cut also takes small equal gaps for tabs [default: cut]
        pub open: OpenPaths = OpenPaths::Cut
            => flag("open", Choice).implying(|options| options.open_is_given = true).on_page("Open paths");
        /// Unite outlines that overlap, as in lettering
        pub weld: bool = false => flag("weld", Switch).on_page("Weld overlaps");
        /// What to do with straight lines that divide a shape, such as bend lines [default: ask]
        pub(crate) shared_lines: Option<SharedLines> = None
            => flag("shared-lines", Choice).shown_as("WHAT").on_page("Dividing lines");
        /// Hold each island of a cut-out, such as the middle of an O, by bridges this wide; none lets them fall
        pub(crate) stencil: Option<f64> = None => flag("stencil", Length(range::HOLDING_WIDTH))
            .shown_as("L|none").or_word("none", |options| options.stencil_is_declined = true).on_page("Stencil");
    }
    "Layout" {
        /// Lay the parts of all the drawings out on sheets of this size, such as 2500x1250 or 96x48in; of several sizes,
        /// on the mix that takes the least metal [default: none]
        pub(crate) stock_sizes: Option<StockSizes> = None => flag("stock", Size(range::SIDE))
            .shown_as("XxY[,XxY...]|none").or_word("none", |options| options.stock_is_declined = true)
            .implying(|options| options.stock = options.stock_sizes.iter().find_map(|sizes| sizes.0.first().copied()))
            .on_page("Stock");
        /// Use this plate first, and once: a size, or a drawing of its outline and holes; may be repeated
        pub(crate) remnant_names: Vec<String> = Vec::new() => flag("remnant", Text)
            .shown_as("[MATERIAL=]XxY|FILE.dxf").or_word("none", |options| options.remnant_names.clear())
            .on_page("Remnants");
        /// How many of each drawing, or of the one named; fill is as many as the sheet holds, and from-name reads
        /// names such as lug_qty5; may be repeated [default: 1]
        pub copies: Copies = Copies::Count(1) => flag("copies", Text).shown_as("[NAME=]N|fill|from-name").per_drawing()
            .or_word("from-name", |options| options.copies_from_name = true)
            .implying(|options| options.copies_are_given = true).on_page("Quantity");
        /// The metal that is left between the kerfs of two parts [default: two thirds of the thickness, at least 3]
        pub(crate) web: Option<f64> = None => flag("web", Length(range::WEB)).of(Scope::Material).on_page("Web");
        /// The least distance between parts [default: the web and two kerfs]
        pub gap: Option<f64> = None => flag("gap", Length(range::SPACING)).on_page("Gap");
        /// The least distance from a part to the sheet's edge [default: 10 mm for plasma, else what a lead needs]
        pub margin: Option<f64> = None => flag("margin", Length(range::SPACING)).on_page("Margin");
        /// How the parts of each drawing, or of the one named, may be turned [default: 90]
        pub rotate: Rotate = Rotate::Quarter
            => flag("rotate", Choice).shown_as("[NAME=]TURNS").per_drawing().on_page("Turns");
        /// Move the pieces of this drawing together, as they are drawn; may be repeated
        pub(crate) as_one: bool = false => flag("as-one", Text).for_named_drawings().on_page("Move as one");
        /// Keep other parts out of the holes of this drawing; may be repeated
        pub(crate) no_parts_in: bool = false
            => flag("no-parts-in", Text).for_named_drawings().on_page("Keep holes empty");
        /// Put the drawings with the lowest numbers on the first sheets [default: 0, which is last]
        pub(crate) priority: usize = 0
            => flag("priority", Number(range::ANY)).shown_as("[NAME=]N").per_drawing().on_page("Priority");
        /// Mark each part with the name of its drawing
        pub(crate) label: bool = false => flag("label", Switch).on_page("Labels");
        /// Lay equal straight edges of a part's copies one kerf apart, so that one cut serves both
        pub(crate) common_lines: bool = false => flag("common-lines", Switch).on_page("Common lines");
        /// Cut the unused end of each sheet off, last of all
        pub(crate) crop: bool = false => flag("crop", Switch).on_page("Crop");
        /// Also write what is left of the sheet, as a drawing for --remnant
        pub(crate) save_remnant: Option<PathBuf> = None
            => flag("save-remnant", Path).shown_as("FILE.dxf").on_page("Save the remnant");
        /// Also write the sheets as one drawing
        pub(crate) save_layout: Option<PathBuf> = None => flag("save-layout", Path).shown_as("FILE.dxf");
    }
    "Route" {
        /// Where the torch stands at first [default: 0,0]
        pub start: [f64; 2] = [0.0; 2] => flag("start", Place(range::PLACE)).on_page("Start at");
        /// Where it goes at last; none leaves it at the last cut [default: 0,0]
        pub end: Option<[f64; 2]> = Some([0.0; 2])
            => flag("end", Place(range::PLACE)).shown_as("X,Y|none").or_word("none", |options| options.end = None)
            .on_page("End at");
        /// How hard to search, for the route and for a layout [default: normal]
        pub effort: Option<Effort> = None => flag("effort", Choice).on_page("Effort");
        /// Search for this many seconds; with --effort, for at most that long
        pub time_limit: Option<f64> = None
            => flag("time-limit", Number(0.0..=86_400.0)).shown_as("S").on_page("Time limit");
        /// What the route is chosen for [default: shop with a kerf, a lead or a material; else shortest]
        pub rules: Option<Rules> = None => flag("rules", Choice).on_page("Route rules");
        /// Keep every rapid straight; one that must pass over a piece that can tip is raised, or warned of
        pub(crate) no_detours: bool = false => flag("no-detours", Switch).on_page("No detours");
        /// Distance between the bed's slats, which run along Y [default: 75 mm]
        pub slat_pitch: f64 = 75.0 => flag("slat-pitch", Length(range::SLAT_PITCH)).on_page("Slat pitch");
        /// Finish each part, holes then outline, before moving on
        pub keep_parts_together: bool = false => flag("keep-parts-together", Switch).on_page("Keep parts together");
        /// How the route is found [default: relax]
        pub solver: Solver = Solver::Relax => flag("solver", Choice).on_page("Solver");
        /// Distance between pierce points for exact and greedy [default: 5 mm]
        pub step: Option<f64> = None => flag("step", Length(0.1..=10_000.0)).on_page("Solver step");
        /// Another seed gives another search [default: 0]
        pub seed: u64 = 0 => flag("seed", Number(range::ANY)).on_page("Seed");
        /// Cores to use; the program is the same on any number [default: all]
        pub(crate) threads: Option<usize> = None => flag("threads", Number(1.0..=1024.0)).of(Scope::Run);
    }
    "Process" {
        /// Take the values below from a material, or from none; `dxf2nc materials` lists them
        pub(crate) material_name: Option<String> = None => flag("material", Text).on_page("Material");
        /// Cutting speed [default: the post's]
        pub feed: Option<f64> = None => flag("feed", Speed(range::SPEED)).of(Scope::Material).on_page("Feed");
        /// Speed of air moves, for the machine time [default: the post's]
        pub rapid: Option<f64> = None => flag("rapid", Speed(range::SPEED)).on_page("Rapid speed");
        /// Acceleration of the axes in mm/s², for the machine time [default: the post's]
        pub acceleration: Option<f64> = None
            => flag("acceleration", Number(range::ACCELERATION)).shown_as("A").on_page("Acceleration");
        /// Seconds to lift, lower and sense the height at each pierce, for the machine time [default: the post's]
        pub pierce_overhead: Option<f64> = None
            => flag("pierce-overhead", Number(range::DELAY)).shown_as("S").on_page("Pierce overhead");
        /// Seconds to wait after each pierce [default: the post's]
        pub pierce_delay: Option<f64> = None
            => flag("pierce-delay", Number(range::DELAY)).shown_as("S").of(Scope::Material).on_page("Pierce delay");
        /// Laser power, as the S word [default: the post's]
        pub power: Option<f64> = None
            => flag("power", Number(range::POWER)).shown_as("S").of(Scope::Material).on_page("Power");
        /// Speed of marking [default: the machine's own, or else the cutting speed]
        pub mark_feed: Option<f64> = None
            => flag("mark-feed", Speed(range::SPEED)).of(Scope::Material).on_page("Mark feed");
        /// Laser power for marking, as the S word [default: the post's share of --power]
        pub mark_power: Option<f64> = None
            => flag("mark-power", Number(range::POWER)).shown_as("S").of(Scope::Material).on_page("Mark power");
        /// Width of the cut; the path moves half of it into the scrap
        pub kerf: Option<f64> = None => flag("kerf", Length(range::KERF)).of(Scope::Material).on_page("Kerf");
        /// The most that an edge may lose where parts lie closer than the kerf [default: 0.2 mm]
        pub undersize: f64 = 0.2 => flag("undersize", Length(range::KERF)).on_page("Undersize");
        /// controller writes the drawn path with G41 instead [default: path]
        pub kerf_by: KerfBy = KerfBy::Path => flag("kerf-by", Choice).shown_as("WHO").on_page("Kerf by");
        /// Shape of the leads [default: arc]
        pub lead: Option<LeadStyle> = None => flag("lead", Choice).of(Scope::Material).on_page("Lead shape");
        /// Pierce this far from the cut path
        pub lead_in: Option<f64> = None => flag("lead-in", Length(range::LEAD)).of(Scope::Material).on_page("Lead-in");
        /// End this far from the cut path
        pub lead_out: Option<f64> = None
            => flag("lead-out", Length(range::LEAD)).of(Scope::Material).on_page("Lead-out").in_summary("lead-out");
        /// Cut on this far past the start of each loop
        pub overcut: Option<f64> = None
            => flag("overcut", Length(range::LEAD)).of(Scope::Material).in_summary("overcut").on_page("Overcut");
        /// Run on this far past sharp outside corners and loop back, where there is room. A loop needs about twice this
        pub corner_loop: Option<f64> = None
            => flag("corner-loop", Length(range::LEAD)).in_summary("corner loops of").on_page("Corner loops");
        /// Give holes under this size a centre mark for drilling, instead of cutting them
        pub spot_holes_under: Option<f64> = None
            => flag("spot-holes-under", Length(range::SMALL_HOLE)).on_page("Spot holes under");
        /// Leave this many tabs on each outline; auto leaves one on each part that can tip, at no cost in pierces
        pub tabs: usize = 0 => flag("tabs", Number(0.0..=100.0))
            .shown_as("N|auto").or_word("auto", |options| options.auto_tabs = true).on_page("Tabs");
        /// Width of a tab, net of the kerf [default: 1 mm]
        pub tab_width: f64 = 1.0 => flag("tab-width", Length(range::HOLDING_WIDTH)).on_page("Tab width");
        /// Share pierces between neighbouring outlines, where that saves machine time
        pub join: Option<Join> = None => flag("join", Choice).on_page("Joins");
        /// The most parts in one chain or bridged group [default: 8]
        pub join_limit: usize = 8 => flag("join-limit", Number(1.0..=1000.0)).on_page("Join limit");
        /// Width of a bridge, net of the kerf [default: 2 mm]
        pub bridge_width: f64 = 2.0 => flag("bridge-width", Length(range::HOLDING_WIDTH)).on_page("Bridge width");
    }
    without flags {
        /// The drawing's name, for the program's first comment and for messages.
        pub name: String = String::new();
        /// Lay the parts out on sheets of this size.
        pub stock: Option<[f64; 2]> = None;
        /// Write only the rest of the program, from the cut that the preview numbers so.
        pub from_cut: Option<usize> = None;
        /// The values to use where the options give none.
        pub material: Option<Material> = None;
        /// Give one tab to each part that can tip, instead of `tabs` to all.
        pub auto_tabs: bool = false;
        /// Those of the patterns that need not match any layer, as in settings that serve every drawing.
        pub optional_layers: Vec<String> = Vec::new();
        /// Those of the colours that need not be in the drawing.
        pub optional_colours: Vec<Colour> = Vec::new();
        /// The flags whose values come from such settings.
        pub(crate) from_settings: Vec<&'static str> = Vec::new();
        /// The first that fits an entity applies, unless the flags for layers and colours say otherwise.
        pub operations: Vec<Operation> = Vec::new();
        /// `open` was chosen, so it also holds for a path that all but closes round other contours.
        pub open_is_given: bool = false;
        /// `tolerance` was chosen, so no wider gap is closed. Any but its default value implies this.
        pub tolerance_is_given: bool = false;
        /// The stock was chosen to be none, as against not chosen.
        pub(crate) stock_is_declined: bool = false;
        /// The plates that `remnant_names` names.
        pub(crate) remnants: Vec<Remnant> = Vec::new();
        /// `copies` was chosen.
        pub(crate) copies_are_given: bool = false;
        /// It is to be read from the drawing's name.
        pub(crate) copies_from_name: bool = false;
        /// The shop's, if it has any.
        pub(crate) prices: Option<ShopPrices> = None;
        /// The stencil was chosen to be none.
        pub(crate) stencil_is_declined: bool = false;
        /// A job file's changes to single contours.
        pub edits: Vec<Edit> = Vec::new();
    }
}

/// The option of that name.
pub fn flag_named(name: &str) -> Option<&'static Flag<Options>> {
    FLAGS.iter().find(|flag| flag.name == name)
}

/// The names that a settings file or a job file may hold.
pub fn stored_keys() -> Vec<&'static str> {
    FLAGS.iter().filter(|flag| flag.scope != Scope::Command).map(|flag| flag.name).collect()
}

impl Options {
    /// Whether the parts are to be laid out.
    pub(crate) fn has_stock(&self) -> bool {
        self.stock.is_some() || !self.remnant_names.is_empty()
    }

    /// The same, for one copy that is cut as it is drawn.
    pub(crate) fn without_layout(&self) -> Self {
        Self {
            stock: None,
            stock_is_declined: true,
            remnant_names: Vec::new(),
            copies: Copies::Count(1),
            ..self.clone()
        }
    }

    /// Whether `--report` asks for the part list as CSV.
    pub(crate) fn report_is_a_table(&self) -> bool {
        self.report.as_ref().and_then(|path| path.extension()).is_some_and(|ending| ending.eq_ignore_ascii_case("csv"))
    }

    /// The sizes of new sheets. A `stock` that a caller has set beats those that were typed.
    pub(crate) fn sizes(&self) -> Vec<[f64; 2]> {
        let typed = self.stock_sizes.as_ref().filter(|sizes| sizes.0.first() == self.stock.as_ref());
        typed.map_or_else(|| Vec::from_iter(self.stock), |sizes| sizes.0.clone())
    }

    /// Refuses numbers that no machine could mean. [`convert`](crate::convert) does this first.
    pub fn validate(&self) -> Result<(), Notice> {
        self.operations.iter().try_for_each(Operation::validate)?;
        if self.from_cut.is_some() && self.time_limit.is_some() {
            let message = "--from-cut cannot go with --time-limit, which may give another order on each run";
            return Err(Notice::new(
                Kind::OptionsConflict,
                message,
                "Leave the time limit out: a kept program needs none.",
            ));
        }
        if self.from_cut.is_none() && self.restart.is_none() && (self.from_point.is_some() || self.from_time.is_some())
        {
            let message = "--from-point and --from-time need the cut to restart";
            return Err(Notice::new(Kind::OptionsConflict, message, "Give its number with --from-cut."));
        }
        self.stock.into_iter().flatten().try_for_each(|side| range::in_range("--stock", Some(side), range::SIDE))?;
        FLAGS.iter().try_for_each(|flag| flag.validate(self))
    }
}
