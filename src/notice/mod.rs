//! Warnings and refusals, as data.

mod fix;
mod inches;
mod kind;
mod words;

pub(crate) use fix::{Change, Fix};
pub(crate) use kind::Kind;
pub(crate) use words::{counted, did_you_mean, listed, printable, rounded};

use crate::geometry::Point;
use inches::{in_inches, inches};
use serde::Serialize;
use std::fmt;

/// Further notices of one kind that are told; the report and the preview hold them all.
const MOST_SHOWN: usize = 3;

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
    /// `kind`, for the code.
    #[serde(skip)]
    pub(crate) cause: Kind,
    /// It is worded in inches, and prints its place in them.
    #[serde(skip)]
    pub(crate) is_in_inches: bool,
    /// The changes that would settle it.
    #[serde(skip)]
    pub(crate) fixes: Vec<Fix>,
}

impl Notice {
    /// `message` is a clause in lower case, and `advice` one or two whole sentences.
    pub(crate) fn new(kind: Kind, message: impl Into<String>, advice: impl Into<String>) -> Self {
        Self {
            kind: kind.name(),
            cause: kind,
            is_in_inches: false,
            fixes: Vec::new(),
            message: printable(&message.into()),
            advice: printable(&advice.into()),
            place: None,
            layer: None,
        }
    }

    /// One line for each kind among `notices`: the first of the kind, with the count and the places of the others.
    pub fn by_kind(notices: &[Self]) -> Vec<String> {
        let mut kinds: Vec<Vec<&Self>> = Vec::new();
        for notice in notices {
            match kinds.iter_mut().find(|kind| kind[0].cause == notice.cause) {
                Some(kind) => kind.push(notice),
                None => kinds.push(vec![notice]),
            }
        }
        kinds.iter().map(|kind| format!("{}{}", kind[0], Self::others(kind[0], &kind[1..]))).collect()
    }

    fn others(first: &Self, others: &[&Self]) -> String {
        let (placed, placeless): (Vec<&Self>, Vec<&Self>) = others.iter().partition(|other| other.place.is_some());
        // With no place to tell it by, each has something else to say.
        let differing = placeless.iter().filter(|other| other.message != first.message).take(MOST_SHOWN);
        let mut text: String = differing.map(|other| format!(" Also, {other}")).collect();
        if !placed.is_empty() || placeless.len() > MOST_SHOWN {
            let places = listed(placed.iter().filter_map(|other| other.place_in_words()), MOST_SHOWN);
            text += &format!(" There are {} of this kind; the others are at {places}.", others.len() + 1);
        }
        text
    }

    fn place_in_words(&self) -> Option<String> {
        let [x, y] = self.place?;
        Some(if self.is_in_inches {
            format!("X {} Y {} in", inches(x), inches(y))
        } else {
            format!("X {} Y {} mm", rounded(x, 2), rounded(y, 2))
        })
    }

    /// Worded for an operator who works in inches. One about the units themselves has to name both, and stays.
    pub(crate) fn in_inches(self) -> Self {
        if matches!(
            self.cause,
            Kind::ImplausibleSize | Kind::DoubtfulUnits | Kind::BadVariable | Kind::PostCannot | Kind::ReadBack
        ) {
            return self;
        }
        Self { message: in_inches(&self.message), advice: in_inches(&self.advice), is_in_inches: true, ..self }
    }

    /// With its place on the sheet.
    pub(crate) fn at(self, place: Point) -> Self {
        Self { place: Some(place.to_array().map(|value| rounded(value, 3))), ..self }
    }

    /// For a place that is in the drawing and not on the sheet: it is told, and not shown.
    pub(crate) fn off_the_sheet(self) -> Self {
        let Some([x, y]) = self.place.map(|place| place.map(|value| rounded(value, 2))) else { return self };
        Self { message: format!("{}, drawn at X {x} mm Y {y} mm", self.message), place: None, ..self }
    }

    /// With one more change that would settle it. `label` is an order, such as "Read as inches".
    pub(crate) fn with_fix(mut self, label: impl Into<String>, change: Change) -> Self {
        self.fixes.push(Fix { label: label.into(), change });
        self
    }

    /// With the name of its layer.
    pub(crate) fn on(self, layer: &str) -> Self {
        Self { layer: Some(printable(layer)), ..self }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.message)?;
        let place = self.place_in_words().map(|place| format!("at {place}"));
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
    /// For what the operator must act on.
    pub fn warn(&mut self, notice: Notice) {
        self.warnings.push(notice);
    }

    /// Words the warnings for an operator who works in inches, and the notes too.
    pub fn turn_to_inches(&mut self) {
        self.warnings = std::mem::take(&mut self.warnings).into_iter().map(Notice::in_inches).collect();
        self.notes.iter_mut().for_each(|note| *note = in_inches(note));
    }

    /// The first warning as a refusal, for `--strict`.
    pub fn refuse_any_warning(&self) -> Result<(), Notice> {
        let Some(first) = self.warnings.first() else { return Ok(()) };
        Err(Notice { message: format!("--strict refuses this warning: {}", first.message), ..first.clone() })
    }

    /// For what the operator need only know.
    pub fn note(&mut self, note: impl AsRef<str>) {
        self.notes.push(printable(note.as_ref()));
    }
}
