//! Tabs: short gaps in a cut that hold a part in the sheet.

mod place;
mod short;
mod strokes;

pub use short::entries_after_a_tab;
pub use strokes::{Tabbed, tabbed};
