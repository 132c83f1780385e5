//! A local search on the rules' prices: other pierces, and other places in the order.

use super::prices::Prices;
use crate::id::IdSlice;
use crate::route::{Route, Stop, StopId, Visit};
use std::ops::Range;

/// Sweeps along the route. Later ones find little.
const SWEEPS: usize = 3;
/// Neighbours that are tried for one breach.
const MOST_TRIED: usize = 3;
/// A smaller gain, in millimetres, is not worth another order.
const LEAST_GAIN: f64 = 1.0;

/// Lowers the route's price. It stays legal, and groups that were together stay so.
pub fn improve(route: &mut Route, stops: &IdSlice<StopId, Stop>, prices: &mut Prices) {
    let mut improver = Improver { route, stops, prices };
    for _ in 0..SWEEPS {
        improver.pierce_all_anew();
        if !improver.mend_all() {
            break;
        }
    }
    improver.pierce_all_anew();
}

/// A route under improvement. A place is a number in its list of visits, and the place after the last is the way home.
struct Improver<'a, 'p> {
    route: &'a mut Route,
    stops: &'a IdSlice<StopId, Stop>,
    prices: &'a mut Prices<'p>,
}

impl Improver<'_, '_> {
    fn pierce_all_anew(&mut self) {
        for place in 0..self.stops.len() {
            self.pierce_anew(place);
        }
    }

    /// Tries to mend the breaches at each place in turn, and says whether the order has changed.
    fn mend_all(&mut self) -> bool {
        let mut has_changed = false;
        for place in 0..=self.stops.len() {
            has_changed |= self.mend_crossing(place) || self.mend_finish(place);
        }
        has_changed
    }

    fn pierce_anew(&mut self, place: usize) {
        let visit = self.route.visits[place];
        let pierce = self.prices.best_pierce(&self.stops[visit.stop].entries, self.route, place, visit.pierce);
        self.route.pierce_points_optimal &= pierce == visit.pierce;
        self.route.visits[place].pierce = pierce;
    }

    /// A piece that the rapid to `place` passes over is cut just before that place instead, or just after it.
    fn mend_crossing(&mut self, place: usize) -> bool {
        for stop in self.prices.in_the_way(self.route, place).into_iter().take(MOST_TRIED) {
            let earlier = self.prices.places[stop];
            let here = self.group_at(place);
            // Within one part a single visit moves. Another part moves as a whole, and splits no other.
            let (run, past) = if here.contains(&earlier) {
                (earlier..earlier + 1, place..place + 1)
            } else {
                (self.group_at(earlier), here)
            };
            if self.try_deferring(run.clone(), past.start) || self.try_deferring(run, past.end) {
                return true;
            }
        }
        false
    }

    /// A part that ends weakly must come before a neighbour: the neighbour goes later, or the part earlier.
    fn mend_finish(&mut self, place: usize) -> bool {
        for stop in self.prices.weakening(self.route, place).into_iter().take(MOST_TRIED) {
            let neighbour = self.group_at(self.prices.places[stop]);
            let here = self.group_at(place);
            let all_between = neighbour.start..here.start;
            if self.try_deferring(neighbour, here.end) || self.try_deferring(all_between, here.end) {
                return true;
            }
        }
        false
    }

    /// The unbroken run of places round `place` that are in its group. It is empty for the way home.
    fn group_at(&self, place: usize) -> Range<usize> {
        let visits = &self.route.visits;
        let Some(visit) = visits.get(place) else { return place..place };
        let group = self.stops[visit.stop].group;
        let is_in_group = |other: &&Visit| self.stops[other.stop].group == group;
        let before = visits[..place].iter().rev().take_while(is_in_group).count();
        let onwards = visits[place..].iter().take_while(is_in_group).count();
        place - before..place + onwards
    }

    /// Moves a run of visits to just before the place `to`, if that is legal and lowers the price.
    fn try_deferring(&mut self, run: Range<usize>, to: usize) -> bool {
        if run.is_empty() || to <= run.end || to > self.route.visits.len() || self.is_awaited(&run, run.end..to) {
            return false;
        }
        // The route is parted at three seams. Only the visit on each side of a seam gets another pierce, so only
        // those and the visit that follows them change their prices.
        let seams = [run.start, run.end, to];
        let pierced_anew = self.visits_at(seams, 1);
        let repriced = self.visits_at(seams, 2);
        let changes_way_home = to + 1 >= self.stops.len();
        let old_price = self.price_of(&repriced, changes_way_home);

        self.rotate(run.start..to, run.len());
        for visit in &pierced_anew {
            self.pierce_anew(self.prices.places[visit.stop]);
        }
        if self.price_of(&repriced, changes_way_home) < old_price - LEAST_GAIN {
            self.route.pierce_points_optimal = false;
            return true;
        }

        // Nothing is gained, so the order and the pierces are put back.
        self.rotate(run.start..to, to - run.end);
        for visit in pierced_anew {
            self.route.visits[self.prices.places[visit.stop]] = visit;
        }
        false
    }

    /// The visit before each seam and the `following` visits after it, each once and in order.
    fn visits_at(&self, seams: [usize; 3], following: usize) -> Vec<Visit> {
        let visits = &self.route.visits;
        let mut places = Vec::new();
        for seam in seams {
            places.extend(seam.saturating_sub(1)..visits.len().min(seam + following));
        }
        places.sort_unstable();
        places.dedup();
        places.into_iter().map(|place| visits[place]).collect()
    }

    /// The price of these visits' stops, wherever they now are in the route.
    fn price_of(&self, visits: &[Visit], with_way_home: bool) -> f64 {
        let mut price = 0.0;
        for visit in visits {
            price += self.prices.at(self.route, self.prices.places[visit.stop]);
        }
        if with_way_home {
            price += self.prices.at(self.route, self.stops.len());
        }
        price
    }

    /// Whether a visit at the places `by` waits for one in the `run`.
    fn is_awaited(&self, run: &Range<usize>, by: Range<usize>) -> bool {
        let mut awaited = self.route.visits[by].iter().flat_map(|visit| &self.stops[visit.stop].waits_for);
        awaited.any(|&first| run.contains(&self.prices.places[first]))
    }

    /// Moves the first `count` of the visits at `places` behind the others.
    fn rotate(&mut self, places: Range<usize>, count: usize) {
        self.route.visits[places.clone()].rotate_left(count);
        for place in places {
            self.prices.places[self.route.visits[place].stop] = place;
        }
    }
}
