//! Knows a path again from one run to the next, by its box, its centre and its length.

use crate::geometry::{Bounds, Piece, Point, Vector, around, point};
use crate::import::Frame;
use crate::notice::rounded;
use crate::settings::Likeness;

/// Repairs differ with the kerf and the tolerance, and move a path by up to this many millimetres; but never by more
/// than this share of its size.
const MOST_MOVED: f64 = 0.25;
const MOST_MOVED_SHARE: f64 = 0.02;
/// They change its length by up to this share besides.
const LENGTH_SHARE: f64 = 0.005;
/// Enough for a drawing in metres.
const DECIMALS: i32 = 6;

/// The likeness of a path in millimetres, in the drawing's own terms.
pub fn likeness(pieces: &[Piece], frame: Frame) -> Likeness {
    let drawn = |place: Point| frame.as_drawn(place).to_array().map(|value| rounded(value, DECIMALS));
    let bounds = bounds_of(pieces);
    let ([left, bottom], [right, top]) = (drawn(bounds.min), drawn(bounds.max));
    let length: f64 = pieces.iter().map(Piece::length).sum();
    let moment: Vector = pieces.iter().map(|piece| centre_of(piece).to_vector() * piece.length()).sum();
    let centre = if length > 0.0 { (moment / length).to_point() } else { bounds.center() };
    Likeness {
        bounds: [left, bottom, right, top],
        centre: drawn(centre),
        length: rounded(length / frame.unit, DECIMALS),
    }
}

/// The number of the path that `wanted` describes. Of several that all but coincide, the closest.
pub fn find<'a>(wanted: &Likeness, paths: impl Iterator<Item = &'a [Piece]>, frame: Frame) -> Option<usize> {
    let [left, bottom, right, top] = wanted.bounds;
    let area = Bounds::new(frame.on_sheet(point(left, bottom)), frame.on_sheet(point(right, top)));
    let reach = MOST_MOVED.min(MOST_MOVED_SHARE * area.min.distance_to(area.max));
    let (area, slack) = (area.inflate(reach, reach), reach / frame.unit);
    let misfit = |pieces: &[Piece]| {
        pieces.first().filter(|first| area.contains_inclusive(first.from))?;
        let found = likeness(pieces, frame);
        let places = found.bounds.iter().zip(&wanted.bounds).chain(found.centre.iter().zip(&wanted.centre));
        let moved = places.map(|(one, other)| (one - other).abs()).fold(0.0, f64::max);
        let stretched = (found.length - wanted.length).abs();
        (moved <= slack && stretched <= LENGTH_SHARE * wanted.length + 2.0 * slack).then_some(moved + stretched)
    };
    let fitting = paths.enumerate().filter_map(|(number, pieces)| Some((number, misfit(pieces)?)));
    fitting.min_by(|(_, one), (_, other)| one.total_cmp(other)).map(|(number, _)| number)
}

fn bounds_of(pieces: &[Piece]) -> Bounds {
    pieces.iter().map(Piece::bounds).reduce(around).unwrap_or_default()
}

/// The mean of the points along a piece.
fn centre_of(piece: &Piece) -> Point {
    match piece.bend {
        Some(bend) => bend.centre.lerp(piece.at(0.5), (bend.sweep / 2.0).sin() / (bend.sweep / 2.0)),
        None => piece.at(0.5),
    }
}
