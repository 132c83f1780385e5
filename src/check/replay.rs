//! A plan's cutting moves, in order and indexed by place.

use crate::geometry::{Piece, PieceIndex, Point, TOUCH};
use crate::nest::Nest;
use crate::plan::{Move, Plan, Role, Work};
use crate::settings::Process;
use std::f64::consts::PI;

/// How far the torch may be from where it should: parts that touch may overlap by `TOUCH`.
pub const SLACK: f64 = TOUCH + 0.003;
/// Two moves that follow each other may miss by this much, which is two steps of a controller.
pub const BREAK: f64 = 0.002;
/// The widest arc that is one piece, with room for rounding.
const HALF_A_TURN: f64 = PI + 1e-6;
/// Places on a piece that are closer than this are one.
const SAME_PLACE: f64 = 1e-3;

/// One move that cuts through the sheet.
pub struct CutMove {
    pub piece: Piece,
    pub role: Role,
    pub work: Work,
    /// The number of its step in the plan.
    pub step: usize,
    /// How far into its stroke it starts.
    pub station: f64,
}

pub struct Replay<'a> {
    pub nest: &'a Nest,
    pub plan: &'a Plan,
    pub kerf: f64,
    /// The most that an edge may lose to a cut that it shares.
    pub undersize: f64,
    pub moves: Vec<CutMove>,
    /// Finds the numbers of the `moves` near a place.
    pub index: PieceIndex,
}

impl<'a> Replay<'a> {
    /// Marks cut nothing, and are left out. Of several passes along one path, only the last is taken to cut.
    pub fn new(nest: &'a Nest, plan: &'a Plan, process: &Process) -> Self {
        let mut moves = Vec::new();
        for (number, step) in
            plan.steps.iter().enumerate().filter(|(_, step)| step.work != Work::Mark && step.is_last_pass())
        {
            let mut station = 0.0;
            for Move { piece, role, .. } in without_holds(&step.moves) {
                moves.push(CutMove { piece, role, work: step.work, step: number, station });
                station += piece.length();
            }
        }
        Self {
            nest,
            plan,
            kerf: process.kerf,
            undersize: process.undersize,
            index: PieceIndex::new(moves.iter().map(|cut| cut.piece).enumerate()),
            moves,
        }
    }

    /// The moves within reach of a piece, and some more.
    pub fn moves_near(&self, piece: Piece, reach: f64) -> impl Iterator<Item = &CutMove> {
        self.index.near(&[piece], reach).into_iter().map(|number| &self.moves[number])
    }

    /// Whether a move is the first of its stroke.
    pub fn begins_a_stroke(&self, number: usize) -> bool {
        number == 0 || self.moves[number - 1].step != self.moves[number].step
    }

    /// Whether a move is the last of its stroke.
    pub fn ends_a_stroke(&self, number: usize) -> bool {
        number + 1 == self.moves.len() || self.begins_a_stroke(number + 1)
    }

    /// Contours that cross have no inside to keep out of. The operator has been warned of them.
    pub fn is_excused(&self, p: Point) -> bool {
        let crossing = self.nest.crossings.iter().flat_map(|crossing| crossing.loops);
        let mut paths = crossing.map(|contour| &self.nest.contours[contour].path);
        paths.any(|path| path.contains(p) || path.distance_to(p) <= SLACK)
    }
}

/// The moves, where those that are parted only by a change of height control have been made one again.
fn without_holds(moves: &[Move]) -> Vec<Move> {
    let mut whole: Vec<Move> = Vec::with_capacity(moves.len());
    for &next in moves {
        if let Some(last) = whole.last_mut()
            && last.role == next.role
            && last.holds_height != next.holds_height
            && let Some(piece) = last.piece.continued_by(&next.piece)
            && piece.sweep().abs() <= HALF_A_TURN
        {
            *last = Move { piece, ..next };
        } else {
            whole.push(next);
        }
    }
    whole
}

/// Three points in each of the stretches that the places `splits` divide a piece into.
pub fn probes(piece: Piece, mut splits: Vec<f64>) -> Vec<Point> {
    splits.extend([0.0, 1.0]);
    splits.sort_by(f64::total_cmp);
    splits.dedup_by(|a, b| (*a - *b) * piece.length() < SAME_PLACE);
    let three = |pair: &[f64]| [0.1, 0.5, 0.9].map(|share| piece.at(pair[0] + (pair[1] - pair[0]) * share));
    splits.windows(2).flat_map(three).collect()
}
