//! The last shift for `--origin corner`, which the planner makes before it steers and checks a plan.
//!
//! The order has put the sheet's corner at 0,0. How far the kerf and the leads stand out is known only from the plan.

use crate::geometry::{Bounds, Path, Vector, around, box_at};
use crate::nest::Nest;
use crate::plan::{Plan, Step};
use crate::settings::Process;
use std::sync::Arc;

/// The shift that makes 0 the least X and Y at which the torch works. A drawn sheet moves only as far as keeps the
/// toolpath from going negative.
pub fn shift_to_corner(nest: &Nest, plan: &Plan, process: &Process) -> Vector {
    if process.is_bare() {
        return Vector::zero();
    }
    // What is left out keeps its room, or else the other parts would move into it.
    let left_out = nest.left_out.iter().map(|path| path.bounds().inflate(process.kerf / 2.0, process.kerf / 2.0));
    let toolpath = plan.steps.iter().map(bounds_of).chain(left_out).reduce(around).unwrap_or_default();
    let shift = -toolpath.min.to_vector();
    if nest.sheet.is_some() { shift.max(Vector::zero()) } else { shift }
}

/// The box round the path of the torch, and round the path that the program states.
fn bounds_of(step: &Step) -> Bounds {
    let pieces = step.moves.iter().chain(step.programmed()).map(|next| next.piece.bounds());
    pieces.fold(box_at(step.pierce(), 0.0), around)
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
