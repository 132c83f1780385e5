//! Measures, in headless Chromium, how soon the workbench answers: a new quantity and a drag on a sheet of 500 parts,
//! and a click on the drawing in `DRAWING`, or else on a generated one.
#![allow(clippy::unwrap_used)]

#[allow(dead_code, unused_imports)]
#[path = "../cli/support/mod.rs"]
mod support;

use support::{Desk, Sheet, Shop, Xy};

const TRIALS: u32 = 5;
const PLASMA: &str = "--post hypertherm --material hypertherm45-steel-6.4";
/// The moves of the pointer in one drag.
const MOVES: u32 = 60;

/// From the next `event` until the job is planned, it notes the milliseconds to the first new picture of the layout and
/// to the route, and the longest gap between two frames.
fn start_stopwatch(desk: &Desk, event: &str) {
    desk.run(&format!(
        "window.timed = null;
         addEventListener('{event}', ({{timeStamp: began}}) => {{
             const before = state.arrangement;
             let [last, longest, first] = [began, 0, 0];
             const frame = () => {{
                 const now = performance.now();
                 [last, longest] = [now, Math.max(longest, now - last)];
                 if (state.arrangement != before) first ||= now - began;
                 if (state.isBehind) requestAnimationFrame(frame); else timed = [first, now - began, longest];
             }};
             requestAnimationFrame(frame);
         }}, {{once: true, capture: true}})"
    ));
}

fn read_stopwatch(desk: &Desk) -> [f64; 3] {
    // Asking often would take a share of the two cores.
    let timed = desk.run("return new Promise(done => setInterval(() => timed && done(timed), 100))");
    serde_json::from_value(timed).unwrap()
}

/// Four kinds of part, each with a hole.
fn order_of_500(shop: &Shop) -> Desk {
    let rounded = [(0.0, 0.0, 0.0), (70.0, 0.0, 1.0), (70.0, 44.0, 0.0), (0.0, 44.0, 0.0)];
    let angle = [(0.0, 0.0), (90.0, 0.0), (90.0, 40.0), (40.0, 40.0), (40.0, 80.0), (0.0, 80.0)];
    let outlines = [
        Sheet::new().rectangle(0.0, 0.0, 80.0, 55.0),
        Sheet::new().circle(25.0, 25.0, 32.0),
        Sheet::new().bulged(&rounded),
        Sheet::new().polygon(&angle),
    ];
    for (name, outline) in ["a", "b", "c", "d"].into_iter().zip(outlines) {
        shop.put(&format!("{name}.dxf"), outline.circle(22.0, 22.0, 9.0).dxf());
    }
    let desk = Desk::open(shop, &format!("a.dxf b.dxf c.dxf d.dxf --copies 125 --stock 3000x1500 {PLASMA}"));
    desk.call("/timeouts", serde_json::json!({"script": 300_000}));
    desk
}

fn new_layouts(desk: &Desk) {
    println!("{:>8}{:>20}{:>20}{:>20}", "parts", "first picture, ms", "finished, ms", "longest pause, ms");
    for copies in [126, 125] {
        start_stopwatch(desk, "change");
        desk.type_in("[aria-label='Copies of a']", &format!("{copies}\u{e007}"));
        let [first, finished, pause] = read_stopwatch(desk);
        println!("{:>8}{first:>20.0}{finished:>20.0}{pause:>20.0}", desk.run("return job.parts.length").to_string());
    }
}

/// Each drag crosses the other parts, and ends in the free end of the sheet.
fn drags(desk: &Desk) {
    println!("{:>8}{:>20}{:>20}{:>20}", "cuts", "slowest move, ms", "route, ms", "longest pause, ms");
    for trial in 0..TRIALS {
        let script = format!(
            "const {{turn: [cos, sin], shift: [x, y]}} = state.arrangement.sheets[0].copies[{trial} * 100];
             window.slowest = 0;
             window.onpointermove = ({{timeStamp}}) => requestAnimationFrame(() => slowest = Math.max(slowest, performance.now() - timeStamp));
             return [x + 22 * cos - 22 * sin, y + 22 * sin + 22 * cos]"
        );
        let from: Xy = serde_json::from_value(desk.run(&script)).unwrap();
        let to = (2880.0, 200.0 + 250.0 * f64::from(trial));
        let shares = (0..=MOVES).map(|step| f64::from(step) / f64::from(MOVES));
        start_stopwatch(desk, "pointerup");
        desk.drag(&Vec::from_iter(
            shares.map(|share| (from.0 + (to.0 - from.0) * share, from.1 + (to.1 - from.1) * share)),
        ));
        let [_, route, pause] = read_stopwatch(desk);
        assert_eq!(
            desk.run("return state.plan.arrangement.sheets[0].copies.filter(copy => copy.pinned).length"),
            trial + 1
        );
        let [cuts, slowest]: [f64; 2] = serde_json::from_value(desk.run("return [job.steps.length, slowest]")).unwrap();
        println!("{cuts:>8}{slowest:>20.0}{route:>20.0}{pause:>20.0}");
    }
}

fn clicks(shop: &Shop) {
    let generated = || (0..8).fold(Sheet::new(), |sheet, i| sheet.random_at((10.0 + 600.0 * f64::from(i), 10.0), 1));
    let drawing = match std::env::var_os("DRAWING").filter(|name| !name.is_empty()) {
        Some(name) => std::fs::read(name).unwrap(),
        None => generated().dxf().into_bytes(),
    };
    let desk = Desk::open(shop.put("nest.dxf", drawing), &format!("nest.dxf {PLASMA}"));
    println!("{:>8}{:>40}{:>20}", "cuts", "route after a click, ms", "longest pause, ms");
    for trial in 0..TRIALS {
        let script = format!(
            "const all = state.plan.sheets[0].targets.filter(target => target.kind == 'outline');
             return all[Math.floor(all.length * {trial} / {TRIALS})].path.match(/[-0-9.]+/g).slice(0, 2).map(Number)"
        );
        desk.click_at(serde_json::from_value(desk.run(&script)).unwrap());
        start_stopwatch(&desk, "click");
        desk.press("Leave this");
        let [_, route, pause] = read_stopwatch(&desk);
        println!("{:>8}{route:>40.0}{pause:>20.0}", desk.run("return job.steps.length").to_string());
    }
}

fn main() {
    let shop = Shop::new();
    let desk = order_of_500(&shop);
    new_layouts(&desk);
    drags(&desk);
    drop(desk);
    clicks(&shop);
}
