//! What must be cut before what.

use super::cut::Cut;
use super::first_and_last::put_first_and_last;
use super::track::Track;
use crate::geometry::{BoxIndex, Point, Sets, box_at};
use crate::id::{IdSlice, IdVec, one_each};
use crate::nest::{ContourId, Line, Nest};
use crate::plan::Work;
use crate::route::{Stop, StopId};
use crate::settings::CutWhen;

/// Beyond this many pairs, a part's marks all go before one hole, and that hole before the others.
const MOST_PAIRS: usize = 20_000;

/// The cut of a slit or a mark.
pub struct LineCut<'a> {
    pub stop: StopId,
    pub line: &'a Line,
    pub work: Work,
}

/// The cut of a pocket behind a narrow mouth of an outline. It finishes no contour.
pub struct PocketCut<'a> {
    pub stop: StopId,
    pub track: &'a Track,
}

/// Two cuts that belong together, in this order.
#[derive(Clone, Copy)]
pub struct Follows {
    pub first: StopId,
    pub then: StopId,
}

/// The stop for each cut: it waits for all that lies inside what it frees, and is grouped with its own part.
pub fn stops(
    nest: &Nest,
    cuts: &IdSlice<StopId, Cut>,
    lines: &[LineCut],
    pockets: &[PocketCut],
    follows: &[Follows],
) -> IdVec<StopId, Stop> {
    let mut order = Precedence::new(nest, cuts, follows);
    let mut holes = order.inner_before_outer();
    order.pockets_as_holes(pockets, lines, &mut holes);
    let marks = order.lines_before_their_contours(lines);
    for (marks, holes) in marks.iter().zip(&holes) {
        order.marks_before_holes(marks, holes);
    }
    let crop = order.crop_last(lines);
    let wanted = [CutWhen::First, CutWhen::Last].map(|when| order.finishing(when));
    let mut stops = order.finish(cuts);
    put_first_and_last(&mut stops, wanted, &crop);
    stops
}

/// A list of stops for each contour.
type StopsOf = IdVec<ContourId, Vec<StopId>>;

struct Precedence<'a> {
    nest: &'a Nest,
    stops: IdVec<StopId, Stop>,
    /// The cuts that finish each contour.
    finishers: StopsOf,
    /// Cuts that share edges.
    clusters: Sets,
    /// Cuts of one part, or of parts that are joined.
    groups: Sets,
}

impl<'a> Precedence<'a> {
    fn new(nest: &'a Nest, cuts: &IdSlice<StopId, Cut>, follows: &[Follows]) -> Self {
        let alone = |cut: &Cut| Stop { entries: cut.entries(), waits_for: Vec::new(), encloses: false, group: 0 };
        let mut stops: IdVec<StopId, Stop> = cuts.iter().map(alone).collect();
        let mut finishers = one_each(&nest.contours, Vec::new());
        for (stop, cut) in cuts.iter_enumerated() {
            cut.finishes.iter().for_each(|&contour| finishers[contour].push(stop));
        }
        let mut clusters = Sets::new(cuts.len());
        for &Follows { first, then } in follows {
            stops[then].waits_for.push(first);
            clusters.join(first.into(), then.into());
        }
        Self { nest, stops, finishers, groups: clusters.clone(), clusters }
    }

    /// The cuts that free what lies in a contour. A hole that is too narrow to cut has none, so the next contour
    /// out stands in for it.
    fn freeing(&self, contour: ContourId) -> Vec<StopId> {
        let outwards = std::iter::successors(Some(contour), |&inner| self.nest.contours[inner].parent);
        outwards.map(|outer| &self.finishers[outer]).find(|cuts| !cuts.is_empty()).cloned().unwrap_or_default()
    }

    fn enclose(&mut self, inner: StopId, outer: StopId) {
        self.stops[outer].waits_for.push(inner);
        self.stops[outer].encloses = true;
    }

    /// Returns the cuts of each part's holes.
    fn inner_before_outer(&mut self) -> StopsOf {
        let nest = self.nest;
        let mut holes = one_each(&nest.contours, Vec::new());
        for (id, contour) in nest.contours.iter_enumerated() {
            let outers = contour.parent.map(|parent| self.freeing(parent)).unwrap_or_default();
            for inner in self.finishers[id].clone() {
                for &outer in &outers {
                    // Cuts that share edges already have an order, which this could contradict.
                    if self.clusters.root(inner.into()) == self.clusters.root(outer.into()) {
                        continue;
                    }
                    self.enclose(inner, outer);
                    if contour.is_hole {
                        holes[nest.part_of(id)].push(inner);
                        self.groups.join(inner.into(), outer.into());
                    }
                }
            }
        }
        holes
    }

    /// A pocket is cut after all that lies in it, and before its outline. The nest knows it only as open scrap.
    fn pockets_as_holes(&mut self, pockets: &[PocketCut], lines: &[LineCut], holes: &mut StopsOf) {
        for &PocketCut { stop, track } in pockets {
            for outer in self.freeing(track.contour()) {
                self.enclose(stop, outer);
                self.groups.join(stop.into(), outer.into());
            }
            holes[track.contour()].push(stop);
        }
        let index = BoxIndex::new(pockets.iter().map(|pocket| pocket.track.path.bounds()));
        let pockets_round = |p: Point| {
            let near = index.near(box_at(p, 0.0), 0.0).map(|number| &pockets[number]);
            near.filter(move |pocket| pocket.track.path.contains(p))
        };
        for (id, contour) in self.nest.contours.iter_enumerated() {
            for pocket in pockets_round(contour.path.start()) {
                for inner in self.finishers[id].clone() {
                    self.enclose(inner, pocket.stop);
                }
            }
        }
        for line in lines {
            for pocket in pockets_round(line.line.path.start()) {
                self.enclose(line.stop, pocket.stop);
            }
        }
    }

    /// Returns the cuts of each part's marks.
    fn lines_before_their_contours(&mut self, lines: &[LineCut]) -> StopsOf {
        let mut marks = one_each(&self.nest.contours, Vec::new());
        for &LineCut { stop, line, work } in lines {
            for (index, &contour) in line.within.iter().enumerate() {
                for outer in self.freeing(contour) {
                    self.enclose(stop, outer);
                    // A line that touches two parts must not make one group of them.
                    if index == 0 {
                        self.groups.join(stop.into(), outer.into());
                    }
                }
                if work == Work::Mark {
                    marks[self.nest.part_of(contour)].push(stop);
                }
            }
        }
        marks
    }

    /// Marks go on before the first pierce in their part, while the metal is still flat and cool.
    fn marks_before_holes(&mut self, marks: &[StopId], holes: &[StopId]) {
        let every_pair = marks.len() * holes.len() <= MOST_PAIRS;
        for (index, &hole) in holes.iter().enumerate() {
            self.stops[hole].waits_for.extend(if index == 0 || every_pair { marks } else { &holes[..1] });
        }
    }

    /// The cuts that finish the parts which the operator wants cut then.
    fn finishing(&self, when: CutWhen) -> Vec<StopId> {
        let wanted = self.nest.contours.iter_enumerated().filter(|(_, contour)| contour.pins.when == Some(when));
        wanted.flat_map(|(id, _)| self.finishers[id].iter().copied()).collect()
    }

    /// Once the sheet is cropped, its two ends may move. Returns the cuts that crop it.
    fn crop_last(&mut self, lines: &[LineCut]) -> Vec<StopId> {
        let (own, crop) = self.nest.slits_and_crop();
        let slits = lines.iter().filter(|line| line.work == Work::Slit);
        let crop: Vec<StopId> = slits.skip(own.len()).take(crop.len()).map(|line| line.stop).collect();
        for &last in &crop {
            self.stops[last].waits_for = self.stops.keys().filter(|other| !crop.contains(other)).collect();
        }
        crop
    }

    fn finish(mut self, cuts: &IdSlice<StopId, Cut>) -> IdVec<StopId, Stop> {
        for (id, stop) in self.stops.iter_mut_enumerated() {
            stop.waits_for.extend(cuts[id].surrounds.iter().flat_map(|&contour| &self.finishers[contour]));
            stop.waits_for.retain(|&first| first != id);
            stop.waits_for.sort_unstable();
            stop.waits_for.dedup();
            stop.group = self.groups.root(id.into());
        }
        self.stops
    }
}
