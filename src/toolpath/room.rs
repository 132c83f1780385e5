//! The lines that a lead or a link must keep clear of.

use crate::geometry::{Bounds, BoxIndex, Path, Piece, point};
use crate::nest::Nest;
use std::sync::Arc;

pub struct Room {
    paths: Vec<Arc<Path>>,
    index: BoxIndex,
    /// The axes, where the job keeps to positive coordinates and the sheet's edge is not known.
    pub axes: Vec<Piece>,
}

impl Room {
    /// The given cut paths, with the nest's slits and its sheet.
    pub fn new(nest: &Nest, cuts: impl Iterator<Item = Arc<Path>>) -> Self {
        let paths: Vec<Arc<Path>> =
            cuts.chain(nest.slits.iter().map(|slit| slit.path.clone())).chain(nest.sheet.clone()).collect();
        let job = nest.bounds();
        let axes =
            [point(job.max.x + 1e3, 0.0), point(0.0, job.max.y + 1e3)].map(|end| Piece::line(point(0.0, 0.0), end));
        let positive = nest.sheet.is_none() && job.min.x.min(job.min.y) > -1e-6;
        Self {
            index: BoxIndex::new(paths.iter().map(|path| path.bounds())),
            paths,
            axes: axes.into_iter().filter(|_| positive).collect(),
        }
    }

    pub fn near(&self, area: Bounds, reach: f64) -> Vec<Piece> {
        let mut found = Vec::new();
        self.index
            .near(area, reach)
            .for_each(|path| self.paths[path].near(&area, reach, |_, piece| found.push(*piece)));
        found
    }
}
