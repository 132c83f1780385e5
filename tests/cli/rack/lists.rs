//! Part lists, as people save them.

use super::*;

const LINE: &str = "--post linuxcnc --stock 1000x600 --effort quick --report r.json";

fn shop_with(name: &str, list: impl AsRef<[u8]>) -> Shop {
    let shop = Shop::new();
    for drawing in ["Träger", "lug", "shim 2.5"] {
        shop.put(&format!("{drawing}.dxf"), plate(60.0, 40.0));
    }
    shop.put(name, list);
    shop
}

#[test]
fn a_list_is_read_however_it_was_saved() {
    let plain = "File,Qty\nTräger.dxf,4\nlug,6\nshim 2.5,1\n";
    let utf16 = |text: &str| Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes));
    let lists: [Vec<u8>; 7] = [
        plain.into(),
        format!("\u{feff}{}", plain.replace('\n', "\r\n")).into(),
        utf16(&plain.replace(',', "\t")),
        encoding_rs::WINDOWS_1252.encode(&format!("sep=;\nOrder 118, urgent;\n;\n{}", plain.replace(',', ";"))).0.into(),
        "Item,QUANTITY,Notes,File name\r1,4.0,\"a, b\",TRÄGER\r\r2,\" 6 pcs\",,.\\lug.DXF\r3,1,,shim 2.5.dxf\r,11,Total,".into(),
        "Anzahl;Datei\n4,00;Träger\n2;lug\n0;gone\n4;LUG\n1;shim 2.5".into(),
        include_bytes!("order.xlsx").into(),
    ];
    for (number, list) in lists.iter().enumerate() {
        let name = if list.starts_with(b"PK") { "order.xlsx" } else { "order.csv" };
        let shop = shop_with(name, list);
        shop.run(&format!("{name} {LINE}")).says("6 of lug, 1 of shim 2.5, 4 of Träger");
        assert_eq!((parts_on_each(&shop), shop.path("order.ngc").is_file()), (vec![11], true), "list {number}");
    }
}

#[test]
fn a_merged_cell_holds_for_all_its_rows() {
    let shop = shop_with("order.xlsx", include_bytes!("merged.xlsx"));
    shop.run(&format!("order.xlsx {LINE} --material hypertherm45-steel-6")).says("order-hypertherm45-steel-3");
    assert_eq!(parts_on_each(&shop), [5]);
}

#[test]
fn each_material_gets_its_own_sheets_and_remnants() {
    let list = "File,Qty,Material,Turns\nlug,6,hypertherm45-steel-6,none\nlug,3,HYPERTHERM45-steel-3,\nTräger,4,,";
    let shop = shop_with("order.csv", list);
    let line = format!("order.csv {LINE} --material hypertherm45-steel-6 --remnant hypertherm45-steel-3=300x200");
    assert!(!shop.run(&line).says("the remnant 300x200").said.contains("warning"));
    assert_eq!(parts_on_each(&shop), [3, 10]);
    assert_eq!(reports(&shop)[0]["layout"]["stock_mm"][0], 300.0);
    assert!(shop.read("order-hypertherm45-steel-3.ngc").contains("hypertherm45-steel-3"));
    shop.run(&format!("{line} --remnant 310x200 --copies Träger=1"))
        .says("310x200 is taken to be of hypertherm45-steel-6");
    assert_eq!(parts_on_each(&shop), [3, 7]);
}

#[test]
fn all_the_faulty_rows_are_told_at_once() {
    let list = "Order 7\n\nFile,Qty,Material,Thickness\nlugg,2,,\nlug,2.5,,\n\nlug,1.000,,\nlug,2,steel,\n,3,,\nlug,1,hypertherm45-steel-6,3\n";
    let shop = shop_with("order.csv", list);
    let run = shop.run(&format!("order.csv {LINE}"));
    for words in [
        "6 rows to correct",
        "row 4: there is no drawing lugg.dxf. Did you mean `lug.dxf`?",
        "row 5: the quantity \"2.5\" is not a whole number",
        "row 7: the quantity \"1.000\"",
        "row 8: \"steel\" does not tell which material",
        "row 9: it names no drawing",
        "row 10: hypertherm45-steel-6 is not 3 thick",
    ] {
        run.refused(words);
    }
}

#[test]
fn a_list_that_cannot_be_meant_is_refused_with_its_cause() {
    for (list, words) in [
        ("lug,2\n", "no row of headings"),
        ("File,Qty,Quantity\nlug,2,3\n", "two columns for the quantity"),
        ("File,Qty\n", "asks for no part"),
        ("File,Qty\nlug,2,5\n", "more cells than there are headings"),
        ("File,Qty\nlug,99999999\n", "the limit is 5000"),
        ("File,Qty,Thickness\nlug,1,3\nTräger,1,6\n", "its thickness is not that of row 2"),
        ("File,Qty,Note\nlug,2,\"6 wide\nTräger,4,\n", "row 2: a quote is opened and not closed"),
        ("File,Qty,Material type\nlug,2,stainless\n", "does not tell which material"),
        ("File,Qty,Plate thickness\nlug,1,3\nTräger,1,6\n", "its thickness is not that of row 2"),
        ("File,Qty,Note\nlug,2,\nlugg,4,total\nGrand total,6,\n", "has 1 row to correct"),
        ("PK\u{3}\u{4}", "cannot be read as a workbook"),
    ] {
        shop_with("order.csv", list).run(&format!("order.csv {LINE}")).refused(words);
    }
    let shop = shop_with("order.csv", "File,Qty\nlug,1\n");
    shop.run("order.csv --post linuxcnc").refused("need sheets to lie on");
    assert_eq!(shop.run(&format!("order.csv {LINE} --copies 3")).says("has its own quantities").status, 2);
}

#[test]
fn the_sample_list_goes_on_the_sample_remnant() {
    let shop = Shop::new();
    for file in std::fs::read_dir(format!("{}/samples/order", env!("CARGO_MANIFEST_DIR"))).unwrap().flatten() {
        shop.put(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    let run = shop
        .run("gate.csv --remnant offcut.dxf --stock 2000x1000 --crop --post hypertherm --effort quick --report r.json");
    assert!(!run.says("the remnant offcut.dxf").said.contains("warning"), "{}", run.said);
    assert_eq!(parts_on_each(&shop).iter().sum::<u64>(), 46);
}
