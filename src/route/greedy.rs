//! The nearest legal pierce point each time: a solver of its own, and the baseline for the others.

use super::stop::{Ends, Entries, Entry, Pierce, Stop, StopId, Visit};
use crate::geometry::{Bounds, BoxIndex, Point};
use crate::id::{IdSlice, IdVec};

/// A legal route that always goes to the nearest of the pierce points `step` apart.
pub fn greedy(stops: &IdSlice<StopId, Stop>, ends: Ends, step: f64, together: bool) -> Vec<Visit> {
    let mut frontier = Frontier::new(stops, together);
    let (mut at, mut visits) = (ends.start, Vec::new());
    while let Some(visit) = frontier.next_visit(at, step) {
        frontier.mark_cut(visit.stop);
        at = visit.pierce.exit;
        visits.push(visit);
    }
    visits
}

#[derive(Clone, Default)]
struct StopGroup {
    members: Vec<StopId>,
    /// Its links to uncut stops of other groups. It opens when none is left.
    waits: usize,
}

/// How far one stop is from being cut.
struct State {
    bounds: Bounds,
    /// Without groups, all are in group 0.
    group: usize,
    /// The uncut stops that it waits for.
    waits: usize,
    followers: Vec<StopId>,
    is_cut: bool,
}

impl State {
    fn is_legal(&self) -> bool {
        self.waits == 0 && !self.is_cut
    }
}

/// The stops that may be cut next, kept up as the route grows.
struct Frontier<'a> {
    stops: &'a IdSlice<StopId, Stop>,
    together: bool,
    uncut: usize,
    states: IdVec<StopId, State>,
    groups: Vec<StopGroup>,
    in_present_group: BoxIndex<StopId>,
    in_open_groups: BoxIndex<StopId>,
}

impl<'a> Frontier<'a> {
    fn new(stops: &'a IdSlice<StopId, Stop>, together: bool) -> Self {
        let state = |stop: &Stop| State {
            bounds: stop.entries.bounds(),
            group: if together { stop.group } else { 0 },
            waits: stop.waits_for.len(),
            followers: Vec::new(),
            is_cut: false,
        };
        let mut states: IdVec<StopId, State> = stops.iter().map(state).collect();
        let mut groups = vec![StopGroup::default(); states.iter().map(|state| state.group + 1).max().unwrap_or(0)];
        for (then, stop) in stops.iter_enumerated() {
            let group = states[then].group;
            groups[group].members.push(then);
            for &first in &stop.waits_for {
                states[first].followers.push(then);
                groups[group].waits += usize::from(states[first].group != group);
            }
        }
        let in_open_groups = legal_among(&states, stops.keys().filter(|&stop| groups[states[stop].group].waits == 0));
        Self {
            stops,
            together,
            uncut: stops.len(),
            states,
            groups,
            in_present_group: BoxIndex::default(),
            in_open_groups,
        }
    }

    /// The nearest stop of the present group, or else of another, which becomes the present one.
    fn next_visit(&mut self, at: Point, step: f64) -> Option<Visit> {
        if self.uncut == 0 {
            return None;
        }
        if let Some(visit) = nearest(self.stops, &self.in_present_group, at, step) {
            return Some(visit);
        }
        // Groups that wait for each other cannot all stay together; any legal stop will do then.
        let any_legal = || nearest(self.stops, &legal_among(&self.states, self.stops.keys()), at, step);
        let visit = nearest(self.stops, &self.in_open_groups, at, step).or_else(any_legal)?;
        let group = &self.groups[self.states[visit.stop].group];
        self.in_present_group = legal_among(&self.states, group.members.iter().copied());
        Some(visit)
    }

    fn mark_cut(&mut self, stop: StopId) {
        let State { bounds, group, .. } = self.states[stop];
        self.states[stop].is_cut = true;
        self.uncut -= 1;
        self.in_present_group.remove(stop, bounds);
        if self.together {
            self.in_open_groups.remove(stop, bounds);
        }
        for then in std::mem::take(&mut self.states[stop].followers) {
            self.states[then].waits -= 1;
            let follower = &self.states[then];
            if follower.group != group {
                self.release(follower.group);
            } else if follower.waits == 0 {
                self.in_present_group.insert(then, follower.bounds);
            }
        }
    }

    /// Takes one wait off a group, and opens it if that was the last.
    fn release(&mut self, group: usize) {
        let group = &mut self.groups[group];
        group.waits -= 1;
        if group.waits == 0 {
            for &stop in group.members.iter().filter(|&&stop| self.states[stop].is_legal()) {
                self.in_open_groups.insert(stop, self.states[stop].bounds);
            }
        }
    }
}

fn legal_among(states: &IdSlice<StopId, State>, stops: impl Iterator<Item = StopId>) -> BoxIndex<StopId> {
    BoxIndex::numbered(stops.filter(|&stop| states[stop].is_legal()).map(|stop| (stop, states[stop].bounds)))
}

fn nearest(stops: &IdSlice<StopId, Stop>, legal: &BoxIndex<StopId>, at: Point, step: f64) -> Option<Visit> {
    let mut best: Option<(f64, Visit)> = None;
    for (stop, floor) in legal.outwards(at) {
        if best.is_some_and(|(least, _)| floor >= least) {
            break;
        }
        let pierce = nearest_sample(&stops[stop].entries, at, step);
        let distance = at.distance_to(pierce.at);
        if best.is_none_or(|(least, _)| distance < least) {
            best = Some((distance, Visit { stop, pierce }));
        }
    }
    best.map(|(_, visit)| visit)
}

/// The sampled pierce nearest to `at`. On a loop, that is the sample next to the loop's nearest point.
fn nearest_sample(entries: &Entries, at: Point, step: f64) -> Pierce {
    if let Entries::Anywhere(path) = entries {
        let spacing = path.length() / (path.length() / step).ceil().max(1.0);
        let (entry, t) = path.locate((path.nearest_station(at) / spacing).round() * spacing);
        return entries.pierce(entry, t);
    }
    let nearest_in = |(index, entry): (usize, Entry)| {
        let count = entry.sample_count(step);
        entries.pierce(index, ((entry.pierce.nearest(at) * count).floor().min(count - 1.0) + 0.5) / count)
    };
    let samples = entries.iter().enumerate().map(nearest_in);
    samples
        .min_by(|a, b| at.distance_to(a.at).total_cmp(&at.distance_to(b.at)))
        .unwrap_or_else(|| entries.pierce(0, 0.0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::route::testing::{ROUND_TRIP, circle_stop, order};

    #[test]
    fn it_takes_the_nearest_legal_stop_and_leaves_a_part_only_if_allowed() {
        let (hole, far_hole) = (circle_stop(20.0, 0.0, 2.0, &[], 0), circle_stop(100.0, 0.0, 2.0, &[], 0));
        let stops = IdVec::from(vec![
            circle_stop(60.0, 0.0, 50.0, &[1, 2], 0),
            hole,
            far_hole,
            circle_stop(5.0, 30.0, 2.0, &[], 1),
        ]);
        assert_eq!(order(&greedy(&stops, ROUND_TRIP, 1.0, false)), [1, 3, 2, 0]);
        assert_eq!(order(&greedy(&stops, ROUND_TRIP, 1.0, true)), [1, 2, 0, 3]);
    }
}
