//! A cut that is taken up in its middle does all that was left of it, from a pierce in solid scrap.

use super::circuits::{Circuits, Moment};
use super::failure::PlanFault;
use super::replay::{BREAK, Replay, SLACK};
use crate::geometry::{Path, Piece, Point, crossings, gap};
use crate::plan::{Move, Role, Step, Work};

/// The fault of `step`, which is to finish step `number` of the replayed plan after that broke off at `stop`.
pub fn wrongly_resumed(
    replay: &Replay,
    circuits: &Circuits,
    number: usize,
    step: &Step,
    stop: Point,
) -> Option<PlanFault> {
    let Some(whole) = replay.plan.steps.get(number) else { return Some(PlanFault::NotTheRest) };
    let has_scrap = matches!(whole.work, Work::Contour | Work::SmallHole);
    let (lead, rest) = step.moves.split_at(usize::from(has_scrap).min(step.moves.len()));
    let does_the_same = (step.work, step.tuning, step.pass) == (whole.work, whole.tuning, whole.pass);
    let passes_the_stop = rest.iter().any(|next| next.piece.distance_to(stop) <= SLACK);
    if !does_the_same || !passes_the_stop || step.before_kerf.is_some() || !is_the_end_of(whole, rest) {
        return Some(PlanFault::NotTheRest);
    }
    let lead = lead.first()?;
    let when = Moment::in_step(number, whole.length() - length_of(rest), replay);
    if lead.role != Role::LeadIn || enters_a_part(replay, &lead.piece) {
        Some(PlanFault::Gouge)
    } else if replay
        .nest
        .sheet
        .as_ref()
        .is_some_and(|sheet| !sheet.contains(lead.piece.from) || replay.nest.is_by_a_void(lead.piece.from, 0.0))
    {
        Some(PlanFault::LeadOffSheet)
    } else if circuits.is_free(lead.piece.from, when) {
        Some(PlanFault::Loose)
    } else if is_in_a_kerf(replay, lead.piece.from) {
        Some(PlanFault::PierceInAVoid)
    } else {
        crosses_a_cut(replay, &lead.piece).then_some(PlanFault::LeadTouches)
    }
}

fn length_of(moves: &[Move]) -> f64 {
    moves.iter().map(|next| next.piece.length()).sum()
}

/// Whether the moves follow the last stretch of a step, at its feeds.
fn is_the_end_of(whole: &Step, rest: &[Move]) -> bool {
    let path = Path::new(whole.pieces().collect());
    let mut station = path.length() - length_of(rest);
    for next in rest {
        let length = next.piece.length();
        let is_on_it =
            [0.0, 0.5, 1.0].into_iter().all(|t| path.at(station + t * length).distance_to(next.piece.at(t)) <= BREAK);
        if station < -BREAK || !is_on_it || whole.moves[path.locate(station + length / 2.0).0].feed != next.feed {
            return false;
        }
        station += length;
    }
    true
}

fn enters_a_part(replay: &Replay, lead: &Piece) -> bool {
    let (mut is_too_near, mut around) = (false, 0);
    let clearance = replay.kerf / 2.0 - SLACK;
    for contour in &replay.nest.contours {
        contour.path.near(&lead.bounds(), replay.kerf, |_, edge| is_too_near |= gap(lead, edge).0 < clearance);
        around += usize::from(contour.path.contains(lead.from));
    }
    is_too_near || around % 2 == 1
}

fn is_in_a_kerf(replay: &Replay, pierce: Point) -> bool {
    replay
        .moves_near(Piece::line(pierce, pierce), replay.kerf)
        .any(|cut| cut.piece.distance_to(pierce) + SLACK < replay.kerf)
}

/// Whether the lead crosses a cut anywhere but at its joint.
fn crosses_a_cut(replay: &Replay, lead: &Piece) -> bool {
    /// The share of the lead that is looked at. The rest runs into its own kerf.
    const BEFORE_THE_JOINT: f64 = 0.9;
    let outer = lead.part(0.0, BEFORE_THE_JOINT);
    replay.moves_near(outer, 0.0).any(|cut| crossings(&outer, &cut.piece).next().is_some())
}
