//! Cuts a track from each tab to the next.

use super::place::restarts;
use crate::geometry::{Piece, Point};
use crate::plan::{Role, Work};
use crate::toolpath::leads::LeadFitter;
use crate::toolpath::stroke::{Stroke, segments};

pub struct Tabbed {
    /// One stroke leads from each tab to the next. There is at least one.
    pub strokes: Vec<Stroke>,
    /// The stretches of the track that are left.
    pub tabs: Vec<Piece>,
    /// The middle of each tab.
    pub middles: Vec<Point>,
}

impl Tabbed {
    /// The length of the shortest lead-in.
    pub fn lead_in(&self) -> f64 {
        let firsts = self.strokes.iter().filter_map(|stroke| stroke.segments.first());
        firsts.map(|first| if first.role == Role::LeadIn { first.piece.length() } else { 0.0 }).fold(f64::MAX, f64::min)
    }
}

/// Up to `count` gaps in the track and one at each `pinned` place, each followed by a restart from the scrap.
/// `None` if there is room for none.
pub fn tabbed(fitter: &LeadFitter, pinned: &[Point], count: usize, gap: f64) -> Option<Tabbed> {
    let path = fitter.path;
    let restarts = restarts(fitter, pinned, count, gap);
    let mut tabbed = Tabbed { strokes: Vec::new(), tabs: Vec::new(), middles: Vec::new() };
    for (restart, next) in restarts.iter().zip(restarts.iter().cycle().skip(1)) {
        let from = restart.station_at(0.0);
        let cut = path.stretch(from, (next.station_at(0.0) - gap - from).rem_euclid(path.length()));
        let [lead_in, _] = restart.leads(0.0);
        let pierce = restart.for_router().pierce.from;
        tabbed.strokes.push(Stroke::new(Work::Contour, pierce, lead_in.into_iter().chain(segments(Role::Cut, cut))));
        tabbed.tabs.extend(path.stretch(from - gap, gap));
        tabbed.middles.push(path.at((from - gap / 2.0).rem_euclid(path.length())));
    }
    (!restarts.is_empty()).then_some(tabbed)
}
