//! The post file, version 1. `docs/posts.md` describes every key.

use crate::settings::{OutputUnits, PostDefaults};
use serde::Deserialize;
use std::collections::BTreeMap;
use toml::Spanned;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PostFile {
    #[serde(rename = "format")]
    _format: u32,
    #[serde(default)]
    pub description: String,
    #[serde(default)]
    pub checked: Evidence,
    #[serde(default)]
    pub file: FileStyle,
    #[serde(default)]
    pub numbers: NumberFormat,
    #[serde(default)]
    pub moves: Moves,
    #[serde(default)]
    pub defaults: PostDefaults,
    #[serde(default)]
    pub variables: BTreeMap<String, toml::Value>,
    pub read_back: Option<Dialect>,
    pub templates: BTreeMap<Spanned<String>, Spanned<String>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Evidence {
    Interpreter,
    Manual,
    Unconfirmed,
    #[default]
    Own,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct FileStyle {
    pub extension: String,
    pub line_end: LineEnd,
    pub max_line: usize,
    pub comments: Comments,
    /// The step between N words; 0 writes none.
    pub line_numbers: u32,
    pub space_after_number: bool,
    /// The beginnings of further lines that get no N word.
    pub unnumbered: Vec<String>,
    /// Comments are in capitals.
    pub capitals: bool,
    pub omit_repeats: Vec<Repeat>,
}

impl Default for FileStyle {
    fn default() -> Self {
        Self {
            extension: "nc".into(),
            line_end: LineEnd::Lf,
            max_line: 79,
            comments: Comments::Brackets,
            line_numbers: 0,
            space_after_number: true,
            unnumbered: Vec::new(),
            capitals: false,
            omit_repeats: Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LineEnd {
    Lf,
    Crlf,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Comments {
    Brackets,
    Semicolon,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Repeat {
    Motion,
    Axes,
    Feed,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct NumberFormat {
    pub decimals_mm: u8,
    pub decimals_inch: u8,
    pub force_point: bool,
    pub trailing_zeros: bool,
}

impl Default for NumberFormat {
    fn default() -> Self {
        Self { decimals_mm: 3, decimals_inch: 5, force_point: false, trailing_zeros: false }
    }
}

#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Moves {
    pub units: Vec<OutputUnits>,
    pub positions: Positioning,
    pub centres: Positioning,
    pub arcs: bool,
    pub full_circles: bool,
    /// The widest arc that one block may hold, in degrees.
    pub max_sweep: f64,
    /// The largest radius that an arc may have, in millimetres.
    pub max_radius: f64,
    /// Write the rapid before every pierce or mark, even where it has no length.
    pub rapid_before_start: bool,
}

impl Default for Moves {
    fn default() -> Self {
        Self {
            units: vec![OutputUnits::Mm, OutputUnits::Inch],
            positions: Positioning::Absolute,
            centres: Positioning::Incremental,
            arcs: true,
            full_circles: false,
            max_sweep: 180.0,
            max_radius: 50_000.0,
            rapid_before_start: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Positioning {
    Absolute,
    Incremental,
}

/// What the controller makes of the text, stated apart from the templates so that it can judge them.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Dialect {
    #[serde(default)]
    pub syntax: Syntax,
    pub torch_on: Vec<String>,
    pub torch_off: Vec<String>,
    #[serde(default)]
    pub marker_on: Vec<String>,
    #[serde(default)]
    pub marker_off: Vec<String>,
    /// Codes that choose what the torch's codes do from then on.
    #[serde(default)]
    pub cut_mode: Vec<String>,
    #[serde(default)]
    pub mark_mode: Vec<String>,
    /// Codes that turn height control off, and on again.
    #[serde(default)]
    pub hold: Vec<String>,
    #[serde(default)]
    pub release: Vec<String>,
    /// The beam is on during G1, G2 and G3 with an S above 0, and at no other time.
    #[serde(default)]
    pub fires_on_moves: bool,
    /// G codes that leave the path alone on this controller, whatever they mean on others.
    #[serde(default)]
    pub harmless: Vec<String>,
    pub dwell_letter: Option<char>,
    pub dwell_unit: Option<DwellUnit>,
    /// The seconds that the post adds to the pierce delay.
    #[serde(default)]
    pub added_delay: DialectNumber,
    /// The S that one unit of the job's power is written as. With it, a laser's power is checked.
    pub power_scale: Option<DialectNumber>,
    /// The largest S that the controller takes at its word.
    pub most_power: Option<DialectNumber>,
    /// The seconds after which the controller switches off a beam that stands still.
    pub beam_timeout: Option<f64>,
    /// The program cannot know Z before it has probed, so the operator starts it with the torch raised.
    #[serde(default)]
    pub starts_raised: bool,
    /// For the signed syntax, where a move does not say whether it is a rapid.
    #[serde(default)]
    pub rapid_on: Vec<String>,
    #[serde(default)]
    pub rapid_off: Vec<String>,
    /// The signed syntax uses these in place of G41 and G40.
    #[serde(default)]
    pub kerf_on: Vec<String>,
    #[serde(default)]
    pub kerf_off: Vec<String>,
    /// How the controller takes X and Y, and I and J, until the program says otherwise.
    pub positions: Option<Positioning>,
    pub centres: Option<Positioning>,
    /// The controller has a feed of its own for a program that gives none.
    #[serde(default)]
    pub own_feed: bool,
    /// Patterns for lines that are not G-code, and that the post's author knows to leave X, Y and the torch alone.
    #[serde(default)]
    pub ignore: Vec<String>,
    /// A move with no G word is straight, at the speed that the torch's state implies.
    #[serde(default)]
    pub bare_moves: bool,
    /// Millimetres by which an arc's two radii may differ.
    #[serde(default = "strictest_arc_tolerance")]
    pub arc_tolerance: f64,
}

/// What the time of a G4 counts.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DwellUnit {
    Seconds,
    Hundredths,
    Milliseconds,
}

impl DwellUnit {
    pub const ALL: [Self; 3] = [Self::Seconds, Self::Hundredths, Self::Milliseconds];

    /// How many seconds one of this unit is.
    pub fn seconds(self) -> f64 {
        match self {
            Self::Seconds => 1.0,
            Self::Hundredths => 0.01,
            Self::Milliseconds => 0.001,
        }
    }
}

/// A number that may depend on the post's variables.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged)]
pub enum DialectNumber {
    Plain(f64),
    /// Gives the number once the variables are filled in.
    Template(String),
}

impl Default for DialectNumber {
    fn default() -> Self {
        Self::Plain(0.0)
    }
}

impl DialectNumber {
    /// It is not a number until a template has been filled in.
    pub fn value(&self) -> f64 {
        if let Self::Plain(value) = self { *value } else { f64::NAN }
    }
}

/// GRBL's, in millimetres.
fn strictest_arc_tolerance() -> f64 {
    0.005
}

impl Dialect {
    /// The numbers that may hold the post's variables, by their keys.
    pub fn numbers(&mut self) -> [(&'static str, Option<&mut DialectNumber>); 3] {
        [
            ("added_delay", Some(&mut self.added_delay)),
            ("power_scale", self.power_scale.as_mut()),
            ("most_power", self.most_power.as_mut()),
        ]
    }

    /// The lists whose codes may hold the post's variables.
    pub fn code_lists(&mut self) -> [&mut Vec<String>; 10] {
        [
            &mut self.torch_on,
            &mut self.torch_off,
            &mut self.marker_on,
            &mut self.marker_off,
            &mut self.cut_mode,
            &mut self.mark_mode,
            &mut self.hold,
            &mut self.release,
            &mut self.harmless,
            &mut self.ignore,
        ]
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Syntax {
    #[default]
    Words,
    Signs,
}
