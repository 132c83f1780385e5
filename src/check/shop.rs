//! Replays the shop rules. The free pieces are those that the circuits of cuts close round, whatever the plan declares.

use super::circuits::{Circuits, Moment};
use super::replay::{Replay, SLACK};
use crate::bed::Bed;
use crate::geometry::{Path, Piece, PieceIndex, Point, crossings, disc_samples, left_of};
use crate::plan::{Rapid, Role, Step, Tipping, Work};
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::Arc;

/// A rapid may leave a slug that its lead-out ran into by this way.
const WAY_OUT: f64 = 8.0;
/// A finish is weak if, within this many millimetres and outside its loop, over this share of the metal is free.
const HOLDING_REACH: f64 = 25.0;
const WEAK: f64 = 0.25;

/// What the check counts on a plan that passes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Breaches {
    /// Raised rapids over a piece that can tip.
    pub crossings: usize,
    pub weak_finishes: usize,
    /// Parts that are left, and returned to.
    pub interrupted_parts: usize,
}

pub struct Shop<'a> {
    replay: &'a Replay<'a>,
    circuits: &'a Circuits,
    bed: Bed,
    /// Of the circuits' rings.
    index: PieceIndex,
}

impl<'a> Shop<'a> {
    pub fn new(replay: &'a Replay, circuits: &'a Circuits, slat_pitch: f64) -> Self {
        let index = PieceIndex::of_paths(circuits.all().iter().map(|circuit| &circuit.ring).enumerate());
        Self { replay, circuits, bed: Bed { slat_pitch, kerf: replay.kerf, margin: Bed::LEAST_MARGIN }, index }
    }

    /// The counts; or else the pieces that can tip and that a rapid passes over without being raised.
    pub fn breaches(&self) -> Result<Breaches, Vec<Tipping>> {
        let plan = self.replay.plan;
        let rapids: Vec<&Rapid> = plan.rapids().collect();
        let under: Vec<Vec<Tipping>> =
            rapids.par_iter().enumerate().map(|(done, rapid)| self.tipping_under(rapid, done)).collect();
        let crossings = under.iter().filter(|pieces| !pieces.is_empty()).count();
        let struck: Vec<Tipping> = under
            .into_iter()
            .zip(rapids)
            .filter(|(_, rapid)| !rapid.is_raised)
            .flat_map(|(pieces, _)| pieces)
            .collect();
        if !struck.is_empty() {
            return Err(struck);
        }
        let weak_finishes =
            plan.steps.par_iter().enumerate().filter(|&(number, step)| self.ends_weakly(number, step)).count();
        Ok(Breaches { crossings, weak_finishes, interrupted_parts: self.interrupted_parts() })
    }

    fn tipping_under(&self, rapid: &Rapid, steps_done: usize) -> Vec<Tipping> {
        let (legs, now): (Vec<Piece>, _) = (rapid.legs().collect(), Moment::before_step(steps_done, self.replay));
        let mut pieces = Vec::new();
        for circuit in self.index.near(&legs, 0.0).into_iter().map(|number| &self.circuits.all()[number]) {
            let is_its_metal = |p: Point| {
                circuit.ring.contains(p)
                    && circuit.ring.distance_to(p) > self.replay.kerf / 2.0 + 2.0 * SLACK
                    && !(circuit.ring.contains(rapid.from)
                        && circuit.ring.distance_to(rapid.from) > SLACK
                        && p.distance_to(rapid.from) <= WAY_OUT)
                    && self.circuits.first_closed_round(p, now) == Some(circuit.closed)
            };
            if circuit.closed <= now
                && legs.iter().flat_map(|leg| points_between_crossings(leg, &circuit.ring)).any(is_its_metal)
                && self.bed.can_tip(&circuit.ring, &self.circuits.closed_earlier_within(circuit))
            {
                pieces.push(Tipping {
                    ring: Arc::new(circuit.ring.clone()),
                    freed_by: circuit.closed.cut_move(self.replay).step,
                });
            }
        }
        pieces
    }

    fn ends_weakly(&self, number: usize, step: &Step) -> bool {
        let Some(&outline) = step.frees.last() else { return false };
        let Some(last) = step.moves.iter().rfind(|next| next.role == Role::Cut) else { return false };
        let (part, now) = (&self.replay.nest.contours[outline].path, Moment::before_step(number, self.replay));
        let is_outside = |&p: &Point| !part.contains(p) && part.distance_to(p) > self.replay.kerf / 2.0;
        let outside: Vec<Point> = disc_samples(last.piece.to, HOLDING_REACH).filter(is_outside).collect();
        let free = outside.iter().filter(|&&p| self.circuits.is_free(p, now)).count();
        free as f64 > WEAK * outside.len() as f64
    }

    /// Parts that one stroke cuts together, or that share a line, count as one.
    fn interrupted_parts(&self) -> usize {
        let (nest, kerf) = (self.replay.nest, self.replay.kerf);
        let (index, mut joined) = (nest.piece_index(), crate::geometry::Sets::new(nest.contours.len()));
        let mut worked = Vec::new();
        for step in self.replay.plan.steps.iter().filter(|step| matches!(step.work, Work::Contour | Work::SmallHole)) {
            let mut parts = Vec::new();
            for cut in step.moves.iter().filter(|next| next.role == Role::Cut) {
                let (middle, across) = (cut.piece.at(0.5), left_of(cut.piece.heading(0.5)) * kerf / 2.0);
                let beside = index.near(&[Piece::line(middle - across, middle + across)], SLACK).into_iter();
                let beside = beside.filter(|&id| nest.contours[id].path.distance_to(middle) <= kerf / 2.0 + SLACK);
                parts.extend(beside.map(|id| usize::from(nest.part_of(id))));
            }
            parts.windows(2).for_each(|pair| _ = joined.join(pair[0], pair[1]));
            worked.extend(parts.first().copied());
        }
        worked.iter_mut().for_each(|part| *part = joined.root(*part));
        worked.dedup();
        let mut spells: HashMap<usize, usize> = HashMap::new();
        worked.into_iter().for_each(|part| *spells.entry(part).or_default() += 1);
        spells.into_values().filter(|&count| count > 1).count()
    }
}

fn points_between_crossings(leg: &Piece, ring: &Path) -> Vec<Point> {
    let mut splits = Vec::new();
    ring.near(&leg.bounds(), 0.0, |_, piece| splits.extend(crossings(leg, piece).map(|(t, _)| t)));
    super::replay::probes(*leg, splits)
}

#[cfg(test)]
mod tests {
    use crate::check::testing::{KERF, plan, step};
    use crate::check::verdict::{PlanFault, check};
    use crate::geometry::testing::circle;
    use crate::geometry::{Point, point};
    use crate::nest::testing::nest_of;
    use crate::plan::Rapid;
    use crate::settings::Resolved;

    /// A disc is cut, and the torch goes home from its far side.
    fn crossings(radius: f64, waypoints: Vec<Point>, is_raised: bool) -> Result<usize, PlanFault> {
        let mut plan = plan(vec![step(circle(300.0, 0.0, radius + KERF / 2.0).pieces())]);
        plan.home = Some(Rapid { from: plan.steps[0].end(), waypoints, to: point(0.0, 0.0), speed: 1000.0, is_raised });
        let process = Resolved::with(|options| options.kerf = Some(KERF)).process;
        let checked = check(&nest_of([circle(300.0, 0.0, radius)]), &plan, &process);
        checked
            .map(|breaches| breaches.map_or(usize::MAX, |breaches| breaches.crossings))
            .map_err(|failure| failure.fault)
    }

    #[test]
    fn a_rapid_over_a_piece_that_can_tip_is_found_though_the_plan_declares_none() {
        assert_eq!(crossings(30.0, Vec::new(), false), Err(PlanFault::OverTipping));
        assert_eq!(crossings(30.0, Vec::new(), true), Ok(1));
        assert_eq!(crossings(30.0, vec![point(335.0, 60.0)], false), Ok(0));
        assert_eq!([5.0, 150.0].map(|radius| crossings(radius, Vec::new(), false)), [Ok(0), Ok(0)]);
    }
}
