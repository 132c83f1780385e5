//! Why the check refuses a plan.

use super::loose::Loose;
use crate::geometry::Point;
use crate::notice::{Kind, Notice};
use crate::plan::Freed;

#[derive(Clone, Debug, PartialEq)]
pub enum PlanFault {
    Break,
    WrongPasses,
    WrongKerfPath,
    Uncut,
    ShortTab,
    Unmarked,
    MarkOffSheet,
    Gouge,
    LeadOffSheet,
    Loose,
    PierceInAVoid,
    LeadTouches,
    Recut,
    OverAVoid,
    AfterTheCrop,
    OverTipping,
    NotTheRest,
    /// The refusal says how far the toolpath goes past each end of the table.
    OffTable(Box<Notice>),
}

/// A plan's first fault, and what the planner may do about it.
#[derive(Debug)]
pub struct Failure {
    pub fault: PlanFault,
    pub place: Point,
    /// If loose metal is the only fault, another order may cure it.
    pub loose: Vec<Loose>,
    /// If these pieces under its rapids are the only fault, detours may cure it.
    pub tipping: Vec<Freed>,
}

impl Failure {
    pub(super) fn new(fault: PlanFault, place: Point) -> Self {
        Self { fault, place, loose: Vec::new(), tipping: Vec::new() }
    }

    /// The refusal for the operator.
    pub fn notice(&self) -> Notice {
        const DRAWING: &str = "Look for lines that touch, cross or lie close there, and move them apart.";
        const OURS: &str = "The drawing is not at fault, so please report that.";
        let (fault, advice) = match &self.fault {
            PlanFault::OffTable(refusal) => return Notice::clone(refusal),
            PlanFault::Break => ("the toolpath has a break in it", DRAWING),
            PlanFault::WrongPasses => ("the passes along a line would not be those of its operation", OURS),
            PlanFault::WrongKerfPath => {
                ("the controller's kerf would not put the torch on its path", "Use --kerf-by path.")
            }
            PlanFault::Uncut => ("a line would be left uncut", DRAWING),
            PlanFault::ShortTab => ("a tab would be too short", DRAWING),
            PlanFault::Unmarked => ("a mark would be left out", OURS),
            PlanFault::MarkOffSheet => ("a mark would leave the sheet", "Move it onto the sheet, or skip its layer."),
            PlanFault::Gouge => ("the torch would cut into a part", DRAWING),
            PlanFault::LeadOffSheet => ("a lead would leave the sheet", DRAWING),
            PlanFault::Loose => ("the torch would work on metal that is already loose", DRAWING),
            PlanFault::PierceInAVoid => ("a pierce would land in another cut", DRAWING),
            PlanFault::LeadTouches => ("a lead would run into another cut", DRAWING),
            PlanFault::OverAVoid => ("the lit torch would reach a hole of the remnant", "Give a wider --margin."),
            PlanFault::AfterTheCrop => ("the sheet would be cropped before all is cut", OURS),
            PlanFault::Recut => (
                "the torch would run on inside an earlier kerf, where a plasma arc goes out",
                "Space the parts exactly one kerf apart, so that they share a cut, or more than two.",
            ),
            PlanFault::OverTipping => ("a rapid would pass over a piece that can tip", DRAWING),
            PlanFault::NotTheRest => ("the restart would not be the rest of its job", OURS),
        };
        let advice = format!("No program was written. {advice}");
        Notice::new(Kind::CheckFailed, format!("the last check failed: {fault}"), advice).at(self.place)
    }
}
