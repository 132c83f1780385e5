//! Lays flat a drawing that is all in one plane other than the sheet's.

use super::shape::EntityShape;
use super::space::{Point3, Transform, Vector3, plane};

/// A point this many millimetres off the plane is still in it.
const IN_PLANE: f64 = 0.05;
/// A normal that rises less than this belongs to an upright plane.
const UPRIGHT: f64 = 1e-6;

/// Points that lie in a plane only if the whole shape does.
pub fn witnesses(shape: &EntityShape, transform: &Transform) -> Vec<Point3> {
    let (points, transform) = match shape {
        EntityShape::Polyline { vertices, normal, .. } => {
            let mut points: Vec<Point3> = vertices.iter().map(|&(point, _)| point).collect();
            // An arc spreads over its polyline's own plane.
            for &(point, _) in vertices.iter().filter(|(_, bulge)| *bulge != 0.0) {
                points.extend([point + Vector3::new(1.0, 0.0, 0.0), point + Vector3::new(0.0, 1.0, 0.0)]);
            }
            (points, plane(*normal).then(transform))
        }
        EntityShape::Conic(conic) => (vec![conic.centre, conic.centre + conic.u, conic.centre + conic.v], *transform),
        EntityShape::Spline(spline) => (spline.points.clone(), *transform),
        _ => return Vec::new(),
    };
    points.into_iter().filter_map(|point| transform.transform_point3d(point)).collect()
}

/// The turn that lays the points on the sheet, if they span just one plane.
/// That is seen from above, or if it is upright from the front or the right.
pub fn turn_to_sheet(points: &[Point3]) -> Option<Transform> {
    let first = *points.first()?;
    let offsets = || points.iter().map(|&point| point - first);
    let longer = |a: &Vector3, b: &Vector3| a.square_length().total_cmp(&b.square_length());
    let along = offsets().max_by(longer)?.try_normalize()?;
    let across = offsets().map(|offset| along.cross(offset)).max_by(longer)?;
    let normal = across.try_normalize().filter(|_| across.length() > IN_PLANE)?;
    if offsets().any(|offset| offset.dot(normal).abs() > IN_PLANE) {
        return None;
    }
    let facing = if normal.z.abs() > UPRIGHT { normal.z } else { normal.x - normal.y };
    plane(normal * facing.signum()).inverse()
}
