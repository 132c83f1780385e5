//! The shop rules: parts in turn, rapids off pieces that can tip, and firm finishes.

use crate::support::*;

const PLASMA: &str = "--kerf 1.5 --lead-in 4 --effort quick";

/// Plates of 60 by 40 with a hole, far too narrow to lie still on the slats, and their lower left corners.
fn plates(columns: u32, rows: u32, gap: f64) -> (String, Vec<Xy>) {
    let corner = |i: u32| (20.0 + f64::from(i % columns) * (60.0 + gap), 20.0 + f64::from(i / columns) * (40.0 + gap));
    let corners: Vec<Xy> = (0..columns * rows).map(corner).collect();
    let plate = |sheet: Sheet, &(x, y): &Xy| sheet.rectangle(x, y, 60.0, 40.0).circle(x + 30.0, y + 20.0, 5.0);
    (corners.iter().fold(Sheet::new(), plate).dxf(), corners)
}

/// The plate that a cut belongs to, by a point halfway through it.
fn plate_of(cut: &[Xy], corners: &[Xy]) -> usize {
    let middle = cut.iter().fold((0.0, 0.0), |sum, p| (sum.0 + p.0 / cut.len() as f64, sum.1 + p.1 / cut.len() as f64));
    corners.iter().position(|&(x, y)| (middle.0 - x - 30.0).abs() < 30.0 && (middle.1 - y - 20.0).abs() < 20.0).unwrap()
}

/// The legs of rapids that pass over a plate whose two cuts are done.
fn crossings(trace: &Trace, corners: &[Xy]) -> usize {
    let crosses = |&&(from, to, cuts_done): &&(Xy, Xy, usize)| {
        let is_free =
            |plate: usize| trace.cuts[..cuts_done].iter().filter(|cut| plate_of(cut, corners) == plate).count() == 2;
        let points = (0..=400)
            .map(|i| f64::from(i) / 400.0)
            .map(|t| (from.0 + (to.0 - from.0) * t, from.1 + (to.1 - from.1) * t));
        let mut under = points.filter_map(|p| {
            corners.iter().position(|&(x, y)| (p.0 - x - 30.0).abs() < 29.8 && (p.1 - y - 20.0).abs() < 19.8)
        });
        under.any(is_free)
    };
    trace.rapids.iter().filter(crosses).count()
}

#[test]
fn the_rules_follow_the_job_unless_they_are_named() {
    let dxf = plates(2, 1, 10.0).0;
    for (flags, rules) in [
        ("", "shortest"),
        ("--kerf 1", "shop"),
        ("--lead-in 3", "shop"),
        ("--rules shop", "shop"),
        ("--kerf 1 --rules shortest", "shortest"),
    ] {
        assert_eq!(convert(&dxf, flags).says(&format!("rules    {rules}")).report["process"]["rules"], rules);
    }
}

#[test]
fn no_rapid_passes_over_a_free_plate_and_each_is_finished_in_turn() {
    let (dxf, corners) = plates(5, 4, 10.0);
    // From the middle of the nest, and back to there.
    let flags = format!("{PLASMA} --start 155,115 --end 155,115");
    let run = convert(&dxf, &flags);
    Judge::new(&dxf).kerf(1.5).passes(&run.trace());
    assert_eq!(crossings(&run.trace(), &corners), 0);
    assert!(run.trace().cuts.chunks(2).all(|pair| plate_of(&pair[0], &corners) == plate_of(&pair[1], &corners)));
    assert_eq!(
        [
            &run.report["shop"]["crossings"],
            &run.report["shop"]["interrupted_parts"],
            &run.report["shop"]["weak_finishes"]
        ],
        [0, 0, 0]
    );
}

#[test]
fn the_way_home_goes_round_what_the_shortest_route_crosses() {
    let (dxf, corners) = plates(1, 1, 0.0);
    let around = |rules: &str, end: &str| {
        convert(&dxf, &format!("{PLASMA} --rules {rules} --solver greedy --start 0,40 --end {end}"))
    };
    assert_eq!(crossings(&around("shortest", "200,40").trace(), &corners), 1);
    assert_eq!(crossings(&around("shop", "200,40").trace(), &corners), 0);
    assert_eq!(around("shop", "50,30").says("no way round").report["shop"]["crossings"], 1);
}

#[test]
fn closer_slats_hold_smaller_parts() {
    let dxf = plates(1, 1, 0.0).0;
    assert!(convert(dxf, &format!("{PLASMA} --end 50,28 --slat-pitch 20")).warnings().is_empty());
}

#[test]
fn joined_and_tabbed_parts_pass_the_rules_too() {
    for (gap, flags) in [(10.0, "--join chain"), (10.0, "--join bridge"), (10.0, "--tabs 2"), (1.5, "")] {
        let run = convert(plates(4, 3, gap).0, &format!("{PLASMA} --pierce-delay 5 {flags}"));
        let warned = run.warnings().iter().filter(|&&kind| kind == "no-way-round").count();
        assert!(
            run.report["shop"]["crossings"].as_u64().unwrap() <= warned as u64 && (warned == 0 || gap < 2.0),
            "{flags}"
        );
    }
}

#[test]
fn the_program_is_the_same_on_one_thread() {
    let dxf = Sheet::random(3).dxf();
    assert_eq!(convert(&dxf, &format!("{PLASMA} --threads 1")).ok().program, convert(&dxf, PLASMA).program);
}

#[test]
fn the_way_home_goes_round_corner_loops() {
    let bay = [(10.0, 10.0), (210.0, 10.0), (210.0, 50.0), (50.0, 50.0), (50.0, 170.0), (210.0, 170.0), (210.0, 210.0)];
    let dxf = Sheet::new().polygon(&[&bay[..], &[(10.0, 210.0)]].concat()).rectangle(80.0, 80.0, 100.0, 60.0).dxf();
    for end in ["0,0", "130,150", "0,220"] {
        let run = convert(&dxf, &format!("{PLASMA} --corner-loop 5 --start 130,110 --end {end}"));
        assert_eq!(run.ok().report["shop"]["crossings"], 0, "{end}");
    }
}

#[test]
fn a_detour_goes_round_the_outermost_of_pieces_that_lie_in_each_other() {
    // The slug's middle is nearer than the plate's, and every way round the slug is on the plate.
    let dxf =
        Sheet::new().rectangle(100.0, 20.0, 200.0, 30.0).circle(120.0, 35.0, 11.0).circle(120.0, 120.0, 20.0).dxf();
    for (start, end) in [("0,35", "120,0"), ("300,60", "120,0"), ("120,0", "120,200")] {
        let run = convert(&dxf, &format!("{PLASMA} --solver greedy --start {start} --end {end}"));
        assert_eq!(run.ok().report["shop"]["crossings"], 0, "{start}");
    }
}
