//! What the search moves as one: a single part, or a row of copies on common lines.

use super::collide::{Hull, Pose, Solid};
use super::kinds::PartKind;
use super::lot::Lot;
use super::plate::Plate;
use super::rows::{PartRow, rows_of};
use super::search::{angles_that_fit, fits};
use crate::geometry::Point;
use crate::settings::{Copies, PartSpacing, Rotate};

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
    pub rotate: Rotate,
    /// Round one copy, and round them all.
    hulls: [Hull; 2],
}

impl Bundle {
    /// The angles at which it fits a room. They are those of one copy, so that each is turned as it may be.
    pub fn angles_in(&self, room: [f64; 2]) -> Vec<f64> {
        let mut angles = angles_that_fit(&self.hulls[0], self.rotate, room);
        angles.retain(|&angle| fits(&self.hulls[1], angle, room));
        angles
    }
}

/// The bundles that hold the wanted copies of one kind, which has this number.
pub fn bundles_of(number: usize, kind: &PartKind, lot: &Lot, plates: &[&Plate], spacing: &PartSpacing) -> Vec<Bundle> {
    let (solid, rotate) = (&kind.solid, lot.rules.rotate);
    let bundle = |copies: Vec<Pose>, whole: Solid, wanted: usize| {
        let hulls = [solid, &whole].map(|own| Hull::round(own.outline.pieces().iter().copied()));
        Bundle { kind: number, copies, wanted, solid: whole, rotate, hulls }
    };
    let single = |wanted: usize| bundle(vec![Pose { at: Point::origin(), angle: 0.0 }], solid.clone(), wanted);
    let of_row = |row: &PartRow| {
        let whole = row.solid(solid);
        let bounds = whole.outline.bounds();
        let copies = row.copies.iter().map(|copy| Pose { at: copy.at - bounds.center().to_vector(), ..*copy });
        let row = bundle(copies.collect(), whole, 0);
        let is_handy = |[length, height]: [f64; 2]| {
            (row.copies.len() == 2 || bounds.area() <= LARGEST_ROW * length * height)
                && !row.angles_in([length, height]).is_empty()
        };
        // No plate that would take a single copy may be passed over for the sake of a row.
        let mut rooms = plates.iter().map(|plate| plate.room(spacing.margin));
        rooms.all(|room| is_handy(room) || angles_that_fit(&row.hulls[0], rotate, room).is_empty()).then_some(row)
    };

    let wanted: usize = kind.twins.iter().map(|&(part, _)| lot.wanted(part)).sum();
    let is_plain_fill = lot.copies == Copies::Fill && lot.parts.len() == 1;
    let may_share =
        (wanted > 1 || is_plain_fill) && !lot.moves_as_one() && lot.parts[kind.twins[0].0].can_share_edges();
    let Some(kerf) = spacing.shared_kerf.filter(|_| may_share) else { return vec![single(wanted)] };
    let rows = rows_of(&solid.outline, kerf, rotate != Rotate::None);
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
