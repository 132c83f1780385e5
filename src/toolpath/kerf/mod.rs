//! Allowing for the width of the cut.

mod controller;
mod crowding;
mod middle;
mod reach;
mod refit;
mod slivers;
mod tracks;
mod undersize;

pub use controller::ControllerKerf;
pub use crowding::{on_the_edge, thin_skeleton};
pub use slivers::slivers;
pub use tracks::tracks;
pub use undersize::share_close_cuts;
