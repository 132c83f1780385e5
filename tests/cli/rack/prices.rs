//! Weights and prices.

use super::*;

const PRICES: &str = "format = 1\n[prices]\nmetal_per_kg = 2\nmachine_per_hour = 90\nper_pierce = 0.1\nper_sheet = 5\n\
                      setup = 20\nmarkup_percent = 25\n";
const KG_IN_A_MM2: f64 = 6.0 * 7.85e-6;

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn priced_shop() -> Shop {
    let shop = Shop::new();
    let washer = Sheet::new().rectangle(0.0, 0.0, 100.0, 100.0).rectangle(30.0, 30.0, 40.0, 40.0);
    shop.put("dxf2nc.toml", PRICES).put("plate.dxf", plate(200.0, 100.0)).put("=1+1.dxf", washer.dxf());
    shop
}

#[test]
fn the_price_follows_its_formula_and_the_parts_add_up_to_it() {
    let shop = priced_shop();
    let run = shop.run(&format!("plate.dxf =1+1.dxf {PLASMA} --stock 600x400 --copies 8 --report r.json"));
    let sheets = reports(&shop);
    assert_eq!(sheets.len(), 2);
    for sheet in &sheets {
        let metal = 600.0 * 400.0 * KG_IN_A_MM2 * 2.0;
        let cost = metal + number(&sheet["machine_time_s"]) / 40.0 + 0.1 * number(&sheet["pierces"]) + 5.0 + 10.0;
        assert_near(number(&sheet["price"]), 1.25 * cost, 0.01);
        let parts = sheet["part_list"].as_array().unwrap();
        for (of_part, of_sheet) in
            [("price", "price"), ("cut_mm", "cut_mm"), ("pierces", "pierces"), ("time_s", "machine_time_s")]
        {
            let sum: f64 = parts.iter().map(|part| number(&part["copies"]) * number(&part[of_part])).sum();
            assert_near(sum / number(&sheet[of_sheet]), 1.0, 0.001);
        }
        for part in parts {
            let (area, pierces) = if part["name"] == "plate" { (20_000.0, 1.0) } else { (8400.0, 2.0) };
            assert_near(number(&part["weight_kg"]), area * KG_IN_A_MM2, 1e-4);
            assert_eq!(part["pierces"], pierces);
        }
    }
    run.says("8 of plate; each 0.942 kg").says("+ sheets 10.00 + setup 20.00) + 25 % markup");
}

#[test]
fn a_saved_remnant_is_not_charged_for() {
    let metal = |flags: &str| {
        let run = priced_shop().run(&format!("plate.dxf {PLASMA} --stock 2000x120 --report report.json {flags}"));
        number(&run.ok().report["price_terms"]["metal"]) / 2.0 / KG_IN_A_MM2 / 120.0
    };
    assert_near(metal(""), 2000.0, 0.1);
    assert_near(metal("--crop --save-remnant left.dxf"), 225.0, 5.0);
}

#[test]
fn there_is_no_price_without_prices_or_without_a_weight() {
    assert!(convert(plate(50.0, 50.0), &format!("{PLASMA} --stock 300x200")).ok().report["price"].is_null());
    let shop = priced_shop();
    let run = shop.run("plate.dxf --post linuxcnc --report report.json");
    assert!(run.warnings() == ["no-price"] && run.report["price"].is_null());
    for (line, words) in [("setup = -1", "out of range"), ("metal = 2", "line 3")] {
        shop.put("dxf2nc.toml", format!("format = 1\n[prices]\n{line}\n"))
            .run("plate.dxf --post linuxcnc")
            .refused(words);
    }
}

#[test]
fn the_order_is_written_for_a_spreadsheet_with_its_names_as_text() {
    let shop = priced_shop();
    shop.run(&format!("plate.dxf =1+1.dxf {PLASMA} --stock 600x400 --copies 8 --report list.csv")).ok();
    let table = shop.read("list.csv");
    let rows: Vec<&str> = table.lines().collect();
    assert!(rows.len() == 3 && rows[0].starts_with("\u{feff}File,Part,Material,Quantity,Weight kg"), "{table}");
    assert!(rows[1].starts_with("'=1+1.dxf,,hypertherm45-steel-6,8,0.396,"), "{table}");
    shop.run("list.csv --post linuxcnc --stock 2000x1000 --effort quick").says("8 of =1+1, 8 of plate");
}
