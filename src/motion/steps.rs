//! Joins strokes by rapids, and gives each move its feed.

use crate::geometry::Point;
use crate::nest::Nest;
use crate::plan::{Move, Plan, Rapid, Step, Work};
use crate::route::Route;
use crate::settings::{Process, Tuning};
use crate::toolpath::{Cuts, Segment, Stroke};
use rayon::prelude::*;

/// The plan that makes `cuts` in the order, and from the pierces, that `route` gives.
pub fn plan(nest: &Nest, cuts: &Cuts, route: &Route, process: &Process) -> Plan {
    let strokes: Vec<Stroke> = route.visits.par_iter().flat_map_iter(|visit| cuts.strokes(visit, nest)).collect();
    let mut at = route.ends.start;
    let mut steps = Vec::with_capacity(strokes.len());
    for stroke in strokes {
        let step = step(at, stroke, process);
        at = step.end();
        steps.push(step);
    }
    Plan {
        tipping: Vec::new(),
        start: route.ends.start,
        steps,
        steps_done: 0,
        home: route.ends.end.map(|end| straight(at, end, process)),
        spared: cuts.spared(route),
        bridges: cuts.bridges.clone(),
    }
}

fn straight(from: Point, to: Point, process: &Process) -> Rapid {
    Rapid { is_raised: false, from, waypoints: Vec::new(), to, speed: process.rapid }
}

fn step(from: Point, stroke: Stroke, process: &Process) -> Step {
    // The arc's voltage rises as the torch slows, and height control would answer by diving.
    let is_slow = stroke.work == Work::SmallHole;
    let mark_feed = process.mark_feed.filter(|_| stroke.work == Work::Mark);
    let feed = mark_feed.unwrap_or(process.feed_for(is_slow));
    let moves = |segments: Vec<Segment>| -> Vec<Move> {
        segments.into_iter().map(|Segment { piece, role }| Move { piece, role, feed, holds_height: is_slow }).collect()
    };
    Step {
        rapid: straight(from, stroke.pierce, process),
        work: stroke.work,
        pierce_delay: if stroke.work == Work::Mark { 0.0 } else { process.pierce_delay },
        feed,
        tuning: Tuning::default(),
        moves: moves(stroke.segments),
        before_kerf: stroke.before_kerf.map(moves),
        frees: stroke.frees,
    }
}
