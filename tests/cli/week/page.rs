//! The page says only what holds for the job that was written, by clicks in headless Chromium.

use super::*;
use serde_json::json;

fn feed_of(program: &str) -> &str {
    program.split_once(" F").unwrap().1.split(|c: char| !c.is_ascii_digit()).next().unwrap()
}

#[test]
fn the_material_box_shows_the_material_of_the_program_and_a_button_gives_the_icons() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop(&format!("material = \"{THICK}\"\nstock = \"600x300\""));
    for name in ["a", "b"] {
        shop.put(&format!("{name}.dxf"), plate(90.0, 60.0));
        shop.put(&format!("{name}.job.toml"), job_file(&format!("material = \"{THIN}\"")));
    }
    let feeds =
        [THIN, THICK].map(|name| feed_of(&shop.run(&format!("a.dxf --material {name} -o -")).program).to_string());
    let desk = Desk::open(&shop, "a.dxf b.dxf");
    assert_eq!(desk.value("material"), THIN);
    assert!(desk.text("notices").contains(THIN) && desk.text("notices").contains(THICK));
    for (button, material, feed) in [("Keep", THIN, &feeds[0]), ("Use", THICK, &feeds[1])] {
        desk.act(&format!("{button} {material}"));
        desk.save();
        assert_eq!((desk.value("material"), desk.text("verdict")), (material.into(), "No warnings".into()));
        assert_eq!(feed_of(&shop.read("a+b.ngc")), feed);
        desk.act("Undo");
    }
}

#[test]
fn a_typed_feed_does_not_outlive_its_material_in_silence_and_boxes_show_what_they_understood() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop(&format!("material = \"{THIN}\""));
    let desk = Desk::open(shop.put("a.dxf", plate(90.0, 60.0)), "a.dxf");
    let understood = |id: &str| desk.run(&format!("return document.getElementById('{id}').nextSibling.textContent"));
    for (id, typed, shown) in
        [("kerf", "1,5", "= 1.5 mm"), ("kerf", "1/16", "= 1.5875 mm"), ("feed", "2,000", "= 2000 mm/min")]
    {
        desk.enter(&format!("#{id}"), typed);
        assert_eq!((understood(id), desk.text("verdict")), (json!(shown), "No warnings".into()));
    }
    desk.enter("#stock", "4ft x 8ft");
    assert!(desk.text("sheet-name").ends_with("1219.2 x 2438.4 mm"));
    desk.choose_material("material", 12.0, THICK);
    desk.settle();
    assert!(desk.text("notices").contains(&format!("feed of 2000 mm/min in a.job.toml was given for {THIN}")));
    desk.act("Keep the feed");
    desk.act("Use the material's kerf");
    assert_eq!((desk.text("verdict"), understood("feed")), ("No warnings".into(), json!("= 2000 mm/min")));
    assert_ne!(understood("kerf"), "= 1.5875 mm");
}

#[test]
fn saved_is_taken_down_whatever_changes_on_the_disk() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("stock = \"600x300\"");
    shop.put("a.dxf", plate(90.0, 60.0)).put("b.dxf", plate(70.0, 60.0));
    let desk = Desk::open(&shop, "a.dxf b.dxf");
    let cuts = || Trace::of(&shop.read("a+b.ngc")).cuts.len();
    desk.save();

    // One of the parts is opened alone, and gets its first job file.
    let part = Editor::start(&shop, "a.dxf");
    part.set_for("a", "copies", "3");
    part.save();
    desk.notices("NOT this program");
    desk.save();
    assert_eq!(cuts(), 4);

    shop.put("b.dxf", Sheet::new().rectangle(0.0, 0.0, 70.0, 60.0).circle(30.0, 30.0, 9.0).dxf());
    desk.notices("NOT this program");
    desk.save();
    assert_eq!(cuts(), 5);

    // Another page saves the same order, with a flag that this one knows only from the job file.
    Editor::start(&shop, "a+b.job.toml --feed 777").save();
    desk.wait_for("return feed.value == '777' && disk.textContent.startsWith('Saved')");
    shop.run("a+b.job.toml --feed 900").ok();
    desk.notices("NOT this program");
}

#[test]
fn the_first_click_on_save_saves_what_was_typed_even_if_the_job_file_cannot_be_written() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("output = \"stick\"");
    shop.put("stick/.keep", "").put("a.dxf", plate(90.0, 60.0)).put("a.job.toml", job_file(""));
    shop.make_read_only("a.job.toml");
    let desk = Desk::open(&shop, "a.dxf");
    desk.type_in("#feed", "1234");
    desk.save();
    assert_eq!(feed_of(&shop.read("stick/a.ngc")), "1234");
    assert!(desk.text("said").contains("job file was not written") && desk.text("disk").contains("cannot be kept"));

    desk.type_in("#feed", "fast");
    desk.act("Save");
    assert!(desk.text("said").contains("\"fast\" will not do for Feed"), "{}", desk.text("said"));
}

#[test]
fn no_warnings_speaks_of_all_the_sheets() {
    if !have("chromedriver") {
        return;
    }
    let sheet =
        |x: u32| format!("0 LWPOLYLINE|8 Sheet|70 1|10 {x}|20 0|10 {0}|20 0|10 {0}|20 200|10 {x}|20 200", x + 300);
    let parts = Sheet::new().rectangle(20.0, 20.0, 90.0, 60.0).rectangle(420.0, 20.0, 90.0, 60.0);
    let shop = shop("");
    shop.put("a.dxf", parts.line((440.0, 50.0), (480.0, 50.0)).raw(&sheet(0)).raw(&sheet(400)).dxf());
    let desk = Desk::open(&shop, "a.dxf --preview .");
    assert_eq!(desk.text("verdict"), "This sheet is sound, but another sheet has warnings");
    assert!(desk.text("sheets").contains("Sheet 2\n1 warning"));
    desk.save();
    desk.browser.open(&format!("file://{}", shop.path("a-1.html").display()));
    assert!(desk.text("verdict").contains("another sheet has warnings"));
}

#[test]
fn a_sheet_that_is_marked_as_cut_stays_when_a_quantity_is_raised() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("stock = \"200x200\"");
    shop.put("a.dxf", plate(90.0, 90.0)).run("o.job.toml a.dxf --copies 3").ok();
    let (desk, cut) = (Desk::open(&shop, "o.job.toml"), shop.read("o.ngc"));
    desk.enter("[aria-label='Copies of a']", "5");
    desk.press("Mark as cut");
    desk.wait_for("return said.textContent.includes('not those that were written')");
    desk.act("Undo");
    desk.press("Mark as cut");
    desk.notices("Every sheet is marked as cut");
    desk.enter("[aria-label='Copies of a']", "5");
    desk.save();
    assert_eq!((programs(&shop, ""), shop.read("o.ngc")), (vec!["o-2.ngc".into(), "o.ngc".into()], cut));
    assert_eq!(Trace::of(&shop.read("o-2.ngc")).cuts.len(), 2);
}

#[test]
fn a_restart_is_chosen_by_time_and_by_a_click_and_is_drawn() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("kerf = 1.5\nlead-in = 4");
    shop.put("a.dxf", Sheet::new().rectangle(20.0, 20.0, 200.0, 100.0).circle(70.0, 70.0, 20.0).dxf())
        .run("a.dxf")
        .ok();
    let ran = Trace::of(&shop.read("a.ngc")).cuts;
    shop.put("a.dxf", plate(300.0, 150.0)).run("a.dxf").ok();
    let desk = Desk::open(&shop, "a.dxf");
    desk.press("Restart…");
    desk.notices("Choose the program that ran");
    desk.choose("#written option:nth-child(2)");
    desk.wait_for("return job.steps.length == 2");
    desk.click_at((220.75, 70.0));
    desk.press("Restart here, in mid-cut");
    desk.notices("This is the restart a-from-2.ngc");

    let rest = Trace::of(&shop.read("a-from-2.ngc")).cuts;
    assert!(rest.len() == 1 && rest[0].last() == ran[1].last() && distance(rest[0][0], (220.75, 70.0)) < 15.0);
    let drawn: Xy = serde_json::from_value(desk.run("return job.steps[0].pierce")).unwrap();
    assert!(distance(drawn, rest[0][0]) < 0.01);
    desk.act("Back to the job");
    assert!(desk.text("disk").starts_with("Saved"));
    assert_eq!(desk.errors(), json!([]));
}
