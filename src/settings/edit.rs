//! A job's own changes to single contours, and how a job file says them.

use super::stored::Stored;
use crate::notice::Notice;
use serde::{Deserialize, Serialize};
use toml::Spanned;

/// One change to one contour, from a job file. [`Settings::edits`](crate::Settings::edits) gives them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Edit {
    pub(crate) action: EditAction,
    /// Where the entry or the tab goes, in the drawing's own units and coordinates.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) at: Option<[f64; 2]>,
    pub(crate) contour: Likeness,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum EditAction {
    LeaveOut,
    Mark,
    Sheet,
    Enter,
    Tab,
    CutFirst,
    CutLast,
}

/// A part that is cut before all the others, or after them.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum CutWhen {
    First,
    Last,
}

/// What tells one path from every other. It is in the drawing's own units and coordinates, so it still holds when
/// `--units`, `--scale` or `--origin` changes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Likeness {
    /// Left, bottom, right and top.
    pub bounds: [f64; 4],
    /// The mean of the points along it.
    pub centre: [f64; 2],
    pub length: f64,
}

#[derive(Deserialize)]
struct EditsOfFile {
    #[serde(default)]
    edits: Vec<Spanned<Edit>>,
}

impl EditAction {
    /// As it follows "an edit that".
    pub fn words(self) -> &'static str {
        match self {
            Self::LeaveOut => "leaves a contour out",
            Self::Mark => "makes a contour a mark",
            Self::Sheet => "makes a contour the sheet",
            Self::Enter => "fixes an entry",
            Self::Tab => "adds a tab",
            Self::CutFirst => "has a part cut first",
            Self::CutLast => "has a part cut last",
        }
    }
}

impl Edit {
    /// The file's `[[edits]]` in order, or the first mistake with its line.
    pub(super) fn read_all(file: &Stored) -> Result<Vec<Self>, Notice> {
        let checked = |row: Spanned<Self>| match row.get_ref().fault() {
            Some(fault) => Err(file.mistake(file.line_at(row.span().start), fault, "Delete it, and make it anew.")),
            None => Ok(row.into_inner()),
        };
        file.parse::<EditsOfFile>()?.edits.into_iter().map(checked).collect()
    }

    fn fault(&self) -> Option<&'static str> {
        let Likeness { bounds, centre, length } = &self.contour;
        let mut numbers = bounds.iter().chain(centre).chain([length]).chain(self.at.iter().flatten());
        if !numbers.all(|number| number.is_finite()) {
            Some("an edit has a number that is no place")
        } else if matches!(self.action, EditAction::Enter | EditAction::Tab) && self.at.is_none() {
            Some("an entry or a tab needs its place, `at`")
        } else {
            None
        }
    }
}
