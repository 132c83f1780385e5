//! Drawings, part lists and remnants that are added to an order.

use super::*;

fn new_order(shop: &Shop) -> Editor {
    let editor = Editor::start(shop, "");
    assert_eq!(editor.ask("/new", json!({"name": "o"})), json!({"order": 1}));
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
    assert_eq!((&third["suits"], &third["doubt"]), (&json!(false), &json!("The order cap has it already")));
}

#[test]
fn what_is_left_of_a_cut_sheet_keeps_its_file_and_a_cut_remnant_stays_in_its_order() {
    let shop = shop("stock = '900x500'");
    let editor = Editor::start(&shop, "base.dxf --crop --remnant 600x200");
    editor.ask("/remnant", json!({"do": "save-left", "is_wanted": true}));
    editor.save();
    let left = shop.read("remnants/left of base.dxf");
    assert_eq!(editor.ask("/rack", json!({}))["rack"], json!([]));
    assert!(Editor::start(&shop, "cap.dxf").ask("/rack", json!({})).to_string().contains("is not marked as cut"));

    editor.ask("/mark", json!({"plan": editor.plan()["number"], "number": 1, "is_cut": true}));
    assert!(editor.ask("/remnant", json!({"do": "remove", "number": 0}))["problem"].is_string());
    editor.set_for("base", "copies", "2");
    editor.save();
    assert_eq!(shop.read("remnants/left of base.dxf"), left);
    assert!(!left.is_empty() && shop.path("remnants/left of base-2.dxf").is_file());
}

#[test]
fn a_list_that_is_refused_changes_no_drawing_and_one_that_is_dropped_again_doubles_nothing() {
    let shop = shop("stock = '900x500'");
    let editor = new_order(&shop);
    let list = |count: &str| format!("File,Qty,Material\nlug,{count},{STEEL}\nlug,1,hypertherm45-steel-3\n");
    editor.send_files("/drop", &[("list.csv", &list("5")), ("lug.dxf", &drawing("tag"))]);
    assert!(
        editor.send_files("/drop", &[("list.csv", &list("some")), ("lug.dxf", &drawing("cap"))])["problem"].is_string()
    );
    assert_eq!(shop.read("drawings/o/lug.dxf"), drawing("tag"));
    assert!(editor.send_files("/drop", &[("list.csv", &list("3"))])["warnings"].to_string().contains("from 5 to 3"));
    editor.save();
    assert_eq!(shop.files().iter().filter(|name| name.ends_with(".job.toml")).count(), 2);

    editor.change(json!({"do": "for-part", "name": "lug", "change": {"do": "remove-part"}}));
    assert_eq!(editor.plan()["on_disk"], "other");
}

#[test]
fn a_list_that_follows_its_drawings_shares_them_out() {
    let shop = shop("stock = '900x500'");
    let editor = new_order(&shop);
    editor.send_files("/drop", &[("lug.dxf", &drawing("tag")), ("lid.dxf", &drawing("cap"))]);
    let list = "File,Qty,Material\nlug,2,hypertherm45-steel-3\nlid,3,hypertherm45-steel-2\n";
    assert!(
        editor.send_files("/drop", &[("list.csv", list)])["warnings"]
            .to_string()
            .contains("an order of hypertherm45-steel-3")
    );
    editor.save();
    assert_eq!(names_on(&stored_sheets(&shop, "o")), ["lug"; 2]);
    assert!(
        shop.read("o.ngc").contains("Material hypertherm45-steel-3")
            && shop.read("o-hypertherm45-steel-2.job.toml").contains("lid=3")
    );
}

#[test]
fn an_order_with_no_stock_shows_its_parts_is_kept_and_keeps_its_material() {
    let shop = shop("");
    let editor = new_order(&shop);
    editor.send_files("/drop", &[("lug.dxf", &drawing("tag")), ("lid.dxf", &drawing("cap"))]);
    editor.set_for("lug", "copies", "4");
    assert_eq!(editor.plan()["thumbnails"][1][1]["bounds"], json!([0.0, 0.0, 120.0, 80.0]));
    assert!(editor.save()["problem"].as_str().unwrap().contains("choices are kept") && shop.read("o.ngc").is_empty());

    shop.put("dxf2nc.toml", shop.read("dxf2nc.toml").replace(STEEL, "hypertherm45-steel-3") + "stock = '900x500'");
    let again = Editor::start(&shop, "");
    again.ask("/open", json!({"name": again.ask("/shop", json!({}))["shop"]["recent"][0]["id"]}));
    let plan = again.plan();
    assert_eq!((&plan["process"]["material"], &plan["sheets"][0]["job"]["warnings"]), (&json!(STEEL), &json!([])));
    assert_eq!(copies_of(&plan["arrangement"]["sheets"][0]).len(), 5);
}

#[test]
fn a_remnant_that_the_layout_no_longer_leaves_is_removed() {
    let shop = shop("stock = '900x200'");
    let editor = Editor::start(&shop, "base.dxf --crop --remnant 600x200 --copies 4 --rotate none --margin 45");
    editor.ask("/remnant", json!({"do": "save-left", "is_wanted": true}));
    editor.save();
    let saved = || std::fs::read_dir(shop.path("remnants")).unwrap().count();
    assert_eq!((stored_sheets(&shop, "base").len(), saved()), (2, 1));
    editor.set_for("base", "copies", "7");
    editor.save();
    assert_eq!((stored_sheets(&shop, "base").len(), saved()), (2, 1));
    editor.set_for("base", "copies", "3");
    assert!(editor.save()["done"].as_str().unwrap().contains("Removed") && saved() == 0);
}

#[test]
fn the_page_is_told_which_programs_on_the_disk_are_wrong() {
    let shop = shop("");
    let editor = Editor::start(&shop, "base.dxf --copies 3 --stock 200x150");
    let on_disk = || json!([editor.plan()["on_disk"], editor.plan()["concerned"]]);
    editor.save();
    assert_eq!(on_disk(), json!(["same", ["base-1.ngc", "base-2.ngc", "base-3.ngc"]]));
    std::fs::remove_file(shop.path("base-2.ngc")).unwrap();
    assert_eq!(on_disk(), json!(["missing", ["base-2.ngc"]]));
    shop.put("base-3.ngc", "M2");
    assert_eq!(on_disk(), json!(["other", ["base-3.ngc"]]));
    editor.change(json!({"do": "set", "values": [["gap", "0.1"]]}));
    assert_eq!(on_disk(), json!(["other", ["base-1.ngc", "base-3.ngc"]]));
}

#[test]
fn a_sheet_whose_copies_have_not_moved_still_says_which_others_are_cut() {
    let shop = shop("");
    let editor = Editor::start(&shop, "base.dxf --copies 3 --stock 200x150");
    editor.save();
    let file = shop.read("base.job.toml");
    for number in [3, 1] {
        let mut marked: toml::Table = file.parse().unwrap();
        marked["sheets"][number - 1].as_table_mut().unwrap().insert("cut".into(), true.into());
        shop.put("base.job.toml", marked.to_string());
        for sheet in editor.plan()["sheets"].as_array().unwrap() {
            assert!(sheet["job"]["figures"].to_string().contains(&format!("1 part on sheet {number};")), "{number}");
        }
    }
}

#[test]
fn a_bare_number_is_refused_until_a_drawing_gives_its_unit() {
    let shop = shop("");
    let editor = new_order(&shop);
    assert_eq!(editor.plan()["units"], Value::Null);
    let problem = |path: &str, request: Value| editor.ask(path, request)["problem"].take();
    let kerf =
        |text: &str| problem("/change", json!({"do": "type", "flag": "kerf", "text": text, "is_in_inches": null}));
    assert!(kerf("0.06").to_string().contains("needs its unit") && kerf("0.06in").is_null() && kerf("0").is_null());
    let remnant = problem("/remnant", json!({"do": "type", "size": "30 x 20", "is_in_inches": null}));
    assert!(remnant.to_string().contains("needs its unit"));
    assert!(problem("/remnant", json!({"do": "type", "size": "30 x 20 in", "is_in_inches": null})).is_null());
    editor.send_files("/drop", &[("gussets.dxf", &String::from_utf8(sample("gussets-inch")).unwrap())]);
    assert_eq!(editor.plan()["units"], "inch");
}
