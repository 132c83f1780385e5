//! What each controller's sources ask of its post. QtPlasmaC has a file of its own.

use crate::support::*;

const STEEL: &str = "--material hypertherm45-steel-6.4";
const CHART: &str = "--set chart_torch=34 --set chart_material=1 --set chart_current=130 --set chart_gas=2";
const XPR: &str = "--set chart_record=11956";

fn plate() -> Sheet {
    Sheet::new().rectangle(10.0, 10.0, 80.0, 60.0)
}

fn marked() -> Sheet {
    plate().raw("0 LINE|8 Mark|10 30|20 30|11 40|21 30")
}

fn hypertherm(sheet: Sheet, flags: &str) -> Run {
    convert(sheet.dxf(), &format!("--post hypertherm {flags}"))
}

/// Asserts that the program has these lines in a row, with `|` between them.
#[track_caller]
fn writes(run: &Run, lines: &str) {
    let program = run.codes();
    assert!(program.contains(lines), "no {lines} in {program}");
}

#[test]
fn hypertherm_invents_no_feed() {
    let run = hypertherm(marked(), "--strict");
    assert!(!run.ok().says("the machine time assumes 1500 mm/min").says("at an assumed feed").program.contains("\nF"));
    writes(&hypertherm(plate(), "--feed 900"), "M36 T1|M07|F900.|G01");
}

#[test]
fn a_control_that_keeps_the_kerf_needs_no_width() {
    for (post, on) in [("hypertherm", "T1|G41|M07"), ("burny", "|G41|M04"), ("fangling", "|G41|M07"), ("essi", "|29|7")]
    {
        let run = convert(plate().dxf(), &format!("--post {post} --kerf-by controller"));
        writes(run.says("assumed 2 mm"), on);
    }
    writes(&hypertherm(plate(), "--kerf-by controller --kerf 1.5"), "G43 X1.5|G41|M07");
    convert(plate().dxf(), "--kerf-by controller").refused("needs the kerf's width");
}

#[test]
fn hypertherm_loads_the_chart_before_it_marks() {
    let run = hypertherm(marked(), &format!("{CHART} --set chart_plate=12 --strict"));
    writes(&run, "(Drawing sheet)|G59 V502 F34|G59 V503 F1|G59 V504 F130|G59 V505 F2|G59 V507 F33|G00");
    writes(&run, "M36 T3|M50|M09|G01");
    hypertherm(plate(), CHART).ok().says("only partly chosen");
}

#[test]
fn an_xpr_marks_with_its_own_codes() {
    let run = hypertherm(marked(), &format!("{XPR} --feed 500 --mark-feed 6350 --strict"));
    writes(&run, "(Drawing sheet)|M36 T1|G59 V509 F11956|G00");
    writes(&run, "|M07 N2|F6350.|G01");
    writes(&run, "|M07|F500.|");
    assert!(["M36 T3", "M09", "M10"].iter().all(|old| !run.program.contains(old)));
    writes(hypertherm(marked(), &format!("{XPR} --set mark_gas=AR")).says("give --mark-feed"), "|M07 AR|G01");
    hypertherm(marked(), &format!("{XPR} --set mark_gas=O2")).refused("N2 or AR");
}

#[test]
fn a_mark_has_its_own_feed_or_none() {
    writes(&hypertherm(marked(), STEEL), "M09|G01");
    writes(&hypertherm(marked(), &format!("{STEEL} --mark-feed 5000")), "M09|F5000.|G01");
    writes(&convert(marked().dxf(), "--post essi --feed 900 --mark-feed 5000"), "|39+5000|9|");
    for post in ["hypertherm", "essi"] {
        convert(marked().dxf(), &format!("--post {post} --mark-feed 5000")).refused("stay in force for the cuts");
    }
}

#[test]
fn a_thickness_code_is_explained_or_refused() {
    let code = |code: &str| hypertherm(plate(), &format!("{CHART} --strict --set chart_thickness={code}"));
    writes(code("29").says("is the code for 6 mm"), "G59 V507 F29|");
    code(&format!("29 {STEEL} --output-units inch")).ok();
    code("6").refused("is the code for 0.5 mm");
    code(&format!("33 {STEEL}")).refused("is the code for 12 mm");
    for no_code in ["6.4", "0", "116", "6mm"] {
        code(no_code).refused("is no thickness code");
    }
}

#[test]
fn a_real_thickness_becomes_its_code() {
    let of = |thickness: &str| hypertherm(plate(), &format!("{CHART} --set chart_plate={thickness}"));
    for (thickness, code) in [("0.5", 6), ("3", 48), ("6", 29), ("6.4", 29), ("0.375in", 31), ("20", 106), ("1in", 38)]
    {
        writes(&of(thickness), &format!("G59 V507 F{code}|"));
    }
    of("6.7").refused("no thickness of 6.7 mm");
    of("6 --set chart_thickness=29").refused("cannot go with");
}

#[test]
fn hypertherm_sets_the_pierce_time_and_does_not_dwell() {
    writes(&hypertherm(plate(), "--pierce-delay 0.8 --kerf-by controller"), "M36 T1|G59 V601 F0.8|G41|M07|G0");
    let xpr = hypertherm(plate(), &format!("{XPR} --pierce-delay 0.8"));
    writes(&xpr, "|M07 PTO0.8|G01");
    assert!(!xpr.program.contains("V601"));
    hypertherm(plate(), "--pierce-delay 9.5").refused("at most 9 s");
}

#[test]
fn hypertherm_can_select_a_station_and_offset_its_marker() {
    let run = hypertherm(marked(), "--set station=1 --set marker_offset=true");
    for lines in ["(Drawing sheet)|M37 T1|", "M36 T3|M11|M50|M09|", "M10|M51|M12|", "|M19|M02"] {
        writes(&run, lines);
    }
}

#[test]
fn the_height_is_held_on_a_lead_out() {
    for (post, hold, release, off) in
        [("hypertherm", "M50", "M51", "M08"), ("firecontrol --set thc=true", "H0", "H1", "M5")]
    {
        let run = convert(plate().dxf(), &format!("--post {post} --kerf 1.5 --lead line --lead-in 4 --lead-out 3"));
        let lines: Vec<&str> = run.ok().program.lines().collect();
        let end = lines.iter().rposition(|line| *line == off).unwrap();
        let lead_out = lines[..end].iter().rposition(|line| line.starts_with('G')).unwrap();
        assert_eq!(lines[..lead_out].iter().rfind(|line| [hold, release].contains(line)), Some(&hold), "{post}");
    }
}

#[test]
fn firecontrol_waits_for_the_arc_and_lifts_as_langmuirs_post_does() {
    let run = |flags: &str| convert(plate().dxf(), &format!("--post firecontrol {flags}"));
    writes(run("--material hypertherm45-steel-1").says("raised to 0.5 s"), "M3|G4 P0.5|");
    writes(&run("--pierce-delay 0.2"), "M3|G4 P0.2|");
    writes(&run("--set touch_off=true"), "G92 Z0.|G0 Z0.508|");
}

#[test]
fn codes_that_differ_by_machine_are_pointed_out() {
    convert(plate().dxf(), "--post grbl-plasma --set thc_port=true").ok().says("$674");
    let shop = Shop::new();
    shop.put("plate.dxf", plate().dxf()).run("plate.dxf --post essi").ok().says("torch_on=53");
    assert_eq!(shop.files(), ["plate.dxf", "plate.esi"]);
}

#[test]
fn grbl_marks_at_the_marking_power_and_feed() {
    let run = convert(marked().dxf(), "--post grbl --mark-power 150 --mark-feed 3000");
    writes(&run, "M4 S150|G1");
    writes(&run, " F3000|M5");
}

#[test]
fn a_chart_that_cannot_be_meant_is_not_loaded_in_silence() {
    convert(plate().dxf(), "--post hypertherm --set chart_record=abc").refused("no chart code");
    let thin_chart = "--post hypertherm --material hypertherm45-steel-6.4 --set chart_plate=2";
    convert(plate().dxf(), thin_chart).ok().says("not the material's thickness");
}
