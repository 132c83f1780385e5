//! Setting a shop up: its settings, its icons, and the lists of posts and materials.

mod launcher;
pub mod lists;
mod setup;

pub use setup::setup;
