//! What is done with a layer or a colour, and how a settings file says so.

use super::colour::Colour;
use super::range::{self, in_range};
use super::stored::Stored;
use super::units::parse_speed;
use crate::notice::{Kind, Notice};
use serde::{Deserialize, Serialize};
use toml::{Spanned, Value};

/// What an [`Operation`] does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Action {
    #[default]
    Cut,
    Mark,
    Skip,
}

/// What to do with a layer, a colour, or one colour on one layer. Start from `Operation::default()`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Operation {
    /// A pattern for the layer's name, with `*` and `?`.
    pub layer: Option<String>,
    /// The colour that entities are shown in.
    pub colour: Option<Colour>,
    /// Cut, mark or skip.
    pub action: Action,
    /// In millimetres a minute; the job's if `None`.
    pub feed: Option<f64>,
    /// A laser's S word; the job's if `None`.
    pub power: Option<f64>,
    /// How often each path is followed; once if `None`.
    pub passes: Option<u32>,
    /// It is one job's own choice, and so beats every flag and all that the drawing says of the layer.
    pub(crate) overrules: bool,
}

/// The values in which an operation differs from the rest of the job.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tuning {
    pub feed: Option<f64>,
    pub power: Option<f64>,
    /// Passes after the first.
    pub repeats: u32,
}

#[derive(Deserialize)]
struct OperationsOfFile {
    #[serde(default)]
    operations: Vec<Spanned<OperationRow>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct OperationRow {
    layer: Option<String>,
    #[serde(alias = "color")]
    colour: Option<Value>,
    action: Action,
    feed: Option<Value>,
    power: Option<f64>,
    passes: Option<u32>,
}

fn as_typed(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

impl OperationRow {
    fn operation(self) -> Result<Operation, Notice> {
        let unusable = |key: &str, advice: &str| {
            Notice::new(Kind::BadValue, format!("an operation's {key} cannot be read"), format!("Please {advice}."))
        };
        let colour = self.colour.map(|value| as_typed(&value).parse().map_err(|advice| unusable("colour", advice)));
        let speed = |value| parse_speed(&as_typed(&value)).ok_or_else(|| unusable("feed", "give one such as 1200"));
        let (colour, feed) = (colour.transpose()?, self.feed.map(speed).transpose()?);
        let Self { layer, action, power, passes, .. } = self;
        let operation = Operation { layer, colour, action, feed, power, passes, overrules: false };
        operation.validate()?;
        Ok(operation)
    }
}

impl Operation {
    /// The file's `[[operations]]` in order, or the first mistake with its line.
    pub(super) fn read_all(file: &Stored) -> Result<Vec<Self>, Notice> {
        let mut operations = Vec::new();
        for row in file.parse::<OperationsOfFile>()?.operations {
            let line = file.line_at(row.span().start);
            let operation = row.into_inner().operation();
            operations.push(operation.map_err(|fault| file.mistake(line, &fault.message, &fault.advice))?);
        }
        Ok(operations)
    }

    /// Refuses an operation that chooses nothing, or whose numbers no machine could mean.
    pub(super) fn validate(&self) -> Result<(), Notice> {
        if self.layer.is_none() && self.colour.is_none() {
            let message = "an operation names no layer and no colour";
            return Err(Notice::new(Kind::BadValue, message, "Give it one; layer = \"*\" is every layer."));
        }
        in_range("an operation's feed", self.feed, range::SPEED)?;
        in_range("an operation's power", self.power, range::POWER)?;
        in_range("an operation's passes", self.passes.map(f64::from), range::PASSES)
    }

    /// Its own values.
    pub(crate) fn tuning(&self) -> Tuning {
        Tuning { feed: self.feed, power: self.power, repeats: self.passes.unwrap_or(1).saturating_sub(1) }
    }
}
