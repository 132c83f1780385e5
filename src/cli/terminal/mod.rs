//! The terminal, or the window that a drop opens.

pub mod icon;
pub mod progress;
mod say;

pub use say::{Status, Usage, fail, say};
