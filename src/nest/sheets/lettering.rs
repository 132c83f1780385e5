//! Tells a letter with its islands from a part with its holes.

use crate::geometry::{Bounds, Path};
use crate::nest::shapes::as_circle;

/// No letter has more islands than B and 8 have.
const MOST_ISLANDS: usize = 2;
/// Even a bold stroke is no wider than this share of its letter's height.
const BOLDEST: f64 = 0.33;
/// Letters of one line share their foot or their top, within this share of their height.
const IN_LINE: f64 = 0.06;
/// A small letter is at least this share of a capital's height.
const SMALL_LETTER: f64 = 0.6;
/// Within so many heights of a letter stands another of its word.
const WORD_REACH: f64 = 2.0;
/// Shapes whose lengths differ by less than this share are copies, as the parts of a nest are.
const SAME_LENGTH: f64 = 0.01;

/// Whether the shape is a thin stroke round its islands, in line with a different shape among its `neighbours`.
pub fn is_letter<'a>(shape: &Path, islands: &[&Path], mut neighbours: impl Iterator<Item = &'a Path>) -> bool {
    let is_drilled = as_circle(shape).is_none() && islands.iter().any(|island| as_circle(island).is_some());
    let area = shape.area().abs() - islands.iter().map(|island| island.area().abs()).sum::<f64>();
    let edge = shape.length() + islands.iter().map(|island| island.length()).sum::<f64>();
    let stroke = 2.0 * area / edge;
    let stands_in_a_word = |other: &Path| {
        let is_copy = (shape.length() - other.length()).abs() <= SAME_LENGTH * shape.length();
        let (own, other) = (shape.bounds(), other.bounds());
        !is_copy && (in_one_word(own, other, stroke) || in_one_word(on_its_side(own), on_its_side(other), stroke))
    };
    islands.len() <= MOST_ISLANDS && !is_drilled && neighbours.any(stands_in_a_word)
}

/// Swaps the axes of a box, for lettering that runs up the sheet.
fn on_its_side(bounds: Bounds) -> Bounds {
    Bounds::new(bounds.min.yx(), bounds.max.yx())
}

fn in_one_word(letter: Bounds, other: Bounds, stroke: f64) -> bool {
    let height = letter.height().max(other.height());
    stroke <= BOLDEST * letter.height()
        && letter.height().min(other.height()) >= SMALL_LETTER * height
        && (letter.min.y - other.min.y).abs().min((letter.max.y - other.max.y).abs()) <= IN_LINE * height
        && (letter.min.x - other.max.x).max(other.min.x - letter.max.x) <= WORD_REACH * height
}
