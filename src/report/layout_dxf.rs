//! Sheets as a drawing that converts to the same parts, and a remnant as one that can be used again.

use crate::geometry::{Path, Point, Vector, vector};
pub use crate::import::is_saved_layout;
use crate::import::{CUT_LAYER, MARK_LAYER, SAVED_LAYOUT_HEAD, SHEET_LAYER};
use crate::nest::Nest;
use crate::settings::{OutputUnits, RemnantHead};
use dxf::entities::{Entity, EntityType, LwPolyline, ModelPoint};
use dxf::enums::{AcadVersion, DrawingUnits, Units};
use dxf::tables::Layer;
use dxf::{Color, Drawing, DxfResult, LwPolylineVertex};

/// The layers and their colours: grey, white and green.
const SHEET: (&str, u8) = (SHEET_LAYER, 8);
const CUT: (&str, u8) = (CUT_LAYER, 7);
const MARK: (&str, u8) = (MARK_LAYER, 3);
const REMNANT_LAYER: &str = "0";
/// Millimetres between one sheet and the next.
const APART: f64 = 100.0;

/// The sheets in a row, from the left.
pub fn layout_dxf<'a>(nests: impl Iterator<Item = &'a Nest>, units: OutputUnits) -> DxfResult<Vec<u8>> {
    let (mut drawing, mut shift) = (empty_drawing(units), Vector::zero());
    for nest in nests {
        let slits = nest.slits_and_crop().0.iter().map(|slit| &slit.path);
        let cuts = nest.contours.iter().map(|contour| &contour.path).chain(slits);
        let paths = nest.sheet.iter().map(|path| (path, SHEET)).chain(cuts.map(|path| (path, CUT)));
        for (path, (layer, _)) in paths.chain(nest.marks.iter().map(|mark| (&mark.path, MARK))) {
            add(&mut drawing, path, layer, shift, units);
        }
        shift += vector(nest.sheet.as_ref().map_or(nest.bounds(), |sheet| sheet.bounds()).max.x + APART, 0.0);
    }
    let mut bytes = SAVED_LAYOUT_HEAD.to_vec();
    drawing.save(&mut bytes).map(|()| bytes)
}

/// A plate's edge and its holes, with the corner of its box at 0,0.
pub fn remnant_dxf(loops: &[Path], head: &RemnantHead, units: OutputUnits) -> DxfResult<Vec<u8>> {
    let mut drawing = empty_drawing(units);
    for path in loops {
        add(&mut drawing, path, REMNANT_LAYER, -loops[0].bounds().min.to_vector(), units);
    }
    let mut bytes = head.to_bytes();
    drawing.save(&mut bytes).map(|()| bytes)
}

fn add(drawing: &mut Drawing, path: &Path, layer: &str, shift: Vector, units: OutputUnits) {
    let mut entity = Entity::new(entity_of(path, |place| (place + shift) / units.in_mm()));
    entity.common.layer = layer.into();
    drawing.add_entity(entity);
}

fn empty_drawing(units: OutputUnits) -> Drawing {
    let mut drawing = Drawing::new();
    let header = &mut drawing.header;
    let is_metric = units == OutputUnits::Mm;
    // In later versions the library writes a transparency that other readers refuse.
    header.version = AcadVersion::R2000;
    header.default_drawing_units = if is_metric { Units::Millimeters } else { Units::Inches };
    header.drawing_units = if is_metric { DrawingUnits::Metric } else { DrawingUnits::English };
    // The same job gives the same bytes.
    (header.creation_date, header.creation_date_universal) = Default::default();
    (header.update_date, header.update_date_universal) = Default::default();
    (header.fingerprint_guid, header.version_guid) = Default::default();
    for (name, colour) in [SHEET, CUT, MARK] {
        drawing.add_layer(Layer { name: name.into(), color: Color::from_index(colour), ..Layer::default() });
    }
    drawing
}

/// A polyline whose bulges are the arcs, or a point for a centre mark.
fn entity_of(path: &Path, drawn: impl Fn(Point) -> Point) -> EntityType {
    let start = drawn(path.start());
    if path.length() == 0.0 {
        return EntityType::ModelPoint(ModelPoint::new(dxf::Point::new(start.x, start.y, 0.0)));
    }
    let vertex = |(place, sweep): (Point, f64)| {
        let Point { x, y, .. } = drawn(place);
        LwPolylineVertex { x, y, bulge: (sweep / 4.0).tan(), ..LwPolylineVertex::default() }
    };
    let end = (!path.is_closed()).then(|| (path.end(), 0.0));
    let vertices = path.pieces().iter().map(|piece| (piece.from, piece.sweep())).chain(end).map(vertex).collect();
    let mut polyline = LwPolyline { vertices, ..LwPolyline::default() };
    polyline.set_is_closed(path.is_closed());
    EntityType::LwPolyline(polyline)
}
