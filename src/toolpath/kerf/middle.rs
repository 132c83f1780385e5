//! Pulls a track back to the middle between its part and the neighbours: the edge of its Voronoi cell.

use super::refit::refit;
use crate::geometry::{BoxIndex, Path, Piece, Point, SAME_POINT, Vector, box_at, crossings, gap, unit, vector};
use std::sync::Arc;

/// The middle is sampled this closely: well under `TOUCH`, so that both neighbours find the same line.
const SAMPLING: f64 = 0.001;
/// Where a chord is compared with the middle. Halfway alone would miss an S.
const PROBES: [f64; 3] = [0.5, 0.25, 0.75];
/// Halvings that bring a table-sized piece down to `SAME_POINT`, and a kerf well under `SAMPLING`.
const TRACK_HALVINGS: u32 = 32;
const CORNER_HALVINGS: u32 = 16;
/// The circle at least halves its error with each round.
const MOST_SHRINKS: usize = 50;
/// A circle that shrinks by less than this has stopped.
const SETTLED: f64 = 1e-9;

/// The points that are nearer to one contour's core than to any other's.
pub struct NearestRegion<'a> {
    own: &'a [Arc<Path>],
    others: Vec<Arc<Path>>,
    index: BoxIndex,
    /// How far the track lies from the core.
    reach: f64,
}

/// Where the torch goes for place `t` on a piece of the track.
#[derive(Clone, Copy)]
struct TorchSample {
    t: f64,
    torch: Point,
    is_pulled: bool,
}

impl<'a> NearestRegion<'a> {
    /// No loop of `own` may meet one of `others`.
    pub fn new(own: &'a [Arc<Path>], others: Vec<Arc<Path>>, reach: f64) -> Self {
        Self { own, index: BoxIndex::new(others.iter().map(|other| other.bounds())), others, reach }
    }

    /// The loop that follows `track` exactly inside the cell, and the cell's edge elsewhere.
    pub fn confine(&self, track: &Path) -> Path {
        let mut pieces: Vec<Piece> = Vec::new();
        // The points along the middle since the track was last left.
        let mut middle: Vec<Point> = Vec::new();
        let mut first = None;
        for piece in track.pieces() {
            let samples = self.samples(piece);
            first = first.or(samples.first().map(|sample| sample.torch));
            for run in samples.chunk_by(|a, b| a.is_pulled == b.is_pulled) {
                let (start, end) = (run[0], run[run.len() - 1]);
                self.extend(&mut middle, start.torch);
                if start.is_pulled {
                    run[1..].iter().for_each(|sample| self.extend(&mut middle, sample.torch));
                } else if start.t < end.t {
                    pieces.extend(refit(&middle));
                    pieces.push(piece.part(start.t, end.t));
                    middle = vec![end.torch];
                }
            }
        }
        self.extend(&mut middle, first.unwrap_or(track.start()));
        pieces.extend(refit(&middle));
        Path::new(pieces)
    }

    /// Samples of a piece, in order from its start to its end.
    fn samples(&self, piece: &Piece) -> Vec<TorchSample> {
        let mut last = self.sample(piece, 0.0);
        let mut samples = vec![last];
        for t in self.splits(piece) {
            let next = self.sample(piece, t);
            self.bisect(piece, [last, next], TRACK_HALVINGS, &mut samples);
            last = next;
        }
        samples
    }

    /// The places where a neighbour's piece begins, ends or is nearest, so that bisection overlooks none; then 1.
    fn splits(&self, piece: &Piece) -> Vec<f64> {
        let mut splits = vec![1.0];
        for other in self.index.near(piece.bounds(), self.reach) {
            self.others[other].near(&piece.bounds(), self.reach, |_, near| {
                splits.extend([near.from, near.to, gap(piece, near).1].map(|p| piece.nearest(p)));
                for side in [self.reach, -self.reach] {
                    splits.extend(crossings(piece, &near.carried(vector(0.0, side))).map(|(t, _)| t));
                }
            });
        }
        splits.sort_by(f64::total_cmp);
        splits.dedup();
        splits
    }

    /// Adds the samples after `from`, up to and with `to`.
    fn bisect(&self, piece: &Piece, [from, to]: [TorchSample; 2], halvings: u32, samples: &mut Vec<TorchSample>) {
        let chord = Piece::line(from.torch, to.torch);
        let probe = |share: f64| self.sample(piece, from.t + (to.t - from.t) * share);
        let agrees = |probe: TorchSample| {
            probe.is_pulled == from.is_pulled && (!probe.is_pulled || chord.distance_to(probe.torch) < SAMPLING)
        };
        let is_speck = chord.length().max((to.t - from.t) * piece.length()) < SAMPLING / 10.0;
        if halvings == 0 || is_speck || (agrees(to) && PROBES.into_iter().map(probe).all(agrees)) {
            samples.push(to);
            return;
        }
        let halfway = probe(0.5);
        self.bisect(piece, [from, halfway], halvings - 1, samples);
        self.bisect(piece, [halfway, to], halvings - 1, samples);
    }

    fn sample(&self, piece: &Piece, t: f64) -> TorchSample {
        let p = piece.at(t);
        let foot = self.foot(p);
        let (way, full) = (unit(p - foot), p.distance_to(foot));
        let room = self.room(foot, way, full);
        let is_pulled = room < full - SAME_POINT;
        TorchSample { t, torch: if is_pulled { foot + way * room } else { p }, is_pulled }
    }

    /// Goes on along the middle to `to`.
    fn extend(&self, middle: &mut Vec<Point>, to: Point) {
        if let Some(&from) = middle.last() {
            self.fill(from, to, CORNER_HALVINGS, middle);
        }
        middle.push(to);
    }

    /// A track stops short of an inside corner, but the middle goes on into it. Adds the points between two samples.
    fn fill(&self, from: Point, to: Point, halvings: u32, middle: &mut Vec<Point>) {
        if halvings == 0 || from.distance_to(to) < SAMPLING {
            return;
        }
        let halfway = from.lerp(to, 0.5);
        let foot = self.foot(halfway);
        if (self.nearest_other(halfway, 2.0 * self.reach))
            .is_some_and(|other| (halfway.distance_to(other) - halfway.distance_to(foot)).abs() < 4.0 * SAMPLING)
        {
            return;
        }
        let way = unit(halfway - foot);
        let room = self.room(foot, way, self.reach);
        if room < self.reach {
            let between = foot + way * room;
            self.fill(from, between, halvings - 1, middle);
            middle.push(between);
            self.fill(between, to, halvings - 1, middle);
        }
    }

    /// The radius, up to `most`, of the largest circle that touches the core at `foot` and holds no neighbour.
    fn room(&self, foot: Point, way: Vector, most: f64) -> f64 {
        let mut radius = most;
        for _ in 0..MOST_SHRINKS {
            let Some(inside) = self.nearest_other(foot + way * radius, radius - SETTLED) else { break };
            let chord = inside - foot;
            radius = (chord.square_length() / (2.0 * chord.dot(way))).min(radius).max(0.0);
        }
        radius
    }

    /// The nearest point of the own core.
    fn foot(&self, p: Point) -> Point {
        nearest(self.own.iter(), p).unwrap_or(p)
    }

    fn nearest_other(&self, p: Point, within: f64) -> Option<Point> {
        let near = self.index.near(box_at(p, 0.0), within.max(0.0)).map(|other| &self.others[other]);
        nearest(near, p).filter(|found| found.distance_to(p) < within)
    }
}

fn nearest<'a>(paths: impl Iterator<Item = &'a Arc<Path>>, p: Point) -> Option<Point> {
    paths.map(|path| path.at(path.nearest_station(p))).min_by(|a, b| a.distance_to(p).total_cmp(&b.distance_to(p)))
}
