//! The last shift for `--origin corner`, which puts the toolpath's corner at 0,0.
//!
//! The order has put the sheet's corner there. How far the kerf and the leads stand out is known only from the plan.

use crate::geometry::{Path, Piece, Vector, around, box_at};
use crate::nest::Nest;
use crate::notice::Log;
use crate::plan::{Plan, Step};
use crate::rules::Steering;
use crate::settings::Process;
use std::sync::Arc;

/// Moves all that has a place, so that the least X and Y at which the torch works are 0, and gives the shift.
/// The start and the end stay. A drawn sheet moves only as far as keeps the toolpath from going negative.
pub fn place_at_corner(nest: &mut Nest, plan: &mut Plan, process: &Process, log: &mut Log) -> Vector {
    let shift = further_shift(nest, plan, process);
    if shift != Vector::zero() {
        move_nest(nest, shift);
        move_plan(plan, shift);
        // The end has stayed, so the way there is another.
        Steering::new(plan, nest, process).steer_home(plan);
        log.change_warnings(|warning| warning.moved(shift));
    }
    shift
}

fn further_shift(nest: &Nest, plan: &Plan, process: &Process) -> Vector {
    let follows_the_drawing = [process.kerf, process.lead_in, process.lead_out] == [0.0; 3];
    let bounds_of = |step: &Step| {
        let pieces = step.moves.iter().chain(step.programmed()).map(|next| next.piece.bounds());
        pieces.fold(box_at(step.pierce(), 0.0), around)
    };
    // What is left out keeps its room, or else the other parts would move into it.
    let left_out = nest.left_out.iter().map(|path| path.bounds().inflate(process.kerf / 2.0, process.kerf / 2.0));
    match plan.steps.iter().map(bounds_of).chain(left_out).reduce(around).map(|toolpath| -toolpath.min.to_vector()) {
        Some(_) if follows_the_drawing => Vector::zero(),
        Some(shift) if nest.sheet.is_some() => shift.max(Vector::zero()),
        shift => shift.unwrap_or_default(),
    }
}

fn move_pieces<'a>(pieces: impl IntoIterator<Item = &'a mut Piece>, shift: Vector) {
    for piece in pieces {
        *piece = piece.moved(shift);
    }
}

/// Moves all that is on a sheet, unless the shift is nothing.
pub fn move_nest(nest: &mut Nest, shift: Vector) {
    if shift == Vector::zero() {
        return;
    }
    let contours = nest.contours.iter_mut().map(|contour| &mut contour.path);
    let lines = nest.slits.iter_mut().chain(&mut nest.marks).map(|line| &mut line.path);
    for path in contours.chain(lines).chain(&mut nest.sheet).chain(&mut nest.left_out) {
        *path = Arc::new(Path::moved(path, shift));
    }
    for crossing in &mut nest.crossings {
        crossing.place += shift;
    }
}

fn move_plan(plan: &mut Plan, shift: Vector) {
    let mut at = plan.start;
    for step in &mut plan.steps {
        let moves = step.moves.iter_mut().chain(step.before_kerf.iter_mut().flatten());
        move_pieces(moves.map(|next| &mut next.piece), shift);
        step.rapid.from = at;
        step.rapid.waypoints.iter_mut().for_each(|waypoint| *waypoint += shift);
        step.rapid.to += shift;
        at = step.end();
    }
    if let Some(home) = &mut plan.home {
        home.from = at;
        home.waypoints.iter_mut().for_each(|waypoint| *waypoint += shift);
    }
    for piece in &mut plan.tipping {
        piece.ring = Arc::new(Path::moved(&piece.ring, shift));
    }
    move_pieces(plan.spared.iter_mut().map(|spared| &mut spared.piece).chain(&mut plan.bridges), shift);
}
