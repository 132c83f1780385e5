//! How paths lie to each other: which is in which, which cross, and which part a line belongs to.

pub mod crossing;
pub mod depth;
pub mod lines;
pub mod overlap;
