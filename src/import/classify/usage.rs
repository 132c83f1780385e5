//! Tells what became of each layer and colour, and warns where the drawing leaves that open.

use super::guides::outlines;
use super::layers::Layer;
use super::pens::Pen;
use crate::id::IdSlice;
use crate::import::drawing::{Curve, LayerId};
use crate::notice::{Change, Kind, Log, Notice, Speed, Wording, listed, wording};
use crate::settings::{Colour, Tuning};
use std::collections::{BTreeMap, BTreeSet};

const MOST_LISTED: usize = 8;
/// Colours that get buttons of their own; the list of layers has them all.
const MOST_OFFERED: usize = 3;

#[derive(Default)]
pub struct PenUsage {
    /// The colours of the curves that are cut or marked, by layer.
    used: BTreeMap<LayerId, BTreeSet<Colour>>,
    /// The layers and colours of all that could be cut or marked, skipped or not.
    met: BTreeSet<(LayerId, Colour)>,
}

fn named(colours: &BTreeSet<Colour>) -> String {
    listed(colours.iter().map(Colour::to_string), MOST_LISTED)
}

fn described(layer: &Layer, colours: &BTreeSet<Colour>) -> Wording {
    let Tuning { feed, power, repeats } = layer.tuning;
    let mut facts: Vec<Wording> = vec![named(colours).into()];
    facts.extend(feed.map(|feed| Speed(feed).into()));
    facts.extend(power.map(|power| format!("power S{power}").into()));
    facts.extend((repeats > 0).then(|| format!("{} passes", repeats + 1).into()));
    wording!("\"{}\" ({})", &layer.name, Wording::joined(facts, ", "))
}

/// Lists the first few layers, and counts the rest.
fn list_of(layers: impl Iterator<Item = Wording>) -> Wording {
    let mut items: Vec<Wording> = layers.collect();
    let more = items.len().saturating_sub(MOST_LISTED);
    items.truncate(MOST_LISTED);
    let shown = Wording::joined(items, ", ");
    if more == 0 { shown } else { wording!("{} and {} more", shown, more) }
}

impl PenUsage {
    /// Records one curve.
    pub fn add(&mut self, layer: LayerId, colour: Colour) {
        self.used.entry(layer).or_default().insert(colour);
    }

    /// Records one entity, whatever becomes of it.
    pub fn meet(&mut self, layer: LayerId, colour: Colour) {
        self.met.insert((layer, colour));
    }

    /// Lists the pens in the order of the layers' names, which no operation changes.
    pub fn pens(&self, layers: &IdSlice<LayerId, Layer>) -> Vec<Pen> {
        let mut met: Vec<(LayerId, Colour)> =
            self.met.iter().copied().filter(|&(id, _)| !layers[id].is_sheet).collect();
        met.sort_by_key(|&(id, colour)| (&layers[id].name, colour));
        let has_curves = |id: LayerId, colour: Colour| self.used.get(&id).is_some_and(|used| used.contains(&colour));
        met.into_iter().map(|(id, colour)| Pen::new(&layers[id], colour, has_curves(id, colour))).collect()
    }

    /// Notes what is cut and what is marked, unless it is all one layer in one colour, cut as the job says.
    pub fn note(&self, layers: &IdSlice<LayerId, Layer>, log: &mut Log) {
        let used =
            || self.used.iter().map(|(&id, colours)| (&layers[id], colours)).filter(|(layer, _)| !layer.is_sheet);
        let count: usize = used().map(|(_, colours)| colours.len()).sum();
        if count <= 1 && used().all(|(layer, _)| layer.tuning == Tuning::default()) {
            return;
        }
        for (verb, marks) in [("cut", false), ("mark", true)] {
            let these = used().filter(|(layer, _)| layer.marks == marks);
            let list = list_of(these.map(|(layer, colours)| described(layer, colours)));
            if list != Wording::default() {
                log.note(wording!("layers to {}: {}", verb, list));
            }
        }
    }

    /// Warns once if a cut layer has several colours that no flag or operation has spoken for.
    pub fn warn_of_colours(&self, layers: &IdSlice<LayerId, Layer>, log: &mut Log) {
        let is_mixed = |layer: &Layer, colours: &BTreeSet<Colour>| {
            colours.len() > 1 && layer.is_for_parts() && !layer.has_operation
        };
        let mixed: Vec<_> = self.used.iter().filter(|&(&id, colours)| is_mixed(&layers[id], colours)).collect();
        let Some(&(&first, colours)) = mixed.first() else { return };
        let lists = mixed.iter().map(|&(&id, colours)| described(&layers[id], colours));
        let message = wording!("several colours on one layer are all cut: {}", list_of(lists));
        let advice = "If a colour is for marking, give it to --mark-colour; if it is only a guide, to --skip-colour.";
        let layer = &layers[first].name;
        let mut notice = Notice::new(Kind::SeveralColours, message, advice).on(layer);
        for colour in colours.iter().filter(|&&colour| colour != Colour::default()).take(MOST_OFFERED) {
            for (verb, action) in [("Mark", "mark"), ("Skip", "skip")] {
                let change = Change::Operation { layer: layer.clone(), colour: Some(colour.to_string()), action };
                notice = notice.with_fix(format!("{verb} {colour}"), change);
            }
        }
        log.warn(notice.with_fix("Cut them all", Change::layer(layer, "cut")));
    }
}

/// Warns once of outlines on a Text layer beside other layers: they may be meant for cutting or for marking.
pub fn warn_of_lettering(curves: &[Curve], layers: &IdSlice<LayerId, Layer>, log: &mut Log) {
    let is_lettering = |id: LayerId| layers[id].is_lettering && layers[id].is_for_parts() && !layers[id].has_operation;
    if !curves.iter().any(|curve| layers[curve.layer].is_for_parts() && !is_lettering(curve.layer)) {
        return;
    }
    let lettered = outlines(curves, is_lettering);
    if let Some((&id, bounds)) = lettered.first_key_value() {
        let name = &layers[id].name;
        // The flag replaces marking by name, so a layer that it left out would be cut through.
        let marked = layers.iter().filter(|layer| layer.marks_whole_layer && layer.skipped.is_none());
        let names: BTreeSet<&String> =
            lettered.keys().map(|&id| &layers[id]).chain(marked).map(|layer| &layer.name).collect();
        let flags: Vec<String> = names.iter().map(|name| format!("--mark-layer \"{name}\"")).collect();
        let advice = format!("If they are to be marked, give {}.", flags.join(" "));
        let notice = Notice::new(Kind::TextIsCut, "the outlines on a text layer are cut through", advice);
        let notice = notice.with_fix("Mark this layer", Change::layer(name, "mark"));
        log.warn(notice.with_fix("Cut it", Change::layer(name, "cut")).at(bounds.min).on(name));
    }
}
