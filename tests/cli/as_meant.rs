//! Signs, flat patterns and nests as people draw them.

mod artwork;
mod flat_patterns;
mod lettering;
mod nests;

use crate::support::*;

const PLASMA: &str = "--material hypertherm45-steel-6.4 --effort quick";
const LASER: &str = "--post grbl --kerf 0.2 --effort quick";

fn parts_and_contours(run: &Run) -> [f64; 2] {
    [run.figure("parts"), run.figure("contours")]
}

/// Whether a place lies in the metal that a program leaves as parts.
fn is_metal(trace: &Trace, place: Xy) -> bool {
    trace.cuts.iter().filter(|cut| judge::holds(cut, place)).count() % 2 == 1
}
