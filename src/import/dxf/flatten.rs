//! From a shape and its transform to lines and arcs on the sheet.

use super::shape::{Conic, EntityShape};
use super::space::{Point3, Transform, Vector3, plane};
use super::spline::Spline;
use crate::geometry::{Piece, Point, Vector, fit_curve};
use crate::import::limits::DRAWN_REACH;
use lyon_geom::{Angle, Arc};
use std::f64::consts::{FRAC_PI_2, TAU};

/// An ellipse whose axes differ by less than this is cut as a circle.
const ROUND: f64 = 0.002;
/// A rise of less than this many millimetres, or this share of the length, is noise: 2 % shortens a cut by 0.02 %.
const LEVEL_RISE: f64 = 0.05;
const LEVEL_SLOPE: f64 = 0.02;
/// A bulge that stands off its chord by less than half of this is a line: its centre would be too far to compute.
const NO_BULGE: f64 = 1e-5;
/// An arc of over half a turn is split, but not for this much rounding in its angles.
const HALF_TURN: f64 = TAU / 2.0 + 1e-6;
/// No piece between points within reach is this long, unless its numbers have run wild.
const LONGEST_PIECE: f64 = 10.0 * DRAWN_REACH;

/// Why a shape could not be laid on the sheet.
pub enum CurveFault {
    TooFar,
    TooIntricate,
}

#[derive(Default)]
pub struct Flat {
    pub pieces: Vec<Piece>,
    /// It leans out of the sheet by more than noise, so it is cut shorter than drawn.
    pub tilted: bool,
}

fn leans(v: Vector3) -> bool {
    v.z.abs() > LEVEL_RISE && v.z.abs() > LEVEL_SLOPE * v.length()
}

/// The transformed point, if it is within reach.
pub fn placed(p: Point3, transform: &Transform) -> Result<Point3, CurveFault> {
    transform
        .transform_point3d(p)
        .filter(|p| p.x.abs() <= DRAWN_REACH && p.y.abs() <= DRAWN_REACH)
        .ok_or(CurveFault::TooFar)
}

/// The shape as seen from above, in lines and arcs joined end to end. What is no curve has no pieces.
pub fn flatten(shape: &EntityShape, transform: &Transform) -> Result<Flat, CurveFault> {
    let mut flat = Flat::default();
    match shape {
        EntityShape::Polyline { vertices, closed, normal } => {
            let transform = plane(*normal).then(transform);
            let ends = vertices.iter().skip(1).chain(vertices.first().filter(|_| *closed));
            for (&(from, bulge), &(to, _)) in vertices.iter().zip(ends) {
                flat.bulged(from, to, bulge, &transform)?;
            }
        }
        EntityShape::Conic(conic) => flat.conic(conic, transform)?,
        EntityShape::Spline(spline) => flat.spline(spline, transform)?,
        _ => {}
    }
    // Most curves are one piece, and room for four would be most of the memory of a big drawing.
    flat.pieces.shrink_to_fit();
    let sane = |piece: &Piece| piece.length() <= LONGEST_PIECE && piece.from.is_finite() && piece.to.is_finite();
    if flat.pieces.iter().all(sane) { Ok(flat) } else { Err(CurveFault::TooFar) }
}

/// The sense in which `u` turns to `v`, if they are radii of one circle.
fn round(u: Vector, v: Vector) -> Option<f64> {
    let sense = u.cross(v).signum();
    ((crate::geometry::left_of(u) * sense - v).length() < ROUND).then_some(sense)
}

/// Lines and arcs along `centre + u cos t + v sin t`: the unit circle, stretched. Each quarter is fitted apart.
fn fit_ellipse(centre: Point, u: Vector, v: Vector, from: f64, sweep: f64) -> Option<Vec<Piece>> {
    let arc = Arc {
        start_angle: Angle::radians(from),
        sweep_angle: Angle::radians(sweep),
        ..Arc::circle(Point::zero(), 1.0)
    };
    let stretch = lyon_geom::Transform::new(u.x, u.y, v.x, v.y, centre.x, centre.y);
    let spans = (sweep.abs() / FRAC_PI_2).ceil().max(1.0);
    fit_curve(spans as usize, &|span, share| stretch.transform_point(arc.sample((span as f64 + share) / spans)))
}

impl Flat {
    fn spline(&mut self, spline: &Spline, transform: &Transform) -> Result<(), CurveFault> {
        let points = spline.points.iter().map(|&p| placed(p, transform)).collect::<Result<Vec<_>, _>>()?;
        self.tilted = points.windows(2).any(|pair| leans(pair[1] - pair[0]));
        let spans = spline.spans();
        let beziers: Vec<_> = spans.iter().map(|&span| spline.bezier(span, &points)).collect();
        let at = |span: usize, share: f64| match &beziers[span] {
            Some(bezier) => bezier.sample(share),
            None => {
                transform.transform_point3d(spline.at(spans[span], share)).map_or(Point::splat(f64::NAN), Point3::xy)
            }
        };
        self.pieces = fit_curve(spans.len(), &at).ok_or(CurveFault::TooIntricate)?;
        Ok(())
    }

    fn bulged(&mut self, from: Point3, to: Point3, bulge: f64, transform: &Transform) -> Result<(), CurveFault> {
        let (a, b) = (placed(from, transform)?, placed(to, transform)?);
        self.tilted |= leans(b - a);
        let (chord, sweep) = ((to - from).xy(), 4.0 * bulge.atan());
        let across = crate::geometry::left_of(chord);
        let image = |v: Vector| transform.transform_vector3d(v.to_3d()).xy();
        let size = bulge.abs().max(1.0);
        if image(across).length() * bulge.abs() < NO_BULGE {
            self.pieces.push(Piece::line(a.xy(), b.xy()));
        } else if let Some(sense) = round(image(chord) * size, image(across) * size) {
            self.pieces.extend(Piece::swept(a.xy(), b.xy(), sweep * sense));
        } else {
            let centre = from + (chord / 2.0 + across * (0.5 / (sweep / 2.0).tan())).to_3d();
            let u = from - centre;
            self.conic(&Conic { centre, u, v: Vector3::new(-u.y, u.x, 0.0), from: 0.0, sweep }, transform)?;
        }
        Ok(())
    }

    fn conic(&mut self, conic: &Conic, transform: &Transform) -> Result<(), CurveFault> {
        let centre = transform.transform_point3d(conic.centre).ok_or(CurveFault::TooFar)?.xy();
        let (u, v) = (transform.transform_vector3d(conic.u), transform.transform_vector3d(conic.v));
        self.tilted |= leans(u) || leans(v);
        let at = |share: f64| {
            let (sin, cos) = (conic.from + conic.sweep * share).sin_cos();
            centre + u.xy() * cos + v.xy() * sin
        };
        [0.0, 0.25, 0.5, 1.0]
            .into_iter()
            .try_for_each(|share| placed(at(share).to_3d(), &Transform::identity()).map(drop))?;
        match round(u.xy(), v.xy()) {
            Some(sense) if conic.sweep == TAU => self.pieces.extend(Piece::round(centre, at(0.0), TAU * sense)),
            Some(sense) if conic.sweep.abs() > HALF_TURN => {
                self.pieces
                    .extend([0.0, 0.5].map(|share| Piece::bent(at(share), at(share + 0.5), conic.sweep * sense / 2.0)));
            }
            Some(sense) => self.pieces.push(Piece::bent(at(0.0), at(1.0), conic.sweep * sense)),
            None => {
                let fitted = fit_ellipse(centre, u.xy(), v.xy(), conic.from, conic.sweep);
                self.pieces.extend(fitted.ok_or(CurveFault::TooIntricate)?);
            }
        }
        Ok(())
    }
}
