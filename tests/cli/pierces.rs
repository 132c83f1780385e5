//! Every pierce is in solid scrap, and no lead touches another cut.

use crate::support::*;
use proptest::prelude::*;

const KERF: f64 = 1.68;
const PLASMA: &str = "--kerf 1.68 --lead-in 6 --effort quick";

fn plates(columns: u32, rows: u32, gap: f64) -> String {
    let plate = |sheet: Sheet, i: u32| {
        sheet.rectangle(
            20.0 + f64::from(i % columns) * (60.0 + gap),
            20.0 + f64::from(i / columns) * (40.0 + gap),
            60.0,
            40.0,
        )
    };
    (0..columns * rows).fold(Sheet::new(), plate).dxf()
}

#[test]
fn four_neighbours_never_share_a_crossroads() {
    let dxf = plates(5, 4, 10.0);
    for flags in ["", "--lead line", "--lead-out 4", "--end 225,115", "--tabs 3"] {
        let (run, mut judge) = (convert(&dxf, &format!("{PLASMA} {flags}")), Judge::new(&dxf).kerf(KERF));
        judge.uncut = if flags.contains("tabs") { 10.0 } else { 0.0 };
        judge.passes(&run.trace());
        assert!(run.trace().least_room_round_a_pierce() > 2.0 * KERF - 0.01, "{flags}");
        assert!(run.trace().least_gap_between_cuts() > KERF - 0.01, "{flags}");
    }
}

#[test]
fn with_no_lead_the_pierce_keeps_off_a_close_neighbour() {
    let trace = convert(plates(6, 1, 2.0), "--kerf 1.68").trace();
    assert!(trace.least_room_round_a_pierce() > 2.0 * KERF - 0.01);
}

#[test]
fn a_part_with_no_solid_metal_beside_it_is_refused() {
    let inlay =
        |gap: f64| Sheet::new().circle(60.0, 60.0, 50.0).circle(60.0, 60.0, 30.0).circle(60.0, 60.0, 30.0 - gap).dxf();
    convert(inlay(2.5), PLASMA).refused("no solid metal").says("3.36 mm apart");
    assert!(convert(inlay(3.6), PLASMA).trace().least_room_round_a_pierce() > KERF - 0.01);
}

#[test]
fn an_outline_starts_at_a_corner_where_one_has_room() {
    let dxf = plates(4, 3, 25.0);
    let is_at_a_corner = |&(x, y): &Xy| {
        let off =
            |along: f64, size: f64| [0.0, size, size + 25.0].map(|edge| (along.rem_euclid(size + 25.0) - edge).abs());
        off(x - 20.0, 60.0).iter().any(|&dx| dx < KERF) && off(y - 20.0, 40.0).iter().any(|&dy| dy < KERF)
    };
    let cuts = convert(&dxf, PLASMA).trace().cuts;
    assert_eq!(cuts.iter().filter(|cut| is_at_a_corner(cut.last().unwrap())).count(), 12);
}

#[test]
fn tabs_go_all_round_a_part_beside_the_axes() {
    let pierces =
        convert(Sheet::new().rectangle(10.0, 10.0, 40.0, 40.0).dxf(), &format!("{PLASMA} --tabs 4")).trace().pierces();
    let mut sides: Vec<[bool; 4]> = pierces.iter().map(|&(x, y)| [x < 10.0, x > 50.0, y < 10.0, y > 50.0]).collect();
    sides.sort();
    sides.dedup();
    assert_eq!(sides.len(), 4);
}

#[test]
fn chains_keep_their_leads_off_other_cuts() {
    let run = convert(plates(6, 5, 10.0), &format!("{PLASMA} --pierce-delay 5 --join chain --join-limit 3"));
    assert!(run.figure("pierces") < 20.0 && run.trace().least_room_round_a_pierce() > KERF);
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn any_grid_with_scrap_between_its_kerfs_is_cut_with_the_kerfs_apart(gap in 3.5..14.0, lead_out in 0..5, by_line: bool) {
        let dxf = plates(4, 4, gap);
        let flags = format!("{PLASMA} --lead-out {lead_out} --lead {}", if by_line { "line" } else { "arc" });
        let trace = convert(&dxf, &flags).trace();
        Judge::new(&dxf).kerf(KERF).passes(&trace);
        prop_assert!(trace.least_gap_between_cuts() > KERF - 0.01);
    }
}

#[test]
fn a_warning_about_a_lead_is_placed_at_its_pierce() {
    let dxf = Sheet::new().rectangle(10.0, 10.0, 200.0, 100.0).rectangle(30.0, 50.0, 150.0, 5.0).dxf();
    let run = convert(dxf, "--kerf 1 --lead-in 12");
    let (place, pierce) = (&run.report["warnings"][0]["place"], run.trace().pierces()[0]);
    assert_eq!(run.warnings(), ["short-lead"]);
    assert_near(distance((place[0].as_f64().unwrap(), place[1].as_f64().unwrap()), pierce), 0.0, 0.01);
}
