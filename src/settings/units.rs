//! Units of length, and numbers that carry one.

use crate::notice::Spoken;
use clap::ValueEnum;
use serde::{Deserialize, Serialize};

pub(crate) const INCH: f64 = 25.4;
const FOOT: f64 = 12.0 * INCH;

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
    /// Those of drawings that share a sheet: inches only if all of them are. `None` if there is no drawing.
    pub(crate) fn of_all(each: impl Iterator<Item = Self>) -> Option<Self> {
        each.reduce(|so_far, next| if so_far == next { so_far } else { Self::Mm })
    }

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

/// Reads a length such as `1.5`, `2cm`, `0.06in`, `4ft` or `1/16`, and gives it in millimetres. A fraction with no unit
/// is one of an inch, since nobody writes millimetres that way.
pub fn parse_length(text: &str) -> Option<f64> {
    let text = text.trim().to_lowercase();
    let (number, unit) = number_and_unit(&text);
    let scale = match unit {
        "" if number.contains('/') => INCH,
        "" | "mm" => 1.0,
        "cm" => 10.0,
        "m" => 1000.0,
        "in" | "inch" | "inches" | "\"" | "''" => INCH,
        "ft" | "foot" | "feet" | "'" => FOOT,
        _ => return None,
    };
    Some(number.parse().ok().or_else(|| fraction(number))? * scale).filter(|mm: &f64| mm.is_finite())
}

/// The text up to its last digit or point, and what follows that.
fn number_and_unit(text: &str) -> (&str, &str) {
    let (number, unit) = text.split_at(text.rfind(|c: char| c.is_ascii_digit() || c == '.').map_or(0, |last| last + 1));
    (number.trim(), unit.trim())
}

/// Reads `3/16`, `1 1/2` or `1-1/2`.
fn fraction(text: &str) -> Option<f64> {
    let whole_number = |digits: &str| digits.trim().parse::<u32>().ok().map(f64::from);
    let (before, below) = text.split_once('/')?;
    let (whole, above) = before.trim().split_once([' ', '-']).unwrap_or(("0", before));
    Some(whole_number(whole)? + whole_number(above)? / whole_number(below)?)
}

/// Reads a width and a height such as `2500x1250`. A unit after the second alone is that of both, as in `96x48in`.
pub(crate) fn parse_size(text: &str) -> Option<[f64; 2]> {
    let (x, y) = text.split_once(['x', 'X', '×']).or_else(|| text.split_once(','))?;
    let unit = if number_and_unit(x).1.is_empty() { number_and_unit(y).1 } else { "" };
    Some([parse_length(&format!("{x}{unit}"))?, parse_length(y)?])
}

/// Reads a speed such as `1200`, `2m/min` or `45ipm`, and gives it in millimetres a minute.
pub fn parse_speed(text: &str) -> Option<f64> {
    quantity(text, &[("mm/min", 1.0), ("m/min", 1000.0), ("mm/s", 60.0), ("ipm", INCH), ("in/min", INCH)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_read_as_a_shop_writes_them() {
        for (text, mm) in
            [("1.5", 1.5), ("-2 cm", -20.0), ("1/16", 1.5875), ("1-1/2in", 38.1), ("1/2 mm", 0.5), ("4'", 1219.2)]
        {
            assert!((parse_length(text).unwrap() - mm).abs() < 1e-9, "{text}");
        }
        assert!(["", "1,5", "1/0", "1/", "nan", "2 yards", "-1/2"].iter().all(|text| parse_length(text).is_none()));
        assert_eq!(parse_size("4ft x 8ft"), parse_size("4 x 8 ft"));
        assert_eq!(parse_size("4ft x 8ft").map(|size| size.map(f64::round)), Some([1219.0, 2438.0]));
    }
}
