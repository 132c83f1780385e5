//! Specks that tracing a picture leaves, which are no parts.

use crate::id::IdVec;
use crate::nest::contour::{Contour, ContourId};
use crate::nest::topology::depth::{self, loop_of};
use crate::notice::{Log, counted};

/// Leaves out each outline that is smaller than the kerf, in or out of a hole, with all that lies in it.
pub fn drop_specks(contours: IdVec<ContourId, Contour>, kerf: f64, log: &mut Log) -> IdVec<ContourId, Contour> {
    let is_tiny = |contour: &Contour| contour.path.bounds().width().max(contour.path.bounds().height()) < kerf;
    let is_speck = |contour: &&Contour| {
        is_tiny(contour) && (!contour.is_hole || contour.parent.is_some_and(|around| is_tiny(&contours[around])))
    };
    let (specks, kept): (Vec<&Contour>, Vec<&Contour>) = contours.iter().partition(is_speck);
    // A drawing of nothing but specks has a doubtful size.
    if specks.is_empty() || kept.is_empty() {
        return contours;
    }
    log.note(format!("left out {} smaller than the kerf", counted(specks.len(), "speck")));
    depth::contours(kept.into_iter().map(loop_of).collect())
}
