//! Finds loops that cross each other or themselves by more than noise.

use crate::geometry::{Path, PieceIndex, Point, SAME_POINT, TOUCH, contacts, crossings};
use crate::id::{IdSlice, par_enumerated};
use crate::import::LayerId;
use crate::nest::contour::{Contour, ContourId, Crossing};
use crate::nest::run::LEAST_LOOP_IN_TOLERANCES;
use crate::notice::{Kind, Log};
use rayon::prelude::*;

/// Where a stretch between two contacts is tried for a point clear of the other loop: the middle first.
const TRIAL_SHARES: [f64; 5] = [0.5, 0.2, 0.8, 0.05, 0.95];

/// One place for each pair of contours that cross, in the order of their ids.
pub fn find_crossings(contours: &IdSlice<ContourId, Contour>) -> Vec<Crossing> {
    let index = PieceIndex::of_paths(contours.iter_enumerated().map(|(id, contour)| (id, &*contour.path)));
    let with_earlier = |(id, Contour { path, .. }): (ContourId, &Contour)| {
        let others = index.near(path.pieces(), SAME_POINT).into_iter().filter(|&other| other <= id);
        let mut found = Vec::new();
        for other in others {
            let place = if other == id { self_crossing(path) } else { crossing(path, &contours[other].path) };
            found.extend(place.map(|place| Crossing { loops: [other, id], place, may_be_welded: true }));
        }
        found
    };
    par_enumerated(contours).flat_map_iter(with_earlier).collect()
}

/// Warns of each crossing.
pub fn warn(
    crossings: &[Crossing],
    contours: &IdSlice<ContourId, Contour>,
    layers: &IdSlice<LayerId, String>,
    log: &mut Log,
) {
    for crossing @ &Crossing { loops: [a, b], .. } in crossings {
        let message = if a == b { "a contour crosses itself" } else { "two contours cross" };
        let notice = crossing.notice(Kind::Crossing, message, contours).on(&layers[contours[b].layer]);
        log.warn(notice.advised_first("Cut as drawn, that spoils the part."));
    }
}

/// Between its contacts with `other`, a loop is inside or outside. It crosses if it is clearly both.
fn crossing(path: &Path, other: &Path) -> Option<Point> {
    let mut stations = Vec::new();
    path.near_pairs(other, SAME_POINT, |i, j| {
        stations.extend(
            contacts(&path.pieces()[i], &other.pieces()[j], SAME_POINT).into_iter().map(|(t, _)| path.station(i, t)),
        );
    });
    stations.sort_by(f64::total_cmp);
    stations.push(stations.first()? + path.length());
    let (mut inside, mut outside) = (None, false);
    for pair in stations.windows(2) {
        let mut points = TRIAL_SHARES.into_iter().map(|share| path.at(pair[0] + (pair[1] - pair[0]) * share));
        match points.find(|&p| other.distance_to(p) > TOUCH).map(|p| other.contains(p)) {
            Some(true) => inside = inside.or(Some(path.at(pair[0]))),
            Some(false) => outside = true,
            None => {}
        }
    }
    inside.filter(|_| outside)
}

/// A crossing counts if both of the loops that it makes have some width.
fn self_crossing(path: &Path) -> Option<Point> {
    let mut found = None;
    path.near_pairs(path, 0.0, |i, j| {
        for (s, t) in crossings(&path.pieces()[i], &path.pieces()[j]).filter(|_| i < j) {
            let (from, to) = (path.station(i, s), path.station(j, t));
            let (inner, outer) = (to - from, path.length() - (to - from));
            let wide =
                |from: f64, length: f64| Path::new(path.stretch(from, length)).area().abs() > length * TOUCH / 2.0;
            if found.is_none()
                && inner.min(outer) > LEAST_LOOP_IN_TOLERANCES * TOUCH
                && wide(from, inner)
                && wide(to, outer)
                && changes_side(path, from, to)
            {
                found = Some(path.at(from));
            }
        }
    });
    found
}

/// Tells a crossing from a touch, by where the path comes from and goes on its two passes.
fn changes_side(path: &Path, first: f64, second: f64) -> bool {
    let way = |station: f64, step: f64| path.at(station + step) - path.at(station);
    let angle = |v| crate::geometry::turn(way(first, TOUCH), v).rem_euclid(std::f64::consts::TAU);
    let back = angle(way(first, -TOUCH));
    (angle(way(second, TOUCH)) < back) != (angle(way(second, -TOUCH)) < back)
}
