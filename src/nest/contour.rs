//! What the stage hands on: contours, lines, and the nest of them all.

use crate::geometry::{Bounds, BoxIndex, Path, PieceIndex, Point, around};
use crate::id::{IdSlice, IdVec, id};
use crate::import::LayerId;
use crate::notice::{Change, Kind, Notice};
use crate::settings::CutWhen;
use std::sync::Arc;

id! {
    /// One of a nest's contours.
    ContourId
}

/// A closed loop to cut, running with the part on its right: outlines clockwise, holes anticlockwise.
#[derive(Clone, Debug)]
pub struct Contour {
    pub path: Arc<Path>,
    /// The smallest contour around it.
    pub parent: Option<ContourId>,
    pub is_hole: bool,
    pub layer: LayerId,
    pub pins: Pins,
}

/// The stations of a contour at which the operator has placed its entry and its tabs, and when it is to be cut.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pins {
    pub entry: Option<f64>,
    pub tabs: Vec<f64>,
    pub when: Option<CutWhen>,
}

impl Pins {
    /// Each may move this many millimetres, to where its lead has room.
    pub const REACH: f64 = 10.0;
    /// What is within a kerf and this much of a contour lies on its track.
    pub const ON_TRACK: f64 = 0.1;
}

/// A path that is followed on the line and encloses nothing.
#[derive(Clone, Debug)]
pub struct Line {
    pub path: Arc<Path>,
    /// The smallest contour around it, and those that it touches.
    pub within: Vec<ContourId>,
    pub layer: LayerId,
}

/// All that is on the sheet.
#[derive(Clone, Debug)]
pub struct Nest {
    pub contours: IdVec<ContourId, Contour>,
    /// Open paths to cut.
    pub slits: Vec<Line>,
    pub marks: Vec<Line>,
    pub sheet: Option<Arc<Path>>,
    /// The holes of a sheet that is a remnant.
    pub voids: Vec<Arc<Path>>,
    /// So many of the last slits crop the sheet, and are cut after all else.
    pub crop_cuts: usize,
    /// What the job file's edits leave out.
    pub left_out: Vec<Arc<Path>>,
    pub crossings: Vec<Crossing>,
    /// The deepest overlap of neighbours that is so slight that they may share a cut. Those are not among `crossings`.
    pub deepest_overlap: f64,
    pub layers: IdVec<LayerId, String>,
}

impl Nest {
    /// All that is cut or marked.
    pub fn paths(&self) -> impl Iterator<Item = &Arc<Path>> {
        let lines = self.slits.iter().chain(&self.marks).map(|line| &line.path);
        self.contours.iter().map(|contour| &contour.path).chain(lines)
    }

    /// The box round all that is cut or marked.
    pub fn bounds(&self) -> Bounds {
        self.paths().map(|path| path.bounds()).reduce(around).unwrap_or_default()
    }

    /// The slits that are the parts' own, and those that crop the sheet.
    pub fn slits_and_crop(&self) -> (&[Line], &[Line]) {
        self.slits.split_at(self.slits.len().saturating_sub(self.crop_cuts))
    }

    /// Whether a place is in a hole of the sheet, or within this distance of one.
    pub fn is_by_a_void(&self, place: Point, distance: f64) -> bool {
        self.voids.iter().any(|void| void.contains(place) || void.distance_to(place) < distance)
    }

    /// A new index of the contours' boxes.
    pub fn index(&self) -> BoxIndex<ContourId> {
        index_of(&self.contours)
    }

    /// A new index of the contours' pieces.
    pub fn piece_index(&self) -> PieceIndex<ContourId> {
        PieceIndex::of_paths(self.contours.iter_enumerated().map(|(id, contour)| (id, &*contour.path)))
    }

    /// Whether the operator has placed a tab on any contour.
    pub fn has_pinned_tabs(&self) -> bool {
        self.contours.iter().any(|contour| !contour.pins.tabs.is_empty())
    }

    /// How many contours are outlines.
    pub fn parts(&self) -> usize {
        self.contours.iter().filter(|contour| !contour.is_hole).count()
    }

    /// The outline of the part that a contour belongs to.
    pub fn part_of(&self, contour: ContourId) -> ContourId {
        part_of(&self.contours, contour)
    }
}

/// The outline of the part that a contour belongs to.
pub fn part_of(contours: &IdSlice<ContourId, Contour>, contour: ContourId) -> ContourId {
    contours[contour].parent.filter(|_| contours[contour].is_hole).unwrap_or(contour)
}

/// A new index of the contours' boxes.
pub fn index_of(contours: &IdSlice<ContourId, Contour>) -> BoxIndex<ContourId> {
    BoxIndex::numbered(contours.iter_enumerated().map(|(id, contour)| (id, contour.path.bounds())))
}

/// For each contour, those whose parent it is.
pub fn children_of(contours: &IdSlice<ContourId, Contour>) -> IdVec<ContourId, Vec<ContourId>> {
    let mut children: IdVec<ContourId, Vec<ContourId>> = contours.iter().map(|_| Vec::new()).collect();
    for (id, contour) in contours.iter_enumerated() {
        if let Some(parent) = contour.parent {
            children[parent].push(id);
        }
    }
    children
}

/// A place where contours cross.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    /// A contour that crosses itself is named twice.
    pub loops: [ContourId; 2],
    pub place: Point,
    /// It is not known that `--weld` would leave it as it is.
    pub may_be_welded: bool,
}

impl Crossing {
    /// Welding helps shapes side by side, and letters in a frame. It does not help a hole that breaks out of its part.
    pub fn can_be_welded(&self, contours: &IdSlice<ContourId, Contour>) -> bool {
        let [one, other] = self.loops;
        let lies_in_hole =
            |shape: ContourId, hole: ContourId| contours[shape].parent == Some(hole) && contours[hole].is_hole;
        let is_side_by_side = contours[one].parent == contours[other].parent;
        self.may_be_welded && one != other && (is_side_by_side || lies_in_hole(one, other) || lies_in_hole(other, one))
    }

    /// A notice at its place, with what to do about it.
    pub fn notice(&self, kind: Kind, message: &str, contours: &IdSlice<ContourId, Contour>) -> Notice {
        let notice = |advice: &str| Notice::new(kind, message, advice).at(self.place);
        if self.can_be_welded(contours) {
            notice("If the two are meant as one shape, as in lettering, give --weld. Otherwise correct it in CAD.")
                .with_fix("Weld them into one", Change::set("weld", true))
        } else {
            notice("Correct it in CAD.")
        }
    }
}
