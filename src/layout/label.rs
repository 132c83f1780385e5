//! Marks a part with a name, on its own metal and clear of all that it has.

use super::part::Part;
use crate::geometry::{Bounds, Path, Piece, PieceIndex, Placement, Point, gap, point, turn, vector};
use crate::import::{LayerId, glyph};
use crate::nest::Line;
use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

/// The heights of the capitals that are tried, in millimetres. A plasma's mark is too wide for small letters.
const FOR_PLASMA: [f64; 3] = [12.0, 9.0, 6.0];
const FOR_LASER: [f64; 3] = [6.0, 4.5, 3.0];
/// A label keeps this far from edges, holes and other marks.
const CLEARANCE: f64 = 3.0;
/// It is tried at so many places across the part, and as many up it.
const PLACES: u32 = 25;
/// The font has ASCII only. These letters are written without their accents, and others as a question mark.
const ACCENTED: &str = "ÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåçèéêëìíîïñòóôõöøùúûüýÿ";
const PLAIN: &str = "AAAAAACEEEEIIIINOOOOOOUUUUYsaaaaaaceeeeiiiinoooooouuuuyy";

/// Adds the label's strokes to the part's marks, if it fits anywhere.
pub fn add_label(part: &mut Part, name: &str, layer: LayerId, is_for_plasma: bool) -> bool {
    let strokes = strokes_of(name);
    let written = Bounds::from_points(strokes.iter().flatten());
    let pieces: Vec<Piece> = part.paths().flat_map(Path::pieces).copied().collect();
    let metal = PartMetal { part, index: PieceIndex::new(pieces.iter().copied().enumerate()), pieces };
    let heights = if is_for_plasma { FOR_PLASMA } else { FOR_LASER };
    let found = heights.into_iter().find_map(|height| Some((height, metal.room_for(written.scale(height, height))?)));
    let Some((height, placement)) = found.filter(|_| !strokes.is_empty()) else { return false };
    for stroke in strokes {
        let corners: Vec<Point> = stroke.iter().map(|&corner| placement.apply(corner * height)).collect();
        let path = Path::new(corners.windows(2).map(|ends| Piece::line(ends[0], ends[1])).collect());
        part.marks.push(Line { path: Arc::new(path), layer, within: Vec::new() });
    }
    true
}

/// With capitals 1 high.
fn strokes_of(name: &str) -> Vec<Vec<Point>> {
    let (mut strokes, mut pen) = (Vec::new(), 0.0);
    for letter in name.chars() {
        let plain = ACCENTED.chars().zip(PLAIN.chars()).find(|&(accented, _)| accented == letter);
        let Some(glyph) = glyph(plain.map_or(letter, |(_, plain)| plain)).or_else(|| glyph('?')) else { continue };
        for mut stroke in glyph.strokes {
            stroke.dedup();
            stroke.iter_mut().for_each(|corner| corner.x += pen);
            strokes.extend((stroke.len() > 1).then_some(stroke));
        }
        pen += glyph.advance;
    }
    strokes
}

struct PartMetal<'a> {
    part: &'a Part,
    pieces: Vec<Piece>,
    index: PieceIndex,
}

impl PartMetal<'_> {
    /// The place for a box that is nearest the part's middle: along its longest edge, level, or upright.
    fn room_for(&self, label: Bounds) -> Option<Placement> {
        let (outline, bounds) = (self.part.outline(), self.part.outline().bounds());
        let share = |step: u32| (f64::from(step) + 0.5) / f64::from(PLACES);
        let place = |cell: u32| {
            bounds.min + vector(share(cell % PLACES) * bounds.width(), share(cell / PLACES) * bounds.height())
        };
        let mut places: Vec<Point> = (0..PLACES * PLACES).map(place).collect();
        places.retain(|&place| self.is_clear(&Piece::line(place, place)) && self.is_metal(place));
        places.sort_by(|a, b| a.distance_to(bounds.center()).total_cmp(&b.distance_to(bounds.center())));

        let lines = outline.pieces().iter().filter(|piece| piece.bend.is_none());
        let longest = lines.max_by(|a, b| a.length().total_cmp(&b.length())).map(|line| line.heading(0.0));
        let along = longest.map(|heading| turn(vector(1.0, 0.0), if heading.x < 0.0 { -heading } else { heading }));
        let angles = [0.0, FRAC_PI_2].into_iter().chain(along);
        let mut all =
            angles.flat_map(|angle| places.iter().map(move |&place| Placement::new(angle, label.center(), place)));
        all.find(|placement| self.holds(label, placement))
    }

    fn is_metal(&self, place: Point) -> bool {
        self.part.contours.iter().filter(|contour| contour.path.contains(place)).count() == 1
    }

    fn is_clear(&self, side: &Piece) -> bool {
        self.index.near(&[*side], CLEARANCE).into_iter().all(|near| gap(side, &self.pieces[near]).0 >= CLEARANCE)
    }

    /// Whether a box whose middle is on the metal has nothing near its sides, and nothing in it.
    fn holds(&self, Bounds { min, max }: Bounds, placement: &Placement) -> bool {
        let corners = [min, point(max.x, min.y), max, point(min.x, max.y), min].map(|corner| placement.apply(corner));
        let sides: Vec<Piece> = corners.windows(2).map(|ends| Piece::line(ends[0], ends[1])).collect();
        if !sides.iter().all(|side| self.is_clear(side)) {
            return false;
        }
        let frame = Path::new(sides);
        !self.part.paths().any(|path| frame.contains(path.start()))
    }
}
