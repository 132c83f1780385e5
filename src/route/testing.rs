//! Stops for the unit tests.

use super::stop::{Ends, Entries, Stop, StopId, Visit};
use crate::geometry::testing::circle;
use crate::geometry::{Point, point};
use crate::id::IdSlice;

pub const ROUND_TRIP: Ends = Ends { start: Point::new(0.0, 0.0), end: Some(Point::new(0.0, 0.0)) };

/// A circle around the stops `inside`.
pub fn circle_stop(x: f64, y: f64, radius: f64, inside: &[usize], group: usize) -> Stop {
    let waits_for = inside.iter().map(|&stop| stop.into()).collect();
    Stop { entries: Entries::Anywhere(circle(x, y, radius).into()), waits_for, encloses: !inside.is_empty(), group }
}

/// The stops in the given order, each pierced nearest the origin.
pub fn visits(stops: &IdSlice<StopId, Stop>, order: &[usize]) -> Vec<Visit> {
    let visit = |stop: StopId| Visit { stop, pierce: stops[stop].entries.best(point(0.0, 0.0), None) };
    order.iter().map(|&stop| visit(stop.into())).collect()
}

pub fn order(visits: &[Visit]) -> Vec<usize> {
    visits.iter().map(|visit| visit.stop.into()).collect()
}
