//! The machine and its materials, as the page stores them.

use super::*;

/// The answer to a form that has these values and no others.
pub fn store(editor: &Editor, values: Value) -> Value {
    let mut form = json!({"post": "linuxcnc", "variables": {}, "units": "", "table": "", "stock": "", "material": "", "output": "", "prices": {}});
    form.as_object_mut().unwrap().extend(values.as_object().unwrap().clone());
    editor.ask("/machine", form)
}

#[test]
fn a_controller_is_not_stored_without_the_variables_that_it_needs() {
    let shop = Shop::new();
    let editor = Editor::start(&shop, "");
    for (values, words) in [
        (json!({"post": "fanuc-laser", "variables": {"beam_on": "9001"}}), "beam_off"),
        (json!({"post": "fanuc-laser", "variables": {"beam_on": "soon", "beam_off": "9002"}}), "whole number"),
        (json!({"table": "large"}), "large"),
        (json!({"prices": {"setup": "1,200"}}), "no price"),
        (json!({"material": "cheese"}), "cheese"),
    ] {
        assert!(store(&editor, values)["problem"].as_str().unwrap().contains(words), "{words}");
    }
    assert!(shop.files().is_empty());
    let variables = json!({"beam_on": "9001", "beam_off": "9002"});
    store(&editor, json!({"post": "fanuc-laser", "variables": variables, "units": "inch", "table": "8 x 4"}));
    assert_eq!(shop.files()[0], "Cut with dxf2nc.desktop");
    let program = shop.put("12.dxf", drawing("cap")).run("12.dxf -o -").program;
    assert!(program.contains("G20") && program.contains("M98 P9001"), "{program}");
    shop.put("13.dxf", drawing("base")).run("13.dxf -o -").refused("8 x 4 in");
}

#[test]
fn what_the_page_does_not_show_stays_in_the_settings() {
    let shop = shop(
        "# For the night shift.\nlead_out = 2\noutput = '/media/stick/'\n[[operations]]\nlayer = 'X'\naction = 'skip'\n[prices]\n# As of May.\nsetup = 10 # each order",
    );
    let answer = store(
        &Editor::start(&shop, ""),
        json!({"output": "/media/stick/", "stock": "900x500", "prices": {"setup": "12,5"}}),
    );
    let settings = shop.read("dxf2nc.toml");
    for kept in [
        "# For the night shift.\nlead_out = 2",
        "/media/stick/",
        "layer = 'X'",
        "900x500",
        "# As of May.\nsetup = 12.5 # each order",
    ] {
        assert!(settings.contains(kept), "{answer}\n{settings}");
    }
    shop.run("cap.dxf -o -").ok().says("price    12.50");
}

#[test]
fn a_material_is_corrected_and_a_table_is_imported() {
    let shop = shop("[materials.Mine]\nunits = 'inch'\nthickness = 0.25\nfeed = 40 # tested\nkerf = 0.06");
    let editor = Editor::start(&shop, "");
    let correct = |from: &str, name: &str, values: Value, is_in_inches: bool| {
        editor.ask("/material", json!({"from": from, "name": name, "values": values, "is_in_inches": is_in_inches}))
    };
    correct(STEEL, STEEL, json!({"feed": "50", "pierce_delay": "0,9"}), true);
    correct("Mine", "mine", json!({"kerf": "1,4"}), false);
    assert!(correct("Mine", "../other.toml", json!({}), false)["problem"].is_string());
    assert!(correct("Mine", "Mine", json!({"power": "1,000"}), false)["problem"].is_string());
    assert!(correct("Mine", STEEL, json!({}), false)["problem"].is_string());
    assert!(correct("Mine", "Mine", json!({"kerf": "-1"}), false)["problem"].is_string());
    let table = "[MATERIAL_NUMBER_1]\nNAME = Ours\nKERF_WIDTH = 1.3\nCUT_HEIGHT = 1.5\nCUT_SPEED = 2500\n";
    assert!(editor.send_files("/import", &[("material.cfg", table)])["problem"].as_str().unwrap().contains("units"));
    let tools = "[Tool0]\nType=PlasmaTool\nName=Ours\nKerf\\ width=1.3\nFeed\\ rate=2500\n";
    assert!(editor.send_files("/import", &[("a.tools", tools)])["done"].as_str().unwrap().contains("Read 1 material"));
    assert!(editor.send_files("/import", &[("a.tools", tools)])["done"].as_str().unwrap().contains("replace"));

    for (material, values) in [(STEEL, [1270.0, KERF]), ("mine", [1016.0, 1.4]), ("ours", [2500.0, 1.3])] {
        let run = shop.run(&format!("cap.dxf --material {material} -o - --report report.json"));
        assert_eq!(["feed", "kerf"].map(|key| run.ok().report["process"][key].as_f64().unwrap()), values);
    }
    assert!(shop.read("dxf2nc.toml").contains("feed = 40 # tested"));
}
