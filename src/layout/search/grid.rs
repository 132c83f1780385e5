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
    /// Every second gap between rows, or else between columns, is wider by this, to have room for leads.
    pub lane: f64,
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

    /// Whether it has more cells, or as many and is plainly shorter.
    pub fn beats(&self, other: &Self) -> bool {
        /// Millimetres that are not worth a less tidy grid.
        const TRIFLE: f64 = 0.5;
        let reach = |grid: &Self| grid.cells.last().map_or(0.0, |&(_, reach)| reach);
        let is_shorter = self.cells.len() == other.cells.len() && reach(self) < reach(other) - TRIFLE;
        self.cells.len() > other.cells.len() || is_shorter
    }

    /// This one, unless the other beats it.
    pub fn or_better(self, other: Self) -> Self {
        if other.beats(&self) { other } else { self }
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

/// The boxes of a row or a column. They come in pairs, with a lane between the two, and an odd one has its own.
#[derive(Clone, Copy)]
struct Pitch {
    size: f64,
    gap: f64,
    lane: f64,
}

impl Pitch {
    /// Where the box with this number starts.
    fn start(&self, number: usize) -> f64 {
        number as f64 * (self.size + self.gap) + number.div_ceil(2) as f64 * self.lane
    }

    /// How many fit in a length.
    fn count(&self, length: f64) -> usize {
        let pair = self.start(2);
        let pairs = fitting(length, pair - self.gap, pair);
        2 * pairs + usize::from(self.start(2 * pairs + 1) - self.gap <= length + ROUNDING)
    }
}

/// The part at one angle, in its exact box.
#[derive(Clone, Copy)]
struct Boxed {
    angle: f64,
    bounds: Bounds,
    columns: Pitch,
    rows: Pitch,
}

impl Boxed {
    /// Rows and columns from the lower left corner of `within`.
    fn block(&self, within: Bounds, area: &Area) -> impl Iterator<Item = (Pose, f64)> {
        let rows = self.rows.count(within.height());
        let count = rows.saturating_mul(self.columns.count(within.width()));
        (0..count.min(area.wanted)).map(move |cell| {
            let corner = within.min + vector(self.columns.start(cell / rows), self.rows.start(cell % rows));
            (Pose { at: corner - self.bounds.min.to_vector(), angle: self.angle }, corner.x + self.columns.size)
        })
    }
}

/// A block of one way, and in the strip that it leaves at its right or at its top, a block of the other.
fn with_rest(main: &Boxed, rest: &Boxed, within: Bounds, area: &Area) -> Vec<(Pose, f64)> {
    let taken = |pitch: Pitch, length: f64| pitch.start(pitch.count(length));
    let corner = within.min + vector(taken(main.columns, within.width()), taken(main.rows, within.height()));
    let strips = [point(corner.x, within.min.y), point(within.min.x, corner.y)];
    let strips = strips.map(|start| Vec::from_iter(rest.block(Bounds::new(start, within.max), area)));
    main.block(within, area).chain(strips.into_iter().max_by_key(Vec::len).unwrap_or_default()).collect()
}

/// The ways for a part to lie in a block, of which no two take the same room.
fn ways_of(item: &Item, area: &Area) -> Vec<Boxed> {
    let turned = |&angle: &f64| {
        (angle, item.shape.outline.placed(&Placement::new(angle, Point::origin(), Point::origin())).bounds())
    };
    let mut boxes: Vec<(f64, Bounds)> = item.angles.iter().map(turned).collect();
    boxes.dedup_by(|a, b| (a.1.size() - b.1.size()).to_vector().length() < ROUNDING);
    let lanes: &[[f64; 2]] = if area.lane > 0.0 { &[[0.0, area.lane], [area.lane, 0.0]] } else { &[[0.0; 2]] };
    let mut ways = Vec::new();
    for (angle, bounds) in boxes {
        for &[of_columns, of_rows] in lanes {
            let columns = Pitch { size: bounds.width(), gap: area.gap, lane: of_columns };
            ways.push(Boxed {
                angle,
                bounds,
                columns,
                rows: Pitch { size: bounds.height(), gap: area.gap, lane: of_rows },
            });
        }
    }
    ways
}

/// The best grid of the part's boxes: one block, or two at different angles, side by side or one above the other.
pub fn of_boxes(item: &Item, area: &Area) -> PartGrid {
    let (ways, all, gap) = (ways_of(item, area), area.bounds, area.gap);
    let plain = ways.iter().map(|way| PartGrid::new(way.block(all, area).collect(), area.wanted));
    let mut best = plain.fold(PartGrid::default(), PartGrid::or_better);
    for (first, second) in ways.iter().flat_map(|first| ways.iter().map(move |second| (first, second))) {
        let beside = variants(first.columns.count(all.width()).min(area.wanted)).map(|columns| {
            let x = all.min.x + first.columns.start(columns);
            [Bounds::new(all.min, point(x - gap, all.max.y)), Bounds::new(point(x, all.min.y), all.max)]
        });
        let above = variants(first.rows.count(all.height()).min(area.wanted)).map(|rows| {
            let y = all.min.y + first.rows.start(rows);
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

/// Lines of discs, of which every second is shifted along itself.
struct Stagger {
    /// The step within a line, and that shift.
    pitch: f64,
    shift: f64,
}

impl Stagger {
    /// Those worth trying for discs that are `least` apart, on lines of this length: the tight ones with all the shift
    /// that the length has to spare, and those that are stretched to the full length, which lets the lines come closer.
    fn all(length: f64, least: f64) -> Vec<Self> {
        let most_steps = fitting(length, 0.0, least / 2.0).saturating_sub(1).max(1);
        // With a shift of a whole pitch, the lines can come no closer.
        let fewest_steps = ((length / least) as usize).max(1);
        let shifts = variants(most_steps + 1 - fewest_steps).map(|more| length / (fewest_steps + more - 1) as f64);
        let mut all: Vec<Self> = shifts.map(|shift| Self { pitch: (2.0 * shift).max(least), shift }).collect();
        all.push(Self { pitch: least, shift: (length % least).min(least / 2.0) });
        all
    }

    /// The distance from one line to the next.
    fn run(&self, least: f64) -> f64 {
        (least * least - self.shift * self.shift).max(0.0).sqrt().max(least / 2.0)
    }

    /// The places along a line of this length, which has this number.
    fn places(&self, line: usize, length: f64) -> impl Iterator<Item = f64> {
        let first = (line % 2) as f64 * self.shift;
        (0..fitting(length, first, self.pitch)).map(move |step| first + step as f64 * self.pitch)
    }
}

/// The best staggered grid of the circles round the part, in columns or in rows.
pub fn of_discs(item: &Item, area: &Area) -> PartGrid {
    let (radius, angle) = (item.shape.radius, item.angles.first().copied().unwrap_or(0.0));
    let (centres, least) = (area.bounds.inflate(-radius, -radius), 2.0 * radius + area.gap);
    let (width, height) = (centres.width(), centres.height());
    if width < 0.0 || height < 0.0 {
        return PartGrid::default();
    }
    let cell = |x: f64, y: f64| (Pose { at: centres.min + vector(x, y), angle }, centres.min.x + x + radius);
    let mut best = PartGrid::default();
    for stagger in &Stagger::all(height, least) {
        let run = stagger.run(least);
        let column = |line: usize| stagger.places(line, height).map(move |y| cell(line as f64 * run, y));
        let cells = (0..fitting(width, 0.0, run)).flat_map(column).take(area.wanted);
        best = best.or_better(PartGrid::new(cells.collect(), area.wanted));
    }
    for stagger in &Stagger::all(width, least) {
        let (run, mut cells) = (stagger.run(least), Vec::new());
        let rows = fitting(height, 0.0, run).min(area.wanted);
        for line in 0..rows {
            cells.extend(stagger.places(line, width).take(area.wanted / rows + 2).map(|x| cell(x, line as f64 * run)));
        }
        best = best.or_better(PartGrid::new(cells, area.wanted));
    }
    best
}
