//! Runs each test in turn, and stops at the first fault.

use super::circuits::Circuits;
use super::controller::wrong_kerf_path;
use super::failure::{Failure, PlanFault};
use super::gouge::{gouge, off_sheet};
use super::loose::loose;
use super::marks::{mark_off_sheet, unmarked};
use super::passes::{do_the_same, wrong_passes};
use super::pierces::Pierces;
use super::plate::{after_the_crop, in_a_void};
use super::recut::recut;
use super::replay::{BREAK, Replay};
use super::resumed::wrongly_resumed;
use super::shop::{Shop, ShopCounts};
use super::spared::{short_tab, wrongly_spared};
use super::table::stays_on_table;
use super::uncut::uncut;
use crate::geometry::{Point, TOUCH};
use crate::nest::Nest;
use crate::plan::{Freed, Plan};
use crate::settings::{Process, Rules};

/// Passes a plan that is unbroken, cuts and marks every line, enters no part, never works on loose metal, pierces
/// solid metal, keeps its leads on the sheet and off other cuts, and stays on the table. Under the shop rules, it also
/// keeps its rapids off pieces that can tip, and the lesser breaches are counted.
pub fn judge(nest: &Nest, plan: &Plan, process: &Process) -> Result<Option<ShopCounts>, Failure> {
    refuse(PlanFault::Break, first_break(plan))?;
    refuse(PlanFault::WrongPasses, wrong_passes(&plan.steps))?;
    refuse(PlanFault::WrongKerfPath, wrong_kerf_path(plan, process))?;
    refuse(PlanFault::Unmarked, unmarked(nest, plan))?;
    refuse(PlanFault::MarkOffSheet, mark_off_sheet(nest, plan))?;
    let replay = Replay::new(nest, plan, process);
    let circuits = Circuits::new(&replay, TOUCH);
    let ((uncut, gouge), loose) = rayon::join(|| (uncut(&replay), gouge(&replay)), || loose(&replay, &circuits));
    refuse(PlanFault::Uncut, uncut.or_else(|| wrongly_spared(&replay, process)))?;
    refuse(PlanFault::ShortTab, short_tab(&replay, process))?;
    refuse(PlanFault::Gouge, gouge)?;
    refuse(PlanFault::LeadOffSheet, off_sheet(&replay))?;
    refuse(PlanFault::OverAVoid, in_a_void(&replay))?;
    refuse(PlanFault::AfterTheCrop, after_the_crop(&replay))?;
    if let Some(place) = loose.first().map(|first| first.place) {
        return Err(Failure { loose, ..Failure::new(PlanFault::Loose, place) });
    }
    let pierces = Pierces::new(&replay);
    refuse(PlanFault::PierceInAVoid, pierces.in_a_void(process.lead_in))?;
    refuse(PlanFault::LeadTouches, pierces.lead_touching())?;
    if process.needs_solid_metal() {
        refuse(PlanFault::Recut, recut(&replay))?;
    }
    let counts = match process.rules {
        Rules::Shop => Some(Shop::new(&replay, &circuits, process.slat_pitch).count(plan).map_err(over_tipping)?),
        Rules::Shortest => None,
    };
    refuse_off_table(plan, process)?;
    Ok(counts)
}

/// Passes the rest of a plan that has passed, if it is unbroken, does the same work, and stays on the table. Its first
/// rapid must keep off the pieces that can tip, and under the shop rules so must all.
pub fn judge_rest(nest: &Nest, whole: &Plan, rest: &Plan, process: &Process) -> Result<Option<ShopCounts>, Failure> {
    refuse(PlanFault::Break, first_break(rest))?;
    refuse(PlanFault::NotTheRest, first_difference(whole, rest))?;
    let replay = Replay::new(nest, whole, process);
    let circuits = Circuits::new(&replay, TOUCH);
    if let Some((stop, first)) = rest.stopped_at.zip(rest.steps.first())
        && let Some(fault) = wrongly_resumed(&replay, &circuits, rest.steps_done, first, stop)
    {
        return Err(Failure::new(fault, stop));
    }
    let shop = Shop::new(&replay, &circuits, process.slat_pitch);
    if let Some(first) = rest.rapids().next().filter(|first| !first.is_raised) {
        let struck = shop.tipping_under(first, rest.steps_done);
        if !struck.is_empty() {
            return Err(over_tipping(struck));
        }
    }
    let counts = match process.rules {
        Rules::Shop => Some(shop.count(rest).map_err(over_tipping)?),
        Rules::Shortest => None,
    };
    refuse_off_table(rest, process)?;
    Ok(counts)
}

fn refuse(fault: PlanFault, place: Option<Point>) -> Result<(), Failure> {
    place.map_or(Ok(()), |place| Err(Failure::new(fault, place)))
}

fn refuse_off_table(plan: &Plan, process: &Process) -> Result<(), Failure> {
    let Some(Err(refusal)) = process.table.map(|table| stays_on_table(plan, table)) else { return Ok(()) };
    let place = refusal.place.map_or(plan.start, Point::from);
    Err(Failure::new(PlanFault::OffTable(Box::new(refusal)), place))
}

fn over_tipping(tipping: Vec<Freed>) -> Failure {
    let place = tipping.first().map(|piece| piece.ring.bounds().center()).unwrap_or_default();
    Failure { tipping, ..Failure::new(PlanFault::OverTipping, place) }
}

/// A rapid or a move that does not start where the torch is.
fn first_break(plan: &Plan) -> Option<Point> {
    let mut at = plan.start;
    let steps = plan.steps.iter().flat_map(|step| step.rapid.legs().chain(step.pieces()));
    for piece in steps.chain(plan.home.iter().flat_map(|home| home.legs())) {
        if piece.from.distance_to(at) > BREAK || !piece.length().is_finite() {
            return Some(piece.from);
        }
        at = piece.to;
    }
    None
}

/// A place where a restart's steps are not those that are left of the whole plan. One that is taken up in its
/// middle has a test of its own.
fn first_difference(whole: &Plan, rest: &Plan) -> Option<Point> {
    let left = whole.steps.get(rest.steps_done..).unwrap_or_default();
    if left.len() != rest.steps.len() {
        return Some(rest.start);
    }
    let mut pairs = left.iter().zip(&rest.steps).skip(usize::from(rest.stopped_at.is_some()));
    pairs
        .find(|(wanted, step)| wanted.pass != step.pass || !do_the_same(wanted, step))
        .map(|(wanted, _)| wanted.pierce())
}
