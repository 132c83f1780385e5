//! The page names no path outside the shop's folder, and sends no more than the stated limit.

use super::set_up::store;
use super::*;

const NO_PLAIN_NAMES: [&str; 9] = ["../x", "..", "a/b", "a\\b", "C:x", ".x", "nul", "COM1.x", "a\nb"];

#[test]
fn no_name_reaches_out_of_the_folder() {
    let shop = shop("");
    shop.put("inner/dxf2nc.toml", shop.read("dxf2nc.toml") + "stock = '900x500'");
    let (editor, before) = (Editor::start(&shop, "--config inner/dxf2nc.toml"), shop.files());
    for name in NO_PLAIN_NAMES {
        assert!(editor.ask("/new", json!({"name": name}))["problem"].is_string(), "{name}");
        assert!(store(&editor, json!({"output": name}))["problem"].is_string(), "{name}");
    }
    assert!(editor.ask("/open", json!({"name": "../base.dxf"}))["problem"].is_string());
    assert!(store(&editor, json!({"post": "../dxf2nc.toml"}))["problem"].is_string());

    editor.ask("/new", json!({"name": "o"}));
    let names = NO_PLAIN_NAMES.map(|name| format!("{name}.dxf"));
    for name in names.iter().map(String::as_str).chain(["dxf2nc.toml", "a.job.toml", "a.dwg"]) {
        assert!(editor.send_files("/drop", &[(name, &drawing("cap"))])["problem"].is_string(), "{name}");
    }
    assert!(editor.ask("/remnant", json!({"do": "pick", "name": "../base.dxf"}))["problem"].is_string());
    assert!(
        editor.ask("/remnant", json!({"do": "type", "size": "../base.dxf", "is_in_inches": false}))["problem"]
            .is_string()
    );
    assert_eq!(std::fs::read_dir(shop.path("inner")).unwrap().count(), 1);

    let list = format!("File,Qty\n../../../base.dxf,1\n{},1\n", shop.path("cap.dxf").display());
    assert!(
        editor.send_files("/drop", &[("list.csv", &list)])["problem"].as_str().unwrap().contains("2 rows to correct")
    );
    assert_eq!(shop.files(), before);
}

#[test]
fn a_drop_over_the_stated_limit_is_refused_before_it_is_sent() {
    let shop = shop("");
    let editor = Editor::start(&shop, "cap.dxf");
    let head = |request: &str| format!("{request}?{} HTTP/1.1\r\nHost: {}", editor.query, editor.host);
    assert!(editor.send(&head("GET /"), "").1.contains("At most <span id=\"megabytes\">50</span> MB"));
    for path in ["POST /drop", "POST /import"] {
        assert_eq!(editor.send(&format!("{}\r\nContent-Length: 50000001", head(path)), "").0, 413);
        assert_eq!(editor.send(&head(path), "{\"files\": [[\"a.dxf\", 99]]}\nshort").0, 400);
    }
    assert_eq!(editor.send(&format!("{}\r\nContent-Length: 20000", head("POST /machine")), "").0, 413);
}

#[test]
fn a_window_that_shows_another_order_changes_nothing() {
    let shop = shop("");
    let editor = Editor::start(&shop, "cap.dxf");
    editor.change(json!({"do": "set", "values": [["feed", "900"]]}));
    assert_eq!(editor.ask("/shop", json!({}))["shop"]["unsaved"], "cap");
    assert_eq!(editor.ask("/new", json!({"name": "o"}))["order"], 2);
    for (order, is_refused) in [(1, true), (2, false)] {
        let head = format!("POST /change?{} HTTP/1.1\r\nHost: {}\r\nX-Order: {order}", editor.query, editor.host);
        assert_eq!(editor.send(&head, r#"{"do": "undo"}"#).1.contains("another window"), is_refused);
    }
}
