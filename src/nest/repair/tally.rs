//! Counts the repairs, for the summary.

use crate::notice::{Log, counted, listed};

#[derive(Default)]
pub struct Tally {
    pub gaps: usize,
    pub duplicates: usize,
    pub specks: usize,
    pub strays: usize,
    pub facets: usize,
    pub flaws: usize,
}

impl Tally {
    /// Notes the repairs, if there were any.
    pub fn note(&self, log: &mut Log) {
        let repairs = [
            (self.gaps, "gap", "closed"),
            (self.duplicates, "duplicate", "dropped"),
            (self.specks, "zero-length piece", "dropped"),
            (self.strays, "stray line", "dropped"),
            (self.facets, "facet", "merged into lines and arcs"),
            (self.flaws, "tiny flaw", "taken out of contours"),
        ];
        let made = repairs.into_iter().filter(|&(count, ..)| count > 0);
        let done = listed(made.map(|(count, noun, verb)| format!("{} {verb}", counted(count, noun))), repairs.len());
        if !done.is_empty() {
            log.note(format!("repaired: {done}"));
        }
    }
}
