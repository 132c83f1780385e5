//! Cuts between close parts that are broken on purpose.

use super::failure::PlanFault;
use super::testing::{fault_of, plan, step};
use crate::geometry::testing::{polygon, rectangle};
use crate::geometry::{Piece, point};
use crate::nest::testing::nest_of;

/// Two squares `gap` apart about X 0, cut along these lines and then round them both. The kerf is 2 mm.
fn fault(gap: f64, lines: &[[(f64, f64); 2]]) -> Option<PlanFault> {
    let nest =
        nest_of([rectangle(-20.0, 0.0, 20.0 - gap / 2.0, 20.0), rectangle(gap / 2.0, 0.0, 20.0 - gap / 2.0, 20.0)]);
    let mut steps: Vec<_> = lines.iter().map(|&[from, to]| step(&[Piece::line(from.into(), to.into())])).collect();
    steps.push(step(rectangle(-21.0, -1.0, 42.0, 22.0).pieces()));
    let fault = fault_of(&nest, &plan(steps));
    // The order of these plans is not what is tested.
    fault.filter(|fault| *fault != PlanFault::Loose)
}

const MIDDLE: [(f64, f64); 2] = [(0.0, -1.0), (0.0, 21.0)];

#[test]
fn a_shared_cut_must_be_whole_midway_and_within_the_undersize() {
    assert_eq!(fault(1.7, &[MIDDLE]), None);
    assert_eq!(fault(1.7, &[]), Some(PlanFault::Uncut));
    assert_eq!(fault(1.7, &[[(0.0, -1.0), (0.0, 6.0)], [(0.0, 6.5), (0.0, 21.0)]]), Some(PlanFault::Uncut));
    assert_eq!(fault(1.7, &[[(0.04, -1.0), (0.04, 21.0)]]), Some(PlanFault::Uncut));
    assert_eq!(fault(1.7, &[MIDDLE, [(0.0, 5.0), (0.04, 9.0)]]), Some(PlanFault::Gouge));
    assert_eq!(fault(1.5, &[MIDDLE]), Some(PlanFault::Uncut));
    assert_eq!(fault(1.5, &[[(0.25, -1.0), (0.25, 21.0)], [(-0.25, -1.0), (-0.25, 21.0)]]), Some(PlanFault::Gouge));
}

#[test]
fn an_edge_with_no_neighbour_loses_nothing() {
    assert_eq!(fault(1.7, &[MIDDLE, [(20.9, 5.0), (20.9, 9.0)]]), Some(PlanFault::Gouge));
}

#[test]
fn the_sides_of_a_slot_in_one_part_share_no_cut() {
    let slotted =
        [(0.0, 0.0), (20.0, 0.0), (20.0, 20.0), (10.85, 20.0), (10.85, 5.0), (9.15, 5.0), (9.15, 20.0), (0.0, 20.0)];
    let into_slot = step(&[Piece::line(point(10.0, 21.0), point(10.0, 8.0))]);
    let steps = vec![into_slot, step(rectangle(-1.0, -1.0, 22.0, 22.0).pieces())];
    assert_eq!(fault_of(&nest_of([polygon(&slotted)]), &plan(steps)), Some(PlanFault::Gouge));
}
