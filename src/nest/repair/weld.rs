//! `--weld`: unites shapes that overlap, each without its own holes.

use crate::geometry::{Path, Sets, outline_of};
use crate::id::{IdSlice, IdVec};
use crate::nest::contour::{Contour, ContourId, index_of};
use crate::nest::run::Loop;
use crate::nest::topology::crossing::find_crossings;
use crate::nest::topology::depth::{self, lies_in, loop_of};
use crate::notice::{Log, counted};
use std::collections::{BTreeSet, HashSet};

/// A shape that lies mostly in one so many times its area is a hole that breaks out. Welding would swallow it.
const HOLE_IN_PLATE: f64 = 20.0;

/// The contours with each group of overlapping shapes as one. What cannot be welded stays, and still crosses.
pub fn weld(contours: IdVec<ContourId, Contour>, log: &mut Log) -> IdVec<ContourId, Contour> {
    let pairs: HashSet<[ContourId; 2]> = find_crossings(&contours).iter().map(|crossing| crossing.loops).collect();
    if pairs.is_empty() {
        return contours;
    }
    let owners = owners(&contours, &pairs);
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
