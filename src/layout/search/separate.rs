//! Resolves the overlaps on a strip, by turns pushing the parts apart and moving those that clash elsewhere.
//!
//! The pushing is that of Imamichi, Yagiura and Nagamochi (2009). The weights are those of Umetani and others (2009),
//! as Gardeyn, Vanden Berghe and Wauters use them in sparrow (2025).

use super::audit;
use super::packing::{PackedItem, Packing};
use super::relax::relax;
use super::relocate::relocate;
use super::weights::{Clash, Obstacle};
use fastrand::Rng;

/// Parts that are tried elsewhere in each round. Pushing is much cheaper.
const MOVED: usize = 4;
/// A round is progress if it leaves less than this share of the least overlap so far.
const PROGRESS: f64 = 0.98;

/// When a separation gives up.
#[derive(Clone, Copy)]
pub struct Limit {
    /// Rounds without progress.
    pub idle_rounds: usize,
    /// The packing's count of steps.
    pub steps: u64,
}

/// Whether it ends with no clash. Only the `suspects` may be in one at first.
pub fn separate(packing: &mut Packing, suspects: &[usize], limit: Limit, dice: &mut Rng) -> bool {
    let before: Vec<PackedItem> = packing.parts().to_vec();
    let mut clashing = suspects.to_vec();
    let mut least = f64::INFINITY;
    let mut idle_rounds = 0;
    packing.weights.forget();
    loop {
        let clashes = relax(packing, &clashing, limit.steps);
        if clashes.is_empty() {
            let stirred = stirred(packing, &before, suspects);
            debug_assert!(audit::index_is_true(packing, suspects.iter().copied()));
            debug_assert!(audit::are_clear(packing, &stirred));
            return !stirred.iter().any(|&part| packing.is_crossed(part));
        }
        let overlap: f64 = clashes.iter().map(|clash| clash.cost).sum();
        if overlap < PROGRESS * least {
            least = overlap;
            idle_rounds = 0;
        } else {
            idle_rounds += 1;
        }
        if !packing.has_time(limit.steps) || idle_rounds >= limit.idle_rounds {
            debug_assert!(audit::costs_are_true(packing, &clashes));
            return false;
        }
        packing.weights.learn(&clashes);
        clashing = worst_first(packing, &clashes, dice);
        for &part in clashing.iter().take(MOVED) {
            relocate(packing, part, dice);
        }
    }
}

/// The suspects, and the parts that have moved since `before`.
fn stirred(packing: &Packing, before: &[PackedItem], suspects: &[usize]) -> Vec<usize> {
    let has_moved = |&part: &usize| packing.parts()[part].placed.pose != before[part].placed.pose;
    let mut parts: Vec<usize> = (0..before.len()).filter(has_moved).collect();
    parts.extend(suspects);
    parts.sort_unstable();
    parts.dedup();
    parts
}

/// The movable parts in the clashes, by their weighted cost for their size, with some chance.
fn worst_first(packing: &Packing, clashes: &[Clash], dice: &mut Rng) -> Vec<usize> {
    let mut costs: Vec<(usize, f64)> = Vec::new();
    for clash in clashes {
        let cost = clash.cost * packing.weights.of(clash.part, clash.obstacle);
        costs.push((clash.part, cost));
        if let Obstacle::Part(other) = clash.obstacle
            && other >= packing.fixed
        {
            costs.push((other, cost));
        }
    }
    costs.sort_by_key(|&(part, _)| part);
    let mut urge = |own: &[(usize, f64)]| {
        let (part, cost) = (own[0].0, own.iter().map(|&(_, cost)| cost).sum::<f64>());
        (part, dice.f64() * cost / packing.item_of(part).shape.area.sqrt())
    };
    let mut urges: Vec<(usize, f64)> = costs.chunk_by(|a, b| a.0 == b.0).map(&mut urge).collect();
    urges.sort_by(|a, b| b.1.total_cmp(&a.1));
    urges.into_iter().map(|(part, _)| part).collect()
}
