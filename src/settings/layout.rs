//! The stock, and how the parts may lie on it.

use super::choices::{Copies, Effort, Rotate};
use super::options::Options;
use super::process::{Process, conflict};
use super::spacing::PartSpacing;
use crate::notice::{Change, Length, Notice, Size, wording};

/// [`Options`] describes the fields of the same names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LayoutSettings {
    pub stock: [f64; 2],
    pub spacing: PartSpacing,
    pub rotate: Rotate,
    pub effort: Option<Effort>,
    pub seed: u64,
    pub time_limit: Option<f64>,
    /// A hole under this size is pierced at its centre, so no part may lie in it.
    pub small_hole: f64,
}

impl LayoutSettings {
    /// `None` without a stock. Refuses a gap that the kerf would not pass, and a margin that leaves no room.
    pub(super) fn new(options: &Options, process: &Process) -> Result<Option<Self>, Notice> {
        let Some(stock) = options.stock else {
            if options.copies == Copies::Count(1) {
                return Ok(None);
            }
            let refusal =
                conflict("--copies needs a sheet to lay them out on", "Give its size, as in --stock 2500x1250.");
            return Err(refusal.with_fix("Cut it once, as drawn", Change::set("copies", "")));
        };
        let spacing = PartSpacing::new(options, process)?;
        if stock.iter().any(|&side| side <= 2.0 * spacing.margin) {
            let message = wording!("a margin of {} leaves nothing of a {} sheet", Length(spacing.margin), Size(stock));
            return Err(conflict(
                message,
                "Check --margin and --stock. A size with no unit is in mm; for inches, write 96x48in.",
            ));
        }
        Ok(Some(Self {
            stock,
            spacing,
            rotate: options.rotate,
            effort: options.effort,
            seed: options.seed,
            time_limit: options.time_limit,
            small_hole: process.small_hole,
        }))
    }

    /// The size of the sheet within its margins.
    pub fn room(&self) -> [f64; 2] {
        self.stock.map(|side| side - 2.0 * self.spacing.margin)
    }
}
