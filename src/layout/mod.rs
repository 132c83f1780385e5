//! From parts and quantities to places on sheets of stock.

mod bins;
mod blank;
mod bundles;
mod collide;
mod fit;
mod kinds;
mod label;
mod lay_out;
mod leftover;
mod lot;
mod part;
mod plate;
mod rows;
mod search;
mod sheet;
mod sketch;

pub use blank::Blank;
pub use collide::Hull;
pub use fit::refuse_misfit;
pub use label::add_label;
pub use lay_out::lay_out;
pub use leftover::CropLine;
pub use lot::{Lot, MOST_PARTS};
pub use part::{Part, parts_of};
pub use plate::{Plate, closed, metal_area};
pub use sheet::{LayoutFigures, PartCopy, Sheet, box_round};
pub use sketch::sketch;
