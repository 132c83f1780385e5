//! The problem that is handed to the search.

use super::chords::Chords;
use crate::id::IdVec;
use crate::route::stop::StopId;

/// Where each stop may be pierced, and which orders are allowed.
pub struct Constraints {
    /// `None` for a stop that is left out.
    pub chords: IdVec<StopId, Option<Chords>>,
    pub waits_for: IdVec<StopId, Vec<StopId>>,
    /// The group of each stop. The list is empty unless groups stay together.
    pub groups: IdVec<StopId, usize>,
}
