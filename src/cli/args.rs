//! The command line.

use super::values::{OrNone, Quantity, Tabs, assignment, end, length, place, quantity, size, speed, stock, tabs};
use clap::Parser;
use dxf2nc::{
    Colour, Effort, Hatches, Join, KerfBy, LeadStyle, OpenPaths, Options, Origin, OutputUnits, Rotate, Rules,
    SheetRule, Solver, Units,
};
use std::ffi::OsString;
use std::path::PathBuf;

const EXAMPLES: &str = "\
A length is in mm and a speed in mm/min, unless it has a suffix: 0.06in, 45ipm.

Examples:
  dxf2nc sheet.dxf --post hypertherm
  dxf2nc sheet.dxf --post linuxcnc --kerf 1.5 --lead-in 4 --feed 1800 --preview route.html
  dxf2nc jobs --post qtplasmac --material hypertherm45-steel-6.4 -o /media/usb
  dxf2nc bracket.dxf gusset.dxf --copies bracket=12 --copies gusset=30 --stock 2500x1250 --post hypertherm
  dxf2nc edit sheet.dxf --post hypertherm
  dxf2nc setup Desktop --post hypertherm

Exit status: 0 a program was written, 1 the job was refused, 2 wrong usage.";

/// Turns a DXF sheet into the G-code that a CNC plasma or laser table runs.
#[derive(Parser, Clone)]
#[command(name = "dxf2nc", version, after_help = EXAMPLES, max_term_width = 110, args_override_self = true)]
#[command(args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
pub struct Args {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// The drawings to convert, or folders of them
    #[arg(value_name = "DRAWING.dxf")]
    pub drawings: Vec<PathBuf>,
    /// The controller's dialect; `dxf2nc posts` lists them
    #[arg(long, value_name = "NAME|FILE")]
    pub post: Option<String>,
    /// Given by the desktop launcher: open the editor or the previews
    #[arg(long, hide = true)]
    pub drop: bool,

    #[command(flatten)]
    pub output: Output,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    pub layout: Layout,
    #[command(flatten)]
    pub route: Route,
    #[command(flatten)]
    pub process: Process,
}

#[derive(clap::Subcommand, Clone)]
pub enum Command {
    /// Open a drawing in the editor, or several with a stock, with any of the flags below
    Edit {
        #[arg(
            value_name = "DRAWING.dxf [FLAGS]",
            required = true,
            trailing_var_arg = true,
            allow_hyphen_values = true
        )]
        line: Vec<OsString>,
    },
    /// List the posts, or print one to start your own from
    Posts { name: Option<String> },
    /// List the materials, or print one to start your own from
    Materials {
        name: Option<String>,
        /// The settings file that holds your own
        #[arg(long, value_name = "FILE")]
        config: Option<PathBuf>,
    },
    /// Write a settings file, and an icon to drop drawings on
    Setup {
        #[arg(default_value = ".")]
        folder: PathBuf,
        /// The machine's post
        #[arg(long, value_name = "NAME|FILE")]
        post: String,
        /// The material that the icon cuts
        #[arg(long, value_name = "NAME")]
        material: Option<String>,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Where the program goes; - is standard output [default: beside the drawing]
    #[arg(short, long, value_name = "FILE|FOLDER|-")]
    pub output: Option<PathBuf>,
    /// Also write the figures and warnings as JSON
    #[arg(long, value_name = "FILE.json")]
    pub report: Option<PathBuf>,
    /// Also write a page or a picture of the route, even for a job that is refused
    #[arg(long, value_name = "FILE.html|FILE.svg")]
    pub preview: Option<PathBuf>,
    /// Set one of the post's variables; may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
    /// The settings file [default: dxf2nc.toml beside the drawing, beside dxf2nc, or in your config folder]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// The units of the program [default: the drawing's]
    #[arg(long, value_name = "UNITS")]
    output_units: Option<OutputUnits>,
    /// Write the rest of the program, from the cut that the preview numbers N, as NAME-from-N
    #[arg(long, value_name = "N")]
    pub from_cut: Option<usize>,
    /// Refuse a job whose toolpath would leave a table of this size, whose corner is 0,0; 96x48in is in inches
    #[arg(long, value_name = "XxY", value_parser = size)]
    table: Option<[f64; 2]>,
    /// Refuse the job if there is any warning
    #[arg(long)]
    pub strict: bool,
    /// Print only warnings and errors
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Drawing")]
struct Reading {
    /// The units of the drawing [default: its header's, else mm]
    #[arg(long)]
    units: Option<Units>,
    /// Multiply every length by this
    #[arg(long, value_name = "F")]
    scale: Option<f64>,
    /// corner moves the job's lower left corner to 0,0; auto does so unless it lies near there already [default: drawing]
    #[arg(long)]
    origin: Option<Origin>,
    /// Close gaps up to this wide [default: 0.05, and 0.25 with a warning]
    #[arg(long, value_name = "L", value_parser = length)]
    tolerance: Option<f64>,
    /// Use only these layers, even if frozen, off or dashed; * and ? match anything; may be repeated
    #[arg(long, value_name = "NAME")]
    layer: Vec<String>,
    /// Leave these layers out; may be repeated
    #[arg(long, value_name = "NAME")]
    skip_layer: Vec<String>,
    /// Mark these layers instead of cutting; none marks nothing [default: names like Mark, Etch, Score, Engrave]
    #[arg(long, value_name = "NAME")]
    mark_layer: Vec<String>,
    /// Mark what has this colour: a name, an index or #rrggbb; may be repeated
    #[arg(long, alias = "mark-color", value_name = "C")]
    mark_colour: Vec<Colour>,
    /// Leave out what has this colour; may be repeated
    #[arg(long, alias = "skip-color", value_name = "C")]
    skip_colour: Vec<Colour>,
    /// cut follows the boundaries of fills that have no outline drawn [default: skip]
    #[arg(long)]
    hatches: Option<Hatches>,
    /// Which outlines are sheets; auto takes those on a layer named Sheet or Stock [default: auto]
    #[arg(long)]
    sheet: Option<SheetRule>,
    /// What to do with open paths, such as slits [default: cut]
    #[arg(long)]
    open: Option<OpenPaths>,
    /// Unite outlines that overlap, as in lettering
    #[arg(long)]
    weld: bool,
}

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Layout")]
pub struct Layout {
    /// Lay the parts of all the drawings out on sheets of this size, such as 2500x1250 or 96x48in [default: none]
    #[arg(long, value_name = "XxY|none", value_parser = stock)]
    pub stock: Option<OrNone<[f64; 2]>>,
    /// How many of each drawing, or of the one named; fill is as many as the sheet holds; may be repeated [default: 1]
    #[arg(long, value_name = "[NAME=]N|fill", value_parser = quantity)]
    pub copies: Vec<Quantity>,
    /// The least distance between parts [default: what the kerf and leads need]
    #[arg(long, value_name = "L", value_parser = length)]
    gap: Option<f64>,
    /// The least distance from a part to the sheet's edge [default: likewise]
    #[arg(long, value_name = "L", value_parser = length)]
    margin: Option<f64>,
    /// How the parts may be turned [default: 90]
    #[arg(long)]
    rotate: Option<Rotate>,
    /// Also write the sheets as one drawing
    #[arg(long, value_name = "FILE.dxf")]
    pub save_layout: Option<PathBuf>,
}

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Route")]
pub struct Route {
    /// Where the torch stands at first [default: 0,0]
    #[arg(long, value_name = "X,Y", value_parser = place, allow_hyphen_values = true)]
    start: Option<[f64; 2]>,
    /// Where it goes at last; none leaves it at the last cut [default: 0,0]
    #[arg(long, value_name = "X,Y|none", value_parser = end, allow_hyphen_values = true)]
    end: Option<OrNone<[f64; 2]>>,
    /// How hard to search, for the route and for a layout [default: normal]
    #[arg(long)]
    effort: Option<Effort>,
    /// Search for this many seconds; with --effort, for at most that long
    #[arg(long, value_name = "S")]
    time_limit: Option<f64>,
    /// What the route is chosen for [default: shop with a kerf, a lead or a material; else shortest]
    #[arg(long)]
    rules: Option<Rules>,
    /// Distance between the bed's slats, which run along Y [default: 75]
    #[arg(long, value_name = "L", value_parser = length)]
    slat_pitch: Option<f64>,
    /// Finish each part, holes then outline, before moving on
    #[arg(long)]
    keep_parts_together: bool,
    /// How the route is found [default: relax]
    #[arg(long)]
    solver: Option<Solver>,
    /// Distance between pierce points for exact and greedy [default: 5]
    #[arg(long, value_name = "L", value_parser = length)]
    step: Option<f64>,
    /// Another seed gives another search [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Cores to use; the program is the same on any number [default: all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Process")]
pub struct Process {
    /// Take the values below from a material, or from none; `dxf2nc materials` lists them
    #[arg(long, value_name = "NAME")]
    pub material: Option<String>,
    /// Cutting speed [default: the post's]
    #[arg(long, value_name = "V", value_parser = speed)]
    feed: Option<f64>,
    /// Speed of air moves, for the machine time [default: the post's]
    #[arg(long, value_name = "V", value_parser = speed)]
    rapid: Option<f64>,
    /// Acceleration of the axes in mm/s², for the machine time [default: the post's]
    #[arg(long, value_name = "A")]
    acceleration: Option<f64>,
    /// Seconds to lift, lower and sense the height at each pierce, for the machine time [default: the post's]
    #[arg(long, value_name = "S")]
    pierce_overhead: Option<f64>,
    /// Seconds to wait after each pierce [default: the post's]
    #[arg(long, value_name = "S")]
    pierce_delay: Option<f64>,
    /// Laser power, as the S word [default: the post's]
    #[arg(long, value_name = "S")]
    power: Option<f64>,
    /// Speed of marking [default: the machine's own, or else the cutting speed]
    #[arg(long, value_name = "V", value_parser = speed)]
    mark_feed: Option<f64>,
    /// Laser power for marking, as the S word [default: the post's share of --power]
    #[arg(long, value_name = "S")]
    mark_power: Option<f64>,
    /// Width of the cut; the path moves half of it into the scrap
    #[arg(long, value_name = "L", value_parser = length)]
    kerf: Option<f64>,
    /// The most that an edge may lose where parts lie closer than the kerf [default: 0.2]
    #[arg(long, value_name = "L", value_parser = length)]
    undersize: Option<f64>,
    /// controller writes the drawn path with G41 instead [default: path]
    #[arg(long, value_name = "WHO")]
    kerf_by: Option<KerfBy>,
    /// Shape of the leads [default: arc]
    #[arg(long)]
    lead: Option<LeadStyle>,
    /// Pierce this far from the cut path
    #[arg(long, value_name = "L", value_parser = length)]
    lead_in: Option<f64>,
    /// End this far from the cut path
    #[arg(long, value_name = "L", value_parser = length)]
    lead_out: Option<f64>,
    /// Cut on this far past the start of each loop
    #[arg(long, value_name = "L", value_parser = length)]
    overcut: Option<f64>,
    /// Run on this far past sharp outside corners and loop back, where there is room. A loop needs about twice this
    #[arg(long, value_name = "L", value_parser = length)]
    corner_loop: Option<f64>,
    /// Give holes under this size a centre mark for drilling, instead of cutting them
    #[arg(long, value_name = "L", value_parser = length)]
    spot_holes_under: Option<f64>,
    /// Leave this many tabs on each outline; auto leaves one on each part that can tip, at no cost in pierces
    #[arg(long, value_name = "N|auto", value_parser = tabs)]
    tabs: Option<Tabs>,
    /// Width of a tab, net of the kerf [default: 1]
    #[arg(long, value_name = "L", value_parser = length)]
    tab_width: Option<f64>,
    /// Share pierces between neighbouring outlines, where that saves machine time
    #[arg(long)]
    join: Option<Join>,
    /// The most parts in one chain or bridged group [default: 8]
    #[arg(long, value_name = "N")]
    join_limit: Option<usize>,
    /// Width of a bridge, net of the kerf [default: 2]
    #[arg(long, value_name = "L", value_parser = length)]
    bridge_width: Option<f64>,
}

impl Args {
    /// The size of the sheets, if there is a layout.
    pub fn stock(&self) -> Option<[f64; 2]> {
        self.layout.stock.and_then(|stock| stock.0)
    }

    /// The library's options for these flags, all but the name, the copies and the material.
    pub fn options(&self) -> Options {
        let Self { output, reading, layout, route, process, .. } = self;
        let mut options = Options::default();
        options.output_units = output.output_units;
        options.strict = output.strict;
        options.from_cut = output.from_cut;
        options.table = output.table;

        options.units = reading.units;
        options.scale = reading.scale.unwrap_or(options.scale);
        options.origin = reading.origin.unwrap_or_default();
        options.tolerance = reading.tolerance.unwrap_or(options.tolerance);
        options.layers.clone_from(&reading.layer);
        options.skip_layers.clone_from(&reading.skip_layer);
        options.mark_layers.clone_from(&reading.mark_layer);
        options.mark_colours.clone_from(&reading.mark_colour);
        options.skip_colours.clone_from(&reading.skip_colour);
        options.hatches = reading.hatches.unwrap_or_default();
        options.sheet = reading.sheet.unwrap_or_default();
        options.open = reading.open.unwrap_or_default();
        options.open_is_given = reading.open.is_some();
        options.tolerance_is_given = reading.tolerance.is_some();
        options.weld = reading.weld;

        options.stock = self.stock();
        options.gap = layout.gap;
        options.margin = layout.margin;
        options.rotate = layout.rotate.unwrap_or_default();

        options.start = route.start.unwrap_or(options.start);
        options.end = route.end.as_ref().map_or(options.end, |end| end.0);
        options.seed = route.seed.unwrap_or(options.seed);
        options.effort = route.effort;
        options.time_limit = route.time_limit;
        options.rules = route.rules;
        options.slat_pitch = route.slat_pitch.unwrap_or(options.slat_pitch);
        options.keep_parts_together = route.keep_parts_together;
        options.solver = route.solver.unwrap_or_default();
        options.step = route.step;

        options.feed = process.feed;
        options.rapid = process.rapid;
        options.pierce_delay = process.pierce_delay;
        options.power = process.power;
        options.kerf = process.kerf;
        options.lead = process.lead;
        options.lead_in = process.lead_in;
        options.lead_out = process.lead_out;
        options.overcut = process.overcut;
        options.mark_feed = process.mark_feed;
        options.mark_power = process.mark_power;
        options.undersize = process.undersize.unwrap_or(options.undersize);
        options.kerf_by = process.kerf_by.unwrap_or_default();
        match process.tabs {
            Some(Tabs::Count(count)) => options.tabs = count,
            Some(Tabs::Auto) => options.auto_tabs = true,
            None => {}
        }
        options.acceleration = process.acceleration;
        options.pierce_overhead = process.pierce_overhead;
        options.corner_loop = process.corner_loop;
        options.spot_holes_under = process.spot_holes_under;
        options.tab_width = process.tab_width.unwrap_or(options.tab_width);
        options.join = process.join;
        options.join_limit = process.join_limit.unwrap_or(options.join_limit);
        options.bridge_width = process.bridge_width.unwrap_or(options.bridge_width);
        options
    }
}
