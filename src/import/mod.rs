//! From the bytes of a DXF file to lines and arcs in millimetres.

use crate::geometry::{Piece, point};
use crate::notice::{Log, Notice};
use crate::units::{INCH, OutputUnits};
use dxf::entities::EntityType;

/// One entity's pieces, joined end to end.
pub struct Curve {
    pub pieces: Vec<Piece>,
    pub layer: usize,
}

pub struct Drawing {
    pub curves: Vec<Curve>,
    pub layers: Vec<String>,
    pub units: OutputUnits,
}

pub fn import(mut bytes: &[u8], log: &mut Log) -> Result<Drawing, Notice> {
    let file = dxf::Drawing::load(&mut bytes).map_err(|error| {
        Notice::new("not-dxf", format!("the file is not a readable DXF: {error}"), "Export it again.")
    })?;
    let inch = file.header.default_drawing_units == dxf::enums::Units::Inches;
    let scale = if inch { INCH } else { 1.0 };
    let at = |x: f64, y: f64| point(x * scale, y * scale);
    let polyline = |vertices: Vec<(f64, f64, f64)>, closed: bool| -> Vec<Piece> {
        let pairs = vertices.iter().zip(vertices.iter().skip(1).chain(vertices.first().filter(|_| closed)));
        pairs.flat_map(|(a, b)| Piece::swept(at(a.0, a.1), at(b.0, b.1), 4.0 * a.2.atan())).collect()
    };
    let arc = |centre: &dxf::Point, radius: f64, from: f64, sweep: f64| -> Vec<Piece> {
        let start = at(centre.x + radius * from.to_radians().cos(), centre.y + radius * from.to_radians().sin());
        Piece::round(at(centre.x, centre.y), start, sweep.to_radians()).collect()
    };
    let mut drawing = Drawing {
        curves: Vec::new(),
        layers: Vec::new(),
        units: if inch { OutputUnits::Inch } else { OutputUnits::Mm },
    };
    for entity in file.entities() {
        let pieces = match &entity.specific {
            EntityType::Line(line) => vec![Piece::line(at(line.p1.x, line.p1.y), at(line.p2.x, line.p2.y))],
            EntityType::Circle(c) => arc(&c.center, c.radius, 0.0, 360.0),
            EntityType::Arc(a) => {
                arc(&a.center, a.radius, a.start_angle, (a.end_angle - a.start_angle).rem_euclid(360.0))
            }
            EntityType::LwPolyline(p) => {
                polyline(p.vertices.iter().map(|v| (v.x, v.y, v.bulge)).collect(), p.is_closed())
            }
            EntityType::Polyline(p) => {
                polyline(p.vertices().map(|v| (v.location.x, v.location.y, v.bulge)).collect(), p.is_closed())
            }
            other => {
                let name = format!("{other:?}").split('(').next().unwrap_or_default().to_uppercase();
                log.warn(
                    Notice::new("unknown-entity", format!("a {name} entity was not cut"), "Explode it in CAD.")
                        .on(&entity.common.layer),
                );
                continue;
            }
        };
        let layer = drawing.layers.iter().position(|name| *name == entity.common.layer).unwrap_or_else(|| {
            drawing.layers.push(entity.common.layer.clone());
            drawing.layers.len() - 1
        });
        drawing.curves.push(Curve { pieces, layer });
    }
    Ok(drawing)
}
