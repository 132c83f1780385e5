//! Sets a text in the single-stroke font.

use super::font::glyph;
use super::shape::EntityShape;
use super::space::{Point3, Transform, Vector3};
use super::text::{Level, Text, TextFit};
use crate::geometry::Bounds;
use std::convert::Infallible;

/// In heights of a capital: how far a "g" hangs below the baseline, and the room left for a missing character.
const DESCENT: f64 = 1.0 / 3.0;
const BLANK: f64 = 0.75;

fn advance(letter: char) -> f64 {
    glyph(letter).map_or(BLANK, |glyph| glyph.advance)
}

fn width(line: &str) -> f64 {
    line.chars().map(advance).sum()
}

fn wrapped(text: &Text) -> Vec<String> {
    let mut lines = Vec::new();
    for paragraph in text.content.lines() {
        let (mut line, mut used) = (String::new(), 0.0);
        for word in paragraph.split_inclusive(' ') {
            if used > 0.0 && text.wrap_at.is_some_and(|most| used + width(word.trim_end()) > most) {
                lines.push(std::mem::take(&mut line));
                used = 0.0;
            }
            line += word;
            used += width(word);
        }
        lines.push(line);
    }
    lines
}

/// The characters of the text that are left blank.
pub fn missing(text: &Text) -> impl Iterator<Item = char> {
    text.content.chars().filter(|&letter| glyph(letter).is_none())
}

/// The box round its strokes, once `transform` has taken them to the sheet. `None` if it has none.
pub fn bounds(text: &Text, transform: &Transform) -> Option<Bounds> {
    let mut corners = Vec::new();
    let Ok(()) = set::<Infallible>(text, |stroke| {
        if let EntityShape::Polyline { vertices, .. } = stroke {
            corners.extend(vertices.into_iter().filter_map(|(at, _)| transform.transform_point3d(at)).map(Point3::xy));
        }
        Ok(())
    });
    (!corners.is_empty() && corners.iter().all(|corner| corner.is_finite())).then(|| Bounds::from_points(corners))
}

/// Hands each stroke to `draw`, in the text's own frame, until that fails.
pub fn set<E>(text: &Text, mut draw: impl FnMut(EntityShape) -> Result<(), E>) -> Result<(), E> {
    let lines = wrapped(text);
    let below_first = text.line_pitch * lines.len().saturating_sub(1) as f64;
    let mut baseline = match text.level {
        Level::Top => -1.0,
        Level::Middle => (below_first - 1.0) / 2.0,
        Level::Baseline => below_first,
        Level::Descenders => below_first + DESCENT,
    };
    for line in lines.iter().map(|line| line.trim_end()) {
        let natural = width(line);
        let (wide, high) = match text.stretch {
            None => (text.width_factor, 1.0),
            Some(TextFit::Width(span)) => (span / natural, 1.0),
            Some(TextFit::WidthAndHeight(span)) => (span / natural, span / natural / text.width_factor),
        };
        let mut pen = -natural * text.left_share;
        for letter in line.chars() {
            for stroke in glyph(letter).into_iter().flat_map(|glyph| glyph.strokes) {
                let place = |x: f64, y: f64| Point3::new((pen + x) * wide + y * text.slant, baseline + y, 0.0);
                let vertices = stroke.iter().map(|p| (place(p.x, p.y * high), 0.0)).collect();
                draw(EntityShape::Polyline { vertices, closed: false, normal: Vector3::zero() })?;
            }
            pen += advance(letter);
        }
        baseline -= text.line_pitch;
    }
    Ok(())
}
