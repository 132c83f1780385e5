//! The torch keeps to the metal of a remnant, and crops a sheet only when all else is done.

use super::replay::{Replay, SLACK};
use crate::geometry::{PieceIndex, Point, gap};
use crate::plan::{Step, Work};

/// A place where the lit torch is in a hole of the sheet, or has its kerf in one.
pub fn in_a_void(replay: &Replay) -> Option<Point> {
    let voids = &replay.nest.voids;
    if voids.is_empty() {
        return None;
    }
    let edges: Vec<_> = voids.iter().flat_map(|void| void.pieces()).collect();
    let (index, reach) = (PieceIndex::new(edges.iter().map(|&&edge| edge).enumerate()), replay.kerf / 2.0 - SLACK);
    for step in &replay.plan.steps {
        if voids.iter().any(|void| void.contains(step.pierce()) && void.distance_to(step.pierce()) > SLACK) {
            return Some(step.pierce());
        }
        for piece in step.pieces().filter(|_| reach > 0.0) {
            let mut gaps = index.near(&[piece], reach).into_iter().map(|edge: usize| gap(&piece, edges[edge]));
            if let Some((_, place)) = gaps.find(|&(distance, _)| distance < reach) {
                return Some(place);
            }
        }
    }
    None
}

/// The pierce of any work that follows a cut which crops the sheet.
pub fn after_the_crop(replay: &Replay) -> Option<Point> {
    let (_, crop) = replay.nest.slits_and_crop();
    let crops =
        |step: &&Step| step.work == Work::Slit && crop.iter().any(|cut| cut.path.distance_to(step.pierce()) < SLACK);
    replay.plan.steps.iter().skip_while(|step| !crops(step)).find(|step| !crops(step)).map(Step::pierce)
}
