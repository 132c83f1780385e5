//! Air travel over parts that are already free, where a tipped part could catch the torch.

use crate::geometry::{Path, Piece, TOUCH, crossings};
use crate::id::one_each;
use crate::nest::Nest;
use crate::plan::{Plan, Rapid, Step};
use rayon::prelude::*;

/// The length of the rapids that lies over a part that an earlier step freed, without its holes. In a restart,
/// `done` are the steps that came before `plan`.
pub fn air_over_cut_parts(nest: &Nest, done: &[Step], plan: &Plan) -> f64 {
    let mut free_after = one_each(&nest.contours, usize::MAX);
    for (number, step) in done.iter().chain(&plan.steps).enumerate() {
        step.frees.iter().for_each(|&outline| free_after[outline] = number);
    }
    let index = nest.piece_index();
    let over = |(number, rapid): (usize, &Rapid)| -> f64 {
        let legs: Vec<Piece> = rapid.legs().collect();
        // No rapid lies wholly on a free part, so it meets a contour of each one that it passes over.
        let mut met = index.near(&legs, TOUCH);
        met.retain(|&contour| free_after[nest.part_of(contour)] < done.len() + number);
        met.extend(met.clone().into_iter().map(|contour| nest.part_of(contour)));
        met.sort_unstable();
        met.dedup();
        let mut length = 0.0;
        for contour in met.into_iter().map(|id| &nest.contours[id]) {
            let inside: f64 = legs.iter().map(|leg| length_inside(leg, &contour.path)).sum();
            length += if contour.is_hole { -inside } else { inside };
        }
        f64::max(length, 0.0)
    };
    let rapids: Vec<&Rapid> = plan.rapids().collect();
    // Summed in order, so that the figure does not depend on the threads.
    rapids.into_par_iter().enumerate().map(over).collect::<Vec<f64>>().iter().sum()
}

fn length_inside(leg: &Piece, contour: &Path) -> f64 {
    let mut cuts = vec![0.0, 1.0];
    contour.near(&leg.bounds(), 0.0, |_, piece| cuts.extend(crossings(leg, piece).map(|(t, _)| t)));
    cuts.sort_by(f64::total_cmp);
    let inside = |pair: &&[f64]| {
        let middle = leg.at(pair[0].midpoint(pair[1]));
        contour.contains(middle) && contour.distance_to(middle) > TOUCH
    };
    cuts.windows(2).filter(inside).map(|pair| (pair[1] - pair[0]) * leg.length()).sum()
}
