//! From a route to the plan: the passes, the rapids, the feed and height control of each move, and the machine time.

mod holds;
mod operations;
mod steps;
mod tidy;
mod tight_ends;
mod time;

pub use operations::{refuse_mixed_operations, warn_of_passes};
pub use steps::Motion;
pub use time::machine_time;
