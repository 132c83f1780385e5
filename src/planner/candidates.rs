//! Routes and checks every segmentation of a job, and keeps the one with the least machine time.

use super::brief::Brief;
use super::finish::{Finished, Finisher, ROOM_TO_STEER};
use crate::check::Checked;
use crate::geometry::Vector;
use crate::motion::{Motion, machine_time, refuse_mixed_operations};
use crate::nest::Nest;
use crate::notice::{Length, Log, Notice, counted, rounded, wording};
use crate::route::{Route, route};
use crate::rules::{Cutouts, Prices, improve};
use crate::settings::{Effort, RouteSettings, Rules, Solver};
use crate::toolpath::{Cuts, Segmentations};
use rayon::prelude::*;
use serde::Serialize;
use std::time::Instant;

/// The figures of one segmentation, as the report gives them.
#[derive(Clone, Debug, Serialize)]
pub struct Candidate {
    pub joins: usize,
    pub pierces: usize,
    cut_mm: f64,
    air_mm: f64,
    pub machine_time_s: f64,
    passes_check: bool,
    pub chosen: bool,
}

/// A plan that has passed the check, and how it was found.
pub struct Planned {
    pub plan: Checked,
    /// The nest where the plan cuts it.
    pub nest: Nest,
    /// How far that is from where the planner was given it.
    pub shift: Vector,
    pub route: Route,
    /// The first has no joins.
    pub candidates: Vec<Candidate>,
    /// About how many seconds longer the plan takes than the shortest route.
    pub rules_cost_s: f64,
}

/// What every attempt at a job works from.
pub struct Planner<'a> {
    pub brief: Brief<'a>,
    /// When `--time-limit` ends, for all the attempts together.
    pub deadline: Option<Instant>,
    pub progress: &'a (dyn Fn(f64) + Sync),
}

/// One segmentation, routed and checked.
struct Trial {
    cuts: Cuts,
    finished: Finished,
    /// The machine time with no shop rules, where they are in force.
    shortest_time: Option<f64>,
}

impl Trial {
    fn seconds(&self) -> f64 {
        rounded(self.finished.totals.machine_time, 2)
    }

    /// Safety comes before time: a plan must not win by leaving out tabs, or by passing over a piece that can tip.
    fn order(&self, other: &Self) -> std::cmp::Ordering {
        let hazards = |trial: &Self| (trial.finished.totals.raised_rapids, trial.cuts.short_of_tabs());
        hazards(self).cmp(&hazards(other)).then(self.seconds().total_cmp(&other.seconds()))
    }

    fn candidate(&self) -> Candidate {
        let totals = &self.finished.totals;
        Candidate {
            joins: self.cuts.joins,
            pierces: totals.pierces,
            cut_mm: rounded(totals.cut_length, 3),
            air_mm: rounded(totals.air, 3),
            machine_time_s: self.seconds(),
            passes_check: self.finished.verdict.is_ok(),
            chosen: false,
        }
    }
}

impl Planner<'_> {
    /// The best of the segmentations that pass the check; or else the fault of the one without joins.
    pub fn fastest(&self, segmentations: Segmentations, log: &mut Log) -> Result<Planned, Notice> {
        let mut trials = self.trials(segmentations, log)?;
        let mut candidates: Vec<Candidate> = trials.iter().map(Trial::candidate).collect();
        let sound = (0..trials.len()).filter(|&number| candidates[number].passes_check);
        let best = sound.min_by(|&a, &b| trials[a].order(&trials[b])).unwrap_or(0);
        candidates[best].chosen = true;

        let Trial { cuts, finished, shortest_time } = trials.swap_remove(best);
        let Finished { route, nest, shift, has_room_to_steer, verdict, .. } = finished;
        cuts.tell(&route, log);
        let plan = verdict?;
        refuse_mixed_operations(&cuts, &route, self.brief.nest, self.brief.motion.tunings)?;
        if has_room_to_steer {
            log.note(wording!(
                "the toolpath stands {} off both axes, so that rapids can go round it",
                Length(ROOM_TO_STEER)
            ));
        }
        let rules_cost = shortest_time.map_or(0.0, |time| (candidates[best].machine_time_s - time).max(0.0));
        Ok(Planned { plan, nest, shift, route, candidates, rules_cost_s: rounded(rules_cost, 2) })
    }

    /// The trial without joins, and then those with joins that could be routed. Only the first can refuse the job.
    fn trials(&self, segmentations: Segmentations, log: &mut Log) -> Result<Vec<Trial>, Notice> {
        let Segmentations { unjoined, joined, mut given_up } = segmentations;
        let all: Vec<Cuts> = std::iter::once(unjoined).chain(joined).collect();
        let share = 1.0 / all.len() as f64;
        let outcomes: Vec<Result<Trial, Notice>> =
            all.into_par_iter().with_max_len(1).map(|cuts| self.trial(cuts, share)).collect();
        let mut trials = Vec::new();
        for outcome in outcomes {
            match outcome {
                Ok(trial) => trials.push(trial),
                Err(refusal) if trials.is_empty() => return Err(refusal),
                Err(_) => given_up += 1,
            }
        }
        if given_up > 0 {
            log.note(format!("{} to join the parts could not be cut", counted(given_up, "way")));
        }
        Ok(trials)
    }

    /// `share` is this segmentation's part of the time limit and of the progress.
    fn trial(&self, mut cuts: Cuts, share: f64) -> Result<Trial, Notice> {
        let nest = self.brief.nest;
        let process = self.brief.motion.process;
        let time_limit = self.deadline.map(|end| end.saturating_duration_since(Instant::now()).as_secs_f64() * share);
        let settings = RouteSettings { time_limit, ..*self.brief.route };
        let (found, cutouts) = rayon::join(
            || route(&cuts.stops, &settings, &|done| (self.progress)(done * share)),
            || (process.rules == Rules::Shop).then(|| Cutouts::new(&cuts, process)),
        );
        let mut route = found?;
        let mut shortest_time = None;
        match &cutouts {
            Some(cutouts) => {
                let mut prices = Prices::new(cutouts, &route, process);
                // The search takes one core, so the other is free to measure what the rules cost.
                (_, shortest_time) =
                    rayon::join(|| improve(&mut route, &cuts.stops, &mut prices), || self.shortest_time(&cuts));
                let choose =
                    |entries: &_, route: &_, place, shortest| prices.best_pierce(entries, route, place, shortest);
                cuts.settle_leads(&mut route, nest, process, &choose)?;
            }
            None => cuts.settle_leads(&mut route, nest, process, &|_, _, _, shortest| shortest)?,
        }
        cuts.loop_corners(&route, process);
        let finished = Finisher { brief: self.brief, cuts: &cuts, cutouts: cutouts.as_ref() }.finish(route);
        Ok(Trial { cuts, finished, shortest_time })
    }

    /// The machine time after a quick search for the least air.
    fn shortest_time(&self, cuts: &Cuts) -> Option<f64> {
        let quick = RouteSettings {
            solver: Solver::Relax,
            effort: Some(Effort::Quick),
            time_limit: None,
            keep_parts_together: false,
            ..*self.brief.route
        };
        let shortest = route(&cuts.stops, &quick, &|_| {}).ok()?;
        // Holds take no time, so they need not be found.
        let motion = Motion { can_hold: false, ..self.brief.motion };
        Some(machine_time(&motion.plan(self.brief.nest, cuts, &shortest), motion.process))
    }
}
