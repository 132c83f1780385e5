//! Moves each contour half the kerf into the scrap.

use super::crowding::refuse_crowding;
use super::reach::{Left, Reach};
use crate::geometry::{Path, Piece};
use crate::id::IdVec;
use crate::nest::{Contour, ContourId, Nest};
use crate::notice::{Kind, Length, Log, Notice, Wording, rounded, wording};
use crate::toolpath::track::{Track, TrackId};
use rayon::prelude::*;
use std::sync::Arc;

/// The tracks, and the stretches that the kerf is too wide to reach. Refuses contours that cross.
pub fn tracks(nest: &Nest, kerf: f64, log: &mut Log) -> Result<(IdVec<TrackId, Track>, Vec<Piece>), Notice> {
    let track = |id: ContourId, path: Arc<Path>, is_hole: bool| Track { path, contours: vec![id], is_hole };
    if kerf == 0.0 {
        let as_drawn =
            nest.contours.iter_enumerated().map(|(id, contour)| track(id, contour.path.clone(), contour.is_hole));
        return Ok((as_drawn.collect(), Vec::new()));
    }
    refuse_crowding(nest, kerf)?;
    let reaches: Vec<Option<Reach>> = nest.contours.raw.par_iter().map(|contour| Reach::of(contour, kerf)).collect();
    let (mut tracks, mut spared) = (IdVec::new(), Vec::new());
    for ((id, contour), reach) in nest.contours.iter_enumerated().zip(reaches) {
        let layer = &nest.layers[contour.layer];
        let reach = reach.ok_or_else(|| no_offset(contour).on(layer))?;
        log.warnings.extend(too_narrow(contour, &reach, kerf).into_iter().map(|warning| warning.on(layer)));
        for path in reach.loops {
            // A pocket behind a narrow mouth of an outline is cut as a hole too.
            let is_hole = path.area() > 0.0;
            tracks.push(track(id, Arc::new(path), is_hole));
        }
        spared.extend(reach.spared);
    }
    Ok((tracks, spared))
}

fn no_offset(contour: &Contour) -> Notice {
    let message = "this contour could not be offset for the kerf";
    Notice::new(Kind::NoOffset, message, "Redraw it with fewer, cleaner pieces.").at(contour.path.start())
}

fn too_narrow(contour: &Contour, reach: &Reach, kerf: f64) -> Vec<Notice> {
    let kerf = Length(kerf);
    let warning = |message: Wording| Notice::new(Kind::TooNarrow, message, "Widen it, or finish it by hand.");
    if reach.loops.is_empty() {
        let hole = warning(wording!("a hole is too narrow for the {} kerf, and is not cut", kerf));
        return vec![hole.at(contour.path.bounds().center()).told_apart()];
    }
    let told = |left: &Left| {
        let length = Length(rounded(left.length, 1));
        let message = if left.web_between.is_some() {
            wording!("a gap is too narrow for the {} kerf, so a web stays along {} of the edge", kerf, length)
        } else {
            wording!("a slot or notch is too narrow for the {} kerf, so {} of its edge is not cut", kerf, length)
        };
        warning(message).at(left.place)
    };
    reach.left.iter().map(told).collect()
}
