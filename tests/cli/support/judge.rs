//! Checks the points that a torch passes against a clean drawing, on plain polygons.

use super::gcode::arc_points;
use super::{Trace, Xy, distance};
use dxf::entities::EntityType;
use rstar::primitives::{GeomWithData, Line};
use rstar::{PointDistance, RTree};

const SLACK: f64 = 0.02;

pub type Segments = RTree<GeomWithData<Line<Xy>, usize>>;

pub struct Judge {
    /// Each with its part on the right.
    rings: Vec<Vec<Xy>>,
    parents: Vec<Option<usize>>,
    edges: Segments,
    pub kerf: f64,
    /// Millimetres of each contour that may stay uncut.
    pub uncut: f64,
    pub direction: bool,
}

pub fn index(pairs: impl Iterator<Item = (Xy, Xy)>) -> Segments {
    RTree::bulk_load(
        pairs.zip(0..).filter(|((a, b), _)| a != b).map(|((a, b), i)| GeomWithData::new(Line::new(a, b), i)).collect(),
    )
}

pub fn pairs(runs: &[Vec<Xy>]) -> impl Iterator<Item = (Xy, Xy)> + '_ {
    runs.iter().flat_map(|run| run.windows(2)).map(|pair| (pair[0], pair[1]))
}

pub fn area(ring: &[Xy]) -> f64 {
    ring.windows(2).map(|pair| pair[0].0 * pair[1].1 - pair[1].0 * pair[0].1).sum::<f64>() / 2.0
}

pub fn holds(ring: &[Xy], (x, y): Xy) -> bool {
    let crosses =
        |p: &&[Xy]| (p[0].1 > y) != (p[1].1 > y) && x < p[0].0 + (y - p[0].1) / (p[1].1 - p[0].1) * (p[1].0 - p[0].0);
    ring.windows(2).filter(crosses).count() % 2 == 1
}

/// Points at most half a millimetre apart, each with the length that it stands for.
pub fn along(a: Xy, b: Xy) -> impl Iterator<Item = (Xy, f64)> {
    let count = (distance(a, b) * 2.0).ceil();
    let shares = (0..count as usize).map(move |i| (i as f64 + 0.5) / count);
    shares.map(move |t| ((a.0 + (b.0 - a.0) * t, a.1 + (b.1 - a.1) * t), distance(a, b) / count))
}

pub fn rings_of(mut dxf: &[u8]) -> Vec<Vec<Xy>> {
    let drawing = dxf::Drawing::load(&mut dxf).unwrap();
    let scale = if drawing.header.default_drawing_units == dxf::enums::Units::Inches { 25.4 } else { 1.0 };
    let at = |x: f64, y: f64| (x * scale, y * scale);
    let arc = |c: &dxf::Point, radius: f64, from: f64, sweep: f64| {
        let start = at(c.x + radius * from.to_radians().cos(), c.y + radius * from.to_radians().sin());
        [vec![start], arc_points(start, at(c.x, c.y), sweep.to_radians())].concat()
    };
    let mut runs: Vec<Vec<Xy>> = Vec::new();
    for entity in drawing.entities() {
        runs.push(match &entity.specific {
            EntityType::Line(line) => vec![at(line.p1.x, line.p1.y), at(line.p2.x, line.p2.y)],
            EntityType::Circle(circle) => arc(&circle.center, circle.radius, 0.0, 360.0),
            EntityType::Arc(a) => {
                arc(&a.center, a.radius, a.start_angle, (a.end_angle - a.start_angle).rem_euclid(360.0))
            }
            EntityType::LwPolyline(polyline) => {
                let mut points = vec![at(polyline.vertices[0].x, polyline.vertices[0].y)];
                for (v, w) in polyline.vertices.iter().zip(polyline.vertices.iter().cycle().skip(1)) {
                    let k = (1.0 - v.bulge * v.bulge) / (4.0 * v.bulge);
                    let centre = at((v.x + w.x) / 2.0 - (w.y - v.y) * k, (v.y + w.y) / 2.0 + (w.x - v.x) * k);
                    points.extend(if v.bulge == 0.0 {
                        vec![at(w.x, w.y)]
                    } else {
                        arc_points(at(v.x, v.y), centre, 4.0 * v.bulge.atan())
                    });
                }
                points
            }
            other => panic!("the judge reads no {other:?}"),
        });
    }
    let mut rings = Vec::new();
    while let Some(mut ring) = runs.pop() {
        while distance(ring[0], ring[ring.len() - 1]) > 1e-3 {
            let meets = |p: &Xy| distance(*p, ring[ring.len() - 1]) < 1e-3;
            let mut next =
                runs.swap_remove(runs.iter().position(|run| meets(&run[0]) || meets(run.last().unwrap())).unwrap());
            if !meets(&next[0]) {
                next.reverse();
            }
            ring.extend(&next[1..]);
        }
        *ring.last_mut().unwrap() = ring[0];
        rings.push(ring);
    }
    rings
}

impl Judge {
    pub fn new(dxf: impl AsRef<[u8]>) -> Self {
        let mut rings = rings_of(dxf.as_ref());
        rings.iter_mut().filter(|ring| area(ring) < 0.0).for_each(|ring| ring.reverse());
        rings.sort_by(|a, b| area(a).total_cmp(&area(b)));
        let just_inside = |ring: &[Xy]| {
            let (a, b) = (ring[0], ring[1]);
            let step = 0.01 / distance(a, b);
            ((a.0 + b.0) / 2.0 - (b.1 - a.1) * step, (a.1 + b.1) / 2.0 + (b.0 - a.0) * step)
        };
        let parents: Vec<Option<usize>> = (0..rings.len())
            .map(|i| (i + 1..rings.len()).find(|&outer| holds(&rings[outer], just_inside(&rings[i]))))
            .collect();
        for (i, ring) in rings.iter_mut().enumerate() {
            if std::iter::successors(Some(i), |&inner| parents[inner]).count() % 2 == 1 {
                ring.reverse();
            }
        }
        Self { edges: index(pairs(&rings)), rings, parents, kerf: 0.0, uncut: 0.0, direction: true }
    }

    pub fn kerf(mut self, kerf: f64) -> Self {
        self.kerf = kerf;
        self
    }

    /// The distance to the nearest drawn line.
    pub fn clearance(&self, p: Xy) -> f64 {
        self.edges.nearest_neighbor(p).unwrap().distance_2(&p).sqrt()
    }

    /// A number for the part whose edge is nearest.
    pub fn part_at(&self, p: Xy) -> usize {
        let mut edge = self.edges.nearest_neighbor(p).unwrap().data;
        let ring = self
            .rings
            .iter()
            .position(|ring| edge.checked_sub(ring.len() - 1).map(|rest| edge = rest).is_none())
            .unwrap();
        if area(&self.rings[ring]) > 0.0 { self.parents[ring].unwrap() } else { ring }
    }

    pub fn in_a_part(&self, p: Xy) -> bool {
        self.rings.iter().filter(|ring| holds(ring, p)).count() % 2 == 1
    }

    /// Every contour is cut the right way round, inner before outer, and no cut enters a part.
    #[track_caller]
    pub fn passes(&self, trace: &Trace) {
        let (moves, half) = (index(pairs(&trace.cuts)), self.kerf / 2.0);
        let mut finished = Vec::new();
        for ring in &self.rings {
            let (mut last, mut missed, mut forwards) = (0, 0.0, 0.0);
            for (a, b) in pairs(std::slice::from_ref(ring)).filter(|(a, b)| a != b) {
                let heading = ((b.0 - a.0) / distance(a, b), (b.1 - a.1) / distance(a, b));
                let beside = along(a, b).map(|(p, length)| ((p.0 - heading.1 * half, p.1 + heading.0 * half), length));
                // An inside corner is out of the kerf's reach.
                for (p, length) in beside.filter(|&(p, _)| self.clearance(p) > half - 0.003) {
                    match moves.locate_within_distance(p, SLACK * SLACK).min_by_key(|found| found.data) {
                        Some(found) => {
                            let Line { from, to } = *found.geom();
                            forwards += length * (heading.0 * (to.0 - from.0) + heading.1 * (to.1 - from.1)).signum();
                            last = last.max(found.data);
                        }
                        None => missed += length,
                    }
                }
            }
            assert!(missed <= self.uncut, "{missed} mm of the contour at {:?} is not cut", ring[0]);
            assert!(!self.direction || forwards >= 0.0, "the contour at {:?} is cut backwards", ring[0]);
            finished.push(last);
        }
        for (inner, outer) in self.parents.iter().enumerate() {
            assert!(
                outer.is_none_or(|outer| finished[inner] < finished[outer]),
                "{:?} is cut too late",
                self.rings[inner][0]
            );
        }
        for cut in &trace.cuts {
            for (i, (p, _)) in pairs(std::slice::from_ref(cut)).flat_map(|(a, b)| along(a, b)).enumerate() {
                let clearance = self.clearance(p);
                // A cut that keeps clear of every line stays on the side where it began.
                let inside = (i == 0 || half < 0.3) && clearance > half + SLACK && self.in_a_part(p);
                assert!(clearance > half - SLACK && !inside, "the torch cuts into a part at {p:?}");
            }
        }
    }
}
