//! Where a slit or a mark lies: which contours must wait for it, and which part it belongs to.

use crate::geometry::{BoxIndex, Path, Point, TOUCH, crossings, gap};
use crate::id::IdSlice;
use crate::import::LayerId;
use crate::nest::contour::{Contour, ContourId, Line, part_of};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A path is tried in so many even steps, and besides between the places where it crosses an edge.
const EVEN_STEPS: u32 = 16;

/// A path with the contours that must wait for it: those that it touches, and the smallest of the others round it.
pub fn line(path: Path, layer: LayerId, contours: &IdSlice<ContourId, Contour>, index: &BoxIndex<ContourId>) -> Line {
    let mut within = Vec::new();
    let mut around = Vec::new();
    for id in index.near(path.bounds(), TOUCH) {
        if touches(&path, &contours[id].path) {
            within.push(id);
        } else if contours[id].path.contains(path.start()) {
            around.push(id);
        }
    }
    for &outer in &around {
        if around.iter().all(|&inner| contours[inner].parent != Some(outer)) {
            within.push(outer);
        }
    }
    within.sort_unstable();
    Line { layer, path: Arc::new(path), within }
}

fn touches(path: &Path, other: &Path) -> bool {
    let mut touches = false;
    path.near_pairs(other, TOUCH, |i, j| touches = touches || gap(&path.pieces()[i], &other.pieces()[j]).0 <= TOUCH);
    touches
}

/// The outlines of the parts that a line belongs to, which are those whose metal it runs over. A line that runs over
/// no metal belongs to the first part that it touches or in whose hole it lies, and otherwise to none.
pub fn owners(line: &Line, contours: &IdSlice<ContourId, Contour>) -> Vec<ContourId> {
    let near: BTreeSet<ContourId> = line.within.iter().map(|&id| part_of(contours, id)).collect();
    if near.len() <= 1 {
        return Vec::from_iter(near);
    }
    let points = points_on_every_side(&line.path, line.within.iter().map(|&id| &*contours[id].path));
    let mut under = Vec::new();
    for &part in &near {
        // The line never enters a hole that is not among those that wait for it.
        let mut edges = vec![part];
        edges.extend(line.within.iter().filter(|&&id| id != part && part_of(contours, id) == part));
        if points.iter().any(|&point| edges.iter().all(|&id| is_on_the_metal_side(&contours[id], point))) {
            under.push(part);
        }
    }
    if under.is_empty() { Vec::from_iter(near.first().copied()) } else { under }
}

fn is_on_the_metal_side(contour: &Contour, point: Point) -> bool {
    contour.path.contains(point) != contour.is_hole && contour.path.distance_to(point) > TOUCH
}

/// Points of a path, with at least one in each of the stretches into which the `edges` divide it.
pub fn points_on_every_side<'a>(path: &Path, edges: impl IntoIterator<Item = &'a Path>) -> Vec<Point> {
    let mut stations = Vec::new();
    for step in 0..=EVEN_STEPS {
        stations.push(path.length() * f64::from(step) / f64::from(EVEN_STEPS));
    }
    let mut borders = vec![0.0, path.length()];
    for edge in edges {
        path.near_pairs(edge, 0.0, |i, j| {
            borders.extend(crossings(&path.pieces()[i], &edge.pieces()[j]).map(|(t, _)| path.station(i, t)));
        });
    }
    borders.sort_by(f64::total_cmp);
    stations.extend(borders.windows(2).map(|pair| pair[0].midpoint(pair[1])));
    stations.into_iter().map(|station| path.at(station)).collect()
}
