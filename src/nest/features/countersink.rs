//! Two or three circles round one centre, as CAD exports a countersunk, counterbored or tapped hole.

use crate::geometry::TOUCH;
use crate::id::{IdSlice, IdVec};
use crate::import::LayerId;
use crate::nest::contour::{Contour, ContourId, children_of};
use crate::nest::run::THIN_WALL;
use crate::nest::shapes::{Circle, as_circle};
use crate::nest::topology::depth;
use crate::notice::{Kind, Length, Log, Notice, wording};
use std::collections::HashSet;

/// The radius of the head of an M20 screw. A larger hole with a disc in it is a part nested in scrap.
const LARGEST_HEAD: f64 = 20.5;
/// A head is about twice as wide as its hole.
const WIDEST_HEAD_IN_HOLES: f64 = 2.6;
/// A thread is at most this much wider than its tapping hole, and here no larger than M12.
const WIDEST_THREAD_IN_HOLES: f64 = 1.35;
const LARGEST_THREAD: f64 = 6.05;
/// Centres this close are one.
const SAME_CENTRE: f64 = 0.1;

pub struct Countersink {
    head: Circle,
    /// The middle circle of three.
    step: Option<Circle>,
    hole: Circle,
}

impl Countersink {
    /// The countersink whose head is this contour, if it looks like one.
    pub fn at(
        id: ContourId,
        contours: &IdSlice<ContourId, Contour>,
        children: &IdSlice<ContourId, Vec<ContourId>>,
    ) -> Option<Self> {
        let &[inner] = &children[id][..] else { return None };
        let circle = |id: ContourId| as_circle(&contours[id].path);
        let (step, hole) = match children[inner][..] {
            _ if !contours[id].is_hole => return None,
            [] => (None, circle(inner)?),
            [innermost] if children[innermost].is_empty() => (Some(circle(inner)?), circle(innermost)?),
            _ => return None,
        };
        let head = circle(id)?;
        let heads = hole.radius + THIN_WALL..=LARGEST_HEAD.min(WIDEST_HEAD_IN_HOLES * hole.radius);
        let fits_a_screw = heads.contains(&head.radius);
        let is_concentric =
            step.iter().chain([&hole]).all(|inner| head.centre.distance_to(inner.centre) <= SAME_CENTRE);
        (fits_a_screw && is_concentric).then_some(Self { head, step, hole })
    }

    /// A thread round its tapping hole, too close for two cuts and too far for one.
    fn is_crowded_thread(&self, kerf: f64) -> bool {
        let ring = self.head.radius - self.hole.radius;
        self.step.is_none()
            && self.head.radius <= LARGEST_THREAD.min(WIDEST_THREAD_IN_HOLES * self.hole.radius)
            && (kerf + TOUCH..2.0 * kerf).contains(&ring)
    }
}

/// Warns of each countersink. Both circles stay, unless the larger is a thread that leaves no room to cut both.
pub fn judge_countersinks(
    contours: IdVec<ContourId, Contour>,
    layers: &IdSlice<LayerId, String>,
    kerf: f64,
    log: &mut Log,
) -> IdVec<ContourId, Contour> {
    let children = children_of(&contours);
    let mut threads = HashSet::new();
    for (id, contour) in contours.iter_enumerated() {
        let Some(found) = Countersink::at(id, &contours, &children) else { continue };
        let [head, hole] = [found.head, found.hole].map(|circle| Length(2.0 * circle.radius));
        let circles = wording!("circles of {} and {} round one centre look like a countersink", head, hole);
        let (message, advice) = if found.is_crowded_thread(kerf) {
            threads.insert(id);
            (wording!("{} or a thread, and only the smaller is cut", circles), "Delete the one that is not meant.")
        } else if found.step.is_some() {
            let circles = wording!("three circles of {} to {} round one centre look like a counterbore", hole, head);
            (
                wording!("{}, but all are cut, so the hole comes out {} wide", circles, head),
                "If it is one, delete the two larger circles in CAD.",
            )
        } else {
            (
                wording!("{}, but both are cut, so the hole comes out {} wide", circles, head),
                "If it is one, delete the larger circle in CAD.",
            )
        };
        log.warn(Notice::new(Kind::Countersink, message, advice).at(found.head.centre).on(&layers[contour.layer]));
    }
    if threads.is_empty() {
        return contours;
    }
    depth::without(&contours, |id| threads.contains(&id))
}
