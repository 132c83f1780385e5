//! The narrow places between neighbouring outlines, where a link or a bridge could go.

use super::kerf::Track;
use super::room::Room;
use crate::geometry::{BoxIndex, Piece, Point, Vector, box_at, gap, left_of, unit};
use rayon::prelude::*;

/// Millimetres between the places that are tried on an outline.
const SPACING: f64 = 5.0;
/// A line across the scrap starts on a cut path, so this much of each end is not tested for clearance.
const END: f64 = 0.5;
const CLEARANCE: f64 = 0.1;

#[derive(Clone, Copy)]
pub struct Place {
    pub track: usize,
    pub station: f64,
    pub at: Point,
    /// Into the scrap.
    pub normal: Vector,
}

pub struct Gaps {
    pub places: Vec<Place>,
    /// For each place, the nearest places on other outlines that face it, nearest first.
    pub across: Vec<Vec<(f64, usize)>>,
}

impl Gaps {
    /// `facing` is the least cosine between a line across and the normals at its ends.
    pub fn new(tracks: &[Track], reach: f64, facing: f64) -> Self {
        let mut places = Vec::new();
        for (number, track) in tracks.iter().enumerate().filter(|(_, track)| !track.is_hole) {
            let count = (track.path.length() / SPACING).clamp(12.0, 400.0).ceil();
            for station in (0..count as usize).map(|i| track.path.length() * (i as f64 + 0.5) / count) {
                let (piece, t) = track.path.locate(station);
                let piece = &track.path.pieces()[piece];
                places.push(Place { track: number, station, at: piece.at(t), normal: left_of(piece.heading(t)) });
            }
        }
        let index = BoxIndex::new(places.iter().map(|place| box_at(place.at, 0.0)));
        let across = |from: &Place| {
            let faces = |to: &Place| {
                to.track != from.track
                    && unit(to.at - from.at).dot(from.normal) >= facing
                    && unit(from.at - to.at).dot(to.normal) >= facing
            };
            let near = index.near(box_at(from.at, 0.0), reach).filter(|&other| faces(&places[other]));
            let mut near: Vec<(f64, usize)> = near
                .map(|other| (from.at.distance_to(places[other].at), other))
                .filter(|found| found.0 <= reach)
                .collect();
            near.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            // Two for each neighbour are choice enough.
            let mut kept: Vec<(f64, usize)> = Vec::new();
            for (length, other) in near {
                if kept.len() < 8
                    && kept.iter().filter(|known| places[known.1].track == places[other].track).count() < 2
                {
                    kept.push((length, other));
                }
            }
            kept
        };
        Self { across: places.par_iter().map(across).collect(), places }
    }

    /// Every pair of places up to `reach` apart, nearest first.
    pub fn pairs(&self, reach: f64) -> Vec<(usize, usize)> {
        let all = self
            .across
            .iter()
            .enumerate()
            .flat_map(|(from, near)| near.iter().map(move |&(length, to)| (length, from, to)));
        let mut pairs: Vec<(f64, usize, usize)> = all.filter(|pair| pair.0 <= reach).collect();
        pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
        pairs.into_iter().map(|(_, from, to)| (from, to)).collect()
    }
}

/// What has been laid across the scrap so far.
#[derive(Default)]
pub struct Laid {
    pub pieces: Vec<Piece>,
    index: BoxIndex,
}

impl Laid {
    pub fn add(&mut self, piece: Piece) {
        self.index.insert(self.pieces.len(), piece.bounds());
        self.pieces.push(piece);
    }

    /// Whether a piece, but for its very ends, is clear of all that is laid.
    pub fn clears(&self, piece: &Piece) -> bool {
        let middle = trimmed(piece);
        self.index.near(middle.bounds(), CLEARANCE).all(|other| gap(&middle, &self.pieces[other]).0 >= CLEARANCE)
    }

    /// As [`Self::clears`], and of the cut paths too.
    pub fn has_room(&self, line: &Piece, room: &Room) -> bool {
        self.clears(line) && room.clears(&trimmed(line), CLEARANCE)
    }
}

fn trimmed(piece: &Piece) -> Piece {
    let end = (END / piece.length()).min(0.5);
    piece.part(end, 1.0 - end)
}
