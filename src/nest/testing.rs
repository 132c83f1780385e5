//! Nests for the unit tests of later stages.

use super::contour::Nest;
use super::run::Loop;
use super::topology::depth;
use crate::geometry::Path;

/// These loops, on one layer, told apart as outlines and holes.
pub fn nest_of(paths: impl IntoIterator<Item = Path>) -> Nest {
    let loops = paths.into_iter().map(|path| Loop { path, layer: 0.into() }).collect();
    Nest {
        contours: depth::contours(loops),
        slits: Vec::new(),
        marks: Vec::new(),
        sheet: None,
        left_out: Vec::new(),
        crossings: Vec::new(),
        deepest_overlap: 0.0,
        voids: Vec::new(),
        crop_cuts: 0,
        layers: vec!["0".to_string()].into(),
    }
}
