//! An order has a name and a file, which keeps its quantities, its layout and which sheets are cut.

use super::*;
use std::collections::BTreeMap;

/// Five drawings of different widths, by which their copies are counted.
const PARTS: [(&str, f64); 6] = [
    ("left-hand-bracket", 60.0),
    ("right-hand-bracket", 70.0),
    ("lifting-lug", 80.0),
    ("cover-plate", 90.0),
    ("stiffener", 100.0),
    ("washer-plate", 110.0),
];

fn with_parts(settings: &str) -> Shop {
    let shop = shop(settings);
    for (name, width) in PARTS {
        shop.put(&format!("{name}.dxf"), plate(width, 45.0));
    }
    shop
}

fn drawings(count: usize) -> String {
    Vec::from_iter(PARTS[..count].iter().map(|(name, _)| format!("{name}.dxf"))).join(" ")
}

/// How many parts of each width some programs cut, as measured on their text.
fn widths(programs: &[String]) -> Vec<(u32, usize)> {
    let mut counts = BTreeMap::new();
    for cut in programs.iter().flat_map(|program| Trace::of(program).cuts) {
        let span = |along: fn(&Xy) -> f64| {
            cut.iter().map(along).fold(f64::MIN, f64::max) - cut.iter().map(along).fold(f64::MAX, f64::min)
        };
        let longer_side = span(|p| p.0).max(span(|p| p.1));
        *counts.entry((longer_side / 10.0).floor() as u32 * 10).or_default() += 1;
    }
    counts.into_iter().collect()
}

fn all_programs(shop: &Shop) -> Vec<String> {
    programs(shop, "").iter().map(|name| shop.read(name)).collect()
}

fn mark_as_cut(shop: &Shop, file: &str, number: usize) {
    let (text, sheet) = (shop.read(file), format!("number = {number}\ncut = "));
    assert!(text.contains(&format!("{sheet}false")), "{text}");
    shop.put(file, text.replace(&format!("{sheet}false"), &format!("{sheet}true")));
}

#[test]
fn a_sixth_drawing_joins_the_order_with_its_name_quantities_and_material() {
    for way in ["gates.job.toml washer-plate.dxf", &drawings(6)] {
        let shop = with_parts("stock = \"900x500\"\nreport = \"report.json\"\nlead-in = 0");
        shop.run(&format!("gates.job.toml {} --copies 2 --copies stiffener=4 --material {THIN}", drawings(5))).ok();
        let run = shop.run(way);
        assert_eq!(run.report["process"]["material"], THIN);
        assert_eq!(run.warnings().contains(&"added-to-order"), way == drawings(6));
        shop.run("gates.job.toml --copies washer-plate=3").ok();
        assert_eq!(programs(&shop, ""), ["gates.ngc"]);
        assert_eq!(widths(&all_programs(&shop)), [(60, 2), (70, 2), (80, 2), (90, 2), (100, 4), (110, 3)]);
    }
}

#[test]
fn a_released_job_file_becomes_an_order_of_its_name() {
    let shop = with_parts("stock = \"900x500\"");
    for count in [2, 5] {
        shop.run(&drawings(count)).ok();
        let program = programs(&shop, "").pop().unwrap();
        std::fs::remove_file(shop.path(&program)).unwrap();
        let file = program.replace(".ngc", ".job.toml");
        shop.put(&file, job_file("# Mine.\ncopies = [\"left-hand-bracket=3\"]")).run(&file).ok();
        assert_eq!(Trace::of(&shop.read(&program)).cuts.len(), count + 2, "{file}");
        assert!(shop.read(&file).contains("# Mine.") && shop.read(&file).contains("\"right-hand-bracket.dxf\""));
        for name in [program, file] {
            std::fs::remove_file(shop.path(&name)).unwrap();
        }
    }
    shop.run("gone.job.toml").refused("there is no order gone.job.toml");
}

#[test]
fn an_order_opens_with_its_copies_where_the_file_has_them() {
    let shop = with_parts("stock = \"900x500\"");
    shop.run("o.job.toml lifting-lug.dxf --rotate none").ok();
    let (first, text) = (shop.read("o.ngc"), shop.read("o.job.toml"));
    shop.run("o.job.toml").ok();
    assert_eq!((shop.read("o.ngc"), shop.read("o.job.toml")), (first, text.clone()));

    // No search would put it there.
    let (before, after) = text.split_once("shift = [").unwrap();
    let moved = |to: &str| format!("{before}shift = [{to}]{}", after.split_once(']').unwrap().1);
    let corner = || Trace::of(&shop.read("o.ngc")).cuts[0].iter().fold(f64::MAX, |least, p| least.min(p.0));
    shop.put("o.job.toml", moved("400.0, 100.0")).run("o.job.toml").ok();
    assert_near(corner(), 420.0, 0.01);
    shop.put("o.job.toml", moved("890.0, 100.0")).run("o.job.toml").ok().says("laid out anew");
    assert!(corner() < 10.0);
    shop.put("o.job.toml", moved("nan, 0.0")).run("o.job.toml").refused("a number that is no place");
}

#[test]
fn cut_sheets_never_change_and_the_rest_makes_up_the_quantities() {
    let shop = with_parts("stock = \"300x120\"");
    shop.run("o.job.toml lifting-lug.dxf stiffener.dxf --copies 5").ok();
    let before = all_programs(&shop);
    mark_as_cut(&shop, "o.job.toml", 1);
    shop.run("o.job.toml").ok().says("already cut");
    assert_eq!((before.len() > 1, all_programs(&shop)), (true, before.clone()));

    for (lugs, stiffeners) in [(9, 5), (6, 11)] {
        shop.run(&format!("o.job.toml --copies lifting-lug={lugs} --copies stiffener={stiffeners}")).ok();
        assert_eq!(shop.read("o-1.ngc"), before[0]);
        assert_eq!(widths(&all_programs(&shop)), [(80, lugs), (100, stiffeners)]);
    }
    shop.put("stiffener.dxf", plate(100.0, 44.0)).put("lifting-lug.dxf", plate(80.0, 44.0));
    shop.run("o.job.toml").ok().says("sheet 1 was cut from an earlier version of");
    assert_eq!(shop.read("o-1.ngc"), before[0]);
    shop.run("o.job.toml --stock none --copies 1").refused("need a stock");

    shop.run("o.job.toml --copies 0 --copies stiffener=0").refused("no copy of any drawing");
    let on_first = widths(&before[..1]);
    let wanted = |width: u32| on_first.iter().find(|(own, _)| *own == width).map_or(0, |&(_, count)| count);
    let rest = format!("o.job.toml --copies lifting-lug={} --copies stiffener={}", wanted(80), wanted(100));
    shop.run(&rest).ok().says("No program was written");
    assert_eq!(programs(&shop, ""), ["o-1.ngc"]);
}

#[test]
fn the_parts_of_one_drawing_are_each_made_up() {
    let shop = shop("stock = \"200x120\"");
    let twins = Sheet::new().rectangle(0.0, 0.0, 80.0, 45.0).rectangle(0.0, 100.0, 80.0, 45.0);
    shop.put("set.dxf", twins.rectangle(0.0, 200.0, 100.0, 45.0).dxf()).run("o.job.toml set.dxf --copies 3").ok();
    mark_as_cut(&shop, "o.job.toml", 2);
    let cut = shop.read("o-2.ngc");
    shop.run("o.job.toml --copies 4").ok();
    assert_eq!((widths(&all_programs(&shop)), shop.read("o-2.ngc")), (vec![(80, 8), (100, 4)], cut));
}

#[test]
fn quantities_are_not_lost_or_miscounted_in_silence() {
    let shop = with_parts("stock = \"300x120\"");
    shop.run("o.job.toml lifting-lug.dxf --copies lifting-lug=4").ok();
    shop.run("o.job.toml stiffener.dxf --copies 2").refused("--copies NAME=2");
    std::thread::sleep(std::time::Duration::from_millis(1100));
    let before = chrono::Local::now().format("%H:%M:%S");
    std::thread::sleep(std::time::Duration::from_millis(1100));
    shop.run("o.job.toml --copies lifting-lug=2").ok().says("The quantities that were typed are not");
    shop.run(&format!("o.job.toml --from-cut 1:2 --from-time {before}")).ok().says("Do not mark the new sheet as cut");
}

#[test]
fn a_program_for_another_post_is_told_of() {
    let shop = with_parts("");
    shop.run("stiffener.dxf").ok();
    shop.run("stiffener.dxf --post grbl").ok().says("for another post: stiffener.ngc.");
    std::fs::create_dir(shop.path("stick")).unwrap();
    assert!(!shop.run("stiffener.dxf --post grbl -o stick").ok().said.contains("another folder"));
    shop.run("stiffener.dxf --post grbl --kerf 0.3").ok().says("now out of date: ").says("stick/stiffener.");
}
