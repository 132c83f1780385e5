//! Where along a stretch of track the scrap has room for its leads.

use super::clearance::{Clearance, EntrySpan, clear_spans};
use super::entry::LeadEntry;
use super::lead::{Direction, Disc, Lead};
use super::placed::{PlacedLead, PlacedLeads, Spacing};
use crate::geometry::{Path, Piece, Point};
use crate::toolpath::obstacles::Obstacles;

/// A disc may overlap a path by this much: it is tangent to its own, which is itself rounded.
const SLACK: f64 = 0.002;
/// Legal stretches are found to within this length.
const FINEST: f64 = 0.5;

/// The scrap beside one track, and how much of it a lead must have to itself.
#[derive(Clone, Copy)]
pub struct Scrap<'a> {
    pub path: &'a Path,
    pub is_hole: bool,
    pub obstacles: &'a Obstacles,
    pub placed: &'a PlacedLeads,
    pub spacing: Spacing,
    /// The axes are walls too.
    pub within_axes: bool,
}

impl Scrap<'_> {
    /// The stretches of an entry, within `span`, where its leads lie in the scrap and keep their distances.
    pub fn legal(&self, entry: &LeadEntry, span: EntrySpan) -> Vec<EntrySpan> {
        let mut clearances = Vec::new();
        for (lead, piece) in entry.joints() {
            let Some(discs) = lead.discs(&piece) else { return Vec::new() };
            if discs.iter().any(|disc| self.is_blocked_throughout(disc, &piece, span)) {
                return Vec::new();
            }
            for disc in discs {
                self.keep_empty(disc, &piece, &mut clearances);
            }
            self.keep_from_other_cuts(&lead, &piece, &mut clearances);
        }
        let mut legal = clear_spans(&clearances, span, FINEST / entry.on.length());
        // Along a legal stretch the tip crosses no line, so the middle tells which side it is on. A slot just one
        // kerf wide has room on its far side, in the part.
        for (lead, piece) in entry.joints().into_iter().filter(|(lead, _)| lead.length > 0.0) {
            legal.retain(|span| self.holds(lead.tips(&piece).at(span.from.midpoint(span.to))));
        }
        legal
    }

    fn holds(&self, p: Point) -> bool {
        self.path.contains(p) == self.is_hole
            && self.obstacles.is_on_sheet(p)
            && !(self.within_axes && self.obstacles.is_beyond_axes(p))
    }

    /// In the strokes of artwork, the far side of the track itself rules out nearly every long lead. This finds that
    /// before the other obstacles are gathered.
    fn is_blocked_throughout(&self, disc: &Disc, piece: &Piece, span: EntrySpan) -> bool {
        let centres = piece.carried(disc.centre).part(span.from, span.to);
        self.path.distance_to(centres.at(0.5)) + centres.length() / 2.0 < disc.radius - SLACK
    }

    /// No track, not even its own, may enter a lead's disc.
    fn keep_empty(&self, Disc { centre, radius }: Disc, piece: &Piece, clearances: &mut Vec<Clearance>) {
        let centres = piece.carried(centre);
        let axes = self.obstacles.axes.iter().copied().filter(|_| self.within_axes);
        let all = self.obstacles.near(&centres, radius, None).into_iter().chain(axes);
        clearances.extend(all.map(|obstacle| Clearance { centres, distance: radius - SLACK, obstacle }));
    }

    /// The kerfs of other tracks, and of the leads that are placed, must not meet this lead's.
    fn keep_from_other_cuts(&self, lead: &Lead, piece: &Piece, clearances: &mut Vec<Clearance>) {
        let is_lead_in = lead.direction == Direction::In;
        if lead.length == 0.0 && !is_lead_in {
            return;
        }
        let beads = lead.beads(piece);
        let reach = beads.reach + beads.radius_to_keep(self.spacing.pierce);
        let tracks = self.obstacles.other_cuts_near(piece, reach, |path| std::ptr::eq(path, self.path));
        let mut others: Vec<PlacedLead> =
            tracks.into_iter().map(|piece| PlacedLead { piece, is_pierce: false }).collect();
        others.extend(self.placed.near(piece.bounds(), reach));
        if others.is_empty() {
            return;
        }
        for centres in beads.centres.iter().map(|&centre| piece.carried(centre)) {
            for other in &others {
                let distance = beads.radius_to_keep(self.spacing.between(other.is_pierce));
                clearances.push(Clearance { centres, distance, obstacle: other.piece });
            }
        }
        if is_lead_in {
            let (centres, distance) = (lead.tips(piece), self.spacing.pierce);
            clearances.extend(others.iter().map(|other| Clearance { centres, distance, obstacle: other.piece }));
        }
    }
}
