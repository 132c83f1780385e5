//! From curves as drawn to clean loops, open paths and marks. `steps` has the repairs in their order.

mod chain;
mod clean;
mod dividers;
mod drawn_tabs;
mod duplicates;
mod faceted;
mod forks;
mod loose_ends;
mod marks;
mod near_copies;
mod near_dividers;
mod open;
mod ring;
mod steps;
mod tally;
mod weld;

pub use marks::joined_marks;
pub use open::{apply_open_rule, refuse_wide_gaps, warn_of_slit};
pub use steps::{Repaired, repair};
pub use weld::{weld, weld_marks};
