//! Adds the cut that crops a sheet, and finds what is left of it.

use crate::geometry::{Bounds, Path};
use crate::layout::{CropLine, Sheet};
use crate::nest::Line;
use crate::notice::{Kind, Length, Log, Notice, Size, wording};
use crate::settings::LayoutSettings;
use std::sync::Arc;

/// The name of the last of a sheet's layers, which the cut that crops it is on.
const CROP_LAYER: &str = "Crop";

/// Gives the edge and the holes of the remnant that is to be saved, or none. Only the `last` sheet is expected to have one.
pub fn crop(sheet: &mut Sheet, settings: &LayoutSettings, kerf: f64, is_last: bool, log: &mut Log) -> Vec<Path> {
    if !settings.crop && settings.saved_as.is_none() {
        return Vec::new();
    }
    let parts: Vec<Bounds> = sheet.nest.paths().map(|path| path.bounds()).collect();
    let line = CropLine::beyond(&outermost(parts), &sheet.plate, settings.spacing.reach);
    let left = line.as_ref().and_then(|line| line.cropped(&sheet.plate, kerf));
    let (Some(line), Some(left)) = (line, left) else {
        if settings.saved_as.is_some() && is_last {
            let message = "nothing worth keeping is left of the last sheet, so no remnant of it is saved";
            log.warn(Notice::new(Kind::BadRemnant, message, "Do not take an older file of that name for it."));
        } else if settings.crop && is_last {
            log.note("nothing worth keeping is left of the last sheet, so it is not cropped");
        }
        return Vec::new();
    };
    if settings.crop {
        let (cuts, nest) = (line.cuts(&sheet.plate, kerf), &mut sheet.nest);
        let short_by = cuts
            .first()
            .map_or(0.0, |cut| sheet.plate.loops().map(|edge| edge.distance_to(cut.start())).fold(f64::MAX, f64::min));
        log.note(wording!(
            "the last cut crops a remnant of {} off, and stops {} short of each edge: break it off there",
            Size(left[0].bounds().size().to_array()),
            Length(short_by.round())
        ));
        let layer = nest.layers.push_and_get_key(CROP_LAYER.into());
        nest.crop_cuts = cuts.len();
        nest.slits.extend(cuts.into_iter().map(|path| Line { path: Arc::new(path), layer, within: Vec::new() }));
    }
    match (&settings.saved_as, settings.crop) {
        (None, _) => Vec::new(),
        (Some(_), true) => left,
        (Some(_), false) => line.uncropped(&sheet.plate),
    }
}

/// Without the boxes that lie in the one before them, as a part's holes do in its outline.
fn outermost(mut boxes: Vec<Bounds>) -> Vec<Bounds> {
    boxes.dedup_by(|later, earlier| earlier.contains_box(later));
    boxes
}
