//! Drops the copy in straight facets that some exports lay over a curve.

use super::near_copies::same_bounds;
use crate::geometry::{BoxIndex, Path, Piece, PieceIndex, TOUCH, box_at};
use crate::nest::run::Run;
use rayon::prelude::*;

/// A faceted copy strays no further than this from its original.
const MOST_SAG: f64 = 0.1;
/// Where along a piece its distance is measured.
const SAMPLES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];
/// A chord runs the way of its arc: this is the sine of 30 degrees.
const ALONGSIDE: f64 = 0.5;

/// Drops the lines that are chords of arcs drawn elsewhere, and returns how many runs lost any. This comes before
/// joining, where their ends would make forks. Copies within `same_line` are left to the search for duplicates.
pub fn drop_chords(runs: &mut Vec<Run>, same_line: f64) -> usize {
    let arcs = Arcs::of(runs);
    if arcs.all.is_empty() {
        return 0;
    }
    let without_chords = |(number, run): (usize, &Run)| -> Option<Vec<Run>> {
        // Two loops that share an edge are touching parts, and stay whole.
        let may_cover = |arc: &DrawnArc| arc.run != number && !(arc.in_loop && run.is_closed());
        let sags: Vec<Option<f64>> = run.pieces.iter().map(|piece| arcs.sag_of(piece, may_cover)).collect();
        if !sags.iter().flatten().any(|&sag| sag > same_line) {
            return None;
        }
        let marked: Vec<(Piece, Option<f64>)> = run.pieces.iter().copied().zip(sags).collect();
        let left = marked.split(|(_, sag)| sag.is_some()).filter(|stretch| !stretch.is_empty());
        Some(left.map(|stretch| Run { pieces: stretch.iter().map(|&(piece, _)| piece).collect(), ..*run }).collect())
    };
    let remains: Vec<Option<Vec<Run>>> = runs.par_iter().enumerate().map(without_chords).collect();
    let trimmed = remains.iter().flatten().count();
    for (run, left) in std::mem::take(runs).into_iter().zip(remains) {
        runs.extend(left.unwrap_or_else(|| vec![run]));
    }
    trimmed
}

struct DrawnArc {
    piece: Piece,
    run: usize,
    in_loop: bool,
}

struct Arcs {
    all: Vec<DrawnArc>,
    index: PieceIndex,
}

impl Arcs {
    fn of(runs: &[Run]) -> Self {
        let mut all = Vec::new();
        for (number, run) in runs.iter().enumerate() {
            let bent = run.pieces.iter().filter(|piece| piece.bend.is_some());
            all.extend(bent.map(|&piece| DrawnArc { piece, run: number, in_loop: run.is_closed() }));
        }
        Self { index: PieceIndex::new(all.iter().map(|arc| arc.piece).enumerate()), all }
    }

    /// How far a line strays from the arcs, if it is a chord of them.
    fn sag_of(&self, line: &Piece, may_cover: impl Fn(&DrawnArc) -> bool) -> Option<f64> {
        // A shorter line between two arcs is near their ends all along, without being a copy.
        if line.bend.is_some() || line.length() <= 2.0 * MOST_SAG {
            return None;
        }
        let near = self.index.near(&[*line], MOST_SAG).into_iter().map(|number| &self.all[number]);
        let near: Vec<Piece> = near.filter(|arc| may_cover(arc)).map(|arc| arc.piece).collect();
        let distance = |t: f64| near.iter().map(|arc| arc.distance_to(line.at(t))).fold(f64::INFINITY, f64::min);
        if distance(0.0).max(distance(1.0)) > TOUCH {
            return None;
        }
        let middle = line.at(0.5);
        let runs_alongside = |arc: &Piece| {
            arc.distance_to(middle) <= MOST_SAG
                && arc.heading(arc.nearest(middle)).cross(line.heading(0.5)).abs() < ALONGSIDE
        };
        let sag = SAMPLES.into_iter().map(distance).fold(0.0, f64::max);
        (sag <= MOST_SAG && near.iter().any(runs_alongside)).then_some(sag)
    }
}

/// Drops the joined runs of facets that follow a truer loop, all round or for a stretch. Returns how many there were.
pub fn drop_faceted_copies(runs: &mut Vec<Run>) -> usize {
    let loops: Vec<&Run> = runs.iter().filter(|run| run.is_closed()).collect();
    let paths: Vec<Path> = loops.par_iter().map(|run| Path::new(run.pieces.clone())).collect();
    let index = BoxIndex::new(paths.iter().map(Path::bounds));
    let is_copy = |run: &Run| {
        if run.pieces.len() < 2 || !is_straight(&run.pieces) {
            return false;
        }
        let bounds = run.bounds();
        let mut near = index.near(box_at(run.start(), 0.0), MOST_SAG).map(|number| &paths[number]);
        if !run.is_closed() {
            return near.any(|original| follows(&run.pieces, original));
        }
        near.any(|original| {
            let is_truer = !is_straight(original.pieces()) || original.pieces().len() > run.pieces.len();
            is_truer
                && same_bounds(&bounds, &original.bounds())
                && follows(&run.pieces, original)
                && follows(original.pieces(), &Path::new(run.pieces.clone()))
        })
    };
    let copies: Vec<bool> = runs.par_iter().map(is_copy).collect();
    let mut is_copy = copies.iter();
    runs.retain(|_| is_copy.next() == Some(&false));
    copies.len() - runs.len()
}

fn is_straight(pieces: &[Piece]) -> bool {
    pieces.iter().all(|piece| piece.bend.is_none())
}

fn follows(pieces: &[Piece], other: &Path) -> bool {
    pieces.iter().all(|piece| SAMPLES.iter().all(|&t| other.distance_to(piece.at(t)) <= MOST_SAG))
}
