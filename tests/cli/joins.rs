//! Common lines, chains and bridges.

use crate::support::*;
use proptest::prelude::*;

const MACHINE: &str = "--kerf 1.5 --lead-in 4 --feed 600 --rapid 30000 --pierce-delay 7 --effort quick";

/// Four rows of four 80 x 50 plates with a hole in each; every second row is shifted.
fn wall(gap: f64, shift: f64) -> Sheet {
    (0..16).fold(Sheet::new(), |sheet, i| {
        let (x, y) = (
            20.0 + f64::from(i % 4) * (80.0 + gap) + f64::from(i / 4 % 2) * shift,
            20.0 + f64::from(i / 4) * (50.0 + gap),
        );
        sheet.rectangle(x, y, 80.0, 50.0).circle(x + 40.0, y + 25.0, 10.0)
    })
}

pub fn judge_shared(dxf: &str, kerf: f64, trace: &Trace) {
    let mut judge = Judge::new(dxf).kerf(kerf);
    judge.direction = false;
    judge.passes(trace);
    assert!(trace.pierces().into_iter().all(|p| !judge.in_a_part(p) || judge.clearance(p) < 0.01));
}

const HOLES: f64 = 16.0 * std::f64::consts::TAU * 10.0;

#[test]
fn a_grid_is_cut_in_a_few_long_lines() {
    let dxf = wall(0.0, 0.0).dxf();
    let run = convert(&dxf, "--lead-in 0");
    judge_shared(&dxf, 0.0, &run.trace());
    assert_near(run.says("worse, bevelled side").figure("cut_mm"), 5.0 * (320.0 + 200.0) + HOLES, 0.01);
    assert!(run.figure("pierces") <= 16.0 + 8.0);
}

#[test]
fn a_grid_that_is_drawn_once_gives_the_same_parts() {
    let steps = || (0..5).map(f64::from);
    let sheet = steps().fold(Sheet::new(), |sheet, i| {
        sheet
            .line((20.0 + 80.0 * i, 20.0), (20.0 + 80.0 * i, 220.0))
            .line((20.0, 20.0 + 50.0 * i), (340.0, 20.0 + 50.0 * i))
    });
    let sheet = (0..16)
        .fold(sheet, |sheet, i| sheet.circle(60.0 + 80.0 * f64::from(i % 4), 45.0 + 50.0 * f64::from(i / 4), 10.0));
    let run = convert(sheet.dxf(), "");
    judge_shared(&wall(0.0, 0.0).dxf(), 0.0, &run.trace());
    assert_near(run.figure("parts"), 16.0, 0.0);
    assert_near(run.figure("cut_mm"), 2600.0 + HOLES, 0.01);
}

#[test]
fn staggered_bricks_share_parts_of_their_edges() {
    for (kerf, flags) in [(0.0, ""), (0.0, "--lead-in 3"), (1.5, "--kerf 1.5 --lead-in 4")] {
        let dxf = wall(kerf, 30.0).dxf();
        let run = convert(&dxf, flags);
        judge_shared(&dxf, kerf, &run.trace());
        let lines = 2.0 * 4.0 * (80.0 + kerf) + 3.0 * (4.0 * (80.0 + kerf) + 30.0) + 20.0 * (50.0 + kerf);
        assert!(
            run.figure("cut_mm") < lines + HOLES + 8.0 * run.figure("pierces") * f64::from(!flags.is_empty()) + 0.01
        );
        assert!(run.figure("pierces") < 32.0 && run.warnings().is_empty());
    }
}

#[test]
fn a_shared_cut_never_stops_just_short_of_a_junction() {
    let trace = convert(wall(1.5, 0.0).dxf(), "--kerf 1.5 --lead-in 4").trace();
    let on_grid = |value: f64, pitch: f64| ((value - 19.25) / pitch - ((value - 19.25) / pitch).round()).abs() < 1e-4;
    let ends = trace.cuts.iter().filter(|cut| cut.len() < 40).map(|cut| cut[cut.len() - 1]);
    assert!(ends.clone().count() > 0 && ends.clone().all(|(x, y)| on_grid(x, 81.5) && on_grid(y, 51.5)));
}

#[test]
fn a_pair_of_triangles_shares_its_long_edge() {
    for kerf in [0.0, 2.0] {
        // Moved by the kerf, square to the edge.
        let (dx, dy) = (0.6 * kerf, 0.8 * kerf);
        let sheet = Sheet::new().polygon(&[(20.0, 20.0), (100.0, 20.0), (20.0, 80.0)]);
        let dxf = sheet.polygon(&[(100.0 + dx, 20.0 + dy), (100.0 + dx, 80.0 + dy), (20.0 + dx, 80.0 + dy)]).dxf();
        let run = convert(&dxf, &format!("--kerf {kerf}"));
        judge_shared(&dxf, kerf, &run.trace());
        assert_near(run.figure("cut_mm"), 380.0, 10.0 * kerf + 0.01);
        assert!(run.figure("pierces") <= 2.0);
    }
}

#[test]
fn an_arc_is_shared_too() {
    let shield = |sheet: Sheet, x: f64| {
        sheet.bulged(&[(x, 20.0, 0.0), (x + 50.0, 20.0, 0.5), (x + 50.0, 60.0, 0.0), (x, 60.0, -0.5)])
    };
    let dxf = [20.0, 70.0, 120.0].into_iter().fold(Sheet::new(), shield).dxf();
    let run = convert(&dxf, "");
    judge_shared(&dxf, 0.0, &run.trace());
    assert_near(run.figure("cut_mm"), 300.0 + 4.0 * 25.0 * 4.0 * 0.5_f64.atan(), 0.01);
}

#[test]
fn a_part_in_a_pocket_is_cut_before_the_pocket_drops() {
    let ring = (0..9).filter(|&i| i != 4).fold(Sheet::new(), |sheet, i| {
        sheet.rectangle(20.0 + 50.0 * f64::from(i % 3), 20.0 + 50.0 * f64::from(i / 3), 50.0, 50.0)
    });
    let trace = convert(ring.circle(95.0, 95.0, 10.0).dxf(), "").trace();
    let disc = trace.cuts.iter().position(|cut| distance(cut[0], (95.0, 95.0)) < 11.0).unwrap();
    let before: Vec<&[Xy]> = trace.cuts[..disc].iter().flat_map(|cut| cut.windows(2)).collect();
    let is_cut = |p: Xy| {
        before.iter().any(|line| distance(line[0], p) + distance(p, line[1]) < distance(line[0], line[1]) + 1e-6)
    };
    assert!(![(70.0, 95.0), (120.0, 95.0), (95.0, 70.0), (95.0, 120.0)].into_iter().all(is_cut));
}

#[test]
fn what_cannot_go_together_is_refused() {
    convert(wall(0.0, 0.0).dxf(), "--kerf 1.5").refused("at exactly 1.5 mm they share one cut");
    convert(wall(0.0, 0.0).dxf(), "--tabs 2").refused("cannot go with parts that share");
    convert(sample("brackets"), "--join chain --tabs 2").refused("cannot go with tabs");
    convert(sample("brackets"), "--join bridge --kerf 1 --kerf-by controller")
        .refused("cannot go with --kerf-by controller");
}

#[test]
fn joins_save_pierces_and_time_within_their_limit() {
    let dxf = wall(12.0, 30.0).dxf();
    let plain = convert(&dxf, MACHINE);
    for (flags, uncut, fewest, most) in [
        ("chain", 0.0, 2.0, 10.0),
        ("bridge --bridge-width 3", 20.0, 2.0, 5.0),
        ("bridge --join-limit 2", 5.0, 8.0, 10.0),
    ] {
        let run = convert(&dxf, &format!("{MACHINE} --join {flags}"));
        let mut judge = Judge::new(&dxf).kerf(1.5);
        judge.uncut = uncut;
        judge.passes(&run.says("saving").trace());
        assert!((fewest..=most).contains(&(run.figure("pierces") - 16.0)), "{flags}: {}", run.said);
        assert!(run.figure("machine_time_s") < plain.figure("machine_time_s"));
        assert_eq!(run.report["candidates"][0]["machine_time_s"], plain.report["machine_time_s"]);
        assert_eq!(
            run.report["webs"].as_array().map_or(0.0, |webs| webs.len() as f64),
            if uncut > 0.0 { 32.0 - run.figure("pierces") } else { 0.0 }
        );
    }
}

#[test]
fn a_bridge_leaves_a_web_of_its_width() {
    let dxf = Sheet::new().rectangle(20.0, 20.0, 60.0, 60.0).rectangle(90.0, 20.0, 60.0, 60.0).dxf();
    let cut = convert(&dxf, &format!("{MACHINE} --join bridge --bridge-width 3")).trace().cuts.concat();
    let across: Vec<f64> =
        cut.windows(2).filter(|pair| (pair[0].0 - 85.0) * (pair[1].0 - 85.0) < 0.0).map(|pair| pair[0].1).collect();
    assert_eq!(across.len(), 2);
    assert_near((across[0] - across[1]).abs() - 1.5, 3.0, 0.002);
}

#[test]
fn cheap_pierces_yield_no_joins() {
    let dxf = wall(12.0, 30.0).dxf();
    for join in ["chain", "bridge"] {
        let run = convert(&dxf, &format!("--pierce-delay 0 --pierce-overhead 0 --join {join}"));
        assert_eq!(run.ok().says("none saves").program, convert(&dxf, "--pierce-delay 0 --pierce-overhead 0").program);
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn every_joined_plan_is_sound(seed: u64, join in "chain|bridge", post in "linuxcnc|hypertherm", together in "|--keep-parts-together") {
        let dxf = Sheet::random(seed).dxf();
        let run = convert(&dxf, &format!("{MACHINE} --lead-out 2 --join {join} --post {post} {together}"));
        let mut judge = Judge::new(&dxf).kerf(1.5);
        judge.uncut = if join == "bridge" { 24.0 } else { 0.0 };
        judge.passes(&run.trace());
        prop_assert!(run.report["candidates"].as_array().unwrap().iter().all(|candidate| candidate["passes_check"] == true));
    }

    #[test]
    fn any_patch_of_touching_tiles_is_cut_with_each_edge_once(tiles in prop::collection::btree_set((0..5_u32, 0..5_u32), 12..22)) {
        // Tiles that meet only at a corner share no line, so a spine holds the patch together.
        let tiles: Vec<(u32, u32)> = (0..25).map(|i| (i % 5, i / 5)).filter(|&(x, y)| y % 2 == 0 || x == 0 || tiles.contains(&(x, y))).collect();
        let dxf = tiles.iter().fold(Sheet::new(), |sheet, &(x, y)| sheet.rectangle(20.0 + 30.0 * f64::from(x), 20.0 + 30.0 * f64::from(y), 30.0, 30.0)).dxf();
        let shared = tiles.iter().flat_map(|&(x, y)| [(x + 1, y), (x, y + 1)]).filter(|other| tiles.contains(other)).count();
        let run = convert(&dxf, "--effort quick");
        judge_shared(&dxf, 0.0, &run.trace());
        assert_near(run.figure("cut_mm"), 30.0 * (4 * tiles.len() - shared) as f64, 0.01);
    }
}

#[test]
fn each_outline_keeps_its_tabs_when_bridges_are_asked_for() {
    let lefts = [15.0, 90.0, 165.0];
    let dxf = lefts.iter().fold(Sheet::new(), |sheet, &x| sheet.rectangle(x, 15.0, 66.0, 45.0)).dxf();
    let run = convert(dxf, &format!("{MACHINE} --tabs 2 --join bridge --strict"));
    // The torch goes off at each tab.
    let ends: Vec<Xy> = run.trace().cuts.iter().map(|cut| cut[cut.len() - 1]).collect();
    assert_eq!(lefts.map(|x| ends.iter().filter(|end| (end.0 - x - 33.0).abs() < 33.8).count()), [2; 3]);
    let candidates = run.report["candidates"].as_array().unwrap();
    assert!(candidates.len() > 1 && candidates.iter().all(|candidate| candidate["pierces"] == 6));
}
