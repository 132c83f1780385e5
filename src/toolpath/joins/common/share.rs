//! Turns each cluster into cuts, and says in which order they must come.

use super::cluster::Cluster;
use super::faces::Faces;
use super::pierce::{Piercer, address};
use super::trails::{PierceRoom, Trail, cover};
use crate::geometry::{BoxIndex, Path, Piece, PlanarGraph, Point, TOUCH};
use crate::id::IdVec;
use crate::nest::{ContourId, Nest};
use crate::notice::{Kind, Length, Log, Notice, rounded, wording};
use crate::plan::{Role, Work};
use crate::route::StopId;
use crate::settings::{Cutter, Process, conflict};
use crate::toolpath::cut::{Cut, CutShape, Serves};
use crate::toolpath::obstacles::Obstacles;
use crate::toolpath::order::Follows;
use crate::toolpath::stroke::{Stroke, segments};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};

/// The cuts along common lines. They are the first stops of every segmentation.
#[derive(Default)]
pub struct CommonCuts {
    pub cuts: IdVec<StopId, Cut>,
    pub follows: Vec<Follows>,
}

/// The cuts of all the clusters. Refuses options that cannot go with common lines, if there are any.
pub fn common_cuts(
    clusters: &[Cluster],
    nest: &Nest,
    obstacles: &Obstacles,
    process: &Process,
    log: &mut Log,
) -> Result<CommonCuts, Notice> {
    let mut common = CommonCuts::default();
    let Some(first) = clusters.first() else { return Ok(common) };
    refuse_conflicts(process).map_err(|refusal| refusal.at(first[0].path.start()))?;
    let contours = nest.index();
    let all: Vec<ClusterCuts> =
        clusters.par_iter().map(|cluster| cut_cluster(cluster, nest, &contours, obstacles, process)).collect();
    note_saving(all.iter().map(|cluster| cluster.saved).sum(), process, log);

    let message = "the full lead-in does not fit at the start of this shared cut";
    let short = Notice::new(Kind::ShortLead, message, "Expect a mark on the edge there.");
    for cluster in all {
        let stop = |number: usize| StopId::from(common.cuts.len() + number);
        common
            .follows
            .extend(cluster.follows.iter().map(|&(first, then)| Follows { first: stop(first), then: stop(then) }));
        common.cuts.extend(cluster.cuts);
        log.warnings.extend(cluster.short_leads.into_iter().map(|place| short.clone().at(place)));
    }
    Ok(common)
}

fn refuse_conflicts(process: &Process) -> Result<(), Notice> {
    let Some(option) = process.bars_shared_cuts() else { return Ok(()) };
    let advice = "Leave that out, or space the parts further apart than the kerf.";
    Err(conflict(format!("{option} cannot go with parts that share a cut line"), advice))
}

fn note_saving(saved: f64, process: &Process, log: &mut Log) {
    let saved = rounded(saved, 0);
    let bevel = if process.power_written || process.cutter == Some(Cutter::Laser) {
        ""
    } else {
        "; plasma leaves its worse, bevelled side on one of the two parts"
    };
    if saved > 0.0 {
        log.note(wording!("{} of shared edge is cut once{}", Length(saved), bevel));
    }
}

#[derive(Default)]
struct ClusterCuts {
    cuts: Vec<Cut>,
    /// Pairs of those cuts, earlier and later.
    follows: Vec<(usize, usize)>,
    /// Millimetres that are cut once for two contours.
    saved: f64,
    /// Where a cut starts with less than the full lead-in.
    short_leads: Vec<Point>,
    /// The latest cut along each face, and along each contour.
    last_on_face: BTreeMap<usize, usize>,
    last_on_contour: BTreeMap<ContourId, usize>,
}

fn cut_cluster(
    cluster: &Cluster,
    nest: &Nest,
    contours: &BoxIndex<ContourId>,
    obstacles: &Obstacles,
    process: &Process,
) -> ClusterCuts {
    let Process { lead_in, kerf, .. } = *process;
    let (owners, pieces): (Vec<ContourId>, Vec<Piece>) =
        cluster.iter().flat_map(|track| track.path.pieces().iter().map(|&piece| (track.contour(), piece))).unzip();
    let graph = PlanarGraph::new(&pieces, TOUCH);
    let faces = Faces::new(&graph, |source| nest.part_of(owners[source]));

    let own = cluster.iter().map(|track| address(&track.path)).collect();
    let piercer = Piercer { graph: &graph, nest, contours, obstacles, own, kerf };
    let room_at = |side: usize| {
        let is_on_plate = |pierce: Point| lead_in == 0.0 || !obstacles.is_beyond_axes(pierce);
        if faces.is_scrap(side) && piercer.pierce(side, lead_in).is_some_and(is_on_plate) {
            PierceRoom::FullLead
        } else if piercer.pierce(side, 0.0).is_some() {
            PierceRoom::Pierce
        } else {
            PierceRoom::Nothing
        }
    };
    let room: Vec<PierceRoom> = (0..2 * graph.edges.len()).into_par_iter().map(room_at).collect();

    let mut cuts = ClusterCuts::default();
    for trail in cover(&graph, &faces, kerf, &room) {
        cuts.put_in_order(&trail, &graph, &faces, &owners);
        cuts.add(&trail, &piercer, &owners, lead_in);
    }
    for (&contour, &number) in &cuts.last_on_contour {
        cuts.cuts[number].finishes.push(contour);
    }
    for (&face, &number) in &cuts.last_on_face {
        let ring = Path::new(faces.sides[face].iter().map(|&side| graph.piece(side)).collect());
        cuts.cuts[number].rings.push(ring.into());
    }
    cuts.surround_pockets(&piercer, &faces);
    cuts
}

impl ClusterCuts {
    fn add(&mut self, trail: &Trail, piercer: &Piercer, owners: &[ContourId], lead_in: f64) {
        let start = piercer.graph.piece(trail.sides[0]).from;
        let pierce = trail.from_scrap.and_then(|side| piercer.nearer_pierce(side, lead_in)).unwrap_or(start);
        if trail.after.is_none() && pierce.distance_to(start) < lead_in - TOUCH {
            self.short_leads.push(start);
        }
        let lead = segments(Role::LeadIn, (pierce != start).then(|| Piece::line(pierce, start)));
        let cut = segments(Role::Cut, trail.sides.iter().map(|&side| piercer.graph.piece(side)));
        let stroke = Stroke::new(Work::Contour, pierce, lead.chain(cut));
        let sources = trail.sides.iter().flat_map(|side| &piercer.graph.edges[side / 2].sources);
        let served: BTreeSet<ContourId> = sources.map(|&(source, _)| owners[source]).collect();
        let serves = Serves::Contours(served.into_iter().collect());
        self.cuts.push(Cut::new(CutShape::Fixed(vec![stroke]), serves, Vec::new()));
    }

    /// Any order that keeps the cuts round each face in this order frees the same metal at each step.
    fn put_in_order(&mut self, trail: &Trail, graph: &PlanarGraph, faces: &Faces, owners: &[ContourId]) {
        let number = self.cuts.len();
        let mut earlier: Vec<usize> = trail.after.into_iter().collect();
        let both_sides = trail.sides.iter().flat_map(|&side| [side, side ^ 1]).chain(trail.from_scrap);
        for face in both_sides.map(|side| faces.of[side]).filter(|&face| face != faces.outside) {
            earlier.extend(self.last_on_face.insert(face, number));
        }
        for edge in trail.sides.iter().map(|side| &graph.edges[side / 2]) {
            for &(source, _) in &edge.sources {
                earlier.extend(self.last_on_contour.insert(owners[source], number));
            }
            self.saved += edge.piece.length() * (edge.sources.len() - 1) as f64;
        }
        self.follows.extend(earlier.into_iter().filter(|&first| first != number).map(|first| (first, number)));
    }

    /// Other parts may lie in a pocket of scrap, which drops when its last edge is cut.
    fn surround_pockets(&mut self, &Piercer { graph, nest, contours, .. }: &Piercer, faces: &Faces) {
        for (&face, &number) in self.last_on_face.iter().filter(|&(&face, _)| faces.is_scrap(faces.sides[face][0])) {
            let pocket = Path::new(faces.sides[face].iter().map(|&side| graph.piece(side)).collect());
            let others = contours.near(pocket.bounds(), 0.0).filter(|other| !self.last_on_contour.contains_key(other));
            self.cuts[number]
                .surrounds
                .extend(others.filter(|&other| pocket.contains(nest.contours[other].path.start())));
        }
    }
}
