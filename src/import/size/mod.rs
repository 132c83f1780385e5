//! The units that a drawing is read in, and whether they give it a believable size.

mod scale;
mod signs;
mod unit;

pub use scale::{Scale, bounds_of};
pub use unit::Unit;
