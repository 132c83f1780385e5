//! Gives sharp outside corners their loops, where the scrap has room once every lead has its place.

use super::corner::{Corner, CornerLoop, corners};
use super::cuts::Cuts;
use super::obstacles::Obstacles;
use super::stroke::Stroke;
use crate::geometry::{BoxIndex, Path, Piece, gap};
use crate::plan::Role;
use crate::route::{Route, StopId};
use crate::settings::Process;

/// A loop leaves a kerf of metal beside other cuts, and at least this much, which is what backs a tab.
const LEAST_METAL: f64 = 1.0;
/// The far half of each straight keeps this share of its length from the corner's own edges, which may curve.
const OFF_OWN_EDGES: f64 = 0.25;

impl Cuts {
    /// Loops the corners of each outline that is cut by itself, for the pierces of `route`. Call it again if they
    /// change; the order does not matter.
    pub fn loop_corners(&mut self, route: &Route, process: &Process) {
        if process.corner_loop == 0.0 {
            return;
        }
        let mut room = Room { obstacles: &self.obstacles, process, taken: Vec::new(), index: BoxIndex::default() };
        let mut strokes: Vec<(StopId, Stroke)> = Vec::new();
        for visit in &route.visits {
            let cut = &mut self.cuts[visit.stop];
            (cut.corner_loops, cut.plain_corners) = (Vec::new(), 0);
            cut.tabs_for(&visit.pierce).into_iter().for_each(|tab| room.take(tab, None));
            for stroke in cut.strokes(&visit.pierce) {
                room.take_stroke(&stroke, strokes.len());
                strokes.push((visit.stop, stroke));
            }
        }
        for (number, (stop, stroke)) in strokes.iter().enumerate() {
            let cut = &mut self.cuts[*stop];
            let Some(track) = &cut.track else {
                cut.plain_corners += if cut.finishes.is_empty() { 0 } else { corners(stroke, process.kerf).len() };
                continue;
            };
            for corner in corners(stroke, process.kerf).into_iter().filter(|_| !track.is_hole) {
                let looped = corner.looped(process.corner_loop);
                if room.is_on_the_plate(&looped, &track.path) && room.is_clear(&looped, &corner, number) {
                    looped.pieces().for_each(|piece| room.take(piece, None));
                    cut.corner_loops.push(looped);
                } else {
                    cut.plain_corners += 1;
                }
            }
        }
    }
}

/// A segment that runs along a track, by its numbers.
#[derive(Clone, Copy)]
struct TrackSegment {
    stroke: usize,
    segment: usize,
}

/// All that a loop must keep clear of.
struct Room<'a> {
    obstacles: &'a Obstacles,
    process: &'a Process,
    taken: Vec<(Piece, Option<TrackSegment>)>,
    index: BoxIndex,
}

impl Room<'_> {
    fn take(&mut self, piece: Piece, edge: Option<TrackSegment>) {
        self.index.insert(self.taken.len(), piece.bounds());
        self.taken.push((piece, edge));
    }

    fn take_stroke(&mut self, stroke: &Stroke, number: usize) {
        self.take(Piece::line(stroke.pierce, stroke.pierce), None);
        for (place, segment) in stroke.segments.iter().enumerate() {
            self.take(
                segment.piece,
                (segment.role == Role::Cut).then_some(TrackSegment { stroke: number, segment: place }),
            );
        }
    }

    fn spacing(&self) -> f64 {
        self.process.kerf + self.process.kerf.max(LEAST_METAL)
    }

    fn is_on_the_plate(&self, looped: &CornerLoop, track: &Path) -> bool {
        looped.pieces().all(|piece| {
            self.obstacles.clears(&piece, self.spacing(), Some(track))
                && self.obstacles.is_on_sheet(piece.to)
                && !self.obstacles.is_beyond_axes(piece.bounds().min)
        })
    }

    /// Whether the loop keeps off all other work, and closes round none.
    fn is_clear(&self, looped: &CornerLoop, corner: &Corner, stroke: usize) -> bool {
        let Process { kerf, corner_loop: length, .. } = *self.process;
        let (out, back) = (Piece::line(looped.apex, looped.out.to), Piece::line(looped.back.from, looped.apex));
        let circuit = Path::new([&[out], &looped.round[..], &[back]].concat());
        let far_side = [&[out.part(0.5, 1.0)], &looped.round[..], &[back.part(0.0, 0.5)]].concat();
        let whole: Vec<Piece> = looped.pieces().collect();
        let reach = self.spacing() + looped.out.length() - length;
        self.index.near(circuit.bounds(), reach).all(|number| {
            let (other, edge) = self.taken[number];
            let keeps = |pieces: &[Piece], distance: f64| pieces.iter().all(|own| gap(own, &other).0 >= distance);
            match edge.filter(|edge| edge.stroke == stroke) {
                Some(edge) if corner.segments.contains(&edge.segment) => keeps(&far_side, OFF_OWN_EDGES * length),
                Some(_) => keeps(&whole, kerf.max(LEAST_METAL)) && !circuit.contains(other.from),
                None => keeps(&whole, self.spacing()) && !circuit.contains(other.from),
            }
        })
    }
}
