//! What the controllers do with a program beyond following its path: power, height control and where they start.

use crate::support::*;

const AMADA: &str = "--post amada --set program=7 --set material_name=A --set home_x=900 --set home_y=400";

fn tag() -> String {
    Sheet::new().rectangle(0.0, 0.0, 90.0, 60.0).circle(30.0, 30.0, 20.0).dxf()
}

#[test]
fn every_post_reads_back_a_part_drawn_from_the_origin_whole_and_restarted() {
    let needs = |post: &str| match post {
        "amada" => AMADA.into(),
        "cincinnati" => "--post cincinnati --set library=a.lib".into(),
        "fanuc-laser" => "--post fanuc-laser --set program=7 --set beam_on=91 --set beam_off=90".into(),
        _ => format!("--post {post}"),
    };
    let plain = Sheet::new().rectangle(0.0, 0.0, 90.0, 60.0).dxf();
    for post in dxf2nc::Post::built_in_names() {
        convert(&plain, &needs(post)).ok();
        for flags in ["--from-cut 2", "--material hypertherm45-steel-3 --from-cut 2"] {
            convert(tag(), &format!("{} {flags}", needs(post))).ok();
        }
    }
}

#[test]
fn an_amada_restart_is_planned_from_home() {
    let restart = convert(tag(), &format!("{AMADA} --from-cut 2"));
    assert!(!restart.says("at its home position").said.contains("0,0 as before"));
    assert!(restart.figure("air_mm") > distance((900.0, 400.0), (90.0, 60.0)));
    assert!(restart.codes().starts_with("(7)|"));
}

#[test]
fn a_material_s_power_is_a_share_of_full_power() {
    for (flags, word) in [
        ("--post smoothieware --material diode5w-basswood-1.5", " S1|"),
        ("--post smoothieware --material diode5w-basswood-1", " S0.7|"),
        ("--post marlin --material diode5w-basswood-1 --set max_power=100", "M3 S70|"),
        ("--post marlin --set on_fan=true --set fan=1", "M400|M106 P1 S255|"),
    ] {
        assert!(convert(tag(), flags).codes().contains(word), "{flags}");
    }
    convert(tag(), "--post smoothieware --set max_power=255").refused("wraps");
}

#[test]
fn read_back_knows_what_a_controller_does_with_power() {
    let changed = |post: &str, from: &str, to: &str, flags: &str| {
        let shop = Shop::new();
        let source = shop.run(&format!("posts {post}")).program;
        assert!(source.contains(from), "{from}");
        shop.put("mine.toml", source.replace(from, to)).put("a.dxf", tag());
        shop.run(&format!("a.dxf --post mine.toml -o - {flags}"))
    };
    changed("grbl", "S{{ power }}", "S{{ power / 2 }}", "").refused("the wrong power");
    changed("grbl", " S{{ power }}", "", "").refused("has no power");
    changed("smoothieware", "max_power >= 2", "false", "--set max_power=255").refused("more power than the controller");
    changed("marlin", "(pierce_delay / 0.8) | int + 1", "1", "--pierce-delay 1.5").refused("would run dark");
    assert!(
        convert(tag(), "--post marlin --pierce-delay 1.5")
            .codes()
            .contains("M3 S255|G4 P750|M3 S255|G4 P750|M3 S255|G1")
    );
}

#[test]
fn height_control_that_stays_off_or_could_run_away_is_told() {
    let plasma = |flags: &str| convert(tag(), &format!("--material hypertherm45-steel-6.4 {flags}"));
    for post in ["masso", "firecontrol"] {
        plasma(&format!("--post {post}")).says("height control is off for the whole job");
    }
    assert!(plasma("--post masso --set thc=true --set tool=112").codes().contains("M667 F300|"));
    assert!(!plasma("--post grbl-plasma --set thc_port=true").says("up/down mode").program.contains("M63"));
    assert!(plasma("--post grbl-plasma --set thc_port=true --set thc_voltage=true").program.contains("M63"));
}

#[test]
fn the_height_is_held_from_the_pierce_and_never_let_go_for_a_moment() {
    let steps = [(0.0, 0.0), (400.0, 0.0), (400.0, 40.0), (360.0, 40.0), (360.0, 80.0), (0.0, 80.0)];
    let run = convert(
        Sheet::new().polygon(&steps).dxf(),
        "--post hypertherm --material hypertherm45-steel-1 --origin corner",
    );
    assert!(run.codes().contains("M07|F9000.|M50|G0"), "{}", run.program);
    let free: Vec<&str> = run.program.split("M51").skip(1).filter_map(|rest| Some(rest.split_once("M50")?.0)).collect();
    assert_eq!(free.len(), 2);
    for stretch in free {
        let words = gcode::words(stretch.trim());
        let length: f64 = words.iter().filter(|(letter, _)| ["X", "Y"].contains(letter)).map(|word| word.1.abs()).sum();
        assert!(length >= 9000.0 / 60.0 * 0.5 - 10.0, "{stretch}");
    }
}

#[test]
fn z_is_not_moved_before_the_first_probe() {
    for post in ["linuxcnc", "mach3", "grbl-plasma", "masso", "firecontrol"] {
        let run = convert(tag(), &format!("--post {post} --set touch_off=true"));
        let first = run.says("start with the torch raised").program.lines().find(|line| line.contains(" Z"));
        assert!(first.unwrap().starts_with("G92 Z0") && !run.warnings().contains(&"read-back"), "{post}");
    }
}

#[test]
fn what_the_sources_leave_open_is_left_out_or_is_a_variable() {
    let torchmate = convert(tag(), "--post torchmate --pierce-delay 1").says("does not write --pierce-delay").codes();
    assert!(!torchmate.contains("G4 ") && !torchmate.contains(" F") && torchmate.ends_with("|M02|"), "{torchmate}");
    let spotted = |flags: &str| convert(tag(), &format!("{AMADA} --spot-holes-under 50 {flags}"));
    spotted("").says("may leave nothing");
    assert!(spotted("--set spot_dwell=G4P200").codes().contains("M103 A0|G4P200|M104"));
}

#[test]
fn with_no_detours_every_rapid_is_straight_and_a_crossing_is_told() {
    let run = |flags: &str| {
        convert(sample("brackets"), &format!("--material hypertherm45-steel-3 --effort quick --end 300,200 {flags}"))
    };
    assert!(run("").report["shop"]["detours"].as_u64().unwrap() > 0);
    for flags in ["--no-detours", "--no-detours --from-cut 7"] {
        let straight = run(flags);
        let legs = straight.figure("pierces") as usize + 1;
        assert_eq!((straight.trace().rapids.len(), &straight.report["shop"]["detours"]), (legs, &0.into()));
        assert_eq!(straight.report["shop"]["crossings"], straight.warnings().len());
    }
}
