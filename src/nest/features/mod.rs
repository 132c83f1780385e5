//! Small contours that mean something other than a cut of their own.

mod countersink;
mod islands;
mod specks;
mod spots;
mod tabs;
mod text;

pub use countersink::{Countersink, judge_countersinks};
pub use islands::drop_crowded_islands;
pub use specks::drop_specks;
pub use spots::spot_holes;
pub use tabs::pin_drawn_tabs;
pub use text::warn_of_uncut_text;
