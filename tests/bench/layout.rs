//! Measures layouts of generated parts: the time, the memory, and how much of the sheets they use.
//!
//! `FLAGS` passes options on, and `CASE` picks cases by name.

#[allow(dead_code)]
#[path = "../cli/support/sheet.rs"]
mod sheet;

use anyhow::{Result, ensure};
use serde_json::Value;
use sheet::Sheet;
use std::process::Command;
use std::time::Instant;
use wait4::Wait4;

type Xy = (f64, f64);

/// Each case's name and flags, for the drawings that `main` writes.
const CASES: [(&str, &str); 8] = [
    ("twelve-brackets", "bracket.dxf --copies 12 --stock 1250x1000"),
    ("fill-brackets", "bracket.dxf --copies fill --stock 2500x1250"),
    ("mixed", "mixed.dxf --stock 2500x800 --rotate any"),
    ("2000-brackets", "bracket.dxf --copies 2000 --stock 3000x1500"),
    ("2000-of-20-kinds", "twenty.dxf --copies 100 --stock 3000x1500"),
    ("2000-kinds", "many.dxf --stock 3000x1500"),
    ("four-signs", "sign.dxf --copies 4 --stock 2500x1250"),
    ("20000-holes", "perforated.dxf --copies 200 --stock 3000x1500"),
];

/// Plates, discs, gussets and angles of so many sizes, in a row.
fn parts(count: u32) -> Sheet {
    let mut dice = fastrand::Rng::with_seed(1);
    (0..count).fold(Sheet::new(), |sheet, number| {
        let (x, width, height) = (250.0 * f64::from(number), 50.0 + 150.0 * dice.f64(), 50.0 + 100.0 * dice.f64());
        let corners = |corners: &[Xy]| Vec::from_iter(corners.iter().map(|&(a, b)| (x + a * width, b * height)));
        match number % 4 {
            0 => sheet.rectangle(x, 0.0, width, height).circle(x + 20.0, 20.0, 6.0),
            1 => sheet.circle(x + 100.0, 0.0, height / 2.0),
            2 => sheet.polygon(&corners(&[(0.0, 0.0), (1.0, 0.0), (1.0, 0.2), (0.2, 1.0), (0.0, 1.0)])),
            _ => sheet.polygon(&corners(&[(0.0, 0.0), (1.0, 0.0), (1.0, 0.4), (0.3, 0.4), (0.3, 1.0), (0.0, 1.0)])),
        }
    })
}

/// A sign with 44 traced cut-outs, each too narrow for the full lead.
fn sign() -> Sheet {
    (0..44).fold(Sheet::new().rectangle(0.0, 0.0, 470.0, 180.0), |sheet, number| {
        let (x, y) = (30.0 + 41.0 * f64::from(number % 11), 27.0 + 42.0 * f64::from(number / 11));
        let on_curve = |step: u32| {
            let angle = f64::from(step) * std::f64::consts::TAU / 400.0;
            let reach = 11.0 + 6.0 * (3.0 * angle).sin() + (7.0 * angle + f64::from(number)).sin();
            (x + reach * angle.cos(), y + reach * angle.sin())
        };
        sheet.polygon(&Vec::from_iter((0..400).map(on_curve)))
    })
}

/// A panel with 100 holes.
fn perforated() -> Sheet {
    let centre = |number: u32| 25.0 + 22.0 * f64::from(number);
    let panel = Sheet::new().rectangle(0.0, 0.0, 250.0, 250.0);
    (0..100).fold(panel, |sheet, hole| sheet.circle(centre(hole % 10), centre(hole / 10), 5.0))
}

fn main() -> Result<()> {
    let (wanted, more_flags) = (std::env::var("CASE").unwrap_or_default(), std::env::var("FLAGS").unwrap_or_default());
    let angle = [(0.0, 0.0), (180.0, 0.0), (180.0, 50.0), (50.0, 50.0), (50.0, 140.0), (0.0, 140.0)];
    let bracket = Sheet::new().polygon(&angle).circle(155.0, 25.0, 6.5).circle(25.0, 115.0, 6.5);
    let drawings = [
        ("bracket", bracket),
        ("mixed", parts(60)),
        ("twenty", parts(20)),
        ("many", parts(2000)),
        ("sign", sign()),
        ("perforated", perforated()),
    ];
    println!("{:<18}{:>7}{:>8}{:>10}{:>9}{:>6}", "case", "parts", "sheets", "metal, %", "seconds", "MB");
    for (name, flags) in CASES.into_iter().filter(|(name, _)| name.contains(&wanted)) {
        let scratch = tempfile::tempdir()?;
        for (name, sheet) in &drawings {
            std::fs::write(scratch.path().join(format!("{name}.dxf")), sheet.dxf())?;
        }
        let line =
            format!("{flags} --post hypertherm --material hypertherm45-steel-6.4 -q --report r.json {more_flags}");
        let began = Instant::now();
        let used = Command::new(env!("CARGO_BIN_EXE_dxf2nc"))
            .current_dir(&scratch)
            .args(line.split_whitespace())
            .spawn()?
            .wait4()?;
        let seconds = began.elapsed().as_secs_f64();
        ensure!(used.status.success(), "{name} was refused");

        let (mut parts, mut sheets, mut metal, mut length) = (0, 0, 0.0, 0.0);
        for file in scratch
            .path()
            .read_dir()?
            .flatten()
            .filter(|file| file.path().extension().is_some_and(|ending| ending == "json"))
        {
            let report: Value = serde_json::from_slice(&std::fs::read(file.path())?)?;
            let figure = |pointer: &str| report.pointer(pointer).and_then(Value::as_f64).unwrap_or_default();
            let is_last = figure("/layout/sheet") == figure("/layout/sheets");
            (parts, sheets) = (parts + figure("/parts") as usize, sheets + 1);
            metal += figure("/layout/metal_percent") * figure("/layout/stock_mm/0");
            length += figure("/layout/stock_mm/0") - if is_last { figure("/layout/remnant_mm/0") } else { 0.0 };
        }
        println!(
            "{name:<18}{parts:>7}{sheets:>8}{:>10.1}{seconds:>9.2}{:>6}",
            metal / length,
            used.rusage.maxrss / 1_000_000
        );
    }
    Ok(())
}
