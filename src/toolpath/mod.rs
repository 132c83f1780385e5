//! From contours and a process to cuts: where each may be pierced, and what the torch then does.
//!
//! `kerf` makes a track of each contour, `joins` lets tracks share lines or pierces, `leads` and `tabs` shape each
//! cut, and `order` says which must wait for which.

mod assemble;
mod contour;
mod corner;
mod cut;
mod cuts;
mod first_and_last;
mod joins;
mod kerf;
mod leads;
mod looping;
mod obstacles;
mod order;
mod segmentation;
mod settle;
mod stroke;
mod tabs;
mod track;
mod twins;
mod width;

pub use cuts::Cuts;
pub use segmentation::{Caution, Segmentations, segmentations};
pub use stroke::{Segment, Stroke, segments};
