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

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn inner_goes_before_outer_wherever_the_route_starts_and_ends(seed: u64, x in 0..600, y in 0..600, ending in 0..3_usize) {
        let dxf = Sheet::random(seed).dxf();
        let end = ["0,0".into(), "none".into(), format!("{y},{x}")];
        Judge::new(&dxf).passes(&convert(&dxf, &format!("--start {x},{y} --end {} --seed {seed}", end[ending])).trace());
    }
}
