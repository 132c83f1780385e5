//! The one loop: forms the cuts in each way, routes and checks them, and takes more care when the check fails.

mod attempts;
mod candidates;
mod restart;

pub use attempts::plan;
pub use candidates::{Candidate, Planned, ShopFigures};
pub use restart::rest_of;
