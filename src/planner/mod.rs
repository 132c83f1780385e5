//! The one loop: forms the cuts in each way, routes and checks them, and takes more care when the check fails.

mod attempts;
mod brief;
mod candidates;
mod finish;
mod restart;
mod resume;

pub use attempts::plan;
pub use brief::Brief;
pub use candidates::{Candidate, Planned};
pub use restart::restart;
