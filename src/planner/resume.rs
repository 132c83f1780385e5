//! Takes a cut up again where it broke off: a new pierce in solid scrap, and a lead into the kerf a little before.

use crate::geometry::{Path, Piece, PieceIndex, Point, TOUCH, gap, left_of};
use crate::nest::Nest;
use crate::notice::{Kind, Length, Notice, wording};
use crate::plan::{Move, Plan, Rapid, Role, Step, Work};
use crate::settings::{LeadStyle, Process, conflict};
use std::f64::consts::FRAC_PI_2;

/// The place that the operator gives may be this many millimetres off the cut.
const MOST_OFF: f64 = 25.0;
/// Two stretches of a cut whose distances from that place differ by less than this could each be meant.
const AS_NEAR: f64 = 1.0;
/// The lead joins at least this far before the break, in mm, or two kerfs, since a dying arc does not cut through.
const LEAST_OVERLAP: f64 = 3.0;
/// It may join up to this much earlier to find room. Over more of an open kerf, a plasma arc would go out.
const MOST_FURTHER_BACK: f64 = 30.0;
const STEP_BACK: f64 = 1.0;
/// The new lead has the job's length, but at least this many millimetres and this many kerfs.
const LEAST_LEAD: f64 = 3.0;
const LEAST_LEAD_IN_KERFS: f64 = 2.0;
/// A job with no kerf is cut by some torch all the same, and its pierce needs this much room.
const LEAST_KERF: f64 = 1.0;
/// The height is held for this many millimetres past the break.
const HELD_PAST: f64 = 2.0;
/// The share of a lead, next to its joint, in which it cannot help meeting the kerf.
const AT_THE_JOINT: f64 = 0.1;

/// The step that does what is left of step `number` of `whole`, and the place on it where the torch stopped.
pub fn resumed(
    whole: &Plan,
    number: usize,
    near: Point,
    nest: &Nest,
    process: &Process,
) -> Result<(Step, Point), Notice> {
    let step = &whole.steps[number];
    let stroke = Path::new(step.pieces().collect());
    let stop = stop_on(step, near).ok_or_else(|| not_on_the_cut(number, near))?;
    if step.before_kerf.is_some() {
        let message =
            "--from-point cannot go with --kerf-by controller, which takes up its offset only at a cut's start";
        return Err(conflict(message, "Leave out --from-point, and restart that cut from its pierce."));
    }
    let holds_height =
        step.is_slow() || whole.cuts().any(|cut| !cut.is_slow() && cut.moves.iter().any(|next| next.holds_height));
    let rest_from =
        |joint: f64| rest_of(step, joint, Some(stop + HELD_PAST).filter(|_| holds_height && step.work != Work::Mark));
    let latest = stop - LEAST_OVERLAP.max(2.0 * process.kerf);
    if matches!(step.work, Work::Mark | Work::Slit) {
        // There is no scrap beside these, so they are taken up on the line.
        return Ok((with_moves(step, rest_from(latest.max(0.0))), stroke.at(stop)));
    }

    let room = BrokenSheet::new(whole, number, nest, process);
    let lead_in: f64 =
        step.moves.iter().take_while(|next| next.role == Role::LeadIn).map(|next| next.piece.length()).sum();
    let mut joint = latest.max(lead_in);
    while joint >= lead_in && joint >= latest - MOST_FURTHER_BACK {
        let mut moves = rest_from(joint);
        if let Some(&first) = moves.first().filter(|first| first.role != Role::LeadOut)
            && let Some(piece) = leads_to(&first.piece, process).into_iter().find(|lead| room.has_room_for(lead))
        {
            moves.insert(0, Move { piece, role: Role::LeadIn, ..first });
            return Ok((with_moves(step, moves), stroke.at(stop)));
        }
        joint -= STEP_BACK;
    }
    let message = format!("there is no solid scrap to pierce in beside cut {} at that place", number + 1);
    let advice = "Give an earlier place on it, or leave out --from-point to make the whole cut again.";
    Err(Notice::new(Kind::NoRoomToPierce, message, advice).at(stroke.at(stop)))
}

/// How far into the stroke the torch stopped. Where a stroke passes the place twice, as at the start and the end of a
/// loop, the earlier is taken, since that leaves nothing uncut.
fn stop_on(step: &Step, near: Point) -> Option<f64> {
    let least = step.pieces().map(|piece| piece.distance_to(near)).fold(f64::MAX, f64::min);
    let (mut station, mut found) = (0.0, None);
    for piece in step.pieces().filter(|_| least <= MOST_OFF) {
        let distance = piece.distance_to(near);
        match found {
            // The nearest place of one pass may lie on the next piece.
            Some((_, before)) if distance >= before => break,
            _ if distance <= least + AS_NEAR => {
                found = Some((station + piece.nearest(near) * piece.length(), distance))
            }
            _ => {}
        }
        station += piece.length();
    }
    found.map(|(stop, _)| stop)
}

fn not_on_the_cut(number: usize, near: Point) -> Notice {
    let message = wording!("cut {} does not pass within {} of that place", number + 1, Length(MOST_OFF));
    let advice = "Give the place as the machine shows it, and the cut that the preview numbers there.";
    Notice::new(Kind::NotOnTheCut, message, advice).at(near)
}

/// The step's moves from a station on. Up to `held_until` the torch is over the old kerf, where height control would dive.
fn rest_of(step: &Step, from: f64, held_until: Option<f64>) -> Vec<Move> {
    let (mut moves, mut start) = (Vec::new(), 0.0);
    for whole in &step.moves {
        let length = whole.piece.length();
        let place = |station: f64| match station - start {
            along if along < TOUCH => 0.0,
            along if along > length - TOUCH => 1.0,
            along => along / length,
        };
        let (first, released) = (place(from), held_until.map_or(0.0, place));
        if released > first {
            moves.push(Move { piece: whole.piece.part(first, released), holds_height: true, ..*whole });
        }
        if released.max(first) < 1.0 {
            moves.push(Move { piece: whole.piece.part(released.max(first), 1.0), ..*whole });
        }
        start += length;
    }
    moves
}

fn with_moves(step: &Step, moves: Vec<Move>) -> Step {
    let pierce = moves.first().map_or(step.pierce(), |first| first.piece.from);
    Step { rapid: Rapid::straight(pierce, pierce, step.rapid.speed), moves, ..step.clone() }
}

/// The leads from the scrap, which is on the left, to the start of a piece: the best first.
fn leads_to(piece: &Piece, process: &Process) -> Vec<Piece> {
    let (joint, heading) = (piece.from, piece.heading(0.0));
    let least = LEAST_LEAD_IN_KERFS * process.kerf.max(LEAST_KERF);
    let mut leads = Vec::new();
    for length in [process.lead_in.max(LEAST_LEAD).max(least), least] {
        let aside = left_of(heading) * length;
        if process.lead == LeadStyle::Arc {
            leads.push(Piece::bent(joint + aside - heading * length, joint, FRAC_PI_2));
        }
        leads.push(Piece::line(joint + aside, joint));
    }
    leads
}

/// The sheet as the break has left it.
struct BrokenSheet<'a> {
    whole: &'a Plan,
    /// The number of the step that broke off.
    number: usize,
    nest: &'a Nest,
    process: &'a Process,
    /// Finds the steps that cut near a place.
    cuts: PieceIndex,
}

impl<'a> BrokenSheet<'a> {
    fn new(whole: &'a Plan, number: usize, nest: &'a Nest, process: &'a Process) -> Self {
        let cuts = whole.steps.iter().enumerate().filter(|(_, step)| step.work != Work::Mark);
        let cuts = PieceIndex::new(cuts.flat_map(|(number, step)| step.pieces().map(move |piece| (number, piece))));
        Self { whole, number, nest, process, cuts }
    }

    fn has_room_for(&self, lead: &Piece) -> bool {
        let is_by_a_void = [0.0, 0.5].into_iter().any(|t| self.nest.is_by_a_void(lead.at(t), lead.length() / 2.0));
        !is_by_a_void && self.is_solid_scrap(lead.from) && self.keeps_off_cuts(lead) && self.keeps_off_parts(lead)
    }

    fn is_solid_scrap(&self, pierce: Point) -> bool {
        let kerf = self.process.kerf.max(LEAST_KERF);
        let is_on_the_sheet = match &self.nest.sheet {
            Some(sheet) => sheet.contains(pierce) && sheet.distance_to(pierce) >= kerf,
            // The axes may be the sheet's edges, unless the job itself goes past them.
            None => {
                self.whole.bounds().is_some_and(|job| pierce.x >= job.min.x.min(0.0) && pierce.y >= job.min.y.min(0.0))
            }
        };
        let is_on_the_table = self.process.table.is_none_or(|[width, height]| pierce.x <= width && pierce.y <= height);
        let is_in_a_part = self.nest.contours.iter().filter(|contour| contour.path.contains(pierce)).count() % 2 == 1;
        let is_free = self.whole.freed.iter().any(|piece| piece.freed_by < self.number && piece.ring.contains(pierce));
        is_on_the_sheet && is_on_the_table && !is_in_a_part && !is_free
    }

    fn keeps_off_cuts(&self, lead: &Piece) -> bool {
        let kerf = self.process.kerf.max(LEAST_KERF);
        let own = &self.whole.steps[self.number];
        let away_from_the_joint = lead.part(0.0, 1.0 - AT_THE_JOINT);
        self.cuts.near(&[*lead], LEAST_LEAD_IN_KERFS * kerf).into_iter().all(|number| {
            let other = &self.whole.steps[number];
            // Further passes follow the same path.
            let least = if other.moves == own.moves { TOUCH } else { kerf };
            other.pieces().all(|cut| {
                cut.distance_to(lead.from) >= LEAST_LEAD_IN_KERFS * kerf - TOUCH
                    && gap(&away_from_the_joint, &cut).0 >= least
            })
        })
    }

    fn keeps_off_parts(&self, lead: &Piece) -> bool {
        let clearance = self.process.kerf / 2.0 - TOUCH;
        let mut is_clear = true;
        for contour in &self.nest.contours {
            contour.path.near(&lead.bounds(), clearance.max(0.0), |_, edge| is_clear &= gap(lead, edge).0 >= clearance);
        }
        is_clear
    }
}
