//! Plain and staggered grids of one part, worked out on its exact size, so that they lose nothing to the search.

use super::item::{Item, ROUNDING};
use crate::geometry::{Bounds, Placement, Point, point, vector};
use crate::layout::collide::Pose;

/// Of the many ways to share a sheet between two blocks, or to stagger it, at most so many are tried.
const MOST_VARIANTS: usize = 48;

/// Copies of one part in a regular order. Each has its pose, and how far along X it reaches.
#[derive(Default)]
pub struct PartGrid {
    pub cells: Vec<(Pose, f64)>,
}

/// Where a grid is to lie.
#[derive(Clone, Copy)]
pub struct Area {
    pub bounds: Bounds,
    pub gap: f64,
    /// The most copies that are of use.
    pub wanted: usize,
}

impl PartGrid {
    /// The wanted cells that reach least far.
    pub fn new(mut cells: Vec<(Pose, f64)>, wanted: usize) -> Self {
        cells.sort_by(|a, b| a.1.total_cmp(&b.1));
        cells.truncate(wanted);
        Self { cells }
    }

    /// The one with more cells, or else the one that is plainly shorter, or else this one.
    pub fn or_better(self, other: Self) -> Self {
        /// Millimetres that are not worth a less tidy grid.
        const TRIFLE: f64 = 0.5;
        let reach = |grid: &Self| grid.cells.last().map_or(0.0, |&(_, reach)| reach);
        let is_shorter = other.cells.len() == self.cells.len() && reach(&other) < reach(&self) - TRIFLE;
        if other.cells.len() > self.cells.len() || is_shorter { other } else { self }
    }
}

/// How many things of a size fit in a length, one every `pitch`.
fn fitting(length: f64, size: f64, pitch: f64) -> usize {
    (((length - size + ROUNDING) / pitch).floor() + 1.0).max(0.0) as usize
}

/// The numbers from 1 to `most`, thinned out if those are too many.
fn variants(most: usize) -> impl Iterator<Item = usize> {
    (1..=most).rev().step_by(most / MOST_VARIANTS + 1)
}

/// The part at one angle, in its exact box.
#[derive(Clone, Copy)]
struct Boxed {
    angle: f64,
    bounds: Bounds,
}

impl Boxed {
    /// Rows and columns from the lower left corner of `within`.
    fn block(&self, within: Bounds, area: &Area) -> impl Iterator<Item = (Pose, f64)> {
        let (size, gap) = (self.bounds.size(), area.gap);
        let rows = fitting(within.height(), size.height, size.height + gap);
        let count = rows.saturating_mul(fitting(within.width(), size.width, size.width + gap));
        (0..count.min(area.wanted)).map(move |cell| {
            let x = within.min.x + (cell / rows) as f64 * (size.width + gap);
            let y = within.min.y + (cell % rows) as f64 * (size.height + gap);
            (Pose { at: point(x, y) - self.bounds.min.to_vector(), angle: self.angle }, x + size.width)
        })
    }
}

/// A block of one way, and in the strip that it leaves at its right or at its top, a block of the other.
fn with_rest(main: &Boxed, rest: &Boxed, within: Bounds, area: &Area) -> Vec<(Pose, f64)> {
    let size = main.bounds.size();
    let taken = |length: f64, side: f64| fitting(length, side, side + area.gap) as f64 * (side + area.gap);
    let corner = within.min + vector(taken(within.width(), size.width), taken(within.height(), size.height));
    let strips = [point(corner.x, within.min.y), point(within.min.x, corner.y)];
    let strips = strips.map(|start| Vec::from_iter(rest.block(Bounds::new(start, within.max), area)));
    main.block(within, area).chain(strips.into_iter().max_by_key(Vec::len).unwrap_or_default()).collect()
}

/// The best grid of the part's boxes: one block, or two at different angles, side by side or one above the other.
pub fn of_boxes(item: &Item, area: &Area) -> PartGrid {
    let boxed = |&angle: &f64| {
        let placement = Placement::new(angle, Point::origin(), Point::origin());
        Boxed { angle, bounds: item.shape.outline.placed(&placement).bounds() }
    };
    let mut ways: Vec<Boxed> = item.angles.iter().map(boxed).collect();
    ways.dedup_by(|a, b| (a.bounds.size() - b.bounds.size()).to_vector().length() < ROUNDING);
    let (all, gap) = (area.bounds, area.gap);
    let plain = ways.iter().map(|way| PartGrid::new(way.block(all, area).collect(), area.wanted));
    let mut best = plain.fold(PartGrid::default(), PartGrid::or_better);
    for (first, second) in ways.iter().flat_map(|first| ways.iter().map(move |second| (first, second))) {
        let size = first.bounds.size();
        let after = |start: f64, count: usize, side: f64| start + count as f64 * (side + gap);
        let beside = variants(fitting(all.width(), size.width, size.width + gap).min(area.wanted)).map(|columns| {
            let x = after(all.min.x, columns, size.width);
            [Bounds::new(all.min, point(x - gap, all.max.y)), Bounds::new(point(x, all.min.y), all.max)]
        });
        let above = variants(fitting(all.height(), size.height, size.height + gap).min(area.wanted)).map(|rows| {
            let y = after(all.min.y, rows, size.height);
            [Bounds::new(all.min, point(all.max.x, y - gap)), Bounds::new(point(all.min.x, y), all.max)]
        });
        for [one, other] in beside.chain(above).filter(|_| first.angle != second.angle) {
            best = best.or_better(PartGrid::new(
                [with_rest(first, second, one, area), with_rest(second, first, other, area)].concat(),
                area.wanted,
            ));
        }
    }
    best
}

/// The best staggered grid of the circles round the part. Each is stretched to the full height, which lets the
/// columns come closer.
pub fn of_discs(item: &Item, area: &Area) -> PartGrid {
    let (radius, angle) = (item.shape.radius, item.angles.first().copied().unwrap_or(0.0));
    let (centres, pitch) = (area.bounds.inflate(-radius, -radius), 2.0 * radius + area.gap);
    if centres.height() < 0.0 {
        return PartGrid::default();
    }
    // The columns use the odd and the even levels by turns, so three or more must be half a pitch apart.
    let most_steps = fitting(centres.height(), 0.0, pitch / 2.0).saturating_sub(1).max(1);
    let staggered = |steps: usize, rise: f64| {
        let run = (pitch * pitch - rise * rise).max(0.0).sqrt().max(pitch / 2.0);
        let cell = |column: usize, level: usize| {
            let at = point(centres.min.x + column as f64 * run, centres.min.y + level as f64 * rise);
            (Pose { at, angle }, at.x + radius)
        };
        let columns = (0..fitting(centres.width(), 0.0, run))
            .flat_map(|column| (column % 2..=steps).step_by(2).map(move |level| (column, level)));
        PartGrid::new(columns.map(|(column, level)| cell(column, level)).take(area.wanted).collect(), area.wanted)
    };
    // With a rise of a whole pitch, the columns can come no closer.
    let fewest_steps = ((centres.height() / pitch) as usize).max(1);
    let all = variants(most_steps + 1 - fewest_steps)
        .map(|more| fewest_steps + more - 1)
        .map(|steps| staggered(steps, centres.height() / steps as f64));
    all.fold(PartGrid::default(), PartGrid::or_better)
}
