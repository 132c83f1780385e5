//! `--weld`: unites shapes that overlap, each without its own holes.

use crate::geometry::{Path, Sets, crossing_count, outline_of};
use crate::id::{IdSlice, IdVec};
use crate::import::LayerId;
use crate::nest::contour::{Contour, ContourId, index_of};
use crate::nest::run::{Loop, Run};
use crate::nest::shapes::{as_circle, is_rectangle};
use crate::nest::topology::crossing::find_crossings;
use crate::nest::topology::depth::{self, lies_in, loop_of};
use crate::notice::{Log, counted};
use std::collections::{BTreeMap, BTreeSet, HashSet};

/// A shape that lies mostly in one so many times its area is a hole that breaks out. Welding would swallow it.
const HOLE_IN_PLATE: f64 = 20.0;
/// A hole that takes this share of its part is the window of a frame or a ring.
const WINDOW: f64 = 0.25;
/// A bar is this many times as long as it is wide, and its window at most so many times as wide as that.
const SLENDER: f64 = 3.0;

/// The contours with each group of overlapping shapes as one. What cannot be welded stays, and still crosses.
pub fn weld(contours: IdVec<ContourId, Contour>, log: &mut Log) -> IdVec<ContourId, Contour> {
    let pairs: HashSet<[ContourId; 2]> = find_crossings(&contours).iter().map(|crossing| crossing.loops).collect();
    if pairs.is_empty() {
        return contours;
    }
    let mut owners = owners(&contours, &pairs);
    for (letter, frame) in letters_in_frames(&contours, &pairs, &owners) {
        owners[letter] = owners[frame];
    }
    let (mut loops, mut welded) = (Vec::new(), 0);
    for group in groups(&contours, &pairs, &owners) {
        let is_sound = group.len() > 1 && group.iter().all(|&id| !pairs.contains(&[id, id]));
        match is_sound.then(|| unite(&group, &contours, &owners)).flatten() {
            Some(paths) => {
                welded += group.len();
                loops.extend(paths.into_iter().map(|path| Loop { path, layer: contours[group[0]].layer }));
            }
            None => loops.extend(group.iter().map(|&id| loop_of(&contours[id]))),
        }
    }
    if welded > 0 {
        log.note(format!("welded {}", counted(welded, "overlapping contour")));
    }
    depth::contours(loops)
}

/// The marks with the closed ones of each layer welded, so that engraved letters have no lines through them.
pub fn weld_marks(marks: Vec<Run>, log: &mut Log) -> Vec<Run> {
    let (closed, mut welded): (Vec<Run>, Vec<Run>) =
        marks.into_iter().partition(|mark| mark.is_closed() && mark.length() > 0.0);
    let mut by_layer: BTreeMap<LayerId, Vec<Loop>> = BTreeMap::new();
    for mark in closed {
        by_layer.entry(mark.layer).or_default().push(mark.into());
    }
    for loops in by_layer.into_values() {
        let outlines = weld(depth::contours(loops), log);
        welded.extend(
            outlines.iter().map(|outline| Run { pieces: outline.path.pieces().to_vec(), layer: outline.layer }),
        );
    }
    welded
}

/// The shapes that stand in the window of a frame and reach into the frame, each with that frame. They are metal,
/// although the frame's outline holds them as it would a hole.
fn letters_in_frames(
    contours: &IdSlice<ContourId, Contour>,
    crossing: &HashSet<[ContourId; 2]>,
    owners: &Owners,
) -> Vec<(ContourId, ContourId)> {
    let area = |id: ContourId| contours[id].path.area().abs();
    let frame_of = |id: ContourId, shape: &Contour| {
        let window =
            shape.parent.filter(|&hole| contours[hole].is_hole && crossing.contains(&[id.min(hole), id.max(hole)]))?;
        let frame =
            owners[window].filter(|&frame| owners[id] == Some(frame) && area(window) >= WINDOW * area(frame))?;
        Some((id, window, frame))
    };
    let reaching: Vec<_> = contours.iter_enumerated().filter_map(|(id, shape)| frame_of(id, shape)).collect();
    let has_a_middle = |id: ContourId| owners.contains(&Some(id));
    let with_letters: HashSet<ContourId> = reaching
        .iter()
        .filter(|&&(id, window, _)| has_a_middle(id) || !is_a_relief(&contours[id].path, &contours[window].path))
        .map(|&(_, window, _)| window)
        .collect();
    // Beside other letters, a plain bar is an I.
    reaching
        .into_iter()
        .filter(|(_, window, _)| with_letters.contains(window))
        .map(|(id, _, frame)| (id, frame))
        .collect()
}

/// A circle or a rectangle that leaves a hole at one place widens that hole, as a dog-bone or a keyway does. A slender
/// bar that stands far into the hole does not.
fn is_a_relief(shape: &Path, hole: &Path) -> bool {
    let (own, window) = (shape.bounds().size(), hole.bounds().size());
    let is_a_bar = own.width.max(own.height) > SLENDER * own.width.min(own.height)
        && own.width.max(own.height) > window.width.min(window.height) / SLENDER
        && hole.contains(shape.bounds().center())
        && as_circle(hole).is_none();
    as_circle(shape).is_some() || (is_rectangle(shape) && crossing_count(shape, hole) <= 2 && !is_a_bar)
}

/// For each contour, the smallest that holds all of it.
type Owners = IdVec<ContourId, Option<ContourId>>;

fn owners(contours: &IdSlice<ContourId, Contour>, crossing: &HashSet<[ContourId; 2]>) -> Owners {
    let index = index_of(contours);
    let areas: IdVec<ContourId, f64> = contours.iter().map(|contour| contour.path.area().abs()).collect();
    let owner = |(id, Contour { path, .. }): (ContourId, &Contour)| {
        let may_hold =
            |&other: &ContourId| areas[other] > areas[id] && !crossing.contains(&[id.min(other), id.max(other)]);
        let mut around: Vec<ContourId> = index.near(path.bounds(), 0.0).filter(may_hold).collect();
        around.sort_by(|&a, &b| areas[a].total_cmp(&areas[b]).then(a.cmp(&b)));
        around.into_iter().find(|&other| lies_in(path, &contours[other].path))
    };
    contours.iter_enumerated().map(owner).collect()
}

/// Contours that cross each other, together with the outline of any hole among them. Every contour is in one group.
fn groups(
    contours: &IdSlice<ContourId, Contour>,
    crossing: &HashSet<[ContourId; 2]>,
    owners: &Owners,
) -> Vec<Vec<ContourId>> {
    let outwards = |id: ContourId| std::iter::successors(Some(id), |&inner| owners[inner]);
    let breaks_out = |hole: ContourId, plate: ContourId| {
        contours[hole].parent == Some(plate)
            && !contours[plate].is_hole
            && contours[plate].path.area().abs() > HOLE_IN_PLATE * contours[hole].path.area().abs()
    };
    let mut sets = Sets::new(contours.len());
    for [a, b] in crossing.iter().copied().collect::<BTreeSet<_>>() {
        if breaks_out(a, b) || breaks_out(b, a) {
            continue;
        }
        let level = outwards(a).count().min(outwards(b).count());
        for id in [a, b] {
            for member in outwards(id).take(outwards(id).count() - level + 1) {
                sets.join(a.into(), member.into());
            }
        }
    }
    sets.groups().into_iter().map(|group| group.into_iter().map(ContourId::from).collect()).collect()
}

fn unite(group: &[ContourId], contours: &IdSlice<ContourId, Contour>, owners: &Owners) -> Option<Vec<Path>> {
    let paths: Vec<&Path> = group.iter().map(|&id| &*contours[id].path).collect();
    let owner_in_group: Vec<Option<usize>> =
        group.iter().map(|&id| owners[id].and_then(|owner| group.binary_search(&owner).ok())).collect();
    let mut smallest_first: Vec<usize> = (0..paths.len()).collect();
    smallest_first.sort_by(|&a, &b| paths[a].area().abs().total_cmp(&paths[b].area().abs()));
    // A shape covers a place if it goes round it and none of its own holes covers it.
    outline_of(&paths, |is_inside| {
        let mut in_own_hole = vec![false; paths.len()];
        for &member in smallest_first.iter().filter(|&&member| is_inside[member]) {
            match owner_in_group[member] {
                _ if in_own_hole[member] => {}
                Some(owner) => in_own_hole[owner] = true,
                None => return true,
            }
        }
        false
    })
}
