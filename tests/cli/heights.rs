//! Holding the height where its control would dive, and the machine time.

use crate::support::*;

const PLASMA: &str = "--kerf 1.5 --lead-in 5 --lead-out 3 --feed 2000";

fn plate() -> String {
    Sheet::new().rectangle(20.0, 20.0, 200.0, 100.0).dxf()
}

/// The stretches that a QtPlasmaC program cuts with height control on.
fn free_stretches(run: &Run) -> Vec<(Xy, Xy)> {
    let (mut at, mut is_held, mut free) = ((0.0, 0.0), false, Vec::new());
    for line in run.ok().program.lines() {
        is_held = line == "M62 P2" || (is_held && line != "M63 P2" && line != "M65 P2");
        let word = |letter: char| line.split(' ').find_map(|word| word.strip_prefix(letter)?.parse::<f64>().ok());
        let Some(to) = word('X').zip(word('Y')) else { continue };
        if line.starts_with("G0") {
            assert!(!is_held, "held on a rapid");
        } else if !is_held {
            free.push((at, to));
        }
        at = to;
    }
    assert!(!is_held, "held at the end");
    free
}

#[test]
fn corners_and_the_end_are_held_and_the_sides_are_not() {
    let run = convert(plate(), &format!("{PLASMA} --post qtplasmac"));
    let (free, end) = (free_stretches(&run), *run.trace().cuts[0].last().unwrap());
    let sides: Vec<_> = free.iter().filter(|(from, to)| distance(*from, *to) > 10.0).collect();
    assert_near(sides.iter().map(|(from, to)| distance(*from, *to)).sum(), 575.0, 15.0);
    for place in [(20.0, 20.0), (220.0, 20.0), (220.0, 120.0), (20.0, 120.0)] {
        assert!(sides.iter().all(|(from, to)| distance(*from, place).min(distance(*to, place)) > 2.0));
    }
    assert!(distance(free.last().unwrap().1, end) > 7.0);
}

#[test]
fn a_cut_beside_an_earlier_kerf_is_held() {
    let free_sides = |gap: f64| {
        let sheet = Sheet::new().rectangle(20.0, 20.0, 50.0, 300.0).rectangle(70.0 + gap, 20.0, 50.0, 300.0);
        let free = free_stretches(&convert(sheet.dxf(), "--kerf 1.5 --feed 2000 --post qtplasmac"));
        (free.iter().map(|(from, to)| (from.1 - to.1).abs()).sum::<f64>() / 300.0).round()
    };
    assert_eq!((free_sides(3.5), free_sides(20.0)), (3.0, 4.0));
}

#[test]
fn each_post_that_can_holds_the_height() {
    for (post, release) in [
        ("hypertherm", "M51"),
        ("grbl-plasma --set thc_port=true --set thc_voltage=true", "M63 P2"),
        ("firecontrol --set thc=true", "H1"),
        ("masso --set thc=true", "M667 F300"),
        ("burny --set height_sensor=true", "M15"),
        ("essi --set height_control=true", "47"),
    ] {
        let run = convert(plate(), &format!("{PLASMA} --post {post}"));
        assert!(run.ok().program.lines().filter(|line| *line == release).count() >= 4, "{post}");
        for name in SAMPLES {
            convert(sample(name), &format!("--material hypertherm45-steel-6.4 --solver greedy --post {post}")).ok();
        }
    }
}

#[test]
fn nothing_is_split_for_a_bare_job_or_a_post_that_does_not_hold() {
    assert!(!convert(plate(), "--post qtplasmac").ok().program.contains("M62"));
    let lines = |post: &str| convert(plate(), &format!("{PLASMA} --post {post}")).trace().lines;
    assert_eq!(lines("grbl-plasma"), lines("linuxcnc"));
    assert!(lines("grbl-plasma --set thc_port=true --set thc_voltage=true") > lines("linuxcnc"));
}

#[test]
fn a_post_that_leaves_the_height_held_is_refused() {
    let shop = Shop::new();
    let post = shop.run("posts qtplasmac").program.replace("release = \"M63 P2\"", "release = \"\"");
    shop.put("mine.toml", post).put("plate.dxf", plate());
    shop.run(&format!("plate.dxf --post mine.toml -o - {PLASMA}")).refused("height control is wrongly");
}

#[test]
fn the_time_counts_ramps_and_an_overhead_that_is_no_dwell() {
    let disc = Sheet::new().circle(150.0, 0.0, 50.0).dxf();
    let run = convert(disc, "--feed 3000 --rapid 6000 --acceleration 500 --pierce-delay 0.5 --pierce-overhead 7");
    // Each move from rest to rest takes length / speed + speed / acceleration.
    let (rapid, cut) = (1.0 + 0.2, std::f64::consts::TAU + 0.1);
    assert_near(run.figure("machine_time_s"), 2.0 * rapid + cut + 0.5 + 7.0, 0.01);
    assert_eq!(run.program.lines().filter(|line| line.starts_with("G4 ")).collect::<Vec<_>>(), ["G4 P0.5"]);
}
