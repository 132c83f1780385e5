//! Chooses the best grid for many copies of one part, of those in which every lead has room.

use super::grid::{self, Area, PartGrid};
use super::item::{ItemId, ROUNDING};
use super::lattice::interlocked;
use super::leads::all_have_room;
use super::packing::{PackedItem, Packing};
use crate::geometry::{Bounds, point};
use crate::layout::collide::PosedShape;

/// Where leads have no room, the gap is widened by each of these shares of what a lane lacks. The last allows for the
/// arcs, which the search takes for a little larger than they are.
const WIDENINGS: [f64; 4] = [0.25, 0.5, 1.02, 1.3];
/// A wall feels an arc as a little larger than it is, by up to this many millimetres.
const OFF_THE_WALLS: f64 = 0.7;
/// Walls take some of a grid's cells, so it is made with this many times as many.
const FOR_WALLS: usize = 4;

/// One family of grids, such as those of boxes.
type GridMaker<'a> = &'a dyn Fn(&Area) -> PartGrid;

/// Adds up to `wanted` copies beyond all other parts, and fixes all.
pub fn add_grid(packing: &mut Packing, item: ItemId, wanted: usize) {
    let start = if packing.own_parts().is_empty() { 0.0 } else { packing.used() + packing.gap };
    let bounds = Bounds::new(point(start, 0.0), point(packing.longest, packing.height));
    let bounds = if packing.has_walls() { bounds.inflate(-OFF_THE_WALLS, -OFF_THE_WALLS) } else { bounds };
    let grid = best_grid(packing, item, Area { bounds, gap: packing.gap, lane: 0.0, wanted });
    if !grid.cells.is_empty() {
        add_cells(packing, item, &grid);
        (packing.fixed, packing.length) = (packing.parts().len(), packing.used());
    }
}

fn add_cells(packing: &mut Packing, item: ItemId, grid: &PartGrid) {
    for &(pose, _) in &grid.cells {
        packing.add(PackedItem { item, placed: PosedShape::new(&packing.items[item].shape, pose) });
    }
}

fn best_grid(packing: &Packing, item: ItemId, tight: Area) -> PartGrid {
    let own = &packing.items[item];
    let of_boxes =
        |area: &Area| grid::of_boxes(own, &Area { gap: area.gap - tight.gap + packing.spacing.grid_gap, ..*area });
    let (of_discs, of_lattices) = (|area: &Area| grid::of_discs(own, area), |area: &Area| interlocked(own, area));
    if of_boxes(&Area { wanted: 1, ..tight }).cells.is_empty() {
        return PartGrid::default();
    }

    let lacking = packing.spacing.leads.map_or(0.0, |room| room.lane() - tight.gap).max(0.0);
    let wider = WIDENINGS.map(|share| Area { gap: tight.gap + share * lacking, ..tight });
    let with_lanes = [lacking + ROUNDING, WIDENINGS[3] * lacking].map(|lane| Area { lane, ..tight });
    let (wider, with_lanes) = if lacking > 0.0 { (&wider[..], &with_lanes[..]) } else { (&[][..], &[][..]) };
    let (wider, with_lanes) = ([&[tight], wider].concat(), [&[tight], with_lanes].concat());
    let families: [(GridMaker, &[Area]); 5] = [
        (&of_boxes, &with_lanes),
        (&of_boxes, &wider[1..]),
        (&of_discs, &wider),
        (&of_lattices, &with_lanes),
        (&of_lattices, &wider[1..]),
    ];

    let mut best = PartGrid::default();
    for (grid_in, areas) in families {
        // Each area is roomier than the last, so none after a loser can win.
        let mut winners =
            areas.iter().map(|area| between_walls(packing, item, area, grid_in)).take_while(|grid| grid.beats(&best));
        if let Some(grid) = winners.find(|grid| leads_have_room(packing, item, grid)) {
            best = grid;
        }
    }
    best
}

fn between_walls(packing: &Packing, item: ItemId, area: &Area, grid_in: GridMaker) -> PartGrid {
    if !packing.has_walls() {
        return grid_in(area);
    }
    let mut cells = grid_in(&Area { wanted: FOR_WALLS * area.wanted, ..*area }).cells;
    cells.retain(|&(pose, _)| !packing.is_in_a_wall(&PosedShape::new(&packing.items[item].shape, pose)));
    PartGrid::new(cells, area.wanted)
}

/// The parts that are there already are left out, since they can still make way.
fn leads_have_room(packing: &Packing, item: ItemId, grid: &PartGrid) -> bool {
    let mut trial = packing.clone();
    trial.restore(&packing.parts()[..packing.own_parts().start]);
    add_cells(&mut trial, item, grid);
    all_have_room(&mut trial)
}
