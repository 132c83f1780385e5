//! What a file itself says of its layers.

use crate::settings::Colour;
use std::collections::HashMap;

/// Each layer by its name in lower case. A layer that is used without being listed has the default row.
pub type LayerTable = HashMap<String, LayerRow>;

#[derive(Clone, Copy, Default)]
pub struct LayerRow {
    pub frozen: bool,
    pub off: bool,
    pub not_plotted: bool,
    pub colour: Colour,
    pub dashed: bool,
}
