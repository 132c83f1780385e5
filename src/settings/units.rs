//! Units of length, and numbers that carry one.

use crate::notice::Spoken;
use clap::ValueEnum;
use serde::{Deserialize, Serialize};

pub(crate) const INCH: f64 = 25.4;

/// The units that a drawing is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Units {
    Mm,
    Cm,
    M,
    #[value(alias = "in")]
    Inch,
}

/// The units that a program is written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum OutputUnits {
    #[default]
    Mm,
    #[value(alias = "in")]
    #[serde(alias = "in", alias = "inches")]
    Inch,
}

impl OutputUnits {
    /// Millimetres in one unit.
    pub(crate) fn in_mm(self) -> f64 {
        if self == Self::Inch { INCH } else { 1.0 }
    }

    /// An operator is spoken to in the units of the program.
    pub(crate) fn spoken(self) -> Spoken {
        if self == Self::Inch { Spoken::Inches } else { Spoken::Mm }
    }

    /// As it follows a number.
    pub(crate) fn name(self) -> &'static str {
        if self == Self::Inch { "inch" } else { "mm" }
    }
}

fn quantity(text: &str, suffixes: &[(&str, f64)]) -> Option<f64> {
    let text = text.trim().to_lowercase();
    let scaled = |&(suffix, scale): &(&str, f64)| Some(text.strip_suffix(suffix)?.trim().parse::<f64>().ok()? * scale);
    suffixes.iter().chain(&[("", 1.0)]).find_map(scaled).filter(|value| value.is_finite())
}

/// Reads a length such as `1.5`, `2cm` or `0.06in`, and gives it in millimetres.
pub fn parse_length(text: &str) -> Option<f64> {
    quantity(text, &[("mm", 1.0), ("cm", 10.0), ("m", 1000.0), ("in", INCH), ("inch", INCH), ("\"", INCH)])
}

/// Reads a width and a height such as `2500x1250`. A unit after the second alone is that of both, as in `96x48in`.
pub(crate) fn parse_size(text: &str) -> Option<[f64; 2]> {
    let (x, y) = text.split_once(['x', 'X', '×']).or_else(|| text.split_once(','))?;
    let unit = y.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ' ');
    let x = if x.trim().parse::<f64>().is_ok() { parse_length(&format!("{x}{unit}")) } else { parse_length(x) };
    Some([x?, parse_length(y)?])
}

/// Reads a speed such as `1200`, `2m/min` or `45ipm`, and gives it in millimetres a minute.
pub fn parse_speed(text: &str) -> Option<f64> {
    quantity(text, &[("mm/min", 1.0), ("m/min", 1000.0), ("mm/s", 60.0), ("ipm", INCH), ("in/min", INCH)])
}
