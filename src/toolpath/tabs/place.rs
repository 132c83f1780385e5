//! Spreads tabs evenly round a track, away from its corners and where the scrap can hold them.

use crate::geometry::{Path, Point, turn};
use crate::nest::Pins;
use crate::toolpath::leads::{LeadEntry, LeadFitter};
use std::ops::Range;

/// A tab this far from every corner is far enough.
const CORNER_MARGIN: f64 = 10.0;
/// Radians of turn that make a corner; an arc that turns further than the second is a round end.
const CORNER_TURN: Range<f64> = 0.35..2.5;
/// A wider arc is no corner.
const CORNER_RADIUS: f64 = 12.0;
/// The least width of scrap that holds a tab.
const BACKING: f64 = 1.0;
/// Places are tried this many times round the track, but no closer than the second.
const PLACES: f64 = 400.0;
const LEAST_SPACING: f64 = 0.5;
/// Even spreads that are tried, each turned a little further round the track.
const PHASES: usize = 16;
/// The cut between two tabs is at least this many times their gap.
const LEAST_CUT: f64 = 2.0;

/// The lead is halved up to so often, until it fits along this share of the track.
const HALVINGS: usize = 2;
const ENOUGH_CHOICE: f64 = 0.8;
/// Millimetres of uneven spacing that a whole lead-in is worth.
const SHORT_LEAD_PENALTY: f64 = 10.0;

/// A place for a tab, by the restart that follows it.
#[derive(Clone, Copy)]
struct TabPlace {
    restart: LeadEntry,
    station: f64,
    /// Millimetres of uneven spacing that it is worth to avoid it.
    penalty: f64,
}

/// The restart after each tab, in order round the track: up to `count` that are spread evenly, and one by each
/// `pinned` place. `gap` is a tab's width plus the kerf.
pub fn restarts(fitter: &LeadFitter, pinned: &[Point], count: usize, gap: f64) -> Vec<LeadEntry> {
    let length = fitter.path.length();
    let count = count.min((length / ((LEAST_CUT + 1.0) * gap)) as usize);
    let places = places(fitter, gap);
    let spreads = (0..PHASES).map(|phase| spread(&places, count, phase as f64 / PHASES as f64, length, gap));
    let mut chosen = spreads.min_by(|a, b| a.cost.total_cmp(&b.cost)).map(|best| best.places).unwrap_or_default();
    for &wanted in pinned {
        let distance =
            |place: &TabPlace| fitter.path.at((place.station - gap / 2.0).rem_euclid(length)).distance_to(wanted);
        let nearest = places.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        if let Some(place) = nearest.filter(|place| distance(place) <= Pins::REACH) {
            chosen.retain(|other| apart(other.station, place.station, length) > LEAST_CUT * gap);
            chosen.push(*place);
        }
    }
    chosen.sort_by(|a, b| a.station.total_cmp(&b.station));
    chosen.into_iter().map(|place| place.restart).collect()
}

/// Where the full lead has room on one side only, all the tabs would bunch there and make a hinge. So shorter leads
/// are offered too.
fn entries(fitter: &LeadFitter) -> Vec<LeadEntry> {
    let (mut fitter, mut entries) = (*fitter, Vec::new());
    for _ in 0..=HALVINGS {
        let found = fitter.entries();
        let covered: f64 = found
            .iter()
            .filter(|entry| entry.station_at(1.0) > entry.station_at(0.0))
            .map(|entry| entry.on.length())
            .sum();
        entries.extend(found);
        if covered >= ENOUGH_CHOICE * fitter.path.length() || fitter.request.lead_in <= fitter.request.kerf {
            break;
        }
        fitter.request.lead_in = (fitter.request.lead_in / 2.0).max(fitter.request.kerf);
    }
    entries
}

fn places(fitter: &LeadFitter, gap: f64) -> Vec<TabPlace> {
    let length = fitter.path.length();
    let (spacing, corners) = ((length / PLACES).max(LEAST_SPACING), corners(fitter.path));
    let mut places = Vec::new();
    for entry in entries(fitter) {
        let short = 1.0 - entry.lead_in.length / fitter.request.lead_in.max(f64::MIN_POSITIVE);
        let count = (entry.on.length() / spacing).ceil();
        for restart in (0..count as usize).map(|i| entry.at((i as f64 + 0.5) / count)) {
            let station = restart.station_at(0.0);
            if is_backed(fitter, station, gap) {
                let middle = station - gap / 2.0;
                let to_corners =
                    either_side(&corners, middle, length).map(|corner| apart(corner, middle, length) - gap / 2.0);
                let clear = to_corners.fold(CORNER_MARGIN, f64::min);
                places.push(TabPlace {
                    restart,
                    station,
                    penalty: (1.0 - clear / CORNER_MARGIN) * length / 2.0 + short * SHORT_LEAD_PENALTY,
                });
            }
        }
    }
    places
}

/// The corners next before and after a station of a loop, from those in order round it.
fn either_side(corners: &[f64], station: f64, length: f64) -> impl Iterator<Item = f64> {
    let after = corners.partition_point(|&corner| corner < station.rem_euclid(length));
    [corners[..after].last().or(corners.last()), corners.get(after).or(corners.first())].into_iter().flatten().copied()
}

/// A tab holds only if there is scrap behind it that the neighbours' kerfs leave standing.
pub fn is_backed(fitter: &LeadFitter, restart: f64, gap: f64) -> bool {
    let LeadFitter { path, obstacles, request, .. } = *fitter;
    let tab = path.stretch(restart - gap, gap);
    tab.iter().all(|piece| {
        obstacles.clears(piece, request.kerf + BACKING, Some(path)) && obstacles.is_on_sheet(piece.at(0.5))
    })
}

struct Spread {
    places: Vec<TabPlace>,
    cost: f64,
}

/// The best free place for each tab in turn. `phase` is the first tab's share of the way to the second.
fn spread(places: &[TabPlace], count: usize, phase: f64, length: f64, gap: f64) -> Spread {
    let mut spread = Spread { places: Vec::new(), cost: 0.0 };
    for tab in 0..count {
        let ideal = length * (tab as f64 + phase) / count as f64;
        let cost = |place: &TabPlace| place.penalty + apart(place.station, ideal, length);
        let is_free = |place: &&TabPlace| {
            spread.places.iter().all(|taken| apart(taken.station, place.station, length) > LEAST_CUT * gap)
        };
        let best = places.iter().filter(is_free).min_by(|a, b| cost(a).total_cmp(&cost(b)));
        // A missing tab costs more than the worst place.
        spread.cost += best.map_or(2.0 * length, cost);
        spread.places.extend(best);
    }
    spread
}

/// The shorter way between two stations of a loop.
fn apart(a: f64, b: f64, length: f64) -> f64 {
    (a - b).rem_euclid(length).min((b - a).rem_euclid(length))
}

/// The stations of sharp turns and tight bends, in order.
fn corners(path: &Path) -> Vec<f64> {
    let mut stations = Vec::new();
    for (number, (piece, next)) in path.pieces().iter().zip(path.pieces().iter().cycle().skip(1)).enumerate() {
        if piece.bend.is_some_and(|bend| CORNER_TURN.contains(&bend.sweep.abs()) && bend.radius < CORNER_RADIUS) {
            stations.extend([0.0, 0.5, 1.0].map(|t| path.station(number, t)));
        } else if turn(piece.heading(1.0), next.heading(0.0)).abs() > CORNER_TURN.start {
            stations.push(path.station(number, 1.0));
        }
    }
    stations
}
