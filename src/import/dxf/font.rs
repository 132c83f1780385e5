//! The single-stroke font: Hershey's Roman Simplex.

use crate::geometry::{Point, point};
use vector_text_core::Renderer;
use vector_text_hershey::{HersheyFont, HersheyRenderer};

/// These are in the font's own units, whose Y runs down.
const BASELINE: f64 = 9.0;
const CAPITAL: f64 = 21.0;
/// The crate has no underscore and no degree sign, so they are a lowered dash and a small raised "o".
const UNDERSCORE_DROP: f64 = 0.55;
const DEGREE_SIZE: f64 = 0.5;
const DEGREE_RISE: f64 = 2.0 / 3.0;

/// One character, with the baseline at 0 and capitals 1 high.
pub struct Glyph {
    pub strokes: Vec<Vec<Point>>,
    pub advance: f64,
}

impl Glyph {
    fn placed(mut self, size: f64, rise: f64) -> Self {
        for place in self.strokes.iter_mut().flatten() {
            *place = point(place.x * size, place.y * size + rise);
        }
        Self { advance: self.advance * size, ..self }
    }
}

/// `None` for a character that the font lacks.
pub fn glyph(letter: char) -> Option<Glyph> {
    let letter = match letter {
        '_' => return Some(glyph('-')?.placed(1.0, -UNDERSCORE_DROP)),
        '°' => return Some(glyph('o')?.placed(DEGREE_SIZE, DEGREE_RISE)),
        ' '..='~' => letter,
        _ if letter.is_whitespace() => ' ',
        _ => return None,
    };
    let render = |text: &str| HersheyRenderer::render_text(text, HersheyFont::Romans);
    let mut strokes: Vec<Vec<Point>> = Vec::new();
    for next in render(&letter.to_string()) {
        let place = point(f64::from(next.x), BASELINE - f64::from(next.y)) / CAPITAL;
        match strokes.last_mut() {
            Some(stroke) if next.pen => stroke.push(place),
            _ => strokes.push(vec![place]),
        }
    }
    // The crate tells a character's width only by how far it pushes the next.
    let advance = render(&format!("{letter}I")).last()?.x - render("I").last()?.x;
    (advance > 0).then(|| Glyph { strokes, advance: f64::from(advance) / CAPITAL })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_of_ascii_is_drawn_and_capitals_are_one_high() {
        assert!(('!'..='~').all(|letter| glyph(letter).is_some_and(|glyph| !glyph.strokes.is_empty())));
        let heights: Vec<f64> = glyph('I').unwrap().strokes.concat().iter().map(|place| place.y).collect();
        assert_eq!(heights, [1.0, 0.0]);
        assert!(glyph('Ж').is_none());
    }
}
