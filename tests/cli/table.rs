//! `--table`.

use crate::support::*;

fn plate(x: f64) -> String {
    Sheet::new().rectangle(x, 10.0, 100.0, 50.0).dxf()
}

#[test]
fn a_toolpath_that_leaves_the_table_is_refused_by_how_much() {
    convert(plate(10.0), "--table 110x60").ok();
    convert(plate(10.0), "--table 110x60 --kerf 2").refused("1 mm past its end in X, and 1 mm past its end in Y");
    convert(plate(10.0), "--table 4x3in").refused("leave the 101.6 x 76.2 mm table: it goes 8.4 mm past its end in X");
    convert(plate(-5.0), "--table 200x100").refused("5 mm below X 0").says("--origin corner");
    convert(plate(-5.0), "--table 200x100 --origin corner").ok();
    convert(plate(10.0), "--table 200x100 --end 0,130").refused("30 mm past its end in Y").says("--end");
    convert(plate(10.0), "--table 90x100").refused("several jobs");
}

#[test]
fn the_table_is_a_setting_and_needs_two_sides() {
    for table in ["\"100x100\"", "[100, 100]"] {
        let shop = Shop::new();
        shop.put("a.dxf", plate(10.0)).put("dxf2nc.toml", format!("format = 1\npost = \"grbl\"\ntable = {table}"));
        shop.run("a.dxf").refused("10 mm past its end in X");
    }
    assert_eq!(["100", "0x100", "ax5"].map(|table| convert(plate(10.0), &format!("--table {table}")).status), [2; 3]);
}

#[test]
fn origin_auto_moves_a_part_whose_kerf_would_leave_the_table() {
    let from_zero = Sheet::new().rectangle(0.0, 0.0, 150.0, 100.0).dxf();
    let flags = "--origin auto --kerf 1.5 --lead-in 4";
    let lowest = |run: Run| run.trace().cuts[0].iter().map(|&(x, y)| x.min(y)).fold(f64::MAX, f64::min);
    assert!(lowest(convert(&from_zero, flags)) < -0.7);
    assert!(lowest(convert(&from_zero, &format!("{flags} --table 1000x500"))) > -0.001);
}
