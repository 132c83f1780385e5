//! What came of one sheet, or of an order that was refused.

use super::task::Task;
use crate::notice::Notice;
use crate::report::Report;
use anyhow::Result;
use std::path::PathBuf;

/// Whatever came of a task, and the warnings on the way.
pub struct Outcome {
    pub result: Result<Report>,
    /// Of the job, and then of its files.
    pub warnings: Vec<Notice>,
    /// It has taken the place of a program that was not the same.
    pub replaces_another: bool,
    /// The preview, if one was written and is worth opening.
    pub preview: Option<PathBuf>,
    /// For a restart or one of several sheets, the task with its files.
    pub sheet: Option<Task>,
}

impl Outcome {
    /// Refused before the drawing was read.
    pub fn failed(error: anyhow::Error) -> Self {
        Self { result: Err(error), warnings: Vec::new(), replaces_another: false, preview: None, sheet: None }
    }
}

/// How much attention a drawing needs, the most first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Attention {
    Refused,
    Warned,
    Ready,
}

impl Attention {
    /// That of the worst outcome.
    pub fn of(outcomes: &[Outcome]) -> Self {
        if outcomes.iter().any(|outcome| outcome.result.is_err()) {
            Self::Refused
        } else if outcomes.iter().any(|outcome| !outcome.warnings.is_empty()) {
            Self::Warned
        } else {
            Self::Ready
        }
    }

    /// As the closing table says it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Refused => "REFUSED",
            Self::Warned => "warnings",
            Self::Ready => "ready",
        }
    }
}
