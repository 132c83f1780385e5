//! Refuses a part that fits on no sheet.

use super::collide::Hull;
use super::lot::Lot;
use super::search::angles_that_fit;
use crate::geometry::{Path, around};
use crate::notice::{Change, Kind, Notice, rounded};
use crate::settings::{LayoutSettings, Rotate};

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
        let [[width, height], [long, wide]] =
            [bounds.size().to_array(), settings.stock].map(|size| size.map(|side| rounded(side, 2)));
        let message = format!(
            "{} is {width} x {height} mm, and does not fit on a {long} x {wide} mm sheet with a margin of {} mm",
            lot.name_of_part(),
            rounded(settings.margin, 2)
        );
        let refusal = |advice: &str| Notice::new(Kind::TooBigForStock, &message, advice).at(bounds.center());
        return Err(
            match [(Rotate::Quarter, "90"), (Rotate::Any, "any")].into_iter().find(|&(rotate, _)| fits(rotate)) {
                Some((_, word)) => refusal(&format!("It would fit if it were turned: give --rotate {word}."))
                    .with_fix("Let it turn", Change::set("rotate", word)),
                None if long.max(wide) <= LIKELY_IN_INCHES => {
                    refusal("A --stock with no unit is in mm; for inches, write 96x48in.")
                }
                None => refusal("Check the drawing's units, or give a larger --stock or a smaller --margin."),
            },
        );
    }
    Ok(())
}
