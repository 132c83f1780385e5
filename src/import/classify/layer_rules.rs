//! What a layer's name, its state, the flags and the operations say about it. A new layer rule goes here, with its
//! [`LayerSkip`], and a new word in `layer_words.rs`. Names come in lower case.

use super::layer_table::LayerRow;
use super::layer_words::Words;
use super::reason::LayerSkip;
use crate::settings::{Action, Colour, ImportSettings, Operation};
use wildmatch::WildMatch;

/// `None` for a layer that is cut or marked. The first rule that applies decides, so flags overrule the drawing.
pub fn why_skipped(name: &str, row: &LayerRow, settings: &ImportSettings) -> Option<LayerSkip> {
    match () {
        () if matches(&settings.skip_layers, name) => Some(LayerSkip::SkipFlag),
        () if is_chosen(name, settings) => None,
        () if !settings.layers.is_empty() => Some(LayerSkip::NotChosen),
        () if row.frozen => Some(LayerSkip::Frozen),
        () if row.off => Some(LayerSkip::Off),
        () if name == "defpoints" => Some(LayerSkip::NeverPlotted),
        () => None,
    }
}

/// Why a layer that nothing else skips seems not to be for cutting.
pub fn why_doubted(words: &Words, row: &LayerRow) -> Option<LayerSkip> {
    let not_plotted = row.not_plotted && !words.say_cut() && !words.say_sheet();
    words.guide().map(|guide| guide.reason).or(not_plotted.then_some(LayerSkip::NotPlotted))
}

/// Whether the layer marks. `--mark-layer` decides if it is given, and otherwise the words of the name do.
pub fn is_for_marking(name: &str, words: &Words, settings: &ImportSettings) -> bool {
    if settings.mark_layers.is_empty() { words.say_mark() } else { matches(&settings.mark_layers, name) }
}

/// What the flags and the operations say of one colour on one layer.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Ruling {
    /// A flag marks it.
    pub marked: bool,
    /// `--skip-colour` names it.
    pub skipped: bool,
    /// The number of the first operation that fits, and that no flag contradicts.
    pub operation: Option<usize>,
}

impl Ruling {
    /// Finds the ruling for an entity of that colour on that layer.
    pub fn of(name: &str, colour: Colour, settings: &ImportSettings) -> Self {
        let names_it = |operation: &Operation| {
            operation.colour.is_none_or(|own| own == colour)
                && (operation.layer.is_none() || matches(operation.layer.as_slice(), name))
        };
        if let Some(own) = settings.operations.iter().position(|operation| operation.overrules && names_it(operation)) {
            return Self { operation: Some(own), ..Self::default() };
        }
        let skipped = settings.skip_colours.contains(&colour);
        let marked = settings.mark_colours.contains(&colour);
        let must_mark = marked || matches(&settings.mark_layers, name);
        let fits = |operation: &Operation| {
            let agrees = match operation.action {
                Action::Mark => true,
                Action::Cut => !must_mark,
                Action::Skip => !must_mark && (operation.colour.is_some() || !is_chosen(name, settings)),
            };
            agrees && names_it(operation)
        };
        Self { marked, skipped, operation: settings.operations.iter().position(fits) }
    }
}

/// Whether `--layer` or `--mark-layer` names it.
pub fn is_chosen(name: &str, settings: &ImportSettings) -> bool {
    matches(&settings.layers, name) || matches(&settings.mark_layers, name)
}

/// Whether any of the patterns, with `*` and `?`, fits the name.
pub fn matches(patterns: &[String], name: &str) -> bool {
    patterns.iter().any(|pattern| WildMatch::new(&pattern.trim().to_lowercase()).matches(name))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::settings::Resolved;

    #[test]
    fn flags_overrule_the_drawing() {
        let frozen = LayerRow { frozen: true, ..LayerRow::default() };
        assert_eq!(why_skipped("cut", &frozen, &Resolved::with(|_| {}).import), Some(LayerSkip::Frozen));
        let flags = Resolved::with(|options| {
            options.layers = vec!["CUT*".into()];
            options.skip_layers = vec!["cut2".into()];
        });
        let found = ["cut1", "cut2", "other"].map(|name| why_skipped(name, &frozen, &flags.import));
        assert_eq!(found, [None, Some(LayerSkip::SkipFlag), Some(LayerSkip::NotChosen)]);
    }

    #[test]
    fn marking_goes_by_whole_words_unless_a_flag_names_the_layers() {
        let marking = |flags: Resolved| {
            ["part_mark", "etching", "market", "sketch"]
                .map(|name| is_for_marking(name, &Words::of(name), &flags.import))
        };
        assert_eq!(marking(Resolved::with(|_| {})), [true, true, false, false]);
        assert_eq!(
            marking(Resolved::with(|options| options.mark_layers = vec!["sketch".into()])),
            [false, false, false, true]
        );
    }
}
