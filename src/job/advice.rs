//! Puts the likeliest meaning of a refusal first, from all that is known of its drawing.

use crate::import::Pen;
use crate::notice::{Kind, Notice, listed};
use std::collections::BTreeSet;

const MOST_LISTED: usize = 12;

/// The refusals that come of how the lines lie, and so may have their cause elsewhere in the drawing.
const OF_THE_LINES: [Kind; 9] = [
    Kind::Gap,
    Kind::Crossing,
    Kind::SharedLines,
    Kind::TooClose,
    Kind::NoRoomToPierce,
    Kind::NoOffset,
    Kind::CannotLayOut,
    Kind::OutsideTheSheet,
    Kind::CheckFailed,
];

/// The reason to give. If that is one of the `warnings`, it is taken out of them.
pub fn likeliest(reason: Notice, warnings: &mut Vec<Notice>, pens: &[Pen]) -> Notice {
    if !OF_THE_LINES.contains(&reason.cause) {
        return reason;
    }
    // Flanges touch their base, and the advice for parts that are too close would cut them off.
    let bends = warnings.iter().position(|warning| warning.cause == Kind::SharedLines && !warning.fixes().is_empty());
    let mut reason = match bends.filter(|_| reason.cause != Kind::OutsideTheSheet && reason.cause != Kind::Gap) {
        Some(number) => warnings.remove(number),
        None => reason,
    };
    if let Some(sentence) = about_the_layers(pens) {
        reason = reason.advised_last(sentence);
    }
    if warnings.iter().any(|warning| warning.cause == Kind::ImplausibleSize) {
        reason = reason.advised_first("Settle the drawing's units first, since that may be the cause.");
    }
    reason
}

/// A title block or a second view is cut like any part, unless its layer is known or left out.
fn about_the_layers(pens: &[Pen]) -> Option<String> {
    let names = |is_cut: bool| pens.iter().filter(move |pen| pen.is_cut() == is_cut).map(Pen::layer);
    let cut: BTreeSet<&str> = names(true).collect();
    let others: BTreeSet<&str> = names(false).filter(|name| !cut.contains(name)).collect();
    let list = |names: &BTreeSet<&str>| listed(names.iter().map(|name| format!("\"{name}\"")), MOST_LISTED);
    if cut.len() > 1 {
        Some(format!("If the drawing has a title block or other views, choose with --layer among {}.", list(&cut)))
    } else if pens.iter().any(Pen::is_of_a_print) {
        let layers = format!("the layer {} is cut, and {} not", list(&cut), list(&others));
        Some(format!("This looks like a drawing for print, of which {layers}. If it has other views, delete them."))
    } else {
        None
    }
}
