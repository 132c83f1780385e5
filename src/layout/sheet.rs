//! One sheet of a layout: the exact parts at their places, and its figures.

use super::lot::Lot;
use super::part::Part;
use super::plate::Plate;
use crate::geometry::{Bounds, Path, Placement, around};
use crate::nest::{Nest, assembled};
use crate::notice::rounded;
use crate::settings::{CutWhen, LayoutSettings, PartSpacing, Rotate, StoredSheet};
use serde::Serialize;

/// One copy of one part.
#[derive(Clone, Copy)]
pub struct PartCopy {
    /// The numbers of its lot, and of the part in it.
    pub lot: usize,
    pub part: usize,
    pub placement: Placement,
    /// The operator wants it to stay where it is.
    pub is_pinned: bool,
    pub when: Option<CutWhen>,
}

impl PartCopy {
    /// A copy of which the operator has said nothing.
    pub fn new(lot: usize, part: usize, placement: Placement) -> Self {
        Self { lot, part, placement, is_pinned: false, when: None }
    }
}

/// A box that holds all of the copies, and may be larger than it must.
pub fn box_round(copies: &[PartCopy], lots: &[Lot]) -> Bounds {
    let mut corners = Vec::new();
    for copy in copies {
        let drawn = lots[copy.lot].parts[copy.part].paths().map(|path| path.bounds()).reduce(around);
        let Bounds { min, max } = drawn.unwrap_or_default();
        let own = [min, (max.x, min.y).into(), max, (min.x, max.y).into()];
        corners.extend(own.map(|corner| copy.placement.apply(corner)));
    }
    Bounds::from_points(corners)
}

/// The nest has the contours, the slits and the marks of each copy in turn, and the layers of each lot in turn.
pub struct Sheet {
    pub nest: Nest,
    pub copies: Vec<PartCopy>,
    pub plate: Plate,
}

/// What the summary and the report say of a sheet.
#[derive(Clone, Debug, Serialize)]
pub struct LayoutFigures {
    /// The number of this sheet, counted from 1.
    pub sheet: usize,
    pub sheets: usize,
    pub stock_mm: [f64; 2],
    /// The remnant that it is, if it is no new sheet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub on_remnant: Option<String>,
    pub gap_mm: f64,
    pub margin_mm: f64,
    /// That of the first drawing; each has its own among the `drawings`.
    pub rotate: Rotate,
    pub drawings: Vec<Share>,
    /// The parts' metal as a share of the whole sheet, and of the sheet less its remnant.
    pub metal_percent: f64,
    pub metal_percent_without_remnant: f64,
    /// The rectangle beyond the last part and a margin.
    pub remnant_mm: [f64; 2],
    /// The sheet as the order's file keeps it.
    #[serde(skip)]
    pub stored: StoredSheet,
    /// The edge and the holes of the remnant that is to be saved; none if there is none.
    #[serde(skip)]
    pub to_save: Vec<Path>,
}

/// One drawing's share of a sheet.
#[derive(Clone, Debug, Serialize)]
pub struct Share {
    pub name: String,
    pub parts: usize,
    pub rotate: Rotate,
}

impl Sheet {
    /// Moves the exact geometry of each copy to its place.
    pub fn new(copies: Vec<PartCopy>, lots: &[Lot], plate: Plate) -> Self {
        let mut all = Part::default();
        for copy in &copies {
            let first_layer = lots[..copy.lot].iter().map(|lot| lot.layers.len()).sum();
            let Part { mut contours, slits, marks } =
                lots[copy.lot].parts[copy.part].placed(&copy.placement, first_layer);
            contours[0].pins.when = copy.when.or(contours[0].pins.when);
            all.contours.extend(contours);
            all.slits.extend(slits);
            all.marks.extend(marks);
        }
        let layers = lots.iter().flat_map(|lot| lot.layers.iter().cloned()).collect();
        let nest = assembled(&all.contours, &all.slits, &all.marks, Path::clone(&plate.edge), layers);
        Self { nest: Nest { voids: plate.voids.clone(), ..nest }, copies, plate }
    }

    /// Its figures, as the `stored` sheet of an order whose last sheet has the number `sheets`.
    pub fn figures(
        &self,
        stored: StoredSheet,
        sheets: usize,
        lots: &[Lot],
        settings: &LayoutSettings,
    ) -> LayoutFigures {
        let (PartSpacing { gap, margin, .. }, [width, height]) = (settings.spacing, self.plate.size());
        let share_of_box = self.plate.area() / (width * height);
        let metal: f64 = self.copies.iter().map(|copy| lots[copy.lot].parts[copy.part].area()).sum();
        let used = (self.nest.bounds().max.x + margin).min(width);
        let percent_of = |length: f64| rounded((100.0 * metal / (share_of_box * length * height)).min(100.0), 1);
        let share = |(number, lot): (usize, &Lot)| Share {
            name: lot.name.clone(),
            parts: self.copies.iter().filter(|copy| copy.lot == number).count(),
            rotate: lot.rules.rotate,
        };
        LayoutFigures {
            sheet: stored.number,
            stored,
            sheets,
            stock_mm: [width, height].map(|side| rounded(side, 3)),
            gap_mm: gap,
            margin_mm: margin,
            on_remnant: self.plate.remnant.clone(),
            to_save: Vec::new(),
            rotate: self.copies.first().map(|copy| lots[copy.lot].rules.rotate).unwrap_or_default(),
            drawings: lots.iter().enumerate().map(share).filter(|share| share.parts > 0).collect(),
            metal_percent: percent_of(width),
            metal_percent_without_remnant: percent_of(used),
            remnant_mm: [width - used, height].map(|side| rounded(side, 3)),
        }
    }
}
