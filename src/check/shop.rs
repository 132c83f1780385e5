//! Replays the shop rules. The free pieces are those that the circuits of cuts close round, whatever the plan declares.

use super::circuits::{Circuit, Circuits, Moment};
use super::replay::{CutMove, Replay, SLACK};
use crate::bed::Bed;
use crate::geometry::{Path, Piece, PieceIndex, Point, Sets, crossings, disc_samples, left_of};
use crate::nest::ContourId;
use crate::plan::{Freed, Plan, Rapid, Role, Step, Work};
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::Arc;

/// A rapid may leave a slug that its lead-out ran into by this way.
const WAY_OUT: f64 = 8.0;
/// A finish is weak if, within this many millimetres and outside its loop, over this share of the metal is free.
const HOLDING_REACH: f64 = 25.0;
const WEAK: f64 = 0.25;

/// What the check counts on a plan that passes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ShopCounts {
    /// Rapids that pass over a piece that can tip. All of them are raised.
    pub crossings: usize,
    /// Rapids that do not go straight.
    pub detours: usize,
    /// Outlines whose last cut ends beside metal that is largely free.
    pub weak_finishes: usize,
    /// Parts that are left, and returned to.
    pub interrupted_parts: usize,
}

/// The bed as a whole plan is cut on it.
pub struct Shop<'a> {
    replay: &'a Replay<'a>,
    circuits: &'a Circuits,
    bed: Bed,
    /// Finds the numbers of the circuits near a place.
    index: PieceIndex,
}

impl<'a> Shop<'a> {
    pub fn new(replay: &'a Replay, circuits: &'a Circuits, slat_pitch: f64) -> Self {
        let index = PieceIndex::of_paths(circuits.all().iter().map(|circuit| &circuit.ring).enumerate());
        Self { replay, circuits, bed: Bed { slat_pitch, kerf: replay.kerf, margin: Bed::LEAST_MARGIN }, index }
    }

    /// The counts for `plan`, which is the replayed plan or the rest of it. If a rapid that is not raised passes over
    /// pieces that can tip, those are given instead.
    pub fn count(&self, plan: &Plan) -> Result<ShopCounts, Vec<Freed>> {
        let done = plan.steps_done;
        let rapids: Vec<&Rapid> = plan.rapids().collect();
        let under: Vec<Vec<Freed>> =
            rapids.par_iter().enumerate().map(|(number, rapid)| self.tipping_under(rapid, done + number)).collect();
        let mut counts = ShopCounts::default();
        let mut struck = Vec::new();
        for (rapid, pieces) in rapids.into_iter().zip(under) {
            counts.crossings += usize::from(!pieces.is_empty());
            counts.detours += usize::from(!rapid.waypoints.is_empty());
            if !rapid.is_raised {
                struck.extend(pieces);
            }
        }
        if !struck.is_empty() {
            return Err(struck);
        }
        let steps = plan.steps.par_iter().enumerate();
        counts.weak_finishes = steps.filter(|&(number, step)| self.ends_weakly(done + number, step)).count();
        counts.interrupted_parts = self.interrupted_parts(done);
        Ok(counts)
    }

    /// The pieces that can tip, are free after `steps_done` steps, and lie under a rapid.
    pub fn tipping_under(&self, rapid: &Rapid, steps_done: usize) -> Vec<Freed> {
        let now = Moment::before_step(steps_done, self.replay);
        let legs: Vec<Piece> = rapid.legs().collect();
        let mut pieces = Vec::new();
        for number in self.index.near(&legs, 0.0) {
            let circuit = &self.circuits.all()[number];
            if circuit.closed <= now && self.passes_over(rapid, circuit, now) && self.can_tip(circuit) {
                let freed_by = circuit.closed.cut_move(self.replay).step;
                pieces.push(Freed { ring: Arc::new(circuit.ring.clone()), freed_by });
            }
        }
        pieces
    }

    fn passes_over(&self, rapid: &Rapid, circuit: &Circuit, now: Moment) -> bool {
        let mut points = rapid.legs().flat_map(|leg| points_between_crossings(&leg, &circuit.ring));
        points.any(|p| !is_on_the_way_out(p, rapid, &circuit.ring) && self.is_metal_of(circuit, p, now))
    }

    /// Whether `p` lies on the piece that a circuit frees: inside it, clear of its kerf, and in no earlier hole.
    fn is_metal_of(&self, circuit: &Circuit, p: Point, now: Moment) -> bool {
        circuit.ring.contains(p)
            && circuit.ring.distance_to(p) > self.replay.kerf / 2.0 + 2.0 * SLACK
            && self.circuits.first_closed_round(p, now) == Some(circuit.closed)
    }

    fn can_tip(&self, circuit: &Circuit) -> bool {
        self.bed.can_tip(&circuit.ring, &self.circuits.closed_earlier_within(circuit))
    }

    fn ends_weakly(&self, number: usize, step: &Step) -> bool {
        let Some(&outline) = step.frees.last() else { return false };
        let Some(last) = step.moves.iter().rfind(|next| next.role == Role::Cut) else { return false };
        let part = &self.replay.nest.contours[outline].path;
        let now = Moment::before_step(number, self.replay);
        let is_outside = |&p: &Point| !part.contains(p) && part.distance_to(p) > self.replay.kerf / 2.0;
        let outside: Vec<Point> = disc_samples(last.piece.to, HOLDING_REACH).filter(is_outside).collect();
        let free = outside.iter().filter(|&&p| self.circuits.is_free(p, now)).count();
        free as f64 > WEAK * outside.len() as f64
    }

    /// How many parts are left and returned to after the first `steps_done` steps. Parts that one stroke cuts
    /// together, or that share a line, count as one.
    fn interrupted_parts(&self, steps_done: usize) -> usize {
        let contours = self.replay.nest.piece_index();
        let mut joined = Sets::new(self.replay.nest.contours.len());
        let mut worked_on = Vec::new();
        for stroke in self.replay.moves.chunk_by(|a, b| a.step == b.step) {
            let parts: Vec<usize> = stroke.iter().flat_map(|cut| self.parts_beside(cut, &contours)).collect();
            for pair in parts.windows(2) {
                joined.join(pair[0], pair[1]);
            }
            if stroke[0].step >= steps_done {
                worked_on.extend(parts.first().copied());
            }
        }
        // A spell is an unbroken run of strokes on one part.
        let mut spells: Vec<usize> = worked_on.into_iter().map(|part| joined.root(part)).collect();
        spells.dedup();
        let mut spells_on: HashMap<usize, usize> = HashMap::new();
        for part in spells {
            *spells_on.entry(part).or_default() += 1;
        }
        spells_on.into_values().filter(|&count| count > 1).count()
    }

    /// The numbers of the parts whose edges a move cuts.
    fn parts_beside(&self, cut: &CutMove, contours: &PieceIndex<ContourId>) -> Vec<usize> {
        if cut.role != Role::Cut || cut.work == Work::Slit {
            return Vec::new();
        }
        let Replay { nest, kerf, .. } = *self.replay;
        let middle = cut.piece.at(0.5);
        let across = left_of(cut.piece.heading(0.5)) * kerf / 2.0;
        let mut beside = contours.near(&[Piece::line(middle - across, middle + across)], SLACK);
        beside.retain(|&id| nest.contours[id].path.distance_to(middle) <= kerf / 2.0 + SLACK);
        beside.into_iter().map(|id| nest.part_of(id).into()).collect()
    }
}

/// Whether a rapid starts inside `ring`, where a lead-out has left the torch, and `p` is still near that start.
fn is_on_the_way_out(p: Point, rapid: &Rapid, ring: &Path) -> bool {
    p.distance_to(rapid.from) <= WAY_OUT && ring.contains(rapid.from) && ring.distance_to(rapid.from) > SLACK
}

fn points_between_crossings(leg: &Piece, ring: &Path) -> Vec<Point> {
    let mut splits = Vec::new();
    ring.near(&leg.bounds(), 0.0, |_, piece| splits.extend(crossings(leg, piece).map(|(t, _)| t)));
    super::replay::probes(*leg, splits)
}
