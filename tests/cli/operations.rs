//! Layers and colours as operations, marked text, fills, and drawings in another plane.

use crate::rules::points_of;
use crate::support::{Run, Sheet, Shop, assert_near, convert, distance};
use std::f64::consts::PI;

fn plate() -> Sheet {
    Sheet::new().rectangle(10.0, 10.0, 100.0, 60.0)
}

fn circle(properties: &str, x: f64, radius: f64) -> String {
    format!("0 CIRCLE|{properties}|10 {x}|20 40|40 {radius}")
}

fn with_settings(sheet: Sheet, flags: &str, settings: &str) -> Run {
    let shop = Shop::new();
    shop.put("sheet.dxf", sheet.dxf()).put("dxf2nc.toml", format!("format = 1\n{settings}"));
    shop.run(&format!("sheet.dxf -o - --report report.json {flags}"))
}

#[test]
fn a_bend_line_is_skipped_unless_it_is_asked_for() {
    let dxf = plate().raw("0 LINE|8 BendLines|10 50|20 20|11 50|21 60").dxf();
    assert_eq!(convert(&dxf, "--strict").says("bend lines").figure("pierces"), 1.0);
    assert_eq!(convert(&dxf, "--layer 0 --layer BendLines").figure("pierces"), 2.0);
}

#[test]
fn a_hole_on_a_features_layer_is_not_lost_in_silence() {
    let plate = Sheet::new().rectangle(0.0, 0.0, 80.0, 80.0).raw(&circle("8 Features", 40.0, 5.0)).dxf();
    convert(&plate, "--strict").refused("give --layer \"0\" --layer \"Features\"");
}

#[test]
fn a_border_is_skipped_with_a_warning_unless_it_is_all_there_is() {
    let border = circle("8 Border", 40.0, 30.0);
    let both = convert(Sheet::new().raw(&border).circle(28.0, 40.0, 8.0).circle(52.0, 40.0, 8.0).dxf(), "");
    assert_eq!((both.says("--layer").figure("contours"), both.warnings()), (2.0, vec!["skipped-outline"]));
    assert_eq!(convert(Sheet::new().raw(&border).dxf(), "--strict").figure("contours"), 1.0);
    assert_eq!(convert(plate().raw(&circle("8 centre_plate", 40.0, 5.0)).dxf(), "--strict").figure("contours"), 2.0);
}

#[test]
fn colours_are_chosen_by_index_or_by_value() {
    let dxf = plate().raw(&circle("62 5", 30.0, 5.0)).raw(&circle("62 1|420 255", 60.0, 5.0)).dxf();
    assert_eq!(convert(&dxf, "").says("black, blue").warnings(), ["several-colours"]);
    assert_eq!(convert(&dxf, "--skip-color #0000ff --strict").figure("contours"), 1.0);
    assert_eq!(convert(&dxf, "--mark-colour blue --post grbl").figure("marks"), 2.0);
    convert(&dxf, "--mark-colour red").refused("matches nothing");
}

#[test]
fn an_operation_has_its_own_feed_power_and_passes() {
    let sheet = || plate().raw(&circle("62 5", 30.0, 5.0)).raw(&circle("8 Thick", 60.0, 5.0));
    let operations = "[[operations]]\ncolor = 5\naction = 'mark'\nfeed = 3210\npower = 123\n\
                      [[operations]]\nlayer = 'thick'\naction = 'cut'\nfeed = 432\npower = 987\npasses = 3\n";
    let run = with_settings(sheet(), "--post grbl --feed 1000 --power 800 --kerf 0.2", operations);
    run.ok().says("3 passes");
    assert_eq!(["S123", "S987", "S800"].map(|word| run.program.matches(word).count()), [1, 3, 1]);
    assert!(["F3210", "F432", "F1000"].iter().all(|word| run.program.contains(word)));
    with_settings(sheet(), "--post hypertherm", operations).refused("cannot write an operation's own");
    with_settings(sheet(), "--post grbl", "[[operations]]\naction = 'cut'").refused("line 2");
}

#[test]
fn a_chain_may_not_mix_operations() {
    let sheet = Sheet::new().raw(&circle("8 A", 30.0, 15.0)).raw(&circle("8 B", 66.0, 15.0));
    let flags = "--post linuxcnc --kerf 1 --join chain --pierce-delay 9";
    with_settings(sheet, flags, "[[operations]]\nlayer = 'A'\naction = 'cut'\nfeed = 500").refused("--join");
}

#[test]
fn a_common_line_or_a_bridge_may_not_mix_operations() {
    let square = |layer: &str, x: f64| {
        format!("0 LWPOLYLINE|8 {layer}|70 1|10 {x}|20 10|10 {}|20 10|10 {0}|20 50|10 {x}|20 50", x + 40.0)
    };
    let operation = "[[operations]]\nlayer = 'A'\naction = 'cut'\nfeed = 500";
    for (gap, flags) in [(1.0, ""), (8.0, "--join bridge --pierce-delay 60")] {
        let run = |layer: &str| {
            let sheet = Sheet::new().raw(&square("A", 10.0)).raw(&square(layer, 50.0 + gap));
            with_settings(sheet, &format!("--post linuxcnc --kerf 1 {flags}"), operation)
        };
        assert!(run("A").ok().program.contains("F500"));
        run("B").refused("operations that differ");
    }
}

#[test]
fn the_way_back_for_another_pass_goes_round_a_free_slug() {
    let outline = "0 LWPOLYLINE|8 Rim|70 1|10 30|20 30|10 250|20 30|10 250|20 160|10 30|20 160";
    let sheet = Sheet::new().raw(outline).circle(140.0, 95.0, 34.0);
    let operation = "[[operations]]\nlayer = 'Rim'\naction = 'cut'\npasses = 3";
    let run = with_settings(sheet, "--post grbl --kerf 0.2 --lead-in 3 --tabs 2 --strict", operation);
    let trace = run.trace();
    assert_eq!(trace.cuts.len(), 1 + 2 * 3);
    // The first rapid after the hole starts from its edge.
    for &(from, to, _) in trace.rapids.iter().filter(|&&(.., cuts_done)| cuts_done > 1) {
        assert!(points_of(from, to).all(|p| distance(p, (140.0, 95.0)) > 34.0), "{from:?} {to:?}");
    }
    assert!(run.report["shop"]["detours"].as_u64().unwrap() >= 4);
}

#[test]
fn a_restart_may_begin_at_a_further_pass() {
    let sheet = || plate().raw(&circle("8 Thick", 60.0, 15.0));
    let operation = "[[operations]]\nlayer = 'Thick'\naction = 'cut'\npasses = 3";
    let run = |flags: &str| with_settings(sheet(), &format!("--post grbl --kerf 0.2 --lead-in 3 {flags}"), operation);
    assert_eq!(run("--from-cut 2").trace().cuts, run("").trace().cuts[1..]);
}

#[test]
fn a_spotted_hole_is_one_mark_whatever_the_operation_of_its_layer() {
    let operation = "[[operations]]\nlayer = '0'\naction = 'cut'\npower = 870\npasses = 2";
    let flags = "--post grbl --kerf 0.2 --spot-holes-under 5 --mark-power 65";
    let run = with_settings(plate().circle(50.0, 40.0, 1.5), flags, operation);
    assert_eq!((run.figure("marks"), run.figure("pierces")), (1.0, 2.0));
    assert_eq!(["S65", "S870"].map(|word| run.program.matches(word).count()), [1, 2]);
}

#[test]
fn a_centre_mark_on_a_scored_line_keeps_its_own_operation() {
    let sheet = plate().raw("0 LINE|8 Score|10 20|20 30|11 100|21 30").raw("0 POINT|8 Mark|10 45|20 30");
    let operation = "[[operations]]\nlayer = 'Score'\naction = 'mark'\npower = 210";
    let run = with_settings(sheet, "--post grbl --kerf 0.2 --mark-power 65", operation);
    assert_eq!(run.figure("marks"), 2.0);
    assert_eq!(["S65", "S210"].map(|word| run.program.matches(word).count()), [1, 1]);
}

#[test]
fn text_is_marked_at_its_size_and_angle() {
    let upright = "0 TEXT|8 Engrave|10 0|20 0|11 50|21 40|40 10|50 90|72 1|73 2|1 I";
    let run = convert(plate().raw(upright).dxf(), "--post grbl --strict");
    assert_eq!(run.figure("marks"), 1.0);
    assert!(["X45", "X55", "Y40"].iter().all(|word| run.program.contains(word)), "{}", run.program);
    let foreign = r"0 MTEXT|8 Engrave|10 30|20 40|40 5|71 1|1 {\fArial;I}\PI\U+0416";
    let run = convert(plate().raw(foreign).dxf(), "--post grbl");
    assert_eq!((run.figure("marks"), run.warnings()), (2.0, vec!["missing-characters"]));
}

#[test]
fn a_bare_fill_is_cut_on_request() {
    let half_disc = "92 1|93 2|72 1|10 20|20 40|11 60|21 40|72 2|10 40|20 40|40 20|50 0|51 180|73 0|97 0";
    let hole = "92 2|72 1|73 1|93 2|10 37|20 30|42 1|10 43|20 30|42 1|97 0";
    let dxf = Sheet::new().raw(&format!("0 HATCH|10 0|20 0|91 2|{half_disc}|{hole}|75 0|98 1|10 5|20 5")).dxf();
    convert(&dxf, "").refused("--hatches cut");
    let run = convert(&dxf, "--hatches cut --strict");
    assert_eq!(run.figure("parts"), 1.0);
    assert_near(run.figure("cut_mm"), 40.0 + 26.0 * PI, 0.01);
}

#[test]
fn a_drawing_in_an_upright_plane_is_laid_flat() {
    let run = convert(Sheet::new().raw(&circle("210 0|220 -1|230 0", 40.0, 20.0)).dxf(), "--strict");
    assert_near(run.says("laid flat").figure("cut_mm"), 40.0 * PI, 0.01);
}
