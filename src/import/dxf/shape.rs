//! What an entity draws, in the coordinates of its block.

use super::space::{Point3, Transform, Vector3, plane, point3, vector3};
use super::spline::Spline;
use super::text::Text;
use crate::import::classify::NotForCutting;
use crate::notice::Notice;
use dxf::entities::{Entity, EntityType, Insert};
use std::f64::consts::TAU;

/// Angles this close to a whole turn apart, in radians, make one: files give them to six digits or so.
const WHOLE_TURN: f64 = 1e-5;
/// A whole turn that was rounded up, as to 6.2832, must not wrap round to nothing.
const ROUNDED_UP_TURN: f64 = 2e-3;
/// For guessing the count of pieces only: axes within this share of each other make a circle.
const ROUGHLY_ROUND: f64 = 0.01;
const PIECES_IN_CIRCLE: f64 = 2.0;
const PIECES_IN_ELLIPSE: f64 = 16.0;

pub enum EntityShape {
    /// Vertices and their bulges, in the plane of `normal`.
    Polyline {
        vertices: Vec<(Point3, f64)>,
        closed: bool,
        normal: Vector3,
    },
    Conic(Box<Conic>),
    Spline(Box<Spline>),
    Point(Point3),
    Insert(Box<Array>),
    Hatch(Box<Fill>),
    Text(Box<Text>),
    /// Never meant for cutting.
    Annotation(NotForCutting),
    /// May have been meant for cutting; named by its type.
    Unknown(String),
    /// A refusal, if it turns out to be needed.
    Broken(Box<Notice>),
}

impl EntityShape {
    /// About how many pieces an arc or ellipse becomes, so that a huge array is refused before it is expanded.
    pub fn conic_pieces(&self) -> u32 {
        let Self::Conic(conic) = self else { return 0 };
        let round = (conic.u.length() - conic.v.length()).abs() <= ROUGHLY_ROUND * conic.u.length();
        (conic.sweep / TAU * if round { PIECES_IN_CIRCLE } else { PIECES_IN_ELLIPSE }).round() as u32
    }
}

/// `centre + u cos t + v sin t`: an arc or an ellipse, which stays this under any transform.
pub struct Conic {
    pub centre: Point3,
    pub u: Vector3,
    pub v: Vector3,
    pub from: f64,
    pub sweep: f64,
}

/// The edges of one loop of a hatch; `None` if any cannot be read.
pub type Boundary = Option<Vec<EntityShape>>;

pub struct Fill {
    /// Takes the plane that the boundaries are drawn in to the block's frame.
    pub to_block: Transform,
    pub boundaries: Vec<Boundary>,
}

pub struct Array {
    /// Takes the block's base point to the first copy.
    pub first: Transform,
    pub counts: [u16; 2],
    pub steps: [Vector3; 2],
}

/// Anticlockwise from one angle to another. Ends that are a whole turn apart make the whole turn.
pub fn sweep(from: f64, to: f64) -> f64 {
    let whole = ((to - from).abs() - TAU).abs() < WHOLE_TURN || (TAU..TAU + ROUNDED_UP_TURN).contains(&(to - from));
    if whole { TAU } else { (to - from).rem_euclid(TAU) }
}

fn arc(centre: &dxf::Point, radius: f64, normal: &dxf::Vector, from: f64, sweep: f64) -> Option<EntityShape> {
    let plane = plane(vector3(normal));
    let [u, v] =
        [Vector3::new(radius, 0.0, 0.0), Vector3::new(0.0, radius, 0.0)].map(|axis| plane.transform_vector3d(axis));
    Some(EntityShape::Conic(Box::new(Conic { centre: plane.transform_point3d(point3(centre))?, u, v, from, sweep })))
}

fn array(insert: &Insert) -> Array {
    let plane = plane(vector3(&insert.extrusion_direction));
    let turned = Transform::rotation(0.0, 0.0, 1.0, lyon_geom::Angle::degrees(insert.rotation));
    let placed = turned.then_translate(point3(&insert.location).to_vector()).then(&plane);
    // The spacing turns with the block but is not scaled, and a Z scale means nothing on a sheet.
    let steps = [Vector3::new(insert.column_spacing, 0.0, 0.0), Vector3::new(0.0, insert.row_spacing, 0.0)];
    Array {
        first: placed.pre_scale(insert.x_scale_factor, insert.y_scale_factor, 1.0),
        counts: [insert.column_count, insert.row_count].map(|count| count.max(1) as u16),
        steps: steps.map(|step| placed.transform_vector3d(step)),
    }
}

/// `None` for an entity that makes no sense.
pub fn shape_of(entity: &Entity) -> Option<EntityShape> {
    let world = Vector3::zero();
    Some(match &entity.specific {
        EntityType::Line(line) => EntityShape::Polyline {
            vertices: vec![(point3(&line.p1), 0.0), (point3(&line.p2), 0.0)],
            closed: false,
            normal: world,
        },
        EntityType::ModelPoint(point) => EntityShape::Point(point3(&point.location)),
        EntityType::Circle(circle) => arc(&circle.center, circle.radius, &circle.normal, 0.0, TAU)?,
        EntityType::Arc(a) => {
            let from = a.start_angle.to_radians();
            let sweep = sweep(from, a.end_angle.to_radians());
            if sweep == 0.0 && a.radius != 0.0 {
                // Some programs show this as a whole circle, and others as nothing.
                return Some(EntityShape::Unknown("zero-angle ARC".into()));
            }
            arc(&a.center, a.radius, &a.normal, from, sweep)?
        }
        EntityType::Ellipse(ellipse) => {
            let u = vector3(&ellipse.major_axis);
            let normal = plane(vector3(&ellipse.normal)).transform_vector3d(Vector3::new(0.0, 0.0, 1.0));
            let (from, v) = (ellipse.start_parameter, normal.cross(u) * ellipse.minor_axis_ratio);
            let sweep = Some(sweep(from, ellipse.end_parameter)).filter(|&sweep| sweep > 0.0).unwrap_or(TAU);
            EntityShape::Conic(Box::new(Conic { centre: point3(&ellipse.center), u, v, from, sweep }))
        }
        EntityType::LwPolyline(polyline) => EntityShape::Polyline {
            vertices: polyline
                .vertices
                .iter()
                .map(|vertex| (Point3::new(vertex.x, vertex.y, entity.common.elevation), vertex.bulge))
                .collect(),
            closed: polyline.is_closed(),
            normal: vector3(&polyline.extrusion_direction),
        },
        EntityType::Polyline(polyline) if polyline.flags & (16 | 64) != 0 => {
            EntityShape::Unknown("POLYLINE mesh".into())
        }
        EntityType::Polyline(polyline) => {
            // Flag 16 marks the frame of a spline-fit polyline, which is not on the curve.
            let on_curve = polyline.vertices().filter(|vertex| vertex.flags & 16 == 0);
            // A flat polyline's height is in its head, and shifts it on the sheet if its plane leans.
            let elevation = Some(polyline.location.z).filter(|&z| z != 0.0 && !polyline.is_3d_polyline());
            let place = |p: &dxf::Point| Point3::new(p.x, p.y, elevation.unwrap_or(p.z));
            let vertices: Vec<_> = on_curve.map(|vertex| (place(&vertex.location), vertex.bulge)).collect();
            if vertices.is_empty() && polyline.vertices().next().is_some() {
                return Some(EntityShape::Unknown("POLYLINE spline frame".into()));
            }
            let normal = if polyline.is_3d_polyline() { world } else { vector3(&polyline.normal) };
            EntityShape::Polyline { vertices, closed: polyline.is_closed(), normal }
        }
        EntityType::Spline(spline) => EntityShape::Spline(Box::new(Spline::new(spline)?)),
        EntityType::Insert(insert) if insert.x_scale_factor == 0.0 || insert.y_scale_factor == 0.0 => {
            EntityShape::Unknown("zero-scale INSERT".into())
        }
        EntityType::Insert(insert) => EntityShape::Insert(Box::new(array(insert))),
        _ => return None,
    })
}
