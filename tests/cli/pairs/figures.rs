//! The report's figures are those of the text.

use super::Verdict;
use super::job::Job;
use super::program::{Program, length};
use serde_json::Value;
use std::f64::consts::TAU;

/// Millimetres that each stroke's rounded numbers and chords may add up to.
const ROUNDING: f64 = 0.05;

/// `crossings` is the number of rapids that the text takes over a piece that can tip.
pub fn are_those_of_the_text(report: &Value, program: &Program, crossings: usize, job: &Job) -> Verdict {
    // The report follows the torch, which the controller moves off the written path.
    let off_the_path = job.kerf / 2.0 - job.offset();
    let strokes = program.strokes.len() as f64;
    let air: f64 = program.rapids.iter().map(|rapid| length(rapid)).sum();
    let detours = program.rapids.iter().filter(|rapid| rapid.len() > 2).count();
    let figures = [
        ("/pierces", program.cuts().count() as f64, 0.0),
        ("/marks", program.marks().count() as f64, 0.0),
        ("/cut_mm", program.cut_length(), strokes * (ROUNDING + TAU * off_the_path)),
        ("/air_mm", air, strokes * (ROUNDING + off_the_path)),
        ("/shop/crossings", crossings as f64, 0.0),
        ("/shop/detours", detours as f64, 0.0),
    ];
    for (name, measured, slack) in figures {
        let reported = report.pointer(name).and_then(Value::as_f64).ok_or(format!("the report has no {name}"))?;
        if (reported - measured).abs() > slack {
            return Err(format!("the report's {name} is {reported}, and the text has {measured:.1}"));
        }
    }
    Ok(())
}
