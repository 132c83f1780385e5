//! What the workbench is shown of an order while it is being converted.

use crate::geometry::{Path, Piece};
use crate::job::Job;
use crate::layout::{Lot, Plate};
use crate::report::{Preview, path_data, xy};
use crate::settings::{OutputUnits, PartSpacing, Rotate, StoredSheet};
use serde::Serialize;

/// A polygon strays from its curve by at most this many millimetres, so that two of them together, with their
/// corners rounded, stay within what the check of a layout lets pass.
const STRAY: f64 = 0.008;

/// Whoever watches a conversion.
pub struct Watch<'a> {
    pub show: &'a (dyn Fn(Stage) + Sync),
    /// Jobs of the same drawings and settings. One whose sheet is unchanged is not planned again.
    pub earlier: &'a [Job],
}

/// The stages come in this order. An order that is cut as it is drawn has only the first.
pub enum Stage {
    Read(Vec<DrawingView>),
    /// A quick layout, which is not checked, and which the search will better.
    Sketched(LayoutView),
    Placed(LayoutView),
}

/// One drawing, where it is drawn, with its own warnings or its refusal.
pub struct DrawingView {
    pub name: String,
    pub preview: Preview,
    /// Those that the post would write it in, unless others are asked for. `None` if it could not be read.
    pub units: Option<OutputUnits>,
}

/// All the sheets of an order, also those that are cut.
#[derive(Serialize)]
pub struct LayoutView {
    gap: f64,
    margin: f64,
    lots: Vec<LotView>,
    plates: Vec<PlateView>,
    pub sheets: Vec<StoredSheet>,
}

/// The corners of a closed polygon.
type Corners = Vec<[f64; 2]>;

#[derive(Serialize)]
struct LotView {
    name: String,
    rotate: Rotate,
    as_one: bool,
    parts: Vec<PartView>,
}

#[derive(Serialize)]
struct PartView {
    /// Its outline and its holes, as path data.
    path: String,
    /// The room that it takes: an outline, and the holes that other parts may lie in.
    solid: Vec<Corners>,
}

#[derive(Serialize)]
struct PlateView {
    key: String,
    remnant: Option<String>,
    size: [f64; 2],
    path: String,
    /// Its edge, and then its voids.
    loops: Vec<Corners>,
}

impl LayoutView {
    /// `sheets` may come in any order.
    pub fn new(lots: &[Lot], plates: &[Plate], spacing: &PartSpacing, mut sheets: Vec<StoredSheet>) -> Self {
        sheets.sort_by_key(|sheet| sheet.number);
        Self {
            gap: spacing.free_gap,
            margin: spacing.margin,
            lots: lots.iter().map(LotView::of).collect(),
            plates: plates.iter().map(PlateView::of).collect(),
            sheets,
        }
    }
}

impl LotView {
    fn of(lot: &Lot) -> Self {
        let mut parts = Vec::new();
        for part in &lot.parts {
            let solid = part.solid(|_| !lot.rules.no_parts_in);
            parts.push(PartView {
                path: path_data(part.contours.iter().map(|contour| &*contour.path)),
                solid: std::iter::once(&solid.outline).chain(&solid.holes).map(corners_of).collect(),
            });
        }
        Self { name: lot.name.clone(), rotate: lot.rules.rotate, as_one: lot.moves_as_one(), parts }
    }
}

impl PlateView {
    fn of(plate: &Plate) -> Self {
        Self {
            key: plate.key.clone(),
            remnant: plate.remnant.clone(),
            size: plate.size(),
            path: path_data(plate.loops()),
            loops: plate.loops().map(corners_of).collect(),
        }
    }
}

fn corners_of(path: &Path) -> Corners {
    let of_piece = |piece: &Piece| {
        let (piece, chords) = (*piece, piece.chords(STRAY));
        (0..chords).map(move |chord| xy(piece.at(chord as f64 / chords as f64)))
    };
    path.pieces().iter().flat_map(of_piece).collect()
}
