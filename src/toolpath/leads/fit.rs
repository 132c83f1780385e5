//! Finds where on a track its leads fit, and straightens or shortens them where they fit nowhere.

use super::clearance::EntrySpan;
use super::corners::{corner_entry, is_rounded_corner};
use super::entry::LeadEntry;
use super::lead::{Direction, Lead, LeadShape};
use super::placed::{PlacedLeads, Spacing};
use super::request::LeadRequest;
use super::scrap::Scrap;
use crate::geometry::Path;
use crate::toolpath::obstacles::Obstacles;
use std::f64::consts::TAU;

/// The longest lead is found to within this length in a hole, whose centre is worth finding; and elsewhere to within
/// this share of the length asked for.
const HOLE_LENGTH_STEP: f64 = 0.02;
const LENGTH_SHARE: f64 = 0.04;
/// A shorter lead is none.
const SHORTEST_LEAD: f64 = 0.05;
/// The air that a corner entry is worth, since it leaves no mark on an edge.
const CORNER_WORTH: f64 = 40.0;
/// How far a lead keeps from the ends of a piece where corners are barred.
const OFF_CORNER: f64 = 0.2;
/// Lengths that differ by less than this are equal, and a shorter stretch is no entry.
const NEGLIGIBLE: f64 = 1e-3;

#[derive(Clone, Copy)]
pub struct LeadFitter<'a> {
    pub path: &'a Path,
    pub is_hole: bool,
    pub obstacles: &'a Obstacles,
    pub placed: &'a PlacedLeads,
    pub request: LeadRequest,
}

/// Leads to try, and the scrap that they must fit in.
#[derive(Clone, Copy)]
struct LeadTrial<'a> {
    shape: LeadShape,
    lead_in: f64,
    lead_out: f64,
    scrap: Scrap<'a>,
}

impl<'a> LeadFitter<'a> {
    /// The entries for the full leads, or else for the longest that fit. Empty if there is nowhere to pierce.
    pub fn entries(&self) -> Vec<LeadEntry> {
        let LeadRequest { lead_in, kerf, .. } = self.request;
        // Two kerfs round the pierce are not worth a lead so short that the pierce marks the part.
        let roomy = self.best_trial(Spacing::roomy(kerf)).filter(|trial| trial.lead_in >= lead_in.min(kerf));
        let Some(trial) = roomy.or_else(|| self.best_trial(Spacing::tight(kerf))) else { return Vec::new() };
        let mut entries: Vec<LeadEntry> = self.fit(trial).collect();
        let corners = self.corner_entries(trial);
        if !corners.is_empty() {
            entries.iter_mut().for_each(|entry| entry.penalty = CORNER_WORTH);
        }
        entries.extend(corners);
        entries
    }

    /// Whether every other cut keeps well off the whole track, so that it could be pierced anywhere.
    pub fn is_in_the_open(&self) -> bool {
        let distance = Spacing::roomy(self.request.kerf).pierce;
        self.path.pieces().iter().all(|piece| self.obstacles.clears(piece, distance, Some(self.path)))
    }

    fn best_trial(&self, spacing: Spacing) -> Option<LeadTrial<'a>> {
        let Self { path, is_hole, obstacles, placed, request } = *self;
        let trial = |shape: LeadShape, within_axes: bool| LeadTrial {
            shape,
            lead_in: request.lead_in,
            lead_out: request.lead_out,
            scrap: Scrap { path, is_hole, obstacles, placed, spacing, within_axes },
        };
        // The axes are often the plate's edges, but nothing says so: they yield before a lead is shortened.
        let shapes = request.shapes();
        let mut full = [true, false].into_iter().flat_map(|axes| shapes.iter().map(move |&shape| trial(shape, axes)));
        full.find(|&trial| self.fits(trial)).or_else(|| self.shortened(trial(*shapes.last()?, false)))
    }

    /// The longest lead-in of the most compact shape, then the longest lead-out, then the best shape for those.
    fn shortened(&self, compact: LeadTrial<'a>) -> Option<LeadTrial<'a>> {
        if !self.fits(LeadTrial { lead_in: 0.0, lead_out: 0.0, ..compact }) {
            return None;
        }
        let lead_in =
            self.longest(compact.lead_in, |lead_in| self.fits(LeadTrial { lead_in, lead_out: 0.0, ..compact }));
        let lead_out = self.longest(compact.lead_out, |lead_out| self.fits(LeadTrial { lead_in, lead_out, ..compact }));
        // A quarter circle that only just fits would leave the route no choice.
        let shapes = self.request.shapes().iter().filter(|&&shape| shape != LeadShape::Quarter);
        shapes.map(|&shape| LeadTrial { shape, lead_in, lead_out, ..compact }).find(|&trial| self.fits(trial))
    }

    fn longest(&self, most: f64, fits: impl Fn(f64) -> bool) -> f64 {
        // The centre of a round hole is worth hitting exactly.
        let first_try = self.radius_if_round().filter(|&radius| self.is_hole && radius < most).unwrap_or(most);
        if fits(first_try) {
            return first_try;
        }
        let step = if self.is_hole { HOLE_LENGTH_STEP } else { LENGTH_SHARE * most };
        let (mut good, mut bad) = (0.0_f64, most);
        while bad - good > step {
            let length = good.midpoint(bad);
            (good, bad) = if fits(length) { (length, bad) } else { (good, length) };
        }
        if good < SHORTEST_LEAD { 0.0 } else { good }
    }

    fn radius_if_round(&self) -> Option<f64> {
        let radius = self.path.pieces()[0].bend?.radius;
        ((self.path.length() - TAU * radius).abs() < NEGLIGIBLE).then_some(radius)
    }

    fn fits(&self, trial: LeadTrial) -> bool {
        self.fit(trial).next().is_some()
    }

    /// Every stretch where the trial's leads are legal.
    fn fit(&self, trial: LeadTrial) -> impl Iterator<Item = LeadEntry> {
        let LeadRequest { off_corners, kerf, .. } = self.request;
        let margin = if off_corners { OFF_CORNER } else { 0.0 };
        let is_usable = move |stretch: &LeadEntry| {
            let on_a_corner = is_rounded_corner(&stretch.on, kerf) || is_rounded_corner(&stretch.off, kerf);
            stretch.off.length() >= 2.0 * margin + NEGLIGIBLE && !(off_corners && on_a_corner)
        };
        self.stretches(trial).filter(is_usable).flat_map(move |stretch| {
            let end = margin / stretch.off.length();
            let legal = trial.scrap.legal(&stretch, EntrySpan { from: end, to: 1.0 - end });
            legal.into_iter().map(move |span| stretch.part(span.from, span.to))
        })
    }

    fn corner_entries(&self, trial: LeadTrial) -> Vec<LeadEntry> {
        if trial.lead_in == 0.0 || self.request.off_corners {
            return Vec::new();
        }
        let at_corner =
            |stretch: LeadEntry| corner_entry(&stretch, self.request.shapes(), self.request.kerf, &trial.scrap);
        self.stretches(trial).filter(|stretch| stretch.off.length() >= NEGLIGIBLE).filter_map(at_corner).collect()
    }

    /// The track in stretches along which each lead stays on one piece. With an overcut, those are different pieces.
    fn stretches(&self, LeadTrial { shape, lead_in, lead_out, .. }: LeadTrial) -> impl Iterator<Item = LeadEntry> {
        let lead_in = Lead { shape, length: lead_in, direction: Direction::In };
        let lead_out = Lead { shape, length: lead_out, direction: Direction::Out };
        let overcut = self.request.overcut;
        self.path.pieces().iter().enumerate().flat_map(move |(number, piece)| {
            let (start, length) = (self.path.station(number, 0.0), piece.length());
            let (mut stretches, mut done) = (Vec::new(), 0.0);
            for off in if overcut != 0.0 { self.path.stretch(start + overcut, length) } else { vec![*piece] } {
                let on = piece.part(done / length, ((done + off.length()) / length).min(1.0));
                stretches.push(LeadEntry {
                    station: start + done,
                    on,
                    off,
                    lead_in,
                    lead_out,
                    only: None,
                    penalty: 0.0,
                });
                done += off.length();
            }
            stretches
        })
    }
}
