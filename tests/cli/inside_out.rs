//! Drawings that would be cut inside out: sheets, gaps, countersinks, strays, faceted copies and overlaps.

use crate::support::*;

/// A 60 x 40 part with a round hole.
fn part(sheet: Sheet, x: f64, y: f64) -> Sheet {
    sheet.rectangle(x, y, 60.0, 40.0).circle(x + 30.0, y + 20.0, 8.0)
}

fn plate() -> Sheet {
    Sheet::new().rectangle(10.0, 10.0, 200.0, 100.0)
}

fn through(sheet: Sheet, points: &[Xy]) -> Sheet {
    points.windows(2).fold(sheet, |sheet, pair| sheet.line(pair[0], pair[1]))
}

/// Two parts on the lower sheet, and one on the upper.
fn two_sheets(layer: &str) -> Sheet {
    let parts = part(part(part(Sheet::new(), 20.0, 20.0), 100.0, 20.0), 30.0, 440.0);
    parts.rectangle(0.0, 0.0, 600.0, 300.0).raw(layer).rectangle(0.0, 400.0, 600.0, 300.0).raw(layer)
}

#[test]
fn each_sheet_gets_a_program_from_its_own_corner() {
    for (layer, flags) in [("8 Sheet", ""), ("", "--sheet outermost")] {
        let shop = Shop::new();
        shop.put("job.dxf", two_sheets(layer).dxf());
        shop.run(&format!("job.dxf --post linuxcnc --report job.json {flags}")).ok().says("sheet 2 of 2");
        assert_eq!(shop.files(), ["job-1.json", "job-1.ngc", "job-2.json", "job-2.ngc", "job.dxf"]);
        Judge::new(part(Sheet::new(), 30.0, 40.0).dxf()).passes(&Trace::of(&shop.read("job-1.ngc")));
        Judge::new(part(part(Sheet::new(), 20.0, 20.0), 100.0, 20.0).dxf()).passes(&Trace::of(&shop.read("job-2.ngc")));
    }
    convert(two_sheets("").dxf(), "").ok().says("If they are sheets, give --sheet outermost");
}

#[test]
fn no_sheet_is_written_unless_all_can_be() {
    let shop = Shop::new();
    shop.put("job.dxf", two_sheets("8 Sheet").rectangle(50.0, 50.0, 40.0, 40.0).dxf());
    shop.run("job.dxf --post linuxcnc --kerf 1").says("on sheet 2 of 2, two contours cross");
    shop.put("job.dxf", two_sheets("8 Sheet").dxf());
    shop.run("job.dxf --post linuxcnc -o -").says("cannot all go to standard output");
    assert_eq!(shop.files(), ["job.dxf"]);

    shop.put("job-2.dxf", plate().dxf());
    shop.run("job.dxf job-2.dxf --post linuxcnc").says("two outputs would both be");
    assert_eq!(shop.files(), ["job-2.dxf", "job-2.ngc", "job.dxf"]);
}

#[test]
fn a_part_outside_the_sheets_is_refused() {
    for (layer, flags) in [("8 Sheet", ""), ("", "--sheet outermost")] {
        convert(part(two_sheets(layer), 700.0, 20.0).dxf(), flags).refused("outside").says("X 730 Y 40");
    }
}

#[test]
fn an_outline_with_wide_gaps_is_refused_but_a_tongue_is_not() {
    let hole = || Sheet::new().circle(60.0, 60.0, 10.0);
    let half = through(hole(), &[(20.0, 10.0), (110.0, 10.0), (110.0, 110.0)]);
    let dxf = through(half, &[(100.0, 110.0), (10.0, 110.0), (10.0, 10.0)]).dxf();
    convert(&dxf, "").refused("gap of 10 mm");
    assert_eq!(convert(&dxf, "--open cut").warnings(), ["open-path"; 2]);

    let tongue = through(plate().circle(60.0, 60.0, 5.0), &[(40.0, 40.0), (80.0, 40.0), (80.0, 80.0), (40.0, 80.0)]);
    assert_eq!(convert(tongue.dxf(), "").warnings(), ["open-path"]);
}

#[test]
fn a_small_gap_is_closed_unless_the_tolerance_is_given() {
    let corners = [(10.2, 10.0), (110.0, 10.0), (110.0, 110.0), (10.0, 110.0), (10.0, 10.0)];
    let dxf = through(Sheet::new().circle(60.0, 60.0, 10.0), &corners).dxf();
    let run = convert(&dxf, "--kerf 1");
    assert_eq!((run.figure("parts"), run.warnings()), (1.0, vec!["gap-closed"]));
    convert(&dxf, "--tolerance 0.05").refused("gap of 0.2 mm");
    let slits = plate().line((30.0, 50.0), (90.0, 50.0)).line((30.0, 50.2), (90.0, 50.2));
    assert_eq!(convert(slits.dxf(), "").warnings(), ["open-path"; 2]);
}

#[test]
fn strays_and_spurs_shorter_than_the_kerf_are_dropped() {
    let dxf = plate().line((50.0, 50.0), (51.0, 50.0)).line((210.0, 110.0), (209.7, 109.7)).dxf();
    assert_eq!(convert(&dxf, "--kerf 1.5").says("2 stray lines dropped").figure("pierces"), 1.0);
    assert_eq!(convert(&dxf, "").says("1 stray line dropped").figure("pierces"), 2.0);
}

#[test]
fn a_faceted_copy_is_dropped_whole_or_in_part() {
    let washer = || plate().circle(60.0, 60.0, 10.0);
    let angles = (0..24).map(|i| f64::from(15 * i).to_radians());
    let facets: Vec<Xy> = angles.map(|angle| (60.0 + 10.0 * angle.cos(), 60.0 + 10.0 * angle.sin())).collect();
    for doubled in [washer().polygon(&facets), through(washer(), &facets[..9])] {
        let run = convert(doubled.dxf(), "");
        assert_eq!((run.figure("pierces"), run.warnings().len()), (2.0, 0), "{}", run.said);
        Judge::new(washer().dxf()).passes(&run.trace());
    }
}

#[test]
fn countersinks_and_letters_get_no_advice_about_the_sheet() {
    let sunk = [60.0, 160.0].iter().fold(plate(), |sheet, &x| sheet.circle(x, 60.0, 4.5).circle(x, 60.0, 8.0));
    assert_eq!(convert(sunk.dxf(), "").warnings(), ["countersink"; 2]);

    let o = |sheet: Sheet, x: f64| sheet.rectangle(x, 30.0, 40.0, 60.0).rectangle(x + 10.0, 40.0, 20.0, 40.0);
    let sign = o(o(plate(), 30.0), 100.0).rectangle(80.0, 30.0, 10.0, 60.0);
    assert_eq!(convert(sign.dxf(), "").warnings(), ["loose-islands"]);
}

#[test]
fn a_thread_too_close_to_its_hole_is_not_cut() {
    let run = convert(plate().circle(60.0, 60.0, 1.5).circle(60.0, 60.0, 1.25).dxf(), "--kerf 0.2");
    assert_eq!(run.says("only the smaller is cut").figure("pierces"), 2.0);
}

#[test]
fn weld_unites_shapes_and_keeps_their_holes() {
    // A ring, and a bar that reaches through its wall into its hole.
    let ring = Sheet::new().circle(60.0, 60.0, 40.0).circle(60.0, 60.0, 25.0);
    let dxf = ring.rectangle(70.0, 55.0, 80.0, 10.0).dxf();
    convert(&dxf, "").says("give --weld");
    let run = convert(&dxf, "--weld");
    assert_eq!((run.figure("parts"), run.figure("pierces"), run.warnings().len()), (1.0, 2.0, 0));
    let rim = |radius: f64| radius * (std::f64::consts::TAU - 2.0 * (5.0 / radius).asin());
    let reach = |radius: f64| (radius * radius - 25.0).sqrt();
    let bar = 2.0 * (90.0 - reach(40.0)) + 2.0 * (reach(25.0) - 10.0) + 20.0;
    assert_near(run.trace().cut_length(), rim(40.0) + rim(25.0) + bar, 0.1);
}

#[test]
fn a_hole_that_breaks_out_is_not_welded() {
    let dxf = plate().circle(15.0, 60.0, 8.0).dxf();
    for flags in ["--kerf 1", "--kerf 1 --weld"] {
        assert!(!convert(&dxf, flags).refused("two contours cross").said.contains("--weld"));
    }
}

#[test]
fn an_island_with_no_room_falls_out_with_its_hole() {
    let run = convert(plate().rectangle(50.0, 50.0, 3.0, 3.0).rectangle(50.3, 50.3, 2.4, 2.4).dxf(), "--kerf 0.2");
    assert_eq!(run.says("a tiny island").figure("pierces"), 2.0);
}
