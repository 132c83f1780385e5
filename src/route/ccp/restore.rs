//! Step 4, restore: puts the outer contours back into the route, and pierces each where the route leaves it.

use crate::geometry::{Piece, PieceIndex, crossings};
use crate::id::{IdSlice, IdVec, one_each};
use crate::route::precedence::inner_first;
use crate::route::stop::{Ends, Entries, Pierce, Stop, StopId, Visit};
use std::collections::BTreeMap;

/// How many legs are tried for a contour that the first legal one does not cross.
const LEGS_TRIED: usize = 12;
/// A leg that grows by less than this crosses the contour, and no other can do better.
const NO_DETOUR: f64 = 1e-6;
/// Boxes that only rounding keeps apart still meet.
const ROUNDING: f64 = 1e-9;
/// A crossing at the very end of a leg must still sort before the next visit.
const END_OF_LEG: f64 = 1.0 - 1e-9;
/// The air that a millimetre less over a freed part is worth.
const OVERFLIGHT_WORTH: f64 = 0.15;
/// Leaving on the far side may cost the span of the leads, up to this, and a little more for a kerf.
const LONGEST_LEAD: f64 = 6.0;
const SPARE_AIR: f64 = 1.5;
/// A smaller gain is not worth giving up the shortest route.
const LEAST_GAIN: f64 = 1.0;

/// A place in the route. Keys start this far apart, and a new one comes at most a step after the one before.
type Key = u128;
const KEY_GAP: Key = 1 << 96;
const KEY_STEP: Key = 1 << 64;

/// The route so far, in order, and the key of each stop in it; 0 for the others.
struct Keyed {
    route: BTreeMap<Key, Visit>,
    keys: IdVec<StopId, Key>,
}

impl Keyed {
    fn renumber(&mut self, visits: impl IntoIterator<Item = Visit>) {
        self.route = (1..).map(|place: Key| place * KEY_GAP).zip(visits).collect();
        self.route.iter().for_each(|(&key, visit)| self.keys[visit.stop] = key);
    }

    fn insert_after(&mut self, before: StopId, visit: Visit) {
        let after = self.keys[before];
        let room = self.route.range(after + 1..).next().map_or(KEY_GAP, |(next, _)| next - after);
        if room < 2 {
            let visits = std::mem::take(&mut self.route);
            self.renumber(visits.into_values());
            return self.insert_after(before, visit);
        }
        self.keys[visit.stop] = after + KEY_STEP.min(room / 2);
        self.route.insert(self.keys[visit.stop], visit);
    }
}

/// The whole route: each missing stop, and each that came too early, at its cheapest legal place.
pub fn restore(stops: &IdSlice<StopId, Stop>, inner: &[Visit], ends: Ends, together: bool) -> Vec<Visit> {
    let mut keyed = Keyed { route: BTreeMap::new(), keys: one_each(stops, 0) };
    keyed.renumber(inner.iter().copied());
    for stop in inner_first(stops) {
        let Some(earliest) = stops[stop].waits_for.iter().map(|&first| keyed.keys[first]).max() else { continue };
        if keyed.keys[stop] > earliest {
            continue;
        }
        keyed.route.remove(&keyed.keys[stop]);
        let (onwards, legs) =
            (keyed.route.range(earliest..).map(|(_, visit)| visit), if together { 1 } else { LEGS_TRIED });
        if let Some((before, pierce)) = cheapest_leg(&stops[stop].entries, onwards, legs, ends) {
            keyed.insert_after(before, Visit { stop, pierce });
        }
    }
    keyed.route.into_values().collect()
}

/// Of the `legs` that leave the first of `onwards`, the one to which the stop adds least, and its pierce there.
fn cheapest_leg<'a>(
    entries: &Entries,
    onwards: impl Iterator<Item = &'a Visit>,
    legs: usize,
    ends: Ends,
) -> Option<(StopId, Pierce)> {
    let mut onwards = onwards.peekable();
    let (mut best, mut least) = (None, f64::INFINITY);
    for _ in 0..legs {
        let Some(visit) = onwards.next() else { break };
        let (from, to) = (visit.pierce.exit, onwards.peek().map(|next| next.pierce.at).or(ends.end));
        let pierce = entries.best(from, to);
        let added = pierce.cost(from, to) - to.map_or(0.0, |to| from.distance_to(to));
        if best.is_none() || added < least {
            (best, least) = (Some((visit.stop, pierce)), added);
        }
        if added < NO_DETOUR {
            break;
        }
    }
    best
}

/// Moves each pierce to the last place where the route crosses its contour, as far as the stops that wait
/// for it allow. The points stay in order on the old route, so it gets no longer.
pub fn pierce_on_leaving(stops: &IdSlice<StopId, Stop>, visits: &mut Vec<Visit>, ends: Ends, together: bool) {
    let legs: Vec<Piece> = ends.legs(visits).skip(1).map(|(a, b)| Piece::line(a, b)).collect();
    let legs_near = legs_near_each_loop(stops, &legs);
    // A place is the number of the visit before it, plus the share of the leg from there.
    let mut latest = one_each(stops, f64::INFINITY);
    let mut placed = Vec::with_capacity(visits.len());
    let mut next_place = f64::INFINITY;
    for (number, mut visit) in visits.iter().copied().enumerate().rev() {
        let mut place = number as f64;
        let limit = if together { next_place } else { latest[visit.stop] };
        let entries = &stops[visit.stop].entries;
        if let Entries::Anywhere(path) = entries {
            for &leg in legs_near[visit.stop].iter().filter(|&&leg| leg >= number) {
                path.near(&legs[leg].bounds(), ROUNDING, |entry, piece| {
                    for (share, t) in crossings(&legs[leg], piece) {
                        let later = leg as f64 + share.min(END_OF_LEG);
                        if later > place && later <= limit {
                            (place, visit.pierce) = (later, entries.pierce(entry, t));
                        }
                    }
                });
            }
        }
        stops[visit.stop].waits_for.iter().for_each(|&first| latest[first] = latest[first].min(place));
        next_place = place;
        placed.push((place, visit));
    }
    placed.reverse();
    placed.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    *visits = placed.into_iter().map(|(_, visit)| visit).collect();
}

fn legs_near_each_loop(stops: &IdSlice<StopId, Stop>, legs: &[Piece]) -> IdVec<StopId, Vec<usize>> {
    let index = PieceIndex::of_paths(stops.iter_enumerated().filter_map(|(id, stop)| match &stop.entries {
        Entries::Anywhere(path) => Some((id, &**path)),
        Entries::EitherEnd(..) | Entries::Listed(_) => None,
    }));
    let mut near = one_each(stops, Vec::new());
    for (number, leg) in legs.iter().enumerate() {
        index.near(&[*leg], ROUNDING).into_iter().for_each(|stop| near[stop].push(number));
    }
    near
}

/// With leads, the near side of a part is cheaper by a lead's length, and then the torch crosses the freed
/// part. So an entry nearer the next stop is taken where it costs no more than that.
pub fn lead_on_leaving(stops: &IdSlice<StopId, Stop>, visits: &mut [Visit], ends: Ends) {
    for i in (0..visits.len()).rev() {
        let (Ends { start, end }, present) = (ends.within(visits, i, i + 1), visits[i].pierce);
        let (entries @ Entries::Listed(_), Some(next)) = (&stops[visits[i].stop].entries, end) else { continue };
        let limit = present.cost(start, end) + present.at.distance_to(present.exit).min(LONGEST_LEAD) + SPARE_AIR;
        let price = |pierce: &Pierce| pierce.cost(start, end) + OVERFLIGHT_WORTH * pierce.exit.distance_to(next);
        let others = (0..entries.count())
            .map(|entry| entries.best_in(entry, start, end))
            .filter(|pierce| pierce.cost(start, end) <= limit);
        visits[i].pierce = others
            .filter(|pierce| price(pierce) < price(&present) - LEAST_GAIN)
            .min_by(|a, b| price(a).total_cmp(&price(b)))
            .unwrap_or(present);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::route::testing::{ROUND_TRIP, circle_stop, order, visits};

    #[test]
    fn an_outline_costs_no_air_and_is_pierced_where_the_route_leaves_it() {
        let stops = IdVec::from(vec![
            circle_stop(50.0, 0.0, 2.0, &[], 0),
            circle_stop(50.0, 0.0, 20.0, &[0], 0),
            circle_stop(200.0, 0.0, 2.0, &[], 1),
        ]);
        let inner = visits(&stops, &[0, 2]);
        let mut whole = restore(&stops, &inner, ROUND_TRIP, false);
        assert_eq!(order(&whole), [0, 1, 2]);
        assert!((whole[1].pierce.at.x - 70.0).abs() < 1e-6);

        // The way home crosses the hole and its outline again.
        pierce_on_leaving(&stops, &mut whole, ROUND_TRIP, false);
        assert_eq!(order(&whole), [2, 0, 1]);
        assert!((whole[2].pierce.at.x - 30.0).abs() < 1e-6);
        assert!((ROUND_TRIP.air(&whole) - ROUND_TRIP.air(&inner)).abs() < 1e-6);
    }
}
