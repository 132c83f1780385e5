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

/// How many cuts are done once a plate is free: until then, some of the track round it is still to be cut.
fn free_after(trace: &Trace, (x, y): Xy) -> usize {
    let along = |length: u32| (1..length).map(f64::from);
    let across = along(60).flat_map(|t| [(x + t, y - 0.75), (x + t, y + 40.75)]);
    let upright = along(40).flat_map(|t| [(x - 0.75, y + t), (x + 60.75, y + t)]);
    let passes = |cut: &Vec<Xy>, p: Xy| {
        cut.windows(2).any(|ends| distance(ends[0], p) + distance(p, ends[1]) < distance(ends[0], ends[1]) + 1e-4)
    };
    across.chain(upright).filter_map(|p| trace.cuts.iter().position(|cut| passes(cut, p))).max().unwrap() + 1
}

/// Points all along one leg of a rapid.
pub fn points_of(from: Xy, to: Xy) -> impl Iterator<Item = Xy> {
    (0..=1000).map(|i| f64::from(i) / 1000.0).map(move |t| (from.0 + (to.0 - from.0) * t, from.1 + (to.1 - from.1) * t))
}

/// How many rapids pass over a plate that is free. The kerf is 1.5 mm.
fn crossings(trace: &Trace, corners: &[Xy]) -> usize {
    let mut crossing = std::collections::BTreeSet::new();
    for &(x, y) in corners {
        let free_after = free_after(trace, (x, y));
        for &(from, to, cuts_done) in &trace.rapids {
            let is_on_it = |p: Xy| (p.0 - x - 30.0).abs() < 29.8 && (p.1 - y - 20.0).abs() < 19.8;
            if cuts_done >= free_after && points_of(from, to).any(is_on_it) {
                crossing.insert(cuts_done);
            }
        }
    }
    crossing.len()
}

/// The least X or Y that any rapid goes to.
fn lowest_rapid(trace: &Trace) -> f64 {
    trace.rapids.iter().map(|&(_, to, _)| to.0.min(to.1)).fold(f64::MAX, f64::min)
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
fn the_crossings_of_joined_parts_are_those_in_the_program() {
    for (gap, flags) in [(10.0, "--join chain"), (10.0, "--join bridge"), (1.5, "")] {
        let (dxf, corners) = plates(4, 3, gap);
        // The second end lies on a plate. On slats this far apart, a bridged group can tip too.
        for (end, least) in [("0,0", 0), ("40,30", 1)] {
            let run = convert(&dxf, &format!("{PLASMA} --pierce-delay 5 --slat-pitch 400 --end {end} {flags}"));
            let found = crossings(&run.trace(), &corners);
            assert_eq!(run.report["shop"]["crossings"], found, "{flags} {end}");
            assert!(found == least || (gap < 2.0 && found > least), "{flags} {end}: {found}");
            assert!(run.warnings().iter().filter(|&&kind| kind == "no-way-round").count() >= found);
        }
    }
}

#[test]
fn a_part_with_tabs_is_no_hazard() {
    let crossings = |flags: &str| {
        convert(plates(4, 3, 10.0).0, &format!("{PLASMA} --end 40,30 {flags}")).ok().report["shop"]["crossings"].clone()
    };
    assert_eq!(["", "--tabs 2", "--tabs auto"].map(crossings), [1, 0, 0]);
}

#[test]
fn a_restart_has_the_figures_of_what_is_left() {
    let (dxf, _) = plates(3, 1, 10.0);
    let run = |flags: &str| convert(&dxf, &format!("{PLASMA} --end 40,30 {flags}"));
    let (whole, rest) = (run(""), run("--from-cut 6"));
    assert_eq!([&whole.ok().report["shop"]["crossings"], &rest.ok().report["shop"]["crossings"]], [1, 1]);
    // The way home ends on a plate, whichever program has cut that free.
    assert_near(rest.figure("air_over_cut_parts_mm"), whole.figure("air_over_cut_parts_mm"), 0.01);
    assert!(rest.figure("air_over_cut_parts_mm") > 9.0);
    let legs = rest.trace().rapids.into_iter().filter(|(from, to, _)| from != to).map(|(.., cuts_done)| cuts_done);
    let legs: Vec<usize> = legs.collect();
    assert_eq!(rest.report["shop"]["detours"], legs.chunk_by(|a, b| a == b).filter(|legs| legs.len() > 1).count());
}

#[test]
fn an_outline_that_must_end_beside_a_free_part_is_counted() {
    // The operator has placed both entries in the narrow gap between the two squares.
    let enter = |left: u32, x: u32| {
        let contour = format!("bounds = [{left}, 20, {}, 120], centre = [{}, 70], length = 400", left + 100, left + 50);
        format!("[[edits]]\naction = 'enter'\nat = [{x}, 70]\ncontour = {{ {contour} }}\n")
    };
    let shop = Shop::new();
    shop.put("a.dxf", Sheet::new().rectangle(20.0, 20.0, 100.0, 100.0).rectangle(126.0, 20.0, 100.0, 100.0).dxf());
    shop.put("a.job.toml", format!("format = 1\n{}{}", enter(20, 120), enter(126, 126)));
    for flags in ["", "--from-cut 2"] {
        let run = shop.run(&format!("a.dxf --post linuxcnc --kerf 0.5 --lead-in 1 -o - --report report.json {flags}"));
        assert_eq!(run.says("1 weak end").report["shop"]["weak_finishes"], 1);
    }
}

#[test]
fn no_detour_goes_below_zero_once_the_job_is_in_the_corner() {
    // The post leaves out the mark, so the parts move further than the drawing's corner did.
    let parts = Sheet::new().rectangle(300.0, 200.0, 45.0, 150.0).rectangle(300.0, 353.0, 45.0, 150.0);
    let dxf = parts.raw("0 LINE|8 Etch|10 240|20 130|11 265|21 130").dxf();
    let run = convert(dxf, "--kerf 1.5 --lead-in 2 --origin corner");
    assert_eq!(lowest_rapid(&run.trace()), 0.0);
    assert_eq!(run.report["shop"]["crossings"], 0);
}

#[test]
fn a_part_that_would_shut_off_the_corner_is_given_room_to_steer() {
    let ends = [(400.0, 430.0, 1.0), (456.0, 430.0, 0.0), (456.0, 600.0, 1.0), (400.0, 600.0, 0.0)];
    let dxf = Sheet::new().bulged(&ends).circle(428.0, 430.0, 15.0).circle(428.0, 600.0, 15.0).dxf();
    let run = convert(dxf, "--material hypertherm45-steel-6.4 --effort quick --origin corner --strict");
    let trace = run.says("off both axes").trace();
    assert_eq!((lowest_rapid(&trace), trace.at), (0.0, (0.0, 0.0)));
    let outline = trace.cuts.last().unwrap();
    let least = |of: fn(&Xy) -> f64| outline.iter().map(of).fold(f64::MAX, f64::min);
    assert!(least(|p| p.0).min(least(|p| p.1)) > 4.99);
    let closed = [&outline[..], &outline[..1]].concat();
    for &(from, to, _) in trace.rapids.iter().filter(|&&(.., cuts_done)| cuts_done == 3) {
        assert!(!points_of(from, to).filter(|&p| distance(p, from) > 8.0).any(|p| judge::holds(&closed, p)));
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
