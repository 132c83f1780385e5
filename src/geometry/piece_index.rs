//! Finds the pieces near a piece, even among concentric arcs, whose boxes all overlap.

use super::path::Path;
use super::piece::Piece;
use super::plane::{Bounds, Point, around, boxes_within};
use super::tolerance::TOUCH;

/// Groups this small are searched piece by piece.
const LEAF: usize = 8;

/// All that lies between two distances from a centre.
#[derive(Clone, Copy)]
struct Annulus {
    centre: Point,
    inner: f64,
    outer: f64,
}

impl Annulus {
    /// One about `centre` that holds the piece. An arc about much the same centre gets a thin one.
    fn holding(piece: &Piece, centre: Point) -> Self {
        let ends = centre.distance_to(piece.from).max(centre.distance_to(piece.to));
        let outer = piece
            .bend
            .map_or(ends, |bend| (centre.distance_to(bend.centre) + bend.radius).min(ends + piece.length() / 2.0));
        Self { centre, inner: piece.distance_to(centre), outer }
    }

    /// Never false for a piece that comes within `reach`.
    fn may_reach(&self, piece: &Piece, reach: f64) -> bool {
        let other = Self::holding(piece, self.centre);
        (other.inner - self.outer).max(self.inner - other.outer) <= reach + TOUCH
    }
}

struct IndexedPiece<I> {
    id: I,
    piece: Piece,
    bounds: Bounds,
}

/// What holds a group of pieces: a box and, if there are arcs, an annulus about the centre of the longest.
#[derive(Clone, Copy, Default)]
struct Envelope {
    bounds: Bounds,
    annulus: Option<Annulus>,
}

impl Envelope {
    fn of<I>(group: &[IndexedPiece<I>]) -> Self {
        let pieces = || group.iter().map(|entry| &entry.piece);
        let arcs = pieces().filter(|piece| piece.bend.is_some());
        let longest = arcs.max_by(|a, b| a.length().total_cmp(&b.length())).and_then(|arc| arc.bend);
        let both = |a: Annulus, b: Annulus| Annulus { inner: a.inner.min(b.inner), outer: a.outer.max(b.outer), ..a };
        Self {
            bounds: group.iter().map(|entry| entry.bounds).reduce(around).unwrap_or_default(),
            annulus: longest.and_then(|bend| pieces().map(|piece| Annulus::holding(piece, bend.centre)).reduce(both)),
        }
    }
}

/// A bounding volume hierarchy: halves of halves of the pieces, stored as a binary heap.
pub struct PieceIndex<I = usize> {
    entries: Vec<IndexedPiece<I>>,
    hulls: Vec<Envelope>,
}

impl<I: Copy + Ord> PieceIndex<I> {
    /// Pieces may share an id.
    pub fn new(pieces: impl IntoIterator<Item = (I, Piece)>) -> Self {
        let entry = |(id, piece): (I, Piece)| IndexedPiece { id, piece, bounds: piece.bounds() };
        let mut entries: Vec<IndexedPiece<I>> = pieces.into_iter().map(entry).collect();
        let mut hulls = vec![Envelope::default(); 2 * entries.len().div_ceil(LEAF).next_power_of_two() - 1];
        fill(&mut hulls, 0, &mut entries);
        Self { entries, hulls }
    }

    /// Every piece under the id of its path.
    pub fn of_paths<'a>(paths: impl IntoIterator<Item = (I, &'a Path)>) -> Self {
        Self::new(paths.into_iter().flat_map(|(id, path)| path.pieces().iter().map(move |&piece| (id, piece))))
    }

    /// The ids of all that comes within `reach` of one of `pieces`, and of some that is further: in order, each once.
    pub fn near(&self, pieces: &[Piece], reach: f64) -> Vec<I> {
        let mut found = Vec::new();
        for piece in pieces {
            self.search(0, &self.entries, &Query { piece, bounds: piece.bounds(), reach }, &mut found);
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    fn search(&self, node: usize, group: &[IndexedPiece<I>], query: &Query, found: &mut Vec<I>) {
        let hull = &self.hulls[node];
        if !query.reaches(&hull.bounds) || hull.annulus.is_some_and(|ring| !ring.may_reach(query.piece, query.reach)) {
            return;
        }
        if group.len() <= LEAF {
            found.extend(group.iter().filter(|entry| query.reaches(&entry.bounds)).map(|entry| entry.id));
        } else {
            let (first, second) = group.split_at(group.len() / 2);
            self.search(2 * node + 1, first, query, found);
            self.search(2 * node + 2, second, query, found);
        }
    }
}

struct Query<'a> {
    piece: &'a Piece,
    bounds: Bounds,
    reach: f64,
}

impl Query<'_> {
    fn reaches(&self, other: &Bounds) -> bool {
        boxes_within(other, &self.bounds, self.reach)
    }
}

/// Halves a group by the side of the boxes that varies most, which parts concentric arcs by their size.
fn fill<I>(hulls: &mut [Envelope], node: usize, group: &mut [IndexedPiece<I>]) {
    hulls[node] = Envelope::of(group);
    if group.len() <= LEAF {
        return;
    }
    let sides =
        |IndexedPiece { bounds, .. }: &IndexedPiece<I>| [bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y];
    let (mut least, mut most) = ([f64::MAX; 4], [f64::MIN; 4]);
    for entry in group.iter() {
        for (side, at) in sides(entry).into_iter().enumerate() {
            (least[side], most[side]) = (least[side].min(at), most[side].max(at));
        }
    }
    let spread = |side: usize| most[side] - least[side];
    let side = (0..least.len()).max_by(|&a, &b| spread(a).total_cmp(&spread(b))).unwrap_or(0);
    let middle = group.len() / 2;
    group.select_nth_unstable_by(middle, |a, b| sides(a)[side].total_cmp(&sides(b)[side]));
    let (first, second) = group.split_at_mut(middle);
    fill(hulls, 2 * node + 1, first);
    fill(hulls, 2 * node + 2, second);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::gap;
    use crate::geometry::testing::{any_point, circle, seeded};
    use proptest::prelude::*;

    #[test]
    fn a_circle_is_near_few_of_those_about_the_same_centre() {
        let circles: Vec<Path> = (1..1000).map(|i| circle(3.0, 4.0, 5.0 * f64::from(i))).collect();
        let index = PieceIndex::of_paths(circles.iter().enumerate());
        assert!(circles.iter().all(|circle| index.near(circle.pieces(), 1.0).len() <= 4 * LEAF));
    }

    proptest! {
        #![proptest_config(seeded(50))]

        #[test]
        fn it_misses_nothing_within_reach(drawn in prop::collection::vec((any_point(), any_point(), -3_i32..=3), 1..60)) {
            let pieces: Vec<Piece> = drawn.iter().map(|&(from, to, sweep)| Piece::bent(from, to, f64::from(sweep))).collect();
            let index = PieceIndex::new(pieces.iter().copied().enumerate());
            for piece in &pieces {
                let near = index.near(&[*piece], 5.0);
                prop_assert!((0..pieces.len()).all(|i| gap(piece, &pieces[i]).0 > 5.0 || near.contains(&i)));
            }
        }
    }
}
