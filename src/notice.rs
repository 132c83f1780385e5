//! Warnings and refusals, as data.

use crate::geometry::Point;
use serde::Serialize;
use std::fmt;

/// Something the operator must know: a warning, or the reason for a refusal.
#[derive(Clone, Debug, PartialEq, Serialize, thiserror::Error)]
#[non_exhaustive]
pub struct Notice {
    /// A stable name for scripts, such as `open-path`.
    pub kind: &'static str,
    /// What was found.
    pub message: String,
    /// What to do about it.
    pub advice: String,
    /// Where on the sheet, in millimetres.
    pub place: Option<[f64; 2]>,
    /// The drawing's layer that it concerns.
    pub layer: Option<String>,
}

impl Notice {
    pub(crate) fn new(kind: &'static str, message: impl Into<String>, advice: impl Into<String>) -> Self {
        Self { kind, message: printable(&message.into()), advice: printable(&advice.into()), place: None, layer: None }
    }

    pub(crate) fn at(self, place: Point) -> Self {
        Self { place: Some(place.to_array().map(|value| rounded(value, 3))), ..self }
    }

    pub(crate) fn on(self, layer: &str) -> Self {
        Self { layer: Some(printable(layer)), ..self }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.message)?;
        let place = self.place.map(|[x, y]| format!("at X {} Y {} mm", rounded(x, 2), rounded(y, 2)));
        let layer = self.layer.as_ref().map(|layer| format!("layer \"{layer}\""));
        let whereabouts: Vec<String> = place.into_iter().chain(layer).collect();
        if !whereabouts.is_empty() {
            write!(f, " ({})", whereabouts.join(", "))?;
        }
        write!(f, ". {}", self.advice)
    }
}

/// What the stages have to tell, gathered as the job goes through them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Log {
    pub warnings: Vec<Notice>,
    /// Plain facts for the summary that need no action.
    pub notes: Vec<String>,
}

impl Log {
    pub fn warn(&mut self, notice: Notice) {
        self.warnings.push(notice);
    }

    pub fn note(&mut self, note: impl AsRef<str>) {
        self.notes.push(printable(note.as_ref()));
    }
}

/// Names come from files, and must not steer the terminal that shows them.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// To so many decimals, and never minus zero.
pub(crate) fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (value * scale).round() / scale + 0.0
}

/// "1 part", "2 parts".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    match noun.strip_suffix('y') {
        _ if count == 1 => format!("1 {noun}"),
        Some(stem) => format!("{count} {stem}ies"),
        None => format!("{count} {noun}{}", if noun.ends_with("ch") { "es" } else { "s" }),
    }
}

/// At most so many items with commas between, and a count of the rest.
pub(crate) fn listed(mut items: impl Iterator<Item = String>, most: usize) -> String {
    let shown = items.by_ref().take(most).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        rest => format!("{shown} and {rest} more"),
    }
}

/// "Did you mean ...? " if one of the known words is close to the given one.
pub(crate) fn did_you_mean<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let scored =
        known.into_iter().map(|word| (strsim::jaro_winkler(&given.to_lowercase(), &word.to_lowercase()), word));
    let best = scored.filter(|(score, _)| *score > 0.75).max_by(|a, b| a.0.total_cmp(&b.0));
    best.map_or_else(String::new, |(_, word)| format!("Did you mean `{word}`? "))
}
