//! What the operator has chosen for an order, which Undo takes back.

use crate::cli::inputs::job_text;
use crate::cli::inputs::overruled::Confirmed;
use crate::settings::{StoredCopy, StoredSheet};
use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(Clone, PartialEq)]
pub struct Choices {
    /// The job file without its drawings and its sheets.
    pub text: String,
    pub drawings: Vec<PathBuf>,
    /// The whole job files of those of an order's drawings that have been corrected.
    pub own: BTreeMap<PathBuf, String>,
    pub confirmed: Vec<Confirmed>,
    /// The sheets that are not cut, as they were last laid out or arranged. `None` leaves them to the job file.
    pub arranged: Option<Vec<StoredSheet>>,
}

impl Choices {
    /// Nothing but these drawings.
    pub fn new(drawings: Vec<PathBuf>) -> Self {
        Self { text: job_text::EMPTY.into(), drawings, own: BTreeMap::new(), confirmed: Vec::new(), arranged: None }
    }

    /// Whether both would write the same files, but for their sheets.
    pub fn has_the_files_of(&self, other: &Self) -> bool {
        (&self.text, &self.drawings, &self.own) == (&other.text, &other.drawings, &other.own)
    }
}

/// The copies that the operator has placed on sheets that are not cut. Any other is only where a search put it.
pub fn hand_work(sheets: &[StoredSheet]) -> Vec<&StoredCopy> {
    sheets.iter().filter(|sheet| !sheet.cut).flat_map(|sheet| &sheet.copies).filter(|copy| copy.pinned).collect()
}
