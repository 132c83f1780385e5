//! How deep two parts lie in each other, and which way that pushes them. It works on simplified outlines.

mod bands;
mod field;
mod hull;
mod neighbours;
mod overlap;
mod pierces;
mod polygon;
mod probes;
mod shape;

pub use bands::Bands;
pub use hull::Hull;
pub use neighbours::Neighbours;
pub use overlap::{Penetration, Pose, PosedShape, Push};
pub use shape::{Shape, Solid};
