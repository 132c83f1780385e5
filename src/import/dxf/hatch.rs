//! The boundaries of a hatch, as shapes that can be cut.

use super::pairs::number;
use super::records::Record;
use super::shape::{Boundary, Conic, EntityShape, Fill, sweep};
use super::space::{Point3, Vector3, plane};
use super::spline::Spline;

/// The group codes that begin a boundary and an edge, and those of which one follows the last boundary.
const BOUNDARY: u16 = 92;
const EDGE: u16 = 72;
const AFTER_BOUNDARIES: [u16; 4] = [75, 76, 78, 98];
const IS_POLYLINE: i32 = 2;

/// A run of group codes with their numbers.
#[derive(Clone, Copy)]
struct HatchNumbers<'a>(&'a [(u16, f64)]);

impl HatchNumbers<'_> {
    fn all(self, code: u16) -> impl Iterator<Item = f64> {
        self.0.iter().filter(move |&&(own, _)| own == code).map(|&(_, value)| value)
    }

    fn first(self, code: u16) -> Option<f64> {
        self.all(code).next()
    }

    fn points(self, x_code: u16) -> impl Iterator<Item = Point3> {
        self.all(x_code).zip(self.all(x_code + 10)).map(|(x, y)| Point3::new(x, y, 0.0))
    }

    /// The runs that each begin with `code`.
    fn runs(self, code: u16) -> impl Iterator<Item = Self> {
        self.0.chunk_by(move |_, next| next.0 != code).filter(move |run| run[0].0 == code).map(HatchNumbers)
    }
}

/// Every boundary of the hatch, in its own plane.
pub fn fill(record: &Record) -> Fill {
    let pairs: Vec<(u16, f64)> = record.pairs().filter_map(|pair| Some((pair.code?, number(pair.value)?))).collect();
    let end = pairs.iter().position(|(code, _)| AFTER_BOUNDARIES.contains(code)).unwrap_or(pairs.len());
    let numbers = HatchNumbers(&pairs[..end]);
    let [x, y, z, elevation] = [210, 220, 230, 30].map(|code| numbers.first(code).unwrap_or(0.0));
    Fill {
        to_block: plane(Vector3::new(x, y, z)).pre_translate(Vector3::new(0.0, 0.0, elevation)),
        boundaries: numbers.runs(BOUNDARY).map(boundary).collect(),
    }
}

fn boundary(numbers: HatchNumbers) -> Boundary {
    let is_polyline = numbers.first(BOUNDARY).is_some_and(|flags| flags as i32 & IS_POLYLINE != 0);
    if is_polyline { polyline(numbers).map(|shape| vec![shape]) } else { numbers.runs(EDGE).map(edge).collect() }
}

fn polyline(numbers: HatchNumbers) -> Option<EntityShape> {
    let vertex = |run: HatchNumbers| Some((run.points(10).next()?, run.first(42).unwrap_or(0.0)));
    let vertices = numbers.runs(10).map(vertex).collect::<Option<_>>()?;
    Some(EntityShape::Polyline { vertices, closed: true, normal: Vector3::zero() })
}

fn edge(numbers: HatchNumbers) -> Option<EntityShape> {
    let point = |code: u16| numbers.points(code).next();
    match numbers.first(EDGE)? as i32 {
        1 => {
            let vertices = vec![(point(10)?, 0.0), (point(11)?, 0.0)];
            Some(EntityShape::Polyline { vertices, closed: false, normal: Vector3::zero() })
        }
        2 => conic(numbers, Vector3::new(numbers.first(40)?, 0.0, 0.0), 1.0),
        3 => conic(numbers, point(11)?.to_vector(), numbers.first(40)?),
        4 => spline(numbers),
        _ => None,
    }
}

/// A clockwise edge counts its angles clockwise, and an ellipse's are true angles, not parameters.
fn conic(numbers: HatchNumbers, u: Vector3, ratio: f64) -> Option<EntityShape> {
    let sense = if numbers.first(73) == Some(0.0) { -1.0 } else { 1.0 };
    let (start, end) = (numbers.first(50)?.to_radians(), numbers.first(51)?.to_radians());
    let parameter = |angle: f64| angle.sin().atan2(ratio * angle.cos());
    let (from, whole) = (parameter(start), std::f64::consts::TAU);
    let sweep = if sweep(start, end) == whole { whole } else { (parameter(end) - from).rem_euclid(whole) };
    let v = Vector3::new(-u.y, u.x, 0.0) * ratio * sense;
    Some(EntityShape::Conic(Box::new(Conic { centre: numbers.points(10).next()?, u, v, from, sweep })))
}

fn spline(numbers: HatchNumbers) -> Option<EntityShape> {
    let points = |code: u16| numbers.points(code).map(|p| dxf::Point::new(p.x, p.y, 0.0)).collect();
    let spline = dxf::entities::Spline {
        degree_of_curve: numbers.first(94)? as i32,
        flags: if numbers.first(74) == Some(1.0) { 2 } else { 0 },
        knot_values: numbers.all(40).collect(),
        weight_values: numbers.all(42).collect(),
        control_points: points(10),
        fit_points: points(11),
        ..Default::default()
    };
    Some(EntityShape::Spline(Box::new(Spline::new(&spline)?)))
}
