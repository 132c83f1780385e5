//! The one way through: an order is read, its parts are placed on sheets, and each sheet is made a job.

mod as_drawn;
mod convert;
mod cropped;
mod laid_out;
mod ordered;
mod quantities;
mod rack;
mod read;
mod released;
mod stored;

pub use ordered::Order;
pub use released::{convert, convert_sheets, convert_with_progress, lay_out};
