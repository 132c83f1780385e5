//! Each blank as the search sees it: the items that fit it, and walls where it has no metal or a copy that stays.

use super::blank::Blank;
use super::bundles::Bundle;
use super::collide::{Pose, Shape, Solid};
use super::kinds::PartKind;
use super::search::{Bin, Item, ItemId};
use super::sheet::PartCopy;
use crate::geometry::{Point, vector};
use crate::id::IdSlice;
use crate::settings::{PartSpacing, Rotate};
use rayon::prelude::*;
use std::collections::HashMap;
use std::sync::Arc;

/// The shapes of the bundles and of all the walls are made together, since each must feel as far as any other reaches.
pub fn bins_of(
    blanks: &[&Blank],
    kinds: &[PartKind],
    bundles: &IdSlice<ItemId, Bundle>,
    spacing: &PartSpacing,
) -> Vec<Bin> {
    let &PartSpacing { margin, free_gap, leads, .. } = spacing;
    let off_the_edges = (margin - free_gap).max(0.0);
    // The search reserves no pierce for a copy that it does not move, so such a copy gets room for one all round.
    let off_the_kept = spacing.roomy(false).free_gap - free_gap;
    let holds_any = |kind: &&PartKind| blanks.iter().flat_map(|blank| &blank.kept).any(|copy| copy.lot == kind.lot);
    let kept_kinds: Vec<&PartKind> = kinds.iter().filter(holds_any).collect();
    let edges: Vec<Vec<Solid>> = blanks.iter().map(|blank| blank.plate.walls(off_the_edges)).collect();

    let mut solids: Vec<Solid> = bundles.iter().map(|bundle| bundle.solid.clone()).collect();
    solids.extend(kept_kinds.iter().map(|kind| Solid { extra_gap: Some(off_the_kept), ..kind.solid.clone() }));
    solids.extend(edges.iter().flatten().cloned());
    let mut shapes = Shape::all(solids, free_gap, leads).into_iter().map(Arc::new);
    let of_bundles: Vec<Arc<Shape>> = shapes.by_ref().take(bundles.len()).collect();
    let of_kept = KeptShapes::new(&kept_kinds, shapes.by_ref());

    let mut bins = Vec::new();
    for (Blank { plate, kept }, edges) in blanks.iter().zip(edges) {
        let (room, area) = (plate.room(margin), plate.area());
        let item = |(bundle, shape): (&Bundle, &Arc<Shape>)| Item {
            shape: shape.clone(),
            angles: bundle.angles_in(room),
            turns_freely: bundle.rotate == Rotate::Any,
        };
        let poses = edges.iter().map(|wall| Pose { at: wall.outline.bounds().center(), angle: 0.0 });
        let mut walls: Vec<(Arc<Shape>, Pose)> = shapes.by_ref().take(edges.len()).zip(poses).collect();
        walls.extend(kept.iter().filter_map(|copy| of_kept.wall(copy)));
        let taken: f64 = walls[edges.len()..].iter().map(|(shape, _)| shape.area).sum();
        walls.iter_mut().for_each(|(_, pose)| pose.at -= vector(margin, margin));
        bins.push(Bin {
            items: bundles.raw.par_iter().zip(&of_bundles).map(item).collect::<Vec<_>>().into(),
            room,
            walls,
            off_the_walls: if kept.is_empty() { off_the_edges } else { off_the_edges.max(off_the_kept) },
            area,
            share_of_box: ((area - taken) / plate.edge.bounds().area()).max(f64::EPSILON),
            is_single: blanks[bins.len()].is_single(),
        });
    }
    bins
}

/// By the numbers of a lot and of a part: its shape as a wall, and where the centre of that is drawn.
struct KeptShapes(HashMap<(usize, usize), (Arc<Shape>, Point)>);

impl KeptShapes {
    /// Takes one of the `shapes` for each kind.
    fn new(kinds: &[&PartKind], shapes: impl Iterator<Item = Arc<Shape>>) -> Self {
        let mut all = HashMap::new();
        for (kind, shape) in kinds.iter().zip(shapes) {
            all.extend(kind.twins.iter().map(|&(part, centre)| ((kind.lot, part), (shape.clone(), centre))));
        }
        Self(all)
    }

    /// `None` for all but the first of some parts that move as one.
    fn wall(&self, copy: &PartCopy) -> Option<(Arc<Shape>, Pose)> {
        let (shape, centre) = self.0.get(&(copy.lot, copy.part))?;
        let [cos, sin, ..] = copy.placement.to_array();
        Some((shape.clone(), Pose { at: copy.placement.apply(*centre), angle: sin.atan2(cos) }))
    }
}
