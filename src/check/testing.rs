//! Plans for the tests to break on purpose.

use super::checked::check;
use super::failure::PlanFault;
use crate::geometry::{Piece, point};
use crate::nest::Nest;
use crate::plan::{Move, Plan, Rapid, Role, Step, Work};
use crate::settings::{Process, Resolved, Rules};

pub const KERF: f64 = 2.0;

/// One stroke along the pieces.
pub fn step(pieces: &[Piece]) -> Step {
    let moves =
        pieces.iter().map(|&piece| Move { piece, role: Role::Cut, feed: 1000.0, holds_height: false }).collect();
    let rapid =
        Rapid { is_raised: false, from: pieces[0].from, waypoints: Vec::new(), to: pieces[0].from, speed: 1000.0 };
    Step {
        rapid,
        work: Work::Contour,
        pierce_delay: 0.0,
        feed: 1000.0,
        tuning: Default::default(),
        pass: 0,
        moves,
        before_kerf: None,
        frees: Vec::new(),
    }
}

/// The steps, joined by straight rapids.
pub fn plan(mut steps: Vec<Step>) -> Plan {
    let mut at = point(0.0, 0.0);
    for step in &mut steps {
        step.rapid.from = std::mem::replace(&mut at, step.end());
    }
    Plan {
        freed: Vec::new(),
        tipping: Vec::new(),
        start: point(0.0, 0.0),
        steps,
        steps_done: 0,
        stopped_at: None,
        home: None,
        spared: Vec::new(),
        bridges: Vec::new(),
    }
}

/// A kerf of [`KERF`], and these rules.
pub fn process(rules: Rules) -> Process {
    Resolved::with(|options| (options.kerf, options.rules) = (Some(KERF), Some(rules))).process
}

/// What the check finds, with a kerf of [`KERF`] and no shop rules.
pub fn fault_of(nest: &Nest, plan: &Plan) -> Option<PlanFault> {
    fault_with(nest, plan, &process(Rules::Shortest))
}

/// What the check finds.
pub fn fault_with(nest: &Nest, plan: &Plan, process: &Process) -> Option<PlanFault> {
    check(nest, plan.clone(), process).err().map(|failure| failure.fault)
}
