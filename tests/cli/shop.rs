//! Settings, icons and many files.

use crate::support::*;

fn plate() -> String {
    Sheet::new().rectangle(10.0, 10.0, 100.0, 50.0).dxf()
}

fn settings(feed: u32) -> String {
    format!("format = 1\npost = \"linuxcnc\"\nfeed = {feed}\n")
}

#[test]
fn flags_beat_settings_and_the_nearest_settings_are_used() {
    let shop = Shop::new();
    shop.put("jobs/plate.dxf", plate()).put("bin/.keep", "").put("named.toml", settings(400));
    let program = shop.path("bin/dxf2nc.exe");
    // A link, since a copy that is still open in another test's child could not be run.
    if std::fs::hard_link(env!("CARGO_BIN_EXE_dxf2nc"), &program).is_err() {
        shop.run_with("cp".as_ref(), &[env!("CARGO_BIN_EXE_dxf2nc"), "bin/dxf2nc.exe"]).ok();
    }
    let run = |flags: &[&str]| shop.run_with(&program, &[&["jobs/plate.dxf"], flags].concat());
    assert_eq!(run(&[]).says("no post is chosen").status, 2);
    for (file, feed) in [("home/dxf2nc/dxf2nc.toml", 100), ("bin/dxf2nc.toml", 200), ("jobs/dxf2nc.toml", 300)] {
        shop.put(file, settings(feed));
        run(&[]).ok().says(&format!("feed {feed} ")).says(file);
    }
    run(&["--config", "named.toml"]).ok().says("feed 400 ");
    run(&["--feed", "500"]).ok().says("feed 500 ");
}

#[test]
fn settings_hold_options_variables_and_materials_as_notepad_saves_them() {
    let text = "\u{feff}format = 1\npost = 'linuxcnc'\nmaterial = 'mine'\nlead_in = '0.25in'\nend = [5, 6]\noutput = 'out'\nstrict = true\n[set]\nz_moves = true\n[materials.mine]\nfeed = 777\n";
    let shop = Shop::new();
    shop.put("plate.dxf", plate())
        .put("out/.keep", "")
        .put("dxf2nc.toml", text.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    shop.run("plate.dxf").ok().says("lead-in 6.35 mm");
    assert!(["F777", "G0 Z20", "G0 X5 Y6"].iter().all(|text| shop.read("out/plate.ngc").contains(text)));
    assert!(shop.run("materials").ok().program.contains("mine"));
}

#[test]
fn a_mistake_in_the_settings_names_its_line() {
    for (line, words) in [
        ("leadin = 4", "Did you mean `lead-in`?"),
        ("kerf = -1", "cannot be -1"),
        ("effort = 'hard'", "quick, normal"),
        ("kerf = 1,5", "decimal point"),
        ("kerf =\u{a0}1", "no-break space"),
        ("material = 'wood'", "no material named"),
        ("touch_off = true", "under [set]"),
        ("preview = true", "a file or a folder"),
    ] {
        Shop::new()
            .put("plate.dxf", plate())
            .put("dxf2nc.toml", settings(100) + line)
            .run("plate.dxf")
            .refused("dxf2nc.toml, line 4")
            .says(words);
    }
}

#[test]
fn a_mistake_before_the_drawing_is_read_still_names_the_older_program() {
    let shop = Shop::new();
    shop.put("plate.dxf", plate()).put("plate.ngc", "old");
    shop.run("plate.dxf --post linuxcnc --material wood")
        .refused("no material")
        .says("older program is still at plate.ngc");
}

#[cfg(unix)]
#[test]
fn each_icon_converts_with_its_own_settings_and_none_is_overwritten() {
    let shop = Shop::new();
    shop.put("Träger (1) R&D 50%.dxf", plate()).run("setup R&D$1 --post hypertherm").ok();
    let own = shop.read("R&D$1/dxf2nc.toml") + "[materials.mine]\nfeed = 777\n";
    shop.put("R&D$1/dxf2nc.toml", &own).run("setup R&D$1 --post hypertherm").ok();
    shop.run("setup R&D$1 --post linuxcnc --material mine").ok();
    assert_eq!(shop.read("R&D$1/dxf2nc.toml"), own);
    for icon in ["hypertherm", "linuxcnc-mine"] {
        let launcher = shop.read(&format!("R&D$1/Cut with {icon}.desktop"));
        let exec = launcher
            .lines()
            .find_map(|line| line.strip_prefix("Exec="))
            .unwrap()
            .replace("\\\\", "\\")
            .replace("%F", "\"$0\"");
        shop.run_with("sh".as_ref(), &["-c", &exec, "Träger (1) R&D 50%.dxf"]).ok();
    }
    Judge::new(plate()).passes(&Trace::of(&shop.read("Träger (1) R&D 50%.txt")));
    assert!(
        shop.read("Träger (1) R&D 50%.ngc").contains("F777")
            && shop.read("Träger (1) R&D 50%.preview.html").contains("<canvas")
    );
}

#[test]
fn one_bad_file_does_not_stop_the_rest() {
    let shop = Shop::new();
    shop.put("jobs/a.dxf", plate()).put("jobs/b.DXF", "AC1032").put("jobs/c.dxf", plate()).put("jobs/notes.md", "");
    shop.run("jobs jobs/a.dxf --post linuxcnc").refused("b.DXF: the file is a DWG").says("2 converted, 1 refused");
    assert!(
        shop.read("jobs/a.ngc").ends_with("M2\n")
            && shop.read("jobs/c.ngc").ends_with("M2\n")
            && !shop.path("jobs/b.ngc").exists()
    );
}

#[test]
fn two_inputs_never_write_to_one_output() {
    let shop = Shop::new();
    shop.put("a/plate.dxf", plate()).put("b/Plate.dxf", plate()).put("usb/.keep", "");
    shop.run("a b --post linuxcnc -o usb").refused("two outputs would both be");
    assert_eq!(shop.run("a b --post linuxcnc -o one.ngc").status, 2);
    assert_eq!((shop.path("usb").read_dir().unwrap().count(), shop.files().len()), (1, 3));
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_keeps_the_old_program_and_leaves_no_scrap() {
    let shop = Shop::new();
    shop.put("sheet.dxf", sample("brackets")).put("sheet.ngc", "old");
    // A limit on the size of files stands in for a full disk.
    let full = "trap '' XFSZ; ulimit -f 1; exec \"$0\" sheet.dxf --post linuxcnc --effort quick";
    shop.run_with("sh".as_ref(), &["-c", full, env!("CARGO_BIN_EXE_dxf2nc")])
        .refused("cannot write sheet.ngc")
        .says("older program");
    shop.run("sheet.dxf --post linuxcnc --effort quick -o unplugged/").refused("cannot write");
    assert_eq!((shop.files().len(), shop.read("sheet.ngc").as_str()), (2, "old"));
}

#[test]
fn no_drawing_gets_an_explanation_and_a_shell_its_completions() {
    assert_eq!(Shop::new().run("").says("Drag one or more DXF files").status, 2);
    assert!(Shop::new().run("completions bash").ok().program.contains("--lead-in"));
}

#[test]
fn a_machines_second_icon_keeps_what_the_first_knows_of_it() {
    let shop = Shop::new();
    shop.put("plate.dxf", plate()).put("dxf2nc.toml", settings(100) + "end = [5, 6]\n[set]\ntouch_off = true\n");
    shop.run("setup --post linuxcnc --material hypertherm45-steel-6.4").ok();
    let run = shop.run("plate.dxf --config dxf2nc-linuxcnc-hypertherm45-steel-6.4.toml -o -");
    assert!(["G38.2", "G0 X5 Y6", "F1143"].iter().all(|text| run.ok().program.contains(text)));
    let other = shop.run("plate.dxf --post mach3 -o -");
    assert!(!other.ok().says("is for the post linuxcnc, so it is not used").program.contains("G31"));
}

#[test]
fn no_output_replaces_another_drawing() {
    let shop = Shop::new();
    shop.put("a.dxf", plate()).put("b.dxf", plate());
    let a_drawing = "a.dxf is the name of a drawing";
    for (flag, status, words) in [("-o", 1, a_drawing), ("--report", 1, a_drawing), ("--preview", 2, "ends in .html")] {
        assert_eq!(shop.run(&format!("--post linuxcnc {flag} a.dxf b.dxf")).says(words).status, status);
        assert_eq!(shop.read("a.dxf"), plate());
    }
}

#[test]
fn a_second_icon_does_not_get_the_first_materials_chart() {
    let shop = Shop::new();
    shop.put("plate.dxf", plate()).put("dxf2nc.toml", "format = 1\npost = 'hypertherm'\n[set]\nchart_current = 45\n");
    assert!(
        shop.run("setup --post hypertherm --material ultracut50-steel-3")
            .ok()
            .program
            .contains("except for chart_current")
    );
    assert!(
        !shop.run("plate.dxf --config dxf2nc-hypertherm-ultracut50-steel-3.toml -o -").ok().program.contains("G59")
    );
    shop.run("plate.dxf --post grbl --strict").refused("is for the post hypertherm");
}

#[test]
fn a_layer_that_the_settings_skip_need_not_be_in_every_drawing() {
    let shop = Shop::new();
    shop.put("plate.dxf", plate()).put("dxf2nc.toml", settings(100) + "skip-layer = ['Bend*']");
    shop.run("plate.dxf").ok().says("matches no layer");
    shop.run("plate.dxf --skip-layer Bend*").refused("Bend*");
}

#[test]
fn a_batch_ends_with_a_table_that_has_the_refusals_first() {
    let (shop, plate) = (Shop::new(), Sheet::new().rectangle(10.0, 10.0, 100.0, 100.0));
    shop.put("a.dxf", plate.dxf()).put("b.dxf", plate.clone().line((20.0, 20.0), (40.0, 20.0)).dxf());
    let run = shop.put("c.dxf", plate.arc(60.0, 60.0, 30.0, 1.0, 359.0).dxf()).run("a.dxf b.dxf c.dxf --post grbl");
    let table = "\n  REFUSED  c.dxf  an outline is not closed: its ends miss by a gap of 1.05 mm\n  warnings b.dxf  open-path\n  \
                 ready    a.dxf\n2 converted, 1 refused\n";
    assert!(run.said.ends_with(table), "{}", run.said);
}
