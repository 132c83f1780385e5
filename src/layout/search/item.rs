//! A shape, and the ways in which it may lie on the stock.

use crate::geometry::{Point, Vector, turn, vector};
use crate::id::{IdVec, id};
use crate::layout::collide::{Hull, Pose, PosedShape, Shape};
use crate::settings::Rotate;
use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::Arc;

/// A side of the hull is worth laying along an edge of the sheet if it is this share of the longest.
const LONG_SIDE: f64 = 0.35;
const MOST_SIDES: usize = 4;
/// A part that may turn freely, and that fits on none of its sides, is tried at so many angles.
const SLANTS: usize = 3600;
/// A part that is this many millimetres too large only has rounded coordinates.
pub const ROUNDING: f64 = 1e-3;

id! {
    /// One of the items of a search, and the kind of part that it stands for.
    ItemId
}

/// A number of copies for each item.
pub type Counts = IdVec<ItemId, usize>;

/// One kind of part, as the search sees it.
pub struct Item {
    pub shape: Arc<Shape>,
    /// The likely angles at which it fits the sheet.
    pub angles: Vec<f64>,
    pub turns_freely: bool,
}

/// Whether a hull at this angle fits in `room`.
pub fn fits(hull: &Hull, angle: f64, room: [f64; 2]) -> bool {
    let size = size_at(hull, angle);
    size[0] <= room[0] + ROUNDING && size[1] <= room[1] + ROUNDING
}

fn size_at(hull: &Hull, angle: f64) -> [f64; 2] {
    hull.bounds_at(angle, vector(angle.cos(), angle.sin())).size().to_array()
}

/// The angles worth trying, of those at which a hull fits in `room`. None if it fits at no angle that is allowed.
pub fn angles_that_fit(hull: &Hull, rotate: Rotate, room: [f64; 2]) -> Vec<f64> {
    let fits = |&angle: &f64| fits(hull, angle, room);
    let mut angles = match rotate {
        Rotate::None => vec![0.0],
        Rotate::Half => vec![0.0, PI],
        Rotate::Quarter => {
            squaring_angle(hull).map(quarters).filter(|all| all.iter().any(fits)).unwrap_or(quarters(0.0)).into()
        }
        Rotate::Any => levelling_angles(hull).into_iter().flat_map(quarters).collect(),
    };
    angles.retain(fits);
    if angles.is_empty() && rotate == Rotate::Any {
        let sides = hull.sides().flat_map(|(_, direction)| quarters(to_level(direction)));
        let slants: Vec<f64> =
            (0..SLANTS).map(|step| TAU * step as f64 / SLANTS as f64).chain(sides).filter(fits).collect();
        angles.extend(slants.iter().step_by(slants.len() / (4 * MOST_SIDES) + 1));
    }
    angles
}

fn quarters(angle: f64) -> [f64; 4] {
    [0.0, PI, FRAC_PI_2, -FRAC_PI_2].map(|quarter| angle + quarter)
}

fn to_level(direction: Vector) -> f64 {
    turn(direction, vector(1.0, 0.0))
}

/// For a part that is drawn askew, the turn that lays a long side level and gives the smallest box.
fn squaring_angle(hull: &Hull) -> Option<f64> {
    /// A part is askew if it has no long side that is square already, and if turning takes this share off its box.
    const WORTH_SQUARING: f64 = 0.03;
    const SQUARE: f64 = 1e-6;
    let box_area = |angle: f64| size_at(hull, angle).iter().product::<f64>();
    let angles = levelling_angles(hull);
    if angles.iter().any(|angle| (2.0 * angle).sin().abs() < SQUARE) {
        return None;
    }
    let best = angles.into_iter().min_by(|&a, &b| box_area(a).total_cmp(&box_area(b)))?;
    (box_area(best) < (1.0 - WORTH_SQUARING) * box_area(0.0)).then_some(best)
}

/// The turns that lay the longest sides level, or else no turn. No two differ by a quarter turn.
fn levelling_angles(hull: &Hull) -> Vec<f64> {
    const SAME_SLANT: f64 = 0.002;
    let mut sides: Vec<_> = hull.sides().collect();
    sides.sort_by(|a, b| b.0.total_cmp(&a.0));
    let perimeter: f64 = sides.iter().map(|&(length, _)| length).sum();
    let long = sides.iter().take(MOST_SIDES).filter(|side| side.0 >= LONG_SIDE * sides[0].0.max(perimeter / TAU));
    let mut angles: Vec<f64> = Vec::new();
    for angle in long.map(|&(_, direction)| to_level(direction)) {
        if angles.iter().all(|other| (2.0 * (angle - other)).sin().abs() > SAME_SLANT) {
            angles.push(angle);
        }
    }
    if angles.is_empty() { vec![0.0] } else { angles }
}

impl Item {
    /// About the area that it takes, with its half of the gap.
    pub fn gross_area(&self, gap: f64) -> f64 {
        self.shape.area + (self.shape.outline.length() + gap * PI / 2.0) * gap / 2.0
    }

    /// Its shape turned by an angle, with the centre at 0,0.
    pub fn at(&self, angle: f64) -> PosedShape<'_> {
        PosedShape::new(&self.shape, Pose { at: Point::origin(), angle })
    }

    /// Its shape at the angle that takes the least length of sheet.
    pub fn narrowest(&self) -> PosedShape<'_> {
        let all = self.angles.iter().map(|&angle| self.at(angle));
        all.min_by(|a, b| a.bounds.width().total_cmp(&b.bounds.width())).unwrap_or_else(|| self.at(0.0))
    }
}
