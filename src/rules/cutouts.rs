//! Every piece that the cuts set free, and whether it can tip: the parts, the slugs, and pockets of scrap between
//! common lines. This is the planner's one view of them. The check finds them again for itself.

use crate::bed::Bed;
use crate::geometry::{BoxIndex, Path, PieceIndex, Point, left_of};
use crate::id::{IdVec, one_each};
use crate::nest::{ContourId, Nest};
use crate::plan::{Freed, Plan};
use crate::route::{Route, StopId};
use crate::settings::Process;
use crate::toolpath::Cuts;
use rayon::prelude::*;
use std::sync::Arc;

/// A point this far to one side of a cut is on that side of it, and of no other.
const BESIDE: f64 = 0.05;

pub struct Cutout {
    /// The cut round it.
    pub ring: Arc<Path>,
    pub freed_by: StopId,
    pub can_tip: bool,
}

pub struct Cutouts {
    pub all: Vec<Cutout>,
    /// Finds the numbers of the cutouts near a place.
    pub index: PieceIndex,
    /// Finds only those that can tip.
    pub tipping: PieceIndex,
    /// The outline that each stop ends on, where it cuts one whole.
    pub outlines: IdVec<StopId, Option<Arc<Path>>>,
}

impl Cutouts {
    pub fn new(cuts: &Cuts, process: &Process) -> Self {
        let stops = (0..cuts.stops.len()).into_par_iter().map(StopId::from);
        let all: Vec<Cutout> = stops.flat_map_iter(|stop| cutouts_of(stop, cuts, process)).collect();
        let mut outlines = one_each(&cuts.stops, None);
        for cutout in all.iter().filter(|cutout| cutout.ring.area() < 0.0) {
            outlines[cutout.freed_by] = Some(cutout.ring.clone());
        }
        let rings = || all.iter().map(|cutout| &*cutout.ring).enumerate();
        let tipping = PieceIndex::of_paths(rings().filter(|&(number, _)| all[number].can_tip));
        Self { index: PieceIndex::of_paths(rings()), tipping, outlines, all }
    }

    /// Those that can tip, each with the step that frees it. `plan` follows `route`.
    pub fn tipping_along(&self, route: &Route, cuts: &Cuts, plan: &Plan) -> Vec<Freed> {
        let last_steps = last_steps(route, cuts, plan);
        let tipping = self.all.iter().filter(|cutout| cutout.can_tip);
        tipping.map(|cutout| Freed { ring: cutout.ring.clone(), freed_by: last_steps[cutout.freed_by] }).collect()
    }
}

/// Every piece that the cuts set free, with the step that frees it. `plan` follows `route`.
pub fn freed_along(route: &Route, cuts: &Cuts, plan: &Plan) -> Vec<Freed> {
    let mut freed = Vec::new();
    for (stop, &freed_by) in last_steps(route, cuts, plan).iter_enumerated() {
        freed.extend(cuts.rings(stop).into_iter().map(|ring| Freed { ring, freed_by }));
    }
    freed
}

/// Those of the free pieces that can tip, for a plan that was made without the shop rules.
pub fn tipping_among(pieces: &[Freed], process: &Process) -> Vec<Freed> {
    let index = BoxIndex::new(pieces.iter().map(|piece| piece.ring.bounds()));
    let tips = |piece: &&Freed| {
        let near = index.near(piece.ring.bounds(), 0.0).map(|number| &pieces[number]);
        let earlier = near.filter(|other| other.freed_by < piece.freed_by).map(|other| &*other.ring);
        can_tip(&piece.ring, earlier, process)
    };
    pieces.par_iter().filter(tips).cloned().collect()
}

/// The holes of each part, for judging the parts before they have cuts.
pub struct PartsOnSlats<'a> {
    holes: IdVec<ContourId, Vec<&'a Path>>,
    process: &'a Process,
}

impl<'a> PartsOnSlats<'a> {
    pub fn new(nest: &'a Nest, process: &'a Process) -> Self {
        let mut holes = one_each(&nest.contours, Vec::new());
        for (id, hole) in nest.contours.iter_enumerated().filter(|(_, contour)| contour.is_hole) {
            holes[nest.part_of(id)].push(&*hole.path);
        }
        Self { holes, process }
    }

    /// Whether the parts with these `outlines` can tip, once their holes and the `ring` round them all are cut.
    pub fn can_tip(&self, ring: &Path, outlines: &[ContourId]) -> bool {
        can_tip(ring, outlines.iter().flat_map(|&outline| &self.holes[outline]).copied(), self.process)
    }
}

fn cutouts_of(stop: StopId, cuts: &Cuts, process: &Process) -> Vec<Cutout> {
    let earlier: Vec<Arc<Path>> = cuts.stops[stop].waits_for.iter().flat_map(|&first| cuts.rings(first)).collect();
    let mut cutouts = Vec::new();
    for ring in cuts.rings(stop) {
        let can_tip = can_tip(&ring, earlier.iter().map(|other| &**other), process);
        cutouts.push(Cutout { ring, freed_by: stop, can_tip });
    }
    cutouts
}

/// Whether the metal inside `ring` can tip, without those of the `earlier` rings that lie in it.
fn can_tip<'a>(ring: &Path, earlier: impl Iterator<Item = &'a Path>, process: &Process) -> bool {
    let holes: Vec<&Path> = earlier.filter(|other| ring.contains(point_inside(other))).collect();
    Bed { slat_pitch: process.slat_pitch, kerf: process.kerf, margin: Bed::PLANNED_MARGIN }.can_tip(ring, &holes)
}

/// For each stop, the step that makes the last pass of its last stroke.
fn last_steps(route: &Route, cuts: &Cuts, plan: &Plan) -> IdVec<StopId, usize> {
    let last_passes = plan.last_passes();
    cuts.last_strokes(route).iter().map(|&stroke| last_passes[stroke]).collect()
}

fn point_inside(ring: &Path) -> Point {
    let longest = ring.pieces().iter().max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or(&ring.pieces()[0]);
    longest.at(0.5) + left_of(longest.heading(0.5)) * BESIDE * ring.area().signum()
}
