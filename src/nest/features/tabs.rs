//! Gives the contours the tabs that were drawn as gaps in them.

use crate::geometry::{Piece, box_at};
use crate::id::IdSlice;
use crate::nest::contour::{Contour, ContourId, Pins, index_of};
use crate::notice::{Kind, Length, Log, Notice, counted, wording};

/// Pins a tab at each gap that lies on one of the outlines. `width` is the job's, which every tab has.
pub fn pin_drawn_tabs(contours: &mut IdSlice<ContourId, Contour>, gaps: &[Piece], width: f64, log: &mut Log) {
    let index = index_of(contours);
    let mut pinned = 0;
    for place in gaps.iter().map(|gap| gap.at(0.5)) {
        let mut near = index.near(box_at(place, 0.0), Pins::ON_TRACK);
        let Some(id) = near.find(|&id| contours[id].path.distance_to(place) <= Pins::ON_TRACK) else { continue };
        let contour = &mut contours[id];
        if contour.is_hole {
            let message = "a hole is drawn with a tab, and is cut without one, so its slug falls out";
            log.warn(
                Notice::new(
                    Kind::FewerTabs,
                    message,
                    "Only outlines get tabs. To keep the slug in, draw it in CAD as a part of the metal round it.",
                )
                .at(place),
            );
        } else {
            contour.pins.tabs.push(contour.path.nearest_station(place));
            pinned += 1;
        }
    }
    if pinned > 0 {
        log.note(wording!("{} in the outlines: each is a tab of {}", counted(pinned, "gap"), Length(width)));
    }
}
