//! Where the controller adds the kerf, the path in the program leads the torch along the planned moves.
//!
//! The other tests replay the planned moves, so they speak for the program only if this one passes.

use super::replay::BREAK;
use crate::geometry::{Path, Piece, Point, gap, vector};
use crate::plan::{Move, Plan, Role, Step};
use crate::settings::Process;
use rayon::prelude::*;

/// How far the two may disagree, in mm. Specks are taken out of the program's path, which moves it by up to 0.01.
const MISMATCH: f64 = 0.03;

/// A place where a programmed path, moved half a kerf to its left, is not the path of the torch.
pub fn wrong_kerf_path(plan: &Plan, process: &Process) -> Option<Point> {
    plan.steps.par_iter().find_map_first(|step| {
        let programmed = step.before_kerf.as_deref()?;
        if !process.by_controller() {
            return Some(step.pierce());
        }
        mismatch(step, programmed, process.kerf / 2.0)
    })
}

fn mismatch(step: &Step, programmed: &[Move], offset: f64) -> Option<Point> {
    // The controller moves over to its offset during the lead-in, so both paths begin at the pierce.
    let mut at = step.pierce();
    for next in programmed {
        if next.piece.from.distance_to(at) > BREAK {
            return Some(at);
        }
        at = next.piece.to;
    }
    let wrong_lead_in = lead_in_astray(in_role(programmed, Role::LeadIn), in_role(&step.moves, Role::LeadIn), offset);
    wrong_lead_in.or_else(|| {
        let mut roles = [Role::Cut, Role::Link, Role::LeadOut].into_iter();
        roles.find_map(|role| not_offset(in_role(programmed, role), in_role(&step.moves, role), offset))
    })
}

fn in_role(moves: &[Move], role: Role) -> Vec<Piece> {
    moves.iter().filter(|next| next.role == role).map(|next| next.piece).collect()
}

/// The programmed lead-in ends half a kerf from the planned one and bends differently, so it may stray by a kerf.
fn lead_in_astray(programmed: Vec<Piece>, torch: Vec<Piece>, offset: f64) -> Option<Point> {
    let mut middles = programmed.iter().map(|piece| piece.at(0.5));
    middles.find(|&p| torch.iter().all(|piece| piece.distance_to(p) > 2.0 * offset + MISMATCH))
}

/// A place where `torch` is not `programmed` at `offset` to the left.
fn not_offset(programmed: Vec<Piece>, torch: Vec<Piece>, offset: f64) -> Option<Point> {
    if programmed.is_empty() || torch.is_empty() {
        return programmed.first().or(torch.first()).map(|only| only.from);
    }
    let programmed = Path::new(programmed);
    let torch = Path::new(torch);
    let is_wrong = |distance: f64| (distance - offset).abs() > MISMATCH;
    for (stated, reached) in [(programmed.start(), torch.start()), (programmed.end(), torch.end())] {
        if is_wrong(stated.distance_to(reached)) {
            return Some(reached);
        }
    }
    let mut passed = torch.pieces().iter().flat_map(|piece| [piece.at(0.5), piece.to]);
    if let Some(astray) = passed.find(|&p| is_wrong(programmed.distance_to(p))) {
        return Some(astray);
    }
    // An inside corner trims the offset of a piece, but some of it must be left.
    let lost = programmed.pieces().iter().find(|piece| !touches(&piece.carried(vector(0.0, offset)), &torch));
    lost.map(|piece| piece.at(0.5))
}

fn touches(piece: &Piece, path: &Path) -> bool {
    let mut touches = false;
    path.near(&piece.bounds(), MISMATCH, |_, other| touches = touches || gap(piece, other).0 <= MISMATCH);
    touches
}
