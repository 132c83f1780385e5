//! What can be said of one drawing of an order: its turns, its pieces, its holes, its priority and its label.

use super::*;
use crate::support::laid::bounds;

#[test]
fn one_drawing_keeps_its_grain_while_another_turns() {
    let shop = Shop::new();
    shop.put("grain.dxf", plate(300.0, 80.0)).put("free.dxf", plate(120.0, 380.0));
    let run = shop.run(&format!("grain.dxf free.dxf {LASER} --copies 4 --stock 1900x340 --rotate grain=none -o -"));
    let boxes = run.says("turns by drawing").trace().cuts.iter().map(bounds).collect::<Vec<_>>();
    assert!(boxes.len() == 8 && boxes.iter().all(|[left, bottom, right, top]| right - left > top - bottom));
}

#[test]
fn the_pieces_of_a_drawing_move_as_one_on_request() {
    let pair =
        Sheet::new().circle(0.0, 0.0, 20.0).circle(43.0, 0.0, 20.0).raw("0 LINE|8 Engrave|10 -10|20 0|11 55|21 0");
    let shop = Shop::new();
    let line =
        format!("pair.dxf {LASER} --copies 4 --stock 300x200 --save-layout l.dxf --report report.json --rotate any");
    shop.put("pair.dxf", pair.dxf()).run(&line).refused("--as-one");
    for flags in ["", "--tabs 2", "--crop --label"] {
        let run = shop.run(&format!("{line} --as-one pair {flags}"));
        assert_eq!(run.figure("parts"), 8.0, "{flags}");
        assert_near(Laid::of(&shop.read("l.dxf")).least_gap(0.0), 3.0, 0.05);
    }
}

#[test]
fn holes_stay_empty_on_request() {
    let shop = Shop::new();
    shop.put("ring.dxf", Sheet::new().circle(0.0, 0.0, 100.0).circle(0.0, 0.0, 80.0).dxf())
        .put("tag.dxf", plate(60.0, 60.0));
    for (flags, depth) in [("", 3), ("--no-parts-in ring", 1)] {
        shop.run(&format!("ring.dxf tag.dxf {LASER} --stock 900x215 --save-layout l.dxf {flags}")).ok();
        let laid = Laid::of(&shop.read("l.dxf"));
        let [left, bottom, right, top] = bounds(laid.of_area(3600.0)[0]);
        assert_eq!(laid.depth_at((left.midpoint(right), bottom.midpoint(top))), depth);
    }
}

#[test]
fn a_lower_priority_goes_on_the_first_sheet() {
    let shop = Shop::new();
    shop.put("big.dxf", plate(280.0, 280.0)).put("urgent.dxf", plate(130.0, 130.0));
    shop.run(&format!("big.dxf urgent.dxf {LASER} --copies 3 --stock 300x300 --priority urgent=1 --report r.json"))
        .ok();
    assert_eq!(parts_on_each(&shop), [3, 1, 1, 1]);
}

#[test]
fn quantities_are_read_from_names_only_on_request() {
    let shop = Shop::new();
    for name in ["lug_qty5", "3x_foot", "web_x12", "plate_100x50"] {
        shop.put(&format!("in/{name}.dxf"), plate(60.0, 40.0));
    }
    let run = |flags: &str| shop.run(&format!("in {PLASMA} --stock 1000x600 -o - --report report.json {flags}"));
    assert_eq!(run("").says("--copies from-name reads it").figure("parts"), 4.0);
    assert_eq!(run("--copies from-name").says("5 of \"lug_qty5\", 1 of \"plate_100x50\"").figure("parts"), 21.0);
    assert_eq!(run("--copies from-name --copies web_x12=2").figure("parts"), 11.0);
}

#[test]
fn a_label_lies_on_its_own_metal_and_clear_of_holes_and_marks() {
    let lug = Sheet::new()
        .rectangle(0.0, 0.0, 120.0, 80.0)
        .circle(60.0, 40.0, 20.0)
        .raw("0 LINE|8 Mark|10 0|20 12|11 120|21 12");
    for flags in ["", "--tabs 2", "--common-lines", "--join chain", "--crop", "--rotate any"] {
        let shop = Shop::new();
        let line = format!(
            "lug.dxf {LASER} --stock 700x200 --copies 3 --label --save-layout l.dxf --report report.json {flags}"
        );
        let run = shop.put("lug.dxf", lug.dxf()).run(&line);
        let laid = Laid::of(&shop.read("l.dxf"));
        let (bends, letters): (Vec<_>, Vec<_>) = laid.lines.iter().partition(|line| distance(line[0], line[1]) > 100.0);
        assert!(bends.len() == 3 && letters.len() >= 9 && run.figure("marks") == laid.lines.len() as f64, "{flags}");
        let judge = Judge::new(&laid.dxf);
        for &place in letters.into_iter().flatten() {
            let off_bends =
                bends.iter().flat_map(|bend| judge::along(bend[0], bend[1])).all(|(on, _)| distance(on, place) > 2.9);
            assert!(judge.in_a_part(place) && judge.clearance(place) > 2.9 && off_bends, "{flags}");
        }
    }
    let tiny = |flags: &str| convert(plate(40.0, 8.0), &format!("--stock 300x200 --copies 3 --label {flags}"));
    assert_eq!(tiny(LASER).says("3 labels will be missing").warnings(), ["no-label"]);
    tiny("").refused("cannot make the marks that --label asks for");
}
