//! Bend lines on the cut layer, and what else CAD exports with a flat pattern.

use super::*;
use serde_json::json;

/// A base with two holes and four flanges, each a closed outline.
fn tray() -> Sheet {
    let panels = [(50, 20, 160, 25), (210, 45, 25, 100), (50, 145, 160, 25), (25, 45, 25, 100), (50, 45, 160, 100)];
    let panel = |sheet: Sheet, &(x, y, width, height): &(u8, u8, u8, u8)| {
        sheet.rectangle(x.into(), y.into(), width.into(), height.into())
    };
    panels.iter().fold(Sheet::new(), panel).circle(90.0, 90.0, 9.0).circle(170.0, 90.0, 9.0)
}

/// A channel with two bend lines. One ends on a square hole, and goes on from its far side.
fn channel() -> Sheet {
    let plate = Sheet::new().rectangle(20.0, 20.0, 150.0, 80.0).rectangle(60.0, 50.0, 20.0, 20.0);
    plate.line((70.0, 20.0), (70.0, 50.0)).line((70.0, 70.0), (70.0, 100.0)).line((130.0, 20.0), (130.0, 100.0))
}

/// A tray drawn as two loops: its outline, and a base whose corners lie in the corners between the flanges.
fn inscribed_tray() -> Sheet {
    let left = [(50.0, 145.0), (25.0, 135.0), (25.0, 55.0), (50.0, 45.0), (60.0, 20.0)];
    let right = [(200.0, 20.0), (210.0, 45.0), (235.0, 55.0), (235.0, 135.0), (210.0, 145.0), (200.0, 170.0)];
    let outline = Sheet::new().polygon(&[&left[..], &right, &[(60.0, 170.0)]].concat());
    outline.rectangle(50.0, 45.0, 160.0, 100.0).circle(90.0, 90.0, 9.0)
}

/// A tray whose base is only the room between its four flanges.
fn ring_of_flanges() -> Sheet {
    let long = Sheet::new().rectangle(50.0, 20.0, 160.0, 25.0).rectangle(50.0, 145.0, 160.0, 25.0);
    long.rectangle(210.0, 45.0, 25.0, 100.0).rectangle(25.0, 45.0, 25.0, 100.0).circle(90.0, 90.0, 9.0)
}

#[test]
fn flanges_are_not_cut_off_unasked() {
    for drawing in [tray(), channel(), inscribed_tray(), ring_of_flanges()] {
        for flags in [PLASMA.into(), format!("{LASER} --stock 900x600 --copies 2")] {
            let run = convert(drawing.dxf(), &flags);
            assert!(!run.refused("bend lines").says("--shared-lines skip").said.contains("--undersize"));
        }
        assert!(convert(drawing.dxf(), "").warnings().contains(&"shared-lines"));
    }
}

#[test]
fn bend_lines_are_left_out_or_marked_and_the_holes_stay() {
    for (drawing, contours, lines) in
        [(tray(), 3.0, 4.0), (channel(), 2.0, 3.0), (inscribed_tray(), 2.0, 4.0), (ring_of_flanges(), 2.0, 4.0)]
    {
        let skipped = convert(drawing.dxf(), &format!("{PLASMA} --shared-lines skip"));
        assert_eq!((parts_and_contours(&skipped), skipped.warnings()), ([1.0, contours], vec![]));
        let marked = convert(drawing.dxf(), &format!("{LASER} --shared-lines mark --stock 900x600 --copies 2"));
        assert_eq!((parts_and_contours(&marked), marked.figure("marks")), ([2.0, 2.0 * contours], 2.0 * lines));
    }
    let whole = Sheet::new().rectangle(20.0, 20.0, 150.0, 80.0).rectangle(60.0, 50.0, 20.0, 20.0);
    Judge::new(whole.dxf())
        .kerf(1.68)
        .passes(&convert(channel().dxf(), &format!("{PLASMA} --shared-lines skip")).trace());
    let cut = convert(tray().dxf(), "--shared-lines cut");
    assert_eq!((cut.figure("parts"), cut.warnings()), (5.0, vec![]));
}

#[test]
fn a_bend_line_may_miss_its_edges_a_little() {
    for miss in [0.1, -0.3, -3.0] {
        let plate = Sheet::new().rectangle(20.0, 20.0, 150.0, 80.0).line((70.0, 20.0 + miss), (70.0, 100.0 - miss));
        convert(plate.dxf(), &format!("{PLASMA} --stock 900x600")).refused("bend lines");
        let skipped = convert(plate.dxf(), &format!("{PLASMA} --shared-lines skip"));
        assert_eq!((skipped.figure("pierces"), skipped.warnings()), (1.0, vec![]));
    }
}

#[test]
fn a_whole_sheet_is_doubted_however_few_parts_it_has() {
    let sheet = Sheet::new().rectangle(0.0, 0.0, 2500.0, 1250.0).rectangle(20.0, 20.0, 200.0, 90.0);
    convert(sheet.rectangle(240.0, 20.0, 150.0, 90.0).dxf(), PLASMA).says("--sheet outermost");
}

#[test]
fn copies_of_one_part_that_touch_are_a_nest_and_no_flat_pattern() {
    let pair = Sheet::new().rectangle(20.0, 20.0, 60.0, 40.0).rectangle(80.0, 20.0, 60.0, 40.0);
    assert_eq!(convert(pair.dxf(), "").warnings(), [""; 0]);
}

#[test]
fn the_page_can_leave_out_or_mark_each_line_of_a_refused_drawing() {
    let shop = Shop::new();
    let plate = Sheet::new().rectangle(20.0, 20.0, 150.0, 80.0);
    shop.put("a.dxf", plate.line((70.0, 20.0), (70.0, 100.0)).line((130.0, 20.0), (130.0, 100.0)).dxf());
    let editor = Editor::start(&shop, &format!("a.dxf --post hypertherm {PLASMA}"));
    let plan = editor.plan();
    let lines = plan["sheets"][0]["targets"].as_array().unwrap().iter().filter(|target| target["kind"] == "divider");
    for (line, action) in lines.zip(["leave-out", "mark"]) {
        editor
            .change(json!({"do": "add-edit", "edit": {"action": action, "contour": line["contour"]}, "replacing": []}));
    }
    editor.save();
    let run = shop.run("a.dxf --post hypertherm --report report.json");
    assert_eq!((parts_and_contours(&run), run.figure("marks")), ([1.0, 1.0], 1.0));
}

#[test]
fn the_zone_of_a_bend_and_a_border_round_a_part_need_no_warning() {
    let part = Sheet::new().rectangle(20.0, 20.0, 150.0, 80.0).circle(40.0, 40.0, 9.0);
    let zone = part.clone().rectangle(90.0, 20.0, 8.0, 80.0).raw("8 BEND_EXTENT");
    for drawing in [zone, part.rectangle(0.0, 0.0, 297.0, 210.0).raw("8 Border")] {
        assert_eq!(convert(drawing.dxf(), PLASMA).warnings(), [""; 0]);
    }
    // Here the border may be the plate.
    let holes = Sheet::new().circle(50.0, 50.0, 20.0).circle(120.0, 50.0, 20.0);
    let plate = holes.rectangle(10.0, 10.0, 150.0, 80.0).raw("8 Border");
    assert_eq!(convert(plate.dxf(), PLASMA).warnings(), ["skipped-outline"]);
}

#[test]
fn three_circles_round_one_centre_are_a_counterbore() {
    let plate = Sheet::new().rectangle(10.0, 10.0, 90.0, 60.0);
    let bore = [4.5, 7.5, 9.0].into_iter().fold(plate, |sheet, radius| sheet.circle(50.0, 40.0, radius));
    assert_eq!(convert(bore.dxf(), LASER).says("counterbore").warnings(), ["countersink"]);
}

#[test]
fn a_refused_drawing_with_other_views_lists_its_layers() {
    let side_view = Sheet::new().rectangle(20.0, 20.0, 90.0, 60.0).raw("8 Flat").rectangle(100.0, 40.0, 60.0, 9.0);
    convert(side_view.raw("8 Side").dxf(), PLASMA).refused("--layer among \"Flat\", \"Side\"");
}

#[test]
fn with_plasma_a_job_of_under_50_mm_may_be_in_inches() {
    let sign = Sheet::new().rectangle(0.0, 0.0, 36.0, 20.0).dxf();
    convert(&sign, PLASMA).says("--units inch");
    assert!(!convert(&sign, LASER).ok().said.contains("--units inch"));
}
