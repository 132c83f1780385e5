//! The work lies where the origin, the sheet and the table say.

use super::Verdict;
use super::coverage::SLACK;
use super::job::{Job, SHEET};
use super::program::Program;
use crate::support::laid::bounds;

/// No move, lit or not, goes below 0,0 or leaves the sheet or the table.
pub fn moves_stay_within(program: &Program, job: &Job) -> Verdict {
    let lit = bounds(program.strokes.iter().flat_map(|stroke| &stroke.points));
    let air = bounds(program.rapids.iter().flatten());
    let limits = [job.has_sheet().then_some(SHEET), job.table];
    for (what, [left, bottom, right, top]) in [("the torch burns", lit), ("a rapid goes", air)] {
        if left.min(bottom) < -SLACK {
            return Err(format!("{what} below 0, to X {left:.1} Y {bottom:.1}"));
        }
        if limits.iter().flatten().any(|limit| right > limit.0 + SLACK || top > limit.1 + SLACK) {
            return Err(format!("{what} beyond the sheet or the table, to X {right:.1} Y {top:.1}"));
        }
    }
    Ok(())
}

/// With no sheet, `--origin corner` puts the toolpath's own corner at 0,0.
pub fn corner_is_at_zero(program: &Program, job: &Job) -> Verdict {
    let [left, bottom, ..] = bounds(program.strokes.iter().flat_map(|stroke| &stroke.points));
    let added_by_the_controller = job.kerf / 2.0 - job.offset();
    if job.goes_to_corner && !job.has_sheet() && left.max(bottom) > added_by_the_controller + SLACK {
        return Err(format!("the toolpath's corner is at X {left:.2} Y {bottom:.2}"));
    }
    Ok(())
}
