//! The order of the cuts and the pierce point of each, for the least air travel.

mod anneal;
mod ccp;
mod certificate;
mod descent;
mod exact;
mod field;
mod first;
mod greedy;
mod hasten;
mod relax;
mod restore;
mod search;
mod sketch;
mod stop;
mod tour;

pub use stop::{Door, Doors, Ends, Pierce, Stop, Visit};

use crate::notice::Notice;
use crate::options::{Effort, Options, Solver};
use search::Budget;
use std::time::{Duration, Instant};

/// Millimetres between sampled pierce points.
const STEP: f64 = 5.0;

pub struct Route {
    pub ends: Ends,
    pub visits: Vec<Visit>,
    /// The greedy solver's air.
    pub nearest_first: f64,
    pub lower_bound: Option<f64>,
    pub pierce_points_optimal: bool,
}

pub fn route(stops: &[Stop], options: &Options, progress: &(dyn Fn(f64) + Sync)) -> Result<Route, Notice> {
    let ends = Ends { start: options.start.into(), end: options.end.map(Into::into) };
    let together = options.keep_parts_together;
    let nearest_first = || greedy::greedy(stops, ends, options.step.unwrap_or(STEP), together);
    let (mut visits, baseline, lower_bound) = match options.solver {
        Solver::Greedy => {
            let visits = nearest_first();
            (visits.clone(), visits, None)
        }
        Solver::Exact => {
            let (visits, bound) = exact::exact(stops, ends, options.step, together, progress)?;
            (visits, nearest_first(), Some(bound))
        }
        Solver::Relax => {
            let (visits, baseline) =
                rayon::join(|| ccp::ccp_relax(stops, ends, together, budget(options, progress)), nearest_first);
            (visits, baseline, None)
        }
    };
    if options.solver != Solver::Greedy {
        restore::pierce_on_leaving(stops, &mut visits, ends, together);
    }
    let pierce_points_optimal = certificate::pierce_points_optimal(stops, &visits, ends);
    Ok(Route { ends, nearest_first: ends.air(&baseline), visits, lower_bound, pierce_points_optimal })
}

fn budget<'a>(options: &Options, progress: &'a (dyn Fn(f64) + Sync)) -> Budget<'a> {
    let shakes_per_stop = match (options.effort, options.time_limit) {
        (Some(Effort::Quick), _) => 3.0,
        (Some(Effort::Normal), _) | (None, None) => 50.0,
        (Some(Effort::Thorough), _) => 700.0,
        // The clock ends it; this only spares a tiny job the wait.
        (None, Some(_)) => 50_000.0,
    };
    let deadline = options.time_limit.map(|seconds| Instant::now() + Duration::from_secs_f64(seconds));
    Budget { shakes_per_stop, deadline, seed: options.seed, progress }
}
