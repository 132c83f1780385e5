//! Pieces as SVG path data, in millimetres with Y up.

use super::figures::xy;
use crate::geometry::{Path, Piece, Point};
use crate::notice::rounded;
use std::fmt::Write;

/// Pieces whose ends are closer than this, in mm, are drawn as one line.
const JOINED: f64 = 0.01;
/// The last decimal place of the path data, in mm.
const LAST_PLACE: f64 = 0.001;

/// The path data of the pieces, which need not be joined.
pub fn outline(pieces: impl IntoIterator<Item = Piece>) -> String {
    let mut data = String::new();
    let mut pen: Option<Point> = None;
    for piece in pieces {
        if pen.is_none_or(|pen| pen.distance_to(piece.from) > JOINED) {
            let [x, y] = xy(piece.from);
            let _ = write!(data, "M{x} {y}");
        }
        let [x, y] = xy(piece.to);
        let _ = match piece.bend {
            Some(bend) => {
                // Rounded down, since a viewer enlarges a radius that is too small and so keeps a half circle true.
                let radius = rounded(bend.radius - LAST_PLACE, 3).max(LAST_PLACE);
                write!(data, "A{radius} {radius} 0 0 {} {x} {y}", u8::from(bend.sweep > 0.0))
            }
            None => write!(data, "L{x} {y}"),
        };
        pen = Some(piece.to);
    }
    data
}

/// The path data of some loops, each of which begins anew.
pub fn path_data<'a>(loops: impl Iterator<Item = &'a Path>) -> String {
    loops.map(|path| outline(path.pieces().iter().copied())).collect()
}
