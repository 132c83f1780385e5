//! From curves to contours, and which lies in which.

mod chain;
mod depth;

use crate::geometry::{Bounds, Path, SAME_POINT, around};
use crate::import::Drawing;
use crate::notice::{Log, Notice};
use chain::Run;
use std::sync::Arc;

/// A closed loop to cut, running with the part on its right: outlines clockwise, holes anticlockwise.
#[derive(Clone, Debug)]
pub struct Contour {
    pub path: Arc<Path>,
    /// The smallest contour around it.
    pub parent: Option<usize>,
    pub is_hole: bool,
    pub layer: usize,
}

#[derive(Clone, Debug)]
pub struct Nest {
    pub contours: Vec<Contour>,
    pub layers: Vec<String>,
}

impl Nest {
    pub fn bounds(&self) -> Bounds {
        self.contours.iter().map(|contour| contour.path.bounds()).reduce(around).unwrap_or_default()
    }

    pub fn parts(&self) -> usize {
        self.contours.iter().filter(|contour| !contour.is_hole).count()
    }

    /// The outline of the part that a contour belongs to.
    pub fn part_of(&self, contour: usize) -> usize {
        self.contours[contour].parent.filter(|_| self.contours[contour].is_hole).unwrap_or(contour)
    }
}

pub fn nest(drawing: &Drawing, log: &mut Log) -> Result<Nest, Notice> {
    let run = |curve: &crate::import::Curve| Run {
        pieces: curve.pieces.iter().filter(|piece| piece.length() > SAME_POINT).copied().collect(),
        layer: curve.layer,
    };
    let runs = drawing.curves.iter().map(run).filter(|run| !run.pieces.is_empty()).collect();
    let (loops, open): (Vec<Run>, Vec<Run>) = chain::chain(runs, 0.05).0.into_iter().partition(Run::is_closed);
    for run in open {
        log.warn(
            Notice::new("open-path", "an open path was not cut", "Close it in CAD.")
                .at(run.start())
                .on(&drawing.layers[run.layer]),
        );
    }
    if loops.is_empty() {
        return Err(Notice::new(
            "nothing-to-cut",
            "the drawing has nothing to cut",
            "Draw the parts as closed outlines.",
        ));
    }
    let (paths, layers): (Vec<Path>, Vec<usize>) =
        loops.into_iter().map(|run| (Path::new(run.pieces), run.layer)).unzip();
    let parents = depth::parents(&paths);
    Ok(Nest { contours: depth::contours(paths, &parents, &layers), layers: drawing.layers.clone() })
}
