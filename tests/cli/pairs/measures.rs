//! The measures that every program must pass, in their order.

use super::job::Job;
use super::metal::Metal;
use super::parts::{Contour, Part, Shape};
use super::program::{Program, Stroke, length, samples};
use super::written::{Restart, Written};
use super::{Verdict, bounds, coverage, figures, safety};
use crate::support::{Xy, distance, laid};
use serde_json::Value;

/// Gives the first fault.
pub fn all(written: &Written) -> Verdict {
    let Written { job, program, report, .. } = written;
    if program.is_in_inches != job.is_in_inches {
        return Err("the program is not in the drawing's units".into());
    }
    bounds::moves_stay_within(program, job)?;
    bounds::corner_is_at_zero(program, job)?;
    coverage::contours_are_cut(written)?;
    coverage::marks_are_made(written)?;
    safety::no_part_is_gouged(written)?;
    coverage::nothing_else_is_burnt(written)?;
    first_and_last_have_their_turns(written)?;

    let metal = Metal::after(program, job.kerf);
    safety::no_work_is_on_loose_metal(written, &metal)?;
    safety::no_pierce_is_in_a_void(written, &metal)?;
    rapids_and_report(program, report, 0, &metal, job)?;
    for restart in &written.restarts {
        is_the_rest(restart, written, &metal).map_err(|fault| format!("from cut {}, {fault}", restart.from_cut))?;
    }
    Ok(())
}

/// A saved layout keeps no edits, and a part on common lines takes its neighbours along.
fn first_and_last_have_their_turns(Written { job, program, parts, .. }: &Written) -> Verdict {
    if !job.has_first_and_last || job.converts_saved_layout || job.has_common_lines {
        return Ok(());
    }
    let ends =
        [("first", &job.sheets[0][2], program.strokes.first()), ("last", &job.sheets[0][1], program.strokes.last())];
    for (turn, drawn, stroke) in ends {
        let is_a_copy = |part: &&Part| {
            let has_alike = |hole: &Contour| part.holes.iter().any(|own| is_as_long(&own.shape, &hole.shape));
            is_as_long(&part.outline.shape, &drawn.outline.shape) && drawn.holes.first().is_none_or(has_alike)
        };
        let points = samples(&stroke.unwrap().points);
        let (x, y) = points[points.len() / 2];
        let is_on = |part: &Part| {
            let [left, bottom, right, top] = laid::bounds(&part.outline.shape.points());
            (left - job.reach..right + job.reach).contains(&x) && (bottom - job.reach..top + job.reach).contains(&y)
        };
        if parts.iter().any(|part| is_a_copy(&part)) && !parts.iter().filter(is_a_copy).any(is_on) {
            return Err(format!("the {turn} stroke is at {x:.1}, {y:.1}, and not on the part that is wanted {turn}"));
        }
    }
    Ok(())
}

fn is_as_long(one: &Shape, other: &Shape) -> bool {
    (length(&one.points()) - length(&other.points())).abs() < 0.1
}

/// The sheet leaves a way round every piece, so no crossing is excused.
fn rapids_and_report(program: &Program, report: &Value, strokes_done: usize, metal: &Metal, job: &Job) -> Verdict {
    let crossings = safety::crossings(&program.rapids, strokes_done, metal);
    if let Some(place) = crossings.first() {
        let reported = &report["shop"]["crossings"];
        return Err(format!("a rapid passes over a piece that can tip at {place:.1?}; the report counts {reported}"));
    }
    figures::are_those_of_the_text(report, program, crossings.len(), job)
}

/// A restart makes the strokes that are left, and its rapids are safe on the sheet as the whole program has left it.
fn is_the_rest(restart: &Restart, whole: &Written, metal: &Metal) -> Verdict {
    let done = whole.program.strokes.iter().take_while(|stroke| stroke.number < restart.from_cut).count();
    let (left, made) = (&whole.program.strokes[done..], &restart.program.strokes);
    if left.len() != made.len() {
        return Err(format!("{} strokes are made, and {} were left", made.len(), left.len()));
    }
    if let Some(stop) = restart.stop {
        is_taken_up_at(stop, &left[0], &made[0], metal, metal.starts[done])?;
        safety::no_part_is_gouged(&Written { program: restart.program.clone(), ..whole.clone() })?;
    }
    let mut unbroken = left.iter().zip(made).skip(usize::from(restart.stop.is_some()));
    if let Some((stroke, _)) = unbroken.find(|(left, made)| !is_the_same(left, made)) {
        return Err(format!("cut {} is not that of the whole program", stroke.number));
    }
    bounds::moves_stay_within(&restart.program, &whole.job)?;
    rapids_and_report(&restart.program, &restart.report, done, metal, &whole.job)
}

/// The new stroke is pierced in solid metal, passes the place where the old one stopped, and ends as that would have.
fn is_taken_up_at(stop: Xy, old: &Stroke, new: &Stroke, metal: &Metal, time: f64) -> Verdict {
    let pierce = new.points[0];
    if metal.is_cut(pierce, time + length(&old.points) / 2.0) || metal.is_loose(pierce, time) {
        Err(format!("the new pierce at {pierce:.1?} is not in solid metal"))
    } else if samples(&new.points).iter().all(|&point| distance(point, stop) > 0.5) {
        Err(format!("the new cut does not pass the break at {stop:.1?}"))
    } else if distance(old.points[old.points.len() - 1], new.points[new.points.len() - 1]) > 0.01 {
        Err("the new cut does not end where the old one would have".into())
    } else if length(&new.points) > length(&old.points) - 5.0 {
        Err("the whole cut is made again".into())
    } else {
        Ok(())
    }
}

fn is_the_same(one: &Stroke, other: &Stroke) -> bool {
    one.has_the_path_of(other)
        && one.number == other.number
        && one.power == other.power
        && one.feeds.first() == other.feeds.first()
        && one.feeds.last() == other.feeds.last()
        && one.controllers_kerf == other.controllers_kerf
}
