//! A spatial index of numbered boxes.

use super::plane::{Bounds, Point};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

type IndexedBox<I> = GeomWithData<Rectangle<[f64; 2]>, I>;

fn item<I>(id: I, bounds: Bounds) -> IndexedBox<I> {
    IndexedBox::new(Rectangle::from_corners(bounds.min.to_array(), bounds.max.to_array()), id)
}

pub struct BoxIndex<I = usize>(RTree<IndexedBox<I>>);

impl<I> Default for BoxIndex<I> {
    fn default() -> Self {
        Self(RTree::new())
    }
}

impl BoxIndex {
    /// Numbers the boxes from 0.
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        Self::numbered(boxes.into_iter().enumerate())
    }
}

impl<I: Copy + PartialEq> BoxIndex<I> {
    /// An index of boxes that bring their own ids.
    pub fn numbered(boxes: impl IntoIterator<Item = (I, Bounds)>) -> Self {
        Self(RTree::bulk_load(boxes.into_iter().map(|(id, bounds)| item(id, bounds)).collect()))
    }

    /// Adds one box.
    pub fn insert(&mut self, id: I, bounds: Bounds) {
        self.0.insert(item(id, bounds));
    }

    /// Takes out the box that was added with this id and these bounds, if there is one.
    pub fn remove(&mut self, id: I, bounds: Bounds) {
        self.0.remove(&item(id, bounds));
    }

    /// The boxes within `reach` of `area` along both axes, in no useful order.
    pub fn near(&self, area: Bounds, reach: f64) -> impl Iterator<Item = I> + '_ {
        let area = area.inflate(reach, reach);
        let envelope = AABB::from_corners(area.min.to_array(), area.max.to_array());
        self.0.locate_in_envelope_intersecting(envelope).map(|item| item.data)
    }

    /// Every box with its distance from `p`, nearest first.
    pub fn outwards(&self, p: Point) -> impl Iterator<Item = (I, f64)> + '_ {
        self.0.nearest_neighbor_iter_with_distance_2(p.to_array()).map(|(item, square)| (item.data, square.sqrt()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::plane::{box_at, boxes_within, distance_to_box};
    use crate::geometry::testing::{any_point, seeded};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(50))]

        #[test]
        fn it_finds_what_a_scan_finds(centres in prop::collection::vec(any_point(), 1..60), p in any_point()) {
            let boxes: Vec<Bounds> = centres.iter().map(|&centre| box_at(centre, 8.0)).collect();
            let mut index = BoxIndex::new(boxes.iter().copied());
            index.remove(0, boxes[0]);
            let area = box_at(p, 10.0);
            let mut near: Vec<usize> = index.near(area, 20.0).collect();
            near.sort_unstable();
            let scanned: Vec<usize> = (1..boxes.len()).filter(|&i| boxes_within(&boxes[i], &area, 20.0)).collect();
            prop_assert_eq!(near, scanned);

            let outwards: Vec<(usize, f64)> = index.outwards(p).collect();
            prop_assert_eq!(outwards.len(), boxes.len() - 1);
            prop_assert!(outwards.is_sorted_by_key(|&(_, distance)| distance));
            prop_assert!(outwards.iter().all(|&(i, distance)| (distance - distance_to_box(p, &boxes[i])).abs() < 1e-9));
        }
    }
}
