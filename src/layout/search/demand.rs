//! What the search is to place.

use super::item::{Counts, ItemId};
use crate::id::IdVec;

pub struct Demand {
    /// The copies of each item.
    pub counts: Counts,
    /// Items of a lower rank go on earlier sheets.
    pub ranks: IdVec<ItemId, usize>,
    /// Sets of items, of which as many whole ones as fit are added to the last sheet.
    pub fills: Vec<Vec<ItemId>>,
    pub most_parts: usize,
    pub most_sheets: usize,
}
