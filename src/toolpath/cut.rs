//! One stop of the route: where it may be entered, and the strokes that follow from each entry.

use super::corner::CornerLoop;
use super::kerf::ControllerKerf;
use super::leads::LeadEntry;
use super::stroke::{Stroke, segments};
use super::track::Track;
use crate::geometry::{Path, Piece, Point};
use crate::import::LayerId;
use crate::nest::ContourId;
use crate::notice::Notice;
use crate::plan::{Role, Work};
use crate::route::{Entries, Entry, Pierce};
use std::sync::Arc;

#[derive(Clone)]
pub struct Cut {
    pub shape: CutShape,
    pub serves: Serves,
    /// The contours that are done when it is, so that all inside them must come first.
    pub finishes: Vec<ContourId>,
    /// Other contours in the scrap that it frees.
    pub surrounds: Vec<ContourId>,
    /// The loops round the pieces that it frees, where it has no one track.
    pub rings: Vec<Arc<Path>>,
    /// Its track, if it cuts just one, and so can be fitted again.
    pub track: Option<Track>,
    /// `--tabs auto` wants a tab on it, because its part could tip.
    pub needs_holding: bool,
    /// The stretches that tabs leave uncut wherever it is pierced. [`Self::tabs_for`] has them all.
    pub tabs: Vec<Piece>,
    pub corner_loops: Vec<CornerLoop>,
    /// How many sharp corners should have had a loop, and have none.
    pub plain_corners: usize,
    pub warnings: Vec<Notice>,
    /// Its lead is shorter than asked, but long enough to keep the pierce off the part.
    pub lead_is_a_little_short: bool,
}

/// What in the nest a cut's strokes are made for, which decides their operation.
#[derive(Clone)]
pub enum Serves {
    /// There are several for a chain, a bridged group or a common line.
    Contours(Vec<ContourId>),
    /// A slit or a mark on this layer.
    Line(LayerId),
}

#[derive(Clone)]
pub enum CutShape {
    /// On the line and with no leads: a loop from anywhere, or an open path from either end.
    Plain(Arc<Path>, Work),
    WithLeads(LoopWithLeads),
    /// These strokes in turn, from whichever comes first. Never empty.
    Fixed(Vec<Stroke>),
}

/// A loop that may be begun wherever its leads fit.
#[derive(Clone)]
pub struct LoopWithLeads {
    pub path: Arc<Path>,
    pub work: Work,
    pub entries: Vec<LeadEntry>,
    /// How far the cut runs on past its entry. It is negative where the cut stops short, to leave a tab.
    pub overcut: f64,
    pub controller_kerf: Option<ControllerKerf>,
}

impl LoopWithLeads {
    fn stroke(&self, pierce: &Pierce) -> Stroke {
        let entry = &self.entries[pierce.entry];
        let [lead_in, lead_out] = entry.leads(pierce.t);
        let round =
            segments(Role::Cut, self.path.stretch(entry.station_at(pierce.t), self.path.length() + self.overcut));
        let mut stroke = Stroke::new(self.work, pierce.at, lead_in.into_iter().chain(round).chain(lead_out));
        stroke.before_kerf = self.controller_kerf.as_ref().map(|kerf| kerf.before_kerf(&stroke));
        stroke
    }
}

impl Cut {
    /// A cut that surrounds nothing but what lies in the contours that it `finishes`.
    pub fn new(shape: CutShape, serves: Serves, finishes: Vec<ContourId>) -> Self {
        Self {
            shape,
            serves,
            finishes,
            surrounds: Vec::new(),
            rings: Vec::new(),
            track: None,
            needs_holding: false,
            tabs: Vec::new(),
            corner_loops: Vec::new(),
            plain_corners: 0,
            warnings: Vec::new(),
            lead_is_a_little_short: false,
        }
    }

    /// Where the router may begin it.
    pub fn entries(&self) -> Entries {
        match &self.shape {
            CutShape::Plain(path, _) if path.is_closed() => Entries::Anywhere(path.clone()),
            CutShape::Plain(path, _) => Entries::EitherEnd(path.start(), path.end()),
            CutShape::WithLeads(cut) => Entries::Listed(cut.entries.iter().map(LeadEntry::for_router).collect()),
            CutShape::Fixed(strokes) => {
                let lasts = strokes.iter().cycle().skip(strokes.len() - 1);
                let entries = strokes.iter().zip(lasts).map(|(first, last)| Entry::fixed(first.pierce, last.end()));
                Entries::Listed(entries.collect())
            }
        }
    }

    /// How often it lights the torch.
    pub fn stroke_count(&self) -> usize {
        match &self.shape {
            CutShape::Fixed(strokes) => strokes.len(),
            CutShape::Plain(..) | CutShape::WithLeads(_) => 1,
        }
    }

    /// Whether a tab of any kind keeps its part in the sheet.
    pub fn is_held(&self) -> bool {
        !self.tabs.is_empty() || matches!(&self.shape, CutShape::WithLeads(cut) if cut.overcut < 0.0)
    }

    /// The stretches that tabs leave uncut, for a pierce in one of [`Self::entries`].
    pub fn tabs_for(&self, pierce: &Pierce) -> Vec<Piece> {
        match &self.shape {
            CutShape::WithLeads(cut) if cut.overcut < 0.0 => {
                cut.path.stretch(cut.entries[pierce.entry].station_at(pierce.t) + cut.overcut, -cut.overcut)
            }
            _ => self.tabs.clone(),
        }
    }

    /// Its strokes, for a pierce in one of [`Self::entries`].
    pub fn strokes(&self, pierce: &Pierce) -> Vec<Stroke> {
        let mut strokes = self.strokes_without_loops(pierce);
        for stroke in &mut strokes {
            self.corner_loops.iter().for_each(|corner_loop| corner_loop.put_into(stroke));
        }
        strokes
    }

    /// Where its shortest lead-in begins.
    pub fn shortest_lead(&self, pierce: &Pierce) -> Option<Point> {
        let lead_in = |stroke: &Stroke| {
            stroke.segments.first().filter(|first| first.role == Role::LeadIn).map_or(0.0, |first| first.piece.length())
        };
        self.strokes(pierce).into_iter().min_by(|a, b| lead_in(a).total_cmp(&lead_in(b))).map(|stroke| stroke.pierce)
    }

    fn strokes_without_loops(&self, pierce: &Pierce) -> Vec<Stroke> {
        match &self.shape {
            CutShape::Plain(path, work) => {
                let pieces = if path.is_closed() {
                    path.stretch(path.station(pierce.entry, pierce.t), path.length())
                } else if pierce.entry == 0 {
                    path.stretch(0.0, path.length())
                } else {
                    path.reversed().stretch(0.0, path.length())
                };
                vec![Stroke::new(*work, pierce.at, segments(Role::Cut, pieces))]
            }
            CutShape::WithLeads(cut) => vec![cut.stroke(pierce)],
            CutShape::Fixed(strokes) => [&strokes[pierce.entry..], &strokes[..pierce.entry]].concat(),
        }
    }
}
