//! Drawings, part lists and remnants that are added to an order.

use super::*;

fn new_order(shop: &Shop) -> Editor {
    let editor = Editor::start(shop, "");
    assert_eq!(editor.ask("/new", json!({"name": "o"})), json!({}));
    editor
}

fn names_on(sheets: &[Value]) -> Vec<&str> {
    let mut names = Vec::from_iter(sheets.iter().flat_map(copies_of).map(|copy| copy["drawing"].as_str().unwrap()));
    names.sort();
    names
}

#[test]
fn a_part_list_gives_quantities_and_each_further_material_an_order_of_its_own() {
    let (shop, lug) = (shop("stock = '900x500'"), drawing("tag"));
    let editor = new_order(&shop);
    let list = format!("File;Qty;Material;Turns\nlug;2;{STEEL};none\ncap;1;{STEEL};\nlug;3;hypertherm45-steel-3;\n");
    assert!(
        editor.send_files("/drop", &[("list.csv", &list)])["problem"].as_str().unwrap().contains("no drawing lug.dxf")
    );
    let told = editor.send_files("/drop", &[("list.csv", &list), ("lug.dxf", &lug), ("spare.dxf", &lug)])["warnings"]
        .to_string();
    assert!(told.contains("none of spare") && told.contains("o-hypertherm45-steel-3"), "{told}");
    editor.save();
    assert_eq!(names_on(&stored_sheets(&shop, "o")), ["cap", "lug", "lug"]);
    assert!(shop.read("o.job.toml").contains("lug=none"));

    let recent = editor.ask("/shop", json!({}))["shop"]["recent"].take();
    let other = recent.as_array().unwrap().iter().find(|order| order["name"] != "o").unwrap();
    let first = editor.plan();
    editor.ask("/open", json!({"name": other["id"]}));
    assert!(
        editor.plan()["can_save"] == true
            && editor.ask("/save", json!({"plan": first["number"]}))["problem"].is_string()
    );
    editor.save();
    assert_eq!(names_on(&stored_sheets(&shop, "o-hypertherm45-steel-3")), ["lug"; 3]);
    assert!(shop.read("o-hypertherm45-steel-3.ngc").contains("Material hypertherm45-steel-3"));
}

#[test]
fn a_drawing_that_is_dropped_on_another_makes_an_order_and_can_be_taken_out_again() {
    let shop = shop("");
    let editor = Editor::start(&shop, "base.dxf --stock 900x500 --copies 2 --feed 999");
    assert!(editor.send_files("/drop", &[("lug.dxf", &drawing("tag"))])["warnings"].to_string().contains("base-order"));
    editor.save();
    assert_eq!(names_on(&stored_sheets(&shop, "base-order")), ["base", "base", "lug"]);
    assert!(shop.read("base-order.ngc").contains("F999"));

    assert!(editor.send_files("/drop", &[("lug.dxf", &drawing("cap"))])["warnings"].to_string().contains("replaces"));
    assert_eq!(editor.plan()["on_disk"], "other");
    editor.change(json!({"do": "for-part", "name": "lug", "change": {"do": "remove-part"}}));
    editor.save();
    assert_eq!(names_on(&stored_sheets(&shop, "base-order")), ["base", "base"]);
    editor.change(json!({"do": "undo"}));
    editor.save();
    assert_eq!(shop.run("base-order.job.toml -o -").ok().program, shop.read("base-order.ngc"));
    assert_eq!(names_on(&stored_sheets(&shop, "base-order")).len(), 3);
}

#[test]
fn the_units_of_one_part_are_its_own_and_every_part_is_listed_though_one_is_refused() {
    let shop = shop("stock = '900x500'");
    let editor = new_order(&shop);
    let small = Sheet::new().rectangle(0.0, 0.0, 4.0, 2.0).dxf();
    editor.send_files("/drop", &[("a.dxf", "no drawing"), ("b.dxf", &small), ("c.dxf", &drawing("cap"))]);
    editor.set_for("b", "units", "inch");
    let thumbnails = editor.plan()["thumbnails"].take();
    let facts =
        |number: usize| (thumbnails[number][1]["is_refused"] == true, thumbnails[number][1]["bounds"][2].as_f64());
    assert_eq!([facts(1), facts(2)], [(false, Some(101.6)), (false, Some(100.0))]);
    assert!(facts(0).0);
    editor.change(json!({"do": "for-part", "name": "a", "change": {"do": "remove-part"}}));
    editor.save();
    assert!(
        shop.read("drawings/o/b.job.toml").contains("units = \"inch\"") && !shop.read("o.job.toml").contains("units")
    );
}

#[test]
fn what_is_left_of_one_order_is_picked_for_the_next_of_its_material() {
    let shop = shop("stock = '900x500'");
    let first = Editor::start(&shop, "base.dxf --crop");
    first.ask("/remnant", json!({"do": "save-left", "is_wanted": true}));
    first.save();

    let (second, pick) = (Editor::start(&shop, "cap.dxf"), json!({"do": "pick", "name": "left of base.dxf"}));
    let offered = |editor: &Editor| editor.ask("/rack", json!({}))["rack"][0].take();
    assert_eq!((&offered(&second)["suits"], &offered(&second)["size"][1]), (&json!(true), &json!(500.0)));
    second.ask("/remnant", pick.clone());
    assert!(second.ask("/remnant", pick)["problem"].is_string());
    second.ask("/remnant", json!({"do": "type", "size": "20 x 12", "is_in_inches": true}));
    second.save();
    assert_eq!(second.plan()["layout"]["on_remnant"], "left of base.dxf");
    second.ask("/remnant", json!({"do": "remove", "number": 0}));
    assert_eq!(second.plan()["layout"]["stock_mm"], json!([508.0, 304.8]));

    let third = offered(&Editor::start(&shop, "tag.dxf --material hypertherm45-steel-3"));
    assert_eq!((&third["suits"], &third["taken_by"]), (&json!(false), &json!("cap")));
}
