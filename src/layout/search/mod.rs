//! Finds the places: a first placement, and then a search that shortens the strip and resolves the overlaps.

mod audit;
mod best_grid;
mod contacts;
mod demand;
mod effort;
mod filler;
mod first;
mod gather;
mod grid;
mod insert;
mod item;
mod lattice;
mod leads;
mod minimise;
mod mix;
mod one_sheet;
mod packing;
mod relax;
mod relocate;
mod separate;
mod sheets;
mod shorten;
mod weights;

pub use demand::Demand;
pub use filler::Bin;
pub use item::{Counts, Item, ItemId, angles_that_fit, fits};
pub use sheets::{Arrangement, Shortfall, arrange};
