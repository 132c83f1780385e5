//! The account of what is not cut, or is cut with a doubt.

use super::layers::Layer;
use super::reason::{LayerSkip, NotForCutting};
use crate::geometry::{BoxIndex, Piece, Point, box_at};
use crate::id::IdSlice;
use crate::import::drawing::{Curve, LayerId};
use crate::notice::{Change, Kind, Log, Notice, counted, listed};
use crate::settings::{Colour, Hatches};
use std::collections::{BTreeMap, BTreeSet};

/// A hatch's boundary is drawn if a curve passes this close: CAD may fit the two apart.
const ON_BOUNDARY: f64 = 0.1;
/// The summary lists no more kinds and layers than this.
const MOST_LISTED: usize = 24;

/// One boundary of a hatch.
pub struct Hatch {
    /// No curve if it cannot be read.
    pub edges: Vec<Curve>,
    pub layer: LayerId,
    pub colour: Colour,
    /// Tells the boundaries of one hatch from those of the next.
    pub number: usize,
}

struct Occurrences {
    count: usize,
    first: Option<Point>,
}

/// What the operator is warned of.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    Unknown(String),
    BareHatch,
    Tilted,
    FitPoints,
    DashedIsCut,
    MissingCharacters,
}

#[derive(Default)]
pub struct Skipped {
    by_kind: BTreeMap<NotForCutting, usize>,
    by_layer: BTreeMap<LayerId, usize>,
    doubts: BTreeMap<(Doubt, LayerId), Occurrences>,
    pub hatches: Vec<Hatch>,
    /// The characters in marked texts that the font lacks.
    pub characters: BTreeSet<char>,
}

impl Skipped {
    /// Counts one entity that is skipped for what it is.
    pub fn count(&mut self, kind: NotForCutting) {
        *self.by_kind.entry(kind).or_default() += 1;
    }

    /// Counts one entity that is skipped for its layer.
    pub fn count_on(&mut self, layer: LayerId) {
        *self.by_layer.entry(layer).or_default() += 1;
    }

    /// Counts one doubt, keeping the first place on each layer.
    pub fn doubt(&mut self, doubt: Doubt, layer: LayerId, place: Option<Point>) {
        self.doubts.entry((doubt, layer)).or_insert(Occurrences { count: 0, first: place }).count += 1;
    }

    /// A hatch is decoration if its boundaries are drawn as curves too. Gives those that are not, if they are to be cut.
    pub fn judge_hatches(&mut self, curves: &[Curve], rule: Hatches) -> Vec<Hatch> {
        let pieces: Vec<&Piece> =
            curves.iter().flat_map(|curve| &curve.pieces).filter(|_| !self.hatches.is_empty()).collect();
        let index = BoxIndex::new(pieces.iter().map(|piece| piece.bounds()));
        let is_drawn =
            |p: Point| index.near(box_at(p, 0.0), ON_BOUNDARY).any(|i| pieces[i].distance_to(p) <= ON_BOUNDARY);
        let (mut to_cut, mut doubted) = (Vec::new(), None);
        let mut uncut: BTreeSet<usize> = self.hatches.iter().map(|hatch| hatch.number).collect();
        for hatch in std::mem::take(&mut self.hatches) {
            let mut corners = hatch.edges.iter().flat_map(|edge| edge.pieces.first()).map(|piece| piece.from);
            let bare = corners.find(|&corner| !is_drawn(corner));
            if hatch.edges.is_empty() {
                self.doubt(Doubt::Unknown("unreadable HATCH".into()), hatch.layer, None);
            } else if bare.is_some() && rule == Hatches::Cut {
                uncut.remove(&hatch.number);
                to_cut.push(hatch);
            } else if bare.is_some() && doubted.replace(hatch.number) != Some(hatch.number) {
                self.doubt(Doubt::BareHatch, hatch.layer, bare);
            }
        }
        uncut.iter().for_each(|_| self.count(NotForCutting::Hatch));
        to_cut
    }

    /// Whether any curve leans out of the sheet.
    pub fn has_tilted(&self) -> bool {
        self.doubts.keys().any(|(doubt, _)| *doubt == Doubt::Tilted)
    }

    /// What was skipped, in words; empty if nothing was.
    fn describe(&self, layers: &IdSlice<LayerId, Layer>) -> String {
        let kinds = self.by_kind.iter().map(|(kind, &count)| counted(count, kind.noun()));
        let on_layers = self.by_layer.iter().map(|(&layer, &count)| {
            format!(
                "{}{} on layer \"{}\" ({})",
                counted(count, "entity"),
                layers[layer].picked.map_or_else(String::new, |colour| format!(" in colour {colour}")),
                layers[layer].name,
                layers[layer].skipped.map_or("", LayerSkip::words)
            )
        });
        listed(kinds.chain(on_layers), MOST_LISTED)
    }

    /// Notes what was skipped, if anything was.
    pub fn note(&self, layers: &IdSlice<LayerId, Layer>, log: &mut Log) {
        let account = self.describe(layers);
        if !account.is_empty() {
            log.note(format!("skipped {account}"));
        }
    }

    /// The refusal of a drawing that has no curve left, with the advice that fits what was skipped.
    pub fn nothing_to_cut(&self, layers: &IdSlice<LayerId, Layer>) -> Notice {
        let reason = if self.by_kind.is_empty() && self.by_layer.is_empty() {
            "its model space has no lines or curves".into()
        } else {
            format!("it holds only {}", self.describe(layers))
        };
        let has_bare_hatches = self.doubts.keys().any(|(doubt, _)| *doubt == Doubt::BareHatch);
        let advice = if self.by_kind.contains_key(&NotForCutting::PaperSpace) {
            "Move the parts from the layout into model space."
        } else if has_bare_hatches {
            "If the fills are the parts, give --hatches cut."
        } else if self.by_layer.keys().any(|&layer| layers[layer].picked.is_some()) {
            "Leave out fewer colours."
        } else if !self.by_layer.is_empty() || self.by_kind.contains_key(&NotForCutting::Dashed) {
            "Name the layers to cut with --layer."
        } else {
            "Draw the parts as lines and arcs in model space; text must be exploded to outlines."
        };
        let refusal = Notice::new(Kind::NothingToCut, format!("the drawing has nothing to cut: {reason}"), advice);
        if has_bare_hatches { offer_hatches(refusal) } else { refusal }
    }

    /// Warns of each doubt once for each layer.
    pub fn warn(&self, layers: &IdSlice<LayerId, Layer>, log: &mut Log) {
        for (&(ref doubt, layer), &Occurrences { count, first }) in &self.doubts {
            let (kind, message, advice) = match doubt {
                Doubt::Unknown(name) => (
                    Kind::UnknownEntity,
                    format!("not cut: {}", counted(count, &format!("{name} entity"))),
                    "If that is part of a shape, explode it to lines and arcs in CAD.",
                ),
                Doubt::BareHatch => (
                    Kind::BareHatch,
                    format!("not cut: {} with no outline drawn", counted(count, "hatch")),
                    "If that is a shape to cut, give --hatches cut.",
                ),
                Doubt::MissingCharacters => (
                    Kind::MissingCharacters,
                    format!(
                        "the marking font lacks {}, left blank in {}",
                        listed(self.characters.iter().map(|letter| format!("\"{letter}\"")), MOST_LISTED),
                        counted(count, "text")
                    ),
                    "Write it in plain ASCII, or explode the text to lines in CAD.",
                ),
                Doubt::Tilted => (
                    Kind::Tilted,
                    format!("not flat, and cut as seen from above: {}", counted(count, "curve")),
                    "Export a flat view of the part.",
                ),
                Doubt::FitPoints => (
                    Kind::FitPoints,
                    format!(
                        "given by fit points only, so the curve between them may differ from CAD's: {}",
                        counted(count, "spline")
                    ),
                    "Check the shape, or export control points.",
                ),
                Doubt::DashedIsCut => (
                    Kind::DashedIsCut,
                    format!("cut because --layer names the layer: {}", counted(count, "centre or dashed line")),
                    "Move lines that are not for cutting to another layer.",
                ),
            };
            let notice = Notice::new(kind, message, advice).on(&layers[layer].name);
            let notice = if kind == Kind::BareHatch { offer_hatches(notice) } else { notice };
            log.warn(match first {
                Some(place) => notice.at(place),
                None => notice,
            });
        }
    }
}

fn offer_hatches(notice: Notice) -> Notice {
    notice.with_fix("Cut round the fills", Change::set("hatches", "cut"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_advice_for_an_empty_drawing_fits_what_was_skipped() {
        let mut skipped = Skipped::default();
        for (kind, advice) in [
            (NotForCutting::Text, "exploded"),
            (NotForCutting::Dashed, "--layer"),
            (NotForCutting::PaperSpace, "layout"),
        ] {
            skipped.count(kind);
            assert!(skipped.nothing_to_cut(&crate::id::IdVec::new()).advice.contains(advice), "{kind:?}");
        }
    }
}
