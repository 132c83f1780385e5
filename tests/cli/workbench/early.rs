//! What is pressed and typed before a planning has ended, in headless Chromium.

use super::*;

/// Saves two orders of two sheets each, and shows the list of them.
fn desk_with_two_orders(shop: &Shop) -> Desk {
    for order in ["gates", "rails"] {
        shop.run(&format!("{order}.job.toml base.dxf --copies 2 --stock 200x150")).ok();
    }
    Desk::open(shop, "")
}

/// No planning reaches the page until a script calls `release`.
fn hold_plannings_back(desk: &Desk) {
    desk.run(
        "const [fetchNow, released] = [fetch, new Promise(release => window.release = release)];
         window.fetch = async (path, how) => {
             const answer = await fetchNow(path, how);
             if (path.startsWith('/view')) await released;
             return answer;
         }",
    );
}

fn marks(shop: &Shop, order: &str) -> Vec<bool> {
    stored_sheets(shop, order).iter().map(|sheet| sheet["cut"] == true).collect()
}

#[test]
fn a_mark_that_waits_for_its_planning_goes_on_its_own_order() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("");
    let desk = desk_with_two_orders(&shop);
    hold_plannings_back(&desk);
    for button in ["gates", "Sheet 2", "Mark as cut", "‹ Orders", "rails"] {
        desk.press(button);
    }
    desk.wait_for("return said.textContent.includes('gates is written first')");
    desk.run("release()");
    desk.wait_for("return state.draft?.name == 'rails'");
    desk.settle();
    assert_eq!((marks(&shop, "gates"), marks(&shop, "rails")), (vec![false, true], vec![false, false]));
}

#[test]
fn a_restart_is_of_the_sheet_in_view_before_that_has_its_route() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("");
    let desk = desk_with_two_orders(&shop);
    hold_plannings_back(&desk);
    desk.press("gates");
    for number in [1, 2] {
        desk.press(&format!("Sheet {number}"));
        desk.press("Restart…");
        desk.wait_for(&format!("return state.restart?.whole.name == 'gates-{number}.ngc'"));
        desk.press("Back to the job");
    }
}

#[test]
fn a_bare_number_is_in_the_drawings_inches_while_they_are_laid_out_and_while_they_are_refused() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("");
    shop.put("inchy.dxf", sample("gussets-inch")).run("signs.job.toml inchy.dxf --stock 48x24in").ok();
    let desk = Desk::open(&shop, "");
    hold_plannings_back(&desk);
    desk.press("signs");
    desk.wait_for("return state.draft != null && state.units != null");
    desk.type_in("#margin", "0.5\u{e007}");
    desk.run("release()");
    desk.settle();
    desk.enter("#gap", "0.02");
    assert!(desk.text("verdict").starts_with("Refused"));
    desk.enter("#gap", "0.25");
    assert_eq!(desk.run("return [state.plan.layout.margin_mm, state.plan.layout.gap_mm]"), json!([12.7, 6.35]));
}

#[test]
fn what_waits_for_a_planning_gives_way_once_the_operator_has_moved_on() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("");
    let desk = desk_with_two_orders(&shop);
    desk.press("gates");
    desk.wait_for("return state.plan?.can_save == true");
    hold_plannings_back(&desk);
    desk.keys("na");
    for button in ["Save", "‹ Orders", "rails", "Back to gates", "Sheet 2"] {
        desk.press(button);
    }
    desk.run("release()");
    desk.notices("Saved: gates-1.ngc and 2 more");
    assert_eq!(desk.run("return [state.draft.name, state.sheetNumber, state.copy]"), json!(["gates", 2, null]));
}

#[test]
fn a_double_click_marks_a_sheet_once_and_a_metal_with_no_thickness_is_not_saved() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop("");
    let desk = Desk::open(&shop, "base.dxf --copies 2 --stock 200x150");
    desk.save();
    desk.act("Mark as cut");
    desk.run("mark.dispatchEvent(new MouseEvent('click', {detail: 2}))");
    desk.settle();
    assert_eq!(marks(&shop, "base"), [true, false]);

    desk.choose("#material-metal [value=none]");
    desk.settle();
    desk.choose("#material-metal [value=stainless]");
    desk.press("Save");
    assert!(desk.text("said").contains("Choose the thickness") && shop.read("base-2.ngc").contains(STEEL));
}
