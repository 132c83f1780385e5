//! The one way through: an order is read, its parts are placed on sheets, and each sheet is made a job.

mod as_drawn;
mod begun;
mod convert;
mod cropped;
mod laid_out;
mod ordered;
mod quantities;
mod rack;
mod read;
mod released;
mod stored;
mod watch;

pub use ordered::Order;
pub use rack::{has_a_cut_twin, plate_of_drawing};
pub use released::{convert, convert_sheets, convert_with_progress, lay_out};
pub use watch::{DrawingView, LayoutView, Stage, Watch};
