//! Bridge cutting: narrow webs join neighbouring outlines into one contour.

use super::gaps::{Gaps, Laid, Place};
use super::kerf::Track;
use super::room::Room;
use crate::geometry::{Path, Piece, Sets, crossings, left_of, unit};
use std::sync::Arc;

/// More than this would leave a part with too much to grind off.
const MOST_ON_A_PART: usize = 4;

/// Where a bridge meets a track: the cut leaves at one station and comes back at the other.
#[derive(Clone, Copy)]
struct Foot {
    track: usize,
    leave: f64,
    resume: f64,
}

pub struct Bridged {
    pub tracks: Vec<Track>,
    /// Along the middle of each web.
    pub axes: Vec<Piece>,
    /// The stretches of the old tracks that the webs stand on.
    pub spared: Vec<Piece>,
}

/// `span` is the distance between the two cuts that make a web. The webs form trees, so no scrap is enclosed.
pub fn bridges(tracks: &[Track], gaps: &Gaps, room: &Room, reach: f64, limit: usize, span: f64) -> Bridged {
    let (mut groups, mut sizes, mut laid) = (Sets::new(tracks.len()), vec![1; tracks.len()], Laid::default());
    // Feet `2 * b` and `2 * b + 1` belong to bridge `b`.
    let (mut feet, mut feet_on, mut axes): (Vec<Foot>, Vec<Vec<usize>>, _) =
        (Vec::new(), vec![Vec::new(); tracks.len()], Vec::new());
    let line = |from: &Foot, to: &Foot| {
        Piece::line(tracks[from.track].path.at(from.leave), tracks[to.track].path.at(to.resume))
    };
    for (from, way) in gaps.ways(reach) {
        let (a, b) = (&gaps.places[from], &gaps.places[way.to]);
        // Straight across, rather than to the sampled place beside that.
        let station = tracks[b.track].path.nearest_station(a.at);
        let b = &Place { station, at: tracks[b.track].path.at(station), ..*b };
        let roots = [groups.root(a.track), groups.root(b.track)];
        let is_free = |place: &Place| {
            let length = tracks[place.track].path.length();
            let apart = |&other: &usize| {
                (feet[other].leave - place.station)
                    .rem_euclid(length)
                    .min((place.station - feet[other].leave).rem_euclid(length))
                    > 5.0 * span
            };
            length > 8.0 * span && feet_on[place.track].len() < MOST_ON_A_PART && feet_on[place.track].iter().all(apart)
        };
        if roots[0] == roots[1] || sizes[roots[0]] + sizes[roots[1]] > limit || !is_free(a) || !is_free(b) {
            continue;
        }
        let Some((here, there)) = foot(&tracks[a.track].path, a, b, span).zip(foot(&tracks[b.track].path, b, a, span))
        else {
            continue;
        };
        let lines = [line(&here, &there), line(&there, &here), Piece::line(a.at, b.at)];
        let forwards = (lines[0].to - lines[0].from).dot(b.at - a.at) > 0.0
            && (lines[1].to - lines[1].from).dot(b.at - a.at) < 0.0;
        if forwards && lines.iter().all(|line| laid.has_room(line, room)) {
            lines.into_iter().for_each(|line| laid.add(line));
            groups.join(a.track, b.track);
            sizes[roots[0].min(roots[1])] = sizes[roots[0]] + sizes[roots[1]];
            for foot in [here, there] {
                feet_on[foot.track].push(feet.len());
                feet.push(foot);
            }
            axes.push(lines[2]);
        }
    }
    let onwards = |track: usize, from: f64, to: f64| (to - from).rem_euclid(tracks[track].path.length());
    let merged = |group: Vec<usize>| {
        let Some(&first) = feet_on[group[0]].first() else { return tracks[group[0]].clone() };
        let (mut pieces, mut at) = (Vec::new(), first);
        for _ in 0..2 * (group.len() - 1) {
            let Foot { track, resume, .. } = feet[at];
            let distance = |foot: usize| onwards(track, resume, feet[foot].leave);
            let next =
                feet_on[track].iter().copied().min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(at);
            pieces.extend(tracks[track].path.stretch(resume, distance(next)));
            pieces.push(line(&feet[next], &feet[next ^ 1]));
            at = next ^ 1;
        }
        Track {
            path: Arc::new(Path::new(pieces)),
            contours: group.iter().map(|&track| tracks[track].contours[0]).collect(),
            is_hole: false,
        }
    };
    let spared = feet
        .iter()
        .flat_map(|foot| tracks[foot.track].path.stretch(foot.leave, onwards(foot.track, foot.leave, foot.resume)))
        .collect();
    Bridged { tracks: groups.groups().into_iter().map(merged).collect(), axes, spared }
}

/// Where the two sides of a web from `from` to `to` meet the path of `from`, if both do close by.
fn foot(path: &Path, from: &Place, to: &Place, span: f64) -> Option<Foot> {
    let along = unit(to.at - from.at);
    // The track runs from the web's left side to its right.
    let meets = |side: f64| {
        let middle = from.at + left_of(along) * side * span / 2.0;
        let (line, mut found) = (Piece::line(middle - along * span, middle + along * span), Vec::new());
        path.near(&line.bounds(), 0.0, |piece, other| {
            found.extend(crossings(&line, other).map(|(_, t)| path.station(piece, t)))
        });
        let distance = |station: f64| ((from.station - station) * side).rem_euclid(path.length());
        found
            .into_iter()
            .filter(|&station| distance(station) <= 0.75 * span)
            .min_by(|&a, &b| distance(a).total_cmp(&distance(b)))
    };
    Some(Foot { track: from.track, leave: meets(1.0)?, resume: meets(-1.0)? })
}
