//! A saved layout has been sorted once already, so the shop's rules for its own drawings must not sort it again.

use super::layer_rules::matches;
use crate::settings::{Action, ImportSettings, Operation};

/// The three layers of a saved layout.
pub const SHEET_LAYER: &str = "Sheet";
pub const CUT_LAYER: &str = "Cut";
pub const MARK_LAYER: &str = "Mark";

/// The settings with which each of those layers means what its name says. What is typed for this job, or stands in
/// its job file, can still skip or mark a layer.
pub fn for_saved_layout(given: &ImportSettings) -> ImportSettings {
    let mut settings = given.clone();
    settings.skip_layers.retain(|pattern| !given.optional_layers.contains(pattern));
    settings.mark_layers.retain(|pattern| !given.optional_layers.contains(pattern));
    settings.skip_colours.retain(|colour| !given.optional_colours.contains(colour));
    settings.mark_colours.retain(|colour| !given.optional_colours.contains(colour));
    // Naming layers to mark would otherwise end the marking by name.
    if settings.mark_layers.iter().any(|pattern| pattern != "none") {
        settings.mark_layers.push(MARK_LAYER.into());
    }
    if given.from_settings.contains(&"layer") {
        settings.layers.clear();
    } else if !settings.layers.is_empty() {
        settings.layers.push(SHEET_LAYER.into());
    }
    // It is saved at its true size, so the shop's units and scale are in it already.
    if given.from_settings.contains(&"units") {
        settings.units = None;
    }
    if given.from_settings.contains(&"scale") {
        settings.scale = 1.0;
    }
    settings.operations = given.operations.iter().filter_map(confined).collect();
    settings
}

fn names(patterns: &[String], layer: &str) -> bool {
    matches(patterns, &layer.to_lowercase())
}

/// One of the shop's operations keeps its feed and power on the layer whose action it has, and touches no other.
fn confined(operation: &Operation) -> Option<Operation> {
    let layer = match operation.action {
        _ if operation.overrules => return Some(operation.clone()),
        Action::Cut => CUT_LAYER,
        Action::Mark => MARK_LAYER,
        Action::Skip => return None,
    };
    let applies = operation.layer.is_none() || names(operation.layer.as_slice(), layer);
    applies.then(|| Operation { layer: Some(layer.into()), ..operation.clone() })
}
