//! Reads dwells, and holds the one at a pierce against the plan's delay.

use crate::post::format::{Dialect, DwellUnit};
use crate::post::words::GcodeBlock;

/// The letters that controllers give a G4's time in.
const LETTERS: &[u8] = b"PXFSU";

/// How a pierce's dwell stands to its delay.
#[derive(PartialEq)]
pub enum DwellVerdict {
    Right,
    /// It is longer by an amount that the post has not declared, and may well mean.
    Longer,
    Wrong,
}

/// The time in a G4 block, in the dialect's unit; not a number if the controller works it out.
pub fn time(block: &GcodeBlock, dialect: &Dialect) -> Result<f64, String> {
    let time = match dialect.dwell_letter {
        Some(letter) => u8::try_from(letter.to_ascii_uppercase())
            .ok()
            .and_then(|letter| block.value(letter))
            .ok_or_else(|| format!("a dwell has no {letter} word"))?,
        None => LETTERS.iter().find_map(|&letter| block.value(letter)).ok_or("a dwell has no time")?,
    };
    if time < 0.0 { Err("a dwell is negative".into()) } else { Ok(time) }
}

/// Judges the time written at a pierce. `delay` and `slack` are in seconds.
/// A post that does not declare its unit may use any, and may leave the delay to the controller.
pub fn judge(written: Option<f64>, delay: f64, slack: f64, dialect: &Dialect) -> DwellVerdict {
    let time = written.unwrap_or(0.0);
    let wanted = delay + dialect.added_delay.value();
    let fits = |unit: DwellUnit| time.is_nan() || (time * unit.seconds() - wanted).abs() <= slack;
    match dialect.dwell_unit {
        _ if written.is_none() && delay == 0.0 => DwellVerdict::Right,
        Some(unit) if fits(unit) => DwellVerdict::Right,
        None if written.is_none() || DwellUnit::ALL.into_iter().any(fits) => DwellVerdict::Right,
        None if time > wanted => DwellVerdict::Longer,
        _ => DwellVerdict::Wrong,
    }
}
