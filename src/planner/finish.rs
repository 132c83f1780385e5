//! From a route to its checked plan: the plan is made whole, placed on the table and steered, and then checked.

use super::brief::Brief;
use crate::check::{Checked, Failure, check};
use crate::geometry::{Vector, vector};
use crate::motion::machine_time;
use crate::nest::Nest;
use crate::notice::Notice;
use crate::origin::{move_nest, shift_to_corner};
use crate::plan::{Freed, Plan};
use crate::route::Route;
use crate::rules::{Cutouts, Steering, freed_along};
use crate::toolpath::Cuts;

/// Each round of bringing work forward can uncover one more circle of parts round those before.
const MOST_ROUNDS: usize = 60;
/// The millimetres between a job and the axes in which a detour has its full clearance.
pub const ROOM_TO_STEER: f64 = 5.0;

/// A route, and what has come of its plan.
pub struct Finished {
    pub route: Route,
    /// The nest where the plan cuts it, and how far it was moved to there.
    pub nest: Nest,
    pub shift: Vector,
    /// The shift includes [`ROOM_TO_STEER`].
    pub has_room_to_steer: bool,
    pub totals: PlanTotals,
    /// A refusal has its place on the nest as that was before the shift.
    pub verdict: Result<Checked, Notice>,
}

/// What plans are compared by, whether they pass or not.
pub struct PlanTotals {
    pub pierces: usize,
    pub cut_length: f64,
    pub air: f64,
    pub machine_time: f64,
    pub raised_rapids: usize,
}

/// Finishes the routes of one segmentation.
pub struct Finisher<'a> {
    pub brief: Brief<'a>,
    pub cuts: &'a Cuts,
    /// Only the shop rules need them.
    pub cutouts: Option<&'a Cutouts>,
}

impl Finisher<'_> {
    /// A job that touches both axes can shut the torch out of the corner, since no detour goes below 0. It is then
    /// placed a little off the axes, if that spares a rapid over a piece that can tip.
    pub fn finish(&self, route: Route) -> Finished {
        let tight = self.finish_at(route, false);
        let may_move = self.brief.goes_to_corner && self.brief.nest.sheet.is_none();
        if !may_move || tight.totals.raised_rapids == 0 || tight.verdict.is_err() {
            return tight;
        }
        let roomy = self.finish_at(tight.route.clone(), true);
        if roomy.verdict.is_ok() && roomy.totals.raised_rapids < tight.totals.raised_rapids { roomy } else { tight }
    }

    /// Neighbours whose cuts run into each other can free metal together, which no one contour foresees. Work on that
    /// metal is brought forward, and rapids are taken round it, until the check finds none.
    fn finish_at(&self, mut route: Route, has_room_to_steer: bool) -> Finished {
        let process = self.brief.motion.process;
        let mut unforeseen: Vec<Freed> = Vec::new();
        let mut rounds = 0;
        loop {
            let mut plan = self.whole_plan(&route);
            let (nest, shift) = self.place(&mut plan, has_room_to_steer);
            if self.cutouts.is_some() {
                plan.tipping.extend(unforeseen.iter().cloned());
                Steering::new(plan.tipping.clone(), &plan, &nest, process).steer_all(&mut plan);
            }
            let totals = self.totals(&plan);
            let last_passes = plan.last_passes();
            let verdict = match check(&nest, plan, process) {
                Ok(checked) => Ok(checked),
                Err(failure) => {
                    rounds += 1;
                    if rounds <= MOST_ROUNDS && self.bring_forward(&mut route, &failure, &last_passes) {
                        // The steps that free them were numbered for the old order.
                        unforeseen.clear();
                        continue;
                    }
                    if rounds <= MOST_ROUNDS && !failure.tipping.is_empty() {
                        unforeseen.extend(failure.tipping);
                        continue;
                    }
                    Err(failure.notice().at(failure.place - shift).before_shift(shift))
                }
            };
            return Finished { route, nest, shift, has_room_to_steer, totals, verdict };
        }
    }

    /// The plan with straight rapids, and with the pieces that it frees.
    fn whole_plan(&self, route: &Route) -> Plan {
        let mut plan = self.brief.motion.plan(self.brief.nest, self.cuts, route);
        plan.freed = freed_along(route, self.cuts, &plan);
        if let Some(cutouts) = self.cutouts {
            plan.tipping = cutouts.tipping_along(route, self.cuts, &plan);
        }
        plan
    }

    /// Moves the plan to its last place on the table. Gives the nest that is moved with it, and the shift.
    fn place(&self, plan: &mut Plan, has_room_to_steer: bool) -> (Nest, Vector) {
        let Brief { nest, motion, goes_to_corner, .. } = self.brief;
        let mut shift = if goes_to_corner { shift_to_corner(nest, plan, motion.process) } else { Vector::zero() };
        if has_room_to_steer {
            shift += vector(ROOM_TO_STEER, ROOM_TO_STEER);
        }
        let mut nest = nest.clone();
        if shift != Vector::zero() {
            plan.move_by(shift);
            move_nest(&mut nest, shift);
        }
        (nest, shift)
    }

    /// Moves work on loose metal before the cut that frees it, and says whether the order has changed.
    fn bring_forward(&self, route: &mut Route, failure: &Failure, last_passes: &[usize]) -> bool {
        let visit_of_stroke = self.cuts.visit_of_each_stroke(route);
        let visit_of = |step: usize| visit_of_stroke[last_passes.partition_point(|&last| last < step)];
        let too_late = failure.loose.iter().map(|loose| (visit_of(loose.step), visit_of(loose.freed_by)));
        route.bring_forward(&self.cuts.stops, too_late, self.brief.route.keep_parts_together)
    }

    fn totals(&self, plan: &Plan) -> PlanTotals {
        PlanTotals {
            pierces: plan.cuts().count(),
            cut_length: plan.cut_length(),
            air: plan.air(),
            machine_time: machine_time(plan, self.brief.motion.process),
            raised_rapids: plan.raised_rapids(),
        }
    }
}
