//! Refuses numbers that no machine could mean. A flag, a material and a post's default share each range.

use crate::notice::{Kind, Notice, rounded};
use std::ops::RangeInclusive;

/// The values that a number may take.
pub type Range = RangeInclusive<f64>;

/// A count or a seed.
pub const ANY: Range = 0.0..=f64::MAX;
/// Feeds and rapids, in mm/min. A speed of 0 would never arrive.
pub const SPEED: Range = 1.0..=1e6;
/// A pierce delay, in seconds.
pub const DELAY: Range = 0.0..=600.0;
/// A laser's S word. S0 would cut nothing.
pub const POWER: Range = 1.0..=1e6;
/// A share of the full power.
pub const POWER_PERCENT: Range = 1.0..=100.0;
/// The torch's height above the plate, in mm.
pub const HEIGHT: Range = 0.0..=100.0;
/// The width of the cut, in mm.
pub const KERF: Range = 0.0..=50.0;
/// A lead or an overcut, in mm.
pub const LEAD: Range = 0.0..=500.0;
/// The width of a tab or a bridge, in mm. A narrower one would melt.
pub const HOLDING_WIDTH: Range = 0.05..=100.0;
/// A coordinate, in mm: a kilometre each way.
pub const PLACE: Range = -1e6..=1e6;
/// A side of a table or a sheet, in mm.
pub const SIDE: Range = 1.0..=1e5;
/// A gap between parts, or a margin, in mm.
pub const SPACING: Range = 0.0..=1000.0;
/// A plasma cutter's current, and its arc's voltage.
pub const WEB: Range = 0.1..=1000.0;
pub const AMPS: Range = 1.0..=1000.0;
pub const VOLTS: Range = 10.0..=400.0;
/// The distance between slats, in mm.
pub const SLAT_PITCH: Range = 5.0..=1000.0;
/// In mm/s².
pub const ACCELERATION: Range = 1.0..=1e6;
/// A plate, in mm.
pub const THICKNESS: Range = 0.0..=1000.0;
/// In g/cm³, from foam to lead.
pub const DENSITY: Range = 0.01..=25.0;
/// How often a line is followed.
pub const PASSES: Range = 1.0..=100.0;
/// The size under which a hole is small, in mm.
pub const SMALL_HOLE: Range = 0.0..=500.0;
/// The share of the feed in a small hole.
pub const SLOW_PERCENT: Range = 10.0..=100.0;

/// Accepts no value, or one in the range. `name` is what the user called it.
pub fn in_range(name: &str, value: Option<f64>, range: Range) -> Result<(), Notice> {
    match value {
        Some(value) if !range.contains(&value) => Err(Notice::new(
            Kind::BadValue,
            format!("{name} cannot be {}", if value.abs() < 1e9 { rounded(value, 9) } else { value }),
            format!("Give a value from {} to {}.", range.start(), range.end()),
        )),
        _ => Ok(()),
    }
}
