//! A turn and a shift, which keep every length and never mirror.

use super::plane::{Point, Vector, left_of, vector};

/// A cosine or a sine under this is only the rounding of a quarter turn.
const ROUNDING: f64 = 1e-14;

/// A turn about 0,0, and then a shift.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    /// The angle's cosine and sine.
    turn: Vector,
    shift: Vector,
}

impl Placement {
    /// Turns by `angle` radians anticlockwise, and takes `from` to `to`.
    pub fn new(angle: f64, from: Point, to: Point) -> Self {
        let [cos, sin] = [angle.cos(), angle.sin()].map(|share| if share.abs() < ROUNDING { 0.0 } else { share });
        let turned = Self { turn: vector(cos, sin), shift: Vector::zero() };
        Self { shift: to - turned.apply(from), ..turned }
    }

    /// The cosine and the sine of its turn, and the X and Y of its shift.
    pub fn to_array(self) -> [f64; 4] {
        [self.turn.x, self.turn.y, self.shift.x, self.shift.y]
    }

    /// The other way.
    pub fn from_array([cos, sin, x, y]: [f64; 4]) -> Self {
        Self { turn: vector(cos, sin), shift: vector(x, y) }
    }

    /// Where it takes a point.
    pub fn apply(&self, p: Point) -> Point {
        (p.to_vector() * self.turn.x + left_of(p.to_vector()) * self.turn.y + self.shift).to_point()
    }
}
