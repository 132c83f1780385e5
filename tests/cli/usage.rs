//! Files, messages and exit statuses.

use crate::support::*;

fn plate() -> String {
    Sheet::new().rectangle(10.0, 10.0, 100.0, 50.0).circle(30.0, 30.0, 5.0).dxf()
}

#[test]
fn the_program_lands_beside_the_drawing_with_a_summary() {
    let shop = Shop::new();
    let run = shop.put("plate.dxf", plate()).run("plate.dxf --post linuxcnc");
    run.ok().says("plate.ngc").says("100 x 50 mm").says("1 part, 2 contours, 2 pierces").says("no kerf or leads");
    assert_eq!(shop.files(), ["plate.dxf", "plate.ngc"]);
    assert_eq!(shop.run("plate.dxf --post linuxcnc --quiet").ok().said, "");
}

#[test]
fn the_drawing_is_never_overwritten() {
    let shop = Shop::new();
    shop.put("plate.dxf", plate()).put("plate.ngc", plate());
    for line in ["plate.dxf -o ./plate.dxf", "plate.dxf --report plate.dxf", "plate.ngc"] {
        shop.run(&format!("{line} --post linuxcnc")).refused("is the drawing itself");
    }
    assert_eq!([shop.read("plate.dxf"), shop.read("plate.ngc")], [plate(), plate()]);
}

#[test]
fn a_refusal_names_the_next_step_and_the_older_program() {
    let shop = Shop::new();
    shop.put("empty.dxf", Sheet::new().dxf()).put("empty.ngc", "old");
    shop.run("missing.dxf --post linuxcnc").refused("cannot read missing.dxf");
    shop.run("empty.dxf --post hypertherme").refused("Did you mean `hypertherm`?");
    shop.run("empty.dxf --post linuxcnc").refused("nothing to cut").says("older program is still at empty.ngc");
    assert_eq!((shop.files().len(), shop.read("empty.ngc").as_str()), (2, "old"));
}

#[test]
fn nonsense_values_are_wrong_usage() {
    for flags in
        ["--feed 0", "--feed fast", "--feed nan", "--start 5", "--pierce-delay inf", "--threads 0", "--frobnicate"]
    {
        let run = convert(plate(), flags);
        assert_eq!((run.status, run.program.as_str()), (2, ""), "{flags}");
    }
}
