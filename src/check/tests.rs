//! Plans that are broken on purpose.

use super::testing::{fault_of, plan, step};
use super::verdict::PlanFault;
use crate::geometry::testing::{circle, rectangle};
use crate::geometry::{Piece, point};
use crate::nest::Nest;
use crate::nest::testing::nest_of;
use crate::plan::Step;

/// A ring with a disc in its hole, and a plate; and the steps that cut them.
fn job() -> (Nest, Vec<Step>) {
    let nest = nest_of([
        circle(0.0, 0.0, 10.0),
        circle(0.0, 0.0, 30.0),
        circle(0.0, 0.0, 50.0),
        rectangle(60.0, 0.0, 20.0, 20.0),
    ]);
    let paths =
        [circle(0.0, 0.0, 11.0), circle(0.0, 0.0, 29.0), circle(0.0, 0.0, 51.0), rectangle(59.0, -1.0, 22.0, 22.0)];
    (nest, paths.iter().map(|path| step(path.pieces())).collect())
}

fn fault(spoil: impl FnOnce(&mut Vec<Step>)) -> Option<PlanFault> {
    let (nest, mut steps) = job();
    spoil(&mut steps);
    fault_of(&nest, &plan(steps))
}

#[test]
fn plans_that_are_broken_on_purpose_are_refused() {
    let line = |x: f64, to: f64| step(&[Piece::line(point(x, 0.0), point(to, 0.0))]);
    assert_eq!(fault(|_| {}), None);
    assert_eq!(fault(|steps| drop(steps.remove(1))), Some(PlanFault::Uncut));
    assert_eq!(fault(|steps| steps[2] = step(&circle(0.0, 0.0, 51.0).stretch(0.0, 320.0))), Some(PlanFault::Uncut));
    assert_eq!(fault(|steps| steps[0] = step(circle(0.0, 0.0, 10.0).pieces())), Some(PlanFault::Uncut));
    assert_eq!(fault(|steps| steps.insert(0, line(38.0, 42.0))), Some(PlanFault::Gouge));
    assert_eq!(fault(|steps| steps.insert(0, line(20.0, 29.1))), Some(PlanFault::Gouge));
    assert_eq!(fault(|steps| steps.swap(0, 1)), Some(PlanFault::Loose));
    assert_eq!(fault(|steps| steps.swap(1, 2)), Some(PlanFault::Loose));
    assert_eq!(fault(|steps| steps.push(line(15.0, 20.0))), Some(PlanFault::Loose));
    assert_eq!(fault(|steps| steps[3].moves.swap(1, 2)), Some(PlanFault::Break));
}

#[test]
fn a_rapid_must_start_where_the_torch_is() {
    let (nest, steps) = job();
    let mut plan = plan(steps);
    plan.steps[2].rapid.from.x += 1.0;
    assert_eq!(fault_of(&nest, &plan), Some(PlanFault::Break));
}

#[test]
fn metal_is_loose_when_several_cuts_together_surround_it() {
    let fence = rectangle(55.0, -5.0, 30.0, 30.0);
    let fenced = |sides: usize| fault(|steps| drop(steps.splice(0..0, fence.pieces().chunks(1).take(sides).map(step))));
    assert_eq!(fenced(3), None);
    assert_eq!(fenced(4), Some(PlanFault::Loose));
}

#[test]
fn a_tab_narrower_than_the_kerf_holds_nothing() {
    let fence = rectangle(55.0, -5.0, 30.0, 30.0);
    let with_tab = |width: f64| fault(|steps| steps.insert(0, step(&fence.stretch(10.0, 120.0 - width))));
    assert_eq!(with_tab(2.5), None);
    assert_eq!(with_tab(1.5), Some(PlanFault::Loose));
}
