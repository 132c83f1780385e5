//! The sheets that are drawn: which outlines they are, and what lies on each.

mod filling;
mod find;
mod frames;
mod lettering;
mod share;

pub use find::{is_sheet_layer, take_sheets};
pub use frames::doubt_frames;
pub use lettering::is_letter;
pub use share::{pool, share_out};
