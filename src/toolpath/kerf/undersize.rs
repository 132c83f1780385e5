//! Parts that lie a little closer than the kerf share one cut down the middle, and each loses some of its edge.

use super::crowding::{ClosePair, close_pairs, closest};
use super::middle::NearestRegion;
use crate::geometry::{Path, SAME_POINT, Sets, TOUCH, offset};
use crate::id::IdVec;
use crate::nest::{ContourId, Nest};
use crate::notice::{Change, Kind, Length, Log, Notice, counted, wording};
use crate::settings::{Process, conflict};
use crate::toolpath::track::{Track, TrackId};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A loss may pass the limit by this much, which is the rounding of a drawing with three decimals.
const ROUNDING: f64 = 0.001;
/// Cores keep at least this far from the line between them, so that the line has a direction where corners meet.
const CORE_MARGIN: f64 = 0.004;

/// A contour, moved so far into its part that it is clear of its neighbours' cores.
struct Core {
    loops: Vec<Arc<Path>>,
    inset: f64,
}

/// The tracks, each kept to its own side of the middle between parts. Warns once of what the edges lose, and
/// refuses a loss beyond `--undersize`.
pub fn share_close_cuts(
    mut tracks: IdVec<TrackId, Track>,
    nest: &Nest,
    process: &Process,
    log: &mut Log,
) -> Result<IdVec<TrackId, Track>, Notice> {
    let pairs = close_pairs(nest, process.kerf);
    let Some(worst) = pairs.iter().min_by(|a, b| a.gap.total_cmp(&b.gap)) else { return Ok(tracks) };
    let placed = |notice: Notice| notice.at(worst.place).on(&nest.layers[nest.contours[worst.contours[1]].layer]);
    let warning = judge_loss(worst.gap, pairs.len(), process).map_err(placed)?;

    let mut neighbours: BTreeMap<ContourId, Vec<ContourId>> = BTreeMap::new();
    for &ClosePair { contours: [a, b], .. } in &pairs {
        neighbours.entry(a).or_default().push(b);
        neighbours.entry(b).or_default().push(a);
    }
    let cores = cores(nest, &pairs);
    if let Some(pair) = pairs.par_iter().find_first(|pair| !keep_apart(pair.contours.map(|id| &cores[&id]))) {
        let refusal =
            Notice::new(Kind::Crossing, "two contours cross, with no middle to cut down", "Correct it in CAD.");
        return Err(refusal.at(pair.place));
    }
    tracks.raw.par_iter_mut().for_each(|track| {
        let Some(beside) = neighbours.get(&track.contour()) else { return };
        let own = &cores[&track.contour()];
        let others = beside.iter().flat_map(|id| cores[id].loops.iter().cloned()).collect();
        track.path =
            Arc::new(NearestRegion::new(&own.loops, others, process.kerf / 2.0 + own.inset).confine(&track.path));
    });
    log.warn(placed(warning));
    Ok(tracks)
}

/// The warning for so many places whose least gap is `gap`, or else the refusal.
fn judge_loss(gap: f64, places: usize, process: &Process) -> Result<Notice, Notice> {
    let loss = (process.kerf - gap) / 2.0;
    let kerf = Length(process.kerf);
    let how = match gap {
        _ if gap <= -TOUCH => wording!("overlap by {}", Length(-gap)),
        _ if gap < TOUCH => "touch".into(),
        _ => wording!("are {} apart", Length(gap)),
    };
    let found = wording!("two contours {}, closer than the {} kerf", how, kerf);
    if let Some(option) = process.bars_shared_cuts() {
        let message = wording!("{}, and a shared cut cannot go with {}", found, option);
        return Err(conflict(message, "Leave that out, or space the parts further apart than the kerf."));
    }
    if process.undersize == 0.0 || loss > process.undersize + ROUNDING {
        // A flag's number is in millimetres whatever the job's units, so it is not worded as a length.
        let enough = (((loss - ROUNDING / 2.0) * 100.0).ceil() / 100.0).max(0.01);
        let advice = wording!(
            "Space them at least {} apart; at exactly {} they share one cut. \
             Or give --undersize {} to cut down the middle, and each edge loses {}.",
            kerf,
            kerf,
            enough.to_string(),
            Length(loss)
        );
        let refusal = Notice::new(Kind::TooClose, found, advice);
        return Err(refusal.with_fix("Cut down the middle", Change::set("undersize", enough)));
    }
    let message = wording!(
        "parts lie closer than the {} kerf in {}, so the cut runs down the middle and an edge loses up to {}",
        kerf,
        counted(places, "place"),
        Length(loss)
    );
    let advice = wording!("Space them {} apart to keep their size; --undersize sets the most that may be lost.", kerf);
    Ok(Notice::new(Kind::Undersize, message, advice))
}

/// The core of each contour of `pairs`. A group of neighbours is inset alike, which leaves the middle where it was.
fn cores(nest: &Nest, pairs: &[ClosePair]) -> BTreeMap<ContourId, Core> {
    let mut groups = Sets::new(nest.contours.len());
    for &ClosePair { contours: [a, b], .. } in pairs {
        groups.join(a.into(), b.into());
    }
    let mut of_group = vec![0.0_f64; nest.contours.len()];
    for pair in pairs {
        let group = groups.root(pair.contours[0].into());
        of_group[group] = of_group[group].max(CORE_MARGIN - pair.gap / 2.0);
    }
    let contours = pairs.iter().flat_map(|pair| pair.contours);
    let insets: BTreeMap<ContourId, f64> = contours.map(|id| (id, of_group[groups.root(id.into())])).collect();
    insets.into_par_iter().map(|(id, inset)| (id, core(&nest.contours[id].path, inset))).collect()
}

fn core(drawn: &Arc<Path>, inset: f64) -> Core {
    if inset < ROUNDING {
        return Core { loops: vec![drawn.clone()], inset: 0.0 };
    }
    Core { loops: offset(&drawn.reversed(), inset).into_iter().flatten().map(Arc::new).collect(), inset }
}

/// Parts that lie on top of each other have cores that still cross, and a sliver has no core.
fn keep_apart([one, other]: [&Core; 2]) -> bool {
    let is_clear = |track: &Arc<Path>| other.loops.iter().all(|far| closest(track, far, SAME_POINT).is_none());
    !one.loops.is_empty() && !other.loops.is_empty() && one.loops.iter().all(is_clear)
}
