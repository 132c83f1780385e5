//! Outlines that all but close: a slip, or tabs that are drawn as small equal gaps.

use super::chain::{follow, mates};
use super::ring::Ring;
use crate::geometry::{Piece, SAME_POINT, fit_facets};
use crate::id::IdSlice;
use crate::import::LayerId;
use crate::nest::run::{End, Run};
use crate::notice::{Change, Kind, Length, Notice, rounded, wording};

/// Ends that miss by less than this were meant to meet, or to leave a tab.
pub const NEAR_MISS: f64 = 2.0 - SAME_POINT;
/// Gaps within this share of each other are equal. Those across a corner or a curve measure a little less.
const EQUAL: f64 = 0.2;
/// Of the gaps of a drawing with tabs, at least this share is equal.
const MOSTLY: f64 = 0.75;

/// The outlines of a drawing that have small gaps.
pub struct NearMisses {
    open: Vec<Run>,
    /// Each with the ends by which it enters its runs.
    rings: Vec<(Ring, Vec<End>)>,
}

impl NearMisses {
    pub fn among(runs: &[Run]) -> Self {
        let open: Vec<Run> = runs.iter().filter(|run| !run.is_closed()).cloned().collect();
        let closed = follow(&mates(&open, NEAR_MISS, None)).into_iter().filter(|chain| chain.closed);
        let rings = closed.map(|chain| (Ring::of(&open, &chain.entries), chain.entries));
        Self { rings: rings.filter(|(ring, _)| ring.is_outline()).collect(), open }
    }

    fn gaps(&self) -> impl Iterator<Item = &Piece> {
        self.rings.iter().flat_map(|(ring, _)| &ring.gaps)
    }

    /// The width of the gaps, if there are several and they are too much alike to be slips.
    pub fn tab_width(&self) -> Option<f64> {
        let mut widths: Vec<f64> = self.gaps().map(Piece::length).collect();
        widths.sort_by(f64::total_cmp);
        let usual = *widths.get(widths.len() / 2)?;
        let equal = widths.iter().filter(|&&width| (width - usual).abs() <= EQUAL * usual).count();
        (equal > 1 && equal as f64 >= MOSTLY * widths.len() as f64).then_some(usual)
    }

    /// Cut open, an outline would turn its holes into parts. `None` if there is no such outline.
    pub fn refusal(&self, layers: &IdSlice<LayerId, String>) -> Option<Notice> {
        // The advice must close them all, so the refusal speaks of the widest.
        let widest = |(ring, _): &&(Ring, Vec<End>)| ring.widest_gap().length();
        let (ring, entries) = self.rings.iter().rev().max_by(|a, b| widest(a).total_cmp(&widest(b)))?;
        let gap = ring.widest_gap();
        let message = wording!("an outline is not closed: its ends miss by a gap of {}", Length(gap.length()));
        let enough = (gap.length() * 100.0 + 0.5).ceil() / 100.0;
        let refusal = match self.tab_width().map(|width| rounded(width, 2)) {
            None => Notice::new(Kind::Gap, message, format!("Close it in CAD, or give --tolerance {enough}.")),
            Some(width) => {
                let advice = format!(
                    "There are {} such gaps, and they are equal. If they are tabs, give --open cut --tab-width {width}; \
                     to close them, --tolerance {enough}.",
                    self.gaps().count()
                );
                let as_tabs = Change::Set { values: vec![("open", "cut".into()), ("tab-width", width.to_string())] };
                Notice::new(Kind::Gap, message, advice).with_fix("They are tabs", as_tabs)
            }
        };
        let refusal = refusal.at(gap.at(0.5)).on(&layers[self.open[entries[0].run()].layer]);
        Some(refusal.with_fix("Close this gap", Change::set("tolerance", enough)))
    }

    /// Makes a loop of each outline, so that it has a side for the kerf and its holes are holes. Gives the gaps.
    pub fn close(self, runs: &mut Vec<Run>) -> Vec<Piece> {
        let gaps = self.gaps().copied().collect();
        let mut is_taken = vec![false; self.open.len()];
        runs.retain(Run::is_closed);
        for (ring, entries) in &self.rings {
            entries.iter().for_each(|entry| is_taken[entry.run()] = true);
            runs.push(Run { pieces: fit_facets(ring.outline.pieces()), layer: self.open[entries[0].run()].layer });
        }
        runs.extend(self.open.into_iter().zip(is_taken).filter_map(|(run, is_taken)| (!is_taken).then_some(run)));
        gaps
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outline_with_a_gap_is_refused_but_two_slits_are_not() {
        let layers: crate::id::IdVec<LayerId, String> = vec!["0".into()].into();
        let outline = Run::through(&[(1.0, 0.0), (10.0, 0.0), (10.0, 10.0), (0.0, 10.0), (0.0, 0.0)]);
        let misses = NearMisses::among(&[outline]);
        assert_eq!((misses.refusal(&layers).unwrap().place, misses.tab_width()), (Some([0.5, 0.0]), None));
        let slits = [0.0, 1.0].map(|y| Run::through(&[(0.0, y), (30.0, y)]));
        assert_eq!(NearMisses::among(&slits).refusal(&layers), None);
    }
}
