//! Points and planes in the three dimensions of a drawing.

use lyon_geom::euclid::default::{Point3D, Transform3D, Vector3D};

pub type Point3 = Point3D<f64>;
pub type Vector3 = Vector3D<f64>;
pub type Transform = Transform3D<f64>;

/// A normal this close to the Z axis takes its X axis from Y. The DXF format fixes the number.
const NEAR_Z: f64 = 1.0 / 64.0;

/// From an entity's own coordinates to its block's, by the DXF arbitrary axis rule.
pub fn plane(normal: Vector3) -> Transform {
    let z = normal.try_normalize().filter(|z| z.is_finite()).unwrap_or(Vector3::new(0.0, 0.0, 1.0));
    let helper =
        if z.x.abs().max(z.y.abs()) < NEAR_Z { Vector3::new(0.0, 1.0, 0.0) } else { Vector3::new(0.0, 0.0, 1.0) };
    let x = helper.cross(z).normalize();
    let y = z.cross(x);
    let row = |axis: Vector3| [axis.x, axis.y, axis.z, 0.0];
    Transform::from_arrays([row(x), row(y), row(z), [0.0, 0.0, 0.0, 1.0]])
}

/// Converts the `dxf` crate's point.
pub fn point3(p: &dxf::Point) -> Point3 {
    Point3::new(p.x, p.y, p.z)
}

/// Converts the `dxf` crate's vector.
pub fn vector3(v: &dxf::Vector) -> Vector3 {
    Vector3::new(v.x, v.y, v.z)
}
