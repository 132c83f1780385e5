//! Weighs whether a rectangle round plain shapes is a sheet of parts, or a panel with holes.

use crate::geometry::Path;
use crate::id::IdSlice;
use crate::import::LayerId;
use crate::nest::contour::Contour;
use crate::nest::shapes::as_circle;
use crate::settings::INCH;

/// This many points make it doubtful.
const DOUBTFUL: i32 = 2;
/// The sides that sheets are sold with, in millimetres and in inches, and how closely a drawing has them.
const METRIC_SIDES: [f64; 11] = [500.0, 1000.0, 1200.0, 1220.0, 1250.0, 1500.0, 2000.0, 2400.0, 2440.0, 2500.0, 3000.0];
const INCH_SIDES: [f64; 7] = [24.0, 36.0, 48.0, 60.0, 96.0, 120.0, 144.0];
const SAME_SIDE: f64 = 1.0;
/// Few parts are as long as a whole sheet, which has at least this many millimetres.
const WHOLE_SHEET: f64 = 2000.0;
/// Words by which a layer of its own names a sheet.
const SHEET_WORDS: [&str; 14] = [
    "sheet", "stock", "material", "blank", "frame", "bed", "table", "plate", "blech", "tafel", "tôle", "chapa",
    "lamiera", "plaat",
];
/// A shape whose longer side is less than this many millimetres is more likely a hole than a part.
const LEAST_PART: f64 = 50.0;
/// The parts of a nest cover the first share of their sheet, and only a nest has the second with so many kinds of shape.
const FILLED: f64 = 0.3;
const TIGHTLY_FILLED: f64 = 0.55;
const KINDS_OF_A_NEST: usize = 4;

/// `shapes` are those that lie directly in the frame.
pub fn is_filled_like_a_sheet(frame: &Contour, shapes: &[&Contour], layers: &IdSlice<LayerId, String>) -> bool {
    let longer_side = |path: &Path| path.bounds().width().max(path.bounds().height());
    let (parts, small): (Vec<&Path>, Vec<&Path>) =
        shapes.iter().map(|shape| &*shape.path).partition(|path| longer_side(path) >= LEAST_PART);
    let name = layers[frame.layer].to_lowercase();
    let is_named = shapes.iter().all(|shape| shape.layer != frame.layer)
        && name.split(|letter: char| !letter.is_alphabetic()).any(|word| SHEET_WORDS.contains(&word));
    let filled = parts.iter().map(|path| path.area().abs()).sum::<f64>() / frame.path.area().abs();
    let has_a_stock_size = frame.path.bounds().size().to_array().into_iter().all(is_a_stock_side);
    let signs = [
        (1, has_a_stock_size),
        (1, has_a_stock_size && longer_side(&frame.path) >= WHOLE_SHEET - SAME_SIDE),
        (2, is_named),
        (1, filled >= FILLED),
        (1, filled >= TIGHTLY_FILLED && kinds(&parts) >= KINDS_OF_A_NEST),
        // A sheet has no bolt holes of its own.
        (-2, small.iter().any(|path| as_circle(path).is_some())),
    ];
    parts.len() > 1 && signs.iter().filter(|(_, holds)| *holds).map(|(points, _)| points).sum::<i32>() >= DOUBTFUL
}

fn is_a_stock_side(side: f64) -> bool {
    METRIC_SIDES.into_iter().chain(INCH_SIDES.map(|inches| inches * INCH)).any(|sold| (side - sold).abs() <= SAME_SIDE)
}

/// How many different shapes there are, by their lengths to the millimetre.
fn kinds(shapes: &[&Path]) -> usize {
    shapes.iter().map(|path| path.length().round() as i64).collect::<std::collections::BTreeSet<_>>().len()
}
