//! One warning or refusal: its kind, its words, its place and what would settle it.

use super::fix::{Change, Fix};
use super::kind::Kind;
use super::wording::{Spoken, Wording, wording};
use super::words::{listed, printable, rounded};
use crate::geometry::{Point, Vector};
use serde::Serialize;
use std::fmt;

/// Further notices of one kind that are told; the report and the preview hold them all.
const MOST_SHOWN: usize = 3;
/// Two coordinates that are closer than this read as the same.
const SAME_NUMBER: f64 = 0.006;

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
    #[serde(flatten)]
    data: Box<NoticeData>,
}

/// What `message` and `advice` are printed from, and what else is known of a notice.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
struct NoticeData {
    #[serde(skip)]
    message: Wording,
    #[serde(skip)]
    advice: Wording,
    #[serde(skip)]
    units: Spoken,
    #[serde(skip)]
    fixes: Vec<Fix>,
    #[serde(skip_serializing_if = "Option::is_none")]
    drawn: Option<DrawnPlace>,
    /// The drawing was refused before it was put on a sheet, so `place` is none of the machine's.
    #[serde(skip)]
    is_unplaced: bool,
    /// It is worse than others of its kind, and is not counted among them.
    #[serde(skip)]
    is_apart: bool,
    /// How much further than `place` and its picture the sheet would have been moved on the machine.
    #[serde(skip)]
    last_shift: Vector,
}

/// A place as CAD shows it, in the drawing's own units and coordinates.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct DrawnPlace {
    pub at: [f64; 2],
    /// The drawing's name, if the order has several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub drawing: Option<String>,
}

impl DrawnPlace {
    /// To as many decimals as a drawing in inches needs.
    pub fn new(at: Point, drawing: Option<&str>) -> Self {
        Self { at: at.to_array().map(|value| rounded(value, 3)), drawing: drawing.map(printable) }
    }

    fn in_words(&self) -> String {
        let [x, y] = self.at;
        match &self.drawing {
            Some(name) => format!("X {x} Y {y} in \"{name}\""),
            None => format!("X {x} Y {y} in the drawing"),
        }
    }
}

impl Notice {
    /// `message` is a clause in lower case, and `advice` one or two whole sentences.
    pub(crate) fn new(kind: Kind, message: impl Into<Wording>, advice: impl Into<Wording>) -> Self {
        let data = Box::new(NoticeData { message: message.into(), advice: advice.into(), ..NoticeData::default() });
        let (message, advice) = (data.message.text(data.units), data.advice.text(data.units));
        Self { kind: kind.name(), cause: kind, message, advice, place: None, layer: None, data }
    }

    /// One line for each kind among `notices`: the first of the kind, with the count and the places of the others.
    pub fn by_kind(notices: &[Self]) -> Vec<String> {
        let mut kinds: Vec<Vec<&Self>> = Vec::new();
        for notice in notices {
            match kinds.iter_mut().find(|kind| kind[0].is_told_with(notice)) {
                Some(kind) => kind.push(notice),
                None => kinds.push(vec![notice]),
            }
        }
        kinds.iter().map(|kind| format!("{}{}", kind[0], Self::others(kind[0], &kind[1..]))).collect()
    }

    fn is_told_with(&self, other: &Self) -> bool {
        self.cause == other.cause && self.data.is_apart == other.data.is_apart
    }

    /// With a line of its own, so that it does not hide behind milder ones of its kind.
    pub(crate) fn told_apart(mut self) -> Self {
        self.data.is_apart = true;
        self
    }

    fn others(first: &Self, others: &[&Self]) -> String {
        let places: Vec<String> = others.iter().filter_map(|other| other.place_in_words()).collect();
        let placeless: Vec<&&Self> = others.iter().filter(|other| other.place_in_words().is_none()).collect();
        // With no place to tell it by, each has something else to say.
        let differing = placeless.iter().filter(|other| other.message != first.message).take(MOST_SHOWN);
        let mut text = String::new();
        for other in differing {
            let is_advised_alike = (&other.advice, &other.layer) == (&first.advice, &first.layer);
            text += &if is_advised_alike { format!(" Also, {}.", other.message) } else { format!(" Also, {other}") };
        }
        if !places.is_empty() {
            let places = listed(places.into_iter(), MOST_SHOWN);
            text += &format!(" There are {} of this kind; the others are at {places}.", others.len() + 1);
        } else if placeless.len() > MOST_SHOWN {
            text += &format!(" There are {} of this kind.", others.len() + 1);
        }
        text
    }

    /// Its place as CAD shows it, and also as the machine does where they differ.
    pub(crate) fn place_in_words(&self) -> Option<String> {
        let NoticeData { units, drawn, is_unplaced, last_shift, .. } = &*self.data;
        let on_machine = self.place.map(|place| (Point::from(place) + *last_shift).to_array());
        let Some([x, y]) = on_machine.map(|place| place.map(|mm| units.number(mm))) else {
            return drawn.as_ref().map(DrawnPlace::in_words);
        };
        let on_machine = format!("X {x} Y {y} {}", units.unit());
        let differs = |drawn: &&DrawnPlace| (drawn.at[0] - x).abs().max((drawn.at[1] - y).abs()) > SAME_NUMBER;
        Some(match drawn.as_ref().filter(differs) {
            None => on_machine,
            Some(drawn) if *is_unplaced => drawn.in_words(),
            Some(drawn) => format!("{}, which is {on_machine} on the machine", drawn.in_words()),
        })
    }

    /// Printed in these units.
    pub(crate) fn spoken_in(mut self, units: Spoken) -> Self {
        self.data.units = units;
        self.message = self.data.message.text(units);
        self.advice = self.data.advice.text(units);
        self
    }

    /// With some words before its message, such as "on sheet 2, ".
    pub(crate) fn prefixed(mut self, words: impl Into<Wording>) -> Self {
        self.data.message = wording!("{}{}", words.into(), &self.data.message);
        let units = self.data.units;
        self.spoken_in(units)
    }

    /// With a sentence before its advice.
    pub(crate) fn advised_first(mut self, sentence: impl Into<Wording>) -> Self {
        self.data.advice = wording!("{} {}", sentence.into(), &self.data.advice);
        let units = self.data.units;
        self.spoken_in(units)
    }

    /// With a sentence after its advice.
    pub(crate) fn advised_last(mut self, sentence: impl Into<Wording>) -> Self {
        self.data.advice = wording!("{} {}", &self.data.advice, sentence.into());
        let units = self.data.units;
        self.spoken_in(units)
    }

    /// The refusal that `--strict` makes of a warning.
    pub(crate) fn refused_as_strict(&self) -> Self {
        self.clone().prefixed("--strict refuses this warning: ")
    }

    /// With its place on the sheet.
    pub(crate) fn at(self, place: Point) -> Self {
        Self { place: Some(place.to_array().map(|value| rounded(value, 3))), ..self }
    }

    /// With its place moved on the sheet. Its place in the drawing stays.
    pub(crate) fn moved(self, shift: Vector) -> Self {
        match self.place {
            Some(place) => self.at(Point::from(place) + shift),
            None => self,
        }
    }

    /// For a refusal that shows its sheet as that was before the planner's last shift.
    pub(crate) fn before_shift(mut self, shift: Vector) -> Self {
        self.data.last_shift = shift;
        self
    }

    /// With its place in the drawing, which `find` gives from its place on the sheet, unless it has one already.
    pub(crate) fn traced(mut self, find: impl FnOnce(Point) -> Option<DrawnPlace>) -> Self {
        if self.data.drawn.is_none() {
            self.data.drawn = self.place.and_then(|place| find(place.into()));
        }
        self
    }

    /// For a place that is in the drawing and not on the sheet: it is told, and not shown.
    pub(crate) fn off_the_sheet(self) -> Self {
        Self { place: None, ..self }
    }

    /// For a drawing that was never put on a sheet: its place is shown, and told only as CAD has it.
    pub(crate) fn unplaced(mut self) -> Self {
        self.data.is_unplaced = true;
        self
    }

    /// With one more change that would settle it. `label` is an order, such as "Read as inches".
    pub(crate) fn with_fix(mut self, label: impl Into<String>, change: Change) -> Self {
        self.data.fixes.push(Fix { label: label.into(), change });
        self
    }

    /// With no change on offer.
    pub(crate) fn without_fixes(mut self) -> Self {
        self.data.fixes.clear();
        self
    }

    /// With this change on offer, and no other.
    pub(crate) fn with_only_fix(self, label: &str, change: Change) -> Self {
        self.without_fixes().with_fix(label, change)
    }

    /// The changes that would settle it.
    pub(crate) fn fixes(&self) -> &[Fix] {
        &self.data.fixes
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
