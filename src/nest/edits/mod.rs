//! The job file's edits to single contours, and how each finds its contour again.

mod apply;
mod likeness;

pub use apply::Edits;
pub use likeness::likeness;
