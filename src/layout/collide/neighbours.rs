//! Remembers which probes of two neighbours lie near the other, so that after a small move only those are tried.

use super::overlap::{Penetration, PosedShape};
use super::shape::LEEWAY;

/// A part's list starts afresh once it has this many neighbours, most of which have left by then.
const MOST_NEIGHBOURS: usize = 32;
/// The steps that it costs to look a pair up.
const STEPS_TO_RECALL: u64 = 2;

/// Two parts as they lay, and the probes of each that were within the leeway of touching.
#[derive(Clone)]
struct KnownPair<'a> {
    other: usize,
    then: [PosedShape<'a>; 2],
    probes: [Vec<usize>; 2],
}

/// For each part, by its number. The gap must be the same at every call.
#[derive(Clone, Default)]
pub struct Neighbours<'a>(Vec<Vec<KnownPair<'a>>>);

/// Small parts make small moves, and have many probes within a millimetre.
fn leeway(pair: [&PosedShape; 2]) -> f64 {
    const SHARE_OF_RADII: f64 = 0.015;
    LEEWAY.min(SHARE_OF_RADII * (pair[0].shape.radius + pair[1].shape.radius))
}

impl KnownPair<'_> {
    /// Whether no point has moved by the leeway, as the other part sees it.
    fn holds_for(&self, now: [&PosedShape; 2]) -> bool {
        let shift = |side: usize| now[side].pose.at - self.then[side].pose.at;
        let swing = |side: usize| (now[side].pose.angle - self.then[side].pose.angle).abs() * now[side].shape.radius;
        let left = leeway(now) - swing(0) - swing(1);
        let are_the_same = (0..2).all(|side| std::ptr::eq(now[side].shape, self.then[side].shape));
        are_the_same && left > 0.0 && (shift(0) - shift(1)).square_length() < left * left
    }
}

impl<'a> Neighbours<'a> {
    /// Gives what [`PosedShape::overlap`] would, from what is remembered of the parts with these numbers.
    pub fn overlap(&mut self, [part, other]: [usize; 2], [own, theirs]: [&PosedShape<'a>; 2], gap: f64) -> Penetration {
        if self.0.len() <= part {
            self.0.resize(part + 1, Vec::new());
        }
        let (pairs, reach, mut steps) = (&mut self.0[part], own.reach(theirs, gap), STEPS_TO_RECALL);
        let known = pairs.iter().position(|pair| pair.other == other);
        if known.is_none() {
            pairs.truncate(pairs.len() % MOST_NEIGHBOURS);
            pairs.push(KnownPair { other, then: [*own, *theirs], probes: Default::default() });
        }
        let last = pairs.len() - 1;
        let pair = &mut pairs[known.unwrap_or(last)];
        if known.is_none() || !pair.holds_for([own, theirs]) {
            pair.then = [*own, *theirs];
            for (probes, (one, another)) in pair.probes.iter_mut().zip([(own, theirs), (theirs, own)]) {
                probes.clear();
                steps +=
                    one.feel(another, reach + leeway([own, theirs]), f64::INFINITY, |probe| probes.push(probe)).steps;
            }
        }
        let felt = own.both_ways(
            own.feel_with(&pair.probes[0], theirs, reach),
            theirs,
            theirs.feel_with(&pair.probes[1], own, reach),
        );
        Penetration { steps: steps + felt.steps, ..felt }
    }
}

#[cfg(test)]
mod tests {
    use super::super::overlap::Pose;
    use super::super::shape::{Shape, Solid};
    use super::*;
    use crate::geometry::testing::awkward_contour;
    use crate::geometry::{Path, Placement, Point, gap, point, vector};

    const GAP: f64 = 3.0;

    fn exact(placed: &PosedShape) -> Path {
        placed.shape.outline.placed(&Placement::new(placed.pose.angle, Point::origin(), placed.pose.at))
    }

    /// One awkward part closes in on another, turning as it comes.
    #[test]
    fn an_overlap_is_felt_just_before_the_true_gap_is_lost_and_the_memory_feels_the_same() {
        for seed in 0..12 {
            let solid =
                |seed: u64| Solid { outline: awkward_contour(seed).reversed(), holes: Vec::new(), extra_gap: None };
            let shapes = Shape::all(vec![solid(seed), solid(seed + 100)], GAP, None);
            let (still, mut neighbours) =
                (PosedShape::new(&shapes[0], Pose { at: Point::origin(), angle: 1.0 }), Neighbours::default());
            let way = (0..)
                .map(|step| f64::from(step) * 0.1)
                .map(|gone| Pose { at: point(140.0 - gone, 9.0), angle: gone / 200.0 });
            let mut felt = way.map(|pose| PosedShape::new(&shapes[1], pose)).map(|moving| {
                let overlap = moving.overlap(&still, GAP, f64::INFINITY);
                assert!((overlap.energy - neighbours.overlap([1, 0], [&moving, &still], GAP).energy).abs() < 1e-9);
                (moving, overlap)
            });
            let (moving, overlap) = felt.find(|(_, overlap)| overlap.energy > 0.0).unwrap();
            let (one, other) = (exact(&moving), exact(&still));
            let apart =
                one.pieces().iter().flat_map(|a| other.pieces().iter().map(|b| gap(a, b).0)).fold(f64::MAX, f64::min);
            assert!((GAP - overlap.deepest - 1e-6..GAP + 0.5).contains(&apart), "seed {seed}: {apart}");

            let energy_after = |by: f64| moving.moved(vector(by, 0.0)).overlap(&still, GAP, f64::INFINITY).energy;
            assert!(((energy_after(1e-6) - energy_after(-1e-6)) / 2e-6 - overlap.push.force.x).abs() < 1e-4);
        }
    }
}
