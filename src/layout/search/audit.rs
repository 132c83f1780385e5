//! Recomputes from nothing what the search keeps up to date step by step. Only debug assertions call this, and it
//! counts no steps, so that a debug build finds the same layout as a release.

use super::item::ROUNDING;
use super::packing::{Packing, Pressure, SLACK};
use super::weights::{Clash, Obstacle};
use crate::layout::collide::{Penetration, PosedShape};

/// Two sums of the same terms in another order differ by less than this share.
const SAME_COST: f64 = 1e-6;

/// Whether each of these parts has the box that its pose gives, and the bands find just the neighbours that a scan does.
pub fn index_is_true(packing: &Packing, mut parts: impl Iterator<Item = usize>) -> bool {
    parts.all(|part| {
        let bounds = posed_anew(packing, part).bounds;
        let area = bounds.inflate(packing.sight(), packing.sight());
        let all = packing.parts();
        let scanned = (0..all.len()).filter(|&other| all[other].placed.bounds.intersects(&area));
        bounds == all[part].placed.bounds && packing.near(&bounds).eq(scanned)
    })
}

/// Whether none of these parts lies too deep in a neighbour or beyond an edge.
pub fn are_clear(packing: &Packing, parts: &[usize]) -> bool {
    for &part in parts {
        if edge_pressure(packing, part).is_some_and(|pressure| pressure.is_too_deep) {
            return false;
        }
        for other in packing.near(&packing.parts()[part].placed.bounds) {
            let is_measured = other <= part && parts.contains(&other);
            if !is_measured && penetration(packing, part, other).deepest > SLACK + ROUNDING {
                return false;
            }
        }
    }
    true
}

/// Whether each clash costs what it does when every probe is tried, and not only those that were remembered.
pub fn costs_are_true(packing: &Packing, clashes: &[Clash]) -> bool {
    clashes.iter().all(|clash| {
        let [least, most] = cost_range(packing, clash).map(|pressure| pressure.map_or(0.0, |pressure| pressure.cost));
        (least * (1.0 - SAME_COST)..=most * (1.0 + SAME_COST)).contains(&clash.cost)
    })
}

/// The memory must hold every probe on an edge. It may miss an inner disc, which feels further than a field is exact.
fn cost_range(packing: &Packing, clash: &Clash) -> [Option<Pressure>; 2] {
    let part = clash.part;
    let Obstacle::Part(other) = clash.obstacle else {
        return [edge_pressure(packing, part), edge_pressure(packing, part)];
    };
    let of_edges = posed_anew(packing, part).overlap_of_edges(&posed_anew(packing, other), packing.aimed_gap());
    [of_edges, penetration(packing, part, other)].map(|felt| packing.pressure(part, other, &felt))
}

fn posed_anew<'a>(packing: &Packing<'a>, part: usize) -> PosedShape<'a> {
    let placed = packing.parts()[part].placed;
    PosedShape::new(placed.shape, placed.pose).with_pierce(placed.pierce)
}

fn edge_pressure(packing: &Packing, part: usize) -> Option<Pressure> {
    let (pressure, _steps) = packing.edge_pressure(part, &posed_anew(packing, part));
    pressure
}

fn penetration(packing: &Packing, part: usize, other: usize) -> Penetration {
    posed_anew(packing, part).overlap(&posed_anew(packing, other), packing.aimed_gap(), f64::INFINITY)
}
