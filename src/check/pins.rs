//! Holds the plan against the entries and tabs that the operator placed.

use crate::geometry::Point;
use crate::nest::{Nest, Pins};
use crate::notice::{Kind, Notice};
use crate::plan::{Plan, Role, SparedFor};

/// A warning for each entry and tab that is not where it was asked for.
pub fn unmet_pins(nest: &Nest, plan: &Plan, kerf: f64) -> Vec<Notice> {
    let entries = plan.cuts().filter_map(|step| step.moves.iter().find(|next| next.role == Role::Cut));
    let entries: Vec<Point> = entries.map(|first| first.piece.from).collect();
    let tabs = plan.spared.iter().filter(|spared| spared.reason == SparedFor::Tab);
    let tabs: Vec<Point> = tabs.map(|tab| tab.piece.to).collect();
    let mut warnings = Vec::new();
    for contour in &nest.contours {
        let Pins { entry, tabs: wanted_tabs } = &contour.pins;
        for (what, stations, found) in [("entry", entry.as_slice(), &entries), ("tab", wanted_tabs, &tabs)] {
            for wanted in stations.iter().map(|&station| contour.path.at(station)) {
                let is_there = |&at: &Point| {
                    at.distance_to(wanted) <= Pins::REACH + kerf
                        && contour.path.distance_to(at) <= kerf + Pins::ON_TRACK
                };
                if !found.iter().any(is_there) {
                    let message = format!("the {what} that was asked for cannot go there");
                    let advice = "Choose a place with more scrap beside it. A contour with tabs is entered at them, \
                                  and one that shares a cut, or has the controller's kerf, takes no tab.";
                    warnings.push(Notice::new(Kind::EditNotMet, message, advice).at(wanted));
                }
            }
        }
    }
    warnings
}
