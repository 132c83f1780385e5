//! Measures air length, time and peak memory of the whole process.
//!
//! Runs on generated sheets, or on the folder in `NESTS` if it has a `routes.tsv`. `FLAGS` go to dxf2nc.

#[allow(dead_code)]
#[path = "../cli/support/sheet.rs"]
mod sheet;

use anyhow::{Context, Result, ensure};
use sheet::Sheet;
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use wait4::Wait4;

type Xy = (f64, f64);

struct Measured {
    air: f64,
    seconds: f64,
}

fn measure(drawing: &Path, scratch: &Path) -> Result<Measured> {
    let report = scratch.join("report.json");
    let mut command = Command::new(env!("CARGO_BIN_EXE_dxf2nc"));
    command.arg(drawing).args(["--post", "hypertherm", "--quiet", "-o"]).arg(scratch).arg("--report").arg(&report);
    command.args(std::env::var("FLAGS").unwrap_or_default().split_whitespace());
    let began = Instant::now();
    let used = command.spawn()?.wait4()?;
    let seconds = began.elapsed().as_secs_f64();
    ensure!(used.status.success(), "{} was refused", drawing.display());
    let report: serde_json::Value = serde_json::from_slice(&std::fs::read(report)?)?;
    let air = report["air_mm"].as_f64().context("the report has no air_mm")?;
    let name = drawing.file_stem().unwrap_or_default().display();
    let contours = report["contours"].to_string();
    print!("{name:<20}{contours:>9}{air:>13.1}{seconds:>9.2}{:>8}", used.rusage.maxrss / 1_000_000);
    Ok(Measured { air, seconds })
}

fn grid(side: u32, pitch: f64) -> impl Iterator<Item = Xy> {
    (0..side * side).map(move |i| (20.0 + pitch * f64::from(i % side), 20.0 + pitch * f64::from(i / side)))
}

fn generated(scratch: &Path) -> Result<()> {
    let parts = |side: u32| {
        grid(side, 600.0).zip(0..).fold(Sheet::new(), |sheet, (corner, seed)| sheet.random_at(corner, seed))
    };
    let perforated = || {
        grid(100, 10.0)
            .fold(Sheet::new().rectangle(10.0, 10.0, 1010.0, 1010.0), |sheet, (x, y)| sheet.circle(x, y, 3.0))
    };
    let wavy = |sheet: Sheet, (x, y): Xy| {
        let angles = (0..50_000).map(|i| f64::from(i) * std::f64::consts::TAU / 50_000.0);
        let points = angles.map(|angle| (angle, 900.0 + 3.0 * (2500.0 * angle).sin()));
        sheet.polygon(
            &points.map(|(angle, r)| (x + 1000.0 + r * angle.cos(), y + 1000.0 + r * angle.sin())).collect::<Vec<_>>(),
        )
    };
    let sheets: [(&str, &dyn Fn() -> Sheet); 5] = [
        ("parts-small", &|| parts(2)),
        ("parts-medium", &|| parts(12)),
        ("parts-large", &|| parts(36)),
        ("perforated", &perforated),
        ("long-contours", &|| grid(2, 2000.0).fold(Sheet::new(), wavy)),
    ];
    for (name, draw) in sheets {
        let drawing = scratch.join(name).with_extension("dxf");
        std::fs::write(&drawing, draw().dxf())?;
        measure(&drawing, scratch)?;
        println!();
    }
    Ok(())
}

fn nests(folder: &Path, scratch: &Path) -> Result<()> {
    let table = std::fs::read_to_string(folder.join("routes.tsv")).context("the folder needs a routes.tsv")?;
    let rows: Vec<Vec<&str>> = table.lines().map(|line| line.split('\t').collect()).collect();
    let (mut excesses, mut shorter, mut seconds) = (Vec::new(), 0, 0.0);
    for row in rows.iter().skip(1) {
        let cell = |name: &str| rows[0].iter().position(|&title| title == name).and_then(|column| row.get(column));
        let length = |name: &str| cell(name).and_then(|text| text.parse::<f64>().ok());
        let measured = measure(&folder.join(format!("{}.dxf", cell("nest").context("no nest column")?)), scratch)?;
        let excess = 100.0 * (measured.air / length("best_known_mm").context("no best_known_mm")? - 1.0);
        println!("{excess:>+12.3} %");
        excesses.push(excess);
        shorter += usize::from(length("published_mm").is_some_and(|published| measured.air < published));
        seconds += measured.seconds;
    }
    let (mean, worst) =
        (excesses.iter().sum::<f64>() / excesses.len() as f64, excesses.iter().copied().fold(f64::MIN, f64::max));
    println!("{} nests in {seconds:.1} s, {shorter} shorter than published", excesses.len());
    println!("against best known: mean {mean:+.3} %, worst {worst:+.3} %");
    Ok(())
}

fn main() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    println!("{:<20}{:>9}{:>13}{:>9}{:>8}", "sheet", "contours", "air mm", "seconds", "MB");
    match std::env::var_os("NESTS").filter(|folder| !folder.is_empty()) {
        Some(folder) => nests(Path::new(&folder), scratch.path()),
        None => generated(scratch.path()),
    }
}
