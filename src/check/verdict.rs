//! Runs each test, and words the first fault.

use super::circuits::Circuits;
use super::gouge::{gouge, off_sheet};
use super::loose::{Loose, loose};
use super::pierces::Pierces;
use super::replay::Replay;
use super::shop::{Breaches, Shop};
use super::spared::wrongly_spared;
use super::uncut::uncut;
use crate::geometry::{Point, TOUCH};
use crate::nest::Nest;
use crate::notice::{Kind, Notice};
use crate::plan::{Plan, Tipping};
use crate::settings::{Process, Rules};

/// Two moves that follow each other may miss by this much, which is two steps of a controller.
const BREAK: f64 = 0.002;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PlanFault {
    Break,
    Uncut,
    Gouge,
    OffSheet,
    Loose,
    PierceInAVoid,
    LeadTouches,
    OverTipping,
}

/// Why a plan is refused.
pub struct Failure {
    pub fault: PlanFault,
    pub place: Point,
    /// If loose metal is the only fault, another order may cure it.
    pub loose: Vec<Loose>,
    /// If these pieces under its rapids are the only fault, detours may.
    pub tipping: Vec<Tipping>,
}

impl Failure {
    /// The refusal for the operator.
    pub fn notice(&self) -> Notice {
        let fault = match self.fault {
            PlanFault::Break => "the toolpath has a break in it",
            PlanFault::Uncut => "a line would be left uncut",
            PlanFault::Gouge => "the torch would cut into a part",
            PlanFault::OffSheet => "a lead would leave the sheet",
            PlanFault::PierceInAVoid => "a pierce would land in another cut",
            PlanFault::LeadTouches => "a lead would run into another cut",
            PlanFault::OverTipping => "a rapid would pass over a piece that can tip",
            PlanFault::Loose => "the torch would work on metal that is already loose",
        };
        let advice =
            "No program was written. Look for lines that touch, cross or lie close there, and move them apart.";
        Notice::new(Kind::CheckFailed, format!("the last check failed: {fault}"), advice).at(self.place)
    }
}

/// Passes a plan that is unbroken, cuts every line, enters no part, never works on loose metal, pierces solid
/// metal, and keeps its leads on the sheet and off other cuts. Under the shop rules, it also keeps its rapids off
/// pieces that can tip, and the lesser breaches are counted.
pub fn check(nest: &Nest, plan: &Plan, process: &Process) -> Result<Option<Breaches>, Failure> {
    let refuse = |fault: PlanFault, place: Option<Point>| match place {
        Some(place) => Err(Failure { fault, place, loose: Vec::new(), tipping: Vec::new() }),
        None => Ok(()),
    };
    refuse(PlanFault::Break, first_break(plan))?;
    let replay = Replay::new(nest, plan, process);
    let circuits = Circuits::new(&replay, TOUCH);
    let ((uncut, gouge), loose) = rayon::join(|| (uncut(&replay), gouge(&replay)), || loose(&replay, &circuits));
    refuse(PlanFault::Uncut, uncut.or_else(|| wrongly_spared(&replay, process)))?;
    refuse(PlanFault::Gouge, gouge)?;
    refuse(PlanFault::OffSheet, off_sheet(&replay))?;
    if let Some(first) = loose.first() {
        return Err(Failure { fault: PlanFault::Loose, place: first.place, loose, tipping: Vec::new() });
    }
    let pierces = Pierces::new(&replay);
    refuse(PlanFault::PierceInAVoid, pierces.in_a_void(process.lead_in))?;
    refuse(PlanFault::LeadTouches, pierces.lead_touching())?;
    if process.rules != Rules::Shop {
        return Ok(None);
    }
    Shop::new(&replay, &circuits, process.slat_pitch).breaches().map(Some).map_err(|tipping| {
        let place = tipping.first().map_or(plan.start, |piece| piece.ring.bounds().center());
        Failure { fault: PlanFault::OverTipping, place, loose: Vec::new(), tipping }
    })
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
