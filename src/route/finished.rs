//! A finished route, and the one change that can still be made to it.

use super::stop::{Ends, Stop, StopId, Visit};
use crate::id::{IdSlice, one_each};

/// The visits in cutting order, and what is known of how good they are.
#[derive(Clone)]
pub struct Route {
    pub ends: Ends,
    pub visits: Vec<Visit>,
    /// The greedy solver's air.
    pub nearest_first: f64,
    pub lower_bound: Option<f64>,
    pub pierce_points_optimal: bool,
}

impl Route {
    /// Each pair is two places in the route: a visit, and the earlier one that it must precede. All that it waits for
    /// goes with it. Whether anything moved.
    pub fn bring_forward(
        &mut self,
        stops: &IdSlice<StopId, Stop>,
        pairs: impl Iterator<Item = (usize, usize)>,
        together: bool,
    ) -> bool {
        let group = |place: usize| stops[self.visits[place].stop].group;
        // Twice the place, so that there is room between two.
        let mut ranks = one_each(stops, 0);
        self.visits.iter().enumerate().for_each(|(place, visit)| ranks[visit.stop] = 2 * place + 1);
        for (late, mut before) in pairs.filter(|(late, before)| before < late) {
            while together && before > 0 && group(before - 1) == group(before) && group(before) != group(late) {
                before -= 1;
            }
            let rank = &mut ranks[self.visits[late].stop];
            *rank = (*rank).min(2 * before);
        }
        for visit in self.visits.iter().rev() {
            stops[visit.stop].waits_for.iter().for_each(|&first| ranks[first] = ranks[first].min(ranks[visit.stop]));
        }
        let moves = !self.visits.is_sorted_by_key(|visit| ranks[visit.stop]);
        self.visits.sort_by_key(|visit| ranks[visit.stop]);
        self.pierce_points_optimal &= !moves;
        moves
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::id::IdVec;
    use crate::route::testing::{ROUND_TRIP, circle_stop, order, visits};

    #[test]
    fn a_visit_is_brought_forward_with_what_it_waits_for_and_splits_no_part() {
        let part = |x: f64, hole: usize| [circle_stop(x, 0.0, 2.0, &[], hole), circle_stop(x, 0.0, 9.0, &[hole], hole)];
        let stops = IdVec::from([part(20.0, 0), part(50.0, 2)].concat());
        for (together, expected) in [(false, [0, 2, 3, 1]), (true, [2, 3, 0, 1])] {
            let visits = visits(&stops, &[0, 1, 2, 3]);
            let mut route =
                Route { ends: ROUND_TRIP, visits, nearest_first: 0.0, lower_bound: None, pierce_points_optimal: true };
            assert!(!route.bring_forward(&stops, [(1, 3)].into_iter(), together) && route.pierce_points_optimal);
            assert!(route.bring_forward(&stops, [(3, 1)].into_iter(), together) && !route.pierce_points_optimal);
            assert_eq!(order(&route.visits), expected);
        }
    }
}
