//! How one track is cut: in tabbed strokes, with leads, or plainly.

use super::cut::{Cut, CutShape, LoopWithLeads, Serves};
use super::kerf::ControllerKerf;
use super::leads::{LeadEntry, LeadFitter, LeadRequest, PlacedLeads};
use super::obstacles::Obstacles;
use super::stroke::{Stroke, segments};
use super::tabs::{Tabbed, entries_after_a_tab, tabbed};
use super::track::Track;
use super::width::holds_a_circle;
use crate::geometry::{Piece, Point, SAME_POINT};
use crate::nest::{Contour, Nest, Pins};
use crate::notice::{Change, Kind, Length, Notice, Wording, counted, wording};
use crate::plan::{Role, Work};
use crate::settings::Process;

/// A narrow hole is cut slowly throughout if it is shorter than so many small holes, and the way round it than the
/// second. A longer one, such as the stroke of a letter, would gather dross at that feed.
const SHORT_SLOT: f64 = 2.0;
const SHORT_WAY_ROUND: f64 = 4.0;

/// The cut for a track by itself, with leads that keep clear of those that are `placed`. Refuses a track that has
/// nowhere to pierce, or that the controller's kerf compensation cannot follow.
pub fn cut_track(
    track: &Track,
    needs_holding: bool,
    nest: &Nest,
    process: &Process,
    obstacles: &Obstacles,
    placed: &PlacedLeads,
) -> Result<Cut, Notice> {
    let contour = &nest.contours[track.contour()];
    let size = track.size(&contour.path, process.kerf);
    let is_hole_under = |limit: f64| track.is_hole && size < limit - SAME_POINT;
    let is_narrow =
        || process.small_hole > process.kerf && !holds_a_circle(&track.path, process.small_hole - process.kerf);
    let is_tight = is_hole_under(process.small_hole) || (track.is_hole && is_narrow());
    let is_short = size < SHORT_SLOT * process.small_hole && track.path.length() < SHORT_WAY_ROUND * process.small_hole;
    let work = if is_tight && is_short { Work::SmallHole } else { Work::Contour };
    let request = LeadRequest::new(process).for_track(track, is_tight, size.min(process.small_hole));
    let mut cutter = TrackCutter {
        fitter: LeadFitter { path: &track.path, is_hole: track.is_hole, obstacles, placed, request },
        nest,
        track,
        contour,
        layer: &nest.layers[contour.layer],
        process,
        work,
        is_tight,
        warnings: Vec::new(),
        lead_is_a_little_short: false,
    };
    if let Some(thickness) = process.thickness.filter(|&thickness| is_hole_under(thickness)) {
        let message = wording!("a {} hole is smaller than the {} plate is thick", Length(size), Length(thickness));
        cutter.warn(Kind::HoleTooSmall, message, "It will cut badly; drill it if it matters.");
    }
    let held =
        if needs_holding { cutter.stopping_short().map(|shape| (shape, Vec::new())) } else { cutter.with_tabs() };
    let (shape, tabs) = match held {
        Some(held) => held,
        None => (cutter.whole()?, Vec::new()),
    };
    let finishes = if track.is_a_pocket(nest) { Vec::new() } else { track.contours.clone() };
    Ok(Cut {
        track: Some(track.clone()),
        needs_holding,
        tabs,
        warnings: cutter.warnings,
        lead_is_a_little_short: cutter.lead_is_a_little_short,
        ..Cut::new(shape, Serves::Contours(track.contours.clone()), finishes)
    })
}

struct TrackCutter<'a> {
    nest: &'a Nest,
    track: &'a Track,
    contour: &'a Contour,
    layer: &'a str,
    process: &'a Process,
    work: Work,
    /// It is a hole so narrow that it is pierced in its middle, however near the edge that is.
    is_tight: bool,
    fitter: LeadFitter<'a>,
    warnings: Vec<Notice>,
    lead_is_a_little_short: bool,
}

impl TrackCutter<'_> {
    /// `None` if no tab is asked for, or none fits.
    fn with_tabs(&mut self) -> Option<(CutShape, Vec<Piece>)> {
        let Process { tabs: wanted, tab_width, kerf, .. } = *self.process;
        let pinned: Vec<Point> = self.contour.pins.tabs.iter().filter_map(|&station| self.on_track(station)).collect();
        if (wanted == 0 && pinned.is_empty()) || self.track.is_hole || self.process.by_controller() {
            return None;
        }
        let request = self.fitter.request;
        let fitter = LeadFitter { request: request.for_restart(), ..self.fitter };
        // Bridges hold parts only to each other, so each outline of a bridged group still needs its tabs.
        let tabbed = tabbed(&fitter, &pinned, wanted * self.track.contours.len(), tab_width + kerf);
        self.warn_of_missing_tabs(tabbed.as_ref());
        let tabbed = tabbed?;
        self.warn_if_short(tabbed.lead_in(), request.lead_out);
        Some((CutShape::Fixed(tabbed.strokes), tabbed.tabs))
    }

    /// Warns of each outline that has fewer tabs than were asked for.
    fn warn_of_missing_tabs(&mut self, tabbed: Option<&Tabbed>) {
        let middles = tabbed.map_or(&[][..], |tabbed| &tabbed.middles);
        let is_bridged = self.track.contours.len() > 1;
        let on_its_track = self.process.kerf / 2.0 + Pins::ON_TRACK;
        for &outline in &self.track.contours {
            let outline = &self.nest.contours[outline];
            let placed =
                middles.iter().filter(|&&tab| !is_bridged || outline.path.distance_to(tab) <= on_its_track).count();
            if placed < self.process.tabs {
                let message = format!("a part has room for {placed} of its {}", counted(self.process.tabs, "tab"));
                let advice = "Give a smaller --tab-width, or leave more scrap beside the part.";
                let warning = Notice::new(Kind::FewerTabs, message, advice);
                self.warnings.push(warning.at(outline.path.start()).on(&self.nest.layers[outline.layer]));
            }
        }
    }

    /// The cut with one tab, just before its entry. It is `None` if the tab would hold nowhere.
    fn stopping_short(&mut self) -> Option<CutShape> {
        let gap = self.process.tab_width + self.process.kerf;
        let entries = self.pinned(entries_after_a_tab(&self.fitter, gap));
        let Some(first) = entries.first() else {
            let message = "a part that can tip has no room for its tab, and is cut free";
            self.warn(Kind::FewerTabs, message, "Give a smaller --tab-width, or leave more scrap beside the part.");
            return None;
        };
        self.warn_if_short(first.lead_in.length, self.fitter.request.lead_out);
        let (path, work) = (self.track.path.clone(), self.work);
        Some(CutShape::WithLeads(LoopWithLeads { path, work, entries, overcut: -gap, controller_kerf: None }))
    }

    fn whole(&mut self) -> Result<CutShape, Notice> {
        let (path, request) = (self.track.path.clone(), self.fitter.request);
        if request.is_nothing() && (request.kerf == 0.0 || self.fitter.is_in_the_open()) {
            return Ok(self.plain());
        }
        let entries = self.pinned(self.fitter.entries());
        let lead_in = entries.first().map_or(0.0, |entry| entry.lead_in.length);
        let controller_kerf = self.process.by_controller().then(|| self.controller_kerf(lead_in)).transpose()?;
        match entries.first() {
            Some(entry) => self.warn_if_short(lead_in, entry.lead_out.length),
            None if request.kerf > 0.0 && !self.fitter.is_in_the_open() => return Err(self.nowhere_to_pierce()),
            // A speck, or a line with no kerf, needs no metal beside it.
            None => {
                self.warn_if_short(0.0, 0.0);
                return Ok(self.plain());
            }
        }
        Ok(CutShape::WithLeads(LoopWithLeads {
            path,
            work: self.work,
            entries,
            overcut: request.overcut,
            controller_kerf,
        }))
    }

    /// The place of the track beside a station of its contour, unless another track serves that.
    fn on_track(&self, station: f64) -> Option<Point> {
        let (wanted, track) = (self.contour.path.at(station), &self.track.path);
        let place = track.at(track.nearest_station(wanted));
        (place.distance_to(wanted) <= Pins::REACH).then_some(place)
    }

    fn pinned_entry(&self) -> Option<Point> {
        self.on_track(self.contour.pins.entry?)
    }

    /// Of `entries`, only the place nearest to where the operator wants the contour entered, if anywhere.
    fn pinned(&self, entries: Vec<LeadEntry>) -> Vec<LeadEntry> {
        let Some(wanted) = self.pinned_entry() else { return entries };
        let nearest = entries.iter().map(|entry| entry.nearest(wanted)).min_by(|(_, a), (_, b)| a.total_cmp(b));
        nearest.filter(|&(_, distance)| distance <= Pins::REACH).map_or(entries, |(entry, _)| vec![entry])
    }

    /// The cut that is pierced on the track, and has no leads.
    fn plain(&self) -> CutShape {
        let path = &self.track.path;
        let Some(entry) = self.pinned_entry() else { return CutShape::Plain(path.clone(), self.work) };
        let round = segments(Role::Cut, path.stretch(path.nearest_station(entry), path.length()));
        CutShape::Fixed(vec![Stroke::new(self.work, entry, round)])
    }

    fn controller_kerf(&self, lead_in: f64) -> Result<ControllerKerf, Notice> {
        let kerf = ControllerKerf { drawn: self.contour.path.clone(), kerf: self.process.kerf };
        let too_short = (lead_in < kerf.least_lead_in()).then(|| self.place());
        let Some(place) = kerf.too_tight(&self.track.path).or(too_short) else { return Ok(kerf) };
        let message = "this detail, or the scrap beside it, is too tight for the controller's kerf compensation";
        let refusal = Notice::new(Kind::TooTightForController, message, "Use --kerf-by path.").at(place).on(self.layer);
        Err(refusal.with_fix("Put the kerf in the path", Change::set("kerf-by", "path")))
    }

    fn nowhere_to_pierce(&self) -> Notice {
        let kerf = self.process.kerf;
        let message = "other cuts run within a kerf of this one all round, so there is no solid metal to pierce";
        let advice = wording!(
            "Space the parts more than {} apart; at exactly {} they share one cut.",
            Length(2.0 * kerf),
            Length(kerf)
        );
        Notice::new(Kind::NoRoomToPierce, message, advice).at(self.contour.path.start()).on(self.layer)
    }

    fn warn_if_short(&mut self, lead_in: f64, lead_out: f64) {
        let request = self.fitter.request;
        if self.is_tight {
            return;
        }
        if request.is_much_shortened(lead_in) {
            let asked = Length(request.lead_in);
            let message = wording!("a {} lead-in fits nowhere on this contour, so it is {}", asked, Length(lead_in));
            self.warn(Kind::ShortLead, message, "Expect a mark on the edge there.");
        } else {
            self.lead_is_a_little_short =
                lead_in + SAME_POINT < request.lead_in || lead_out + SAME_POINT < request.lead_out;
        }
    }

    fn place(&self) -> Point {
        if self.track.is_hole { self.track.path.bounds().center() } else { self.contour.path.start() }
    }

    fn warn(&mut self, kind: Kind, message: impl Into<Wording>, advice: &str) {
        self.warnings.push(Notice::new(kind, message, advice).at(self.place()).on(self.layer));
    }
}
