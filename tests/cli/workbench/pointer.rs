//! The sheet under the pointer and the keys, and the warnings beside it, in headless Chromium.

use super::*;

const LEFT: char = '\u{e012}';
const RIGHT: char = '\u{e014}';
const ESCAPE: char = '\u{e00c}';
const DELETE: char = '\u{e017}';
/// The web and two kerfs.
const GAP: f64 = 7.63;

/// A base and a cap, with their lower left corners at 100,100 and 600,100.
fn desk_with_two_parts(shop: &Shop) -> Desk {
    let copy = |name: &str, x: u32| format!("{{ drawing = '{name}', part = 1, turn = [1, 0], shift = [{x}, 100] }}");
    let copies = [copy("base", 100), copy("cap", 600)].join(", ");
    let sheet = format!("number = 1\nplate = '900x500'\nlaid-out-for = 'hand'\nshapes = {{}}\ncopies = [{copies}]");
    shop.put(
        "o.job.toml",
        format!("format = 1\nstock = '900x500'\ndrawings = ['base.dxf', 'cap.dxf']\n[[sheets]]\n{sheet}"),
    );
    Desk::open(shop, "o.job.toml")
}

/// The lower left corner of the cap, as the server has planned it.
fn corner_of_cap(desk: &Desk) -> Xy {
    desk.settle();
    let cap = desk.run("return state.plan.arrangement.sheets[0].copies.find(copy => copy.drawing == 'cap')");
    let [left, bottom, ..] = laid::bounds(&PARTS[4].1.iter().map(|&corner| on_copy(&cap, corner)).collect::<Vec<_>>());
    (left, bottom)
}

fn is_red(desk: &Desk) -> bool {
    desk.run("return board.classList.contains('no-room')") == true
}

#[test]
fn a_copy_slides_up_to_its_neighbours_and_is_red_where_it_cannot_lie() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("");
    let desk = desk_with_two_parts(&shop);
    desk.drag(&[(670.0, 170.0), (400.0, 170.0), (325.0, 170.0)]);
    let (x, y) = corner_of_cap(&desk);
    assert_near(x, 260.0 + GAP, 0.02);
    assert_near(y, 100.0, 0.01);

    desk.drag(&[(x + 70.0, 170.0), (220.0, 170.0)]);
    assert!(is_red(&desk) && desk.text("said").contains("no room") && corner_of_cap(&desk) == (x, y));
    desk.keys(&ESCAPE.to_string());
    assert!(!is_red(&desk));

    desk.drag(&[(x + 70.0, 170.0), (500.0, 120.0), (500.0, 68.0)]);
    assert_near(corner_of_cap(&desk).1, 10.0, 0.02);
    desk.save();
    judge_of(&stored_sheets(&shop, "o")[0]).passes(&Trace::of(&shop.read("o.ngc")));
    assert_eq!((desk.text("verdict"), desk.errors()), ("No warnings".into(), json!([])));
}

#[test]
fn the_keys_select_move_turn_pin_add_and_delete() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("");
    let desk = desk_with_two_parts(&shop);
    let selected =
        || desk.run("return [state.copy.drawing, state.copy.turn, state.copy.pinned == true, job.parts.length]");
    desk.keys(&format!("nn{RIGHT}{RIGHT}{RIGHT}{LEFT}"));
    assert_eq!(corner_of_cap(&desk), (602.0, 100.0));
    desk.keys("r");
    assert_eq!((corner_of_cap(&desk), selected()), ((602.0, 100.0), json!(["cap", [0, 1], true, 2])));
    desk.keys("p");
    desk.settle();
    assert_eq!(selected(), json!(["cap", [0, 1], false, 2]));
    desk.keys("a");
    desk.wait_for(
        "return !state.isBehind && job.parts.length == 3 && state.copy == state.arrangement.sheets[0].copies[2]",
    );
    desk.keys(&DELETE.to_string());
    assert_eq!((corner_of_cap(&desk), desk.run("return job.parts.length")), ((602.0, 100.0), json!(2)));
    desk.act("Undo");
    assert_eq!(desk.run("return document.querySelector(\"[aria-label='Copies of cap']\").value"), "2");
    desk.act("Redo");
    assert_eq!((desk.run("return job.parts.length"), desk.errors()), (json!(2), json!([])));
}

#[test]
fn many_warnings_of_one_kind_are_one_card_that_steps_through_their_places() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("");
    let slit =
        |sheet: Sheet, i: u32| sheet.line((40.0 + 20.0 * f64::from(i), 60.0), (40.0 + 20.0 * f64::from(i), 120.0));
    shop.put("sign.dxf", (0..40).fold(Sheet::new().rectangle(20.0, 20.0, 900.0, 200.0), slit).dxf());
    let desk = Desk::open(&shop, "sign.dxf");
    let is_in_view = |id: &str| {
        desk.run(&format!("const box = document.getElementById('{id}').getBoundingClientRect(); return box.height > 0 && box.bottom <= innerHeight"))
    };
    assert!(desk.text("notices").contains("1 of 40") && desk.run("return notices.children.length") == 1);
    assert!(["material", "legend", "hint"].iter().all(|id| is_in_view(id) == true));
    let ids = "const ids = [...document.querySelectorAll('[id]')].map(own => own.id); return ids.filter((id, i) => ids.indexOf(id) < i)";
    assert_eq!(desk.run(ids), json!([]));
    desk.press("Next");
    let off_centre = "return Math.abs(onScreen(job.warnings[1].place)[0] - board.clientWidth / 2)";
    assert!(desk.text("notices").contains("2 of 40") && desk.run(off_centre).as_f64().unwrap() < 20.0);

    // The advice of this warning names a flag on the command line, and so does the help of many controls.
    shop.run("sign.dxf -o -").says("--open skip");
    let all_words = "return document.body.textContent.replace(/import .*/, '') + [...document.querySelectorAll('[title], [placeholder]')].map(own => own.title + own.placeholder)";
    let words = desk.run(all_words).as_str().unwrap().to_string();
    assert!(words.contains("“Open paths”: skip") && !words.contains("--") && !words.contains('`'), "{words}");
}

#[test]
fn a_part_is_corrected_without_leaving_the_order_and_its_name_stays_text() {
    if !have("chromedriver") {
        return;
    }
    const NAME: &str = "<img src=x onerror=document.body.remove()>";
    let shop = shop("stock = '900x500'");
    shop.put("o.job.toml", format!("format = 1\ndrawings = ['base.dxf', '{NAME}.dxf']"));
    shop.put(
        &format!("{NAME}.dxf"),
        with_part(Sheet::new(), &json!({"drawing": "cap", "turn": [1, 0], "shift": [0, 0]}))
            .line((70.0, 70.0), (70.0, 90.0))
            .dxf(),
    );
    let desk = Desk::open(&shop, "o.job.toml");
    assert!(desk.text("parts").contains(&format!("{NAME}\n100 x 100 mm\n1 warning")), "{}", desk.text("parts"));
    desk.press("Correct this part");
    desk.wait_for("return state.part != null");
    desk.click_at((70.0, 80.0));
    desk.act("Leave it out");
    desk.act("Back to the sheet");
    desk.save();
    assert_eq!((desk.text("verdict"), Trace::of(&shop.read("o.ngc")).cuts.len()), ("No warnings".into(), 4));
    assert!(shop.read(&format!("{NAME}.job.toml")).contains("leave-out"));
    assert_eq!(shop.run("o.job.toml -o -").ok().program, shop.read("o.ngc"));

    desk.press("Print");
    desk.wait_for("return printed == 1");
    assert_eq!(desk.run("return document.images.length"), 0);
    desk.act("Undo");
    desk.save();
    assert!(!shop.read(&format!("{NAME}.job.toml")).contains("leave-out") && desk.errors() == json!([]));
}

#[test]
fn a_change_on_one_sheet_leaves_the_page_with_the_right_picture_of_each() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("");
    let desk = Desk::open(&shop, "o.job.toml base.dxf cap.dxf --copies base=12 --copies cap=6 --stock 600x400");
    let kept = "return state.plan.sheets.map((sheet, i) => sheet.job.steps === before[i].job.steps)";
    desk.run("window.before = state.plan.sheets");
    desk.keys("n");
    desk.act("Cut last");
    let kept: Vec<bool> = serde_json::from_value(desk.run(kept)).unwrap();
    assert!(kept.len() > 1 && !kept[0] && kept[1..].iter().all(|&is_kept| is_kept), "{kept:?}");
    let afresh = "return fetch('/view' + location.search, {method: 'POST', body: '{\"plan\": 0}'})
        .then(answer => answer.json()).then(({plan}) => plan.sheets)";
    assert_eq!(desk.run("return state.plan.sheets"), desk.run(afresh));
}

#[test]
fn the_parts_and_a_sketch_of_all_their_copies_show_while_the_layout_is_searched_for() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("");
    let browser = Browser::start(&shop);
    let editor = Editor::start(&shop, "base.dxf gusset.dxf --copies 30 --stock 900x500 --rotate any --time-limit 600");
    browser.open(&editor.address);
    browser.wait_for("return state.isASketch && state.draft != null");
    let shown = "return [parts.children.length, state.arrangement.sheets.flatMap(sheet => sheet.copies).length]";
    assert_eq!((browser.run(shown), browser.errors()), (json!([2, 60]), json!([])));
}
