//! The shop rules: keep rapids off pieces that can tip, and end each outline beside firm metal.
//!
//! Both depend on what is already free, and so on the whole order. They are therefore priced on a finished route,
//! which `improve` then changes. `detour` takes the rapids round what is still in their way.

mod cutouts;
mod detour;
mod improve;
mod maze;
mod overflight;
mod prices;

pub use cutouts::{Cutouts, PartsOnSlats, freed_along, tipping_among};
pub use detour::{Steering, warn_of_crossings};
pub use improve::improve;
pub use prices::Prices;
