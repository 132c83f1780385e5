//! A unit of length that a part could be drawn in.

use crate::settings::{INCH, OutputUnits, Units};

#[derive(Clone, Copy, PartialEq)]
pub struct Unit {
    /// Its length in millimetres.
    pub mm: f64,
    /// What a message calls it.
    pub name: &'static str,
    /// The units of the program for a drawing in it.
    pub output: OutputUnits,
}

impl Unit {
    pub const fn metric(mm: f64, name: &'static str) -> Self {
        Self { mm, name, output: OutputUnits::Mm }
    }

    pub const fn imperial(mm: f64, name: &'static str) -> Self {
        Self { mm, name, output: OutputUnits::Inch }
    }
}

impl From<Units> for Unit {
    fn from(units: Units) -> Self {
        match units {
            Units::Mm => Self::metric(1.0, "mm"),
            Units::Cm => Self::metric(10.0, "cm"),
            Units::M => Self::metric(1000.0, "metres"),
            Units::Inch => Self::imperial(INCH, "inches"),
        }
    }
}
