//! Outer rectangles that no layer calls a sheet, but that look like one.

use super::filling::is_filled_like_a_sheet;
use super::lettering::is_letter;
use crate::geometry::Path;
use crate::id::{IdSlice, IdVec};
use crate::import::LayerId;
use crate::nest::contour::{Contour, ContourId, children_of};
use crate::nest::features::Countersink;
use crate::nest::shapes::{as_circle, is_rectangle};
use crate::notice::{Change, Kind, Notice};

/// A remnant beside a whole sheet has at least this share of its area.
const LEAST_REMNANT: f64 = 0.25;
/// Sheets of one size differ by less than this, in millimetres.
const SAME_SIZE: f64 = 0.5;

/// The contours, from the outside in.
struct Hierarchy<'a> {
    contours: &'a IdSlice<ContourId, Contour>,
    children: IdVec<ContourId, Vec<ContourId>>,
    outermost: Vec<ContourId>,
}

/// The sheets for `--sheet outermost`: the one outermost contour, or those of several that can be sheets.
pub fn frames(contours: &IdSlice<ContourId, Contour>) -> Vec<ContourId> {
    Hierarchy::of(contours).frames()
}

/// Outer rectangles round several holes that have parts in them look more like sheets of parts with holes. So
/// do those that are filled as a sheet would be.
pub fn doubt_frames(contours: &IdSlice<ContourId, Contour>, layers: &IdSlice<LayerId, String>) -> Option<Notice> {
    let tree = Hierarchy::of(contours);
    let all_are_frames =
        tree.outermost.iter().all(|&id| is_rectangle(tree.path(id))) && tree.frames() == tree.outermost;
    let has_parts_with_holes = || tree.outermost.iter().map(|&id| tree.parts_with_holes(id)).sum::<usize>() >= 2;
    let is_filled = |&frame: &ContourId| {
        let shapes: Vec<&Contour> = tree.children[frame].iter().map(|&id| &contours[id]).collect();
        is_filled_like_a_sheet(&contours[frame], &shapes, layers)
    };
    if !all_are_frames || !(has_parts_with_holes() || tree.outermost.iter().any(is_filled)) {
        return None;
    }
    let (message, advice) = match tree.outermost.len() {
        1 => (
            "the outer rectangle is cut as a part, so the shapes in it are cut as holes".into(),
            "If it is the sheet, give --sheet outermost; if it is a sign or a part, --sheet none.",
        ),
        count => (
            format!("the {count} outer rectangles are cut as parts, so the shapes in them are cut as holes"),
            "If they are sheets, give --sheet outermost; if they are signs or parts, --sheet none.",
        ),
    };
    let first = &contours[*tree.outermost.first()?];
    let notice = Notice::new(Kind::MaybeTheSheet, message, advice).at(first.path.start()).on(&layers[first.layer]);
    let notice = notice.with_fix("This is the sheet", Change::set("sheet", "outermost"));
    Some(notice.with_fix("This is a part", Change::set("sheet", "none")))
}

impl<'a> Hierarchy<'a> {
    fn of(contours: &'a IdSlice<ContourId, Contour>) -> Self {
        let outermost = contours.keys().filter(|&id| contours[id].parent.is_none()).collect();
        Self { contours, children: children_of(contours), outermost }
    }

    fn path(&self, id: ContourId) -> &'a Path {
        &self.contours[id].path
    }

    /// A small rectangle, or one with only round holes, is a part that lies outside the sheets.
    fn frames(&self) -> Vec<ContourId> {
        if self.outermost.len() == 1 {
            return self.outermost.clone();
        }
        let area = |id: ContourId| self.path(id).area().abs();
        let largest = self.outermost.iter().map(|&id| area(id)).fold(0.0, f64::max);
        let is_part = |id: ContourId, frame: ContourId| {
            !self.children[id].is_empty()
                || (area(frame) >= LEAST_REMNANT * largest && as_circle(self.path(id)).is_none())
        };
        let holds_parts = |frame: ContourId| self.children[frame].iter().any(|&id| is_part(id, frame));
        let rectangles = self.outermost.iter().copied().filter(|&id| is_rectangle(self.path(id)));
        let sizes: Vec<_> =
            rectangles.clone().filter(|&id| holds_parts(id)).map(|id| self.path(id).bounds().size()).collect();
        let has_a_sheets_size = |id: ContourId| {
            let own = self.path(id).bounds().size();
            sizes.iter().any(|&size| (size - own).to_vector().length() < SAME_SIZE)
        };
        rectangles.filter(|&id| has_a_sheets_size(id)).collect()
    }

    /// How many shapes in the frame have shapes in them. Countersinks do not count, and a sign has none.
    fn parts_with_holes(&self, frame: ContourId) -> usize {
        let shapes = &self.children[frame];
        let has_holes = |&&id: &&ContourId| {
            !self.children[id].is_empty() && Countersink::at(id, self.contours, &self.children).is_none()
        };
        let holed: Vec<ContourId> = shapes.iter().filter(has_holes).copied().collect();
        let is_letter = |&id: &ContourId| {
            let islands: Vec<&Path> = self.children[id].iter().map(|&island| self.path(island)).collect();
            is_letter(self.path(id), &islands, shapes.iter().map(|&other| self.path(other)))
        };
        if holed.iter().all(is_letter) { 0 } else { holed.len() }
    }
}
