//! Parts that lie too close to each other, or to the sheet's edge, for the kerf.

use crate::geometry::{Path, PieceIndex, Point, Sets, TOUCH, gap};
use crate::id::par_enumerated;
use crate::nest::{Contour, ContourId, Nest, face_each_other, overlap};
use crate::notice::{Kind, Length, Notice, wording};
use crate::toolpath::track::{Track, Tracks};
use rayon::prelude::*;

/// A wall thinner than this, between two contours of one part, is no wall.
const THINNEST_WALL: f64 = 1e-3;
/// Parts may be this much closer than the kerf, and their tracks still count as touching.
const SHARED_CUT_SLACK: f64 = TOUCH - 0.001;

/// Where two paths come closest.
#[derive(Clone, Copy)]
pub struct Closest {
    distance: f64,
    place: Point,
}

/// `None` if they keep at least `reach` apart.
pub fn closest(one: &Path, other: &Path, reach: f64) -> Option<Closest> {
    let mut least: Option<Closest> = None;
    one.near_pairs(other, reach, |i, j| {
        let (distance, place) = gap(&one.pieces()[i], &other.pieces()[j]);
        if distance < least.map_or(reach, |least| least.distance) {
            least = Some(Closest { distance, place });
        }
    });
    least
}

/// Refuses contours that cross, and contours of one part that touch: the kerf has no side to go to there.
pub fn refuse_crowding(nest: &Nest, kerf: f64) -> Result<(), Notice> {
    if let Some(crossing) = nest.crossings.first() {
        let [one, other] = crossing.loops;
        let what = if one == other { "a contour crosses itself" } else { "two contours cross" };
        let message = format!("{what}, so there is no scrap side for the kerf");
        return Err(crossing
            .notice(Kind::Crossing, &message, &nest.contours)
            .on(&nest.layers[nest.contours[other].layer]));
    }
    let index = nest.piece_index();
    let thin =
        par_enumerated(&nest.contours).find_map_first(|(id, contour)| Some((contour, no_wall(nest, &index, id)?)));
    let Some((contour, place)) = thin else { return Ok(()) };
    let message = wording!("two contours touch, and leave no wall for the {} kerf to cut round", Length(kerf));
    Err(Notice::new(Kind::TooClose, message, "Move them apart, or join them into one contour.")
        .at(place)
        .on(&nest.layers[contour.layer]))
}

/// Where this contour touches an earlier one across metal. Both kerfs go away from metal, so any wall will do.
fn no_wall(nest: &Nest, index: &PieceIndex<ContourId>, id: ContourId) -> Option<Point> {
    let path = &nest.contours[id].path;
    let earlier = index.near(path.pieces(), THINNEST_WALL).into_iter().filter(|&other| other < id);
    let same_part = earlier.filter(|&other| nest.part_of(id) == nest.part_of(other));
    let found = same_part.filter_map(|other| closest(path, &nest.contours[other].path, THINNEST_WALL));
    found.min_by(|a, b| a.distance.total_cmp(&b.distance)).map(|touch| touch.place)
}

/// Contours of two parts with less scrap between them than the kerf is wide.
pub struct ClosePair {
    pub contours: [ContourId; 2],
    /// The least gap between the two, which is at `place`. It is negative where they overlap.
    pub gap: f64,
    pub place: Point,
}

/// Every such pair, in the order of their ids. None without a kerf.
pub fn close_pairs(nest: &Nest, kerf: f64) -> Vec<ClosePair> {
    if kerf == 0.0 {
        return Vec::new();
    }
    let (index, enough) = (nest.piece_index(), kerf - SHARED_CUT_SLACK.min(kerf / 2.0));
    let with_earlier = |(id, contour): (ContourId, &Contour)| {
        let earlier = index.near(contour.path.pieces(), kerf).into_iter().filter(|&other| other < id);
        let mut pairs = Vec::new();
        for other in earlier.filter(|&other| face_each_other(&nest.contours, id, other)) {
            let Some(near) = closest(&contour.path, &nest.contours[other].path, enough) else { continue };
            let deepest = (near.distance < TOUCH).then(|| overlap(contour, &nest.contours[other])).flatten();
            let (gap, place) = deepest.map_or((near.distance, near.place), |deepest| (-deepest.depth, deepest.place));
            pairs.push(ClosePair { contours: [other, id], gap, place });
        }
        pairs
    };
    par_enumerated(&nest.contours).flat_map_iter(with_earlier).collect()
}

/// Where the kerfs of a circle of neighbours run into each other, no order keeps the last of them held to the end.
pub fn thin_skeleton(tracks: &Tracks, kerf: f64) -> Option<Notice> {
    if kerf == 0.0 {
        return None;
    }
    let tracks = &tracks.raw;
    let index = PieceIndex::of_paths(tracks.iter().map(|track| &*track.path).enumerate());
    let merging = |(a, track): (usize, &Track)| -> Vec<(usize, usize, Point)> {
        let earlier = index.near(track.path.pieces(), kerf).into_iter().filter(|&b| b < a);
        earlier.filter_map(|b| Some((a, b, closest(&track.path, &tracks[b].path, kerf - TOUCH)?.place))).collect()
    };
    let pairs: Vec<_> = tracks.par_iter().enumerate().flat_map_iter(merging).collect();
    let mut joined = Sets::new(tracks.len());
    let (.., closes_a_circle) = pairs.into_iter().find(|&(a, b, _)| !joined.join(a, b))?;
    let message = "the scrap between a circle of parts burns away, so a part may come free before its last edge is cut";
    let advice = wording!("Space them more than two kerfs ({}) apart.", Length(2.0 * kerf));
    Some(Notice::new(Kind::ThinSkeleton, message, advice).at(closes_a_circle))
}

/// A plasma arc goes out where there is no plate under it.
pub fn on_the_edge(tracks: &Tracks, nest: &Nest) -> Vec<Notice> {
    let Some(sheet) = &nest.sheet else { return Vec::new() };
    let leaves_the_sheet = |track: &Track| match closest(&track.path, sheet, TOUCH) {
        Some(touch) => Some(touch.place),
        None => Some(track.path.start()).filter(|&start| !sheet.contains(start)),
    };
    let message = "a part reaches the sheet's edge, so the torch runs off the plate there";
    let warning = |place: Point| Notice::new(Kind::OnTheEdge, message, "Move the part inwards.").at(place);
    tracks.raw.par_iter().filter_map(leaves_the_sheet).map(warning).collect()
}
