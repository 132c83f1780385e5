//! The page says only what holds for the job that was written, by clicks in headless Chromium.

use super::*;
use serde_json::json;

/// The editor with its page open.
struct Desk {
    browser: Browser,
    editor: Editor,
}

impl Desk {
    fn open(shop: &Shop, line: &str) -> Self {
        let desk = Self { editor: Editor::start(shop, line), browser: Browser::start(shop) };
        desk.browser.open(&desk.editor.address);
        desk.browser.settle();
        desk
    }

    fn text(&self, id: &str) -> String {
        self.browser.run(&format!("return document.getElementById('{id}').innerText")).as_str().unwrap().into()
    }

    fn value(&self, id: &str) -> String {
        self.browser.run(&format!("return document.getElementById('{id}').value")).as_str().unwrap().into()
    }

    fn press(&self, label: &str) {
        self.browser.press(label);
        self.browser.settle();
    }

    fn save(&self) {
        self.browser.press("Save");
        self.browser.wait_for("return !isBehind && disk.textContent.startsWith('Saved')");
    }

    /// Without the Enter that would end it.
    fn type_in(&self, selector: &str, text: &str) {
        self.browser.send_keys(selector, &format!("\u{e009}a\u{e000}{text}"));
    }

    fn enter(&self, selector: &str, text: &str) {
        self.type_in(selector, &format!("{text}\u{e007}"));
        self.browser.settle();
    }

    fn choose(&self, selector: &str) {
        let option = self.browser.element(selector);
        self.browser.call(&format!("/element/{option}/click"), json!({}));
    }

    /// Until the page has noticed by itself.
    fn notices(&self, words: &str) {
        self.browser.wait_for(&format!("return disk.textContent.includes({words:?})"));
    }
}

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
        desk.press(&format!("{button} {material}"));
        desk.save();
        assert_eq!((desk.value("material"), desk.text("verdict")), (material.into(), "No warnings".into()));
        assert_eq!(feed_of(&shop.read("a+b.ngc")), feed);
        desk.press("Undo");
    }
}

#[test]
fn a_typed_feed_does_not_outlive_its_material_in_silence_and_boxes_show_what_they_understood() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop(&format!("material = \"{THIN}\""));
    let desk = Desk::open(shop.put("a.dxf", plate(90.0, 60.0)), "a.dxf");
    let understood =
        |id: &str| desk.browser.run(&format!("return document.getElementById('{id}').nextSibling.textContent"));
    for (id, typed, shown) in [
        ("kerf", "1,5", "= 1.5 mm"),
        ("kerf", "1/16", "= 1.5875 mm"),
        ("stock", "4ft x 8ft", "= 1219.2 x 2438.4 mm"),
        ("feed", "2,000", "= 2000 mm/min"),
    ] {
        desk.enter(&format!("#{id}"), typed);
        assert_eq!((understood(id), desk.text("verdict")), (json!(shown), "No warnings".into()));
    }
    desk.choose(&format!("option[value='{THICK}']"));
    desk.browser.settle();
    assert!(desk.text("notices").contains(&format!("feed of 2000 mm/min in a.job.toml was given for {THIN}")));
    desk.press("Keep the feed");
    desk.press("Use the material's kerf");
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
    part.change(json!({"do": "copies", "drawing": 0, "copies": "3"}));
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
    desk.browser.wait_for("return feed.value == '777' && disk.textContent.startsWith('Saved')");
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
    desk.press("Save");
    assert!(desk.text("said").contains("Invalid value 'fast'"), "{}", desk.text("said"));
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
    assert!(desk.text("sheets").contains("Sheet 2 of 2: 1 warning"));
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
    desk.browser.press("Mark as cut");
    desk.browser.wait_for("return said.textContent.includes('not those that were written')");
    desk.press("Undo");
    desk.browser.press("Mark as cut");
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
    desk.browser.press("Restart…");
    desk.notices("Choose the program that ran");
    desk.choose("#written option:nth-child(2)");
    desk.browser.wait_for("return job.steps.length == 2");
    desk.browser.click_at((220.75, 70.0));
    desk.browser.press("Restart here, in mid-cut");
    desk.notices("This is the restart a-from-2.ngc");

    let rest = Trace::of(&shop.read("a-from-2.ngc")).cuts;
    assert!(rest.len() == 1 && rest[0].last() == ran[1].last() && distance(rest[0][0], (220.75, 70.0)) < 15.0);
    let drawn: Xy = serde_json::from_value(desk.browser.run("return job.steps[0].pierce")).unwrap();
    assert!(distance(drawn, rest[0][0]) < 0.01);
    desk.press("Back to the job");
    assert!(desk.text("disk").starts_with("Saved"));
    assert_eq!(desk.browser.call("/se/log", json!({"type": "browser"})), json!([]));
}
