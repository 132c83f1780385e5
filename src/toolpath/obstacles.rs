//! The lines that a lead or a link must keep clear of.

use crate::geometry::{Path, Piece, PieceIndex, Point, SAME_POINT, gap, point};
use crate::nest::Nest;
use std::sync::Arc;

/// The axes reach this far past the job, which is further than any lead.
const AXIS_OVERHANG: f64 = 1e3;

pub struct Obstacles {
    paths: Vec<Arc<Path>>,
    /// Each piece is known by the number of its path, and its own number in that.
    index: PieceIndex<(usize, usize)>,
    sheet: Option<Arc<Path>>,
    voids: Vec<Arc<Path>>,
    /// The axes, where the job keeps to positive coordinates and the sheet's edge is not known.
    pub axes: Vec<Piece>,
}

impl Obstacles {
    /// Obstacles that are just these paths, with no sheet and no axes.
    pub fn of(paths: Vec<Arc<Path>>) -> Self {
        let mut pieces = Vec::new();
        for (number, path) in paths.iter().enumerate() {
            pieces.extend(path.pieces().iter().enumerate().map(|(place, &piece)| ((number, place), piece)));
        }
        Self { index: PieceIndex::new(pieces), paths, sheet: None, voids: Vec::new(), axes: Vec::new() }
    }

    /// The given cut paths, with the nest's slits and its sheet.
    pub fn new(nest: &Nest, cuts: impl Iterator<Item = Arc<Path>>) -> Self {
        let paths = cuts.chain(nest.slits.iter().map(|slit| slit.path.clone()));
        let paths = paths.chain(nest.sheet.clone()).chain(nest.voids.iter().cloned()).collect();
        let mut obstacles = Self { sheet: nest.sheet.clone(), voids: nest.voids.clone(), ..Self::of(paths) };
        let job = nest.bounds();
        if nest.sheet.is_none() && job.min.x.min(job.min.y) > -SAME_POINT {
            let ends = [point(job.max.x + AXIS_OVERHANG, 0.0), point(0.0, job.max.y + AXIS_OVERHANG)];
            obstacles.axes.extend(ends.map(|end| Piece::line(Point::origin(), end)));
        }
        obstacles
    }

    /// The pieces within reach of a piece, and some more, but for those of the path `except`.
    pub fn near(&self, piece: &Piece, reach: f64, except: Option<&Path>) -> Vec<Piece> {
        self.pieces_near(piece, reach, |path| except.is_none_or(|own| !std::ptr::eq(path, own)))
    }

    /// The pieces within reach of a piece, and some more, that will be cut, but for those of the paths that are `own`.
    pub fn other_cuts_near(&self, piece: &Piece, reach: f64, own: impl Fn(&Path) -> bool) -> Vec<Piece> {
        let is_the_sheet = |path: &Path| self.sheet.as_deref().is_some_and(|sheet| std::ptr::eq(path, sheet));
        self.pieces_near(piece, reach, |path| !own(path) && !is_the_sheet(path))
    }

    fn pieces_near(&self, piece: &Piece, reach: f64, counts: impl Fn(&Path) -> bool) -> Vec<Piece> {
        let near = self.index.near(&[*piece], reach).into_iter().filter(|&(path, _)| counts(&self.paths[path]));
        near.map(|(path, place)| self.paths[path].pieces()[place]).collect()
    }

    /// Whether `piece` keeps at least `by` from every path but `except`.
    pub fn clears(&self, piece: &Piece, by: f64, except: Option<&Path>) -> bool {
        self.near(piece, by, except).iter().all(|other| gap(piece, other).0 >= by)
    }

    /// Beyond the axes there may well be no plate.
    pub fn is_beyond_axes(&self, p: Point) -> bool {
        !self.axes.is_empty() && p.x.min(p.y) < 0.0
    }

    /// An outline on the sheet's very edge has room beside it that is no metal.
    pub fn is_on_sheet(&self, p: Point) -> bool {
        self.sheet.as_ref().is_none_or(|sheet| sheet.contains(p)) && !self.voids.iter().any(|void| void.contains(p))
    }
}
