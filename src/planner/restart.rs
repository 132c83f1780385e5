//! The rest of a plan, for starting again after a stop.

use crate::check::free_after;
use crate::geometry::{Path, Point};
use crate::nest::Nest;
use crate::plan::{Plan, Rapid, Tipping};
use crate::rules::Steering;
use crate::settings::Process;
use std::sync::Arc;

/// The plan without its first `steps_done` steps, from 0,0. Its first rapid goes round all that is free by then; or
/// failing that, round what can tip; or else it is raised. At least one step must be left.
pub fn rest_of(whole: &Plan, steps_done: usize, nest: &Nest, process: &Process) -> Plan {
    let mut rest =
        Plan { start: Point::origin(), steps: whole.steps[steps_done..].to_vec(), steps_done, ..whole.clone() };
    let free = free_after(nest, whole, steps_done, process);
    let round = |rings: Vec<Arc<Path>>| {
        let tipping = rings.into_iter().map(|ring| Tipping { ring, freed_by: 0 }).collect();
        let mut rapid = Rapid { from: rest.start, ..rest.steps[0].rapid.clone() };
        Steering::new(&Plan { tipping, ..rest.clone() }, nest, process).steer_round_all(&mut rapid);
        rapid
    };
    let first = Some(round(free.all)).filter(|rapid| !rapid.is_raised).unwrap_or_else(|| round(free.tipping));
    rest.steps[0].rapid = first;
    rest.tipping.retain(|piece| piece.freed_by >= steps_done);
    rest.tipping.iter_mut().for_each(|piece| piece.freed_by -= steps_done);
    rest
}
