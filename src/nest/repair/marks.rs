//! Joins marking curves into paths.

use super::chain::chain;
use crate::geometry::fit_facets;
use crate::import::{Curve, LayerId};
use crate::nest::run::Run;
use std::collections::BTreeMap;

/// The marks of each layer joined end to end and smoothed. A centre mark stays a path of no length.
pub fn joined_marks(marks: &[Curve], tolerance: f64) -> Vec<Run> {
    // Layers may differ in feed and power, so no stroke runs from one into another.
    let mut by_layer: BTreeMap<LayerId, Vec<Run>> = BTreeMap::new();
    for mark in marks.iter().filter(|mark| !mark.pieces.is_empty()) {
        by_layer.entry(mark.layer).or_default().push(Run { pieces: mark.pieces.clone(), layer: mark.layer });
    }
    let smoothed = |run: Run| if run.length() > 0.0 { Run { pieces: fit_facets(&run.pieces), ..run } } else { run };
    by_layer.into_values().flat_map(|runs| chain(runs, tolerance).runs).map(smoothed).collect()
}
