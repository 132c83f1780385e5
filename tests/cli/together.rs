//! One way through: flags among several drawings, places as CAD shows them, inches and `--strict`.

use crate::support::*;

const STOCK: &str = "--post grbl --stock 600x400 --effort quick --report report.json -o out.nc";

fn on_layer(layer: &str, x: f64, y: f64, width: f64, height: f64) -> String {
    let corners = [(x, y), (x + width, y), (x + width, y + height), (x, y + height)];
    let vertices: String = corners.iter().map(|(x, y)| format!("|10 {x}|20 {y}")).collect();
    format!("0 LWPOLYLINE|8 {layer}|70 1{vertices}")
}

fn least(trace: &Trace) -> Xy {
    trace.cuts.iter().flatten().fold((f64::MAX, f64::MAX), |least, p| (least.0.min(p.0), least.1.min(p.1)))
}

#[test]
fn the_only_sheet_with_work_is_measured_from_its_own_corner() {
    let sheets = Sheet::new().raw(&on_layer("Sheet", 0.0, 0.0, 800.0, 400.0));
    let dxf = sheets.raw(&on_layer("Sheet", 900.0, 0.0, 800.0, 400.0)).rectangle(930.0, 40.0, 90.0, 90.0).dxf();
    for flags in ["", "--origin corner", "--origin auto"] {
        assert_eq!(least(&convert(&dxf, flags).trace()), (30.0, 40.0), "{flags}");
    }
}

#[test]
fn a_layer_or_a_colour_need_be_in_only_one_drawing_of_an_order() {
    let shop = Shop::new();
    let plaque =
        Sheet::new().raw(&on_layer("Outer", 0.0, 0.0, 150.0, 150.0)).raw("0 CIRCLE|8 Logo|62 5|10 75|20 75|40 30");
    shop.put("plaque.dxf", plaque.dxf()).put("tag.dxf", Sheet::new().rectangle(0.0, 0.0, 40.0, 25.0).dxf());
    let run = |flag: &str| shop.run(&format!("plaque.dxf tag.dxf {STOCK} {flag}"));
    for (flag, marks) in [
        ("--mark-colour blue", 1.0),
        ("--mark-layer Logo", 1.0),
        ("--skip-colour blue", 0.0),
        ("--skip-layer Logo", 0.0),
        ("--layer Outer", 0.0),
    ] {
        let run = run(flag);
        assert_eq!((run.figure("pierces"), run.figure("marks")), (2.0, marks), "{flag}");
    }
    run("--mark-colour green").refused("--mark-colour green matches nothing");
    run("--layer Outer --layer Outre").refused("--layer \"Outre\" matches no layer");
    shop.put("tag.job.toml", "format = 1\nskip-layer = [\"Logo\"]\n");
    run("").refused("in \"tag\", --skip-layer \"Logo\" matches no layer");
}

#[test]
fn units_can_be_given_for_one_drawing_and_the_advice_says_how() {
    let shop = Shop::new();
    shop.put("my plate.dxf", Sheet::with_header("").rectangle(0.0, 0.0, 6.0, 4.0).circle(1.0, 1.0, 0.25).dxf());
    shop.put("tag.dxf", Sheet::new().rectangle(0.0, 0.0, 40.0, 25.0).dxf());
    let run = |more: &[&str]| {
        let words = [&["my plate.dxf", "tag.dxf"], &STOCK.split(' ').collect::<Vec<_>>()[..], more].concat();
        shop.run_with(env!("CARGO_BIN_EXE_dxf2nc").as_ref(), &words)
    };
    run(&[]).says("--units \"my plate\"=inch");
    let wanted = 25.4 * (20.0 + 0.5 * std::f64::consts::PI) + 130.0;
    assert_near(run(&["--units", "my plate=inch"]).figure("cut_mm"), wanted, 0.01);
    assert_eq!(run(&["--units", "plate=inch"]).says("--units names \"plate\"").status, 2);
    shop.put("my plate+tag.job.toml", "format = 1\n[units]\n\"my plate\" = \"inch\"\n");
    assert_near(run(&[]).figure("cut_mm"), wanted, 0.01);
}

#[test]
fn strict_in_any_drawing_holds_for_the_order() {
    let shop = Shop::new();
    shop.put("m.dxf", Sheet::new().rectangle(0.0, 0.0, 90.0, 60.0).line((20.0, 30.0), (60.0, 30.0)).dxf());
    shop.put("m.job.toml", "format = 1\nstrict = true\n");
    for other in ["a.dxf", "z.dxf"] {
        shop.put(other, Sheet::new().circle(0.0, 0.0, 30.0).dxf());
        shop.run(&format!("m.dxf {other} {STOCK}")).refused("--strict refuses this warning");
    }
}

#[test]
fn strict_refuses_a_warning_about_files_and_leaves_them_as_they_were() {
    let shop = Shop::new();
    shop.put("a.dxf", Sheet::new().circle(50.0, 50.0, 30.0).dxf());
    shop.run("a.dxf --post linuxcnc --material hypertherm45-steel-6.4").ok();
    let before = shop.read("a.ngc");
    shop.run("a.dxf --post linuxcnc --strict").refused("--strict refuses this warning: this replaces a program");
    assert_eq!(shop.read("a.ngc"), before);
    assert_eq!(shop.run("a.dxf --post linuxcnc --report report.json").warnings(), ["older-program"]);
}

#[test]
fn a_place_is_given_as_cad_shows_it_and_as_the_machine_does() {
    let plate = Sheet::new().rectangle(-700.0, 900.0, 200.0, 100.0);
    let slit = plate.clone().line((-650.0, 950.0), (-600.0, 950.0)).dxf();
    convert(&slit, "--origin corner").says("X -650 Y 950 in the drawing, which is X 50 Y 50 mm on the machine");
    convert(&slit, "--stock 300x200 --margin 10 --rotate none")
        .says("X -650 Y 950 in the drawing, which is X 60 Y 60 mm on the machine");
    convert(&slit, "").says("(at X -650 Y 950 mm, ");

    let refused = convert(plate.arc(-600.0, 950.0, 30.0, 1.0, 359.0).dxf(), "--origin corner");
    assert!(!refused.refused("(at X -570").said.contains("machine"), "{}", refused.said);
}

#[test]
fn an_inch_job_speaks_in_inches() {
    let plate = Sheet::with_header("9 $INSUNITS|70 1").rectangle(10.0, 20.0, 8.0, 4.0);
    let dxf = plate.circle(14.0, 22.0, 0.25).circle(14.0, 22.0, 0.125).dxf();
    let run = convert(&dxf, "--origin corner");
    run.ok().says("moved by X -10.000 Y -20.000 in").says("0.5 in");
    assert!(!run.said.contains(" mm"), "{}", run.said);
    for flags in ["--origin corner --table 5x5in", "--stock 5x5in", "--stock 20x20in --kerf 0.1in --gap 0.05in"] {
        let run = convert(&dxf, flags);
        assert!(run.status == 1 && !run.said.contains(" mm"), "{}", run.said);
    }
}
