//! The programs that were written, kept out of the operator's way with whose they are and their plans.

mod kept;
mod store;

pub use kept::{Kept, Label};
pub use store::Archive;
