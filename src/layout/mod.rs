//! From parts and quantities to places on sheets of stock.

mod bundles;
mod collide;
mod fit;
mod kinds;
mod lay_out;
mod lot;
mod part;
mod rows;
mod search;
mod sheet;

pub use collide::Hull;
pub use fit::refuse_misfit;
pub use lay_out::lay_out;
pub use lot::Lot;
pub use part::{Part, parts_of};
pub use sheet::{LayoutFigures, PartCopy, Sheet};
