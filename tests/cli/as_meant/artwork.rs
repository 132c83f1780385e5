//! Traced curves and long cut-outs are cut as a plasma programmer would cut them.

use super::*;
use std::f64::consts::TAU;

fn traced(centre: Xy, radius: f64) -> Vec<Xy> {
    let on_curve = |angle: f64| {
        let reach = radius * (1.0 + 0.15 * (5.0 * angle).sin() + 0.04 * (13.0 * angle).cos());
        (centre.0 + reach * angle.cos(), centre.1 + reach * angle.sin())
    };
    (0..900).map(|step| on_curve(f64::from(step) * TAU / 900.0)).collect()
}

#[test]
fn a_speck_is_no_part_in_or_out_of_a_hole() {
    let plate = Sheet::new().rectangle(20.0, 20.0, 150.0, 90.0).circle(80.0, 60.0, 25.0);
    let drawing = plate.rectangle(170.6, 50.0, 0.4, 0.5).rectangle(80.0, 60.0, 0.5, 0.3).dxf();
    for flags in ["", "--stock 600x300"] {
        assert_eq!(parts_and_contours(convert(&drawing, &format!("{PLASMA} {flags}")).says("2 specks")), [1.0, 2.0]);
    }
}

#[test]
fn a_long_slot_is_slowed_only_at_its_ends() {
    let slot = |length: f64| {
        let ends = [(40.0, 50.0, 0.0), (40.0 + length, 50.0, 1.0), (40.0 + length, 66.0, 0.0), (40.0, 66.0, 1.0)];
        Sheet::new().rectangle(20.0, 20.0, 340.0, 80.0).bulged(&ends).dxf()
    };
    let feeds = |length: f64, post: &str| {
        let run = convert(slot(length), &format!("{PLASMA} --post {post}"));
        let hole = run.ok().program.split("(Cut 2)").next().unwrap().to_string();
        let words = hole.lines().flat_map(gcode::words).filter(|&(letter, _)| letter == "F");
        words.map(|(_, feed)| feed.round() as u32).collect::<Vec<_>>()
    };
    for post in ["linuxcnc", "hypertherm"] {
        assert_eq!(feeds(280.0, post)[..4], [1143, 686, 1143, 686], "{post}");
        assert_eq!(feeds(20.0, post)[..1], [686], "{post}");
    }
    assert_eq!(
        convert(slot(280.0), &format!("{PLASMA} --post qtplasmac")).ok().program.matches("M67 E3 Q60").count(),
        2
    );
}

#[test]
fn the_kerf_adds_no_move_of_a_few_microns() {
    let drawing = Sheet::new().polygon(&traced((130.0, 130.0), 90.0)).dxf();
    let run = convert(&drawing, &format!("{PLASMA} --post hypertherm"));
    for line in run.ok().program.lines().filter(|line| ["G01", "G02", "G03"].iter().any(|code| line.starts_with(code)))
    {
        let along =
            |axis: &str| gcode::words(line).iter().find(|(letter, _)| *letter == axis).map_or(0.0, |word| word.1);
        assert!(along("X").hypot(along("Y")) >= 0.02, "{line}");
    }
    Judge::new(&drawing).kerf(1.68).passes(&run.trace());
}

#[test]
fn the_copies_of_an_intricate_hole_are_each_cut_with_their_leads() {
    let shop = Shop::new();
    shop.put("a.dxf", Sheet::new().rectangle(0.0, 0.0, 130.0, 90.0).polygon(&traced((50.0, 45.0), 28.0)).dxf());
    let run = shop.run(&format!("a.dxf --post linuxcnc {PLASMA} --stock 290x270 --copies 4 --save-layout l.dxf -o -"));
    Judge::new(Laid::of(&shop.read("l.dxf")).dxf).kerf(1.68).passes(&run.trace());
}

#[test]
fn a_plain_v_is_no_news_and_a_hole_that_is_not_cut_has_a_line_of_its_own() {
    let plate = |middle: &[Xy]| {
        let corners = [&[(20.0, 20.0), (160.0, 20.0), (160.0, 120.0)], middle, &[(20.0, 120.0)]].concat();
        Sheet::new().polygon(&corners)
    };
    let vee = plate(&[(100.0, 120.0), (90.0, 50.0), (80.0, 120.0)]);
    assert_eq!(convert(vee.dxf(), PLASMA).warnings(), [""; 0]);
    let notched = plate(&[(91.0, 120.0), (91.0, 100.0), (90.0, 100.0), (90.0, 120.0)]).circle(50.0, 50.0, 0.6);
    convert(notched.dxf(), PLASMA).says("warning: a slot or notch").says("warning: a hole is too narrow");
}

#[test]
fn a_shared_cut_is_not_pierced_beside_a_neighbour() {
    // Two parts share a cut, and a frame runs round all but one end of them less than two kerfs away.
    let pair = Sheet::new().rectangle(42.6, 42.6, 60.0, 20.0).rectangle(42.6, 64.28, 60.0, 20.0);
    let corners = [(20, 20), (102, 20), (102, 40), (40, 40), (40, 87), (102, 87), (102, 106), (20, 106)];
    let frame = pair.polygon(&corners.map(|(x, y): (u8, u8)| (x.into(), y.into())));
    assert_eq!(convert(frame.dxf(), PLASMA).figure("parts"), 3.0);
}
