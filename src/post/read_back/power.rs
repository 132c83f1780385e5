//! A laser's power: what the program asks for, and what the controller makes of that.

use super::stroke::ReadStroke;
use crate::plan::{Step, Work};
use crate::post::format::Dialect;
use crate::settings::Process;

/// An S may be off by this share, and by its last decimal place.
const SHARE: f64 = 0.01;
const ROUNDING: f64 = 0.001;

/// Why the stroke does not burn as planned, if the dialect says how power is written and it does not.
pub fn fault(stroke: &ReadStroke, step: &Step, process: &Process, dialect: &Dialect) -> Option<&'static str> {
    if stroke.goes_dark {
        return Some(
            "the controller switches the beam off during the dwell, so the cut that starts here would run dark",
        );
    }
    let scale = dialect.power_scale.as_ref()?.value();
    let most = dialect.most_power.as_ref().map_or(f64::MAX, |most| most.value());
    let of_the_job = if step.work == Work::Mark { process.mark_power } else { Some(process.power) };
    // A mark with no power from the job has the post's own share of a cut's.
    let wanted = step.tuning.power.or(of_the_job).map(|power| power * scale);
    for next in &stroke.moves {
        match next.power.filter(|&power| power > 0.0) {
            None => return Some("the stroke that starts here has no power"),
            Some(power) if power > most => {
                return Some("the stroke that starts here has more power than the controller takes");
            }
            Some(power) if wanted.is_some_and(|wanted| (power - wanted).abs() > SHARE * wanted + ROUNDING) => {
                return Some("the stroke that starts here has the wrong power");
            }
            Some(_) => {}
        }
    }
    None
}
