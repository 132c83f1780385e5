//! Drawings as CAD programs save them.

mod curves;
mod files;
mod limits;
mod repairs;
mod sheets;
mod skipped;

use crate::support::*;

/// A 100 mm square at 10,10.
fn plate() -> Sheet {
    Sheet::new().rectangle(10.0, 10.0, 100.0, 100.0)
}

/// The plate with a 20 mm hole in the middle.
fn washer() -> Sheet {
    plate().circle(60.0, 60.0, 10.0)
}

fn corners(x: f64, y: f64, width: f64, height: f64) -> [Xy; 5] {
    [(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)]
}

/// Loose lines through the points, each with the pairs in `style`.
fn lines(sheet: Sheet, points: &[Xy], style: &str) -> Sheet {
    points.windows(2).fold(sheet, |sheet, pair| sheet.line(pair[0], pair[1]).raw(style))
}

/// The corners of a regular polygon, the first one twice.
fn facets(centre: Xy, radius: f64, count: u32) -> Vec<Xy> {
    let angles = (0..=count).map(|i| std::f64::consts::TAU * f64::from(i % count) / f64::from(count));
    angles.map(|angle| (centre.0 + radius * angle.cos(), centre.1 + radius * angle.sin())).collect()
}

/// The drawing with one more section before its entities.
fn with_section(sheet: &Sheet, name: &str, pairs: &str) -> String {
    let pairs: String =
        pairs.split('|').filter(|pair| !pair.is_empty()).map(|pair| pair.replacen(' ', "\n", 1) + "\n").collect();
    sheet.dxf().replacen("ENTITIES\n", &format!("{name}\n{pairs}0\nENDSEC\n0\nSECTION\n2\nENTITIES\n"), 1)
}

/// Each block is its name, and the pairs that follow the name.
fn with_blocks(sheet: &Sheet, blocks: &[(&str, &str)]) -> String {
    let pairs: String = blocks.iter().map(|(name, pairs)| format!("0 BLOCK|2 {name}|{pairs}|0 ENDBLK|")).collect();
    with_section(sheet, "BLOCKS", &pairs)
}

/// The program cuts the clean drawing and nothing more, with just these warnings.
#[track_caller]
fn cuts_as(dxf: impl AsRef<[u8]>, flags: &str, clean: &Sheet, warnings: &[&str]) -> Run {
    let (run, reference) = (convert(dxf, flags), convert(clean.dxf(), "--sheet none"));
    Judge::new(clean.dxf()).passes(&run.trace());
    assert_eq!(run.warnings(), warnings, "{}", run.said);
    assert_eq!(run.figure("pierces"), reference.figure("pierces"));
    assert_near(run.trace().cut_length(), reference.trace().cut_length(), 0.2);
    run
}

#[track_caller]
fn parts_and_contours(run: &Run) -> (f64, f64) {
    (run.figure("parts"), run.figure("contours"))
}
