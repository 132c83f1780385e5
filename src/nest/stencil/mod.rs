//! `--stencil`: holds the islands of a cut-out, such as the middle of an O, by bridges of metal.

mod bridges;
mod offer;
mod span;

pub use bridges::bridge_islands;
pub use offer::offer_stencil;
