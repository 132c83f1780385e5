//! Layout: several drawings, several sheets, stored choices and the workbench.

use crate::layout::bracket;
use crate::support::*;
use serde_json::{Value, json};

fn shop(settings: &str) -> Shop {
    let shop = Shop::new();
    let gusset = Sheet::with_header("9 $INSUNITS|70 1").polygon(&[(0.0, 0.0), (3.0, 0.0), (0.0, 2.25)]);
    shop.put("bracket.dxf", bracket().dxf()).put("gusset.dxf", gusset.dxf());
    shop.put("dxf2nc.toml", format!("format = 1\npost = \"linuxcnc\"\neffort = \"quick\"\n{settings}\n"));
    shop
}

/// The parts of each drawing in a report.
fn shares(report: &Value) -> Vec<(&str, u64)> {
    let drawings = report["layout"]["drawings"].as_array().unwrap().iter();
    drawings.map(|share| (share["name"].as_str().unwrap(), share["parts"].as_u64().unwrap())).collect()
}

#[test]
fn what_does_not_fit_goes_on_further_sheets_and_the_saved_layout_gives_them_again() {
    let shop = shop("");
    let line =
        "gusset.dxf bracket.dxf --copies 9 --copies Gusset=14 --stock 300x200 --report r.json --save-layout l.dxf";
    let run = shop.run(line);
    run.ok().says("bracket+gusset-1.ngc: sheet 1 of 2, 300 x 200 mm, with").says("in all   23 parts");
    let (saved, mut totals) = (shop.read("l.dxf"), [0, 0]);
    shop.run("l.dxf --report again.json").ok();
    for sheet in [1, 2] {
        let [report, again] = ["r", "again"]
            .map(|name| serde_json::from_str::<Value>(&shop.read(&format!("{name}-{sheet}.json"))).unwrap());
        shares(&report).into_iter().for_each(|(name, parts)| totals[usize::from(name == "gusset")] += parts);
        assert_eq!(
            (&report["size_mm"], &report["contours"], &again["warnings"]),
            (&again["size_mm"], &again["contours"], &json!([]))
        );
        assert_near(report["cut_mm"].as_f64().unwrap(), again["cut_mm"].as_f64().unwrap(), 0.01);
    }
    assert_eq!(totals, [9, 14]);
    Judge::new(Laid::of(&saved).dxf).passes(&Trace::of(&shop.read("bracket+gusset-1.ngc")));

    shop.run(line).ok();
    assert_eq!(shop.read("l.dxf"), saved);
    shop.run("gusset.dxf bracket.dxf --stock 300x200").ok().says("Put away 2 programs");
}

#[test]
fn a_saved_layout_never_takes_a_drawing_s_place() {
    let shop = shop("stock = \"500x500\"");
    shop.run("--save-layout bracket.dxf gusset.dxf").refused("bracket.dxf is a drawing, and no saved layout");
    shop.run("--save-layout bracket.dxf bracket.dxf").refused("one of the job's drawings");
    assert_eq!(shop.read("bracket.dxf"), bracket().dxf());
}

#[test]
fn a_fill_takes_the_room_that_the_counted_parts_leave_and_only_in_whole_copies() {
    let shop = shop("stock = [400, 250]");
    let run = shop.run("bracket.dxf gusset.dxf --copies bracket=4 --copies gusset=fill --report report.json");
    assert!(matches!(shares(&run.ok().report)[..], [("bracket", 4), ("gusset", 18..)]), "{}", run.said);
    shop.put("pair.dxf", bracket().circle(0.0, 0.0, 20.0).dxf());
    let run = shop.run("pair.dxf --copies fill --report report.json");
    assert!(run.figure("parts") >= 20.0 && run.figure("contours") == 1.5 * run.figure("parts"), "{}", run.said);
}

#[test]
fn files_dropped_together_share_a_sheet_and_each_keeps_its_job_file() {
    let shop = shop("stock = \"600x300\"\nreport = \"report.json\"\n[copies]\ngusset = 2\nabsent = 7");
    shop.put("bracket.job.toml", "format = 1\ncopies = 3\nscale = 2\n");
    let run = shop.run("--drop gusset.dxf bracket.dxf");
    assert_eq!(
        shares(&run.says("Job file bracket.job.toml").says("in \"bracket\", scaled by 2").report),
        [("bracket", 3), ("gusset", 2)]
    );
    assert!(shop.read("bracket+gusset.preview.html").contains("3 of bracket") && !shop.path("bracket.ngc").exists());
    assert_eq!(shares(&shop.run("gusset.dxf bracket.dxf --copies gusset=5").report), [("bracket", 3), ("gusset", 5)]);

    shop.put("gusset.job.toml", "format = 1\nmaterial = \"hypertherm45-steel-2\"\n");
    shop.run("gusset.dxf bracket.dxf").refused("cannot share a sheet, since they differ in their material");
    shop.run("gusset.dxf bracket.dxf --material hypertherm45-steel-6.4").ok();
    shop.put("gusset.dxf", "no drawing").run("gusset.dxf bracket.dxf --material none").refused("in \"gusset\", ");
}

#[test]
fn a_stock_in_one_job_file_is_for_that_drawing_alone() {
    let shop = shop("");
    shop.put("bracket.job.toml", "format = 1\ncopies = 3\nstock = \"500x500\"\n").run("bracket.dxf gusset.dxf").ok();
    assert_eq!(["bracket.ngc", "gusset.ngc"].map(|name| Trace::of(&shop.read(name)).cuts.len()), [6, 1]);
}

#[test]
fn the_workbench_sets_the_stock_and_the_quantities() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("");
    let desk = Desk::open(&shop, "bracket.dxf gusset.dxf --stock 900x300");
    desk.enter("[aria-label='Copies of bracket']", "7");
    desk.enter("[aria-label='Copies of gusset']", "2");
    desk.enter("#stock", "500 x 250");
    assert_eq!(desk.run("return [job.parts.length, job.bounds[2]]"), json!([9, 500]));
    desk.save();
    assert_eq!(shop.run("gusset.dxf bracket.dxf -o -").ok().program, shop.read("bracket+gusset.ngc"));
}

#[test]
fn a_click_on_one_copy_changes_them_all() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("stock = \"400x150\"\ncopies = 4");
    let (editor, browser) = (Editor::start(&shop, "bracket.dxf"), Browser::start(&shop));
    browser.open(&editor.address);
    browser.settle();
    // The middle of the long side of a copy that is turned.
    let place = browser.run(
        "const [c, s, x, y] = state.plan.sheets[0].targets.find(target => target.placement[0] < 0.5).placement;
         return [x - 4955 * c - 9000 * s, y - 4955 * s + 9000 * c]",
    );
    browser.click_at(serde_json::from_value(place).unwrap());
    browser.press("Add a tab here");
    browser.settle();
    let at = browser.run("return state.draft.parts[0].edits[0].at");
    assert!(distance(serde_json::from_value(at).unwrap(), (-4955.0, 9000.0)) < 1.0);
    assert_eq!(browser.run("return [job.warnings.length, job.webs.split('M').length - 1]"), json!([0, 4]));
}

#[test]
fn a_drawing_with_no_part_is_refused_and_never_just_left_out() {
    let shop = shop("stock = \"500x500\"");
    shop.put("line.dxf", Sheet::new().line((0.0, 0.0), (50.0, 0.0)).dxf());
    shop.run("line.dxf bracket.dxf").refused("in \"line\", there is no closed outline");
    let run =
        shop.put("stray.dxf", bracket().line((0.0, 0.0), (50.0, 0.0)).dxf()).run("stray.dxf --report report.json");
    assert_eq!((run.warnings(), run.figure("pierces")), (vec!["on-no-part"], 2.0));
}

#[test]
fn a_layout_that_is_saved_among_its_drawings_is_not_one_of_them() {
    let shop = shop("stock = \"500x500\"\nreport = \"report.json\"\nsave-layout = \"nest.dxf\"");
    assert_eq!(shop.run(".").figure("parts"), 2.0);
    assert_eq!(shop.run(".").says("nest.dxf is a saved layout").figure("parts"), 2.0);
    assert_eq!(shop.run("nest.dxf --stock none").figure("parts"), 2.0);
}

#[test]
fn operations_hold_on_each_copy_and_saving_tells_that_they_stay_behind() {
    let shop = shop("stock = \"500x500\"");
    shop.put(
        "gusset.job.toml",
        "format = 1\ncopies = 3\n[[operations]]\nlayer = \"0\"\naction = \"cut\"\npasses = 2\n",
    );
    let run = shop.run("bracket.dxf gusset.dxf --post grbl --save-layout l.dxf --report report.json");
    assert_eq!(run.says("l.dxf holds the parts, but not").figure("pierces"), 2.0 + 3.0 * 2.0);
}

#[test]
fn a_restart_continues_the_program_whatever_the_quantity_is_now() {
    let shop = shop("stock = \"110x90\"");
    shop.run("bracket.dxf").ok();
    shop.run("bracket.dxf --copies 3 --from-cut 2").says("This continues bracket.ngc");
}

#[test]
fn a_saved_layout_means_the_same_whatever_the_shop_says_of_its_own_layers() {
    let shop = Shop::new();
    shop.put("tag.dxf", Sheet::new().rectangle(0.0, 0.0, 90.0, 50.0).circle(30.0, 25.0, 12.0).raw("8 Badge").dxf());
    shop.run("tag.dxf --post qtplasmac --mark-layer Badge --stock 300x200 --save-layout saved.dxf").ok();
    let again = |settings: &str, flags: &str| {
        shop.put("dxf2nc.toml", format!("format = 1\npost = \"qtplasmac\"\n{settings}\n"));
        let run = shop.run(&format!("saved.dxf --report report.json {flags}"));
        ["parts", "contours", "marks"].map(|name| run.figure(name))
    };
    for settings in [
        "mark-layer = [\"Badge\"]",
        "mark-layer = [\"none\"]",
        "mark-colour = [\"white\"]",
        "skip-colour = [\"green\"]",
        "skip-layer = [\"S*\", \"Mark\"]",
        "layer = [\"Outer\"]",
        "layer = [\"Cut\"]",
        "layer = [\"0\", \"Mark\"]",
        "sheet = \"none\"",
        "[[operations]]\ncolour = \"green\"\naction = \"cut\"",
        "[[operations]]\nlayer = \"*\"\naction = \"mark\"",
    ] {
        assert_eq!(again(settings, ""), [1.0, 1.0, 1.0], "{settings}");
    }
    for flags in ["--skip-layer Mark", "--layer Cut"] {
        assert_eq!(again("", flags), [1.0, 1.0, 0.0]);
    }
    let whole = shop.run("saved.dxf -o -").program;
    for settings in ["scale = 2", "units = \"cm\""] {
        again(settings, "");
        assert_eq!(shop.read("saved.ngc"), whole, "{settings}");
    }
}
