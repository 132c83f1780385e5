//! Chain cutting: one pierce for several outlines, with the torch on through the scrap between them.
//!
//! Each outline is cut whole, from the point where the link arrives. Links never cross, and no part is in
//! two chains, so they close no circuit and free no scrap.

use super::gaps::{Gaps, JoinPlace, Span};
use super::laid::Laid;
use crate::geometry::Piece;
use crate::id::{IdSlice, IdVec, one_each};
use crate::plan::{Role, Work};
use crate::settings::Process;
use crate::toolpath::cut::{Cut, CutShape, Serves};
use crate::toolpath::leads::Spacing;
use crate::toolpath::obstacles::Obstacles;
use crate::toolpath::stroke::{Segment, Stroke, segments};
use crate::toolpath::track::{TrackId, Tracks};

/// The first link keeps this far from the pierce, or a quarter of the lead-in if that is less.
const LINK_TO_PIERCE: f64 = 1.0;

pub struct Chains {
    pub cuts: Vec<Cut>,
    /// Whether each track is in a chain.
    pub taken: IdVec<TrackId, bool>,
    /// The links and their leads.
    pub laid: Laid,
}

/// Chains with links up to `reach` long. `alone` is how each track would be cut by itself.
pub fn chains(
    tracks: &Tracks,
    alone: &IdSlice<TrackId, Cut>,
    gaps: &Gaps,
    obstacles: &Obstacles,
    reach: f64,
    process: &Process,
) -> Chains {
    let chains = Chains { cuts: Vec::new(), taken: one_each(tracks, false), laid: Laid::default() };
    let mut builder = ChainBuilder {
        tracks,
        alone,
        gaps,
        obstacles,
        reach,
        limit: process.join_limit,
        spacing: Spacing::roomy(process.kerf),
        leads: Laid::default(),
        chains,
    };
    for link in gaps.shortest_first(reach) {
        if let Some(leads) = builder.leads_to_begin_with(&link) {
            builder.add_chain(leads.lead_in, link);
        }
    }
    builder.chains
}

/// How a cut from some place would begin and end.
#[derive(Default)]
struct Leads {
    lead_in: Option<Segment>,
    lead_out: Option<Segment>,
    overcut: f64,
}

struct ChainBuilder<'a> {
    tracks: &'a Tracks,
    alone: &'a IdSlice<TrackId, Cut>,
    gaps: &'a Gaps,
    obstacles: &'a Obstacles,
    reach: f64,
    limit: usize,
    spacing: Spacing,
    /// The leads of the chains so far, which links keep well clear of.
    leads: Laid,
    chains: Chains,
}

impl ChainBuilder<'_> {
    /// `None` unless the track's own cut could start at `place`.
    fn leads_at(&self, place: &JoinPlace) -> Option<Leads> {
        let CutShape::WithLeads(cut) = &self.alone[place.track].shape else { return Some(Leads::default()) };
        let entry =
            cut.entries.iter().find(|entry| (entry.station_at(0.0)..entry.station_at(1.0)).contains(&place.station))?;
        let [lead_in, lead_out] = entry.leads((place.station - entry.station) / entry.on.length());
        Some(Leads { lead_in, lead_out, overcut: cut.overcut })
    }

    /// `None` unless a new chain can begin with this link.
    fn leads_to_begin_with(&self, link: &Span) -> Option<Leads> {
        let start = &self.gaps.places[link.from];
        if self.chains.taken[start.track] || self.chains.taken[self.gaps.places[link.to].track] {
            return None;
        }
        let leads = self.leads_at(start)?;
        let lead_is_clear = leads.lead_in.is_none_or(|lead| self.is_clear(&lead.piece, &link.piece));
        (lead_is_clear && self.is_open(link)).then_some(leads)
    }

    fn is_clear(&self, lead_in: &Piece, link: &Piece) -> bool {
        let mut own = Laid::default();
        own.add(*lead_in);
        self.chains.laid.keeps(lead_in, self.spacing.pierce)
            && link.distance_to(lead_in.from) > LINK_TO_PIERCE.min(lead_in.length() / 4.0)
            && own.clears(link)
    }

    fn is_open(&self, link: &Span) -> bool {
        link.piece.length() <= self.reach
            && !self.chains.taken[self.gaps.places[link.to].track]
            && self.leads.keeps(&link.piece, self.spacing.pierce)
            && self.chains.laid.has_room(&link.piece, self.obstacles)
    }

    /// Follows the shortest open link from each outline to the next, for as long as there is one.
    fn add_chain(&mut self, lead_in: Option<Segment>, first: Span) {
        let laid_before = self.chains.laid.pieces.len();
        let mut place = self.gaps.places[first.from];
        let mut stroke = Stroke::new(Work::Contour, lead_in.map_or(place.at, |lead| lead.piece.from), lead_in);
        lead_in.iter().for_each(|lead| self.chains.laid.add(lead.piece));
        let mut members = vec![place.track];
        self.chains.taken[place.track] = true;

        let mut next = Some(first);
        while let Some(link) = next {
            stroke.segments.extend(self.round(&place, 0.0).chain(segments(Role::Link, [link.piece])));
            self.chains.laid.add(link.piece);
            place = self.gaps.places[link.to];
            members.push(place.track);
            self.chains.taken[place.track] = true;
            let onwards = self.gaps.spans[link.to].iter().find(|link| self.is_open(link));
            next = onwards.copied().filter(|_| members.len() < self.limit);
        }

        let has_room =
            |leads: &Leads| leads.lead_out.is_none_or(|lead| self.others_leave_room(&lead.piece, laid_before));
        let Leads { lead_out, overcut, .. } = self.leads_at(&place).filter(has_room).unwrap_or_default();
        lead_out.iter().for_each(|lead| self.chains.laid.add(lead.piece));
        lead_in.iter().chain(&lead_out).for_each(|lead| self.leads.add(lead.piece));
        stroke.segments.extend(self.round(&place, overcut).chain(lead_out));
        let finishes: Vec<_> = members.iter().map(|&track| self.tracks[track].contour()).collect();
        let rings = members.iter().map(|&track| self.tracks[track].path.clone()).collect();
        let serves = Serves::Contours(finishes.clone());
        self.chains.cuts.push(Cut { rings, ..Cut::new(CutShape::Fixed(vec![stroke]), serves, finishes) });
    }

    /// A lead-out starts where its own chain's last link ends, so that need only not be crossed.
    fn others_leave_room(&self, lead_out: &Piece, laid_before: usize) -> bool {
        let laid = &self.chains.laid;
        laid.clears(lead_out) && laid.too_near(lead_out, self.spacing.pierce).all(|number| number >= laid_before)
    }

    fn round(&self, from: &JoinPlace, overcut: f64) -> impl Iterator<Item = Segment> + use<> {
        let path = &self.tracks[from.track].path;
        segments(Role::Cut, path.stretch(from.station, path.length() + overcut))
    }
}
