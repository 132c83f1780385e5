//! Where the torch may come nearer than half a kerf: midway between two parts, and within `--undersize`.

use super::replay::{Replay, SLACK};
use crate::geometry::{BoxIndex, Point, box_at};
use crate::nest::ContourId;

/// Near a corner the middle of an overlap is uncertain, by up to this many times the overlap's depth.
const DOUBT_IN_OVERLAPS: f64 = 2.0;

/// Measures the torch's distance from the parts round it.
pub struct Midway<'a> {
    replay: &'a Replay<'a>,
    contours: &'a BoxIndex<ContourId>,
}

/// How far a point is from a part's edge; negative in its metal.
struct PartDistance {
    part: ContourId,
    distance: f64,
}

impl<'a> Midway<'a> {
    /// `contours` is the index of the replay's nest.
    pub fn new(replay: &'a Replay<'a>, contours: &'a BoxIndex<ContourId>) -> Self {
        Self { replay, contours }
    }

    /// Whether `p` is about as far from the nearest part as from another, and no edge loses too much to a cut there.
    pub fn holds_at(&self, p: Point) -> bool {
        let Replay { kerf, undersize, nest, .. } = *self.replay;
        if kerf == 0.0 || undersize == 0.0 {
            return false;
        }
        // A step off the middle takes the torch nearer to one part and further from the other.
        let uneven = 2.0 * SLACK + DOUBT_IN_OVERLAPS * nest.deepest_overlap;
        let [nearest, next, ..] = &self.clearances(p, kerf / 2.0 + uneven)[..] else { return false };
        next.distance - nearest.distance <= uneven && kerf / 2.0 - nearest.distance <= undersize + SLACK
    }

    /// One for each part with an edge within `reach`, the least first.
    fn clearances(&self, p: Point, reach: f64) -> Vec<PartDistance> {
        let nest = self.replay.nest;
        let mut found = Vec::new();
        for id in self.contours.near(box_at(p, 0.0), reach) {
            let contour = &nest.contours[id];
            let distance = contour.path.distance_to(p);
            if distance <= reach {
                let is_in_scrap = contour.path.contains(p) == contour.is_hole;
                found.push(PartDistance {
                    part: nest.part_of(id),
                    distance: if is_in_scrap { distance } else { -distance },
                });
            }
        }
        // A part's nearest edge speaks for it.
        found.sort_by(|a, b| a.part.cmp(&b.part).then(a.distance.abs().total_cmp(&b.distance.abs())));
        found.dedup_by_key(|clearance| clearance.part);
        found.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        found
    }
}
