//! Finds where height control would dive, and holds the height there.
//!
//! The control keeps the arc's voltage steady. That voltage rises where the torch slows down or the metal under it is
//! gone, and the control answers by driving the torch into the plate.

use crate::geometry::{Piece, PieceIndex, turn};
use crate::plan::{Move, Role, Step, Work};
use crate::settings::{Cutter, Process, Rules};
use rayon::prelude::*;

/// Radians turned within `CORNER_LENGTH` that make a sharp corner. A chamfer's 45 degrees is one.
const SHARP_TURN: f64 = 40.0_f64.to_radians();
/// Millimetres within which several turns act as one corner.
const CORNER_LENGTH: f64 = 2.0;
/// An arc of up to this radius in mm, or up to the kerf's width, is a rounded corner.
const TIGHT_RADIUS: f64 = 1.0;
/// Millimetres held before and after each cause, since the control reacts late.
const MARGIN: f64 = 2.0;
/// The last millimetres of a cut, in which the piece comes loose.
const LAST_STRETCH: f64 = 5.0;
/// With less metal than this between two kerfs, in mm, the arc reaches over into the other.
const THIN_WALL: f64 = 1.0;
/// Holds closer than this, in mm, are one: the control would not settle between them.
const LEAST_RELEASE: f64 = 10.0;
/// So are holds that are closer than this in seconds, which at a high feed is much further.
const LEAST_RELEASE_TIME: f64 = 0.5;
/// In mm: how finely a hold's ends are placed, and the shortest move that is split off.
const RESOLUTION: f64 = 0.5;

/// Part of a stroke, in mm from its pierce.
#[derive(Clone, Copy, Debug, PartialEq)]
struct StrokeStretch {
    from: f64,
    to: f64,
}

/// A move, and where in its stroke it lies.
struct StrokeMove {
    piece: Piece,
    role: Role,
    along: StrokeStretch,
}

/// The numbers of a step and of a move in it, which sort in the order of cutting.
type MoveNumber = (usize, usize);

/// All that the plan cuts.
struct Kerfs<'a> {
    strokes: &'a [Vec<StrokeMove>],
    index: PieceIndex<MoveNumber>,
    /// From centre to centre: a kerf nearer than this draws the arc.
    reach: f64,
}

/// Splits moves and holds the height from the pierce until the torch is up to speed, at sharp corners, at the end of
/// each cut, on lead-outs and by earlier kerfs.
/// The path stays as it is. Bare jobs and lasers are left alone, and so are marks, small holes, which are held
/// throughout, and cuts that the controller offsets, where it could refuse a short move beside a corner.
pub fn hold_heights(steps: &mut [Step], process: &Process) {
    if (process.is_bare() && process.rules != Rules::Shop) || process.cutter == Some(Cutter::Laser) {
        return;
    }
    let strokes: Vec<Vec<StrokeMove>> = steps.iter().map(cutting_moves).collect();
    let kerfs = Kerfs::new(&strokes, process.kerf + THIN_WALL);
    steps.par_iter_mut().enumerate().for_each(|(number, step)| {
        if matches!(step.work, Work::Contour | Work::Slit) && step.before_kerf.is_none() {
            let stroke = &strokes[number];
            let mut causes = corners(stroke, process.kerf.max(TIGHT_RADIUS));
            causes.extend(endings(stroke));
            causes.extend(
                step.moves.iter().zip(stroke).filter(|(next, _)| next.holds_height).map(|(_, slow)| slow.along),
            );
            causes.extend(kerfs.met_by(number));
            causes.push(StrokeStretch { from: 0.0, to: 0.0 });
            let speed = step.feed / 60.0;
            let braking = speed.powi(2) / (2.0 * process.acceleration);
            let holds = merged(causes, MARGIN.max(braking), LEAST_RELEASE.max(speed * LEAST_RELEASE_TIME));
            step.moves = split(&step.moves, stroke, &holds);
        }
    });
}

/// The step's moves, each with its place in the stroke. A mark leaves no kerf, and so has none.
fn cutting_moves(step: &Step) -> Vec<StrokeMove> {
    let mut to = 0.0;
    let place = |next: &Move| {
        let from = to;
        to += next.piece.length();
        StrokeMove { piece: next.piece, role: next.role, along: StrokeStretch { from, to } }
    };
    step.moves.iter().filter(|_| step.work != Work::Mark).map(place).collect()
}

/// Where the stroke turns sharply, at a point or on arcs of up to `tight_radius`.
fn corners(stroke: &[StrokeMove], tight_radius: f64) -> Vec<StrokeStretch> {
    let mut turns: Vec<(StrokeStretch, f64)> = Vec::new();
    let mut heading = None;
    for StrokeMove { piece, along, .. } in stroke.iter().filter(|next| next.along.to > next.along.from) {
        if let Some(before) = heading.replace(piece.heading(1.0)) {
            turns.push((StrokeStretch { to: along.from, ..*along }, turn(before, piece.heading(0.0))));
        }
        if piece.bend.is_some_and(|bend| bend.radius <= tight_radius) {
            turns.push((*along, piece.sweep()));
        }
    }
    let mut found = Vec::new();
    for (first, (start, _)) in turns.iter().enumerate() {
        let mut turned = 0.0;
        for (end, angle) in turns[first..].iter().take_while(|(next, _)| next.from <= start.from + CORNER_LENGTH) {
            turned += angle;
            if turned.abs() >= SHARP_TURN {
                found.push(StrokeStretch { from: start.from, to: end.to });
                break;
            }
        }
    }
    found
}

/// The last of each cut, of which a chain has several, and the lead-out.
fn endings(stroke: &[StrokeMove]) -> impl Iterator<Item = StrokeStretch> + '_ {
    stroke.chunk_by(|a, b| a.role == b.role).filter_map(|run| {
        let (from, to) = (run.first()?.along.from, run.last()?.along.to);
        match run[0].role {
            Role::Cut => Some(StrokeStretch { from: from.max(to - LAST_STRETCH), to }),
            Role::LeadOut => Some(StrokeStretch { from, to }),
            Role::LeadIn | Role::Link => None,
        }
    })
}

impl<'a> Kerfs<'a> {
    fn new(strokes: &'a [Vec<StrokeMove>], reach: f64) -> Self {
        let pieces = strokes.iter().enumerate().flat_map(|(step, stroke)| {
            stroke.iter().enumerate().map(move |(number, next)| ((step, number), next.piece))
        });
        Self { strokes, index: PieceIndex::new(pieces), reach }
    }

    /// Where the step meets or runs beside what was cut before, by itself or by others.
    fn met_by(&self, step: usize) -> Vec<StrokeStretch> {
        let mut found = Vec::new();
        for (number, next) in self.strokes[step].iter().enumerate() {
            let near = self.index.near(&[next.piece], self.reach);
            for (other_step, other_number) in near.into_iter().take_while(|&other| other < (step, number)) {
                self.walk(next, &self.strokes[other_step][other_number], other_step == step, &mut found);
            }
        }
        found
    }

    /// Adds the stretches of `next` within reach of `earlier`. Each stride is too short to pass into or out of reach.
    fn walk(&self, next: &StrokeMove, earlier: &StrokeMove, in_one_stroke: bool, found: &mut Vec<StrokeStretch>) {
        let StrokeStretch { from: mut at, to: end } = next.along;
        while at < end {
            let torch = next.piece.at((at - next.along.from) / (end - next.along.from));
            let share = earlier.piece.nearest(torch);
            let distance = earlier.piece.at(share).distance_to(torch);
            let stride = (distance - self.reach).abs().max(RESOLUTION);
            // The kerf that the torch has only just left is always near.
            let cut_since = at - (earlier.along.from + share * earlier.piece.length());
            if distance < self.reach && !(in_one_stroke && cut_since < 2.0 * self.reach) {
                found.push(StrokeStretch { from: at, to: end.min(at + stride) });
            }
            at += stride;
        }
    }
}

/// Each cause with its margins, in order, and with close ones made one.
fn merged(mut causes: Vec<StrokeStretch>, margin: f64, least_release: f64) -> Vec<StrokeStretch> {
    causes.sort_by(|a, b| a.from.total_cmp(&b.from));
    let mut holds: Vec<StrokeStretch> = Vec::new();
    for cause in causes {
        let hold = StrokeStretch { from: cause.from - margin, to: cause.to + margin };
        match holds.last_mut() {
            Some(last) if hold.from < last.to + least_release => last.to = last.to.max(hold.to),
            _ => holds.push(hold),
        }
    }
    holds
}

/// The moves, parted at the ends of the holds, which are in order and apart.
fn split(moves: &[Move], stroke: &[StrokeMove], holds: &[StrokeStretch]) -> Vec<Move> {
    let ends: Vec<f64> = holds.iter().flat_map(|hold| [hold.from, hold.to]).collect();
    let ends_before = |at: f64| ends.partition_point(|&end| end < at);
    let mut parts = Vec::with_capacity(moves.len() + ends.len());
    for (whole, StrokeMove { along, .. }) in moves.iter().zip(stroke) {
        let inside =
            ends[ends_before(along.from + RESOLUTION)..].iter().take_while(|&&end| end < along.to - RESOLUTION);
        let length = along.to - along.from;
        let mut from = 0.0;
        for to in inside.map(|end| (end - along.from) / length).chain([1.0]) {
            let is_held = ends_before(along.from + length * (from + to) / 2.0) % 2 == 1;
            parts.push(Move {
                piece: whole.piece.part(from, to),
                holds_height: whole.holds_height || is_held,
                ..*whole
            });
            from = to;
        }
    }
    parts
}
