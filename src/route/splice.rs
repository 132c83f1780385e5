//! Improves one route with the better stretches of another (Möbius et al.'s partial transcription).

use super::descent::Descent;
use super::sketch::Spot;
use super::tour::Tour;
use std::collections::HashMap;

/// Wherever both routes pass the same stops between the same two, tries the donor's way.
pub fn splice<'a>(mut tour: Tour<'a>, donor: &Tour<'a>) -> Tour<'a> {
    let with_ends =
        |tour: &Tour| tour.walk(tour.start(), tour.end()).map(|node| (node, tour[node].spot)).collect::<Vec<_>>();
    let mut theirs = with_ends(donor);
    let mut rng = fastrand::Rng::with_seed(0);
    let keys: Vec<u64> = theirs.iter().map(|_| rng.u64(..)).collect();
    for backwards in [false, true] {
        if backwards {
            if tour.field.constrained {
                break;
            }
            let last = theirs.len() - 1;
            theirs[1..last].reverse();
            theirs.iter_mut().for_each(|(_, spot)| (spot.entry, spot.exit) = (spot.exit, spot.entry));
        }
        // The sum of the keys so far; two routes differ in it by the same amount at both ends of a shared stretch.
        let (mut place, mut sum) = (vec![(0, 0_u64); theirs.len()], 0_u64);
        for (index, &(node, _)) in theirs.iter().enumerate() {
            sum = sum.wrapping_add(keys[node]);
            place[node] = (index, sum);
        }
        let mut ours = with_ends(&tour);
        let mut last_seen = HashMap::new();
        sum = 0;
        for to in 0..ours.len() {
            let node = ours[to].0;
            sum = sum.wrapping_add(keys[node]);
            let Some(from) = last_seen.insert(sum.wrapping_sub(place[node].1), to) else { continue };
            let (their_from, their_to) = (place[ours[from].0].0, place[node].0);
            if to - from < 3 || their_to != their_from + (to - from) {
                continue;
            }
            let mut mixed = ours.clone();
            mixed[from..=to].copy_from_slice(&theirs[their_from..=their_to]);
            if let Some(better) = settle(&tour, &mixed, [mixed[from].0, node]) {
                tour = better;
                // Only pierce points may move here, or the sums above would go stale.
                ours = with_ends(&tour);
                last_seen.retain(|_, &mut index| index <= from || index >= to);
            }
        }
    }
    tour
}

fn settle<'a>(old: &Tour<'a>, order: &[(usize, Spot)], seams: [usize; 2]) -> Option<Tour<'a>> {
    let mut descent = Descent::new(Tour::new(old.field, &order[1..order.len() - 1]));
    for seam in seams {
        let (prev, next) = (descent.tour[seam].prev, descent.tour[seam].next);
        for node in [seam, prev, next, seam, prev, next] {
            descent.relax(node);
        }
    }
    descent.tour.commit();
    Some(descent.tour).filter(|new| new.cost() < old.cost() - 1e-2)
}
