//! An entry, with the leads that fit there.

use super::lead::Lead;
use crate::geometry::{Piece, Placement, Point};
use crate::plan::Role;
use crate::route::Entry;
use crate::toolpath::stroke::Segment;

/// A stretch of a track where the cut may begin. Places on it are `t` from 0 to 1.
#[derive(Clone, Copy)]
pub struct LeadEntry {
    /// Where on the track it starts.
    pub station: f64,
    /// Where the lead-in joins, and where the lead-out then leaves.
    pub on: Piece,
    pub off: Piece,
    pub lead_in: Lead,
    pub lead_out: Lead,
    /// The one place on `on` that is legal, if not all are.
    pub(super) only: Option<f64>,
    /// Millimetres of air that it is worth to avoid it.
    pub(super) penalty: f64,
}

impl LeadEntry {
    /// The entry, narrowed to one place.
    pub fn at(&self, t: f64) -> Self {
        Self { only: Some(self.only.unwrap_or(t)), ..*self }
    }

    /// The entry, narrowed to its place nearest `wanted`; and how far from `wanted` that is.
    pub fn nearest(&self, wanted: Point) -> (Self, f64) {
        let t = self.only.unwrap_or_else(|| self.on.nearest(wanted));
        (Self { penalty: 0.0, ..self.at(t) }, self.on.at(t).distance_to(wanted))
    }

    /// The entry, narrowed to a stretch, or to one place if `from` is `to`.
    pub fn part(&self, from: f64, to: f64) -> Self {
        if from == to {
            return self.at(from);
        }
        let station = self.station + self.off.length() * from;
        Self { station, on: self.on.part(from, to), off: self.off.part(from, to), ..*self }
    }

    /// The same entry on a copy of its track.
    pub fn placed(&self, placement: &Placement) -> Self {
        Self { on: self.on.placed(placement), off: self.off.placed(placement), ..*self }
    }

    /// Each lead with the piece that it joins.
    pub(super) fn joints(&self) -> [(Lead, Piece); 2] {
        [(self.lead_in, self.on), (self.lead_out, self.off)]
    }

    /// Where the torch is then lit, and where it goes off.
    pub fn for_router(&self) -> Entry {
        let (from, to) = self.only.map_or((0.0, 1.0), |t| (t, t));
        let [pierce, exit] = self.joints().map(|(lead, piece)| lead.tips(&piece).part(from, to));
        Entry { pierce, exit, penalty: self.penalty }
    }

    /// Where on the track a cut that begins at `t` does so.
    pub fn station_at(&self, t: f64) -> f64 {
        self.station + self.on.length() * self.only.unwrap_or(t)
    }

    /// The lead-in and the lead-out for a cut that begins at `t`.
    pub fn leads(&self, t: f64) -> [Option<Segment>; 2] {
        let t = self.only.unwrap_or(t);
        let segment = |lead: Lead, joins: Piece, role: Role| {
            let piece = lead.piece(joins.at(t), joins.heading(t), lead.tips(&joins).at(t))?;
            Some(Segment { piece, role })
        };
        [segment(self.lead_in, self.on, Role::LeadIn), segment(self.lead_out, self.off, Role::LeadOut)]
    }
}
