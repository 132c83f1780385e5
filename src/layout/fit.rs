//! Refuses a part that fits on no sheet.

use super::collide::Hull;
use super::lot::Lot;
use super::part::Part;
use super::plate::Plate;
use super::search::angles_that_fit;
use crate::geometry::{Path, SAME_POINT, around};
use crate::notice::{Change, Kind, Length, Notice, Size, wording};
use crate::settings::{INCH, Rotate};

/// No sheet is longer in inches, and few are shorter in mm.
const LIKELY_IN_INCHES: f64 = 240.0;

/// Names the first such part of a lot, with its size, and the wider choice of turns that would let it fit.
pub fn refuse_misfit(lot: &Lot, plates: &[Plate], margin: f64) -> Result<(), Notice> {
    let Some(largest) = plates.iter().max_by(|a, b| a.edge.area().total_cmp(&b.edge.area())) else { return Ok(()) };
    for parts in lot.parts.chunks(lot.parts_in_a_move()) {
        let paths = || parts.iter().flat_map(Part::paths);
        let hull = Hull::round(paths().flat_map(Path::pieces).copied());
        let fits =
            |rotate: Rotate| plates.iter().any(|plate| !angles_that_fit(&hull, rotate, plate.room(margin)).is_empty());
        if fits(lot.rules.rotate) {
            continue;
        }
        let bounds = paths().map(Path::bounds).fold(parts[0].outline().bounds(), around);
        let message = wording!(
            "{} is {}, and does not fit on a {} sheet with a margin of {}",
            lot.name_of_part(),
            Size(bounds.size().to_array()),
            Size(largest.size()),
            Length(margin)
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
        if largest.size().iter().all(|&side| side <= LIKELY_IN_INCHES && !is_in_inches(side)) {
            return Err(refusal("A --stock with no unit is in mm; for inches, write 96x48in."));
        }
        return Err(refusal("Check the drawing's units, or give a larger --stock or a smaller --margin."));
    }
    Ok(())
}
