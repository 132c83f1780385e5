//! A nest of contours that need no repair, such as a layout's.

use super::contour::{Contour, Line, Nest, index_of};
use super::topology::lines::line;
use super::topology::{crossing, depth};
use crate::geometry::Path;
use crate::id::IdVec;
use crate::import::LayerId;
use std::sync::Arc;

/// Finds anew which lies in which. Everything keeps its order.
pub fn assembled(
    contours: &[Contour],
    slits: &[Line],
    marks: &[Line],
    sheet: Path,
    layers: IdVec<LayerId, String>,
) -> Nest {
    let mut nested = depth::contours(contours.iter().map(depth::loop_of).collect());
    for (new, old) in nested.iter_mut().zip(contours) {
        new.pins.clone_from(&old.pins);
    }
    let index = index_of(&nested);
    let lines =
        |lines: &[Line]| lines.iter().map(|old| line(Path::clone(&old.path), old.layer, &nested, &index)).collect();
    Nest {
        slits: lines(slits),
        marks: lines(marks),
        sheet: Some(Arc::new(sheet)),
        left_out: Vec::new(),
        crossings: crossing::find_crossings(&nested),
        deepest_overlap: 0.0,
        voids: Vec::new(),
        crop_cuts: 0,
        contours: nested,
        layers,
    }
}
