//! What a breach of the rules is worth, in millimetres of air.

use super::cutouts::{Cutout, Cutouts};
use super::overflight::{CLEARANCE, comes_near, passes_over, without_ends};
use crate::geometry::{Piece, Point, disc_samples};
use crate::id::{IdVec, one_each};
use crate::route::{Ends, Entries, Pierce, Route, StopId};
use crate::settings::Process;

/// A rapid over a piece that can tip will need a detour, and one close by a smaller one.
const CROSSING: f64 = 90.0;
const CLOSE_BY: f64 = 20.0;
/// With no detours a crossing stays one, and is worth far more air to avoid.
const LASTING_CROSSING: f64 = 1500.0;
/// The metal that holds the end of a cut lies within this many millimetres of it.
const HOLDING_REACH: f64 = 25.0;
/// The price of a finish rises from nothing to the third of these, as the share of that metal which is already free
/// goes from the first to the second; and slowly beyond, so that the least weak is chosen.
const FIRM: f64 = 0.17;
const WEAK: f64 = 0.24;
const WEAK_FINISH: f64 = 500.0;
/// Pierces that are tried round a contour, besides the best of each entry; and the most that are priced in full.
const SAMPLES: f64 = 24.0;
const MOST_PRICED: usize = 64;

/// The prices along one order of the stops.
pub struct Prices<'a> {
    cutouts: &'a Cutouts,
    kerf: f64,
    crossing: f64,
    /// The place of each stop in the route.
    pub places: IdVec<StopId, usize>,
}

impl<'a> Prices<'a> {
    pub fn new(cutouts: &'a Cutouts, route: &Route, process: &Process) -> Self {
        let mut places = one_each(&cutouts.outlines, 0);
        route.visits.iter().enumerate().for_each(|(place, visit)| places[visit.stop] = place);
        let crossing = if process.no_detours { LASTING_CROSSING } else { CROSSING };
        Self { cutouts, kerf: process.kerf, crossing, places }
    }

    /// The air and the penalties on the way to the visit at `place` and in it; after the last, on the way home.
    pub fn at(&self, route: &Route, place: usize) -> f64 {
        let Ends { start, end } = route.ends.within(&route.visits, place, place);
        let leg = end.map_or(0.0, |end| start.distance_to(end) + self.leg(start, end, place));
        let visit = route.visits.get(place);
        leg + visit.map_or(0.0, |visit| visit.pierce.penalty + self.finish(visit.stop, visit.pierce.exit))
    }

    /// The cheapest pierce for the visit at `place`, given `entries`. `present` is one to beat.
    pub fn best_pierce(&self, entries: &Entries, route: &Route, place: usize, present: Pierce) -> Pierce {
        let (Ends { start, end }, stop) =
            (route.ends.within(&route.visits, place, place + 1), route.visits[place].stop);
        let price = |pierce: &Pierce| {
            let onwards = end.map_or(0.0, |end| self.leg(pierce.exit, end, place + 1));
            pierce.cost(start, end) + self.leg(start, pierce.at, place) + self.finish(stop, pierce.exit) + onwards
        };
        let (mut best, mut least) = (present, price(&present));
        let shortest = entries.best(start, end);
        if least <= shortest.cost(start, end) + CLOSE_BY / 2.0 {
            return best;
        }
        let mut others = entries.samples((entries.length() / SAMPLES).max(1.0));
        others.extend((0..entries.count()).map(|entry| entries.best_in(entry, start, end)));
        others.sort_by(|a, b| a.cost(start, end).total_cmp(&b.cost(start, end)));
        for other in others.iter().step_by(others.len().div_ceil(MOST_PRICED).max(1)) {
            if other.cost(start, end) >= least {
                break;
            }
            let price = price(other);
            if price < least {
                (best, least) = (*other, price);
            }
        }
        best
    }

    /// The stops whose pieces can tip, and lie under the rapid to the visit at `place`.
    pub fn in_the_way(&self, route: &Route, place: usize) -> Vec<StopId> {
        let Ends { start, end: Some(end) } = route.ends.within(&route.visits, place, place) else { return Vec::new() };
        let leg = Piece::line(start, end);
        let under = self.tipping_near(&leg, place).filter(|cutout| passes_over(&leg, &cutout.ring, self.kerf));
        under.map(|cutout| cutout.freed_by).collect()
    }

    /// The stops whose pieces are free round the end of the visit at `place`, if they leave it weak.
    pub fn weakening(&self, route: &Route, place: usize) -> Vec<StopId> {
        let Some(visit) = route.visits.get(place) else { return Vec::new() };
        let (share, neighbours) = self.free_round(visit.stop, visit.pierce.exit);
        neighbours.into_iter().filter(|_| share > FIRM.midpoint(WEAK)).map(|cutout| cutout.freed_by).collect()
    }

    fn tipping_near(&self, leg: &Piece, place: usize) -> impl Iterator<Item = &Cutout> {
        let near = self.cutouts.tipping.near(&[*leg], CLEARANCE).into_iter().map(|number| &self.cutouts.all[number]);
        near.filter(move |cutout| self.places[cutout.freed_by] < place)
    }

    /// The penalty of a rapid that is made before the visit at `place`.
    fn leg(&self, from: Point, to: Point, place: usize) -> f64 {
        let leg = Piece::line(from, to);
        let middle = without_ends(&leg, true, true);
        let price = |cutout: &Cutout| {
            if passes_over(&leg, &cutout.ring, self.kerf) {
                self.crossing
            } else if middle.is_some_and(|middle| comes_near(&middle, &cutout.ring, CLEARANCE - self.kerf / 2.0)) {
                CLOSE_BY
            } else {
                0.0
            }
        };
        self.tipping_near(&leg, place).map(price).sum()
    }

    /// The penalty of ending a stop's cut at `exit`.
    fn finish(&self, stop: StopId, exit: Point) -> f64 {
        let (share, _) = self.free_round(stop, exit);
        WEAK_FINISH * (((share - FIRM) / (WEAK - FIRM)).clamp(0.0, 1.0) + (share - WEAK).max(0.0) / 2.0)
    }

    /// The share of the metal round the end of an outline, and outside it, that is already free; and whose it is.
    fn free_round(&self, stop: StopId, exit: Point) -> (f64, Vec<&Cutout>) {
        let Some(outline) = &self.cutouts.outlines[stop] else { return (0.0, Vec::new()) };
        let last = outline.at(outline.nearest_station(exit));
        let near = self.cutouts.index.near(&[Piece::line(last, last)], HOLDING_REACH);
        let mut free: Vec<&Cutout> = near.into_iter().map(|number| &self.cutouts.all[number]).collect();
        free.retain(|cutout| {
            self.places[cutout.freed_by] < self.places[stop] && !outline.contains(cutout.ring.start())
        });
        if free.is_empty() {
            return (0.0, free);
        }
        let outside: Vec<Point> = disc_samples(last, HOLDING_REACH).filter(|&p| !outline.contains(p)).collect();
        let gone = outside.iter().filter(|&&p| free.iter().any(|cutout| cutout.ring.contains(p))).count();
        (gone as f64 / outside.len().max(1) as f64, free)
    }
}
