//! What the stage hands on.

use crate::geometry::{Bounds, Piece, Point, Vector};
use crate::id::{IdVec, id};
use crate::notice::{Kind, Log, Notice, counted};
use crate::settings::{OutputUnits, Tuning};
use serde::Serialize;

id! {
    /// One of a drawing's layers, or the part of one that a rule for a colour picks out.
    LayerId
}

/// One entity's pieces, joined end to end.
pub struct Curve {
    pub pieces: Vec<Piece>,
    pub layer: LayerId,
}

/// A text that is marked, or that is large and lies on a layer that is cut.
pub struct DrawnText {
    /// Its first words, to name it by.
    pub words: String,
    pub bounds: Bounds,
    /// Of its capitals.
    pub height: f64,
    pub layer: LayerId,
    pub is_marked: bool,
}

/// The curves to cut and to mark, in millimetres, where they are drawn.
#[derive(Default)]
pub struct Drawing {
    pub curves: Vec<Curve>,
    /// A centre mark is one line of no length.
    pub marks: Vec<Curve>,
    pub texts: Vec<DrawnText>,
    /// The straight lines that divide its shapes, and are not marked. Nesting finds them.
    pub dividers: Vec<Piece>,
    pub layers: IdVec<LayerId, String>,
    /// The feed, power and passes that each layer has of its own.
    pub tunings: IdVec<LayerId, Tuning>,
    pub units: OutputUnits,
    /// Millimetres in one unit of the file.
    pub unit: f64,
    /// The flags for layers and colours that it was read with.
    pub selectors: Vec<Selector>,
    /// How many outlines of sheets it holds, with work on them or not. Nesting finds that.
    pub sheets_drawn: usize,
    /// Its parts will be laid out, so it does not matter where they are drawn.
    pub is_for_layout: bool,
    /// It is a layout that dxf2nc has saved, whose layers mean what their names say.
    pub is_saved_layout: bool,
}

/// A flag that picks a layer or a colour.
pub struct Selector {
    /// With its value, as in `--skip-layer "Bend"`.
    pub flag: String,
    /// It comes from settings that serve every drawing, and need match nothing.
    pub is_optional: bool,
    /// `None` if it matches something in this drawing.
    pub refusal: Option<Notice>,
}

/// How the file's own coordinates lie on the sheet.
#[derive(Clone, Copy, Serialize)]
pub struct Frame {
    pub unit: f64,
    shift: [f64; 2],
}

impl Frame {
    /// A place of the file, in millimetres on the sheet.
    pub fn on_sheet(self, drawn: Point) -> Point {
        drawn * self.unit + Vector::from(self.shift)
    }

    /// After the sheet has been moved.
    pub fn moved(self, shift: Vector) -> Self {
        Self { shift: (Vector::from(self.shift) + shift).to_array(), ..self }
    }

    /// A place on the sheet, in the file's own coordinates.
    pub fn as_drawn(self, place: Point) -> Point {
        (place - Vector::from(self.shift)) / self.unit
    }
}

impl Drawing {
    /// Before it is put on a sheet.
    pub fn frame(&self) -> Frame {
        Frame { unit: self.unit, shift: [0.0; 2] }
    }

    /// A new layer, with the job's own feed and power.
    pub fn add_layer(&mut self, name: &str) -> LayerId {
        self.tunings.push(Tuning::default());
        self.layers.push_and_get_key(name.into())
    }

    /// For a post that cannot mark: leaves the marks out, with a warning if there are any.
    pub fn drop_marks(&mut self, log: &mut Log) {
        let Some(first) = self.marks.first() else { return };
        let message =
            format!("this post cannot mark, so it leaves out {}", counted(self.marks.len(), "marking entity"));
        let notice =
            Notice::new(Kind::CannotMark, message, "Mark by hand, or give the post mark_start and mark_end templates.");
        let notice = notice.on(&self.layers[first.layer]);
        log.warn(match first.pieces.first() {
            Some(piece) => notice.at(piece.from),
            None => notice,
        });
        self.marks.clear();
    }
}
