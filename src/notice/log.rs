//! What the stages have to tell, gathered as the job goes through them.

use super::told::Notice;
use super::wording::Wording;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Log {
    pub warnings: Vec<Notice>,
    /// Plain facts for the summary that need no action.
    pub notes: Vec<Wording>,
}

impl Log {
    /// For what the operator must act on.
    pub fn warn(&mut self, notice: Notice) {
        self.warnings.push(notice);
    }

    /// For what the operator need only know.
    pub fn note(&mut self, note: impl Into<Wording>) {
        self.notes.push(note.into());
    }

    /// Puts each warning through `change`.
    pub fn change_warnings(&mut self, change: impl FnMut(Notice) -> Notice) {
        self.warnings = std::mem::take(&mut self.warnings).into_iter().map(change).collect();
    }
}
