//! Specks of metal in small lettering, which no kerf can cut round.

use crate::geometry::{Path, TOUCH};
use crate::id::{IdSlice, IdVec};
use crate::import::LayerId;
use crate::nest::contour::{Contour, ContourId, children_of};
use crate::nest::topology::depth;
use crate::notice::{Kind, Log, Notice};

/// Anything wider than this, in millimetres, may be a part that is nested in a hole.
const LARGEST_ISLAND: f64 = 5.0;
/// The scrap round an island is measured at so many places.
const SAMPLES: u32 = 32;
/// The scrap is wider at the corners, so this many of them may have room.
const AT_CORNERS: usize = 4;

/// Leaves out, with a warning, each tiny island that has no room for a cut of its own. It falls out with its hole's slug.
pub fn drop_crowded_islands(
    contours: IdVec<ContourId, Contour>,
    layers: &IdSlice<LayerId, String>,
    kerf: f64,
    log: &mut Log,
) -> IdVec<ContourId, Contour> {
    let children = children_of(&contours);
    let is_dropped = |id: ContourId| {
        let Contour { path, parent, is_hole, .. } = &contours[id];
        !is_hole && children[id].is_empty() && parent.is_some_and(|hole| is_crowded(path, &contours[hole].path, kerf))
    };
    let dropped: Vec<ContourId> = contours.keys().filter(|&id| is_dropped(id)).collect();
    if dropped.is_empty() {
        return contours;
    }
    for island in dropped.iter().map(|&id| &contours[id]) {
        let message = "a tiny island has no room for a cut of its own, and falls out with the hole round it";
        let notice = Notice::new(Kind::TooNarrow, message, "If this is lettering, put it on a marking layer.");
        log.warn(notice.at(island.path.bounds().center()).on(&layers[island.layer]));
    }
    depth::without(&contours, |id| dropped.binary_search(&id).is_ok())
}

/// Whether the scrap round it is too wide for one cut and too narrow for two.
fn is_crowded(island: &Path, hole: &Path, kerf: f64) -> bool {
    if island.bounds().width().max(island.bounds().height()) > LARGEST_ISLAND {
        return false;
    }
    let places = (0..SAMPLES).map(|i| island.at(island.length() * f64::from(i) / f64::from(SAMPLES)));
    let widths: Vec<f64> = places.map(|place| hole.distance_to(place)).collect();
    widths.iter().all(|&width| width > kerf + TOUCH)
        && widths.iter().filter(|&&width| width >= 2.0 * kerf).count() <= AT_CORNERS
}
