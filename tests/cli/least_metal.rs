//! Tight layouts: the web, room for each lead, and common lines.

use crate::layout::lay_out;
use crate::support::*;

const STEEL: &str = "--material hypertherm45-steel-6.4 --lead-in 6";
const KERF: f64 = 1.68;

fn square() -> Sheet {
    Sheet::new().rectangle(0.0, 0.0, 100.0, 100.0)
}

fn triangle() -> Sheet {
    Sheet::new().polygon(&[(0.0, 0.0), (300.0, 0.0), (0.0, 200.0)])
}

/// The program is sound, and each pierce is a whole lead and half a kerf from every part.
#[track_caller]
fn assert_full_leads(run: &Run, laid: &Laid) {
    let judge = Judge::new(&laid.dxf).kerf(KERF);
    judge.passes(&run.trace());
    for pierce in run.trace().pierces() {
        assert!(judge.clearance(pierce) > 6.8, "the pierce at {pierce:?} is {} from a part", judge.clearance(pierce));
    }
    assert_eq!(run.warnings(), [""; 0]);
}

#[test]
fn the_web_is_the_metal_between_two_kerfs() {
    let own = "format = 1\n[materials.own]\nkerf = 1\nthickness = 12\nweb = 5\n";
    for (flags, gap) in [
        ("--material hypertherm45-steel-6.4 --kerf 1.5", 3.0 + 6.4 * 2.0 / 3.0),
        ("--kerf 1", 5.0),
        ("--kerf 1 --web 0.25in", 8.35),
        ("--material own", 7.0),
        ("--material own --web 2", 4.0),
        ("--material own --web 2 --gap 9", 9.0),
    ] {
        let shop = Shop::new();
        shop.put("a.dxf", square().dxf()).put("dxf2nc.toml", own);
        shop.run(&format!("a.dxf --post linuxcnc --stock 900x300 --copies 4 --save-layout l.dxf {flags}")).ok();
        assert_near(Laid::of(&shop.read("l.dxf")).least_gap(0.0), gap, 0.04);
    }
}

#[test]
fn a_plain_grid_has_lanes_for_its_leads() {
    // A gap with room for a lead everywhere would leave 8 x 5.
    let (run, laid) = lay_out(&square(), &format!("{STEEL} --copies fill --stock 985x580"));
    assert_eq!(run.figure("parts"), 45.0);
    assert_full_leads(&run, &laid);
}

#[test]
fn mixed_plates_and_small_discs_all_keep_their_full_leads() {
    let plates = (0..14).fold(Sheet::new(), |sheet, n| {
        sheet.rectangle(200.0 * f64::from(n), 0.0, 60.0 + f64::from(n * 37 % 90), 50.0 + f64::from(n * 53 % 70))
    });
    let in_a_frame = Sheet::new().rectangle(0.0, 0.0, 190.0, 190.0).rectangle(20.0, 20.0, 150.0, 150.0);
    for (drawing, flags) in [
        (plates, "--stock 1500x400"),
        (Sheet::new().circle(0.0, 0.0, 15.0), "--copies 60 --stock 600x260"),
        (in_a_frame.rectangle(300.0, 0.0, 63.0, 63.0).rectangle(400.0, 0.0, 63.0, 63.0), "--copies 2 --stock 900x215"),
    ] {
        let (run, laid) = lay_out(&drawing, &format!("{STEEL} {flags}"));
        assert!(laid.least_gap(0.0) < 12.0, "{flags}");
        assert_full_leads(&run, &laid);
    }
}

#[test]
fn tabs_and_loops_get_room_all_round() {
    for flags in ["--tabs 4", "--corner-loop 5"] {
        let (run, laid) = lay_out(&square(), &format!("{STEEL} --copies 9 --stock 500x400 {flags}"));
        assert!(laid.least_gap(0.0) > 13.9 && run.warnings().is_empty(), "{}", run.said);
    }
}

#[test]
fn common_lines_save_cutting_and_leave_each_part_its_size() {
    let rounded =
        [(5.0, 0.0, 0.0), (145.0, 0.0, 0.414_213_562), (150.0, 5.0, 0.0), (150.0, 60.0, 0.0), (0.0, 60.0, 0.0)];
    let rounded = Sheet::new().bulged(&[&rounded[..], &[(0.0, 5.0, 0.414_213_562)]].concat());
    for (drawing, flags) in [(triangle(), ""), (square().circle(50.0, 50.0, 20.0), "--rotate none"), (rounded, "")] {
        let flags = format!("{STEEL} --copies 7 --stock 1500x1000 {flags}");
        let (apart, (shared, laid)) =
            (lay_out(&drawing, &flags).0, lay_out(&drawing, &format!("{flags} --common-lines")));
        assert!(shared.says("of shared edge is cut once").figure("cut_mm") < 0.9 * apart.figure("cut_mm"), "{flags}");
        assert_eq!((shared.figure("parts"), shared.warnings()), (7.0, vec![]));
        assert_near(laid.least_gap(0.0), KERF, 0.005);
        let mut judge = Judge::new(&laid.dxf).kerf(KERF);
        (judge.direction, judge.uncut) = (false, 0.5);
        judge.passes(&shared.trace());
    }
    let (discs, laid) =
        lay_out(&Sheet::new().circle(0.0, 0.0, 40.0), &format!("{STEEL} --copies 6 --stock 500x300 --common-lines"));
    assert!(laid.least_gap(0.0) > 7.5 && !discs.said.contains("shared"));
}

#[test]
fn common_lines_are_refused_where_they_cannot_be_cut() {
    for (flags, words) in [
        ("--stock 900x600", "needs the kerf's width"),
        ("--stock 900x600 --kerf 1 --tabs 2", "--common-lines cannot go with tabs"),
        ("--kerf 1", "--common-lines needs a sheet"),
    ] {
        convert(triangle().dxf(), &format!("--common-lines {flags}")).refused(words);
    }
}

#[test]
fn no_cut_runs_on_inside_an_earlier_kerf() {
    let taper = Sheet::new().polygon(&[(0.0, 0.0), (700.0, 0.0), (700.0, 30.0), (0.0, 90.0)]);
    let (run, _) = lay_out(&taper, &format!("{STEEL} --copies 6 --stock 800x500 --gap {KERF}"));
    assert!(run.says("parts that share no cut lie").trace().least_gap_between_cuts() > 2.0 * KERF);
    let drawn =
        |gap: f64| Sheet::new().rectangle(20.0, 20.0, 200.0, 50.0).rectangle(20.0, 70.0 + gap, 200.0, 50.0).dxf();
    convert(drawn(KERF + 0.15), STEEL).refused("inside an earlier kerf");
    convert(drawn(KERF), STEEL).ok();
    convert(drawn(0.25), "--post grbl --kerf 0.2").ok();
}

#[test]
fn a_part_that_is_drawn_askew_is_squared_unless_it_keeps_its_grain() {
    let (sin, cos) = 0.5_f64.sin_cos();
    let corners =
        [(0.0, 0.0), (200.0, 0.0), (200.0, 30.0), (0.0, 30.0)].map(|(x, y)| (x * cos - y * sin, x * sin + y * cos));
    for (rotate, is_square) in [("90", true), ("180", false), ("none", false)] {
        let (_, laid) =
            lay_out(&Sheet::new().polygon(&corners), &format!("--copies 4 --stock 900x300 --rotate {rotate}"));
        let slants = laid.rings.iter().map(|ring| (ring[1].0 - ring[0].0).abs().min((ring[1].1 - ring[0].1).abs()));
        assert!(slants.into_iter().all(|slant| (slant < 1e-3) == is_square), "{rotate}");
    }
}

#[test]
fn rows_of_discs_are_shifted_by_what_the_sheet_has_to_spare() {
    let (run, _) = lay_out(&Sheet::new().circle(0.0, 0.0, 50.0), "--copies fill --stock 1000x500 --gap 5 --margin 5");
    assert!(run.figure("parts") >= 45.0);
}

#[test]
fn small_parts_gather_at_the_start_of_the_sheet() {
    let bar = Sheet::new().rectangle(0.0, 0.0, 900.0, 40.0);
    let drawing = (0..3).fold(bar, |sheet, n| sheet.circle(100.0 * f64::from(n), 200.0, 15.0 + f64::from(n)));
    let (_, laid) = lay_out(&drawing, "--stock 1200x400");
    assert!(laid.rings.iter().filter(|ring| ring.len() > 9).flatten().all(|&(x, _)| x < 100.0));
}
