//! Everything a caller can choose.

use crate::notice::Notice;
use crate::units::OutputUnits;

/// How to convert a drawing. Start from `Options::default()`; each field is the flag of the same name.
/// Lengths are in millimetres, speeds in millimetres a minute, and times in seconds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The job's name, for the program's first comment.
    pub name: String,
    /// The units of the program; the drawing's if `None`.
    pub output_units: Option<OutputUnits>,

    /// Where the torch stands at first.
    pub start: [f64; 2],
    /// Where it goes at last; `None` leaves it at the last cut.
    pub end: Option<[f64; 2]>,
    /// The seed of the search.
    pub seed: u64,

    /// The cutting speed.
    pub feed: Option<f64>,
    /// The speed of air moves, for the machine time.
    pub rapid: Option<f64>,
    /// The wait after each pierce.
    pub pierce_delay: Option<f64>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            name: String::new(),
            output_units: None,
            start: [0.0; 2],
            end: Some([0.0; 2]),
            seed: 0,
            feed: None,
            rapid: None,
            pierce_delay: None,
        }
    }
}

impl Options {
    /// Refuses numbers that no machine could mean. [`convert`](crate::convert) does this first.
    pub fn validate(&self) -> Result<(), Notice> {
        let [x, y] = self.start;
        let [end_x, end_y] = self.end.unwrap_or_default();
        let ranges = [
            ("start", Some(x), -1e7, 1e7),
            ("start", Some(y), -1e7, 1e7),
            ("end", Some(end_x), -1e7, 1e7),
            ("end", Some(end_y), -1e7, 1e7),
            ("feed", self.feed, 1.0, 1e6),
            ("rapid", self.rapid, 1.0, 1e6),
            ("pierce-delay", self.pierce_delay, 0.0, 600.0),
        ];
        ranges.into_iter().try_for_each(|(name, value, low, high)| in_range(&format!("--{name}"), value, low, high))
    }
}

pub(crate) fn in_range(name: &str, value: Option<f64>, low: f64, high: f64) -> Result<(), Notice> {
    match value {
        Some(value) if !(low..=high).contains(&value) => Err(Notice::new(
            "bad-value",
            format!("{name} cannot be {value}"),
            format!("Give a value from {low} to {high}."),
        )),
        _ => Ok(()),
    }
}
