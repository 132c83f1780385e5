//! Small contours that mean something other than a cut of their own.

mod countersink;
mod islands;
mod spots;

pub use countersink::{Countersink, judge_countersinks};
pub use islands::drop_crowded_islands;
pub use spots::spot_holes;
