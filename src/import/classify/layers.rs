//! The drawing's layers, each judged once.

use super::layer_rules::{Ruling, is_chosen, is_for_marking, matches, why_doubted, why_skipped};
use super::layer_table::LayerTable;
use super::layer_words::Words;
use super::reason::LayerSkip;
use crate::id::IdVec;
use crate::import::drawing::{LayerId, Selector};
use crate::notice::{Kind, Log, Notice, listed};
use crate::settings::{Action, Colour, ImportSettings, Tuning};
use std::collections::{BTreeSet, HashMap};

/// A message lists no more layers than this.
const MOST_LISTED: usize = 40;

#[derive(Clone)]
pub struct Layer {
    pub name: String,
    pub skipped: Option<LayerSkip>,
    /// Skipping it skips the blocks inserted on it, whatever their own layers.
    pub hides_blocks: bool,
    /// Named by `--layer`, which overrules every default.
    pub chosen: bool,
    pub dashed: bool,
    pub marks: bool,
    /// Its name or `--mark-layer` marks it, whatever the colour.
    pub marks_whole_layer: bool,
    /// The colour of those of its entities which have none of their own.
    pub colour: Colour,
    /// The one colour that `--skip-colour` or an operation has picked out of the layer.
    pub picked: Option<Colour>,
    pub has_operation: bool,
    pub tuning: Tuning,
    /// Its operation says how many passes it gets, whatever the material has.
    pub has_own_passes: bool,
    /// Its name speaks against cutting, but has other words too, as "centre plate" has.
    pub may_name_a_part: bool,
    pub is_lettering: bool,
    pub is_sheet: bool,
}

impl Layer {
    /// Whether its curves, if not skipped, are cut.
    pub fn is_for_parts(&self) -> bool {
        !self.marks && !self.is_sheet
    }
}

pub struct Layers<'a> {
    pub all: IdVec<LayerId, Layer>,
    by_key: HashMap<String, LayerId>,
    by_colour: HashMap<(LayerId, Colour), LayerId>,
    /// The names of the layers that are cut, whatever those names say.
    reprieved: BTreeSet<String>,
    table: &'a LayerTable,
    pub settings: &'a ImportSettings,
}

impl<'a> Layers<'a> {
    /// Starts with no layer met yet.
    pub fn new(table: &'a LayerTable, settings: &'a ImportSettings, reprieved: BTreeSet<String>) -> Self {
        Self { all: IdVec::new(), by_key: HashMap::new(), by_colour: HashMap::new(), reprieved, table, settings }
    }

    /// The layer of that name in any case, judged when it is first met.
    pub fn id(&mut self, name: &str) -> LayerId {
        let key = name.to_lowercase();
        if let Some(&id) = self.by_key.get(&key) {
            return id;
        }
        let row = self.table.get(&key).copied().unwrap_or_default();
        let chosen = is_chosen(&key, self.settings);
        let words = Words::of(name);
        let marks = is_for_marking(&key, &words, self.settings);
        let doubted = why_doubted(&words, &row).filter(|_| !chosen && !self.reprieved.contains(name));
        let skipped = why_skipped(&key, &row, self.settings).or(doubted);
        let id = self.all.push_and_get_key(Layer {
            name: name.into(),
            skipped,
            hides_blocks: skipped.is_some_and(LayerSkip::hides_blocks),
            chosen,
            marks,
            marks_whole_layer: marks,
            colour: row.colour,
            picked: None,
            has_operation: false,
            tuning: Tuning::default(),
            has_own_passes: false,
            may_name_a_part: !row.not_plotted && words.guide().is_some_and(|guide| !guide.plain),
            is_lettering: words.say_only_text() && !chosen,
            is_sheet: words.say_sheet(),
            dashed: row.dashed,
        });
        self.by_key.insert(key, id);
        id
    }

    /// The part of a layer that has that colour, if a flag or an operation applies to it; else the layer itself.
    pub fn in_colour(&mut self, layer: LayerId, colour: Colour) -> LayerId {
        if let Some(&id) = self.by_colour.get(&(layer, colour)) {
            return id;
        }
        let ruling = Ruling::of(&self.all[layer].name.to_lowercase(), colour, self.settings);
        let id = if ruling == Ruling::default() {
            layer
        } else {
            self.all.push_and_get_key(self.ruled(layer, colour, ruling))
        };
        self.by_colour.insert((layer, colour), id);
        id
    }

    /// A rule for a colour revives no skipped layer. An operation that names the layer overrules what its name says.
    fn ruled(&self, layer: LayerId, colour: Colour, ruling: Ruling) -> Layer {
        let mut part = self.all[layer].clone();
        if let Some(operation) = ruling.operation.map(|number| &self.settings.operations[number]) {
            let names_it = operation.layer.as_ref().is_some_and(|pattern| pattern.trim() != "*");
            part.skipped = part.skipped.filter(|reason| !(operation.overrules || (names_it && reason.is_inferred())));
            part.chosen |= operation.overrules && part.dashed;
            if operation.action == Action::Skip {
                part.skipped = part.skipped.or(Some(LayerSkip::Operation));
            }
            part.marks = operation.action == Action::Mark;
            (part.has_operation, part.tuning, part.picked) = (true, operation.tuning(), operation.colour);
            part.has_own_passes = operation.passes.is_some();
        }
        part.marks |= ruling.marked;
        if ruling.skipped {
            (part.skipped, part.picked) = (Some(LayerSkip::SkipColour), Some(colour));
        }
        part
    }

    /// Each flag for a layer or a colour, and whether it matches. One that matches nothing is likely a slip, and would
    /// cut too much or too little.
    pub fn selectors(&self, log: &mut Log) -> Vec<Selector> {
        let mut selectors = self.layer_selectors(log);
        selectors.extend(self.colour_selectors(log));
        selectors
    }

    fn colour_selectors(&self, log: &mut Log) -> Vec<Selector> {
        let present: BTreeSet<Colour> = self.by_colour.keys().map(|&(_, colour)| colour).collect();
        let names = listed(present.iter().map(Colour::to_string), MOST_LISTED);
        let (settings, mut selectors) = (self.settings, Vec::new());
        for (flag, colours) in [("--mark-colour", &settings.mark_colours), ("--skip-colour", &settings.skip_colours)] {
            for colour in colours {
                let (flag, mut refusal) = (format!("{flag} {colour}"), None);
                if !present.contains(colour) {
                    let message = format!("{flag} matches nothing");
                    log.note(format!("{message}; there are {names}"));
                    let advice = format!("The drawing's colours are {names}.");
                    refusal = Some(Notice::new(Kind::NoSuchColour, message, advice));
                }
                selectors.push(Selector { flag, is_optional: settings.optional_colours.contains(colour), refusal });
            }
        }
        selectors
    }

    /// Whether the drawing has a layer that the pattern names.
    pub fn has_match(&self, pattern: &String) -> bool {
        let mut names = self.by_key.keys().chain(self.table.keys());
        names.any(|name| matches(std::slice::from_ref(pattern), name))
    }

    fn layer_selectors(&self, log: &mut Log) -> Vec<Selector> {
        let met: BTreeSet<LayerId> = self.by_key.values().copied().collect();
        let names = listed(met.iter().map(|&id| format!("\"{}\"", self.all[id].name)), MOST_LISTED);
        let (settings, mut selectors) = (self.settings, Vec::new());
        let flags = [
            ("--layer", &settings.layers, None),
            ("--skip-layer", &settings.skip_layers, None),
            ("--mark-layer", &settings.mark_layers, Some("none")),
        ];
        for (flag, patterns, word_for_no_layer) in flags {
            for pattern in patterns.iter().filter(|pattern| word_for_no_layer != Some(pattern.as_str())) {
                let (flag, mut refusal) = (format!("{flag} \"{pattern}\""), None);
                if !self.has_match(pattern) {
                    let message = format!("{flag} matches no layer");
                    log.note(format!("{message}; there are {names}"));
                    let advice = format!("The drawing's layers are {names}.");
                    refusal = Some(Notice::new(Kind::NoSuchLayer, message, advice));
                }
                selectors.push(Selector { flag, is_optional: settings.optional_layers.contains(pattern), refusal });
            }
        }
        selectors
    }
}
