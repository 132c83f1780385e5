//! Remnants, several sizes, and cropping.

use super::*;
use crate::support::judge::{along, area, pairs, rings_of};
use crate::support::laid::bounds;

/// An L with a hole, drawn far from 0,0.
fn used_plate() -> String {
    let corners = [(0.0, 0.0), (1000.0, 0.0), (1000.0, 300.0), (400.0, 300.0), (400.0, 800.0), (0.0, 800.0)];
    Sheet::new().polygon(&corners.map(|(x, y)| (x + 3000.0, y - 500.0))).circle(3200.0, 0.0, 90.0).dxf()
}

/// How far a place on that plate is from its nearest edge.
fn depth_in_used_plate((x, y): Xy) -> f64 {
    let to_the_notch = if x > 400.0 && y > 300.0 { -1.0 } else { (400.0 - x).max(0.0).hypot((300.0 - y).max(0.0)) };
    [x, y, 1000.0 - x, 800.0 - y, to_the_notch, distance((x, y), (200.0, 500.0)) - 90.0]
        .into_iter()
        .fold(f64::MAX, f64::min)
}

fn on_used_plate(flags: &str) -> Run {
    let shop = Shop::new();
    shop.put("left.dxf", used_plate())
        .put("a.dxf", Sheet::new().rectangle(0.0, 0.0, 180.0, 120.0).circle(40.0, 40.0, 20.0).dxf());
    shop.run(&format!("a.dxf --remnant left.dxf -o - --report report.json {flags}"))
}

#[test]
fn the_lit_torch_keeps_to_a_remnants_metal_whatever_else_is_asked_for() {
    let others = [
        "",
        "--tabs 2",
        "--tabs auto",
        "--join chain --pierce-overhead 9",
        "--join bridge --pierce-overhead 9",
        "--corner-loop 4",
        "--common-lines",
        "--rotate any",
        "--kerf-by controller",
    ];
    for flags in others {
        let run = on_used_plate(&format!("{PLASMA} --copies 6 --crop {flags}"));
        assert_eq!((run.figure("parts"), run.warnings()), (6.0, vec![]), "{flags}");
        for (place, _) in pairs(&run.trace().cuts).flat_map(|(from, to)| along(from, to)) {
            assert!(depth_in_used_plate(place) > 4.0, "{flags}: {place:?}");
        }
    }
    on_used_plate(&format!("{PLASMA} --copies 30")).refused("the remnants have no room for").says("of \"a\"");
    assert!(on_used_plate(&format!("{PLASMA} --copies fill")).figure("parts") >= 9.0);
}

#[test]
fn each_remnant_is_used_once_and_before_new_stock() {
    let shop = Shop::new();
    let line =
        format!("a.dxf {PLASMA} --copies 11 --report r.json --stock 2500x1250 --remnant 420x290 --remnant 90x90");
    shop.put("a.dxf", plate(180.0, 120.0))
        .run(&format!("{line} --remnant 420x290"))
        .says("no part lies on the remnant 90x90");
    assert_eq!(parts_on_each(&shop), [4, 4, 3]);
}

#[test]
fn rows_on_common_lines_never_cost_a_remnant_its_parts() {
    for (stock, parts) in [("--remnant 125x85 --stock 600x400", vec![1, 3]), ("--remnant 230x150", vec![4])] {
        let shop = Shop::new();
        shop.put("a.dxf", plate(95.0, 55.0))
            .run(&format!("a.dxf {PLASMA} --copies 4 --common-lines --report r.json {stock}"))
            .ok();
        assert_eq!(parts_on_each(&shop), parts);
    }
}

#[test]
fn a_remnant_that_is_marked_as_cut_is_not_used_again() {
    let shop = Shop::new();
    let line = format!("o.job.toml a.dxf {PLASMA} --copies 6 --stock 900x600 --remnant 420x290");
    shop.put("a.dxf", plate(180.0, 120.0)).run(&line).ok();
    shop.put("o.job.toml", shop.read("o.job.toml").replacen("cut = false", "cut = true", 1));
    shop.run("o.job.toml --copies a=9 --report r.json").ok();
    assert_eq!((parts_on_each(&shop), &reports(&shop)[0]["layout"]["stock_mm"][0]), (vec![5], &900.0.into()));
}

#[test]
fn the_mix_of_sizes_buys_the_least_metal() {
    for (copies, lengths) in [(4, vec![1000.0]), (16, vec![1000.0; 4]), (21, vec![2900.0, 1000.0])] {
        let shop = Shop::new();
        let line = format!("a.dxf {PLASMA} --copies {copies} --stock 2900x1450,1000x1000 --report r.json");
        shop.put("a.dxf", plate(450.0, 450.0)).run(&line).ok();
        let mut found: Vec<f64> =
            reports(&shop).iter().map(|report| report["layout"]["stock_mm"][0].as_f64().unwrap()).collect();
        found.sort_by(|a, b| b.total_cmp(a));
        assert_eq!(found, lengths);
    }
}

#[test]
fn a_sheet_is_cropped_last_and_its_remnant_is_used_again() {
    let shop = Shop::new();
    shop.put("a.dxf", plate(180.0, 120.0));
    let (mut stock, mut length) = ("--stock 2000x680".to_string(), 2000.0);
    for round in 0..3 {
        let run = shop.run(&format!("a.dxf {PLASMA} --copies 10 {stock} --crop --save-remnant left{round}.dxf -o -"));
        let cuts = run.trace().cuts;
        let (crop, parts) = cuts.split_last().unwrap();
        let [x, bottom, _, top] = bounds(crop);
        assert!(
            x > bounds(parts.iter().flatten())[2] + 3.0
                && (4.9..6.0).contains(&bottom)
                && (674.0..675.1).contains(&top)
        );
        let left = rings_of(shop.read(&format!("left{round}.dxf")).as_bytes()).remove(0);
        length -= x + 0.8;
        assert_near(area(&left).abs() / 680.0, length, 0.3);
        stock = format!("--remnant left{round}.dxf");
    }
    shop.run("a.dxf --post linuxcnc --material hypertherm45-steel-3 --remnant left2.dxf")
        .refused("the remnant left2.dxf is of hypertherm45-steel-6, and the parts are of hypertherm45-steel-3");
    shop.run(&format!("a.dxf {PLASMA} --remnant left2.dxf --save-remnant left2.dxf"))
        .refused("one of the job's inputs");
    shop.put("b.dxf", plate(9.0, 9.0))
        .run(&format!("a.dxf {PLASMA} --stock 900x600 --save-remnant b.dxf"))
        .refused("no saved remnant");
}

#[test]
fn a_crop_steps_round_a_part_in_the_corner_and_an_uncropped_sheet_keeps_its_corner() {
    for (flags, loops) in [("--crop", 1), ("", 2)] {
        let shop = Shop::new();
        let line = format!("a.dxf {PLASMA} --stock 1000x1000 --save-remnant left.dxf -o - {flags}");
        shop.put("a.dxf", plate(400.0, 400.0)).run(&line).ok();
        let left = rings_of(shop.read("left.dxf").as_bytes());
        assert_eq!((left.len(), bounds(left.iter().flatten()).map(f64::round)), (loops, [0.0, 0.0, 1000.0, 1000.0]));
        let again = |copies: u32| shop.run(&format!("a.dxf {PLASMA} --remnant left.dxf --copies {copies} -o -"));
        assert!(again(3).trace().cuts.iter().flatten().all(|&(x, y)| x.max(y) > 420.0));
        again(4).refused("no room for 1 of \"a\"");
    }
}

#[test]
fn a_cropped_job_restarts_and_works_in_inches() {
    let shop = Shop::new();
    let line = format!("a.dxf {PLASMA} --copies 4 --stock 48x24in --crop --save-remnant left.dxf --output-units inch");
    shop.put("a.dxf", plate(180.0, 120.0)).run(&line).says("in off, and stops");
    shop.run(&format!("{line} --from-cut 4")).ok();
    let (whole, rest) = (Trace::of(&shop.read("a.ngc")), Trace::of(&shop.read("a-from-4.ngc")));
    assert_eq!((rest.cuts.len(), rest.cuts.last()), (2, whole.cuts.last()));
    shop.run(&format!("a.dxf {PLASMA} --remnant left.dxf")).says("x 609.6 mm");
}

#[test]
fn a_remnant_that_is_no_plate_is_refused_with_its_name() {
    let open = Sheet::new().rectangle(0.0, 0.0, 500.0, 500.0).line((100.0, 100.0), (300.0, 100.0));
    let two = Sheet::new().rectangle(0.0, 0.0, 500.0, 500.0).rectangle(600.0, 0.0, 300.0, 300.0);
    for (drawing, words) in [(open.dxf(), "a line is not closed"), (two.dxf(), "more than one plate"), ("?".into(), "")]
    {
        let shop = Shop::new();
        shop.put("a.dxf", plate(50.0, 50.0)).put("left.dxf", drawing);
        shop.run(&format!("a.dxf {PLASMA} --remnant left.dxf")).refused("in the remnant left.dxf, ").says(words);
    }
}

#[test]
fn two_remnants_of_one_shape_are_two_plates_whatever_their_names() {
    let shop = Shop::new();
    shop.put("one.dxf", plate(200.0, 150.0)).put("other.dxf", plate(200.0, 150.0)).put("a.dxf", plate(150.0, 100.0));
    shop.run(&format!("a.dxf --copies 2 --remnant one.dxf --remnant other.dxf --report r.json {PLASMA}")).ok();
    assert_eq!(parts_on_each(&shop), [1, 1]);
}

#[test]
fn a_remnant_of_an_unlikely_size_is_warned_of() {
    let shop = Shop::new();
    shop.put("left.dxf", plate(14_000.0, 2000.0)).put("a.dxf", plate(150.0, 100.0));
    let run = shop.run(&format!("a.dxf --remnant left.dxf --report report.json {PLASMA}"));
    assert_eq!(run.says("in the remnant left.dxf").warnings(), ["implausible-size"]);
}
