//! The order of the cuts and their pierce points.

use crate::support::*;
use proptest::prelude::*;

#[test]
fn rings_cost_only_the_trip_to_the_innermost() {
    let rings = (1..=6).fold(Sheet::new(), |sheet, ring| sheet.circle(300.0, 400.0, 25.0 * f64::from(ring)));
    let run = convert(rings.dxf(), "");
    Judge::new(rings.dxf()).passes(&run.trace());
    assert_near(run.figure("air_mm"), 2.0 * (500.0 - 25.0), 0.001);
    assert_near(run.figure("parts"), 3.0, 0.0);
}

#[test]
fn a_part_in_the_bay_of_another_is_no_hole() {
    let bay = Sheet::new().bulged(&[(10.0, 10.0, 0.0), (110.0, 10.0, 0.0), (110.0, 90.0, -1.0), (10.0, 90.0, 0.0)]);
    assert_near(convert(bay.circle(60.0, 70.0, 10.0).dxf(), "").figure("parts"), 2.0, 0.0);
}

#[test]
fn a_part_on_a_straight_run_is_pierced_where_the_route_leaves_it() {
    let row = Sheet::new().circle(50.0, 0.0, 10.0).rectangle(100.0, -20.0, 40.0, 40.0).circle(120.0, 0.0, 5.0);
    assert_eq!(convert(row.dxf(), "--end 200,0").trace().pierces(), [(60.0, 0.0), (125.0, 0.0), (140.0, 0.0)]);
}

#[test]
fn the_route_keeps_to_its_start_and_end() {
    let dxf = Sheet::new().circle(0.0, 100.0, 10.0).dxf();
    assert_near(convert(&dxf, "--start 0,300 --end none").figure("air_mm"), 190.0, 0.001);
    assert_eq!(convert(&dxf, "--end none").trace().at, (0.0, 90.0));
    assert_eq!(convert(&dxf, "--end -1in,5").trace().at, (-25.4, 5.0));
}

#[test]
fn the_program_is_the_same_on_any_number_of_threads() {
    let dxf = Sheet::random(3).dxf();
    let programs = ["--threads 1", "--threads 2", "--threads 5"].map(|flags| convert(&dxf, flags).ok().program.clone());
    assert!(programs.iter().all(|program| *program == programs[0]));
}

#[test]
fn a_long_route_is_the_same_on_any_number_of_threads() {
    let holes = (0..1100).map(|i| (20.0 + f64::from(i % 40) * 10.0, 20.0 + f64::from(i / 40) * 10.0));
    let dxf = holes.fold(Sheet::new().rectangle(5.0, 5.0, 420.0, 300.0), |sheet, (x, y)| sheet.circle(x, y, 3.0)).dxf();
    let [one, three] =
        [1, 3].map(|threads| convert(&dxf, &format!("--post hypertherm --effort quick --threads {threads}")));
    assert_eq!(one.ok().program, three.program);
    assert!(one.figure("air_mm") < 8.0 * 1100.0);
    assert_near(distance(one.trace().at, (0.0, 0.0)), 0.0, 1e-9);
}

#[test]
fn the_search_lies_between_the_exact_solvers_bound_and_route() {
    for flags in ["", "--end none", "--end 45,45", "--keep-parts-together"] {
        let plates = [(20.0, 20.0), (150.0, 30.0), (90.0, 140.0), (240.0, 160.0)].into_iter();
        let plate = |sheet: Sheet, (x, y)| {
            sheet.rectangle(x, y, 90.0, 60.0).circle(x + 15.0, y + 15.0, 6.0).circle(x + 75.0, y + 45.0, 6.0)
        };
        let dxf = plates.fold(Sheet::new(), plate).dxf();
        let [relax, exact, greedy] =
            ["relax", "exact", "greedy"].map(|solver| convert(&dxf, &format!("--solver {solver} {flags}")));
        [&exact, &greedy].iter().for_each(|run| Judge::new(&dxf).passes(&run.trace()));
        let lengths =
            [exact.figure("lower_bound_mm"), relax.figure("air_mm"), exact.figure("air_mm"), greedy.figure("air_mm")];
        assert!(lengths.is_sorted() && lengths[0] > 0.8 * lengths[1], "{flags}: {lengths:?}");
        assert_near(relax.says("% less than nearest-first").figure("nearest_first_air_mm"), lengths[3], 0.001);
    }
}

#[test]
fn the_exact_solver_refuses_what_it_cannot_finish() {
    convert(sample("flanges"), "--solver exact").refused("limit is 20 contours");
    let discs = (0..16).fold(Sheet::new(), |sheet, i| sheet.circle(100.0 * f64::from(i), 50.0, 40.0));
    convert(discs.dxf(), "--solver exact --step 0.5").refused("Use --step");
}

#[test]
fn a_time_limit_of_nothing_still_gives_a_legal_route() {
    Judge::new(sample("flanges")).passes(&convert(sample("flanges"), "--time-limit 0").trace());
}

#[test]
fn air_over_a_freed_part_is_reported() {
    let ring = Sheet::new().circle(0.0, 0.0, 50.0).circle(0.0, 0.0, 20.0).dxf();
    assert_near(convert(ring, "").figure("air_over_cut_parts_mm"), 30.0, 0.01);
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn parts_kept_together_are_finished_one_by_one(seed: u64, solver in "relax|greedy", end in "0,0|none") {
        let dxf = Sheet::random(seed).dxf();
        let (judge, trace) = (Judge::new(&dxf), convert(&dxf, &format!("--keep-parts-together --effort quick --solver {solver} --end {end}")).trace());
        judge.passes(&trace);
        let mut parts: Vec<usize> = trace.pierces().into_iter().map(|p| judge.part_at(p)).collect();
        parts.dedup();
        prop_assert_eq!(parts.len(), parts.iter().collect::<std::collections::HashSet<_>>().len());
    }

    #[test]
    fn inner_goes_before_outer_wherever_the_route_starts_and_ends(seed: u64, x in 0..600, y in 0..600, ending in 0..3_usize) {
        let dxf = Sheet::random(seed).dxf();
        let end = ["0,0".into(), "none".into(), format!("{y},{x}")];
        Judge::new(&dxf).passes(&convert(&dxf, &format!("--start {x},{y} --end {} --seed {seed}", end[ending])).trace());
    }
}
