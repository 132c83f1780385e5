//! Setting a shop up: its settings, its icons, and the lists of posts and materials.

pub mod launcher;
pub mod lists;
mod setup;

pub use setup::{as_saved, settings_text, setup};
