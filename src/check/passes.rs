//! Each stroke is followed as often as its operation says, and the same way each time.
//!
//! The other tests can then replay just the last pass of each.

use crate::geometry::Point;
use crate::plan::Step;

/// The pierce of a pass that is out of turn, differs from the one before, or lacks the one that should follow.
pub fn wrong_passes(steps: &[Step]) -> Option<Point> {
    let mut unfinished: Option<&Step> = None;
    for step in steps {
        let is_in_turn = match unfinished {
            Some(before) => step.pass == before.pass + 1 && do_the_same(before, step),
            None => step.pass == 0,
        };
        if !is_in_turn {
            return Some(step.pierce());
        }
        unfinished = Some(step).filter(|step| !step.is_last_pass());
    }
    unfinished.map(Step::pierce)
}

/// Whether two steps do the same from torch on to torch off.
pub fn do_the_same(one: &Step, other: &Step) -> bool {
    one.pierce() == other.pierce()
        && one.work == other.work
        && one.tuning == other.tuning
        && one.moves == other.moves
        && one.before_kerf == other.before_kerf
}
