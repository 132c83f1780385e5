//! Measures, in headless Chromium, how soon a click shows its new route, and how long the page stands still meanwhile.
//!
//! Runs on the drawing in `DRAWING`, or else on a generated one.
#![allow(clippy::unwrap_used)]

#[allow(dead_code, unused_imports)]
#[path = "../cli/support/mod.rs"]
mod support;

use support::{Browser, Editor, Sheet, Shop};

const CLICKS: usize = 5;

/// From the next click until the status is no longer "planning", it notes the time and the longest gap between frames.
const STOPWATCH: &str = "
    window.timed = null;
    addEventListener('click', () => {
        const began = performance.now();
        let [last, longest] = [began, 0];
        const frame = () => {
            const now = performance.now();
            [last, longest] = [now, Math.max(longest, now - last)];
            if (disk.className == 'planning') requestAnimationFrame(frame); else timed = [now - began, longest];
        };
        requestAnimationFrame(frame);
    }, {once: true})";

fn main() {
    let generated = || (0..8).fold(Sheet::new(), |sheet, i| sheet.random_at((10.0 + 600.0 * f64::from(i), 10.0), 1));
    let drawing = match std::env::var_os("DRAWING").filter(|name| !name.is_empty()) {
        Some(name) => std::fs::read(name).unwrap(),
        None => generated().dxf().into_bytes(),
    };
    let shop = Shop::new();
    let editor = Editor::start(shop.put("a.dxf", drawing), "a.dxf --post hypertherm --material hypertherm45-steel-6.4");
    let browser = Browser::start(&shop);
    browser.open(&editor.address);
    browser.settle();
    println!("{:>8}{:>12}{:>20}", "cuts", "route, ms", "longest pause, ms");
    for click in 0..CLICKS {
        let script = format!(
            "const all = sheet().targets.filter(target => target.kind == 'outline');
             return all[Math.floor(all.length * {click} / {CLICKS})].path.match(/[-0-9.]+/g).slice(0, 2).map(Number)"
        );
        browser.click_at(serde_json::from_value(browser.run(&script)).unwrap());
        browser.run(STOPWATCH);
        browser.press("Leave this");
        browser.wait_for("return timed !== null");
        let [cuts, route, pause]: [f64; 3] =
            serde_json::from_value(browser.run("return [job.steps.length, ...timed]")).unwrap();
        println!("{cuts:>8}{route:>12.0}{pause:>20.0}");
    }
}
