//! Changes to single copies, as the server takes them.

use super::*;

const ORDER: &str = "o.job.toml base.dxf cap.dxf --copies base=3 --copies cap=2 --stock 900x500";

fn sheets_of(editor: &Editor) -> Vec<Value> {
    serde_json::from_value(editor.plan()["arrangement"]["sheets"].take()).unwrap()
}

/// Gives the answer to a change of the first copy of a drawing.
fn act_on(editor: &Editor, name: &str, action: Value) -> Value {
    let sheet = &sheets_of(editor)[0];
    let copy = copies_of(sheet).iter().find(|copy| copy["drawing"] == name).unwrap();
    editor.ask("/change", json!({"do": "copy", "sheet": sheet["number"], "copy": copy, "action": action}))
}

fn move_to(x: f64, y: f64) -> Value {
    json!({"move": {"turn": [1, 0], "shift": [x, y]}})
}

fn pinned(editor: &Editor) -> Vec<Value> {
    sheets_of(editor).iter().flat_map(copies_of).filter(|copy| copy["pinned"] == true).cloned().collect()
}

fn warnings(editor: &Editor) -> Vec<Value> {
    editor.plan()["sheets"][0]["job"]["warnings"].as_array().unwrap().iter().map(|own| own["kind"].clone()).collect()
}

#[test]
fn a_copy_is_added_and_deleted_with_its_quantity_and_no_other_moves() {
    let shop = shop("");
    let editor = Editor::start(&shop, ORDER);
    let before = copies_of(&sheets_of(&editor)[0]).to_vec();
    act_on(&editor, "cap", json!("add"));
    let added = copies_of(&sheets_of(&editor)[0]).to_vec();
    assert_eq!((&added[..5], added.len(), &added[5]["drawing"]), (&before[..], 6, &json!("cap")));
    act_on(&editor, "base", json!("delete"));
    editor.save();
    let saved = stored_sheets(&shop, "o");
    assert!(copies_of(&saved[0]).len() == 5 && copies_of(&saved[0]).iter().all(|copy| added.contains(copy)));
    assert!(["cap=3", "base=2"].iter().all(|quantity| shop.read("o.job.toml").contains(quantity)));
    judge_of(&saved[0]).passes(&Trace::of(&shop.read("o.ngc")));
    assert_eq!(shop.run("o.job.toml -o -").ok().program, shop.read("o.ngc"));

    for (step, wanted) in [("undo", &added), ("undo", &before), ("redo", &added)] {
        editor.change(json!({"do": step}));
        assert_eq!(copies_of(&sheets_of(&editor)[0]), wanted, "{step}");
    }
}

#[test]
fn a_copy_that_is_put_where_it_cannot_lie_gives_no_program() {
    let shop = shop("");
    let editor = Editor::start(&shop, ORDER);
    let sheet = &sheets_of(&editor)[0];
    let (x, y) = on_copy(copies_of(sheet).iter().find(|copy| copy["drawing"] == "base").unwrap(), (80.0, 55.0));
    let askew = json!({"move": {"turn": [0.8, 0.6], "shift": [700, 200]}});
    for action in [move_to(x - 40.0, y - 40.0), move_to(795.0, 100.0), askew] {
        act_on(&editor, "cap", action);
        let plan = editor.plan();
        assert!(plan["sheets"][0]["job"]["refusal"]["message"].as_str().unwrap().starts_with("a copy cannot lie"));
        assert!(editor.save()["problem"].is_string());
        editor.change(json!({"do": "undo"}));
    }
    assert!(act_on(&editor, "cap", json!({"move": {"turn": [2, 0], "shift": [700, 200]}}))["problem"].is_string());
    assert!(shop.read("o.ngc").is_empty());
}

#[test]
fn a_pin_holds_through_new_layouts_and_is_never_lost_in_silence() {
    let shop = shop("");
    let editor = Editor::start(&shop, ORDER);
    act_on(&editor, "cap", move_to(700.0, 200.0));
    let pin = pinned(&editor);
    editor.change(json!({"do": "lay-out-rest"}));
    assert_eq!(pinned(&editor), pin);
    editor.set_for("base", "copies", "30");
    editor.save();
    assert_eq!((pinned(&editor), warnings(&editor), pin.len()), (pin, vec![], 1));
    for sheet in stored_sheets(&shop, "o") {
        judge_of(&sheet).passes(&Trace::of(&shop.read(&format!("o-{}.ngc", sheet["number"]))));
    }

    shop.run("o.job.toml --copies base=2 --stock 700x500 -o -").says("cannot keep 1 pinned copy of \"cap\"");
    editor.change(json!({"do": "set", "values": [["margin", "120"]]}));
    assert_eq!((pinned(&editor), warnings(&editor)), (vec![], vec![json!("lost-pin")]));
}

#[test]
fn a_copy_is_cut_first_or_last_and_a_crop_stays_last_of_all() {
    for flags in ["", "--crop", "--tabs 2", "--rules shortest", "--join chain --pierce-overhead 9", "--solver greedy"] {
        let shop = shop("");
        let editor = Editor::start(&shop, &format!("{ORDER} {flags}"));
        act_on(&editor, "cap", json!({"when": "first"}));
        act_on(&editor, "base", json!({"when": "last"}));
        editor.save();
        assert_eq!(warnings(&editor), Vec::<Value>::new(), "{flags}");
        let mut cuts = Trace::of(&shop.read("o.ngc")).cuts;
        if flags == "--crop" {
            assert_eq!(cuts.pop().unwrap().len(), 2);
        }
        for (when, cut) in [("first", &cuts[0]), ("first", &cuts[1]), ("last", &cuts[cuts.len() - 1])] {
            let copy = pinned(&editor).into_iter().find(|copy| copy["when"] == when).unwrap();
            let own = Judge::new(with_part(Sheet::new(), &copy).dxf());
            assert!(own.clearance(cut[cut.len() / 2]) < KERF, "{flags}: {when}");
        }
    }
}

#[test]
fn a_drawing_of_several_parts_loses_a_whole_copy_and_moves_as_one_if_it_must() {
    let shop = shop("");
    shop.put("set.dxf", Sheet::new().rectangle(0.0, 0.0, 90.0, 60.0).circle(150.0, 30.0, 30.0).dxf());
    let parts =
        |editor: &Editor| Vec::from_iter(copies_of(&sheets_of(editor)[0]).iter().map(|copy| copy["part"].clone()));
    let editor = Editor::start(&shop, "set.dxf --copies fill --stock 500x300");
    let filled = parts(&editor).len();
    act_on(&editor, "set", json!("delete"));
    assert_eq!(parts(&editor).iter().filter(|&part| part == 2).count() * 2, filled - 2);
    assert!(
        editor.save()["done"].is_string()
            && shop.read("set.job.toml").contains(&format!("copies = {}", filled / 2 - 1))
    );

    let editor = Editor::start(&shop, "set.dxf --copies 2 --stock 900x500 --as-one set");
    act_on(&editor, "set", move_to(600.0, 300.0));
    editor.change(json!({"do": "lay-out-rest"}));
    assert_eq!((pinned(&editor).len(), parts(&editor).len(), warnings(&editor)), (2, 4, vec![]));
}

#[test]
fn a_sheet_that_is_cut_takes_no_change() {
    let shop = shop("");
    let editor = Editor::start(&shop, ORDER);
    act_on(&editor, "cap", json!({"pin": true}));
    editor.save();
    editor.ask("/mark", json!({"plan": editor.plan()["number"], "number": 1, "is_cut": true}));
    assert_eq!(editor.ask("/view", json!({"plan": 0}))["draft"]["can_undo"], false);
    assert!(act_on(&editor, "cap", json!("delete"))["problem"].as_str().unwrap().contains("marked as cut"));
}

#[test]
fn taking_a_mark_off_loses_no_pin_and_a_fill_of_several_parts_keeps_one() {
    let shop = shop("");
    let editor = Editor::start(&shop, "base.dxf --copies 2 --stock 200x150");
    let mark =
        |is_cut: bool| editor.ask("/mark", json!({"plan": editor.plan()["number"], "number": 1, "is_cut": is_cut}));
    editor.save();
    mark(true);
    let second = &sheets_of(&editor)[1];
    editor.change(json!({"do": "copy", "sheet": 2, "copy": second["copies"][0], "action": {"pin": true}}));
    assert!(mark(false)["problem"].is_string());
    editor.save();
    assert!(mark(false)["done"].is_string() && pinned(&editor).len() == 1);

    shop.put("set.dxf", Sheet::new().rectangle(0.0, 0.0, 90.0, 60.0).circle(150.0, 30.0, 30.0).dxf());
    let editor = Editor::start(&shop, "set.dxf --copies fill --stock 500x300");
    act_on(&editor, "set", json!({"pin": true}));
    editor.change(json!({"do": "lay-out-rest"}));
    assert_eq!(pinned(&editor).len(), 1);
}

#[test]
fn a_lost_pin_is_told_apart_from_its_planning_and_one_that_is_taken_off_is_not() {
    let shop = shop("");
    let editor = Editor::start(&shop, ORDER);
    act_on(&editor, "cap", move_to(700.0, 200.0));
    assert_eq!(pinned(&editor).len(), 1);
    editor.change(json!({"do": "set", "values": [["margin", "120"]]}));
    let told = || editor.ask("/view", json!({"plan": 0}))["warnings"].to_string();
    assert!(told().contains("could not keep every pin"));
    act_on(&editor, "cap", json!({"pin": true}));
    act_on(&editor, "cap", json!({"pin": false}));
    assert_eq!(told(), "[]");
}
