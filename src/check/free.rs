//! What a plan has set free by some step, found from its cuts alone.

use super::circuits::Circuits;
use super::replay::Replay;
use crate::bed::Bed;
use crate::geometry::{Path, TOUCH};
use crate::nest::Nest;
use crate::plan::{Plan, Step};
use crate::settings::Process;
use std::sync::Arc;

/// The cuts round the pieces that are free.
pub struct Free {
    pub all: Vec<Arc<Path>>,
    pub tipping: Vec<Arc<Path>>,
}

/// The pieces that are free once the first `steps_done` steps are.
pub fn free_after(nest: &Nest, plan: &Plan, steps_done: usize, process: &Process) -> Free {
    let mut steps: Vec<Step> = plan.steps.iter().take(steps_done).cloned().collect();
    // A further pass frees nothing new.
    steps.dedup_by(|later, first| first.tuning.repeats > 0 && later.pieces().eq(first.pieces()));
    let done = Plan { steps, ..plan.clone() };
    let circuits = Circuits::new(&Replay::new(nest, &done, process), TOUCH);
    let bed = Bed { slat_pitch: process.slat_pitch, kerf: process.kerf, margin: Bed::PLANNED_MARGIN };
    let mut free = Free { all: Vec::new(), tipping: Vec::new() };
    for circuit in circuits.all() {
        let ring = Arc::new(circuit.ring.clone());
        if bed.can_tip(&ring, &circuits.closed_earlier_within(circuit)) {
            free.tipping.push(ring.clone());
        }
        free.all.push(ring);
    }
    free
}
