//! Replaces curves, and runs of tiny facets, by as few lines and arcs as stay within 0.01 mm.

use super::piece::Piece;
use super::plane::{Bounds, Point, Vector, left_of, turn, unit};
use super::tolerance::SAME_POINT;
use std::f64::consts::{PI, TAU};

/// Millimetres; far below what a torch can hold.
pub(super) const TOLERANCE: f64 = 0.01;
/// A curve is sampled this closely, and its arcs keep the rest of the tolerance from the samples.
const SAMPLING: f64 = 0.001;
const CURVE_TOLERANCE: f64 = 0.006;
/// Samples of one span. A table-sized curve needs a few thousand.
const MOST_SAMPLES: usize = 20_000;
/// A turn of more than this many radians between facets is a corner.
const CORNER: f64 = 0.6;
/// Spans whose headings have a cosine above this, under a degree apart, are one smooth run.
const SMOOTH_JOINT: f64 = 0.9999;
/// Radians by which a piece may miss the curve's heading at each end: too little for a machine to slow down.
const KINK: f64 = 1e-3;
/// Nearer a whole turn, the ends no longer fix an arc's centre.
const WIDEST_HALF_SWEEP: f64 = PI * 0.9;
/// The share of a span over which a heading is measured: short, yet clear of rounding.
const HEADING_STEP: f64 = 1e-4;
/// Where a chord is compared with the curve. The middle alone would miss an S.
const CHORD_PROBES: [f64; 3] = [0.3, 0.5, 0.7];
/// After this many halvings an `f64` has no more places to give, so the span has a break in it.
const DEEPEST_SPLIT: usize = 48;
/// The share by which a fit and its points may differ in length; more means that one doubles back.
const LENGTH_SLACK: f64 = 0.01;
/// In tolerances of radius. Any smaller speck would pass for a circle.
const SMALLEST_CIRCLE: f64 = 5.0;
/// Stretches of up to this many steps are tried even after a shorter one has failed.
const ALWAYS_TRIED: usize = 4;

/// Covers `0..=last` greedily: from each place, the longest stretch that `fit` accepts.
/// Doubling and halving keep it near linear.
pub(super) fn cover(
    last: usize,
    fit: impl Fn(usize, usize) -> Option<Vec<Piece>>,
    step: impl Fn(usize) -> Piece,
) -> Vec<Piece> {
    let (mut pieces, mut from) = (Vec::new(), 0);
    while from < last {
        let (mut good, mut best, mut bad) = (from + 1, None, last + 1);
        let mut reach = 1;
        // A stretch can be too short to fit as well as too long, so the first few are all tried.
        while good < last && (bad > last || reach <= ALWAYS_TRIED) && from + reach / 2 < last {
            let to = (from + reach).min(last);
            match fit(from, to) {
                Some(found) => (good, best, bad) = (to, Some(found), last + 1),
                None if to > good => bad = bad.min(to),
                None => {}
            }
            reach = if reach < ALWAYS_TRIED { reach + 1 } else { reach * 2 };
        }
        while bad <= last && bad - good > 1 {
            let to = good.midpoint(bad);
            match fit(from, to) {
                Some(found) => (good, best) = (to, Some(found)),
                None => bad = to,
            }
        }
        pieces.extend(best.or_else(|| fit(from, good)).unwrap_or_else(|| vec![step(from)]));
        from = good;
    }
    pieces
}

/// Whether the points run along the pieces within `tolerance`, without doubling back.
pub(super) fn follows(pieces: &[Piece], points: impl Iterator<Item = Point>, tolerance: f64) -> bool {
    let (mut last, mut length): (Option<Point>, f64) = (None, 0.0);
    for p in points {
        if pieces.iter().all(|piece| piece.distance_to(p) > tolerance) {
            return false;
        }
        length += last.replace(p).map_or(0.0, |last| last.distance_to(p));
    }
    (pieces.iter().map(Piece::length).sum::<f64>() - length).abs() <= 2.0 * tolerance + LENGTH_SLACK * length
}

/// The circle that a closed run of points lies on, if there is one.
fn circle(points: &[Point], tolerance: f64) -> Option<Vec<Piece>> {
    let (first, count) = (points[0], points.len() - 1);
    let (b, c) = (points[count / 3] - first, points[2 * count / 3] - first);
    let mut centre = first + left_of(b * c.square_length() - c * b.square_length()) / (2.0 * b.cross(c));
    let radii = |centre: Point| points.iter().map(move |p| p.distance_to(centre));
    // Three points of a curve that is only nearly round give a poor centre; the middle of its box is better.
    let spread = |centre: Point| radii(centre).fold(f64::MIN, f64::max) - radii(centre).fold(f64::MAX, f64::min);
    let middle = Bounds::from_points(points).center();
    if !centre.is_finite() || spread(middle) < spread(centre) {
        centre = middle;
    }
    let radius = radii(centre).fold(f64::MIN, f64::max) - spread(centre) / 2.0;
    let round = |radius: f64| {
        Piece::round(centre, centre + unit(first - centre) * radius, TAU * b.cross(c).signum()).collect::<Vec<_>>()
    };
    let candidates = [centre.distance_to(first), radius].map(round);
    candidates
        .into_iter()
        .find(|pieces| radius > SMALLEST_CIRCLE * tolerance && follows(pieces, points.iter().copied(), tolerance))
}

/// Tangent arcs along a curve of so many smooth spans, each running from 0 to 1.
/// `None` if it is not finite or needs too many samples.
pub fn fit_curve(spans: usize, at: &dyn Fn(usize, f64) -> Point) -> Option<Vec<Piece>> {
    let runs = smooth_runs(spans, at)?;
    if let [run] = &runs[..]
        && run[0].at.distance_to(run[run.len() - 1].at) < SAMPLING
        && let Some(circle) = circle(&run.iter().map(|sample| sample.at).collect::<Vec<_>>(), TOLERANCE - SAMPLING)
    {
        return Some(circle);
    }
    let mut pieces: Vec<Piece> = Vec::new();
    for run in runs {
        let jump = pieces.last().map(|last| Piece::line(last.to, run[0].at));
        pieces.extend(jump.filter(|jump| jump.length() > SAME_POINT));
        pieces.extend(fit_run(&run));
    }
    Some(pieces)
}

/// A point of a curve, and the unit tangent there.
#[derive(Clone, Copy)]
pub(super) struct CurvePoint {
    pub at: Point,
    pub heading: Vector,
}

impl CurvePoint {
    fn runs_into(&self, next: &Self) -> bool {
        self.heading.dot(next.heading) > SMOOTH_JOINT && self.at.distance_to(next.at) < SAMPLING
    }
}

/// The samples of all the spans, broken at each corner or jump.
fn smooth_runs(spans: usize, at: &dyn Fn(usize, f64) -> Point) -> Option<Vec<Vec<CurvePoint>>> {
    let mut runs: Vec<Vec<CurvePoint>> = Vec::new();
    for span in 0..spans {
        let samples = sample(&|t| at(span, t))?;
        match runs.last_mut() {
            Some(run) if run.last().is_some_and(|last| last.runs_into(&samples[0])) => run.extend(&samples[1..]),
            _ => runs.push(samples),
        }
    }
    Some(runs)
}

fn fit_run(run: &[CurvePoint]) -> Vec<Piece> {
    let fit = |from: usize, to: usize| {
        let samples = &run[from..=to];
        let fits = |pieces: &Vec<Piece>| {
            follows(pieces, samples.iter().map(|sample| sample.at), CURVE_TOLERANCE) && stays_near(pieces, samples)
        };
        one_arc(run[from], run[to]).filter(fits).or_else(|| biarc(run[from], run[to]).filter(fits))
    };
    let last = run.len() - 1;
    fit(0, last).unwrap_or_else(|| cover(last, fit, |i| Piece::line(run[i].at, run[i + 1].at)))
}

/// Between samples far apart on a straight, an arc could wander unseen.
fn stays_near(pieces: &[Piece], samples: &[CurvePoint]) -> bool {
    let near = |p: Point| pieces.iter().any(|piece| piece.distance_to(p) <= CURVE_TOLERANCE + SAMPLING);
    samples.windows(2).all(|pair| [0.25, 0.5, 0.75].into_iter().all(|share| near(pair[0].at.lerp(pair[1].at, share))))
}

/// Points and headings along one span, with chords within `SAMPLING`.
fn sample(at: &dyn Fn(f64) -> Point) -> Option<Vec<CurvePoint>> {
    let heading = |t: f64| {
        let (step, p) = (if t > 0.5 { -HEADING_STEP } else { HEADING_STEP }, at(t));
        unit(((at(t + step) - p) * 4.0 - (at(t + 2.0 * step) - p)) * step.signum())
    };
    let mut samples = vec![CurvePoint { at: at(0.0), heading: heading(0.0) }];
    let (mut from, mut ahead) = (0.0_f64, vec![1.0, 0.75, 0.5, 0.25]);
    while let Some(&to) = ahead.last() {
        let chord = Piece::line(at(from), at(to));
        let off = CHORD_PROBES.map(|share| chord.distance_to(at(from + (to - from) * share)));
        if off.iter().any(|off| !off.is_finite()) || samples.len() > MOST_SAMPLES || ahead.len() > DEEPEST_SPLIT {
            return None;
        } else if off.iter().any(|&off| off > SAMPLING) {
            ahead.push(from.midpoint(to));
        } else {
            samples.push(CurvePoint { at: chord.to, heading: heading(to) });
            from = ahead.pop()?;
        }
    }
    Some(samples)
}

/// The one line or arc that leaves and arrives along the samples' headings, if there is one.
pub(super) fn one_arc(from: CurvePoint, to: CurvePoint) -> Option<Vec<Piece>> {
    let chord = to.at - from.at;
    let (first, second) = (turn(from.heading, chord), turn(chord, to.heading));
    let sweep = if first.abs().max(second.abs()) < KINK { 0.0 } else { first + second };
    let symmetric = (first - second).abs() < 2.0 * KINK;
    (symmetric && first.abs() < WIDEST_HALF_SWEEP).then(|| Piece::swept(from.at, to.at, sweep).collect())
}

/// The pair of tangent arcs that leave and arrive along the samples' headings.
pub(super) fn biarc(
    CurvePoint { at: a, heading: leave }: CurvePoint,
    CurvePoint { at: b, heading: arrive }: CurvePoint,
) -> Option<Vec<Piece>> {
    let chord = b - a;
    // The joint at which both arcs have tangents of equal length.
    let (along, spread) = (chord.dot(leave + arrive), 2.0 * (1.0 - leave.dot(arrive)));
    let reach = chord.square_length() / (along + (along * along + spread * chord.square_length()).sqrt());
    let joint = (a + leave * reach).lerp(b - arrive * reach, 0.5);
    let sweeps = [Piece::sweep_leaving(a, leave, joint), -Piece::sweep_leaving(b, -arrive, joint)];
    let sound = joint.is_finite() && sweeps.iter().all(|sweep| sweep.abs() < PI);
    sound.then(|| vec![Piece::bent(a, joint, sweeps[0]), Piece::bent(joint, b, sweeps[1])])
}

/// The same path with its runs of straight facets as lines and arcs. Arcs and corners stay as they are.
pub fn fit_facets(pieces: &[Piece]) -> Vec<Piece> {
    fit_runs_of_facets(pieces, plainly_fitted)
}

/// The fewest lines and arcs, with no regard for the kinks between them.
pub(super) fn plainly_fitted(run: &[Piece]) -> Vec<Piece> {
    cover(run.len(), |from, to| one_piece(&run[from..to]), |i| run[i])
}

/// Puts each run from corner to corner through `fit`, unless the whole is a circle.
pub(super) fn fit_runs_of_facets(pieces: &[Piece], fit: impl Fn(&[Piece]) -> Vec<Piece>) -> Vec<Piece> {
    let smooth = |a: &Piece, b: &Piece| {
        let noise = a.length().min(b.length()) < TOLERANCE;
        a.bend.is_none() && b.bend.is_none() && (noise || turn(a.to - a.from, b.to - b.from).abs() < CORNER)
    };
    let mut pieces = pieces.to_vec();
    if let [first, .., last] = &pieces[..]
        && last.to.distance_to(first.from) <= SAME_POINT
        && smooth(last, first)
    {
        // A loop may have been drawn from the middle of an arc.
        match (1..pieces.len()).find(|&i| !smooth(&pieces[i - 1], &pieces[i])) {
            Some(corner) => pieces.rotate_left(corner),
            None => {
                if let Some(circle) = circle(&points_of(&pieces).collect::<Vec<_>>(), TOLERANCE) {
                    return circle;
                }
                let longest = (0..pieces.len()).max_by(|&a, &b| pieces[a].length().total_cmp(&pieces[b].length()));
                pieces.rotate_left(longest.unwrap_or(0));
            }
        }
    }
    pieces.chunk_by(smooth).flat_map(fit).collect()
}

/// The corners of the facets and their middles, where an arc through the corners is furthest off.
pub(super) fn points_of(facets: &[Piece]) -> impl Iterator<Item = Point> {
    std::iter::once(facets[0].from).chain(facets.iter().flat_map(|facet| [facet.at(0.5), facet.to]))
}

fn one_piece(facets: &[Piece]) -> Option<Vec<Piece>> {
    let (from, to) = (facets[0].from, facets.get(1..)?.last()?.to);
    let arc_through =
        |middle: Point| Piece::swept(from, to, 2.0 * turn(middle - from, to - middle)).collect::<Vec<_>>();
    let line = vec![Piece::line(from, to)];
    let through = [0.0, 0.25]
        .into_iter()
        .filter(|_| facets.len() > 2)
        .map(|share| arc_through(facets[facets.len() / 2].at(share)));
    let fits = |pieces: &Vec<Piece>| from.distance_to(to) > SAME_POINT && follows(pieces, points_of(facets), TOLERANCE);
    std::iter::once(line).chain(through).find(fits)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{any_point, polygon, seeded};
    use crate::geometry::{Path, point};
    use lyon_geom::CubicBezierSegment;
    use proptest::prelude::*;

    fn furthest(from: &Path, to: &Path) -> f64 {
        (0..=2000).map(|i| to.distance_to(from.at(from.length() * f64::from(i) / 2000.0))).fold(0.0, f64::max)
    }

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn curves_and_their_facets_are_followed_within_the_tolerance(from in any_point(), ctrl1 in any_point(), ctrl2 in any_point(), to in any_point()) {
            let curve = CubicBezierSegment { from, ctrl1, ctrl2, to };
            let facets = |count: u32| Path::new((0..count).map(|i| [i, i + 1].map(|i| curve.sample(f64::from(i) / f64::from(count)))).map(|[a, b]| Piece::line(a, b)).collect());
            let pairs = [(facets(4000), fit_curve(1, &|_, t| curve.sample(t)).unwrap()), (facets(500), fit_facets(facets(500).pieces()))];
            for (drawn, fitted) in pairs {
                prop_assert!(fitted.len() < 70, "{} pieces", fitted.len());
                let fitted = Path::new(fitted);
                prop_assert!(furthest(&drawn, &fitted).max(furthest(&fitted, &drawn)) <= TOLERANCE * 1.02);
            }
        }
    }

    #[test]
    fn a_curve_becomes_arcs_that_meet_without_a_kink() {
        let at = |angle: f64| point(80.0 * angle.cos(), 30.0 * angle.sin());
        let arcs = fit_curve(4, &|span, t| at((span as f64 + t) * PI / 2.0)).unwrap();
        let kink =
            arcs.windows(2).map(|pair| turn(pair[0].heading(1.0), pair[1].heading(0.0)).abs()).fold(0.0, f64::max);
        assert!(arcs.len() < 60 && kink < 0.003, "{} arcs, kink {kink}", arcs.len());
    }

    #[test]
    fn a_coarse_polygon_keeps_its_corners() {
        let corners: Vec<(f64, f64)> =
            (0..24).map(|i| (f64::from(i) * TAU / 24.0).sin_cos()).map(|(y, x)| (20.0 * x, 20.0 * y)).collect();
        let fitted = fit_facets(polygon(&corners).pieces());
        assert!(fitted.len() == 24 && fitted.iter().all(|piece| piece.bend.is_none()));
    }
}
