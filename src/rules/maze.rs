//! A way through a tight nest, by A* on a fine grid. A visibility graph has too many legs to try there.

use crate::geometry::{Bounds, Piece, Point, vector};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// Millimetres between the grid's points, so that every web has a row of them.
const STEP: f64 = 1.5;
/// The points that one search may visit, and its weight on the distance left.
const MOST_VISITS: usize = 200_000;
const GREED: f64 = 2.0;
/// The first leg and the last may be this many steps long, to get clear of the cuts there.
const AT_THE_ENDS: i32 = 5;
const DIRECTIONS: [[i32; 2]; 8] = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];

/// A point of the grid, in steps from the start.
type GridNode = [i32; 2];

/// The points between the ends of `straight`, from the last to the first, of a way within `area` whose legs are all clear.
pub fn way_through(straight: &Piece, area: &Bounds, is_clear: impl Fn(&Piece) -> bool) -> Option<Vec<Point>> {
    let place = |[x, y]: GridNode| straight.from + vector(f64::from(x), f64::from(y)) * STEP;
    let start: GridNode = [0, 0];
    // For each point that is reached: from where, and the length so far.
    let mut reached: HashMap<GridNode, (GridNode, f64)> = HashMap::from([(start, (start, 0.0))]);
    let mut open = BinaryHeap::from([Reverse((0, start))]);
    while let Some(Reverse((_, node))) = open.pop().filter(|_| reached.len() < MOST_VISITS) {
        let last_leg = Piece::line(place(node), straight.to);
        if last_leg.length() <= f64::from(AT_THE_ENDS) * STEP && is_clear(&last_leg) {
            let back = std::iter::successors(Some(node), |later| reached.get(later).map(|&(earlier, _)| earlier));
            return Some(back.take_while(|&own| own != start).map(place).collect());
        }
        let so_far = reached.get(&node)?.1;
        let strides = if node == start { AT_THE_ENDS } else { 1 };
        for next in (1..=strides).flat_map(|steps| DIRECTIONS.map(|[x, y]| [node[0] + steps * x, node[1] + steps * y]))
        {
            let leg = Piece::line(place(node), place(next));
            if !reached.contains_key(&next) && area.contains_inclusive(leg.to) && is_clear(&leg) {
                let length = so_far + leg.length();
                reached.insert(next, (node, length));
                open.push(Reverse((((length + GREED * leg.to.distance_to(straight.to)) * 1e3) as u64, next)));
            }
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{gap, point};

    #[test]
    fn it_finds_the_one_narrow_door_in_a_wall() {
        let (straight, area) =
            (Piece::line(point(5.0, 5.0), point(95.0, 5.0)), Bounds::new(point(0.0, 0.0), point(100.0, 99.0)));
        let way = |door: f64| {
            let walls =
                [(-1.0, 80.0), (80.0 + door, 101.0)].map(|(from, to)| Piece::line(point(50.0, from), point(50.0, to)));
            way_through(&straight, &area, |leg| walls.iter().all(|wall| gap(leg, wall).0 > 0.5))
        };
        assert!(way(3.0).unwrap().iter().any(|place| place.y > 80.0));
        assert_eq!(way(0.5), None);
    }
}
