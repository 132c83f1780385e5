//! CCP-Relax (Petunin, Polishchuk and Ukolov). Each of the paper's four steps has a module of its name.

mod reduce;
mod relax;
mod reorder;
mod restore;

pub use reduce::is_free;
#[cfg(test)]
pub use relax::{one_by_one, relax_pierces};
pub use reorder::Budget;
pub use restore::{pierce_on_leaving, restore};

use super::stop::{Ends, Stop, StopId, Visit};
use crate::id::IdSlice;
use reduce::{reduce, unreduced};
use relax::relax;
use reorder::{RoughVisit, first_order, reorder};
use restore::lead_on_leaving;
use std::time::Instant;

/// The share of the shakes for the search over all stops, which starts from a good route.
const SECOND_SEARCH: f64 = 0.3;

/// A short legal route through all the stops. Without a deadline, the same seed always gives the same one.
pub fn ccp_relax(stops: &IdSlice<StopId, Stop>, ends: Ends, together: bool, budget: Budget) -> Vec<Visit> {
    let restores_freely = stops.iter().all(|stop| is_free(stops, stop, ends));
    // A second search takes its time from the first.
    let share = if restores_freely { 1.0 } else { 1.0 - SECOND_SEARCH };
    let progress = |done: f64| (budget.progress)(done * share);
    let deadline =
        budget.deadline.map(|end| Instant::now() + end.saturating_duration_since(Instant::now()).mul_f64(share));
    let first_budget =
        Budget { shakes_per_stop: budget.shakes_per_stop * share, deadline, progress: &progress, ..budget };

    let reduced = reduce(stops, together);
    let reordered = reorder(&reduced, first_order(&reduced, ends.start), ends, first_budget);
    let relaxed = relax(stops, &reordered, ends);
    let mut visits = restore(stops, &relaxed, ends, together);

    if !restores_freely {
        visits = second_search(stops, visits, ends, together, budget);
        lead_on_leaving(stops, &mut visits, ends);
    }
    visits
}

/// Reorders and relaxes all the stops with precedence enforced, and keeps the cheaper route.
fn second_search(
    stops: &IdSlice<StopId, Stop>,
    visits: Vec<Visit>,
    ends: Ends,
    together: bool,
    budget: Budget,
) -> Vec<Visit> {
    let progress = |done: f64| (budget.progress)(done * SECOND_SEARCH);
    let budget = Budget { shakes_per_stop: budget.shakes_per_stop * SECOND_SEARCH, progress: &progress, ..budget };
    let reordered = reorder(&unreduced(stops, together), visits.iter().map(RoughVisit::from).collect(), ends, budget);
    let relaxed = relax(stops, &reordered, ends);
    if ends.cost(&relaxed) < ends.cost(&visits) { relaxed } else { visits }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::id::IdVec;
    use crate::route::testing::{ROUND_TRIP, circle_stop, order};

    #[test]
    fn a_seed_gives_one_legal_route_on_any_number_of_threads() {
        const PARTS: usize = 30;
        let mut rng = fastrand::Rng::with_seed(1);
        let mut stops = IdVec::new();
        for part in 0..PARTS {
            let (x, y) = (20.0 + 900.0 * rng.f64(), 20.0 + 900.0 * rng.f64());
            stops.extend([circle_stop(x, y, 2.0, &[], part), circle_stop(x, y, 9.0, &[2 * part], part)]);
        }
        // An open end calls for the second search too.
        let ends = Ends { end: None, ..ROUND_TRIP };
        let [alone, shared] = [1, 3].map(|threads| {
            let budget = Budget { shakes_per_stop: 3.0, deadline: None, seed: 7, progress: &|_| {} };
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| ccp_relax(&stops, ends, false, budget))
        });
        assert_eq!(alone, shared);
        let order = order(&alone);
        let place = |stop: usize| order.iter().position(|&other| other == stop).unwrap();
        assert_eq!(order.len(), stops.len());
        assert!((0..PARTS).all(|part| place(2 * part) < place(2 * part + 1)));
    }
}
