//! Fits the facets of a smooth curve with arcs that meet without a kink, so that a machine keeps its speed.

use super::fit::{
    CurvePoint, TOLERANCE, biarc, cover, fit_runs_of_facets, follows, one_arc, plainly_fitted, points_of,
};
use super::piece::Piece;
use super::plane::{Vector, turn, unit};

/// Radians. A joint that turns by less does not slow a machine, and one that turns by more was drawn as a kink.
const SLIGHT_KINK: f64 = 0.005;
const DRAWN_KINK: f64 = 0.2;
/// A facet that is so many times as long as its neighbour is a straight line, which the curve leaves along a tangent.
const STRAIGHT: f64 = 4.0;
/// Tangent arcs come in pairs. Where they take more than this many times the pieces, they are following noise.
const MOST_GROWTH: f64 = 2.5;

/// As [`fit_facets`](super::fit_facets), within the same tolerance, but tangent wherever the facets are smooth.
pub fn fit_facets_smoothly(pieces: &[Piece]) -> Vec<Piece> {
    fit_runs_of_facets(pieces, |run| {
        let plain = plainly_fitted(run);
        if plain.iter().all(|piece| piece.bend.is_none()) || kinks(&plain) == 0 {
            return plain;
        }
        let smooth_runs = run.chunk_by(|a, b| turn(a.heading(1.0), b.heading(0.0)).abs() < DRAWN_KINK);
        let tangent: Vec<Piece> = smooth_runs.flat_map(tangent_arcs).collect();
        let is_better =
            2 * kinks(&tangent) <= kinks(&plain) && tangent.len() as f64 <= MOST_GROWTH * plain.len() as f64;
        if is_better { tangent } else { plain }
    })
}

fn kinks(pieces: &[Piece]) -> usize {
    pieces.windows(2).filter(|pair| turn(pair[0].heading(1.0), pair[1].heading(0.0)).abs() > SLIGHT_KINK).count()
}

fn tangent_arcs(facets: &[Piece]) -> Vec<Piece> {
    let mut corners = vec![CurvePoint { at: facets[0].from, heading: facets[0].heading(0.0) }];
    corners.extend(
        facets.windows(2).map(|pair| CurvePoint { at: pair[0].to, heading: heading_between(pair[0], pair[1]) }),
    );
    corners.extend(facets.last().map(|last| CurvePoint { at: last.to, heading: last.heading(1.0) }));
    let fit = |from: usize, to: usize| {
        let fits = |pieces: &Vec<Piece>| follows(pieces, points_of(&facets[from..to]), TOLERANCE);
        one_arc(corners[from], corners[to]).filter(fits).or_else(|| biarc(corners[from], corners[to]).filter(fits))
    };
    cover(facets.len(), fit, |number| facets[number])
}

/// The tangent of the circle through the three corners.
fn heading_between(before: Piece, after: Piece) -> Vector {
    if before.length() > STRAIGHT * after.length() {
        before.heading(1.0)
    } else if after.length() > STRAIGHT * before.length() {
        after.heading(0.0)
    } else {
        unit(before.heading(1.0) * after.length() + after.heading(0.0) * before.length())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::polygon;
    use crate::geometry::{Path, fit_facets};
    use std::f64::consts::TAU;

    #[test]
    fn a_finely_traced_curve_has_no_kinks_and_keeps_the_tolerance() {
        let on_curve = |angle: f64| (80.0 * angle.cos(), 45.0 * angle.sin() + 6.0 * (3.0 * angle).sin());
        let traced = polygon(&(0..1200).map(|step| on_curve(f64::from(step) * TAU / 1200.0)).collect::<Vec<_>>());
        let fitted = Path::new(fit_facets_smoothly(traced.pieces()));
        assert!(kinks(&fit_facets(traced.pieces())) > 0);
        assert_eq!(kinks(fitted.pieces()), 0);
        assert!(points_of(traced.pieces()).all(|corner| fitted.distance_to(corner) <= TOLERANCE));
    }
}
