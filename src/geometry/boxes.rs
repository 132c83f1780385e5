//! Groups boxes that meet.

use super::index::BoxIndex;
use super::plane::{Bounds, around};

/// The boxes, with all that meet made one.
pub fn united(boxes: impl Iterator<Item = Bounds>) -> impl Iterator<Item = Bounds> {
    /// The share of a box's size by which the ends of one outline may miss each other.
    const MISS: f64 = 0.01;
    let (mut index, mut all) = (BoxIndex::<usize>::default(), Vec::<Option<Bounds>>::new());
    for mut bounds in boxes {
        let reach = MISS * (bounds.width() + bounds.height());
        while let Some(met) = { index.near(bounds, reach).next() }
            && let Some(other) = Option::take(&mut all[met])
        {
            index.remove(met, other);
            bounds = around(bounds, other);
        }
        index.insert(all.len(), bounds);
        all.push(Some(bounds));
    }
    all.into_iter().flatten()
}
