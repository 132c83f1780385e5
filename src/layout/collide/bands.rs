//! Finds the boxes near a box, among boxes that move all the time. A tree would spend its time on the moves.

use crate::geometry::Bounds;

/// The sheet is cut into so many bands along each axis.
const BANDS: usize = 64;
const WORD: usize = u64::BITS as usize;

/// For each band, one bit for each box: whether it starts in or before that band, or ends in or after it.
#[derive(Clone)]
struct BandBits {
    started: [[u64; BANDS]; 2],
    not_ended: [[u64; BANDS]; 2],
}

/// Boxes are numbered from 0, and one that is not set is near nothing.
#[derive(Clone)]
pub struct Bands {
    blocks: Vec<BandBits>,
    bands_in_a_mm: [f64; 2],
}

impl Bands {
    /// Makes an empty index, for boxes that lie mostly between 0,0 and `size`.
    pub fn new(size: [f64; 2]) -> Self {
        Self { blocks: Vec::new(), bands_in_a_mm: size.map(|side| BANDS as f64 / side.max(1.0)) }
    }

    /// The first and the last band along each axis.
    fn spans(&self, bounds: &Bounds) -> [[usize; 2]; 2] {
        let band = |axis: usize, place: f64| ((place * self.bands_in_a_mm[axis]) as u32 as usize).min(BANDS - 1);
        [[band(0, bounds.min.x), band(0, bounds.max.x)], [band(1, bounds.min.y), band(1, bounds.max.y)]]
    }

    /// Moves a box. `None` is nowhere.
    pub fn shift(&mut self, number: usize, from: Option<&Bounds>, to: Option<&Bounds>) {
        while self.blocks.len() <= number / WORD {
            self.blocks.push(BandBits { started: [[0; BANDS]; 2], not_ended: [[0; BANDS]; 2] });
        }
        // Where each run of set bits begins or ends.
        let limits = |bounds: Option<&Bounds>| {
            bounds.map_or([[BANDS, 0]; 2], |bounds| self.spans(bounds).map(|[first, last]| [first, last + 1]))
        };
        let (old, new) = (limits(from), limits(to));
        let (block, bit) = (&mut self.blocks[number / WORD], 1 << (number % WORD));
        for axis in 0..2 {
            for (end, words) in [&mut block.started[axis], &mut block.not_ended[axis]].into_iter().enumerate() {
                let (a, b) = (old[axis][end], new[axis][end]);
                words[a.min(b)..a.max(b)].iter_mut().for_each(|word| *word ^= bit);
            }
        }
    }

    /// The boxes that meet `area`, and some more, in order.
    pub fn near(&self, area: Bounds) -> impl Iterator<Item = usize> {
        let [[left, right], [bottom, top]] = self.spans(&area);
        self.blocks.iter().enumerate().flat_map(move |(number, BandBits { started, not_ended })| {
            let mut bits = started[0][right] & not_ended[0][left] & started[1][top] & not_ended[1][bottom];
            std::iter::from_fn(move || {
                let lowest = (bits != 0).then(|| number * WORD + bits.trailing_zeros() as usize);
                bits &= bits.wrapping_sub(1);
                lowest
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::box_at;
    use crate::geometry::testing::{any_point, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(50))]

        #[test]
        fn after_any_moves_it_finds_what_a_scan_finds(moves in prop::collection::vec((0..90_usize, any_point()), 1..300), p in any_point()) {
            let (mut bands, mut boxes) = (Bands::new([80.0, 64.0]), [None; 90]);
            for (number, centre) in moves {
                let next = (centre.x < 90.0).then(|| box_at(centre, 8.0));
                bands.shift(number, std::mem::replace(&mut boxes[number], next).as_ref(), next.as_ref());
            }
            let (area, near) = (box_at(p, 15.0), Vec::from_iter(bands.near(box_at(p, 15.0))));
            prop_assert!(near.iter().all(|&number| boxes[number].is_some()));
            prop_assert!((0..90).all(|number| near.contains(&number) || boxes[number].is_none_or(|own| !own.intersects(&area))));
        }
    }
}
