//! What the editor needs besides the picture: the paths that a click can pick, and the drawing's layers.

use super::outline::outline;
use super::tracing::Tracing;
use crate::geometry::{Path, Piece, Placement};
use crate::import::Frame;
use crate::layout::Part;
use crate::nest::{Contour, Line, Nest, likeness};
use crate::settings::Likeness;
use serde::Serialize;

/// Only the editor asks for the targets, so they are made no sooner.
#[derive(Clone, Default)]
pub struct Editing {
    pub tracing: Tracing,
    pub nest: Option<Nest>,
}

/// A path that an edit can name.
#[derive(Serialize)]
pub struct Target {
    kind: TargetKind,
    path: String,
    contour: Likeness,
    /// How a layout has moved it from where the frame puts it.
    #[serde(skip_serializing_if = "Option::is_none")]
    placement: Option<[f64; 4]>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "kebab-case")]
enum TargetKind {
    Outline,
    Hole,
    Slit,
    Divider,
    Mark,
    Sheet,
    LeftOut,
}

impl Editing {
    pub fn targets(&self) -> Vec<Target> {
        let Tracing { frame: Some(frame), copies, dividers, .. } = &self.tracing else { return Vec::new() };
        if !copies.is_empty() {
            return copies.iter().flat_map(|copy| of_copy(&copy.part, &copy.placement, *frame)).collect();
        }
        // They come first, since a click on one is also on the outlines that it divides.
        let divider = |&line: &Piece| Target::new(TargetKind::Divider, &Path::new(vec![line]), None, *frame);
        dividers.iter().filter_map(divider).chain(self.nest.iter().flat_map(|nest| of_nest(nest, *frame))).collect()
    }
}

fn kinds<'a>(
    contours: &'a [Contour],
    slits: &'a [Line],
    marks: &'a [Line],
) -> impl Iterator<Item = (TargetKind, &'a Path)> {
    let contours = contours
        .iter()
        .map(|contour| (if contour.is_hole { TargetKind::Hole } else { TargetKind::Outline }, &*contour.path));
    let lines = |lines: &'a [Line], kind: TargetKind| lines.iter().map(move |line| (kind, &*line.path));
    contours.chain(lines(slits, TargetKind::Slit)).chain(lines(marks, TargetKind::Mark))
}

impl Target {
    /// A centre mark is none.
    fn new(kind: TargetKind, drawn: &Path, placement: Option<&Placement>, frame: Frame) -> Option<Self> {
        (drawn.length() > 0.0).then(|| Self {
            kind,
            path: outline(
                drawn.pieces().iter().map(|piece| placement.map_or(*piece, |placement| piece.placed(placement))),
            ),
            contour: likeness(drawn.pieces(), frame),
            placement: placement.map(|placement| placement.to_array()),
        })
    }
}

fn of_nest(nest: &Nest, frame: Frame) -> Vec<Target> {
    let sheet = nest.sheet.iter().map(|sheet| (TargetKind::Sheet, &**sheet));
    let left_out = nest.left_out.iter().map(|path| (TargetKind::LeftOut, &**path));
    let all = kinds(&nest.contours.raw, &nest.slits, &nest.marks).chain(sheet).chain(left_out);
    all.filter_map(|(kind, path)| Target::new(kind, path, None, frame)).collect()
}

fn of_copy(part: &Part, placement: &Placement, frame: Frame) -> impl Iterator<Item = Target> {
    kinds(&part.contours, &part.slits, &part.marks)
        .filter_map(move |(kind, path)| Target::new(kind, path, Some(placement), frame))
}
