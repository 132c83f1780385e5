//! Holds the plan against the entries and tabs that the operator placed, and the parts that are wanted first or last.

use crate::geometry::Point;
use crate::nest::{ContourId, Nest, Pins};
use crate::notice::{Kind, Notice};
use crate::plan::{Plan, Role, SparedFor};
use crate::settings::CutWhen;
use std::collections::BTreeSet;

/// A warning for each entry and tab that is not where it was asked for, and for each part that is cut out of its turn.
pub fn unmet_pins(nest: &Nest, plan: &Plan, kerf: f64) -> Vec<Notice> {
    let entries = plan.cuts().filter_map(|step| step.moves.iter().find(|next| next.role == Role::Cut));
    let entries: Vec<Point> = entries.map(|first| first.piece.from).collect();
    let tabs = plan.spared.iter().filter(|spared| spared.reason == SparedFor::Tab);
    let tabs: Vec<Point> = tabs.map(|tab| tab.piece.to).collect();
    let mut warnings = Vec::new();
    for contour in &nest.contours {
        let Pins { entry, tabs: wanted_tabs, .. } = &contour.pins;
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
    let freed: Vec<ContourId> = plan.steps.iter().flat_map(|step| step.frees.iter().copied()).collect();
    warnings.extend(out_of_turn(nest, freed.iter().copied(), CutWhen::First));
    warnings.extend(out_of_turn(nest, freed.iter().copied().rev(), CutWhen::Last));
    warnings
}

/// `freed` begins at the end of the program where the parts for `when` belong. What lies in a part's holes is cut
/// before that part, and is not held against either.
fn out_of_turn(nest: &Nest, freed: impl Iterator<Item = ContourId>, when: CutWhen) -> Vec<Notice> {
    let outwards = |inner: ContourId| std::iter::successors(Some(inner), |&id| nest.contours[id].parent);
    let wanted: BTreeSet<ContourId> =
        nest.contours.keys().filter(|&id| nest.contours[id].pins.when == Some(when)).collect();
    let hosts: BTreeSet<ContourId> = wanted.iter().flat_map(|&id| outwards(id)).collect();
    let is_excused = |&id: &ContourId| match when {
        CutWhen::First => outwards(id).any(|outer| wanted.contains(&outer)),
        CutWhen::Last => hosts.contains(&id),
    };
    let turn = if when == CutWhen::First { "first" } else { "last" };
    let mut warnings = Vec::new();
    for late in freed.skip_while(is_excused).filter(|id| wanted.contains(id)) {
        let advice = "It shares a cut with another part, or lies in one that has another turn. Move it away from that.";
        let warning = Notice::new(Kind::EditNotMet, format!("a part cannot be cut {turn}"), advice);
        warnings.push(warning.at(nest.contours[late].path.start()));
    }
    warnings
}
