//! Coordinate systems, blocks, ellipses, splines and facets.

use super::*;
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI};

const MIRRORED: &str = "210 0|220 0|230 -1";
/// A half disc of radius 10, above its base point.
const DOME: (&str, &str) = ("Dome", "10 5|20 5|0 ARC|10 5|20 5|40 10|50 0|51 180|0 LINE|10 -5|20 5|11 15|21 5");

/// The plate with a half disc cut out, which lies to the right of the way from `a` to `b`.
fn domed(a: Xy, b: Xy) -> Sheet {
    plate().bulged(&[(a.0, a.1, 1.0), (b.0, b.1, 0.0)])
}

fn spline(head: &str, knots: &[f64], points: &[Xy]) -> String {
    let knots: String = knots.iter().map(|knot| format!("|40 {knot}")).collect();
    let points: String = points.iter().map(|(x, y)| format!("|10 {x}|20 {y}")).collect();
    format!("0 SPLINE|{head}{knots}{points}")
}

/// The first cut follows the ellipse round 60,60 with these half axes, in a few arcs.
#[track_caller]
fn assert_ellipse(run: &Run, a: f64, b: f64) {
    let trace = run.trace();
    assert_eq!(trace.cuts.len(), 2, "{}", run.said);
    for (u, v) in trace.cuts[0].iter().map(|(x, y)| ((x - 60.0) / a, (y - 60.0) / b)) {
        assert_near((u * u + v * v - 1.0) / (2.0 * (u / a).hypot(v / b)), 0.0, 0.01);
    }
    assert!((8..50).contains(&trace.arcs) && run.warnings().is_empty());
}

#[test]
fn a_mirrored_plane_flips_arcs_and_polylines_but_not_lines() {
    let loose = plate().arc(-60.0, 60.0, 10.0, 90.0, 270.0).raw(MIRRORED).line((60.0, 50.0), (60.0, 70.0));
    for sheet in [loose, domed((-60.0, 70.0), (-60.0, 50.0))] {
        cuts_as(sheet.raw(MIRRORED).dxf(), "", &domed((60.0, 50.0), (60.0, 70.0)), &[]);
    }
}

#[test]
fn noise_in_z_is_ignored_and_a_real_tilt_is_a_warning() {
    cuts_as(washer().raw("30 0.00001|210 0.0000001|220 0|230 1").dxf(), "", &washer(), &[]);
    let tilted = plate().circle(-60.0, -75.0, 10.0).raw("210 0|220 0.6|230 0.8");
    assert_eq!(convert(tilted.dxf(), "").warnings(), ["tilted"]);
}

#[test]
fn a_polyline_in_a_leaning_plane_keeps_its_elevation() {
    let lean = "210 0.01|220 0|230 1";
    let old = format!("0 POLYLINE|30 500|70 1|{lean}|0 VERTEX|10 50|20 60|42 1|0 VERTEX|10 70|20 60|42 1|0 SEQEND");
    let light = plate().bulged(&[(50.0, 60.0, 1.0), (70.0, 60.0, 1.0)]).raw("38 500").raw(lean);
    for sheet in [light, plate().raw(&old), washer().raw("30 500").raw(lean)] {
        cuts_as(sheet.dxf(), "", &plate().circle(65.0, 60.0, 10.0), &[]);
    }
}

#[test]
fn blocks_are_nested_turned_mirrored_and_scaled() {
    for (insert, a, b) in [
        ("2 dome", (70.0, 60.0), (50.0, 60.0)),
        ("2 Dome|50 90", (60.0, 70.0), (60.0, 50.0)),
        ("2 Dome|42 -1", (50.0, 60.0), (70.0, 60.0)),
        ("2 Dome|41 2|42 2", (80.0, 60.0), (40.0, 60.0)),
        ("2 Outer|41 -1", (40.0, 70.0), (40.0, 50.0)),
    ] {
        let sheet = plate().raw(&format!("0 INSERT|10 60|20 60|{insert}"));
        let dxf = with_blocks(&sheet, &[("Outer", "0 INSERT|2 Dome|10 20|20 0|50 -90"), DOME]);
        cuts_as(dxf, "", &domed(a, b), &[]);
    }
}

#[test]
fn an_arrays_spacing_turns_but_does_not_scale() {
    let sheet = plate().raw("0 INSERT|2 B|10 80|20 30|41 2|42 2|43 0|50 90|70 2|71 2|44 40|45 30");
    let holes = [(80.0, 30.0), (80.0, 70.0), (50.0, 30.0), (50.0, 70.0)];
    let clean = holes.into_iter().fold(plate(), |sheet, (x, y)| sheet.circle(x, y, 6.0));
    cuts_as(with_blocks(&sheet, &[("B", "0 CIRCLE|10 0|20 0|40 3")]), "", &clean, &[]);
}

#[test]
fn curves_in_the_model_space_block_are_cut() {
    cuts_as(with_blocks(&plate(), &[("*Model_Space", "0 CIRCLE|10 60|20 60|40 10")]), "", &washer(), &[]);
}

#[test]
fn ellipses_and_unevenly_scaled_circles_become_arcs() {
    let ellipse = |from: f64, to: f64| format!("0 ELLIPSE|10 60|20 60|11 0|21 30|40 0.5|41 {from}|42 {to}");
    let halves = plate().raw(&ellipse(FRAC_PI_2, 1.5 * PI)).raw(&ellipse(1.5 * PI, FRAC_PI_2));
    let mirrored = plate().raw(&ellipse(0.0, PI)).raw(&ellipse(0.0, PI)).raw(MIRRORED);
    let rounded_up = plate().raw("0 ELLIPSE|10 60|20 60|11 0|21 30|40 0.5|41 0|42 6.2832");
    let scaled = plate().raw("0 INSERT|2 B|10 60|20 60|41 1.5|42 3");
    for sheet in [plate().raw(&ellipse(0.0, 2.0 * PI)), halves, mirrored, rounded_up, scaled] {
        assert_ellipse(&convert(with_blocks(&sheet, &[("B", "0 CIRCLE|10 0|20 0|40 10")]), ""), 15.0, 30.0);
    }
}

#[test]
fn a_circle_saved_as_a_spline_is_cut_as_a_circle() {
    let steps = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)];
    let points = steps.map(|(x, y)| (f64::from(60 + 10 * x), f64::from(60 + 10 * y)));
    let weights: String = (0..9).map(|i| format!("|41 {}", [1.0, FRAC_1_SQRT_2][i % 2])).collect();
    // The second has the periodic flag on clamped knots; the third has no degree, and a knot a hair out of order.
    for (head, two) in [("70 4|71 2", 2.0), ("70 7|71 2", 2.0), ("70 4", 2.0 - 1e-15)] {
        let knots = [0.0, 0.0, 0.0, 1.0, 1.0, 2.0, two, 3.0, 3.0, 4.0, 4.0, 4.0];
        let run = cuts_as(plate().raw(&(spline(head, &knots, &points) + &weights)).dxf(), "", &washer(), &[]);
        assert!(run.trace().arcs <= 3);
    }
}

#[test]
fn a_periodic_spline_closes() {
    let square = corners(30.0, 30.0, 60.0, 60.0);
    let wrapped =
        spline("70 3|71 2", &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0], &[&square[..], &square[1..2]].concat());
    for pairs in [wrapped, spline("70 3|71 2", &[0.0, 1.0, 2.0, 3.0, 4.0], &square[..4])] {
        let run = convert(plate().raw(&pairs).dxf(), "");
        assert_eq!(parts_and_contours(&run), (1.0, 2.0));
        // Four parabolas, each 1.623225 times as long as its 30 mm tangents.
        assert_near(run.figure("cut_mm"), 400.0 + 120.0 * 1.623225, 0.05);
    }
}

#[test]
fn a_spline_of_fit_points_is_interpolated_with_a_warning() {
    let points: String = facets((60.0, 60.0), 10.0, 16)[1..].iter().map(|(x, y)| format!("|11 {x}|21 {y}")).collect();
    cuts_as(plate().raw(&format!("0 SPLINE|70 1|71 3{points}")).dxf(), "", &washer(), &["fit-points"]);
}

#[test]
fn the_frame_of_a_spline_fit_polyline_is_not_cut() {
    let vertices = |points: &[Xy], flag: u8| -> String {
        points.iter().map(|(x, y)| format!("|0 VERTEX|10 {x}|20 {y}|70 {flag}")).collect()
    };
    let (frame, curve) = (corners(0.0, 0.0, 120.0, 120.0), corners(10.0, 10.0, 100.0, 100.0));
    let pairs = format!("0 POLYLINE|70 5{}{}|0 SEQEND", vertices(&frame[..4], 16), vertices(&curve[..4], 8));
    cuts_as(Sheet::new().raw(&pairs).dxf(), "", &plate(), &[]);
}

#[test]
fn tiny_facets_become_arcs_and_corners_stay() {
    let dome = lines(plate(), &facets((60.0, 60.0), 10.0, 360)[..=180], "").line((50.0, 60.0), (70.0, 60.0));
    let trace = cuts_as(dome.dxf(), "", &domed((70.0, 60.0), (50.0, 60.0)), &[]).says("facets merged").trace();
    assert!(trace.arcs + trace.lines <= 9);
}
