//! Each pierce is in solid metal, and each lead keeps clear of the other cuts.
//!
//! Strokes whose cuts touch each other make common lines. They must begin on each other, so among them a lead need
//! only not cross a cut. A slit is cut as it is drawn.

use super::replay::{CutMove, Replay, SLACK};
use crate::geometry::{Piece, Point, Sets, crossings, gap};
use crate::plan::{Role, Work};
use rayon::prelude::*;
use std::sync::OnceLock;

/// The share of a lead next to its joint, where it cannot help meeting the common lines.
const AT_THE_JOINT: f64 = 0.1;

pub struct Pierces<'a> {
    replay: &'a Replay<'a>,
    /// For each step, the first of those that it makes common lines with. Most plans never need it.
    clusters: OnceLock<Vec<usize>>,
}

impl<'a> Pierces<'a> {
    pub fn new(replay: &'a Replay) -> Self {
        Self { replay, clusters: OnceLock::new() }
    }

    /// A pierce that is less than a kerf from another cut. `lead_in` is the length that the job asks for.
    pub fn in_a_void(&self, lead_in: f64) -> Option<Point> {
        let firsts = self.contour_moves().filter(|&(number, _)| self.replay.begins_a_stroke(number));
        firsts.find_first(|(_, first)| self.begins_in_a_void(first, lead_in)).map(|(_, first)| first.piece.from)
    }

    /// A place where a lead's kerf runs into that of another cut.
    pub fn lead_touching(&self) -> Option<Point> {
        let leads = self.contour_moves().filter(|(_, lead)| matches!(lead.role, Role::LeadIn | Role::LeadOut));
        leads.find_map_first(|(_, lead)| self.touch(lead))
    }

    fn contour_moves(&self) -> impl ParallelIterator<Item = (usize, &CutMove)> {
        self.replay.moves.par_iter().enumerate().filter(|(_, next)| next.work != Work::Slit)
    }

    fn begins_in_a_void(&self, first: &CutMove, lead_in: f64) -> bool {
        let (pierce, kerf) = (first.piece.from, self.replay.kerf);
        let near = self.replay.moves_near(Piece::line(pierce, pierce), kerf);
        near.filter(|other| other.step != first.step).any(|other| {
            let distance = other.piece.distance_to(pierce) + SLACK;
            let is_a_common_start = first.role == Role::Cut || (other.role == Role::Cut && distance >= lead_in);
            distance < kerf && !(is_a_common_start && self.in_one_cluster(first, other))
        })
    }

    fn touch(&self, lead: &CutMove) -> Option<Point> {
        let kerf = self.replay.kerf;
        let near = self.replay.moves_near(lead.piece, kerf);
        near.filter(|other| other.step != lead.step).find_map(|other| {
            let (distance, place) = gap(&lead.piece, &other.piece);
            let joins_a_common_line = || {
                other.role == Role::Cut
                    && self.in_one_cluster(lead, other)
                    && crossings(&away_from_the_joint(lead), &other.piece).next().is_none()
            };
            (distance + SLACK < kerf && !joins_a_common_line()).then_some(place)
        })
    }

    fn in_one_cluster(&self, a: &CutMove, b: &CutMove) -> bool {
        let clusters = self.clusters.get_or_init(|| clusters(self.replay));
        clusters[a.step] == clusters[b.step]
    }
}

fn away_from_the_joint(lead: &CutMove) -> Piece {
    if lead.role == Role::LeadIn {
        lead.piece.part(0.0, 1.0 - AT_THE_JOINT)
    } else {
        lead.piece.part(AT_THE_JOINT, 1.0)
    }
}

fn clusters(replay: &Replay) -> Vec<usize> {
    let mut sets = Sets::new(replay.plan.steps.len());
    let cuts_a_contour = |next: &&CutMove| next.role == Role::Cut && next.work != Work::Slit;
    for one in replay.moves.iter().filter(cuts_a_contour) {
        let near = replay.moves_near(one.piece, SLACK);
        for other in near.filter(cuts_a_contour).filter(|other| other.step < one.step) {
            if gap(&one.piece, &other.piece).0 <= SLACK {
                sets.join(one.step, other.step);
            }
        }
    }
    (0..replay.plan.steps.len()).map(|step| sets.root(step)).collect()
}

#[cfg(test)]
mod tests {
    use crate::check::failure::PlanFault;
    use crate::check::testing::{fault_of, plan, step};
    use crate::geometry::testing::circle;
    use crate::geometry::{Piece, Point, point};
    use crate::nest::testing::nest_of;
    use crate::plan::{Role, Step};

    /// Two discs of radius 10 whose tracks face each other at X = 11 and X = 19, each entered there from its pierce.
    fn fault(lead_ins: [&[Point]; 2]) -> Option<PlanFault> {
        let entered = |track: Vec<Piece>, corners: &[Point]| -> Step {
            let ends = corners.iter().skip(1).copied().chain([track[0].from]);
            let lead: Vec<Piece> = corners.iter().zip(ends).map(|(&from, to)| Piece::line(from, to)).collect();
            let mut step = step(&[lead, track].concat());
            step.moves.iter_mut().take(corners.len()).for_each(|lead| lead.role = Role::LeadIn);
            step
        };
        let (left, right) = (circle(0.0, 0.0, 11.0), circle(30.0, 0.0, 11.0));
        let steps = vec![
            entered(left.pieces().to_vec(), lead_ins[0]),
            entered(right.stretch(right.length() / 2.0, right.length()), lead_ins[1]),
        ];
        fault_of(&nest_of([circle(0.0, 0.0, 10.0), circle(30.0, 0.0, 10.0)]), &plan(steps))
    }

    #[test]
    fn a_pierce_needs_a_kerf_of_room() {
        assert_eq!(fault([&[point(13.9, 0.0)], &[point(16.1, 0.0)]]), None);
        assert_eq!(fault([&[point(14.1, 0.0)], &[point(15.9, 0.0)]]), Some(PlanFault::PierceInAVoid));
        assert_eq!(fault([&[point(17.7, 3.0)], &[]]), Some(PlanFault::PierceInAVoid));
    }

    #[test]
    fn a_lead_may_not_brush_another_cut() {
        let swerving = |x: f64| [point(13.0, 12.0), point(x, 4.0)];
        assert_eq!(fault([&swerving(16.0), &[]]), None);
        assert_eq!(fault([&swerving(18.5), &[]]), Some(PlanFault::LeadTouches));
    }
}
