//! Small round holes that are marked for drilling instead of being cut.

use crate::geometry::{BoxIndex, Piece, TOUCH, box_at};
use crate::id::IdVec;
use crate::import::LayerId;
use crate::nest::contour::{Contour, ContourId, children_of};
use crate::nest::run::{Run, Workload};
use crate::nest::shapes::{Circle, as_circle};
use crate::nest::topology::depth::{self, loop_of};
use crate::notice::{Length, Log, counted, wording};

/// Takes out each round hole under `limit` across that has nothing in it, and marks its centre. The mark is
/// on `mark_layer`, since the hole's own layer may have the feed, power and passes of a cut.
pub fn spot_holes(
    contours: IdVec<ContourId, Contour>,
    work: &mut Workload,
    limit: f64,
    mark_layer: LayerId,
    log: &mut Log,
) -> IdVec<ContourId, Contour> {
    if limit == 0.0 {
        return contours;
    }
    let children = children_of(&contours);
    let all_pieces = contours
        .iter_enumerated()
        .flat_map(|(id, contour)| contour.path.pieces().iter().map(move |&piece| (Some(id), piece)));
    let slit_pieces = work.open.iter().flat_map(|slit| &slit.pieces).map(|&piece| (None, piece));
    let pieces: Vec<(Option<ContourId>, Piece)> = all_pieces.chain(slit_pieces).collect();
    let index = BoxIndex::new(pieces.iter().map(|(_, piece)| piece.bounds()));
    let is_empty = |id: ContourId, Circle { centre, radius }: Circle| {
        let mut near = index.near(box_at(centre, radius), 0.0).map(|number| pieces[number]);
        children[id].is_empty() && near.all(|(owner, piece)| owner == Some(id) || piece.distance_to(centre) >= radius)
    };

    let mut kept = Vec::new();
    for (id, contour) in contours.iter_enumerated() {
        let is_spotted =
            |circle: &Circle| contour.is_hole && 2.0 * circle.radius < limit - TOUCH && is_empty(id, *circle);
        let Some(Circle { centre, .. }) = as_circle(&contour.path).filter(is_spotted) else {
            kept.push(contour);
            continue;
        };
        let is_its_mark =
            |mark: &Run| mark.pieces.iter().all(|piece| piece.from.distance_to(centre) + piece.length() <= TOUCH);
        if !work.marks.iter().any(is_its_mark) {
            work.marks.push(Run { pieces: vec![Piece::line(centre, centre)], layer: mark_layer });
        }
    }
    if kept.len() < contours.len() {
        let holes = counted(contours.len() - kept.len(), "round hole");
        log.note(wording!("{} under {}: centre-marked for drilling, and not cut", holes, Length(limit)));
    }
    depth::contours(kept.into_iter().map(loop_of).collect())
}
