//! Splines: NURBS, and curves given only by the points that they pass.

use super::space::{Point3, Vector3, point3};
use lyon_geom::{CubicBezierSegment, QuadraticBezierSegment};

/// CAD programs stop at 11.
const MOST_DEGREE: usize = 15;
/// Knots that were meant to be equal can come out of order in their last digits, by this share.
const SAME_KNOT: f64 = 1e-12;
/// Fit points this close are one: the gap between them could not be divided by.
const SAME_FIT_POINT: f64 = 1e-9;
/// Each sweep at least halves the error of the headings, so this many leave a millionth of a millionth.
const SWEEPS: usize = 40;
/// With a shorter handle a Bézier all but stops at its end, and the heading that the fitter finds there is mostly
/// rounding. `lyon_geom`'s rounding then bends level lines into arcs, which De Boor's does less.
const LEAST_HANDLE: f64 = 1e-3;

pub struct Spline {
    pub points: Vec<Point3>,
    weights: Vec<f64>,
    knots: Vec<f64>,
    degree: usize,
    /// The file had no control points, so its CAD program may draw a slightly different curve.
    pub interpolated: bool,
}

impl Spline {
    /// `None` if the numbers describe no curve.
    pub fn new(spline: &dxf::entities::Spline) -> Option<Self> {
        let mut points: Vec<Point3> = spline.control_points.iter().map(point3).collect();
        if points.is_empty() {
            let tangents =
                [&spline.start_tangent, &spline.end_tangent].map(|tangent| point3(tangent).to_vector().try_normalize());
            return Self::through(spline.fit_points.iter().map(point3).collect(), tangents, spline.flags & 1 != 0);
        }
        let mut weights =
            if spline.weight_values.is_empty() { vec![1.0; points.len()] } else { spline.weight_values.clone() };
        let (mut knots, stated) = (spline.knot_values.clone(), usize::try_from(spline.degree_of_curve).ok()?);
        if weights.len() != points.len() || stated > MOST_DEGREE {
            return None;
        }
        if spline.flags & 3 != 0 && stated > 1 && knots.len() == points.len() + 1 && points.len() > stated {
            // One period only: wrap the points and the knots round.
            let (count, period) = (points.len(), knots[points.len()] - knots[0]);
            points.extend_from_within(..stated);
            weights.extend_from_within(..stated);
            let before = knots[count - stated..count].iter().map(|knot| knot - period);
            knots =
                before.chain(knots.iter().copied()).chain(knots[1..=stated].iter().map(|knot| knot + period)).collect();
        } else if knots.is_empty() {
            let spans = points.len().checked_sub(stated)?;
            knots = (0..=points.len() + stated).map(|i| i.saturating_sub(stated).min(spans) as f64).collect();
        }
        for i in 1..knots.len() {
            if knots[i] < knots[i - 1] && knots[i - 1] - knots[i] <= SAME_KNOT * knots[i].abs().max(1.0) {
                knots[i] = knots[i - 1];
            }
        }
        // The knots are trusted over the stated degree and the periodic flag, which are often wrong.
        let degree = knots.len().checked_sub(points.len() + 1)?;
        let sound = (1..=MOST_DEGREE).contains(&degree)
            && points.len() > degree
            && knots.is_sorted()
            && weights.iter().all(|&weight| weight > 0.0);
        (sound && knots[degree] < knots[points.len()]).then_some(Self {
            points,
            weights,
            knots,
            degree,
            interpolated: false,
        })
    }

    /// The cubic with continuous curvature through the points, paced by their distances.
    fn through(mut points: Vec<Point3>, tangents: [Option<Vector3>; 2], closed: bool) -> Option<Self> {
        if closed {
            points.push(*points.first()?);
        }
        points.dedup_by(|a, b| a.distance_to(*b) < SAME_FIT_POINT);
        let last = points.len().checked_sub(1).filter(|&last| last > 0)?;
        let gaps: Vec<f64> = points.windows(2).map(|pair| pair[0].distance_to(pair[1])).collect();
        let slope = |i: usize| (points[i + 1] - points[i]) / gaps[i];
        let mut headings = vec![Vector3::zero(); last + 1];
        // The same loop serves open and closed curves.
        for _ in 0..SWEEPS {
            for i in 0..=last {
                headings[i] = if closed || (i > 0 && i < last) {
                    let (before, after) = ((i + last - 1) % last, i % last);
                    let from_before = (slope(before) * 3.0 - headings[before]) * gaps[after];
                    (from_before + (slope(after) * 3.0 - headings[after + 1]) * gaps[before])
                        / (2.0 * (gaps[before] + gaps[after]))
                } else if i == 0 {
                    tangents[0].unwrap_or((slope(0) * 3.0 - headings[1]) / 2.0)
                } else {
                    tangents[1].unwrap_or((slope(last - 1) * 3.0 - headings[last - 1]) / 2.0)
                };
            }
        }
        let bezier = |i: usize| {
            [points[i] + headings[i] * gaps[i] / 3.0, points[i + 1] - headings[i + 1] * gaps[i] / 3.0, points[i + 1]]
        };
        let controls: Vec<Point3> = std::iter::once(points[0]).chain((0..last).flat_map(bezier)).collect();
        let knots = (0..controls.len() + 4).map(|i| (i.saturating_sub(1) / 3).min(last) as f64).collect();
        Some(Self { weights: vec![1.0; controls.len()], points: controls, knots, degree: 3, interpolated: true })
    }

    /// The knot spans that have a length.
    pub fn spans(&self) -> Vec<usize> {
        (self.degree..self.points.len()).filter(|&span| self.knots[span] < self.knots[span + 1]).collect()
    }

    /// The span as seen from above, if it is a plain Bézier curve of degree 2 or 3, as drawing programs write and as
    /// fit points give. `placed` is `points` on the sheet. Other spans are left to [`Self::at`].
    pub fn bezier(&self, span: usize, placed: &[Point3]) -> Option<CubicBezierSegment<f64>> {
        let all_equal = |values: &[f64]| values.iter().all(|&value| value == values[0]);
        let first = span - self.degree;
        let is_clamped =
            all_equal(&self.knots[first + 1..=span]) && all_equal(&self.knots[span + 1..=span + self.degree]);
        if !is_clamped || !all_equal(&self.weights[first..=span]) {
            return None;
        }
        let handles = [placed[first + 1] - placed[first], placed[span] - placed[span - 1]];
        if handles.iter().any(|handle| handle.xy().length() < LEAST_HANDLE) {
            return None;
        }
        match placed[first..=span] {
            [from, ctrl, to] => {
                Some(QuadraticBezierSegment { from: from.xy(), ctrl: ctrl.xy(), to: to.xy() }.to_cubic())
            }
            [from, ctrl1, ctrl2, to] => {
                Some(CubicBezierSegment { from: from.xy(), ctrl1: ctrl1.xy(), ctrl2: ctrl2.xy(), to: to.xy() })
            }
            _ => None,
        }
    }

    /// De Boor's rule, at `share` of the way through a span.
    pub fn at(&self, span: usize, share: f64) -> Point3 {
        let (t, first) = (self.knots[span] + (self.knots[span + 1] - self.knots[span]) * share, span - self.degree);
        let mut work = [(Vector3::zero(), 0.0); MOST_DEGREE + 1];
        for (slot, i) in work.iter_mut().zip(first..=span) {
            *slot = (self.points[i].to_vector() * self.weights[i], self.weights[i]);
        }
        for round in 1..=self.degree {
            for j in (round..=self.degree).rev() {
                let (low, high) = (self.knots[first + j], self.knots[span + 1 + j - round]);
                let mix = (t - low) / (high - low);
                work[j] = (work[j - 1].0.lerp(work[j].0, mix), work[j - 1].1 + (work[j].1 - work[j - 1].1) * mix);
            }
        }
        (work[self.degree].0 / work[self.degree].1).to_point()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(points: &[(f64, f64)], weights: &[f64], knots: &[f64]) -> Option<Spline> {
        Spline::new(&dxf::entities::Spline {
            control_points: points.iter().map(|&(x, y)| dxf::Point::new(x, y, 0.0)).collect(),
            weight_values: weights.into(),
            knot_values: knots.into(),
            ..Default::default()
        })
    }

    const CORNER: [(f64, f64); 3] = [(10.0, 0.0), (10.0, 10.0), (0.0, 10.0)];
    const ONE_SPAN: [f64; 6] = [0.0, 0.0, 0.0, 1.0, 1.0, 1.0];

    #[test]
    fn weights_make_a_true_quarter_circle() {
        let spline = drawn(&CORNER, &[1.0, 0.5_f64.sqrt(), 1.0], &ONE_SPAN).expect("a curve");
        for share in [0.0, 0.3, 0.5, 1.0] {
            assert!((spline.at(2, share).to_vector().length() - 10.0).abs() < 1e-9);
        }
    }

    #[test]
    fn only_plain_clamped_spans_are_beziers_and_they_agree_with_de_boor() {
        let fitted = Spline::through(CORNER.map(|(x, y)| Point3::new(x, y, 0.0)).into(), [None; 2], false);
        for spline in [drawn(&CORNER, &[], &ONE_SPAN), fitted].map(|spline| spline.expect("a curve")) {
            for span in spline.spans() {
                let bezier = spline.bezier(span, &spline.points).expect("a Bézier span");
                assert!(bezier.sample(0.3).distance_to(spline.at(span, 0.3).xy()) < 1e-9);
            }
        }
        let unclamped = drawn(&CORNER, &[], &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0]);
        for spline in [drawn(&CORNER, &[1.0, 0.5, 1.0], &ONE_SPAN), unclamped].map(|spline| spline.expect("a curve")) {
            assert!(spline.bezier(2, &spline.points).is_none());
        }
    }

    #[test]
    fn numbers_that_describe_no_curve_are_refused() {
        assert!(drawn(&CORNER, &[1.0, 0.0, 1.0], &ONE_SPAN).is_none());
        assert!(drawn(&CORNER, &[], &[0.0, 0.0, 2.0, 1.0, 1.0, 1.0]).is_none());
    }

    #[test]
    fn a_closed_curve_passes_its_fit_points() {
        let points = CORNER.map(|(x, y)| Point3::new(x, y, 0.0));
        let spline = Spline::through(points.into(), [None; 2], true).expect("a curve");
        assert_eq!(spline.spans().len(), 3);
        for (i, span) in spline.spans().into_iter().enumerate() {
            assert!(spline.at(span, 1.0).distance_to(points[(i + 1) % 3]) < 1e-9);
        }
    }
}
