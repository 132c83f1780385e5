//! The last check: replays a finished plan against the nest, knowing nothing of how it was made.

mod circuits;
mod free;
mod gouge;
mod layout;
mod loose;
mod midway;
mod pierces;
mod pins;
mod replay;
mod shop;
mod spared;
mod table;
mod uncut;
mod verdict;

#[cfg(test)]
mod midway_tests;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;

pub use free::free_after;
pub use layout::check_layout;
pub use pins::unmet_pins;
pub use shop::Breaches;
pub use table::stays_on_table;
pub use verdict::check;
