//! The points at which a part feels its neighbours: along its edges, and a few discs deep inside it.

use super::field::Field;
use super::polygon::Polygon;
use crate::geometry::{Bounds, Point};

/// Without these, a part that lay exactly on its twin would hardly feel it.
const INNER_DISCS: usize = 6;
/// Probes or groups in one group.
const FAN: usize = 4;

/// A probe, or a disc round a group of them. A group comes just before its members.
#[derive(Clone, Copy)]
pub struct Probe {
    pub centre: Point,
    pub radius: f64,
    /// How many of the following entries are in this group; none for a probe.
    pub members: usize,
}

/// The inner discs, and then the corners and points at most `spacing` apart between them, in groups.
pub fn probes(polygons: &[Polygon], field: &Field, spacing: f64) -> Vec<Probe> {
    let mut all = inner_discs(field);
    for polygon in polygons {
        let along = |(from, to): (Point, Point)| {
            let count = (from.distance_to(to) / spacing).ceil().max(1.0);
            (0..count as usize).map(move |step| from.lerp(to, step as f64 / count))
        };
        add_grouped(&polygon.sides().flat_map(along).collect::<Vec<_>>(), &mut all);
    }
    all
}

/// The largest first, each about a point that no earlier one covers well.
fn inner_discs(field: &Field) -> Vec<Probe> {
    let mut inside: Vec<(Point, f64)> = field.inside().collect();
    let mut discs = Vec::new();
    while discs.len() < INNER_DISCS
        && let Some(&(centre, radius)) = inside.iter().max_by(|a, b| a.1.total_cmp(&b.1))
    {
        discs.push(Probe { centre, radius, members: 0 });
        inside.retain(|&(other, depth)| other.distance_to(centre) > radius + depth && 3.0 * depth > discs[0].radius);
    }
    discs
}

fn add_grouped(points: &[Point], all: &mut Vec<Probe>) {
    let centre = Bounds::from_points(points).center();
    let radius = points.iter().map(|point| point.distance_to(centre)).fold(0.0, f64::max);
    let group = all.len();
    all.push(Probe { centre, radius, members: 0 });
    if points.len() > 1 {
        points.chunks(points.len().div_ceil(FAN)).for_each(|chunk| add_grouped(chunk, all));
        all[group].members = all.len() - group - 1;
    }
}
