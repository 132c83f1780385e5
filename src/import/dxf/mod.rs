//! What is DXF's own: from the bytes of a file to entities, and from those to curves with their layers and colours.

mod binary;
mod blocks;
mod bytes;
mod colours;
mod entity;
mod expand;
mod file;
mod flatten;
mod font;
mod hatch;
mod lettering;
mod level;
mod pairs;
mod records;
mod shape;
mod space;
mod spline;
mod text;

pub use bytes::text_of;
pub use file::{DxfFile, SAVED_LAYOUT_HEAD, is_saved_layout};
pub use font::glyph;
