//! What becomes of paths that do not close.

use super::chain::{follow, mates};
use super::drawn_tabs::NEAR_MISS;
use super::ring::Ring;
use crate::geometry::{BoxIndex, Path};
use crate::id::IdSlice;
use crate::import::LayerId;
use crate::nest::contour::Line;
use crate::nest::run::{End, Loop, Run};
use crate::nest::topology::depth::lies_in;
use crate::notice::{Change, Kind, Length, Log, Notice, wording};
use crate::settings::OpenPaths;

/// A path all but closes if its gaps are at most this share of what is drawn: a 2:1 plate that lacks a long side.
const MOST_MISSING: f64 = 0.51;
/// Inside a part, a slit round three sides of a hole is a tongue to bend up, so less may be missing.
const MOST_MISSING_IN_A_PART: f64 = 0.15;

/// Refuses a path that all but closes round other contours, however wide its gaps: they would be cut inside out.
pub fn refuse_wide_gaps(open: &[Run], loops: &[Loop], layers: &IdSlice<LayerId, String>) -> Result<(), Notice> {
    if open.is_empty() {
        return Ok(());
    }
    let index = BoxIndex::new(loops.iter().map(|each| each.path.bounds()));
    for entries in possible_rings(open) {
        let ring = Ring::of(open, &entries);
        let gap_share = ring.gap_share();
        if gap_share > MOST_MISSING || (entries.len() > 1 && !ring.is_outline()) {
            continue;
        }
        let bounds = ring.outline.bounds();
        let near = || index.near(bounds, 0.0).map(|number| &loops[number].path);
        let holds_a_loop = near().any(|path| bounds.contains_box(&path.bounds()) && lies_in(path, &ring.outline));
        let is_in_a_loop = || near().any(|path| path.bounds().contains_box(&bounds) && lies_in(&ring.outline, path));
        // In a part, several slits with bridges between them are a stencil's way of drawing a line.
        let is_one_nearly_closed_path = entries.len() == 1 && gap_share <= MOST_MISSING_IN_A_PART;
        if holds_a_loop && (is_one_nearly_closed_path || !is_in_a_loop()) {
            let gap = ring.widest_gap();
            let message = wording!(
                "an outline has a gap of {}, so the contours in it would be cut inside out",
                Length(gap.length())
            );
            let advice = "Close it in CAD. Only if the path is meant to be open, give --open cut.";
            let layer = open[entries[0].run()].layer;
            let refusal = Notice::new(Kind::Gap, message, advice).at(gap.at(0.5)).on(&layers[layer]);
            return Err(refusal.with_fix("It is meant to be open", Change::set("open", "cut")));
        }
    }
    Ok(())
}

/// Each run alone, and then the rings that several make across ever wider gaps.
fn possible_rings(open: &[Run]) -> impl Iterator<Item = Vec<End>> {
    let longest = open.iter().map(Run::length).fold(0.0, f64::max);
    let alone = End::all(open.len()).filter(|end| end.is_start()).map(|end| vec![end]);
    let reaches = std::iter::successors(Some(2.0 * NEAR_MISS), |reach| Some(2.0 * reach));
    let chains = reaches.take_while(move |&reach| reach < longest).flat_map(|reach| follow(&mates(open, reach, None)));
    alone.chain(chains.filter(|chain| chain.closed && chain.entries.len() > 1).map(|chain| chain.entries))
}

/// Refuses the open paths or drops them with a warning, as `rule` says. Those that stay are slits.
pub fn apply_open_rule(
    open: &mut Vec<Run>,
    layers: &IdSlice<LayerId, String>,
    rule: OpenPaths,
    log: &mut Log,
) -> Result<(), Notice> {
    match (rule, open.first()) {
        (OpenPaths::Error, Some(run)) => {
            let advice = "Close it or delete it; --open cut or skip accepts it.";
            return Err(open_path(&Path::new(run.pieces.clone()), "is in the drawing", advice)
                .on(&layers[run.layer])
                .with_fix("Cut open paths", Change::set("open", "cut"))
                .with_fix("Leave them out", Change::set("open", "skip")));
        }
        (OpenPaths::Skip, _) => {
            for run in open.drain(..) {
                let warning = open_path(&Path::new(run.pieces), "is not cut", "Close it if it is an outline.");
                log.warn(warning.on(&layers[run.layer]));
            }
        }
        _ => {}
    }
    Ok(())
}

/// Warns that an open path is cut.
pub fn warn_of_slit(slit: &Line, layers: &IdSlice<LayerId, String>, log: &mut Log) {
    let warning =
        open_path(&slit.path, "is cut on the line", "Close it if it is an outline; --open skip leaves it out.");
    log.warn(warning.on(&layers[slit.layer]).with_fix("Leave open paths out", Change::set("open", "skip")));
}

fn open_path(path: &Path, fate: &str, advice: &str) -> Notice {
    let length = Length(path.length());
    let apart = Length(path.start().distance_to(path.end()));
    let message = wording!("an open path, {} long with its ends {} apart, {}", length, apart, fate);
    Notice::new(Kind::OpenPath, message, advice).at(path.start())
}
