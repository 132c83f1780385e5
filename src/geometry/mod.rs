//! Points, lines, arcs and paths, in millimetres. Knows nothing of drawings or machines.

mod boxes;
mod clean;
mod fit;
mod graph;
mod index;
mod meet;
mod offset;
mod path;
mod piece;
mod piece_index;
mod placement;
mod plane;
mod region;
mod sets;
mod specks;
mod tangent;
mod tolerance;
mod tree;
mod via;

#[cfg(test)]
pub(crate) mod testing;

pub use boxes::united;
pub use clean::clean;
pub use fit::{fit_curve, fit_facets};
pub use graph::PlanarGraph;
pub use index::BoxIndex;
pub use meet::{contacts, crossings, gap, overlaps};
pub use offset::offset;
#[cfg(fuzzing)]
pub use offset::sampled::fault as offset_fault;
pub use path::{Path, crossing_count};
pub use piece::{Bend, Piece};
pub use piece_index::PieceIndex;
pub use placement::Placement;
pub use plane::{
    Bounds, Point, Vector, around, box_at, disc_samples, distance_to_box, left_of, point, turn, unit, vector,
};
pub use region::outline_of;
pub use sets::Sets;
pub use specks::without_specks;
pub use tangent::fit_facets_smoothly;
pub use tolerance::{SAME_POINT, TOUCH};
pub use via::via;
