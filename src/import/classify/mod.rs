//! Decides what is cut, marked or skipped, and accounts for it. It knows no file format: a reader hands a [`Sorter`]
//! each thing that it finds, with its layer, its colour and whether it is dashed.

mod guides;
mod layer_rules;
mod layer_table;
mod layer_words;
mod layers;
mod pens;
mod reason;
mod saved_layout;
mod skipped;
mod sorter;
mod usage;

pub use layer_table::{LayerRow, LayerTable};
pub use layers::Layer;
pub use pens::Pen;
pub use reason::NotForCutting;
pub use saved_layout::{CUT_LAYER, MARK_LAYER, SHEET_LAYER, for_saved_layout};
pub use skipped::{Doubt, Hatch};
pub use sorter::{Found, Sorter, Style, Treatment};
