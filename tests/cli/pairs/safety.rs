//! The torch keeps out of the parts, works only on metal that is held, and flies over nothing that can tip.

use super::Verdict;
use super::coverage::{SLACK, stretches};
use super::metal::Metal;
use super::program::samples;
use super::written::Written;
use crate::support::{Xy, distance};

/// A cut takes the metal round a place within this many millimetres of burning.
const AT_ONCE: f64 = 5.0;
/// A piece this long can stand up. If it is also this narrow, it may lie on only one of the slats, which run along Y.
const LEAST_TO_TIP: f64 = 16.0;
const WIDEST_ON_ONE_SLAT: f64 = 72.0;
/// A lead-out ends on the slug, so the rapid has to leave it.
const WAY_OFF_A_SLUG: f64 = 8.0;

pub fn no_part_is_gouged(written: &Written) -> Verdict {
    for point in written.program.cuts().flat_map(|cut| samples(&cut.points)) {
        if written.parts.iter().any(|part| part.distance_outside(point) < written.job.offset() - SLACK) {
            return Err(format!("the torch cuts into a part at {point:.1?}"));
        }
    }
    Ok(())
}

pub fn no_work_is_on_loose_metal(written: &Written, metal: &Metal) -> Verdict {
    for part in &written.parts {
        for contour in part.holes.iter().chain([&part.outline]) {
            let path = stretches(&contour.shape, written.job.offset());
            if let Some(late) = path.iter().find(|stretch| metal.loose_before_its_cut(stretch.middle) > AT_ONCE) {
                return Err(format!("the contour at {:.1?} is cut in loose metal", late.middle));
            }
        }
    }
    for (stroke, &start) in written.program.strokes.iter().zip(&metal.starts).filter(|(stroke, _)| stroke.is_mark) {
        if let Some(point) = samples(&stroke.points).into_iter().find(|&point| metal.is_loose(point, start)) {
            return Err(format!("the mark at {point:.1?} is made on loose metal"));
        }
    }
    Ok(())
}

pub fn no_pierce_is_in_a_void(written: &Written, metal: &Metal) -> Verdict {
    for (stroke, &start) in written.program.strokes.iter().zip(&metal.starts).filter(|(stroke, _)| !stroke.is_mark) {
        let pierce = stroke.points[0];
        // A common line may start in the cut that it branches from.
        let is_in_a_kerf = metal.is_cut(pierce, start) && !written.job.has_common_lines;
        if is_in_a_kerf || metal.is_loose(pierce, start) {
            return Err(format!("the pierce at {pierce:.1?} is in a void"));
        }
    }
    Ok(())
}

/// For each rapid that passes over a piece that is sure to be able to tip, a place where it does. The rapids are
/// those that follow the first `strokes_done` strokes.
pub fn crossings(rapids: &[Vec<Xy>], strokes_done: usize, metal: &Metal) -> Vec<Xy> {
    let mut crossings = Vec::new();
    for (rapid, &now) in rapids.iter().zip(&metal.starts[strokes_done..]) {
        crossings.extend(crossing(rapid, now, metal));
    }
    crossings
}

fn crossing(rapid: &[Xy], now: f64, metal: &Metal) -> Option<Xy> {
    let mut was_over_a_piece = false;
    for point in samples(rapid) {
        let is_leaving = distance(point, rapid[0]) <= WAY_OFF_A_SLUG;
        let is_over_a_piece = !is_leaving && metal.is_well_inside_a_loose_piece(point, now);
        if is_over_a_piece && !was_over_a_piece {
            let (width, height) = metal.size_of_piece(point, now);
            if width.max(height) >= LEAST_TO_TIP && width <= WIDEST_ON_ONE_SLAT {
                return Some(point);
            }
        }
        was_over_a_piece = is_over_a_piece;
    }
    None
}
