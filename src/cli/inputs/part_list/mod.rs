//! A part list in CSV or Excel, as one order for each of its materials.

mod cells;
mod columns;
mod orders;
mod rows;

pub use cells::{has_its_ending, is_part_list};
pub use orders::{OfMaterial, dropped_rows, groups};
