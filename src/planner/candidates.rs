//! Routes and checks every segmentation of a job, and keeps the one with the least machine time.

use crate::check::{Breaches, check};
use crate::motion::{self, machine_time};
use crate::nest::Nest;
use crate::notice::{Log, Notice, rounded};
use crate::plan::Plan;
use crate::route::{Route, route};
use crate::rules::{Cutouts, Prices, Steering, improve};
use crate::settings::{Effort, Process, RouteSettings, Rules, Solver};
use crate::toolpath::Cuts;
use rayon::prelude::*;
use serde::Serialize;
use std::time::Instant;

/// Each round of bringing work forward can uncover one more ring of parts round those before.
const MOST_ROUNDS: usize = 60;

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

/// How a plan fares under the shop rules, as the report gives it.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct ShopFigures {
    /// Rapids that have no way round a piece that can tip.
    pub crossings: usize,
    pub detours: usize,
    pub weak_finishes: usize,
    pub interrupted_parts: usize,
    /// About how much longer it takes than the shortest route.
    pub cost_s: f64,
}

impl ShopFigures {
    /// For a plan whose rapids have been steered again since the check.
    pub fn recounted(self, plan: &Plan) -> Self {
        Self { crossings: plan.raised_rapids(), detours: plan.detours(), ..self }
    }
}

/// A plan that has passed the check.
pub struct Planned {
    pub plan: Plan,
    pub route: Route,
    /// The first has no joins.
    pub candidates: Vec<Candidate>,
    pub shop: Option<ShopFigures>,
}

/// What every attempt at a job works from.
pub struct Planner<'a> {
    pub nest: &'a Nest,
    pub process: &'a Process,
    pub settings: &'a RouteSettings,
    /// When `--time-limit` ends, for all the attempts together.
    pub deadline: Option<Instant>,
    pub progress: &'a (dyn Fn(f64) + Sync),
}

/// One segmentation, routed and checked.
struct Trial {
    cuts: Cuts,
    plan: Plan,
    route: Route,
    verdict: Result<Option<Breaches>, Notice>,
    /// The machine time with no shop rules, where they are in force.
    shortest_time: Option<f64>,
}

impl Trial {
    fn candidate(&self, process: &Process) -> Candidate {
        Candidate {
            joins: self.cuts.joins,
            pierces: self.plan.cuts().count(),
            cut_mm: rounded(self.plan.cut_length(), 3),
            air_mm: rounded(self.plan.air(), 3),
            machine_time_s: rounded(machine_time(&self.plan, process), 2),
            passes_check: self.verdict.is_ok(),
            chosen: false,
        }
    }
}

impl Planner<'_> {
    /// Of `all` that pass the check, the quickest with the fewest raised rapids; or else the fault of the first.
    /// `all` is not empty.
    pub fn fastest(&self, all: Vec<Cuts>, log: &mut Log) -> Result<Planned, Notice> {
        let share = 1.0 / all.len() as f64;
        let trials: Vec<Result<Trial, Notice>> =
            all.into_par_iter().with_max_len(1).map(|cuts| self.trial(cuts, share)).collect();
        let mut trials: Vec<Trial> = trials.into_iter().collect::<Result<_, _>>()?;
        let mut candidates: Vec<Candidate> = trials.iter().map(|trial| trial.candidate(self.process)).collect();

        let sound = (0..candidates.len()).filter(|&number| candidates[number].passes_check);
        let raised = |number: usize| trials[number].plan.raised_rapids();
        let quicker = |a: usize, b: usize| candidates[a].machine_time_s.total_cmp(&candidates[b].machine_time_s);
        let best = sound.min_by(|&a, &b| raised(a).cmp(&raised(b)).then(quicker(a, b))).unwrap_or(0);
        candidates[best].chosen = true;
        let trial = trials.swap_remove(best);
        trial.cuts.tell(&trial.route, log);
        let breaches = trial.verdict.clone()?;
        let shop = breaches.map(|breaches| ShopFigures {
            crossings: breaches.crossings,
            detours: trial.plan.detours(),
            weak_finishes: breaches.weak_finishes,
            interrupted_parts: breaches.interrupted_parts,
            cost_s: rounded(
                trial.shortest_time.map_or(0.0, |time| (candidates[best].machine_time_s - time).max(0.0)),
                2,
            ),
        });
        Ok(Planned { plan: trial.plan, route: trial.route, candidates, shop })
    }

    /// `share` is this segmentation's part of the time limit and of the progress.
    fn trial(&self, mut cuts: Cuts, share: f64) -> Result<Trial, Notice> {
        let time_limit = self.deadline.map(|end| end.saturating_duration_since(Instant::now()).as_secs_f64() * share);
        let settings = RouteSettings { time_limit, ..*self.settings };
        let find = || route(&cuts.stops, &settings, &|done| (self.progress)(done * share));
        let (found, cutouts) =
            rayon::join(find, || (self.process.rules == Rules::Shop).then(|| Cutouts::new(&cuts, self.process)));
        let (mut route, mut shortest_time) = (found?, None);
        match &cutouts {
            Some(cutouts) => {
                let mut prices = Prices::new(cutouts, &route, self.process.kerf);
                // The search takes one core, so the other is free to measure what the rules cost.
                (_, shortest_time) =
                    rayon::join(|| improve(&mut route, &cuts.stops, &mut prices), || self.shortest_time(&cuts));
                let choose =
                    |entries: &_, route: &_, place, shortest| prices.best_pierce(entries, route, place, shortest);
                cuts.settle_leads(&mut route, self.nest, self.process, &choose)?;
            }
            None => cuts.settle_leads(&mut route, self.nest, self.process, &|_, _, _, shortest| shortest)?,
        }
        cuts.loop_corners(&route, self.process);
        Ok(Trial { shortest_time, ..self.checked(cuts, route, cutouts.as_ref()) })
    }

    /// Neighbours whose cuts run into each other can free metal together, which no one contour foresees. Work on that
    /// metal is brought forward, and rapids are taken round it, until the check finds none.
    fn checked(&self, cuts: Cuts, mut route: Route, cutouts: Option<&Cutouts>) -> Trial {
        let (mut rounds, mut unforeseen) = (0, Vec::new());
        loop {
            let mut plan = motion::plan(self.nest, &cuts, &route, self.process);
            if let Some(cutouts) = cutouts {
                plan.tipping = [cutouts.tipping_along(&route, &cuts), unforeseen.clone()].concat();
                Steering::new(&plan, self.nest, self.process).steer_all(&mut plan);
            }
            let failure = match check(self.nest, &plan, self.process) {
                Ok(breaches) => return Trial { cuts, plan, route, verdict: Ok(breaches), shortest_time: None },
                Err(failure) => failure,
            };
            let places = cuts.visit_of_each_stroke(&route);
            let too_late = failure.loose.iter().map(|loose| (places[loose.step], places[loose.freed_by]));
            let is_reordered = route.bring_forward(&cuts.stops, too_late, self.settings.keep_parts_together);
            if rounds == MOST_ROUNDS || (!is_reordered && failure.tipping.is_empty()) {
                return Trial { cuts, plan, route, verdict: Err(failure.notice()), shortest_time: None };
            }
            // The steps that free them are numbered for one order only.
            unforeseen.retain(|_| !is_reordered);
            unforeseen.extend(failure.tipping);
            rounds += 1;
        }
    }

    /// The machine time after a quick search for the least air.
    fn shortest_time(&self, cuts: &Cuts) -> Option<f64> {
        let quick = RouteSettings {
            solver: Solver::Relax,
            effort: Some(Effort::Quick),
            time_limit: None,
            keep_parts_together: false,
            ..*self.settings
        };
        let shortest = motion::plan(self.nest, cuts, &route(&cuts.stops, &quick, &|_| {}).ok()?, self.process);
        Some(machine_time(&shortest, self.process))
    }
}
