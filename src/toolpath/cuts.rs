//! What the stage hands on.

use super::cut::{Cut, Serves};
use super::obstacles::Obstacles;
use super::stroke::Stroke;
use crate::geometry::{Path, Piece};
use crate::id::{IdVec, one_each};
use crate::import::LayerId;
use crate::nest::Nest;
use crate::notice::{Kind, Log, counted};
use crate::plan::{Spared, SparedFor};
use crate::route::{Route, Stop, StopId, Visit};
use std::sync::Arc;

/// One segmentation: a way to divide the job into cuts.
pub struct Cuts {
    pub(super) cuts: IdVec<StopId, Cut>,
    /// What the router is told of each cut.
    pub stops: IdVec<StopId, Stop>,
    /// How many pierces its links or bridges spare.
    pub joins: usize,
    pub(super) obstacles: Arc<Obstacles>,
    /// What is left uncut on purpose. Tabs are not listed here, because they belong to their cuts.
    pub(super) spared: Vec<Spared>,
    /// A line along the middle of each bridge.
    pub bridges: Vec<Piece>,
}

impl Cuts {
    /// Every stretch that is left on purpose.
    pub fn spared(&self, route: &Route) -> Vec<Spared> {
        let tabs = route.visits.iter().flat_map(|visit| self.cuts[visit.stop].tabs_for(&visit.pierce));
        let tabs = tabs.map(|piece| Spared { piece, reason: SparedFor::Tab });
        self.spared.iter().copied().chain(tabs).collect()
    }

    /// Tells the operator of its leads, holes and tabs. A warning about a lead is placed where `route` has put that.
    pub fn tell(&self, route: &Route, log: &mut Log) {
        let mut visits: Vec<&Visit> = route.visits.iter().collect();
        visits.sort_by_key(|visit| visit.stop);
        for Visit { stop, pierce } in visits {
            let cut = &self.cuts[*stop];
            for warning in cut.warnings.iter().cloned() {
                let lead = (warning.cause == Kind::ShortLead).then(|| cut.shortest_lead(pierce)).flatten();
                log.warn(if let Some(place) = lead { warning.at(place) } else { warning });
            }
        }
        let short = self.cuts.iter().filter(|cut| cut.lead_is_a_little_short).count();
        if short > 0 {
            log.note(format!("a lead is a little short on {}, for want of room", counted(short, "contour")));
        }
        let plain: usize = self.cuts.iter().map(|cut| cut.plain_corners).sum();
        if plain > 0 {
            log.note(format!("{} cut without a loop, for want of room", counted(plain, "sharp corner")));
        }
    }

    /// The loops round the pieces that one cut sets free.
    pub fn rings(&self, stop: StopId) -> Vec<Arc<Path>> {
        let cut = &self.cuts[stop];
        let own = cut.track.iter().filter(|_| !cut.is_held()).map(|track| track.path.clone());
        own.chain(cut.rings.iter().cloned()).collect()
    }

    /// The strokes of one cut, from the pierce that the router chose.
    pub fn strokes(&self, visit: &Visit, nest: &Nest) -> Vec<Stroke> {
        let cut = &self.cuts[visit.stop];
        let mut strokes = cut.strokes(&visit.pierce);
        if let Some(last) = strokes.last_mut().filter(|_| !cut.is_held()) {
            last.frees = cut.finishes.iter().copied().filter(|&contour| !nest.contours[contour].is_hole).collect();
        }
        strokes
    }

    /// Whether the cut goes round one hole.
    pub fn is_hole(&self, stop: StopId) -> bool {
        self.cuts[stop].track.as_ref().is_some_and(|track| track.is_hole)
    }

    /// The layers of all that a cut's strokes are made for.
    pub fn layers(&self, stop: StopId, nest: &Nest) -> Vec<LayerId> {
        match &self.cuts[stop].serves {
            Serves::Contours(contours) => contours.iter().map(|&contour| nest.contours[contour].layer).collect(),
            Serves::Line(layer) => vec![*layer],
        }
    }

    /// How many outlines have fewer tabs than were asked for.
    pub fn short_of_tabs(&self) -> usize {
        self.cuts.iter().flat_map(|cut| &cut.warnings).filter(|warning| warning.cause == Kind::FewerTabs).count()
    }

    /// For each stop, the number of its last stroke along the route.
    pub fn last_strokes(&self, route: &Route) -> IdVec<StopId, usize> {
        let mut last_strokes = one_each(&self.stops, 0);
        for (stroke, place) in self.visit_of_each_stroke(route).into_iter().enumerate() {
            last_strokes[route.visits[place].stop] = stroke;
        }
        last_strokes
    }

    /// For each stroke along the route, the place in the route that it comes from.
    pub fn visit_of_each_stroke(&self, route: &Route) -> Vec<usize> {
        let mut places = Vec::new();
        for (place, visit) in route.visits.iter().enumerate() {
            places.extend(std::iter::repeat_n(place, self.cuts[visit.stop].stroke_count()));
        }
        places
    }
}
