//! Gives each lead its own scrap, once the route has chosen the pierces.
//!
//! A lead is fitted knowing every track but no other lead, so neighbours may choose the same corner of the scrap.
//! The cuts with the least choice claim theirs first, and one that finds its place taken is fitted again.

use super::contour::cut_track;
use super::cut::CutShape;
use super::cuts::Cuts;
use super::leads::{PlacedLeads, Spacing};
use super::stroke::Stroke;
use crate::nest::Nest;
use crate::notice::{Kind, Notice};
use crate::plan::{Role, Work};
use crate::route::{Ends, Entries, Pierce, Route, StopId};
use crate::settings::Process;

/// A lead that cannot move is shortened in this many steps.
const TRIMS: u32 = 8;

/// The pierce to take among some entries, for a place in the route, given the one with the least air.
type Choose<'a> = &'a dyn Fn(&Entries, &Route, usize, Pierce) -> Pierce;

impl Cuts {
    /// Moves, straightens or shortens leads until none is near another. The route's order stays.
    /// Refuses a contour that is then left with nowhere to pierce.
    pub fn settle_leads(
        &mut self,
        route: &mut Route,
        nest: &Nest,
        process: &Process,
        choose: Choose,
    ) -> Result<(), Notice> {
        if process.lead_in + process.lead_out == 0.0 && !process.has_tabs() && !nest.has_pinned_tabs() {
            return Ok(());
        }
        let mut placed = PlacedLeads::default();
        for place in self.least_choice_first(route) {
            let visit = &mut route.visits[place];
            let strokes = self.cuts[visit.stop].strokes(&visit.pierce);
            if strokes.iter().all(|stroke| matches!(stroke.work, Work::Mark | Work::Slit)) {
                continue;
            }
            let is_clear = strokes.iter().all(|stroke| placed.leave_room_for(stroke, Spacing::roomy(process.kerf)));
            let stop = visit.stop;
            if let Some(track) = self.cuts[stop].track.as_ref().filter(|_| !is_clear) {
                self.cuts[stop] =
                    cut_track(track, self.cuts[stop].needs_holding, nest, process, &self.obstacles, &placed)?;
                self.enter_anew(route, place, choose);
            }
            if self.trim_fixed_leads(stop, &mut placed, process.kerf) {
                self.enter_anew(route, place, choose);
            }
            if !matches!(self.cuts[stop].shape, CutShape::Fixed(_)) {
                self.cuts[stop].strokes(&route.visits[place].pierce).iter().for_each(|stroke| placed.add(stroke));
            }
        }
        Ok(())
    }

    /// Places in the route. Cuts that cannot be fitted again come first.
    fn least_choice_first(&self, route: &Route) -> Vec<usize> {
        let choice =
            |stop: StopId| if self.cuts[stop].track.is_some() { self.stops[stop].entries.length() } else { -1.0 };
        let choices: Vec<f64> = route.visits.iter().map(|visit| choice(visit.stop)).collect();
        let mut places: Vec<usize> = (0..choices.len()).collect();
        places.sort_by(|&a, &b| choices[a].total_cmp(&choices[b]));
        places
    }

    /// Gives a visit the best pierce of its cut, which has changed.
    fn enter_anew(&mut self, route: &mut Route, place: usize, choose: Choose) {
        let (Ends { start, end }, stop) =
            (route.ends.within(&route.visits, place, place + 1), route.visits[place].stop);
        self.stops[stop].entries = self.cuts[stop].entries();
        let entries = &self.stops[stop].entries;
        route.visits[place].pierce = choose(entries, route, place, entries.best(start, end));
        route.pierce_points_optimal = false;
    }

    /// Places the strokes of a fixed cut, shortening the leads that need it. Whether any did.
    fn trim_fixed_leads(&mut self, stop: StopId, placed: &mut PlacedLeads, kerf: f64) -> bool {
        let cut = &mut self.cuts[stop];
        let CutShape::Fixed(strokes) = &mut cut.shape else { return false };
        let mut trimmed = false;
        for stroke in strokes {
            if let Some(shorter) = shortened(stroke, placed, kerf) {
                let message = "a lead is shortened, to keep clear of its neighbour's";
                cut.warnings
                    .push(Notice::new(Kind::ShortLead, message, "Expect a mark on the edge there.").at(shorter.pierce));
                (*stroke, trimmed) = (shorter, true);
            }
            placed.add(stroke);
        }
        trimmed
    }
}

/// The stroke with as much of its leads as has room. `None` if it is best as it is.
fn shortened(stroke: &Stroke, placed: &PlacedLeads, kerf: f64) -> Option<Stroke> {
    let lead_in = stroke.segments.first().filter(|first| first.role == Role::LeadIn)?.piece.length();
    let shares = || (1..=TRIMS).rev().map(|step| f64::from(step) / f64::from(TRIMS));
    let fits = |share: f64, spacing: Spacing| placed.leave_room_for(&stroke.with_leads_cut_to(share), spacing);
    let roomy = shares().find(|&share| share * lead_in >= lead_in.min(kerf) && fits(share, Spacing::roomy(kerf)));
    let share = roomy.or_else(|| shares().find(|&share| fits(share, Spacing::tight(kerf)))).unwrap_or(0.0);
    (share < 1.0).then(|| stroke.with_leads_cut_to(share))
}
