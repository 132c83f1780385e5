//! Refuses a part that fits on no sheet.

use super::collide::Hull;
use super::lot::Lot;
use super::search::angles_that_fit;
use crate::geometry::{Path, SAME_POINT, around};
use crate::notice::{Change, Kind, Length, Notice, Size, wording};
use crate::settings::{INCH, LayoutSettings, Rotate};

/// No sheet is longer in inches, and few are shorter in mm.
const LIKELY_IN_INCHES: f64 = 240.0;

/// Names the first such part of a lot, with its size, and the wider choice of turns that would let it fit.
pub fn refuse_misfit(lot: &Lot, settings: &LayoutSettings) -> Result<(), Notice> {
    for part in &lot.parts {
        let hull = Hull::round(part.paths().flat_map(Path::pieces).copied());
        let fits = |rotate: Rotate| !angles_that_fit(&hull, rotate, settings.room()).is_empty();
        if fits(settings.rotate) {
            continue;
        }
        let bounds = part.paths().map(Path::bounds).fold(part.outline().bounds(), around);
        let message = wording!(
            "{} is {}, and does not fit on a {} sheet with a margin of {}",
            lot.name_of_part(),
            Size(bounds.size().to_array()),
            Size(settings.stock),
            Length(settings.spacing.margin)
        );
        let refusal = |advice: &str| Notice::new(Kind::TooBigForStock, &message, advice).at(bounds.center());
        for (rotate, word) in [(Rotate::Quarter, "90"), (Rotate::Any, "any")] {
            if fits(rotate) {
                let advice = format!("It would fit if it were turned: give --rotate {word}.");
                return Err(refusal(&advice).with_fix("Let it turn", Change::set("rotate", word)));
            }
        }
        // A size that comes out in whole inches was typed with its unit.
        let is_in_inches = |side: f64| (side / INCH - (side / INCH).round()).abs() < SAME_POINT;
        if settings.stock.iter().all(|&side| side <= LIKELY_IN_INCHES && !is_in_inches(side)) {
            return Err(refusal("A --stock with no unit is in mm; for inches, write 96x48in."));
        }
        return Err(refusal("Check the drawing's units, or give a larger --stock or a smaller --margin."));
    }
    Ok(())
}
