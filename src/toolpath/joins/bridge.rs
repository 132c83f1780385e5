//! Bridge cutting: narrow strips of metal join neighbouring outlines into one contour.

use super::gaps::{Gaps, JoinPlace};
use super::laid::Laid;
use crate::geometry::{Path, Piece, Sets, crossings, left_of, unit};
use crate::id::{IdVec, one_each};
use crate::settings::Process;
use crate::toolpath::obstacles::Obstacles;
use crate::toolpath::track::{Track, TrackId, Tracks};
use std::sync::Arc;

/// More than this would leave a part with too much to grind off.
const MOST_ON_A_PART: usize = 4;
/// In widths of a bridge: the shortest outline that takes one, and the least way round from one to the next.
const SHORTEST_OUTLINE: f64 = 8.0;
const LEAST_APART: f64 = 5.0;
/// In the same widths, how far from its middle a bridge's side may meet the outline. Further is too slanted.
const WIDEST_FOOT: f64 = 0.75;

pub struct Bridged {
    pub tracks: IdVec<TrackId, Track>,
    /// A line along the middle of each bridge.
    pub axes: Vec<Piece>,
    /// The stretches of the old tracks that the bridges stand on.
    pub spared: Vec<Piece>,
}

/// The tracks, with those that bridges up to `reach` long can join made one. The bridges form trees, so no scrap is
/// enclosed.
pub fn bridges(tracks: &Tracks, gaps: &Gaps, obstacles: &Obstacles, reach: f64, process: &Process) -> Bridged {
    let mut builder = BridgeBuilder {
        tracks,
        obstacles,
        width: process.bridge_width + process.kerf,
        limit: process.join_limit,
        groups: Sets::new(tracks.len()),
        sizes: vec![1; tracks.len()],
        laid: Laid::default(),
        feet: Vec::new(),
        feet_on: one_each(tracks, Vec::new()),
        axes: Vec::new(),
    };
    for span in gaps.shortest_first(reach) {
        let (from, to) = (gaps.places[span.from], gaps.places[span.to]);
        // Straight across, rather than to the sampled place beside that.
        builder.try_bridge(&from, &to.moved_to(tracks[to.track].path.nearest_station(from.at), tracks));
    }
    builder.finish()
}

/// Where a bridge meets a track: the cut leaves at one station and comes back at the other.
#[derive(Clone, Copy)]
struct Foot {
    track: TrackId,
    leave: f64,
    resume: f64,
}

/// Feet are stored in pairs.
fn other_foot(foot: usize) -> usize {
    foot ^ 1
}

struct BridgeBuilder<'a> {
    tracks: &'a Tracks,
    obstacles: &'a Obstacles,
    /// The distance between the two cuts that make a bridge.
    width: f64,
    limit: usize,
    /// The tracks that are joined, and the size of each group at its root.
    groups: Sets,
    sizes: Vec<usize>,
    laid: Laid,
    feet: Vec<Foot>,
    feet_on: IdVec<TrackId, Vec<usize>>,
    axes: Vec<Piece>,
}

impl BridgeBuilder<'_> {
    fn try_bridge(&mut self, a: &JoinPlace, b: &JoinPlace) {
        let (root_a, root_b) = (self.groups.root(a.track.into()), self.groups.root(b.track.into()));
        let size = self.sizes[root_a] + self.sizes[root_b];
        if root_a == root_b || size > self.limit || !self.is_free(a) || !self.is_free(b) {
            return;
        }
        let (Some(here), Some(there)) = (self.foot(a, b), self.foot(b, a)) else { return };
        let (out, back, axis) = (self.side(&here, &there), self.side(&there, &here), Piece::line(a.at, b.at));
        let along = |side: &Piece| (side.to - side.from).dot(b.at - a.at);
        let runs_across = along(&out) > 0.0 && along(&back) < 0.0;
        if !runs_across || ![out, back, axis].iter().all(|line| self.laid.has_room(line, self.obstacles)) {
            return;
        }
        [out, back, axis].into_iter().for_each(|line| self.laid.add(line));
        self.groups.join(root_a, root_b);
        self.sizes[root_a.min(root_b)] = size;
        for foot in [here, there] {
            self.feet_on[foot.track].push(self.feet.len());
            self.feet.push(foot);
        }
        self.axes.push(axis);
    }

    fn is_free(&self, place: &JoinPlace) -> bool {
        let feet = &self.feet_on[place.track];
        let is_far = |&foot: &usize| {
            let leave = self.feet[foot].leave;
            let nearest =
                self.onwards(place.track, place.station, leave).min(self.onwards(place.track, leave, place.station));
            nearest > LEAST_APART * self.width
        };
        self.tracks[place.track].path.length() > SHORTEST_OUTLINE * self.width
            && feet.len() < MOST_ON_A_PART
            && feet.iter().all(is_far)
    }

    /// Where the two sides of a bridge from `from` to `to` meet the track of `from`, if both do close by.
    fn foot(&self, from: &JoinPlace, to: &JoinPlace) -> Option<Foot> {
        // The track runs from the bridge's left side to its right.
        Some(Foot { track: from.track, leave: self.meets(from, to, 1.0)?, resume: self.meets(from, to, -1.0)? })
    }

    /// The station for one side: 1 is the left, and -1 the right.
    fn meets(&self, from: &JoinPlace, to: &JoinPlace, side: f64) -> Option<f64> {
        let (path, along) = (&self.tracks[from.track].path, unit(to.at - from.at));
        let middle = from.at + left_of(along) * side * self.width / 2.0;
        let line = Piece::line(middle - along * self.width, middle + along * self.width);
        let mut stations = Vec::new();
        path.near(&line.bounds(), 0.0, |number, piece| {
            stations.extend(crossings(&line, piece).map(|(_, t)| path.station(number, t)));
        });
        let distance = |station: f64| ((from.station - station) * side).rem_euclid(path.length());
        stations.retain(|&station| distance(station) <= WIDEST_FOOT * self.width);
        stations.into_iter().min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
    }

    fn side(&self, from: &Foot, to: &Foot) -> Piece {
        Piece::line(self.tracks[from.track].path.at(from.leave), self.tracks[to.track].path.at(to.resume))
    }

    /// The way round a track from one station to another.
    fn onwards(&self, track: TrackId, from: f64, to: f64) -> f64 {
        (to - from).rem_euclid(self.tracks[track].path.length())
    }

    fn finish(mut self) -> Bridged {
        let groups = self.groups.groups().into_iter();
        let groups = groups.map(|group| group.into_iter().map(TrackId::from).collect::<Vec<_>>());
        let mut spared = Vec::new();
        for &Foot { track, leave, resume } in &self.feet {
            spared.extend(self.tracks[track].path.stretch(leave, self.onwards(track, leave, resume)));
        }
        Bridged { tracks: groups.map(|group| self.merged(&group)).collect(), axes: self.axes, spared }
    }

    /// One track round a group: along each outline to its next foot, and over that bridge.
    fn merged(&self, group: &[TrackId]) -> Track {
        let Some(&first) = self.feet_on[group[0]].first() else { return self.tracks[group[0]].clone() };
        let (mut pieces, mut at) = (Vec::new(), first);
        for _ in 0..2 * (group.len() - 1) {
            let Foot { track, resume, .. } = self.feet[at];
            let distance = |foot: usize| self.onwards(track, resume, self.feet[foot].leave);
            let feet = self.feet_on[track].iter().copied();
            let next = feet.min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(at);
            at = other_foot(next);
            pieces.extend(self.tracks[track].path.stretch(resume, distance(next)));
            pieces.push(self.side(&self.feet[next], &self.feet[at]));
        }
        let contours = group.iter().map(|&track| self.tracks[track].contour()).collect();
        Track { path: Arc::new(Path::new(pieces)), contours, is_hole: false }
    }
}
