//! The template engine, and how it prints numbers and comments.

use super::format::{Comments, NumberFormat, PostFile};
use crate::notice::{Kind, Log, Notice};
use crate::settings::OutputUnits;
use minijinja::value::ValueKind;
use minijinja::{Environment, Error, ErrorKind, UndefinedBehavior, Value};
use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

/// Instructions that one event may take, which stops a template that never ends.
const FUEL: u64 = 20_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Weight {
    Note,
    Warning,
    Refusal,
}

/// What the templates have to tell the operator, each thing once.
#[derive(Clone, Default)]
pub struct Remarks(Arc<Mutex<BTreeSet<(Weight, String)>>>);

impl Remarks {
    fn function(&self, weight: Weight) -> impl Fn(String) -> String + use<> {
        let remarks = self.clone();
        move |text| {
            remarks.0.lock().unwrap_or_else(PoisonError::into_inner).insert((weight, text));
            String::new()
        }
    }

    /// Logs the notes and warnings, and fails with the first refusal.
    pub fn tell(&self, log: &mut Log) -> Result<(), Notice> {
        let advice = "`dxf2nc posts NAME` shows the post's variables.";
        let mut refusals = Vec::new();
        for (weight, text) in self.0.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            match weight {
                Weight::Note => log.note(text),
                Weight::Warning => log.warn(Notice::new(Kind::PostCannot, text, advice)),
                Weight::Refusal => refusals.push(text.clone()),
            }
        }
        if refusals.is_empty() { Ok(()) } else { Err(Notice::new(Kind::BadVariable, refusals.join("; "), advice)) }
    }
}

/// Millimetres in the last decimal place.
pub fn step(numbers: &NumberFormat, units: OutputUnits) -> f64 {
    units.in_mm() / 10_f64.powi(decimals(numbers, units) as i32)
}

fn decimals(numbers: &NumberFormat, units: OutputUnits) -> usize {
    usize::from(if units == OutputUnits::Inch { numbers.decimals_inch } else { numbers.decimals_mm })
}

/// Plain digits: no exponent and no minus zero.
fn number(value: f64, decimals: usize, style: &NumberFormat) -> String {
    let mut text = format!("{:.decimals$}", crate::notice::rounded(value, decimals as i32));
    if !style.trailing_zeros {
        text.truncate(text.trim_end_matches('0').len());
    }
    if !style.force_point && text.ends_with('.') {
        text.pop();
    }
    text
}

/// The text with only those characters that no controller acts on, even inside a comment.
pub fn harmless(text: &str) -> String {
    text.chars().map(|c| if c.is_ascii_alphanumeric() || " ._-".contains(c) { c } else { '_' }).collect()
}

fn comment(text: &str, style: Comments, max_line: usize) -> String {
    let mut text = harmless(text);
    text.truncate(max_line.saturating_sub(2));
    match style {
        Comments::Brackets => format!("({})", text.trim_end()),
        Comments::Semicolon => format!("; {text}"),
        Comments::None => String::new(),
    }
}

/// An engine with the post's filters and functions, and no templates yet.
pub fn engine<'a>(file: &PostFile, units: OutputUnits, remarks: &Remarks) -> Environment<'a> {
    let (numbers, decimals) = (file.numbers, decimals(&file.numbers, units));
    let (comments, max_line) = (file.file.comments, file.file.max_line);
    let mut engine = Environment::new();
    engine.set_undefined_behavior(UndefinedBehavior::Strict);
    engine.set_fuel(Some(FUEL));
    engine.set_formatter(move |out, _, value| {
        let written = match f64::try_from(value.clone()) {
            Ok(float) if !float.is_finite() => {
                return Err(Error::new(ErrorKind::InvalidOperation, "the result is not a number"));
            }
            Ok(float) if value.kind() == ValueKind::Number && !value.is_integer() => {
                out.write_str(&number(float, decimals, &numbers))
            }
            _ if value.is_undefined() || value.is_none() => return Err(ErrorKind::UndefinedError.into()),
            _ => write!(out, "{value}"),
        };
        written.map_err(Error::from)
    });
    let capitals = file.file.capitals;
    engine.add_function("comment", move |text: String| {
        comment(&if capitals { text.to_ascii_uppercase() } else { text }, comments, max_line)
    });
    engine.add_function("warn", remarks.function(Weight::Warning));
    engine.add_function("refuse", remarks.function(Weight::Refusal));
    engine.add_function("note", remarks.function(Weight::Note));
    engine.add_filter("mm", move |length: f64| Value::from(length / units.in_mm()));
    engine.add_filter("ms", |seconds: f64| (seconds * 1000.0).round() as i64);
    engine.add_filter("digits", |number: i64, count: u8| format!("{number:0width$}", width = usize::from(count)));
    engine.add_filter("steps", move |length: f64| {
        format!("{:+}", (length * 10_f64.powi(decimals as i32)).round() as i64)
    });
    engine
}
