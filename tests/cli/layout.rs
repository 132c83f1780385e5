//! Layout: where the parts go.

use crate::support::laid::bounds;
use crate::support::*;
use std::f64::consts::PI;

const STEEL: &str = "--material hypertherm45-steel-6.4";
const BRACKET_AREA: f64 = 90.0 * 25.0 + 25.0 * 45.0;

/// An L with a hole in its long leg, far from 0,0.
pub fn bracket() -> Sheet {
    let corners = [(0.0, 0.0), (90.0, 0.0), (90.0, 25.0), (25.0, 25.0), (25.0, 70.0), (0.0, 70.0)];
    Sheet::new().polygon(&corners.map(|(x, y)| (x - 5000.0, y + 9000.0))).circle(-4922.0, 9012.0, 5.0)
}

pub fn lay_out(sheet: &Sheet, flags: &str) -> (Run, Laid) {
    let shop = Shop::new();
    let line = format!("a.dxf --post linuxcnc -o - --report report.json --save-layout l.dxf --effort quick {flags}");
    let run = shop.put("a.dxf", sheet.dxf()).run(&line);
    run.ok();
    (run, Laid::of(&shop.read("l.dxf")))
}

#[test]
fn twelve_brackets_interlock_keep_their_gaps_and_get_full_leads() {
    let (run, laid) = lay_out(&bracket(), &format!("--copies 12 --stock 1000x400 {STEEL}"));
    assert_eq!((run.warnings(), laid.of_area(BRACKET_AREA).len(), laid.rings.len()), (vec![], 12, 24));
    Judge::new(&laid.dxf).kerf(1.68).passes(&run.trace());
    let [left, bottom, right, top] = laid.bounds();
    assert!(laid.least_gap(1000.0) > 7.62 && bottom > 9.99 && top < 390.01);
    assert_near(left, 10.0, 0.02);
    // Their boxes would take three columns of 98 mm.
    assert!(right < 260.0, "{right}");

    let layout = &run.report["layout"];
    assert_near(layout["remnant_mm"][0].as_f64().unwrap(), 1000.0 - right - 10.0, 0.01);
    assert_near(layout["metal_percent"].as_f64().unwrap(), 12.0 * (BRACKET_AREA - PI * 25.0) / 4000.0, 0.06);
    run.says("1 of 1, 1000 x 400 mm, with 12 of a").says("without the remnant of").says("gap 7.63 mm, margin 10 mm");
    assert_eq!(run.report["shop"]["crossings"], 0);
}

#[test]
fn parts_turn_only_as_allowed_and_are_never_mirrored() {
    for (rotate, step) in [("none", 360.0), ("180", 180.0), ("90", 90.0), ("any", 0.0)] {
        let (_, laid) =
            lay_out(&bracket().circle(0.0, 0.0, 30.0), &format!("--copies 5 --stock 900x230 --rotate {rotate}"));
        assert_eq!(laid.of_area(BRACKET_AREA).len(), 5);
        for ring in laid.of_area(BRACKET_AREA) {
            let side =
                |length: f64| ring.windows(2).find(|ends| (distance(ends[0], ends[1]) - length).abs() < 1e-6).unwrap();
            let (long, short) = (side(90.0), side(70.0));
            let heel = *long.iter().find(|&&end| short.iter().any(|&other| distance(end, other) < 1e-6)).unwrap();
            let [along, up] =
                [long, short].map(|ends| (ends[0].0 + ends[1].0 - 2.0 * heel.0, ends[0].1 + ends[1].1 - 2.0 * heel.1));
            assert_near(along.0 * up.1 - along.1 * up.0, 90.0 * 70.0, 1e-3);
            let turns = along.1.atan2(along.0).to_degrees() / step;
            assert!(step == 0.0 || (turns - turns.round()).abs() < 1e-6, "{rotate}: {turns}");
        }
    }
}

#[test]
fn parts_go_into_holes_and_are_cut_before_them() {
    let sheet = Sheet::new().circle(0.0, 0.0, 100.0).circle(0.0, 0.0, 80.0).rectangle(300.0, 0.0, 70.0, 70.0);
    let (run, laid) = lay_out(&sheet, &format!("--copies 2 --stock 1000x230 {STEEL}"));
    assert!(laid.bounds()[2] < 430.0 && laid.least_gap(0.0) > 7.62 && run.warnings().is_empty());
    Judge::new(&laid.dxf).kerf(1.68).passes(&run.trace());
    assert!(run.trace().arcs >= 8, "arcs stay arcs");
}

#[test]
fn equal_rectangles_and_discs_do_as_well_as_any_grid() {
    let fitting = |length: f64, size: f64, pitch: f64| ((length - size) / pitch + 1.0 + 1e-9).floor().max(0.0);
    // The first has no millimetre to spare.
    for (length, height) in [(320.0, 210.0), (401.0, 277.0), (233.0, 345.0)] {
        let flags = format!("--copies fill --gap 10 --margin 5 --stock {}x{}", length + 10.0, height + 10.0);
        let plain = |a: f64, b: f64| fitting(length, a, a + 10.0) * fitting(height, b, b + 10.0);
        let (run, laid) = lay_out(&Sheet::new().rectangle(0.0, 0.0, 100.0, 45.0), &flags);
        assert!(run.figure("parts") >= plain(100.0, 45.0).max(plain(45.0, 100.0)) && laid.least_gap(0.0) > 9.99);

        let staggered = |along: f64, across: f64| {
            let lines = fitting(across, 45.0, 55.0 * 0.75_f64.sqrt());
            (lines / 2.0).ceil() * fitting(along, 45.0, 55.0)
                + (lines / 2.0).floor() * fitting(along - 27.5, 45.0, 55.0)
        };
        let (run, laid) = lay_out(&Sheet::new().circle(0.0, 0.0, 22.5), &flags);
        let best = plain(45.0, 45.0).max(staggered(length, height)).max(staggered(height, length));
        assert!(run.figure("parts") >= best && laid.least_gap(0.0) > 9.99, "{length} x {height}");
    }
}

#[test]
fn slits_and_marks_travel_with_their_parts_and_a_stray_one_is_told() {
    let mark = |sheet: Sheet, from: f64, to: f64| sheet.raw(&format!("0 LINE|8 Mark|10 {from}|20 20|11 {to}|21 20"));
    let plate = Sheet::new().rectangle(0.0, 0.0, 80.0, 40.0).line((10.0, 10.0), (40.0, 10.0));
    let (run, laid) = lay_out(&mark(mark(plate, 50.0, 100.0), 300.0, 320.0), "--copies 4 --stock 600x100 --post grbl");
    run.says("leaves out a mark that lies on no part (at X 300 Y 20 in the drawing");
    assert_eq!((run.figure("marks"), run.figure("pierces"), laid.lines.len()), (4.0, 8.0, 8));
    for line in &laid.lines {
        // A mark that runs off its part must not end on the next.
        let on_metal: usize = line.iter().map(|&end| laid.depth_at(end)).sum();
        assert_eq!(on_metal, if distance(line[0], line[1]) > 40.0 { 1 } else { 2 });
    }
}

#[test]
fn a_part_that_fits_nowhere_is_refused_by_name_with_its_size() {
    let bar = Sheet::new().rectangle(0.0, 0.0, 520.0, 20.0);
    let refused = |flags: &str| convert(bar.dxf(), flags);
    refused("--stock 300x300").refused("\"sheet\" is 520 x 20 mm, and does not fit on a 300 x 300 mm sheet");
    refused("--stock 300x600 --rotate 180").refused("give --rotate 90");
    refused("--stock 450x450").refused("give --rotate any");
    let [left, bottom, right, top] = lay_out(&bar, "--stock 450x450 --rotate any").1.bounds();
    assert!(left.min(bottom) > 4.98 && right.max(top) < 445.02);
    // Just as long as the sheet.
    assert_eq!(bounds(&lay_out(&bar, "--stock 530x30").1.rings[0]), [5.0, 5.0, 525.0, 25.0]);
}

#[test]
fn what_cannot_be_meant_is_refused() {
    for (flags, words) in [
        ("--copies 3", "--copies needs a sheet"),
        ("--stock 500x500 --copies 0", "no copy of any drawing"),
        ("--stock 500x500 --copies 5001", "the limit for one layout is 5000"),
        ("--stock 500x500 --copies 18446744073709551615", "the limit for one layout is 5000"),
        ("--stock 110x90 --copies 4000", "or 500 sheets"),
        ("--stock 90000x90000 --copies fill", "5000 parts"),
        ("--stock 500x500 --gap 1 --kerf 1.5", "less than the kerf"),
        ("--stock 96x48 --margin 30", "for inches, write 96x48in"),
    ] {
        convert(bracket().dxf(), flags).refused(words);
    }
    for flags in [
        "--stock 500",
        "--stock 0x5",
        "--stock 500x500 --copies 1.5",
        "--stock 500x500 --copies other=2",
        "--save-layout l.dxf",
    ] {
        assert_eq!(convert(bracket().dxf(), flags).status, 2, "{flags}");
    }
    let notched = Sheet::new().rectangle(0.0, 0.0, 80.0, 40.0).circle(84.0, 20.0, 10.0);
    convert(notched.dxf(), "--stock 500x500").refused("no telling what the parts are");
}

#[test]
fn units_are_judged_by_the_parts_and_not_by_their_spread() {
    let plate = |sheet: Sheet, x: f64| sheet.rectangle(x, 0.0, 3.375, 2.125).circle(x + 0.625, 1.0, 0.1875);
    let spread = |header: &str| plate(plate(Sheet::with_header(header), 0.0), 900.0);
    lay_out(&spread("9 $INSUNITS|70 4"), "--stock 500x500").0.says("the largest part is read as 3.38 x 2.13 mm");
    let (run, _) = lay_out(&spread("9 $INSUNITS|70 1"), "--stock 20x10in");
    assert!(run.says("20 x 10 in").warnings().is_empty() && run.program.contains("G20"));
}

#[test]
fn any_parts_keep_their_gaps_and_give_the_same_bytes_on_any_number_of_threads() {
    for seed in 0..3 {
        let flags = format!("--stock 1500x420 --gap 1.5 --margin 3 --rotate any --seed {seed}");
        let (run, laid) = lay_out(&Sheet::random(seed), &format!("{flags} --threads 3"));
        assert_eq!(run.figure("contours"), convert(Sheet::random(seed).dxf(), "").figure("contours"));
        assert!(laid.least_gap(0.0) > 1.48 && laid.bounds()[3] < 417.02);
        Judge::new(&laid.dxf).passes(&run.trace());
        if seed == 0 {
            assert_eq!(run.program, lay_out(&Sheet::random(seed), &format!("{flags} --threads 1")).0.program);
        }
    }
}

#[test]
fn twins_in_one_drawing_lie_in_a_grid_with_no_room_to_spare() {
    let tiles = (0..6).fold(Sheet::new(), |sheet, i| sheet.rectangle(f64::from(i) * 133.3, 7.1, 100.0, 45.0));
    for copies in ["2", "fill"] {
        let (run, laid) = lay_out(&tiles, &format!("--copies {copies} --gap 10 --margin 5 --stock 330x220"));
        assert_eq!((run.figure("parts"), laid.bounds().map(f64::round)), (12.0, [5.0, 5.0, 325.0, 215.0]));
    }
}
