//! A shape at a place, and what it feels there from another or from the sheet's edges.

use super::field::Distance;
use super::shape::Shape;
use crate::geometry::{Bounds, Point, Vector, left_of, vector};
use std::f64::consts::{FRAC_PI_2, PI};

/// A corner of a hull counts in full if one of its sides is this share of the part's radius. Along a curve, many
/// corners count as one.
const FULL_SIDE: f64 = 0.1;

/// Where a shape's centre is, and how far it is turned anticlockwise about that, in radians.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub at: Point,
    pub angle: f64,
}

/// How a cost grows as a part is moved, and as it is turned.
#[derive(Clone, Copy, Default)]
pub struct Push {
    pub force: Vector,
    pub torque: f64,
}

impl Push {
    pub fn add(&mut self, other: Self, times: f64) {
        self.force += other.force * times;
        self.torque += other.torque * times;
    }

    /// The same contact as the part at `to` feels it, where this is what the part at `from` does.
    pub fn reaction(self, from: Point, to: Point) -> Self {
        Self { force: -self.force, torque: -self.torque - (from - to).cross(self.force) }
    }
}

/// What the probes feel.
#[derive(Clone, Copy, Default)]
pub struct Penetration {
    /// The sum of the squares of their depths.
    pub energy: f64,
    pub deepest: f64,
    /// The energy's gradient.
    pub push: Push,
    /// How many were tried, which is the measure of the search's effort.
    pub steps: u64,
}

impl Penetration {
    /// Whether a probe at this distance is within `reach`, and so is added.
    fn try_probe(&mut self, arm: Vector, distance: Distance, reach: f64) -> bool {
        self.steps += 2;
        if distance.signed < reach {
            self.add(reach - distance.signed, 1.0, arm, distance.outwards);
        }
        distance.signed < reach
    }

    /// One probe, at `arm` from the centre, that would get out along `outwards`.
    fn add(&mut self, depth: f64, weight: f64, arm: Vector, outwards: Vector) {
        self.energy += weight * depth * depth;
        self.deepest = self.deepest.max(depth);
        self.push.add(Push { force: outwards, torque: arm.cross(outwards) }, -2.0 * weight * depth);
    }
}

#[derive(Clone, Copy)]
pub struct PosedShape<'a> {
    pub shape: &'a Shape,
    pub pose: Pose,
    pub bounds: Bounds,
    /// One of its shape's pierces, which other parts must keep clear of.
    pub pierce: Option<Point>,
    /// The angle's cosine and sine, and the box about its centre.
    turn: Vector,
    own_bounds: Bounds,
}

fn turned(v: Vector, turn: Vector) -> Vector {
    v * turn.x + left_of(v) * turn.y
}

fn turned_back(v: Vector, turn: Vector) -> Vector {
    v * turn.x - left_of(v) * turn.y
}

impl<'a> PosedShape<'a> {
    pub fn new(shape: &'a Shape, pose: Pose) -> Self {
        let (sin, cos) = pose.angle.sin_cos();
        let turn = vector(cos, sin);
        let own_bounds = shape.hull.bounds_at(pose.angle, turn);
        Self { shape, pose, turn, own_bounds, pierce: None, bounds: own_bounds.translate(pose.at.to_vector()) }
    }

    pub fn moved(&self, by: Vector) -> Self {
        self.posed(Pose { at: self.pose.at + by, ..self.pose })
    }

    /// The same shape elsewhere. Its box is made anew, since a trial far away would round the old one.
    pub fn posed(&self, pose: Pose) -> Self {
        if pose.angle == self.pose.angle {
            Self { pose, bounds: self.own_bounds.translate(pose.at.to_vector()), ..*self }
        } else {
            Self { pierce: self.pierce, ..Self::new(self.shape, pose) }
        }
    }

    /// The same place, with this pierce.
    pub fn with_pierce(&self, pierce: Option<Point>) -> Self {
        Self { pierce, ..*self }
    }

    /// Where a point of its shape lies.
    pub fn on_the_sheet(&self, own: Point) -> Point {
        self.pose.at + turned(own.to_vector(), self.turn)
    }

    /// The least that a place on the sheet can be from its true edge. It is exact only near the edge.
    pub fn distance_to(&self, place: Point) -> f64 {
        self.shape.field.distance(turned_back(place - self.pose.at, self.turn).to_point()).signed - self.shape.skin
    }

    fn feel_with_pierce(&self, other: &Self, (turn, shift): (Vector, Vector), reach: f64, felt: &mut Penetration) {
        if let Some(pierce) = self.pierce {
            let arm = turned(pierce.to_vector(), turn);
            let (place, reach) = ((arm + shift).to_point(), reach + self.shape.pierce_radius);
            if !other.shape.field.is_beyond(place, reach) {
                felt.try_probe(arm, other.shape.field.distance(place), reach);
            }
        }
    }

    /// The turn and then the shift that take its own points to the other's.
    fn seen_from(&self, other: &Self) -> (Vector, Vector) {
        (turned_back(self.turn, other.turn), turned_back(self.pose.at - other.pose.at, other.turn))
    }

    /// The distance within which their simplified edges are too close.
    pub(super) fn reach(&self, other: &Self, gap: f64) -> f64 {
        gap + self.shape.skin + other.shape.skin
    }

    /// How far the two are within `gap` of each other. The push is on this one. It stops once the energy is `enough`.
    pub fn overlap(&self, other: &Self, gap: f64, enough: f64) -> Penetration {
        let reach = self.reach(other, gap);
        let own = self.feel(other, reach, enough, |_| {});
        if own.energy >= enough {
            own
        } else {
            self.both_ways(own, other, other.feel(self, reach, enough - own.energy, |_| {}))
        }
    }

    /// The overlap that the probes on their edges feel, without the inner discs.
    pub fn overlap_of_edges(&self, other: &Self, gap: f64) -> Penetration {
        let reach = self.reach(other, gap);
        self.both_ways(self.feel_with_edge(other, reach), other, other.feel_with_edge(self, reach))
    }

    fn feel_with_edge(&self, other: &Self, reach: f64) -> Penetration {
        let mut touching = Vec::new();
        self.feel(other, reach, f64::INFINITY, |probe| touching.push(probe));
        touching.retain(|&probe| self.shape.probes[probe].radius == 0.0);
        self.feel_with(&touching, other, reach)
    }

    /// What its own probes feel and what the other's do, as one overlap.
    pub(super) fn both_ways(&self, mut own: Penetration, other: &Self, theirs: Penetration) -> Penetration {
        own.push.add(theirs.push.reaction(other.pose.at, self.pose.at), 1.0);
        Penetration {
            energy: own.energy + theirs.energy,
            deepest: own.deepest.max(theirs.deepest),
            steps: own.steps + theirs.steps,
            ..own
        }
    }

    /// What its probes feel within `reach` of the other. `touch` is told the number of each that feels anything.
    pub(super) fn feel(&self, other: &Self, reach: f64, enough: f64, mut touch: impl FnMut(usize)) -> Penetration {
        let ((turn, shift), field) = (self.seen_from(other), &other.shape.field);
        let (mut felt, mut next) = (Penetration::default(), 0);
        while let Some(probe) = self.shape.probes.get(next).filter(|_| felt.energy < enough) {
            let arm = turned(probe.centre.to_vector(), turn);
            felt.steps += 1;
            if field.is_beyond((arm + shift).to_point(), reach + probe.radius) {
                next += probe.members;
            } else if probe.members == 0
                && felt.try_probe(arm, field.distance((arm + shift).to_point()), reach + probe.radius)
            {
                touch(next);
            }
            next += 1;
        }
        self.feel_with_pierce(other, (turn, shift), reach, &mut felt);
        felt.push.force = turned(felt.push.force, other.turn);
        felt
    }

    /// Feels the other shape with just these probes.
    pub(super) fn feel_with(&self, probes: &[usize], other: &Self, reach: f64) -> Penetration {
        let ((turn, shift), mut felt) = (self.seen_from(other), Penetration::default());
        for probe in probes.iter().map(|&number| &self.shape.probes[number]) {
            let arm = turned(probe.centre.to_vector(), turn);
            felt.try_probe(arm, other.shape.field.distance((arm + shift).to_point()), reach + probe.radius);
        }
        self.feel_with_pierce(other, (turn, shift), reach, &mut felt);
        felt.push.force = turned(felt.push.force, other.turn);
        felt
    }

    /// How far it stands out of the first box, and its pierce out of the second.
    pub fn overhang(&self, room: &Bounds, for_pierce: impl Fn() -> Bounds) -> Penetration {
        let (hull, mut felt) = (&self.shape.hull, Penetration::default());
        if let Some(place) = self.pierce.map(|pierce| self.on_the_sheet(pierce)) {
            let limits = for_pierce();
            let inwards = place.clamp(limits.min, limits.max) - place;
            if inwards != Vector::zero() {
                felt.add(inwards.length(), 1.0, place - self.pose.at, inwards.normalize());
            }
        }
        let edges = [
            (self.bounds.max.x - room.max.x, 0.0, vector(1.0, 0.0)),
            (self.bounds.max.y - room.max.y, FRAC_PI_2, vector(0.0, 1.0)),
            (room.min.x - self.bounds.min.x, PI, vector(-1.0, 0.0)),
            (room.min.y - self.bounds.min.y, -FRAC_PI_2, vector(0.0, -1.0)),
        ];
        for (deepest, angle, outwards) in edges.into_iter().filter(|&(deepest, ..)| deepest > 0.0) {
            let direction = turned_back(outwards, self.turn);
            let furthest = hull.furthest(angle - self.pose.angle, direction);
            let mut feel = |corner: usize| {
                let [before, at, after] =
                    [hull.beside(corner, false), corner, hull.beside(corner, true)].map(|c| hull.corners()[c]);
                let depth = deepest + (at - hull.corners()[furthest]).dot(direction);
                if depth > 0.0 {
                    let weight = ((after - before).length() / (FULL_SIDE * self.shape.radius)).min(1.0);
                    felt.add(depth, weight, turned(at.to_vector(), self.turn), -outwards);
                }
                felt.steps += 2;
                depth > 0.0
            };
            feel(furthest);
            let mut left = hull.corners().len() - 1;
            for is_after in [true, false] {
                let mut corner = hull.beside(furthest, is_after);
                while left > 0 && feel(corner) {
                    (corner, left) = (hull.beside(corner, is_after), left - 1);
                }
            }
        }
        felt
    }

    /// Whether their sides cross, which thin ones can do between the probes.
    pub fn crosses(&self, other: &Self) -> bool {
        let ((turn, shift), field) = (self.seen_from(other), &other.shape.field);
        let seen = |p: Point| (turned(p.to_vector(), turn) + shift).to_point();
        let parts = |(a, b): (Point, Point), (c, d): (Point, Point)| (b - a).cross(c - a) * (b - a).cross(d - a) < 0.0;
        let mut near = self.shape.field.sides().map(|(from, to)| (seen(from), seen(to)));
        near.any(|own| {
            !field.is_beyond(own.0.lerp(own.1, 0.5), own.0.distance_to(own.1) / 2.0)
                && field.sides().any(|theirs| parts(own, theirs) && parts(theirs, own))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::super::shape::Solid;
    use super::*;
    use crate::geometry::point;
    use crate::geometry::testing::rectangle;

    #[test]
    fn a_trial_far_away_leaves_no_trace() {
        let solid =
            Solid { outline: rectangle(0.0, 0.0, 485.26, 283.5).reversed(), holes: Vec::new(), extra_gap: None };
        let shapes = Shape::all(vec![solid], 5.0, None);
        let placed = PosedShape::new(&shapes[0], Pose { at: point(300.0, 200.0), angle: 0.0 });
        assert_eq!(placed.moved(vector(1e17, 0.0)).posed(placed.pose).bounds, placed.bounds);
    }
}
