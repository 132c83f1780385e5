//! The rest of a plan, for starting again after a stop. It is a plan too, and goes through the check.

use super::resume::resumed;
use crate::check::{Checked, check_restart};
use crate::geometry::Point;
use crate::nest::Nest;
use crate::notice::Notice;
use crate::plan::{Freed, Plan, Rapid, Step};
use crate::rules::{Steering, tipping_among};
use crate::settings::{Process, Rules};

/// How often the first rapid is steered again, round pieces that only the check has found.
const MOST_ROUNDS: usize = 20;

/// The plan without its first `steps_done` steps, from `start`. Its first rapid goes round all that is free by then; or
/// failing that, round what can tip; or else it is raised. If the next step `broke_off` near a place, only what is
/// left of it is cut.
pub fn restart(
    whole: &Checked,
    start: Point,
    steps_done: usize,
    broke_off: Option<Point>,
    nest: &Nest,
    process: &Process,
) -> Result<Checked, Notice> {
    let resumed = broke_off.map(|near| resumed(whole, steps_done, near, nest, process)).transpose()?;
    let mut free = freed_before(&whole.freed, steps_done);
    let mut tipping = match process.rules {
        Rules::Shop => freed_before(&whole.tipping, steps_done),
        Rules::Shortest => tipping_among(&free, process),
    };
    if let Some((step, _)) = &resumed {
        // A chain or a common cut may have freed pieces before it broke off.
        let may_be_free = |piece: &&Freed| piece.freed_by == steps_done && !piece.ring.contains(step.pierce());
        free.extend(whole.freed.iter().filter(may_be_free).cloned());
    }
    let mut rounds = 0;
    loop {
        let mut rest = rest_of(whole, start, steps_done, resumed.clone());
        steer_first_rapid(&mut rest, [&free[..], &tipping].concat(), nest, process);
        if rest.steps.first().is_some_and(|first| first.rapid.is_raised) {
            steer_first_rapid(&mut rest, tipping.clone(), nest, process);
        }
        match check_restart(nest, whole, rest, process) {
            Ok(checked) => return Ok(checked),
            Err(failure) if failure.tipping.is_empty() || rounds == MOST_ROUNDS => return Err(failure.notice()),
            Err(failure) => tipping.extend(failure.tipping),
        }
        rounds += 1;
    }
}

/// The steps that are left, with a straight rapid from `start` to the first. `resumed` takes the place of that one, and
/// comes with the place where it broke off.
fn rest_of(whole: &Plan, start: Point, steps_done: usize, resumed: Option<(Step, Point)>) -> Plan {
    let mut steps = whole.steps.get(steps_done..).unwrap_or_default().to_vec();
    let (resumed, stopped_at) = resumed.unzip();
    if let Some(first) = steps.first_mut() {
        *first = resumed.unwrap_or_else(|| first.clone());
        first.rapid = Rapid::straight(start, first.pierce(), first.rapid.speed);
    }
    Plan {
        start,
        steps,
        steps_done,
        stopped_at,
        home: whole.home.clone(),
        spared: whole.spared.clone(),
        bridges: whole.bridges.clone(),
        freed: freed_after(&whole.freed, steps_done),
        tipping: freed_after(&whole.tipping, steps_done),
    }
}

fn steer_first_rapid(rest: &mut Plan, pieces: Vec<Freed>, nest: &Nest, process: &Process) {
    let steering = Steering::new(pieces, rest, nest, process);
    if let Some(first) = rest.steps.first_mut() {
        steering.steer_round_all(&mut first.rapid);
    }
}

fn freed_before(pieces: &[Freed], steps_done: usize) -> Vec<Freed> {
    pieces.iter().filter(|piece| piece.freed_by < steps_done).cloned().collect()
}

/// The pieces that are still to be freed, with their steps numbered as in the restart.
fn freed_after(pieces: &[Freed], steps_done: usize) -> Vec<Freed> {
    let later = pieces.iter().filter(|piece| piece.freed_by >= steps_done);
    later.map(|piece| Freed { ring: piece.ring.clone(), freed_by: piece.freed_by - steps_done }).collect()
}
