//! Values that no table has, which are most often a slip of the units or of the decimal point.

use super::options::Options;
use super::process::Process;
use crate::notice::{Change, Kind, Length, Notice, Size, Speed, Wording, wording};
use std::ops::RangeInclusive;

/// Shops correct a chart by some tens of percent. A value this many times off it is meant for something else.
const TIMES_OFF: f64 = 3.0;
/// With no material to go by: from thick plate under a torch to foil under a fibre laser, in mm/min.
const LIKELY_FEEDS: RangeInclusive<f64> = 20.0..=100_000.0;
/// Likewise for the kerf, in mm.
const LIKELY_KERFS: RangeInclusive<f64> = 0.02..=12.0;
/// A narrower bridge holds nothing, in mm; nor does one of less than half the kerf.
const THINNEST_BRIDGE: f64 = 0.3;
/// The thickest plate is pierced in fewer seconds than this.
const LONGEST_DELAY: f64 = 30.0;
/// The longest plates that mills roll, and the widest, in mm.
const LONGEST_PLATE: f64 = 25_000.0;
const WIDEST_PLATE: f64 = 5500.0;

const UNITS: &str = "A number with no unit is in mm; for inches, write 0.06in or 45ipm.";

/// A warning for each value of the options that is unlikely to be meant.
pub fn unlikely_values(options: &Options, process: &Process) -> Vec<Notice> {
    let material = options.material.clone().unwrap_or_default();
    let mut warnings = Vec::new();
    if let Some(feed) = options.feed {
        warnings.extend(doubt("feed", feed, material.feed, LIKELY_FEEDS, |feed| Speed(feed).into()));
    }
    if let Some(kerf) = options.kerf.filter(|&kerf| kerf > 0.0) {
        warnings.extend(doubt("kerf", kerf, material.kerf, LIKELY_KERFS, |kerf| Length(kerf).into()));
    }
    if let Some(delay) = options.pierce_delay.filter(|&delay| delay > LONGEST_DELAY) {
        let message = format!("the pierce delay is {delay} seconds");
        warnings.push(Notice::new(Kind::UnlikelyValue, message, "Give it in seconds, and not in milliseconds."));
    }
    if let Some(width) = options.stencil.filter(|&width| width < THINNEST_BRIDGE.max(process.kerf / 2.0)) {
        let message = wording!("the stencil's bridges are only {} wide, and will burn away", Length(width));
        warnings.push(Notice::new(Kind::UnlikelyValue, message, UNITS));
    }
    let stock = options.sizes().into_iter().map(|size| ("stock", Some(size)));
    for (name, size) in stock.chain([("table", process.table)]) {
        if let Some([x, y]) = size.filter(|&[x, y]| x.max(y) > LONGEST_PLATE || x.min(y) > WIDEST_PLATE) {
            let message = wording!("the {} is {}, which is larger than any plate", name, Size([x, y]));
            let advice = "Check its unit. One after the second number is that of both, as in 96x48in.";
            warnings.push(Notice::new(Kind::UnlikelyValue, message, advice));
        }
    }
    warnings
}

fn doubt(
    name: &'static str,
    value: f64,
    of_material: Option<f64>,
    likely: RangeInclusive<f64>,
    worded: fn(f64) -> Wording,
) -> Option<Notice> {
    let message = match of_material.filter(|&usual| usual > 0.0) {
        Some(usual) if (usual / TIMES_OFF..=usual * TIMES_OFF).contains(&value) => return None,
        Some(usual) => wording!("the {} is {}, and the material's is {}", name, worded(value), worded(usual)),
        None if likely.contains(&value) => return None,
        None => wording!("the {} is {}, which no table has", name, worded(value)),
    };
    let warning = Notice::new(Kind::UnlikelyValue, message, format!("Check it. {UNITS}"));
    Some(warning.with_fix(format!("Use the usual {name}"), Change::set(name, "")))
}
