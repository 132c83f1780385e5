//! Gives each stroke its feed, its holds and its passes, and joins the strokes by rapids.

use super::holds::hold_heights;
use super::operations::{Tunings, tuning_of};
use super::tidy::tidied;
use super::tight_ends::slow_at_tight_ends;
use crate::nest::Nest;
use crate::plan::{Move, Plan, Rapid, Step, Work};
use crate::route::{Route, Visit};
use crate::settings::{Process, Tuning};
use crate::toolpath::{Cuts, Segment, Stroke};
use rayon::prelude::*;

/// What decides how the machine moves along its cuts.
#[derive(Clone, Copy)]
pub struct Motion<'a> {
    pub process: &'a Process,
    pub tunings: &'a Tunings,
    /// The post can turn height control off within a cut.
    pub can_hold: bool,
    /// It can change the feed within a cut.
    pub can_slow: bool,
}

impl Motion<'_> {
    /// The whole plan that makes `cuts` in the order, and from the pierces, that `route` gives. Its rapids are straight.
    pub fn plan(&self, nest: &Nest, cuts: &Cuts, route: &Route) -> Plan {
        let mut steps: Vec<Step> =
            route.visits.par_iter().flat_map_iter(|visit| self.first_passes(visit, cuts, nest)).collect();
        if self.can_hold {
            hold_heights(&mut steps, self.process);
        }
        let mut steps = with_further_passes(steps);
        let mut at = route.ends.start;
        for step in &mut steps {
            step.rapid.from = at;
            at = step.end();
        }
        Plan {
            start: route.ends.start,
            steps,
            steps_done: 0,
            stopped_at: None,
            home: route.ends.end.map(|end| Rapid::straight(at, end, self.process.rapid)),
            spared: cuts.spared(route),
            bridges: cuts.bridges.clone(),
            freed: Vec::new(),
            tipping: Vec::new(),
        }
    }

    fn first_passes(&self, visit: &Visit, cuts: &Cuts, nest: &Nest) -> Vec<Step> {
        let tuning = tuning_of(visit.stop, cuts, nest, self.tunings);
        let mut steps = Vec::new();
        for mut stroke in cuts.strokes(visit, nest) {
            if self.process.kerf > 0.0 && stroke.before_kerf.is_none() {
                stroke.segments = tidied(&stroke.segments);
            }
            let mut step = self.step(stroke, tuning);
            if self.can_slow && cuts.is_hole(visit.stop) && step.work == Work::Contour && step.before_kerf.is_none() {
                slow_at_tight_ends(&mut step.moves, self.process);
            }
            steps.push(step);
        }
        steps
    }

    /// The first pass of a stroke. Its rapid does not know yet where it comes from.
    fn step(&self, stroke: Stroke, tuning: Tuning) -> Step {
        let feed = self.feed(stroke.work, tuning);
        // The arc's voltage rises as the torch slows, and height control would answer by diving.
        let holds_height = stroke.work == Work::SmallHole;
        let moves = |segments: Vec<Segment>| -> Vec<Move> {
            segments.into_iter().map(|Segment { piece, role }| Move { piece, role, feed, holds_height }).collect()
        };
        Step {
            rapid: Rapid::straight(stroke.pierce, stroke.pierce, self.process.rapid),
            work: stroke.work,
            pierce_delay: if stroke.work == Work::Mark { 0.0 } else { self.process.pierce_delay },
            feed,
            tuning,
            pass: 0,
            moves: moves(stroke.segments),
            before_kerf: stroke.before_kerf.map(moves),
            frees: stroke.frees,
        }
    }

    /// A small hole is slower by the same share, whether the feed is the job's or its operation's.
    fn feed(&self, work: Work, tuning: Tuning) -> f64 {
        let process = self.process;
        if work == Work::Mark {
            return tuning.feed.or(process.mark_feed).unwrap_or(process.feed);
        }
        let usual = process.feed_for(work == Work::SmallHole);
        tuning.feed.map_or(usual, |own| usual / process.feed * own)
    }
}

/// Each further pass follows the one before at once, and only the last frees anything.
fn with_further_passes(first_passes: Vec<Step>) -> Vec<Step> {
    let mut steps = Vec::with_capacity(first_passes.len());
    for step in first_passes {
        for pass in 0..step.tuning.repeats {
            steps.push(Step { pass, frees: Vec::new(), ..step.clone() });
        }
        steps.push(Step { pass: step.tuning.repeats, ..step });
    }
    steps
}
