//! The workbench on one drawing: by clicks in headless Chromium, and its server by requests.

use crate::support::*;
use serde_json::{Value, json};

/// Drawn in inches though it says mm: two brackets, one with a blue bend line on the layer of its outline.
fn brackets() -> String {
    let bracket = |sheet: Sheet, x: f64| sheet.rectangle(x, 0.5, 3.375, 2.125).circle(x + 0.625, 1.5, 0.1875);
    [0.5, 4.5].into_iter().fold(Sheet::new(), bracket).raw("0 LINE|62 5|10 2.5|20 0.75|11 2.5|21 2.375").dxf()
}

fn shop() -> Shop {
    let shop = Shop::new();
    shop.put("a.dxf", brackets()).put("dxf2nc.toml", "format = 1\npost = \"linuxcnc\"\n");
    shop
}

fn set(flag: &str, value: &str) -> Value {
    json!({"do": "set", "values": [[flag, value]]})
}

#[test]
fn clicks_alone_take_a_drawing_from_its_warnings_to_a_right_program() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop();
    let (mut editor, browser) = (Editor::start(&shop, "a.dxf"), Browser::start(&shop));
    let text = |id: &str| browser.text(id);
    let press = |label: &str| {
        browser.press(label);
        browser.settle();
    };
    let saved = || {
        browser.press("Save");
        browser.wait_for("return !state.isBehind && disk.className == 'same'");
        Trace::of(&shop.read("a.ngc"))
    };
    browser.open(&editor.address);
    browser.settle();
    assert!(text("disk").contains("a.ngc is not on disk yet") && text("verdict").contains("3 warnings"));
    press("Read as inches");
    press("Skip blue");
    browser.choose_material("material", 6.4, "hypertherm45-steel-6.4");
    browser.settle();
    assert_eq!(text("verdict"), "No warnings");
    let in_mm = |sheet: Sheet, x: f64| sheet.rectangle(x, 12.7, 85.725, 53.975).circle(x + 15.875, 38.1, 4.7625);
    Judge::new(in_mm(in_mm(Sheet::new(), 12.7), 114.3).dxf()).kerf(1.68).passes(&saved());

    browser.click_at((170.0, 40.0));
    press("Leave this part out");
    assert!(text("disk").contains("a.ngc on disk is NOT this program"));
    let (before, judge) = (saved(), Judge::new(in_mm(Sheet::new(), 12.7).dxf()).kerf(1.68));
    judge.passes(&before);

    let (entry, end) = ((70.0, 66.675), |trace: &Trace| *trace.cuts[1].last().unwrap());
    browser.click_at(entry);
    press("Enter here");
    let after = saved();
    judge.passes(&after);
    assert!(distance(end(&before), entry) > 20.0 && distance(end(&after), entry) < 1.5);
    let on_screen = shop.read("a.ngc");
    assert_eq!(shop.run("a.dxf -o -").says("2 edits").program, on_screen);

    browser.click_at((98.425, 30.0));
    browser.press("Restart from cut 2");
    browser.wait_for("return said.textContent.startsWith('Wrote a-from-2.ngc')");
    assert_eq!(shop.run("a.dxf -o - --from-cut 2").ok().program, shop.read("a-from-2.ngc"));

    press("Back to the job");
    press("Undo");
    assert_eq!(saved().cuts, before.cuts);
    assert_eq!(shop.run("a.dxf -o -").says("1 edit").program, shop.read("a.ngc"));
    assert_eq!(browser.errors(), json!([]));

    assert!(editor.process.try_wait().unwrap().is_none());
    drop(browser);
    assert!(editor.process.wait().unwrap().success());
}

#[test]
fn a_stranger_changes_and_learns_nothing() {
    let shop = shop();
    let editor = Editor::start(&shop, "a.dxf");
    let (Editor { host, query, .. }, plan) = (&editor, editor.plan());
    assert!(host.starts_with("127.0.0.1:") && query.len() > 40 && *query != Editor::start(&shop, "a.dxf").query);
    let port = host.split_once(':').unwrap().1;
    let strangers = [
        (String::new(), format!("Host: {host}")),
        ("token=".into(), format!("Host: {host}")),
        (format!("{}x", &query[..query.len() - 1]), format!("Host: {host}")),
        (query.clone(), format!("Host: elsewhere.invalid:{port}")),
        (query.clone(), format!("Host: {host}.elsewhere.invalid")),
        (query.clone(), format!("Host: {host}\r\nOrigin: http://elsewhere.invalid")),
        (query.clone(), format!("Host: {host}\r\nOrigin: null")),
        (query.clone(), format!("Host: {host}\r\nOrigin: http://127.0.0.1:1")),
    ];
    let shown = json!({"plan": plan["number"], "cut": 1});
    let requests = [
        ("GET /", json!(0)),
        ("POST /change", set("kerf", "2")),
        ("POST /view", shown.clone()),
        ("POST /save", shown.clone()),
        ("POST /restart", shown),
        ("POST /shop", json!({})),
        ("POST /new", json!({"name": "b"})),
        ("POST /drop", json!({"files": []})),
    ];
    for ((query, headers), (request, body)) in
        strangers.iter().flat_map(|stranger| requests.iter().map(move |request| (stranger, request)))
    {
        let answer = editor.send(&format!("{request}?{query} HTTP/1.1\r\n{headers}"), &body.to_string());
        assert_eq!(answer, (403, "403 Forbidden".into()), "{request} {query} {headers}");
    }
    assert_eq!((editor.plan(), shop.files()), (plan, vec!["a.dxf".to_string(), "dxf2nc.toml".into()]));

    let own = format!("POST /change?{query} HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{host}");
    assert_eq!(editor.send(&own, &set("kerf", "0.1").to_string()).0, 200);
    assert_eq!(editor.send(&format!("{own}\r\nContent-Length: 99999999999"), "").0, 413);
    assert_eq!(editor.send(&own, "{").0, 400);
    assert_eq!(editor.send(&format!("GET /a.dxf?{query} HTTP/1.1\r\nHost: {host}"), "").0, 404);
}

#[test]
fn the_page_can_name_no_path_and_no_wrong_value() {
    let shop = shop();
    shop.put("mine.toml", shop.run("posts grbl").program);
    let editor = Editor::start(&shop, "a.dxf");
    for (flag, value) in [
        ("output", "b.nc"),
        ("report", "b.json"),
        ("config", "mine.toml"),
        ("post", "mine.toml"),
        ("material", "mine.toml"),
        ("remnant", "a.dxf"),
        ("save-remnant", "b.dxf"),
        ("kerf", "1,5"),
        ("kerf", "1\noutput = 'b.nc'"),
        ("feed", "0"),
    ] {
        assert!(editor.ask("/change", set(flag, value))["problem"].is_string(), "{flag}");
    }
    assert_eq!(editor.save()["done"], "Wrote a.ngc and a.job.toml.");
    assert_eq!(shop.files(), ["a.dxf", "a.job.toml", "a.ngc", "dxf2nc.toml", "mine.toml"]);
    shop.run("a.dxf").says("nothing is set");
}

#[test]
fn only_what_is_on_the_screen_is_written() {
    let shop = shop();
    let editor = Editor::start(&shop, "a.dxf --units inch");
    let problem =
        |path: &str, plan: &Value| editor.ask(path, json!({"plan": plan["number"], "cut": 2}))["problem"].to_string();
    let first = editor.plan();
    assert!(problem("/restart", &first).contains("not the one on the screen"));
    editor.change(set("kerf", "1"));
    assert!(problem("/save", &first).contains("the job has changed"));
    let second = editor.plan();
    shop.put("a.dxf", Sheet::new().circle(2.0, 2.0, 1.0).dxf());
    assert!(problem("/save", &second).contains("the job has changed"));
    assert_eq!(shop.files(), ["a.dxf", "dxf2nc.toml"]);

    editor.save();
    assert_eq!((editor.plan()["on_disk"].as_str(), Trace::of(&shop.read("a.ngc")).cuts.len()), (Some("same"), 1));
    shop.put("a.ngc", "M2\n");
    assert_eq!(editor.plan()["on_disk"], "other");
}

#[test]
fn typed_flags_and_changes_go_into_the_job_file_and_its_comments_stay() {
    let shop = shop();
    shop.put(
        "a.job.toml",
        "format = 1\n# For the second shift.\nlead_in = 3\n\n[[operations]]\ncolour = \"blue\"\naction = \"skip\"\n",
    );
    let editor =
        Editor::start(&shop, "a.dxf --units inch --set z_moves=true --skip-layer 0 --start 5,5 --weld -o out/");
    shop.put("out/.keep", "");
    editor.change(set("lead-in", "0.2in"));
    editor.change(json!({"do": "operation", "layer": "0", "colour": "black", "action": "cut"}));
    editor.save();
    assert!(
        shop.read("a.job.toml").contains("# For the second shift.\nlead_in = \"0.2in\""),
        "{}",
        shop.read("a.job.toml")
    );
    let again = shop.run("a.dxf -o -");
    assert_eq!(
        (again.trace().cuts.len(), again.program.contains(" Z"), again.program),
        (4, true, shop.read("out/a.ngc"))
    );
}

#[test]
fn each_button_settles_its_notice() {
    let plate = || Sheet::new().rectangle(10.0, 10.0, 300.0, 200.0);
    let washer = |sheet: Sheet, x: f64| sheet.rectangle(x, 50.0, 60.0, 60.0).circle(x + 30.0, 80.0, 8.0);
    let lost = "[[edits]]\naction = \"mark\"\ncontour = { bounds = [0, 0, 1, 1], centre = [0, 0], length = 4 }";
    for (sheet, job, label) in [
        (plate().arc(150.0, 100.0, 30.0, 1.0, 359.0), "", "Close this gap"),
        (washer(washer(plate(), 50.0), 150.0), "", "This is the sheet"),
        (Sheet::new().circle(-20.0, 0.0, 50.0), "", "Move it to 0,0"),
        (plate(), "table = \"305x205\"", "Move it to 0,0"),
        (plate().circle(330.0, 100.0, 40.0), "", "Weld them into one"),
        (plate().raw("0 CIRCLE|8 Construction|10 50|20 50|40 20"), "", "Cut this layer"),
        (plate().raw("0 CIRCLE|62 1|10 50|20 50|40 20"), "", "Cut them all"),
        (Sheet::new().rectangle(0.5, 0.5, 3.375, 2.125), "", "The size is right"),
        (plate(), lost, "Remove this edit"),
    ] {
        let shop = shop();
        shop.put("a.dxf", sheet.dxf()).put("a.job.toml", format!("format = 1\n{job}"));
        let editor = Editor::start(&shop, "a.dxf");
        let fixes = editor.plan()["sheets"][0]["fixes"][0].take();
        let fix = fixes.as_array().into_iter().flatten().find(|fix| fix["label"] == label);
        editor.change(fix.unwrap_or_else(|| panic!("{label}: {fixes}"))["change"].clone());
        let job = editor.plan()["sheets"][0]["job"].take();
        assert_eq!((&job["refusal"], &job["warnings"]), (&Value::Null, &json!([])), "{label}");
    }
}

#[test]
fn a_change_cancels_the_planning_under_way() {
    let shop = shop();
    shop.put(
        "a.dxf",
        (0..16).fold(Sheet::new(), |sheet, i| sheet.random_at((10.0 + 600.0 * f64::from(i), 10.0), 1)).dxf(),
    );
    let editor = Editor::start(&shop, "a.dxf --threads 1");
    std::thread::scope(|scope| {
        let view = scope.spawn(|| editor.ask("/view", json!({"plan": 0})));
        for feed in (1000..).take_while(|_| !view.is_finished()) {
            editor.change(set("feed", &feed.to_string()));
        }
        assert_eq!(view.join().unwrap(), json!({"is_cancelled": true}));
    });
}
