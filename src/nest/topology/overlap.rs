//! Parts that are drawn a little way into each other.

use crate::geometry::{Point, SAME_POINT, contacts};
use crate::id::IdSlice;
use crate::nest::contour::{Contour, ContourId, Crossing};

/// Each piece inside the other part is measured in this many steps. Even, since an arc is deepest at its middle.
const STEPS: u32 = 16;

/// How far one part reaches into another, and where.
#[derive(Clone, Copy)]
pub struct Overlap {
    pub depth: f64,
    pub place: Point,
}

/// Whether the same scrap lies beside both: two outlines side by side, or an outline and the hole that it lies in.
pub fn face_each_other(contours: &IdSlice<ContourId, Contour>, a: ContourId, b: ContourId) -> bool {
    let scrap = |id: ContourId| if contours[id].is_hole { Some(id) } else { contours[id].parent };
    a != b && scrap(a) == scrap(b)
}

/// The deepest point of either contour in the other's metal. `None` if they at most touch.
pub fn overlap(one: &Contour, other: &Contour) -> Option<Overlap> {
    let mut inside = points_inside(one, other);
    inside.extend(points_inside(other, one));
    inside.into_iter().max_by(|a, b| a.depth.total_cmp(&b.depth))
}

/// Takes out the crossings of neighbours that overlap by less than `slight`, and returns the deepest of those.
pub fn take_slight(crossings: &mut Vec<Crossing>, contours: &IdSlice<ContourId, Contour>, slight: f64) -> f64 {
    let mut deepest: f64 = 0.0;
    crossings.retain(|&Crossing { loops: [a, b], .. }| {
        if slight == 0.0 || !face_each_other(contours, a, b) {
            return true;
        }
        let found = overlap(&contours[a], &contours[b]).filter(|found| found.depth < slight);
        deepest = deepest.max(found.map_or(0.0, |found| found.depth));
        found.is_none()
    });
    deepest
}

fn points_inside(Contour { path, .. }: &Contour, other: &Contour) -> Vec<Overlap> {
    let mut stations = Vec::new();
    path.near_pairs(&other.path, SAME_POINT, |i, j| {
        let met = contacts(&path.pieces()[i], &other.path.pieces()[j], SAME_POINT);
        stations.extend(met.into_iter().map(|(t, _)| path.station(i, t)));
    });
    stations.sort_by(f64::total_cmp);
    stations.extend(stations.first().map(|first| first + path.length()));
    let is_in_metal = |p: Point| other.path.contains(p) != other.is_hole;
    let mut found = Vec::new();
    for pair in stations.windows(2).filter(|pair| is_in_metal(path.at(pair[0].midpoint(pair[1])))) {
        for piece in path.stretch(pair[0], pair[1] - pair[0]) {
            let places = (0..=STEPS).map(|step| piece.at(f64::from(step) / f64::from(STEPS)));
            let inside = places.filter(|&place| is_in_metal(place));
            found.extend(inside.map(|place| Overlap { depth: other.path.distance_to(place), place }));
        }
    }
    found
}
