//! Random sequences of changes, saves, drops and edits on the disk. After each step, "Saved" must be true.

use super::*;
use fastrand::Rng;
use serde_json::{Value, json};

const SEQUENCES: u64 = 6;
const STEPS: usize = 30;

/// A page, as far as the server can tell: it holds one planning, and asks whether that still is the job.
struct Page {
    editor: Editor,
    plan: Value,
}

impl Page {
    fn look(&mut self) {
        self.plan = self.editor.plan();
    }

    fn says_saved(&self) -> bool {
        let state = self.editor.ask("/state", json!({"plan": self.plan["number"]}));
        state["is_current"] == true && state["on_disk"] == "same"
    }

    /// Whatever is on the screen, which the server may refuse as out of date.
    fn send(&self, path: &str, mut body: Value) {
        body["plan"] = self.plan["number"].clone();
        self.editor.ask(path, body);
    }
}

fn settings(rng: &mut Rng) -> String {
    let material = rng.choice([THIN, THICK]).unwrap();
    job_file(&format!("post = \"linuxcnc\"\neffort = \"quick\"\nstock = \"300x200\"\nmaterial = \"{material}\""))
}

/// Does one thing, and says what.
fn step(rng: &mut Rng, shop: &Shop, page: &mut Page) -> &'static str {
    let part = rng.choice(["a", "b"]).unwrap();
    // Every width has the same digits, so that a revised file keeps its size.
    let width = f64::from(rng.u32(60..99) + 20);
    let program = rng.choice(programs(shop, ""));
    let change = |change: Value| drop(page.editor.ask("/change", change));
    match rng.u32(..16) {
        0 => page.editor.set_for(part, "copies", &rng.u32(1..5).to_string()),
        1 => change(json!({"do": "set", "values": [["feed", rng.u32(900..2000).to_string()]]})),
        2 => change(json!({"do": "undo"})),
        3 => drop(shop.put(&format!("{part}.dxf"), plate(width, 60.0))),
        4 => drop(shop.put(&format!("{part}.job.toml"), job_file(&format!("copies = {}", rng.u32(1..5))))),
        5 => drop(shop.put("dxf2nc.toml", settings(rng))),
        6 => drop(shop.run("--drop a.dxf b.dxf")),
        7 => drop(shop.run(&format!("a.dxf b.dxf --copies {part}={}", rng.u32(1..7)))),
        8 => drop(program.map(|name| shop.put(&name, shop.read(&name).replace("M3", "M4")))),
        9 => drop(program.map(|name| std::fs::remove_file(shop.path(&name)))),
        10 => page.send("/mark", json!({"number": 1, "is_cut": rng.bool()})),
        11 => page.send("/save", json!({})),
        12 => page.look(),
        _ => {
            page.look();
            page.send("/save", json!({}));
            return "a save";
        }
    }
    "another step"
}

/// The programs of the screen, made from nothing but the files as they now are and the page's own choices.
fn of_the_screen(shop: &Shop, page: &Page) -> Shop {
    let copy = Shop::new();
    for name in shop.files().into_iter().filter(|name| name.ends_with(".dxf") || name.ends_with(".toml")) {
        copy.put(&name, shop.read(&name));
    }
    let draft = page.editor.ask("/view", json!({"plan": page.plan["number"]}))["draft"].take();
    let mut job = String::from("format = 1\n");
    for (flag, value) in draft["values"].as_object().unwrap().iter().filter(|(_, value)| value["is_own"] == true) {
        job += &format!("{flag} = {}\n", value["text"]);
    }
    let quantity =
        |part: &Value| Some(format!("{}={}", part["name"].as_str()?, part["values"]["copies"]["text"].as_str()?));
    job += &format!("copies = {:?}\n", Vec::from_iter(draft["parts"].as_array().unwrap().iter().filter_map(quantity)));
    let stored = shop.read("a+b.job.toml");
    let sheets = stored.find("[[sheets]]").map_or("", |start| &stored[start..]);
    copy.put("a+b.job.toml", job + sheets).run("a.dxf b.dxf").ok();
    copy
}

/// Holds the disk against the screen: the same bytes, and the very pierces that are drawn.
fn assert_saved(shop: &Shop, page: &Page, context: &str) {
    let wanted = of_the_screen(shop, page);
    let names: Vec<&str> =
        page.plan["programs"].as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect();
    assert_eq!(programs(&wanted, ""), names, "{context}");
    for (name, sheet) in names.into_iter().zip(page.plan["sheets"].as_array().unwrap()) {
        assert_eq!(shop.read(name), wanted.read(name), "{context}: {name}");
        let (drawn, cuts) = (sheet["job"]["steps"].as_array().unwrap(), Trace::of(&shop.read(name)).cuts);
        assert_eq!(drawn.len(), cuts.len(), "{context}: {name}");
        for (step, cut) in drawn.iter().zip(cuts) {
            assert_near(distance(serde_json::from_value(step["pierce"].clone()).unwrap(), cut[0]), 0.0, 0.01);
        }
    }
}

#[test]
fn saved_always_means_that_the_disk_has_the_programs_of_the_screen() {
    let (mut saved, mut taken_down) = (0, 0);
    for seed in 0..SEQUENCES {
        let (mut rng, shop) = (Rng::with_seed(seed), Shop::new());
        shop.put("dxf2nc.toml", settings(&mut rng)).put("a.dxf", plate(90.0, 60.0)).put("b.dxf", plate(80.0, 60.0));
        let editor = Editor::start(&shop, "a.dxf b.dxf");
        let mut page = Page { plan: editor.plan(), editor };
        let mut was_saved = false;
        for number in 0..STEPS {
            let what = step(&mut rng, &shop, &mut page);
            let (context, is_saved) = (format!("seed {seed}, step {number}"), page.says_saved());
            assert!(is_saved || what != "a save", "{context}: it is not saved after a save");
            if is_saved {
                assert_saved(&shop, &page, &context);
            }
            saved += usize::from(is_saved);
            taken_down += usize::from(was_saved && !is_saved);
            was_saved = is_saved;
        }
    }
    assert!(saved > 30 && taken_down > 10, "{saved} {taken_down}");
}
