//! What the search moves as one: a single part, or a row of copies on common lines.

use super::collide::{Hull, Pose, Solid};
use super::kinds::PartKind;
use super::lot::Lot;
use super::rows::{PartRow, rows_of};
use super::search::{angles_that_fit, fits};
use crate::geometry::{Point, vector};
use crate::settings::{Copies, LayoutSettings, Rotate};

/// A row of more than two takes at most this share of the sheet, since a larger one packs badly.
const LARGEST_ROW: f64 = 0.25;

pub struct Bundle {
    /// The number of its kind of part.
    pub kind: usize,
    /// Where each copy's centre lies, from the centre of the bundle's box.
    pub copies: Vec<Pose>,
    /// How many such bundles must be placed. A fill has one bundle for each kind, and none of them must.
    pub wanted: usize,
    pub solid: Solid,
    /// The angles at which it fits the sheet.
    pub angles: Vec<f64>,
}

/// The bundles that hold the wanted copies of one kind, which has this number.
pub fn bundles_of(number: usize, kind: &PartKind, lot: &Lot, settings: &LayoutSettings) -> Vec<Bundle> {
    let (solid, room) = (&kind.solid, settings.room());
    let angles = angles_that_fit(&Hull::round(solid.outline.pieces().iter().copied()), settings.rotate, room);
    let single = |wanted: usize| {
        let copies = vec![Pose { at: Point::origin(), angle: 0.0 }];
        Bundle { kind: number, copies, wanted, solid: solid.clone(), angles: angles.clone() }
    };
    let of_row = |row: &PartRow| {
        let solid = row.solid(solid);
        let (bounds, hull) = (solid.outline.bounds(), Hull::round(solid.outline.pieces().iter().copied()));
        let shift = vector(-bounds.center().x, -bounds.center().y);
        let copies: Vec<Pose> = row.copies.iter().map(|copy| Pose { at: copy.at + shift, ..*copy }).collect();
        let angles: Vec<f64> = angles.iter().copied().filter(|&angle| fits(&hull, angle, room)).collect();
        let is_handy = copies.len() == 2 || bounds.area() <= LARGEST_ROW * room[0] * room[1];
        (is_handy && !angles.is_empty()).then_some(Bundle { kind: number, copies, wanted: 0, solid, angles })
    };

    let wanted: usize = kind.twins.iter().map(|&(part, _)| lot.wanted(part)).sum();
    let is_plain_fill = lot.copies == Copies::Fill && lot.parts.len() == 1;
    let may_share = (wanted > 1 || is_plain_fill) && lot.parts[kind.twins[0].0].can_share_edges();
    let Some(kerf) = settings.spacing.shared_kerf.filter(|_| may_share) else { return vec![single(wanted)] };
    let rows = rows_of(&solid.outline, kerf, settings.rotate != Rotate::None);
    let mut all: Vec<Bundle> = std::iter::once(single(0)).chain(rows.iter().map_while(of_row)).collect();
    if is_plain_fill {
        all.truncate(2);
        return Vec::from_iter(all.pop());
    }
    let mut left = wanted;
    for bundle in all.iter_mut().rev() {
        (bundle.wanted, left) = (left / bundle.copies.len(), left % bundle.copies.len());
    }
    all.retain(|bundle| bundle.wanted > 0);
    all
}
