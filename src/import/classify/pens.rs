//! Each colour on each layer, and what became of it: the list that the editor shows.

use super::layers::Layer;
use super::reason::LayerSkip;
use crate::settings::{Action, Colour};
use serde::Serialize;

/// One colour on one layer.
#[derive(Clone, Debug, Serialize)]
pub struct Pen {
    layer: String,
    /// The colour as it can be typed after a flag.
    colour: String,
    rgb: [u8; 3],
    action: Action,
    /// Why it is skipped.
    reason: Option<&'static str>,
}

impl Pen {
    /// The name of its layer.
    pub fn layer(&self) -> &str {
        &self.layer
    }

    pub fn is_cut(&self) -> bool {
        self.action == Action::Cut
    }

    /// Whether it draws a border, a title block or dimensions.
    pub fn is_of_a_print(&self) -> bool {
        [LayerSkip::Border, LayerSkip::Dimension].iter().any(|reason| self.reason == Some(reason.words()))
    }

    /// `has_curves` says whether anything that it drew is cut or marked.
    pub(super) fn new(layer: &Layer, colour: Colour, has_curves: bool) -> Self {
        let reason = match layer.skipped {
            Some(reason) => Some(reason.words()),
            None => (!has_curves).then_some("only text, points, fills or dashed lines"),
        };
        let action = match reason {
            Some(_) => Action::Skip,
            None if layer.marks => Action::Mark,
            None => Action::Cut,
        };
        Self { layer: layer.name.clone(), colour: colour.to_string(), rgb: colour.rgb(), action, reason }
    }
}
