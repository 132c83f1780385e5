//! The leads that a track should have, if there is room.

use super::lead::LeadShape;
use crate::settings::{LeadStyle, Process};
use crate::toolpath::track::Track;

/// A hole's lead-out runs where the slug was, and a longer one stretches the arc until it goes out.
const HOLE_LEAD_OUT: f64 = 3.0;
/// A lead-in of this share of its length still does its work.
const ENOUGH_OF_A_LEAD: f64 = 0.6;
/// A small hole asks for this much more than its radius, so that the longest lead that fits starts at the centre.
const PAST_THE_CENTRE: f64 = 0.1;

#[derive(Clone, Copy)]
pub struct LeadRequest {
    pub style: LeadStyle,
    pub lead_in: f64,
    pub lead_out: f64,
    /// How far the cut runs on past its entry. It is negative where the cut stops short.
    pub overcut: f64,
    pub kerf: f64,
    /// Corners are no place to begin or end, rather than the best.
    pub off_corners: bool,
    /// A controller moves over to its offset during the entry, and only a tangent arc leaves no stub.
    pub only_arcs: bool,
}

impl LeadRequest {
    /// The job's own leads.
    pub fn new(process: &Process) -> Self {
        let Process { lead, lead_in, lead_out, overcut, kerf, .. } = *process;
        Self {
            style: lead,
            lead_in,
            lead_out,
            overcut,
            kerf,
            off_corners: process.by_controller(),
            only_arcs: process.by_controller(),
        }
    }

    /// The leads that suit one track, whose contour is at most `size` wide. A hole that `is_tight` has no room for the
    /// usual ones.
    pub fn for_track(mut self, track: &Track, is_tight: bool, size: f64) -> Self {
        self.overcut = self.overcut.min(track.path.length() / 2.0);
        if is_tight {
            self.lead_in = if self.lead_in > 0.0 { size / 2.0 + PAST_THE_CENTRE } else { 0.0 };
            self.lead_out = 0.0;
        } else if track.is_hole {
            self.lead_out = self.lead_out.min(HOLE_LEAD_OUT);
        }
        self
    }

    /// For a pierce beside a tab. It is square to the edge, since an arc would sweep back through the tab; and even
    /// with no lead-in it keeps its blow-out off the part.
    pub fn for_restart(self) -> Self {
        let lead_in = self.lead_in.max(self.kerf);
        Self { style: LeadStyle::Line, lead_in, lead_out: 0.0, overcut: 0.0, off_corners: true, ..self }
    }

    /// The leads for a cut that ends `gap` before its entry, and so leaves a tab there.
    pub fn stopping_short(self, gap: f64) -> Self {
        Self { overcut: -gap, ..self.for_restart() }
    }

    /// The shapes to try: the best first, and the most compact last.
    pub fn shapes(&self) -> &'static [LeadShape] {
        if self.only_arcs { &[LeadShape::Quarter, LeadShape::Half] } else { LeadShape::of_style(self.style) }
    }

    /// Whether a lead-in of this length leaves the pierce near enough to mark the part.
    pub fn is_much_shortened(&self, lead_in: f64) -> bool {
        lead_in < ENOUGH_OF_A_LEAD * self.lead_in
    }

    /// Whether the cut is just the track.
    pub fn is_nothing(&self) -> bool {
        self.lead_in + self.lead_out + self.overcut == 0.0
    }
}
