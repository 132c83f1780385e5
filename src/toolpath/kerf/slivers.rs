//! Long strips of scrap that two kerfs leave too thin to survive.

use crate::geometry::{Piece, PieceIndex, Point, crossings, left_of};
use crate::notice::{Kind, Length, Notice, wording};
use crate::toolpath::track::Tracks;
use rayon::prelude::*;

/// Scrap is a sliver if it is thinner than the kerf, whose heat it takes from both sides, and than this.
const THICKEST: f64 = 1.0;
/// A shorter one is held at its ends, and cannot curl up into the torch's way.
const SHORTEST: f64 = 40.0;
/// The scrap is measured this often along a track.
const STEP: f64 = 2.0;

/// One warning for each sliver between two tracks, at its middle.
pub fn slivers(tracks: &Tracks, kerf: f64) -> Vec<Notice> {
    if kerf == 0.0 {
        return Vec::new();
    }
    let (tracks, thin) = (&tracks.raw, kerf.min(THICKEST));
    let index = PieceIndex::of_paths(tracks.iter().map(|track| &*track.path).enumerate());
    let beside_earlier = |number: usize| {
        let path = &tracks[number].path;
        let mut earlier = index.near(path.pieces(), kerf + thin);
        earlier.retain(|&other| other < number);
        if earlier.is_empty() {
            return Vec::new();
        }
        let is_thin = |station: f64| {
            let (place, t) = path.locate(station);
            let piece = path.pieces()[place];
            let (p, outwards) = (piece.at(t), left_of(piece.heading(t)));
            let across = Piece::line(p + outwards * kerf, p + outwards * (kerf + thin));
            let mut meets = false;
            for &other in &earlier {
                tracks[other].path.near(&across.bounds(), 0.0, |_, far| meets |= crossings(&across, far).count() > 0);
            }
            meets
        };
        let stations = (0..(path.length() / STEP) as usize).map(|step| (step as f64 + 0.5) * STEP);
        let thin_at: Vec<f64> = stations.filter(|&station| is_thin(station)).collect();
        let runs = thin_at.chunk_by(|a, b| b - a < 1.5 * STEP).filter(|run| run.len() as f64 * STEP >= SHORTEST);
        runs.map(|run| path.at(run[run.len() / 2])).collect::<Vec<Point>>()
    };
    let message = wording!("a long sliver of scrap under {} wide may burn away or curl up", Length(thin));
    let advice = wording!("Space the parts more than {} apart.", Length(2.0 * kerf + thin));
    let places = (0..tracks.len()).into_par_iter().flat_map_iter(beside_earlier);
    places.map(|place| Notice::new(Kind::Sliver, message.clone(), advice.clone()).at(place)).collect()
}
