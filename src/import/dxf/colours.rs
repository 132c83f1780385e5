//! The colour that an entity or a layer states.

use super::pairs::{Pairs, number};
use crate::settings::Colour;

/// Where a colour comes from.
#[derive(Clone, Copy)]
pub enum Ink {
    ByLayer,
    ByBlock,
    Own(Colour),
}

/// Of the record that `pairs` begins. A true colour beats the index, whose sign only switches a layer off.
pub fn ink_of(pairs: Pairs) -> Ink {
    let mut ink = Ink::ByLayer;
    for pair in pairs.skip(1).take_while(|pair| !matches!(pair.code, Some(0 | 101))) {
        let whole = || number(pair.value).map(|value| value as i64);
        match pair.code {
            Some(420) if let Some(rgb) = whole() => return Ink::Own(Colour::of_true_colour(rgb as u32)),
            Some(62) => {
                ink = match whole().and_then(|index| u8::try_from(index.unsigned_abs()).ok()) {
                    Some(0) => Ink::ByBlock,
                    Some(index) => Ink::Own(Colour::of_index(index)),
                    None => Ink::ByLayer,
                }
            }
            _ => {}
        }
    }
    ink
}
