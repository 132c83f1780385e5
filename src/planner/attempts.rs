//! Plans again with more caution when the last check fails.

use super::brief::Brief;
use super::candidates::{Planned, Planner};
use crate::notice::{Kind, Log, Notice};
use crate::rules::PartsOnSlats;
use crate::toolpath::{Caution, segmentations};
use std::time::{Duration, Instant};

/// The quickest plan that passes the check. A refusal is that of the first attempt, and so are its warnings. Their
/// places are on the nest as it was given. `progress` is told each further share of the routing that is done.
pub fn plan(brief: Brief, progress: &(dyn Fn(f64) + Sync), log: &mut Log) -> Result<Planned, Notice> {
    let deadline = brief.route.time_limit.map(|seconds| Instant::now() + Duration::from_secs_f64(seconds));
    let planner = Planner { brief, deadline, progress };
    let mut retry_log = log.clone();
    let refusal = match attempt(&planner, Caution::Usual, log) {
        Err(refusal) if matches!(refusal.cause, Kind::CheckFailed | Kind::NoRoomToPierce) => refusal,
        settled => return settled,
    };
    let planned = attempt(&planner, Caution::TouchingAsCommon, &mut retry_log).map_err(|_| refusal)?;
    *log = retry_log;
    Ok(planned)
}

fn attempt(planner: &Planner, caution: Caution, log: &mut Log) -> Result<Planned, Notice> {
    let Brief { nest, motion, .. } = planner.brief;
    let parts = PartsOnSlats::new(nest, motion.process);
    let ways = segmentations(nest, motion.process, &|ring, outlines| parts.can_tip(ring, outlines), caution, log)?;
    planner.fastest(ways, log)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{KERFS, awkward_contour, circle, rectangle};
    use crate::geometry::{clean, vector};
    use crate::id::IdVec;
    use crate::motion::Motion;
    use crate::nest::Nest;
    use crate::nest::testing::nest_of;
    use crate::settings::{Effort, Join, Resolved, Solver, Tuning};
    use crate::toolpath::Segmentations;

    fn planned(nest: &Nest, settings: &Resolved, tuning: Tuning) -> Result<Planned, Notice> {
        let tunings = IdVec::from(vec![tuning]);
        let motion = Motion { process: &settings.process, tunings: &tunings, can_hold: true, can_slow: true };
        plan(Brief { nest, motion, route: &settings.route, goes_to_corner: false }, &|_| {}, &mut Log::default())
    }

    #[test]
    fn awkward_contours_get_leads_that_pass_the_check() {
        for seed in 0..48 {
            let kerf = KERFS[seed as usize % KERFS.len()];
            let settings = Resolved::with(|options| {
                (options.kerf, options.lead_in, options.effort) = (Some(kerf), Some(4.0 * kerf), Some(Effort::Quick));
                options.lead_out = Some(kerf * (seed % 3) as f64);
            });
            // As a hole and as two outlines, with scrap between them that is too narrow for the full leads.
            let drawn = awkward_contour(seed);
            let shape = clean(&drawn).map_or(drawn, |cleaned| cleaned.path);
            let (bounds, step) = (shape.bounds(), vector(shape.bounds().width() + 3.0 * kerf, 0.0));
            let plate =
                rectangle(bounds.min.x - 9.0, bounds.min.y + 291.0, bounds.width() + 18.0, bounds.height() + 18.0);
            let nest = nest_of([shape.moved(step), shape.moved(vector(0.0, 300.0)), plate, shape]);
            let planned = planned(&nest, &settings, Tuning::default());
            let plan = planned.unwrap_or_else(|refusal| panic!("seed {seed}: {refusal}")).plan;
            for step in &plan.steps {
                let to_a_part = nest.contours.iter().map(|contour| contour.path.distance_to(step.pierce()));
                assert!(to_a_part.fold(f64::MAX, f64::min) > kerf / 2.0 - 0.01, "seed {seed}");
            }
        }
    }

    #[test]
    fn joins_are_chosen_only_where_they_save_time() {
        let nest =
            nest_of([rectangle(10.0, 10.0, 50.0, 50.0), rectangle(90.0, 10.0, 50.0, 50.0), circle(35.0, 35.0, 5.0)]);
        let pierces = |pierce_delay: f64, feed: Option<f64>| {
            let settings = Resolved::with(|options| {
                (options.join, options.pierce_delay) = (Some(Join::Chain), Some(pierce_delay))
            });
            planned(&nest, &settings, Tuning { feed, ..Tuning::default() }).unwrap().plan.cuts().count()
        };
        assert_eq!([pierces(0.0, None), pierces(9.0, None)], [3, 2]);
        // At the operation's feed, the link takes longer than the pierce that it spares.
        assert_eq!(pierces(9.0, Some(100.0)), 3);
    }

    #[test]
    fn a_hold_allows_for_braking_from_the_feed_of_the_operation() {
        let nest = nest_of([rectangle(10.0, 10.0, 300.0, 300.0)]);
        let held = |job_feed: f64, feed: Option<f64>| {
            let settings = Resolved::with(|options| (options.kerf, options.feed) = (Some(1.0), Some(job_feed)));
            let plan = planned(&nest, &settings, Tuning { feed, ..Tuning::default() }).unwrap().plan;
            plan.steps[0].moves.iter().filter(|next| next.holds_height).map(|next| next.piece.length()).sum::<f64>()
        };
        assert_eq!(held(1000.0, Some(18_000.0)), held(18_000.0, None));
        assert!(held(18_000.0, None) > held(1000.0, None) + 90.0);
    }

    #[test]
    fn a_joined_candidate_that_cannot_be_routed_does_not_refuse_the_job() {
        let settings = Resolved::with(|options| options.solver = Solver::Exact);
        let row = |count: u32| nest_of((0..count).map(|i| circle(20.0 + 30.0 * f64::from(i), 20.0, 10.0)));
        let cuts = |nest: &Nest| {
            segmentations(nest, &settings.process, &|_, _| false, Caution::Usual, &mut Log::default()).unwrap().unjoined
        };
        // The exact solver refuses the long row.
        let (short, long) = (row(2), row(60));
        let tunings = IdVec::from(vec![Tuning::default()]);
        let motion = Motion { process: &settings.process, tunings: &tunings, can_hold: false, can_slow: true };
        let brief = Brief { nest: &short, motion, route: &settings.route, goes_to_corner: false };
        let planner = Planner { brief, deadline: None, progress: &|_| {} };
        let mut log = Log::default();
        let mut fastest = |unjoined: &Nest, joined: &Nest| {
            planner
                .fastest(Segmentations { unjoined: cuts(unjoined), joined: vec![cuts(joined)], given_up: 0 }, &mut log)
        };
        assert_eq!(fastest(&short, &long).unwrap().plan.steps.len(), 2);
        assert_eq!(fastest(&long, &short).err().map(|refusal| refusal.cause), Some(Kind::TooBigForExact));
        assert_eq!(log.notes.len(), 1);
    }
}
