//! Plans and restarts that break the shop rules on purpose.

use super::checked::{Checked, check, check_restart};
use super::failure::PlanFault;
use super::shop::ShopCounts;
use super::testing::{KERF, plan, process, step};
use crate::geometry::testing::{circle, rectangle};
use crate::geometry::{Point, point};
use crate::nest::Nest;
use crate::nest::testing::nest_of;
use crate::plan::{Plan, Rapid, Step};
use crate::settings::{Process, Rules};

fn counts(nest: &Nest, plan: Plan) -> Result<ShopCounts, PlanFault> {
    let checked = check(nest, plan, &process(Rules::Shop)).map_err(|failure| failure.fault)?;
    Ok(checked.shop_counts().unwrap())
}

/// A disc is cut, and the torch goes home from its far side.
fn way_home(radius: f64, waypoints: Vec<Point>, is_raised: bool) -> Result<[usize; 2], PlanFault> {
    let mut plan = plan(vec![step(circle(300.0, 0.0, radius + KERF / 2.0).pieces())]);
    plan.home = Some(Rapid { from: plan.steps[0].end(), waypoints, to: point(0.0, 0.0), speed: 1000.0, is_raised });
    counts(&nest_of([circle(300.0, 0.0, radius)]), plan).map(|counts| [counts.crossings, counts.detours])
}

#[test]
fn a_rapid_over_a_piece_that_can_tip_is_found_though_the_plan_declares_none() {
    assert_eq!(way_home(30.0, Vec::new(), false), Err(PlanFault::OverTipping));
    assert_eq!(way_home(30.0, Vec::new(), true), Ok([1, 0]));
    assert_eq!(way_home(30.0, vec![point(335.0, 60.0)], false), Ok([0, 1]));
    assert_eq!([5.0, 150.0].map(|radius| way_home(radius, Vec::new(), false)), [Ok([0, 0]), Ok([0, 0])]);
}

#[test]
fn a_rapid_that_is_raised_over_nothing_is_no_crossing() {
    assert_eq!(way_home(150.0, Vec::new(), true), Ok([0, 0]));
}

#[test]
fn an_outline_that_ends_beside_a_free_part_is_a_weak_finish() {
    let nest = nest_of([circle(0.0, 0.0, 150.0), circle(306.0, 0.0, 150.0)]);
    let track = circle(306.0, 0.0, 151.0);
    let weak_finishes = |entry: f64| {
        let mut last = step(&track.stretch(entry * track.length(), track.length()));
        last.frees = nest.contours.keys().filter(|&id| nest.contours[id].path.contains(point(306.0, 0.0))).collect();
        counts(&nest, plan(vec![step(circle(0.0, 0.0, 151.0).pieces()), last])).unwrap().weak_finishes
    };
    assert_eq!([0.0, 0.5].map(weak_finishes), [0, 1]);
}

/// Two large plates with a small hole each, and the steps that cut each hole and then its plate.
fn plates() -> (Nest, [Step; 4]) {
    let drawn = [0.0, 400.0].map(|x| [circle(x + 150.0, 150.0, 5.0), rectangle(x, 0.0, 300.0, 300.0)]);
    let hole = |x: f64| step(circle(x + 150.0, 150.0, 4.0).pieces());
    let outline = |x: f64| step(rectangle(x - 1.0, -1.0, 302.0, 302.0).pieces());
    (nest_of(drawn.into_iter().flatten()), [hole(0.0), outline(0.0), hole(400.0), outline(400.0)])
}

#[test]
fn a_part_that_is_left_and_returned_to_is_interrupted() {
    let (nest, steps) = plates();
    let in_order = |order: [usize; 4]| plan(order.map(|number| steps[number].clone()).to_vec());
    let interrupted = |order| counts(&nest, in_order(order)).unwrap().interrupted_parts;
    assert_eq!([[0, 1, 2, 3], [0, 2, 3, 1], [0, 2, 1, 3]].map(interrupted), [0, 1, 2]);

    let process = process(Rules::Shop);
    let whole = check(&nest, in_order([0, 2, 1, 3]), &process).unwrap();
    let after = |done: usize| check_restart(&nest, &whole, rest_of(&whole, done), &process).unwrap();
    assert_eq!([1, 2].map(|done| after(done).shop_counts().unwrap().interrupted_parts), [1, 0]);
}

/// What is left of a plan, with a straight rapid from 0,0.
fn rest_of(whole: &Checked, steps_done: usize) -> Plan {
    Plan { steps_done, ..plan(whole.steps[steps_done..].to_vec()) }
}

/// What the check finds in a restart at the second of two discs, which lies behind the first.
fn restart_fault(process: &Process, spoil: impl FnOnce(&mut Plan)) -> Option<PlanFault> {
    let nest = nest_of([circle(100.0, 50.0, 30.0), circle(200.0, 100.0, 30.0)]);
    let steps = vec![step(circle(100.0, 50.0, 31.0).pieces()), step(circle(200.0, 100.0, 31.0).pieces())];
    let whole = check(&nest, plan(steps), process).unwrap();
    let mut rest = rest_of(&whole, 1);
    rest.steps[0].rapid.waypoints = vec![point(150.0, 0.0)];
    spoil(&mut rest);
    check_restart(&nest, &whole, rest, process).err().map(|failure| failure.fault)
}

#[test]
fn a_restart_is_held_against_the_steps_that_are_done() {
    for rules in [Rules::Shop, Rules::Shortest] {
        let mut process = process(rules);
        process.table = Some([300.0, 200.0]);
        let fault = |spoil: fn(&mut Plan)| restart_fault(&process, spoil);
        assert_eq!(fault(|_| {}), None);
        assert_eq!(fault(|rest| rest.steps[0].rapid.waypoints.clear()), Some(PlanFault::OverTipping));
        assert_eq!(fault(|rest| rest.start.x = 5.0), Some(PlanFault::Break));
        assert_eq!(fault(|rest| rest.steps_done = 0), Some(PlanFault::NotTheRest));
        assert_eq!(fault(|rest| rest.steps[0].moves[0].feed = 5.0), Some(PlanFault::NotTheRest));
        assert!(matches!(fault(|rest| rest.steps[0].rapid.waypoints[0].y = -9.0), Some(PlanFault::OffTable(_))));
    }
}
