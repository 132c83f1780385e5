//! No file is replaced or overruled in silence, and a set of programs is written whole or not at all.

use super::*;

#[test]
fn a_job_file_that_beats_the_icon_is_warned_of_by_both_names() {
    let shop = shop(&format!("material = \"{THICK}\"\nreport = \"report.json\""));
    shop.put("a.dxf", plate(200.0, 100.0)).put("a.job.toml", job_file(&format!("material = \"{THIN}\"")));
    let run = shop.run("a.dxf");
    assert_eq!((run.warnings(), run.report["process"]["material"].as_str()), (vec!["overruled"], Some(THIN)));
    run.says(&format!("a.job.toml has the material {THIN}, which is used in place of the settings' {THICK}"));
    shop.run("a.dxf --strict").refused("--strict refuses this warning: a.job.toml has the material");
    assert!(shop.run(&format!("a.dxf --material {THIN}")).warnings().is_empty());

    shop.put("a.job.toml", job_file("post = \"qtplasmac\""));
    shop.run("a.dxf -o -").ok().says("has the post qtplasmac, which is used in place of the settings' linuxcnc");
}

#[test]
fn a_stored_feed_or_kerf_is_warned_of_under_another_material() {
    let shop = shop("report = \"report.json\"\noutput = \"-\"");
    shop.put("a.dxf", plate(200.0, 100.0));
    let warnings = |job: &str, material: &str| {
        let run = shop.put("a.job.toml", job_file(job)).run(&format!("a.dxf --material {material}"));
        run.warnings().into_iter().filter(|&kind| kind == "outlived").count()
    };
    let own = format!("material = \"{THIN}\"\nfeed = 2000\nkerf = 1.4");
    assert_eq!([warnings(&own, THIN), warnings(&own, THICK)], [0, 2]);
    let stamped = format!("feed = 2000\ntyped-for = {{ feed = \"{THIN}\" }}");
    assert_eq!([warnings(&stamped, THIN), warnings(&stamped, THICK)], [0, 1]);
}

#[test]
fn a_sheet_does_not_replace_another_drawings_program_in_silence() {
    for post in ["linuxcnc", "burny", "essi"] {
        let shop = shop("report = \"report.json\"");
        shop.put("plate.dxf", plate(200.0, 200.0)).put("plate-2.dxf", plate(80.0, 80.0));
        let run = |line: &str| shop.run(&format!("{line} --post {post}"));
        run("plate-2.dxf").ok();
        run("plate.dxf --stock 300x300 --copies 2 --strict").refused("--strict refuses");
        run("plate.dxf --stock 300x300 --copies 2").ok().says("which was the program of ").says("plate-2.dxf");
        assert!(run("plate-2.dxf").says("plate.dxf").warnings().contains(&"others-program"), "{post}");
    }
}

#[test]
fn two_customers_drawings_do_not_collide_on_a_stick_in_silence_and_a_revision_is_quiet() {
    for post in ["linuxcnc", "burny", "essi"] {
        let shop = Shop::new();
        shop.put("stick/.keep", "").put("elm/plate.dxf", plate(80.0, 80.0));
        let replaces = |customer: &str| {
            let run = shop.run(&format!("{customer}/plate.dxf --post {post} -o stick --report report.json"));
            run.warnings().contains(&"others-program")
        };
        for width in [200.0, 215.0] {
            shop.put("ash/plate.dxf", plate(width, 100.0));
            assert!(!replaces("ash"), "{post}");
        }
        assert!(replaces("elm") && !replaces("elm") && replaces("ash"), "{post}");
        shop.forget_programs();
        assert!(replaces("elm"), "{post}");
    }
}

#[test]
fn a_folder_that_was_copied_keeps_its_programs_and_a_change_by_hand_is_told() {
    let shop = Shop::new();
    shop.put("old/a.dxf", plate(200.0, 100.0)).run("old/a.dxf --post linuxcnc").ok();
    shop.put("new/a.ngc", shop.read("old/a.ngc")).put("new/a.dxf", plate(210.0, 100.0));
    shop.run("new/a.dxf --post linuxcnc --from-cut 1").ok().says("This continues a.ngc as it was written");
    std::fs::remove_file(shop.path("new/a-from-1.ngc")).unwrap();
    let run = || shop.run("new/a.dxf --post linuxcnc --report report.json");
    assert!(run().warnings().is_empty());
    shop.put("new/a.ngc", shop.read("new/a.ngc").replace("F1500", "F1400"));
    run().says("has been changed since dxf2nc wrote it");
}

#[test]
fn a_write_that_fails_leaves_the_old_set_and_no_preview_says_ready() {
    let shop = shop("stock = \"300x300\"\ncopies = 3\noutput = \"stick\"");
    shop.put("stick/.keep", "").put("a.dxf", plate(200.0, 200.0)).run("--drop a.dxf").ok();
    let before = ["stick/a-1.ngc", "stick/a-2.ngc"].map(|name| shop.read(name));
    assert!(shop.read("a-1.preview.html").contains("\"refusal\":null"));

    std::fs::remove_file(shop.path("stick/a-3.ngc")).unwrap();
    shop.put("stick/a-3.ngc/in-the-way", "").put("a.dxf", plate(210.0, 200.0));
    shop.run("--drop a.dxf").refused("cannot write").says("An older program is still at");
    assert_eq!(["stick/a-1.ngc", "stick/a-2.ngc"].map(|name| shop.read(name)), before);
    assert_eq!(std::fs::read_dir(shop.path("stick")).unwrap().count(), 4);
    for preview in ["a.preview.html", "a-1.preview.html", "a-3.preview.html"] {
        assert!(shop.read(preview).contains("\"refusal\":{\"kind\":\"not-written\""), "{preview}");
    }
}

#[test]
fn programs_that_an_order_no_longer_has_are_put_away_and_no_others() {
    let shop = shop("stock = \"300x300\"");
    shop.put("a.dxf", plate(200.0, 200.0)).put("a-7.dxf", plate(50.0, 50.0)).run("a-7.dxf").ok();
    shop.run("a.dxf --copies 3").ok();
    shop.run("a.dxf --from-cut 2:1").ok();
    assert_eq!(programs(&shop, ""), ["a-1.ngc", "a-2-from-1.ngc", "a-2.ngc", "a-3.ngc", "a-7.ngc"]);
    shop.run("a.dxf --copies 2").ok().says("Put away 1 program that the job no longer has: a-3.ngc");
    assert!(!shop.run("a.dxf").ok().said.contains("warning"));
    assert_eq!(programs(&shop, ""), ["a-7.ngc", "a.ngc"]);

    shop.put("a-2.ngc", "(made by hand)\n").run("a.dxf").ok().says("warning: an older program is still at a-2.ngc");
    assert_eq!(shop.read("a-2.ngc"), "(made by hand)\n");
}

#[test]
fn values_that_no_table_has_draw_a_warning() {
    let steel = "--material hypertherm45-steel-6.4";
    let is_doubted = |flags: &str| convert(plate(200.0, 100.0), flags).warnings().contains(&"unlikely-value");
    for flags in ["--feed 114300", "--feed 1.2", "--kerf 0.06", "--kerf 15", "--stock 2500x1250in"] {
        assert!(is_doubted(&format!("{steel} {flags}")), "{flags}");
    }
    assert!(is_doubted("--feed 1.2") && is_doubted("--kerf 15") && !is_doubted("--kerf 0.06 --feed 30000"));
    assert!(!is_doubted(&format!("{steel} --feed 900 --kerf 1/16 --stock 4ftx8ft")));
}
