//! A tab that costs no pierce: the cut stops short of its own entry.

use super::place::is_backed;
use crate::toolpath::leads::{LeadEntry, LeadFitter};

/// Round a bend the kerf's two ends come closer. At least this share of the tab's width must stay between them.
const LEAST_WIDTH_SHARE: f64 = 0.9;
/// The stretches where a tab holds are found to within this length.
const FINEST: f64 = 2.0;

/// The entries at which a cut that stops `gap` short leaves a tab that holds. `gap` is its width plus the kerf.
pub fn entries_after_a_tab(fitter: &LeadFitter, gap: f64) -> Vec<LeadEntry> {
    if fitter.path.length() <= 2.0 * gap {
        return Vec::new();
    }
    let fitter = LeadFitter { request: fitter.request.stopping_short(gap), ..*fitter };
    let mut holding = Vec::new();
    for entry in fitter.entries() {
        keep_holding(&fitter, entry, gap, &mut holding);
    }
    holding
}

/// Halves an entry until the tab holds all along each half, or the half is too short to matter.
fn keep_holding(fitter: &LeadFitter, entry: LeadEntry, gap: f64, holding: &mut Vec<LeadEntry>) {
    let (path, kerf) = (fitter.path, fitter.request.kerf);
    let (first, last) = (entry.station_at(0.0), entry.station_at(1.0));
    let keeps_its_width = |station: f64| {
        let tab = path.stretch(station - gap, gap);
        let ends = tab.first().zip(tab.last());
        ends.is_some_and(|(from, to)| from.from.distance_to(to.to) - kerf >= LEAST_WIDTH_SHARE * (gap - kerf))
    };
    if [first, first.midpoint(last), last].into_iter().all(keeps_its_width)
        && is_backed(fitter, last, last - first + gap)
    {
        holding.push(entry);
    } else if last - first > FINEST {
        keep_holding(fitter, entry.part(0.0, 0.5), gap, holding);
        keep_holding(fitter, entry.part(0.5, 1.0), gap, holding);
    }
}
