//! Sorts the parts into kinds. Twins in one drawing are one kind, so that they can lie in a grid.

use super::collide::Solid;
use super::lot::Lot;
use super::part::wrapped;
use crate::geometry::{Path, Point};
use crate::settings::LayoutSettings;
use rayon::prelude::*;
use std::collections::HashMap;

/// Twins agree to this share of a millimetre.
const STEPS_IN_A_MM: f64 = 1000.0;

/// Parts of one lot that take the same room, and are drawn the same way up. Those that move as one count as
/// their first.
pub struct PartKind {
    pub lot: usize,
    /// Each twin has its number in the lot, and the centre of its solid's box.
    pub twins: Vec<(usize, Point)>,
    /// The room that each takes, about that centre.
    pub solid: Solid,
}

/// The kinds in the order of the lots.
pub fn kinds_of(lots: &[Lot], settings: &LayoutSettings) -> Vec<PartKind> {
    let outlines = lots.iter().flat_map(|lot| &lot.parts).map(|part| part.outline().area().abs());
    let smallest = outlines.fold(f64::INFINITY, f64::min);
    let is_roomy = |hole: &Path| {
        let [width, height] = hole.bounds().size().to_array();
        hole.area() > smallest && width.min(height) > (2.0 * settings.spacing.gap).max(settings.small_hole)
    };
    let mut kinds: Vec<PartKind> = Vec::new();
    for (number, lot) in lots.iter().enumerate() {
        let mut known = HashMap::new();
        let is_offered = |hole: &Path| !lot.rules.no_parts_in && is_roomy(hole);
        let own: Vec<Solid> = if lot.moves_as_one() {
            vec![Solid { outline: wrapped(&lot.parts), holes: Vec::new(), extra_gap: None }]
        } else {
            lot.parts.par_iter().map(|part| part.solid(is_offered)).collect()
        };
        for (part, solid) in own.into_iter().enumerate() {
            let centre = solid.outline.bounds().center();
            let kind =
                *known.entry((fingerprint(&solid, centre), lot.parts[part].can_share_edges())).or_insert_with(|| {
                    kinds.push(PartKind { lot: number, twins: Vec::new(), solid: solid.moved(-centre.to_vector()) });
                    kinds.len() - 1
                });
            kinds[kind].twins.push((part, centre));
        }
    }
    kinds
}

/// The ends and the middle of each piece, from the centre and in no drawn order.
fn fingerprint(solid: &Solid, centre: Point) -> Vec<[[i64; 2]; 3]> {
    let rounded = |p: Point| (p - centre).to_array().map(|value| (value * STEPS_IN_A_MM).round() as i64);
    let pieces = std::iter::once(&solid.outline).chain(&solid.holes).flat_map(Path::pieces);
    let mut all: Vec<_> = pieces.map(|piece| [0.0, 0.5, 1.0].map(|t| rounded(piece.at(t)))).collect();
    all.sort_unstable();
    all
}
