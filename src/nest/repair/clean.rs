//! Cleans the loops that a kerf will be allowed for.

use crate::geometry::{Path, clean};
use crate::nest::run::Run;
use rayon::prelude::*;

/// Takes the specks, folds and curls out of the closed runs, and returns how many there were.
pub fn clean_loops(runs: &mut [Run]) -> usize {
    runs.par_iter_mut().filter(|run| run.is_closed()).map(clean_loop).sum()
}

fn clean_loop(run: &mut Run) -> usize {
    let Some(cleaned) = clean(&Path::new(run.pieces.clone())) else { return 0 };
    run.pieces = cleaned.path.pieces().to_vec();
    cleaned.flaws
}
