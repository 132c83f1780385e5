//! The parts that the operator wants cut before all the others, or after them.

use crate::id::{IdSlice, IdVec, one_each};
use crate::route::{Stop, StopId};
use std::collections::HashMap;

/// A list of stops for each stop.
type Links = IdVec<StopId, Vec<StopId>>;

/// Makes every other stop wait for the `first`, and the `last` for every other but the `crop`. The order that the stops
/// have already is never broken: a first stop takes along what it waits for, and a last one what waits for it.
pub fn put_first_and_last(stops: &mut IdSlice<StopId, Stop>, [first, last]: [Vec<StopId>; 2], crop: &[StopId]) {
    if first.is_empty() && last.is_empty() {
        return;
    }
    let earlier: Links = stops.iter().map(|stop| stop.waits_for.clone()).collect();
    let mut later: Links = one_each(stops, Vec::new());
    for (id, stop) in stops.iter_enumerated() {
        stop.waits_for.iter().for_each(|&awaited| later[awaited].push(id));
    }
    let is_first = reached(first, stops, &earlier);
    let is_last = reached(last, stops, &later);
    let turn = |id: StopId| if is_first[id] { 0 } else { 1 + usize::from(is_last[id]) };

    // It is enough to wait for those stops of each earlier turn that nothing else of that turn waits for.
    let ends_its_turn = |id: StopId| later[id].iter().all(|&next| turn(next) != turn(id) || crop.contains(&next));
    let ends: Vec<StopId> = stops.keys().filter(|&id| !crop.contains(&id) && ends_its_turn(id)).collect();
    for (id, stop) in stops.iter_mut_enumerated() {
        stop.waits_for.extend(ends.iter().filter(|&&end| turn(end) < turn(id)));
        stop.waits_for.sort_unstable();
        stop.waits_for.dedup();
    }
}

/// Whether each stop can be reached from the `open` ones, by the `links` and within groups.
fn reached(mut open: Vec<StopId>, stops: &IdSlice<StopId, Stop>, links: &Links) -> IdVec<StopId, bool> {
    let mut groups: HashMap<usize, Vec<StopId>> = HashMap::new();
    for (id, stop) in stops.iter_enumerated() {
        groups.entry(stop.group).or_default().push(id);
    }
    let mut is_reached = one_each(stops, false);
    while let Some(id) = open.pop() {
        if !std::mem::replace(&mut is_reached[id], true) {
            open.extend(&links[id]);
            open.extend(groups.remove(&stops[id].group).unwrap_or_default());
        }
    }
    is_reached
}
