//! The options that take one of a few words.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

/// Where 0,0 is: the drawing's own; the job's lower left corner; or the first if the job lies by it, else the second.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Origin {
    #[default]
    Drawing,
    Corner,
    Auto,
}

/// Which outline is the sheet: one alone on a layer named Sheet or Stock, the outermost, or none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum SheetRule {
    #[default]
    Auto,
    Outermost,
    None,
}

/// What becomes of a fill whose outline is not drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Hatches {
    #[default]
    Skip,
    Cut,
}

/// What becomes of a path that is plainly open.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum OpenPaths {
    #[default]
    Cut,
    Skip,
    Error,
}

/// What becomes of straight lines that divide a shape, such as bend lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum SharedLines {
    Cut,
    Mark,
    Skip,
}

/// How hard to search for a short route, and for a tight layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Effort {
    Quick,
    Normal,
    Thorough,
}

/// How the route is found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Solver {
    /// Search, with pierce points anywhere on a contour
    #[default]
    Relax,
    /// The best route through sampled pierce points, for small jobs
    Exact,
    /// The nearest legal sampled pierce point each time
    Greedy,
}

/// Who allows for the kerf: the path that is written, or the controller's compensation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum KerfBy {
    #[default]
    Path,
    Controller,
}

/// The shape of the leads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum LeadStyle {
    #[default]
    Arc,
    Line,
}

/// How neighbouring outlines share a pierce.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Join {
    Chain,
    Bridge,
}

/// How a table cuts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Cutter {
    Plasma,
    Laser,
}

impl Cutter {
    /// As a message calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Plasma => "plasma",
            Self::Laser => "laser",
        }
    }
}

/// What the route is chosen for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Rules {
    /// Finish each part in turn, keep off pieces that can tip, and end beside firm metal
    Shop,
    /// The least air travel
    Shortest,
}

/// How a layout may turn the parts. It never mirrors them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize)]
#[non_exhaustive]
pub enum Rotate {
    /// Each lies as it is drawn
    #[serde(rename = "none")]
    None,
    /// By half turns, which keep the grain
    #[value(name = "180")]
    #[serde(rename = "180")]
    Half,
    /// By quarter turns
    #[default]
    #[value(name = "90")]
    #[serde(rename = "90")]
    Quarter,
    /// By any angle
    #[serde(rename = "any")]
    Any,
}

/// How many of a drawing a layout places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Copies {
    /// So many of each of its parts.
    Count(usize),
    /// As many as one sheet has room for, beside the parts that are counted.
    Fill,
}
