//! The preview, driven in headless Chromium.

use crate::support::*;
use serde_json::json;

const LAYER: &str = "</script><script>document.head.remove()</script>";

fn shop() -> Shop {
    let shop = Shop::new();
    let plate = Sheet::new().rectangle(10.0, 10.0, 300.0, 200.0).circle(50.0, 50.0, 10.0);
    shop.put("a&b.dxf", plate.clone().raw(&format!("0 LINE|8 {LAYER}|10 200|20 100|11 220|21 100")).dxf());
    shop.put("gap.dxf", plate.arc(150.0, 100.0, 30.0, 1.0, 359.0).dxf());
    shop
}

#[test]
fn the_page_steps_zooms_and_shows_names_as_text() {
    if !have("chromedriver") {
        return;
    }
    let shop = shop();
    shop.run("a&b.dxf --post linuxcnc --preview job.html").ok();
    shop.run("gap.dxf --post linuxcnc --preview gap.html").refused("gap");
    let many = (0..150).fold(Sheet::new(), |sheet, i| sheet.circle(20.0 + 10.0 * f64::from(i), 20.0, 3.0));
    shop.put("many.dxf", many.dxf()).run("many.dxf --post linuxcnc --effort quick --preview many.html").ok();
    let browser = Browser::start(&shop);
    let open = |name: &str| browser.open(&format!("file://{}", shop.path(name).display()));

    open("job.html");
    let whole = browser.picture();
    let slide = |to: u32| {
        browser.run(&format!(
            "const s = document.querySelector('#cuts-done'); s.value = {to}; s.dispatchEvent(new Event('input'))"
        ))
    };
    slide(1);
    assert_ne!(browser.picture(), whole);
    slide(3);
    assert_eq!(browser.picture(), whole);
    let before = browser.run("return view.scale").as_f64().unwrap();
    browser.run("document.querySelector('#notices button').click()");
    assert!(browser.run("return view.scale").as_f64().unwrap() > 3.0 * before && browser.picture() != whole);
    assert!(browser.run("return document.body.innerText").as_str().unwrap().contains(LAYER));
    assert_eq!(browser.run("return [document.title, document.scripts.length]"), json!(["a&b - dxf2nc", 3]));
    let heading = browser.run("return [...document.querySelectorAll('dd')].slice(0, 3).map(dd => dd.textContent)");
    assert_eq!([&heading[0], &heading[1]], ["a&b.ngc", "linuxcnc"]);
    assert!(heading[2].as_str().unwrap().starts_with("20"));

    open("many.html");
    assert_eq!(browser.run("return document.querySelector('#count').textContent"), "150 of 150");

    open("gap.html");
    assert!(browser.run("return document.body.innerText").as_str().unwrap().contains("Refused"));
    assert_eq!(browser.run("return job.refusal.place.map(Math.round)"), json!([180, 100]));
    assert_eq!(browser.errors(), json!([]));
}

#[test]
fn the_plain_picture_escapes_names_and_circles_a_refusal() {
    let shop = shop();
    shop.run("a&b.dxf gap.dxf --post linuxcnc --preview route.svg").refused("1 refused");
    assert!(shop.read("a&b.route.svg").contains(">a&amp;b: "));
    assert!(shop.read("gap.route.svg").contains("<circle cx=\"179.995\" cy=\"100\""));
}
