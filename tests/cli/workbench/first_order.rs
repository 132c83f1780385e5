//! From an empty folder to the saved programs of an order, by clicks alone.

use super::*;
use crate::support::judge::{along, pairs};

fn set_the_machine_up(desk: &Desk) {
    desk.press("Save the machine");
    desk.wait_for("return said.textContent.includes('Choose the controller')");
    desk.choose("#machine-post [value=linuxcnc]");
    desk.type_in("#machine-table", "1500 x 1000");
    desk.type_in("#machine-stock", "1200 x 600");
    desk.choose("#machine-output [value='*']");
    desk.choose("#usual-metal [value=steel]");
    desk.press("Save the machine");
    desk.wait_for("return said.textContent.includes('Choose the thickness')");
    desk.choose_material("usual", 6.4, STEEL);
    desk.type_in("[name=metal_per_kg]", "1,5");
    desk.press("Save the machine");
    desk.wait_for("return state.screen == 'orders'");
}

fn add_an_l(desk: &Desk) {
    desk.press("Use a remnant");
    desk.wait_for("return rack.open");
    desk.type_in("#remnant-size", "500 x 400");
    desk.choose("#remnant-shape [value='top right']");
    desk.type_in("#notch-size", "200 x 180");
    desk.press("Add this remnant");
    desk.wait_for("return !rack.open");
    desk.settle();
}

fn counts(sheets: &[Value]) -> [usize; 6] {
    PARTS.map(|(name, ..)| sheets.iter().flat_map(copies_of).filter(|copy| copy["drawing"] == name).count())
}

/// Judges the program of each sheet, and gives the sheets.
fn judged(shop: &Shop) -> Vec<Value> {
    let sheets = stored_sheets(shop, "gate");
    for sheet in &sheets {
        let trace = Trace::of(&shop.read(&format!("programs/gate-{}.ngc", sheet["number"])));
        judge_of(sheet).passes(&trace);
        assert_eq!(trace.cuts.len(), 2 * copies_of(sheet).len());
        let has_metal_at = |(x, y): Xy| match sheet["number"].as_u64() {
            Some(1) => x < 500.0 && y < 400.0 && (x < 300.0 || y < 220.0),
            _ => x < 1200.0 && y < 600.0,
        };
        let mut lit = pairs(&trace.cuts).flat_map(|(from, to)| along(from, to));
        assert!(lit.all(|(place, _)| place.0 > 0.0 && place.1 > 0.0 && has_metal_at(place)));
    }
    sheets
}

/// The cells of the last table that is printed, row by row.
fn printed_list(desk: &Desk, button: &str) -> Vec<Vec<String>> {
    let before = desk.run("return printed");
    desk.press(button);
    desk.wait_for(&format!("return printed > {before}"));
    let cells = "return [...paper.querySelector('.of-parts').tBodies[0].rows].map(row => [...row.cells].map(cell => cell.firstChild?.textContent ?? ''))";
    serde_json::from_value(desk.run(cells)).unwrap()
}

#[test]
fn clicks_alone_take_an_empty_folder_to_the_programs_of_an_order() {
    if !have("chromedriver") {
        return;
    }
    let (shop, mail) = (Shop::new(), super::shop(""));
    let desk = Desk::open(&shop, "");
    set_the_machine_up(&desk);
    desk.type_in("#order-name", "gate");
    desk.press("Start a new order");
    desk.wait_for("return state.screen == 'order'");
    desk.settle();
    desk.add_files(&mail, &["base.dxf", "gusset.dxf", "strap.dxf", "angle.dxf", "cap.dxf"], 5);
    add_an_l(&desk);
    for (name, copies) in [("base", "3"), ("gusset", "2"), ("cap", "4")] {
        desk.type_in(&format!("[aria-label='Copies of {name}']"), &format!("{copies}\u{e007}"));
    }
    desk.settle();
    desk.save();
    let first = judged(&shop);
    assert_eq!((first.len(), counts(&first)), (2, [3, 2, 1, 1, 4, 0]));

    desk.press("Sheet 2");
    let picked = &copies_of(&first[1])[0];
    desk.drag(&[on_copy(picked, ON_THE_METAL), (700.0, 300.0), (950.0, 300.0)]);
    desk.settle();
    desk.add_files(&mail, &["tag.dxf"], 6);
    desk.save();
    let second = judged(&shop);
    let moved = |sheets: &[Value]| copies_of(&sheets[1]).iter().find(|copy| copy["pinned"] == true).unwrap().clone();
    assert_eq!((counts(&second), &moved(&second)["drawing"]), ([3, 2, 1, 1, 4, 1], &picked["drawing"]));
    assert!(distance(on_copy(&moved(&second), ON_THE_METAL), (950.0, 300.0)) < 4.0);

    let cut = shop.read("programs/gate-1.ngc");
    desk.press("Sheet 1");
    desk.act("Mark as cut");
    desk.enter("[aria-label='Copies of gusset']", "5");
    desk.save();
    let third = judged(&shop);
    assert_eq!((counts(&third), moved(&third)), ([3, 5, 1, 1, 4, 1], moved(&second)));
    assert_eq!((&third[0]["cut"], copies_of(&third[0])), (&json!(true), copies_of(&second[0])));
    assert_eq!(shop.read("programs/gate-1.ngc"), cut);
    assert_eq!(shop.run("gate.job.toml -o -").ok().program, shop.read("programs/gate-2.ngc"));

    // The table stops on the lower edge of the part that was moved.
    let stop = on_copy(&moved(&third), (50.0, -KERF / 2.0));
    desk.press("Sheet 2");
    desk.press("Restart…");
    desk.notices("click the place where the table stopped");
    desk.click_at(stop);
    desk.press("Restart here, in mid-cut");
    desk.notices("This is the restart gate-2-from-");
    let name = desk.text("disk").split_whitespace().nth(4).unwrap().trim_end_matches(',').to_string();
    let [whole, rest] = ["gate-2.ngc", &name].map(|name| Trace::of(&shop.read(&format!("programs/{name}"))).cuts);
    let done = whole.len() - rest.len();
    assert!(
        distance(rest[0][0], stop) < 20.0 && rest[0].last() == whole[done].last() && rest[1..] == whole[done + 1..]
    );
    desk.act("Back to the job");

    let (list, on_sheet_1) = (printed_list(&desk, "Print"), counts(&third[..1]));
    for (((name, ..), ordered), cut) in PARTS.iter().zip(counts(&third)).zip(on_sheet_1) {
        let row = list.iter().find(|row| row[2] == *name).unwrap();
        assert_eq!(row[3..6], [ordered, cut, ordered - cut].map(|count| count.to_string()));
    }
    // A gusset has 14,050 mm² within its outline, and 1,018 in its hole.
    assert_eq!(list.iter().find(|row| row[2] == "gusset").unwrap()[6], "0.655 kg");
    let paper = desk.run("return paper.textContent").as_str().unwrap().to_string();
    assert!(["gate-2.ngc", STEEL, "lower left corner"].iter().all(|words| paper.contains(words)), "{paper}");
    assert_eq!(desk.run("return paper.querySelectorAll('section > svg text').length"), copies_of(&third[1]).len() + 1);

    let quote = printed_list(&desk, "Quote");
    let price = shop.run("gate.job.toml -o - --report r.json");
    let report: Value = serde_json::from_str(&shop.read("r-2.json")).unwrap_or_else(|_| panic!("{}", price.said));
    assert_near(quote.last().unwrap()[6].parse().unwrap(), report["price"].as_f64().unwrap(), 0.1);
    assert_eq!(desk.run("return paper.querySelectorAll('.air, .cut').length"), 0);

    desk.press("‹ Orders");
    desk.wait_for("return recent.innerText.includes('6 drawings, 2 sheets, 1 cut')");
    assert_eq!(desk.errors(), json!([]));
}
