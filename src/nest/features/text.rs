//! Lettering that is still text, and so is not cut.

use crate::import::DrawnText;
use crate::nest::contour::{Nest, children_of};
use crate::nest::shapes::as_circle;
use crate::notice::{Kind, Log, Notice};

/// A sign's lettering is at least this share of the sign's shorter side high. A part's number is less.
const LARGE_SHARE: f64 = 1.0 / 8.0;

/// Warns of large text on a part that has nothing else in it but round holes: that part is a blank sign.
pub fn warn_of_uncut_text(nest: &Nest, texts: &[DrawnText], log: &mut Log) {
    if texts.iter().all(|text| text.is_marked) {
        return;
    }
    let (index, children) = (nest.index(), children_of(&nest.contours));
    for text in texts.iter().filter(|text| !text.is_marked) {
        let middle = text.bounds.center();
        let mut around = index.near(text.bounds, 0.0).filter(|&id| nest.contours[id].path.contains(middle));
        let is_a_blank_sign = around.any(|id| {
            let (part, size) = (&nest.contours[id], nest.contours[id].path.bounds().size());
            let is_plain = children[id].iter().all(|&hole| as_circle(&nest.contours[hole].path).is_some());
            !part.is_hole && is_plain && text.height >= LARGE_SHARE * size.width.min(size.height)
        });
        if is_a_blank_sign {
            let message = format!("the text \"{}\" is not cut, so its part comes out blank", text.words);
            let advice = "To cut it, turn it into outlines in CAD; to mark it, put it on a layer named Mark.";
            log.warn(Notice::new(Kind::TextNotCut, message, advice).at(middle).on(&nest.layers[text.layer]));
        }
    }
}
