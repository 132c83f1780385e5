//! An order that has no program, and as much of it as can still be shown.

use crate::notice::Notice;
use crate::report::Preview;

/// Why no program was made.
#[derive(thiserror::Error)]
#[error("{reason}")]
pub struct Refusal {
    reason: Notice,
    warnings: Vec<Notice>,
    picture: Preview,
}

impl Refusal {
    /// `picture` shows as much as was read.
    pub(crate) fn new(reason: Notice, warnings: Vec<Notice>, picture: Preview) -> Box<Self> {
        Box::new(Self { reason, warnings, picture })
    }

    /// A refusal of the order as a whole, which has nothing to show.
    pub(crate) fn of_order(name: &str, reason: Notice) -> Box<Self> {
        Self::new(reason, Vec::new(), Preview::empty(name))
    }

    /// With some words before its reason.
    pub(crate) fn prefixed(self: Box<Self>, words: String) -> Box<Self> {
        Box::new(Self { reason: self.reason.prefixed(words), ..*self })
    }

    /// The cause, its place, and what to do about it.
    pub fn reason(&self) -> &Notice {
        &self.reason
    }

    /// The warnings up to that point.
    pub fn warnings(&self) -> &[Notice] {
        &self.warnings
    }

    /// A picture of as much as was read, with the cause circled.
    pub fn preview(&self) -> Preview {
        self.picture.clone().refused(&self.reason, &self.warnings)
    }
}

impl std::fmt::Debug for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.reason.fmt(f)
    }
}
