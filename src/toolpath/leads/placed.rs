//! The leads that have their place on the sheet, which later ones must keep clear of.

use crate::geometry::{Bounds, BoxIndex, Piece, gap};
use crate::plan::Role;
use crate::toolpath::stroke::Stroke;

/// Even with no kerf, leads keep this far apart, so that they plainly do not cross.
const LEAST_WIDTH: f64 = 0.1;

/// The distances that leads keep from other cuts.
#[derive(Clone, Copy)]
pub struct Spacing {
    pub lead: f64,
    pub pierce: f64,
}

impl Spacing {
    /// A kerf of metal stands round each pierce.
    pub fn roomy(kerf: f64) -> Self {
        Self { lead: kerf.max(LEAST_WIDTH), pierce: 2.0 * kerf.max(LEAST_WIDTH) }
    }

    /// The kerfs just do not meet. Any nearer, the arc would find no metal.
    pub fn tight(kerf: f64) -> Self {
        Self { lead: kerf.max(LEAST_WIDTH), pierce: kerf.max(LEAST_WIDTH) }
    }

    /// What two things keep between them.
    pub fn between(self, one_is_a_pierce: bool) -> f64 {
        if one_is_a_pierce { self.pierce } else { self.lead }
    }
}

/// A lead, or a pierce as a piece of no length.
#[derive(Clone, Copy)]
pub struct PlacedLead {
    pub piece: Piece,
    pub is_pierce: bool,
}

#[derive(Default)]
pub struct PlacedLeads {
    all: Vec<PlacedLead>,
    index: BoxIndex,
}

impl PlacedLeads {
    /// Places a stroke's pierce and its leads.
    pub fn add(&mut self, stroke: &Stroke) {
        for placed in pierce_and_leads(stroke) {
            self.index.insert(self.all.len(), placed.piece.bounds());
            self.all.push(placed);
        }
    }

    /// Those whose boxes are within reach of an area.
    pub fn near(&self, area: Bounds, reach: f64) -> impl Iterator<Item = PlacedLead> + '_ {
        self.index.near(area, reach).map(|number| self.all[number])
    }

    /// Whether a stroke's pierce and leads keep their distance from all that are placed.
    pub fn leave_room_for(&self, stroke: &Stroke, spacing: Spacing) -> bool {
        pierce_and_leads(stroke).all(|own| {
            let mut others = self.near(own.piece.bounds(), spacing.pierce);
            others.all(|other| gap(&own.piece, &other.piece).0 >= spacing.between(own.is_pierce || other.is_pierce))
        })
    }
}

fn pierce_and_leads(stroke: &Stroke) -> impl Iterator<Item = PlacedLead> + '_ {
    let leads = stroke.segments.iter().filter(|segment| matches!(segment.role, Role::LeadIn | Role::LeadOut));
    let pierce = PlacedLead { piece: Piece::line(stroke.pierce, stroke.pierce), is_pierce: true };
    leads.map(|lead| PlacedLead { piece: lead.piece, is_pierce: false }).chain([pierce])
}
