//! Moves the small parts towards X = 0. The large ones set the strip's length, so nothing else would.

use super::packing::Packing;
use super::relocate::best_spot;
use super::shorten::CROWD;
use crate::geometry::vector;
use crate::layout::collide::PosedShape;
use fastrand::Rng;

/// A part is small if it has less than this share of the largest one's area.
const SMALL: f64 = 0.5;
/// Each part looks for a place further left up to so often, with so many tries each time.
const JUMPS: usize = 3;
const TRIES: usize = 30;
/// A slide ends with strides of this many millimetres.
const FINEST_STRIDE: f64 = 0.5;

pub fn gather(packing: &mut Packing, dice: &mut Rng) {
    let area = |part: usize| packing.parts()[part].placed.shape.outer_area;
    let largest = packing.own_parts().map(area).fold(0.0, f64::max);
    let mut small: Vec<usize> =
        (packing.fixed..packing.parts().len()).filter(|&part| area(part) < SMALL * largest).collect();
    small.sort_by(|&a, &b| packing.parts()[a].placed.bounds.max.x.total_cmp(&packing.parts()[b].placed.bounds.max.x));
    packing.weights.forget();
    for part in small.split_off(small.len().saturating_sub(CROWD)) {
        for _ in 0..JUMPS {
            jump(packing, part, dice);
        }
        slide(packing, part);
    }
}

fn jump(packing: &mut Packing, part: usize, dice: &mut Rng) {
    let (now, mut further_left) = (packing.parts()[part].placed.bounds, packing.room());
    further_left.max.x = now.min.x;
    if let Some(spot) = best_spot(packing, part, &further_left, &further_left, TRIES, dice)
        && spot.placed.bounds.max.x < now.center().x
    {
        put_if_clear(packing, part, spot.placed);
    }
}

fn slide(packing: &mut Packing, part: usize) {
    let mut stride = packing.parts()[part].placed.bounds.min.x;
    while stride > FINEST_STRIDE {
        let moved = packing.parts()[part].placed.moved(vector(-stride, 0.0));
        if !put_if_clear(packing, part, moved) {
            stride /= 2.0;
        }
    }
}

fn put_if_clear<'a>(packing: &mut Packing<'a>, part: usize, placed: PosedShape<'a>) -> bool {
    let (before, mut is_clear) = (packing.parts()[part].placed, true);
    packing.pressures(part, &placed, f64::INFINITY, |pressure| is_clear &= !pressure.is_too_deep);
    if is_clear {
        packing.put(part, placed);
        is_clear = !packing.is_crossed(part);
    }
    if !is_clear {
        packing.put(part, before);
    }
    is_clear
}
