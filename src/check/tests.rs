//! Plans that are broken on purpose.

use super::failure::PlanFault;
use super::testing::{fault_of, fault_with, plan, process, step};
use crate::geometry::testing::{circle, rectangle};
use crate::geometry::{Path, Piece, point};
use crate::nest::testing::nest_of;
use crate::nest::{Line, Nest};
use crate::plan::{Role, Spared, SparedFor, Step, Work};
use crate::settings::{KerfBy, Rules};
use std::sync::Arc;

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

#[test]
fn a_further_pass_must_follow_its_first_at_once_and_the_same_way() {
    let twice = |spoil: fn(&mut Vec<Step>)| {
        fault(|steps| {
            steps[1].tuning.repeats = 1;
            steps.insert(2, Step { pass: 1, ..steps[1].clone() });
            spoil(steps);
        })
    };
    assert_eq!(twice(|_| {}), None);
    assert_eq!(twice(|steps| drop(steps.remove(1))), Some(PlanFault::WrongPasses));
    assert_eq!(twice(|steps| drop(steps.remove(2))), Some(PlanFault::WrongPasses));
    assert_eq!(twice(|steps| steps.swap(0, 1)), Some(PlanFault::WrongPasses));
    assert_eq!(twice(|steps| steps[1].moves.truncate(1)), Some(PlanFault::WrongPasses));
}

/// The job on a sheet, with these marks drawn and those made.
fn marking_fault(drawn: &[Piece], made: &[Piece]) -> Option<PlanFault> {
    let (mut nest, cuts) = job();
    nest.sheet = Some(Arc::new(rectangle(-60.0, -60.0, 160.0, 120.0)));
    for &piece in drawn {
        nest.marks.push(Line { path: Arc::new(Path::new(vec![piece])), within: Vec::new(), layer: 0.into() });
    }
    let mut steps: Vec<Step> = made.iter().map(|&piece| Step { work: Work::Mark, ..step(&[piece]) }).collect();
    for step in &mut steps {
        step.moves.retain(|next| next.piece.length() > 0.0);
    }
    steps.extend(cuts);
    fault_of(&nest, &plan(steps))
}

#[test]
fn every_mark_must_be_made_whole() {
    let line = Piece::line(point(62.0, 10.0), point(78.0, 10.0));
    let centre = Piece::line(point(70.0, 10.0), point(70.0, 10.0));
    assert_eq!(marking_fault(&[line, centre], &[centre, line.reversed()]), None);
    for made in [&[line][..], &[centre], &[centre, line.part(0.0, 0.3), line.part(0.35, 1.0)]] {
        assert_eq!(marking_fault(&[line, centre], made), Some(PlanFault::Unmarked));
    }
}

#[test]
fn a_mark_must_stay_on_the_sheet() {
    let fault = |mark: Piece| marking_fault(&[mark], &[mark]);
    assert_eq!(fault(Piece::line(point(90.0, 0.0), point(100.0, 0.0))), None);
    assert_eq!(fault(Piece::line(point(90.0, 0.0), point(100.5, 0.0))), Some(PlanFault::MarkOffSheet));
    assert_eq!(fault(Piece::line(point(105.0, 0.0), point(105.0, 0.0))), Some(PlanFault::MarkOffSheet));
    assert_eq!(fault(Piece::bent(point(95.0, -20.0), point(95.0, 20.0), 2.0)), Some(PlanFault::MarkOffSheet));
}

#[test]
fn a_tab_must_be_as_long_as_was_asked() {
    let track = circle(0.0, 0.0, 51.0);
    let mut process = process(Rules::Shortest);
    (process.tabs, process.tab_width) = (1, 3.0);
    let fault = |declared: f64, left: f64| {
        let mut plan = plan(vec![step(&track.stretch(left, track.length() - left))]);
        let tab = track.stretch(0.0, declared).into_iter();
        plan.spared = tab.map(|piece| Spared { piece, reason: SparedFor::Tab }).collect();
        fault_with(&nest_of([circle(0.0, 0.0, 50.0)]), &plan, &process)
    };
    assert_eq!(fault(5.0, 5.0), None);
    assert_eq!(fault(4.5, 4.5), Some(PlanFault::ShortTab));
    assert_eq!(fault(5.0, 4.5), Some(PlanFault::ShortTab));
}

#[test]
fn the_path_for_the_controllers_kerf_must_lead_the_torch_along_the_plan() {
    let mut process = process(Rules::Shortest);
    process.kerf_by = KerfBy::Controller;
    // A disc is cut clockwise, after a lead-in from one pierce.
    let entered = |pieces: &[Piece]| {
        let mut step = step(&[&[Piece::line(point(60.0, 0.0), pieces[0].from)], pieces].concat());
        step.moves[0].role = Role::LeadIn;
        step
    };
    let clockwise = |x: f64, radius: f64| circle(x, 0.0, radius).reversed();
    let fault = |programmed: &[Piece]| {
        let step = Step { before_kerf: Some(entered(programmed).moves), ..entered(clockwise(0.0, 51.0).pieces()) };
        fault_with(&nest_of([circle(0.0, 0.0, 50.0)]), &plan(vec![step]), &process)
    };
    assert_eq!(fault(clockwise(0.0, 50.0).pieces()), None);
    for wrong in [clockwise(0.0, 51.0), clockwise(0.0, 52.0), clockwise(0.1, 49.9), circle(0.0, 0.0, 50.0)] {
        assert_eq!(fault(wrong.pieces()), Some(PlanFault::WrongKerfPath));
    }
    assert_eq!(fault(&clockwise(0.0, 50.0).stretch(0.0, 310.0)), Some(PlanFault::WrongKerfPath));
}

#[test]
fn a_plan_must_stay_on_the_table() {
    let (nest, steps) = job();
    let mut process = process(Rules::Shortest);
    process.table = Some([500.0, 500.0]);
    assert!(matches!(fault_with(&nest, &plan(steps), &process), Some(PlanFault::OffTable(_))));
}
