//! Gives everything that is drawn its treatment, and keeps the curves and the account.

use super::guides;
use super::layer_table::LayerTable;
use super::layers::Layers;
use super::reason::NotForCutting;
use super::skipped::{Doubt, Skipped};
use super::usage::{self, PenUsage};
use crate::geometry::Piece;
use crate::import::drawing::{Curve, DrawnText, LayerId};
use crate::notice::Log;
use crate::settings::{Colour, ImportSettings};
use std::collections::BTreeSet;

/// The kind of thing that a reader has found.
#[derive(Clone, Copy, PartialEq)]
pub enum Found<'a> {
    Curve,
    Point,
    Text,
    Fill,
    /// Other things that are placed as one, each of which is then judged by itself.
    Group,
    Annotation(NotForCutting),
    /// The reader cannot follow it, and gives the name of its type.
    Unknown(&'a str),
}

/// How a thing is drawn.
#[derive(Clone, Copy)]
pub struct Style {
    pub layer: LayerId,
    pub colour: Colour,
    pub dashed: bool,
    /// Why it is no part of the picture, if it is not.
    pub hidden: Option<NotForCutting>,
}

/// What the reader is to do with a thing. It need not work out the shape of what is skipped, which may be damaged.
pub enum Treatment {
    /// Hand its curves to [`Sorter::keep`], in this style.
    Keep(Style),
    /// Add its curves to those that are set aside, on this layer.
    SetAside(LayerId),
    /// It is text on a layer that is cut. Add it to the texts if it is large.
    Measure(LayerId),
    Skip,
}

/// The curves so far, and the account of the rest.
pub struct Sorter<'a> {
    pub layers: Layers<'a>,
    /// The curves to cut and to mark.
    pub curves: Vec<Curve>,
    /// The curves of the layers that only seem not to be for cutting.
    pub set_aside: Vec<Curve>,
    pub texts: Vec<DrawnText>,
    pub skipped: Skipped,
    pub usage: PenUsage,
}

impl<'a> Sorter<'a> {
    /// Starts with nothing sorted. The layers that are `reprieved` are cut, whatever their names say.
    pub fn new(table: &'a LayerTable, settings: &'a ImportSettings, reprieved: BTreeSet<String>) -> Self {
        Self {
            layers: Layers::new(table, settings, reprieved),
            curves: Vec::new(),
            set_aside: Vec::new(),
            texts: Vec::new(),
            skipped: Skipped::default(),
            usage: PenUsage::default(),
        }
    }

    /// Decides on one thing, and counts it if it is not kept. The first rule that applies decides.
    pub fn judge(&mut self, found: Found, mut style: Style) -> Treatment {
        // A group only lends its colour to the things in it.
        if found != Found::Group {
            style.layer = self.layers.in_colour(style.layer, style.colour);
        }
        if style.hidden.is_none() && !matches!(found, Found::Group | Found::Annotation(_)) {
            self.usage.meet(style.layer, style.colour);
        }
        let layer = &self.layers.all[style.layer];
        match (found, layer.skipped) {
            _ if let Some(kind) = style.hidden => self.skipped.count(kind),
            (Found::Annotation(kind), _) => self.skipped.count(kind),
            (Found::Text, None) if layer.marks => return Treatment::Keep(style),
            (Found::Text, None) => {
                self.skipped.count(NotForCutting::Text);
                return Treatment::Measure(style.layer);
            }
            (Found::Text, _) => self.skipped.count(NotForCutting::Text),
            (_, Some(reason)) if found != Found::Group || layer.hides_blocks => {
                self.skipped.count_on(style.layer);
                if reason.is_inferred() && !style.dashed {
                    return Treatment::SetAside(style.layer);
                }
            }
            (Found::Point, _) if !layer.marks => self.skipped.count(NotForCutting::Point),
            (Found::Unknown(name), _) => self.skipped.doubt(Doubt::Unknown(name.into()), style.layer, None),
            (Found::Curve, _) if style.dashed && !layer.chosen && !layer.marks => {
                self.skipped.count(NotForCutting::Dashed);
            }
            (Found::Curve | Found::Point | Found::Fill | Found::Group, _) => return Treatment::Keep(style),
        }
        Treatment::Skip
    }

    /// Takes one curve to cut or to mark.
    pub fn keep(&mut self, pieces: Vec<Piece>, style: Style) {
        let layer = &self.layers.all[style.layer];
        if style.dashed && !layer.dashed && !layer.marks {
            self.skipped.doubt(Doubt::DashedIsCut, style.layer, pieces.first().map(|piece| piece.from));
        }
        self.usage.add(style.layer, style.colour);
        self.curves.push(Curve { pieces, layer: style.layer });
    }

    /// Decides on the fills, which can be done only once all the curves are known.
    pub fn judge_fills(&mut self) {
        for hatch in self.skipped.judge_hatches(&self.curves, self.layers.settings.hatches) {
            self.usage.add(hatch.layer, hatch.colour);
            self.curves.extend(hatch.edges);
        }
    }

    /// The names of the layers that were set aside, and turn out to be needed.
    pub fn reprieved(&self) -> BTreeSet<String> {
        guides::reprieved(&self.curves, &self.set_aside, &self.layers.all)
    }

    /// Tells what became of each layer and colour, and warns where the drawing leaves that open.
    pub fn tell(&self, log: &mut Log) {
        let layers = &self.layers.all;
        guides::warn(&self.curves, &self.set_aside, layers, log);
        usage::warn_of_lettering(&self.curves, layers, log);
        self.usage.warn_of_colours(layers, log);
        self.usage.note(layers, log);
        self.skipped.note(layers, log);
    }
}
