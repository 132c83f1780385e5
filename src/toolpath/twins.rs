//! Finds the holes that are copies of an earlier one, so that leads are fitted to artwork once for all its copies.

use super::cut::{Cut, CutShape, LoopWithLeads, Serves};
use super::leads::Spacing;
use super::obstacles::Obstacles;
use super::track::Track;
use crate::geometry::{Path, Placement, SAME_POINT, turn};
use crate::nest::{ContourId, Nest, Pins};
use crate::notice::Notice;
use crate::settings::Process;
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};

/// Leads are fitted to a hole of fewer pieces as quickly as it is found to be a copy.
const LEAST_PIECES: usize = 12;
/// Copies are first sorted by their lengths, in steps of this many millimetres.
const LENGTH_STEP: f64 = 1e-3;

/// An earlier track of the same shape, by its number, and what lays that on the later one.
#[derive(Clone, Copy)]
pub struct Twin {
    pub original: usize,
    placement: Placement,
}

/// For each track, its twin, if the leads of both depend on nothing but their own shape.
pub fn twins(tracks: &[&Track], nest: &Nest, obstacles: &Obstacles, process: &Process) -> Vec<Option<Twin>> {
    let mut holds_more: HashSet<ContourId> = nest.contours.iter().filter_map(|contour| contour.parent).collect();
    holds_more.extend(nest.slits.iter().flat_map(|slit| &slit.within));
    let mut alike: HashMap<_, Vec<usize>> = HashMap::new();
    for (number, track) in tracks.iter().enumerate() {
        let (contour, pieces) = (&nest.contours[track.contour()], track.path.pieces().len());
        let is_plain = contour.is_hole && !holds_more.contains(&track.contour()) && contour.pins == Pins::default();
        if is_plain && pieces >= LEAST_PIECES && !process.by_controller() {
            let length = (track.path.length() / LENGTH_STEP).round() as i64;
            alike.entry((pieces, length, contour.layer)).or_default().push(number);
        }
    }

    let reach = Spacing::roomy(process.kerf).pierce;
    let is_in_the_open = |&number: &usize| {
        let path = &*tracks[number].path;
        path.pieces().iter().all(|piece| obstacles.clears(piece, reach, Some(path)))
    };
    let mut found = vec![None; tracks.len()];
    for group in alike.into_values().filter(|group| group.len() > 1) {
        let open: Vec<usize> = group.into_par_iter().filter(is_in_the_open).collect();
        let Some((&original, copies)) = open.split_first() else { continue };
        for &copy in copies {
            let placement = placement_onto(&tracks[original].path, &tracks[copy].path);
            found[copy] = placement.map(|placement| Twin { original, placement });
        }
    }
    found
}

/// `None` unless it lays every piece on its counterpart.
fn placement_onto(original: &Path, copy: &Path) -> Option<Placement> {
    let across = |path: &Path| path.at(path.length() / 2.0) - path.start();
    let placement = Placement::new(turn(across(original), across(copy)), original.start(), copy.start());
    let mut pairs = original.pieces().iter().zip(copy.pieces());
    let is_same = pairs.all(|(one, other)| {
        [0.0, 0.5].iter().all(|&t| placement.apply(one.at(t)).distance_to(other.at(t)) < SAME_POINT)
    });
    is_same.then_some(placement)
}

impl Twin {
    /// The original's cut, on the later track. `None` if it has no leads, and so is quickly made anew.
    pub fn cut(&self, original: &Cut, track: &Track) -> Option<Cut> {
        let CutShape::WithLeads(with_leads) = &original.shape else { return None };
        let entries = with_leads.entries.iter().map(|entry| entry.placed(&self.placement)).collect();
        let placed = |warning: &Notice| match warning.place {
            Some(place) => warning.clone().at(self.placement.apply(place.into())),
            None => warning.clone(),
        };
        let shape = LoopWithLeads { path: track.path.clone(), entries, controller_kerf: None, ..*with_leads };
        Some(Cut {
            track: Some(track.clone()),
            warnings: original.warnings.iter().map(placed).collect(),
            lead_is_a_little_short: original.lead_is_a_little_short,
            ..Cut::new(CutShape::WithLeads(shape), Serves::Contours(track.contours.clone()), track.contours.clone())
        })
    }
}
