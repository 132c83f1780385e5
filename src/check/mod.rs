//! The last check: replays a finished plan against the nest, knowing nothing of how it was made.

mod checked;
mod circuits;
mod controller;
mod failure;
mod gouge;
mod layout;
mod loose;
mod marks;
mod midway;
mod passes;
mod pierces;
mod pins;
mod plate;
mod recut;
mod replay;
mod resumed;
mod shop;
mod spared;
mod table;
mod uncut;
mod verdict;

#[cfg(test)]
mod midway_tests;
#[cfg(test)]
mod shop_tests;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

pub use checked::{Checked, check, check_restart};
pub use failure::Failure;
pub use layout::{Misplaced, check_layout, check_places};
pub use pins::unmet_pins;
pub use shop::ShopCounts;
