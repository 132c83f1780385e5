//! Reads the material tables of other programs, so that a shop need not type its cut charts again.

mod convert;
mod ini;
mod lightburn;
mod names;
mod qtplasmac;
mod row;
mod sheetcam;

pub use convert::convert_table;
