//! Puts a corner at 0,0: the toolpath's for `--origin corner`, and each sheet's in a drawing of several.
//!
//! The import has put the drawing's corner there. How far the kerf and the leads stand out is known only from the plan.

use crate::geometry::{Path, Piece, Point, Vector, around, box_at};
use crate::import::Drawing;
use crate::nest::Nest;
use crate::notice::{Kind, Log, rounded};
use crate::plan::{Plan, Step};
use crate::rules::Steering;
use crate::settings::Process;
use std::sync::Arc;

/// Moves all that has a place, so that the least X and Y at which the torch works are 0, and notes the whole move.
/// The start and the end stay. A drawn sheet moves only as far as keeps the toolpath from going negative.
pub fn place_at_corner(drawing: &mut Drawing, nest: &mut Nest, plan: &mut Plan, process: &Process, log: &mut Log) {
    let shift = further_shift(nest, plan, process);
    if shift != Vector::zero() {
        move_drawing(drawing, shift);
        move_nest(nest, shift);
        move_plan(plan, shift);
        // The end has stayed, so the way there is another.
        Steering::new(plan, nest, process).steer_home(plan);
        move_warnings(log, shift);
    }
    if drawing.shift != Vector::zero() {
        let [x, y] = drawing.shift.to_array().map(|value| rounded(value, 3));
        log.note(format!("moved by X {x:.3} Y {y:.3} mm, to put its corner at 0,0"));
    }
}

/// Moves one of several sheets to 0,0, and with it the drawing and the warnings. `nested_at` is the drawing's shift
/// when the nest was made; an earlier sheet may have moved the drawing since.
pub fn place_sheet(drawing: &mut Drawing, nested_at: Vector, nest: &mut Nest, log: &mut Log) {
    let Some(sheet) = &nest.sheet else { return };
    let shift = -sheet.bounds().min.to_vector();
    move_drawing(drawing, nested_at + shift - drawing.shift);
    move_nest(nest, shift);
    log.warnings.retain(|warning| !matches!(warning.cause, Kind::NegativeCoordinates | Kind::FarFromOrigin));
    move_warnings(log, shift);
}

fn move_drawing(drawing: &mut Drawing, shift: Vector) {
    for curve in drawing.curves.iter_mut().chain(&mut drawing.marks) {
        move_pieces(&mut curve.pieces, shift);
    }
    drawing.shift += shift;
}

fn move_warnings(log: &mut Log, shift: Vector) {
    for warning in &mut log.warnings {
        if let Some(place) = warning.place {
            *warning = warning.clone().at(Point::from(place) + shift);
        }
    }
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

fn move_nest(nest: &mut Nest, shift: Vector) {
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
