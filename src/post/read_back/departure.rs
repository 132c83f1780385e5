//! What read-back finds.

/// Where a program departs from its plan.
#[derive(Clone, Debug)]
pub struct Departure {
    /// The line of the program, counted from 1.
    pub line: usize,
    pub what: String,
}

impl Departure {
    /// A departure at that line of the program.
    pub fn at(line: usize, what: impl Into<String>) -> Self {
        Self { line, what: what.into() }
    }
}
