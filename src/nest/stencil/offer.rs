//! Offers a stencil where the islands look like the middles of letters. It is never applied unasked, since an island
//! may be a part that is nested in a hole.

use crate::geometry::Path;
use crate::id::IdSlice;
use crate::nest::contour::{Contour, ContourId, children_of};
use crate::nest::sheets::is_letter;
use crate::notice::{Change, Kind, Notice, counted};

/// The bridge that is offered is this many kerfs wide, and at least the second in millimetres.
const WIDTH_IN_KERFS: f64 = 2.0;
const LEAST_WIDTH: f64 = 1.5;

/// One warning for all the letters whose middles will fall out.
pub fn offer_stencil(contours: &IdSlice<ContourId, Contour>, kerf: f64) -> Option<Notice> {
    let children = children_of(contours);
    let paths = |ids: &[ContourId]| ids.iter().map(|&id| &*contours[id].path).collect::<Vec<&Path>>();
    let mut middles: Vec<ContourId> = Vec::new();
    for (id, cutout) in contours.iter_enumerated().filter(|(id, contour)| contour.is_hole && !children[*id].is_empty())
    {
        let Some(sign) = cutout.parent else { continue };
        let islands_are_plain = children[id].iter().all(|&island| children[island].is_empty());
        let neighbours = children[sign].iter().map(|&other| &*contours[other].path);
        if islands_are_plain && is_letter(&cutout.path, &paths(&children[id]), neighbours) {
            middles.extend(&children[id]);
        }
    }
    let place = contours[*middles.first()?].path.bounds().center();
    let width = (WIDTH_IN_KERFS * kerf).ceil().max(LEAST_WIDTH);
    let message = format!("the middles of letters will fall out: {}", counted(middles.len(), "island"));
    let advice = format!("To hold them by bridges, give --stencil {width}. If they may fall out, --stencil none.");
    let notice = Notice::new(Kind::LooseIslands, message, advice).at(place);
    let notice = notice.with_fix("Hold them by bridges", Change::set("stencil", width));
    Some(notice.with_fix("Let them fall", Change::set("stencil", "none")))
}
