//! A job that has no program, and as much of it as can still be shown.

use crate::import::Drawing;
use crate::layout::LayoutFigures;
use crate::nest::Nest;
use crate::notice::{Log, Notice};
use crate::report::{Preview, Reading};
use crate::settings::OutputUnits;

/// Why no program was made.
#[derive(thiserror::Error)]
#[error("{reason}")]
pub struct Refusal {
    reason: Notice,
    name: String,
    so_far: SoFar,
}

/// What the stages have found up to now.
#[derive(Default)]
pub struct SoFar {
    pub log: Log,
    pub reading: Reading,
    pub drawing: Option<Drawing>,
    /// The sheet under way.
    pub nest: Option<Nest>,
    /// Its figures, if it is laid out.
    pub layout: Option<LayoutFigures>,
    /// The program's, in which the operator is spoken to.
    pub units: OutputUnits,
}

impl SoFar {
    /// How the drawing was read, and where it lies now.
    pub fn reading(&self) -> Reading {
        Reading { frame: self.drawing.as_ref().map(Drawing::frame).or(self.reading.frame), ..self.reading.clone() }
    }
}

/// Does the work, and makes a refusal of its failure.
pub fn refusing<T>(name: &str, work: impl FnOnce(&mut SoFar) -> Result<T, Notice>) -> Result<T, Box<Refusal>> {
    let mut so_far = SoFar::default();
    work(&mut so_far).map_err(|mut reason| {
        if so_far.units == OutputUnits::Inch {
            so_far.log.turn_to_inches();
            reason = reason.in_inches();
        }
        Box::new(Refusal { reason, name: name.into(), so_far })
    })
}

impl Refusal {
    /// The cause, its place, and what to do about it.
    pub fn reason(&self) -> &Notice {
        &self.reason
    }

    /// The warnings up to that point.
    pub fn warnings(&self) -> &[Notice] {
        &self.so_far.log.warnings
    }

    /// A picture of as much as was read, with the cause circled.
    pub fn preview(&self) -> Preview {
        let SoFar { drawing, nest, units, .. } = &self.so_far;
        let read = Preview::of_drawing(&self.name, drawing.as_ref(), nest.as_ref(), &self.so_far.reading(), *units);
        read.refused(&self.reason, self.warnings())
    }
}

impl std::fmt::Debug for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.reason.fmt(f)
    }
}
