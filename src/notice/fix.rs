//! The change that would settle a notice, for the editor to offer as a button.

use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Fix {
    pub label: String,
    pub change: Change,
}

/// A change to the job file, as the editor's server reads it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "do", rename_all = "kebab-case")]
pub(crate) enum Change {
    /// Flags by their names, each with its value as it would be typed.
    Set { values: Vec<(&'static str, String)> },
    /// Cut, mark or skip a layer, or one colour on it.
    Operation { layer: String, colour: Option<String>, action: &'static str },
    /// By its number in the job file, from 0.
    RemoveEdit { number: usize },
    /// Lets all but the pinned copies be laid out anew.
    LayOutRest,
    /// The page does this one itself: it shows a drawing of the order alone.
    Open { name: String },
}

impl Change {
    /// Gives one flag a value.
    pub fn set(flag: &'static str, value: impl ToString) -> Self {
        Self::Set { values: vec![(flag, value.to_string())] }
    }

    /// Shows the drawing of that name.
    pub fn open(name: &str) -> Self {
        Self::Open { name: name.into() }
    }

    /// Says what is done with all of a layer.
    pub fn layer(layer: &str, action: &'static str) -> Self {
        Self::Operation { layer: layer.into(), colour: None, action }
    }
}
