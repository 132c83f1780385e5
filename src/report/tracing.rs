//! The way back from a sheet to its drawings, for a notice's place and for the editor.

use crate::geometry::{Piece, Placement, Point, Vector};
use crate::import::{Frame, Pen};
use crate::layout::Part;
use crate::notice::DrawnPlace;
use serde::Serialize;

/// A place further than this many millimetres from every part of a layout is in no drawing.
const BESIDE_A_PART: f64 = 20.0;

/// How the drawings lie on a sheet, and how they were read.
#[derive(Clone, Default, Serialize)]
pub struct Tracing {
    pub pens: Vec<Pen>,
    /// `None` where the picture is not that of one drawing, so that no edit can point into it.
    pub frame: Option<Frame>,
    /// The straight lines that divide the drawing's shapes, where they lie on the sheet.
    #[serde(skip)]
    pub dividers: Vec<Piece>,
    /// Empty unless the sheet is laid out.
    #[serde(skip)]
    pub copies: Vec<TracedCopy>,
}

/// One part of a layout as it was drawn, and how it was placed.
#[derive(Clone)]
pub struct TracedCopy {
    pub part: Part,
    pub placement: Placement,
    pub frame: Frame,
    /// The name of its drawing, if the order has several.
    pub drawing: Option<String>,
}

impl Tracing {
    /// After the sheet has been moved.
    pub fn moved(&self, shift: Vector) -> Self {
        let dividers = self.dividers.iter().map(|line| line.moved(shift)).collect();
        Self { frame: self.frame.map(|frame| frame.moved(shift)), dividers, ..self.clone() }
    }

    /// How far the sheet has been moved from where it is drawn.
    pub fn shift(&self) -> Vector {
        self.frame.map_or(Vector::zero(), |frame| frame.on_sheet(Point::origin()).to_vector())
    }

    /// A place on the sheet as CAD shows it. In a layout, that is beside the part with the nearest edge.
    pub fn as_drawn(&self, place: Point) -> Option<DrawnPlace> {
        if self.copies.is_empty() {
            return Some(DrawnPlace::new(self.frame?.as_drawn(place), None));
        }
        let (mut nearest, mut least) = (None, BESIDE_A_PART);
        for copy in &self.copies {
            let before = unplaced(&copy.placement, place);
            if !copy.part.outline().bounds().inflate(least, least).contains_inclusive(before) {
                continue;
            }
            let distance = copy.part.paths().map(|path| path.distance_to(before)).fold(f64::MAX, f64::min);
            if distance < least {
                least = distance;
                nearest = Some(DrawnPlace::new(copy.frame.as_drawn(before), copy.drawing.as_deref()));
            }
        }
        nearest
    }
}

/// The point that a placement takes to `place`.
fn unplaced(placement: &Placement, place: Point) -> Point {
    let [cos, sin, left, up] = placement.to_array();
    let (x, y) = (place.x - left, place.y - up);
    Point::new(x * cos + y * sin, y * cos - x * sin)
}
