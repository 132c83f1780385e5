//! Grids in which the copies interlock: a part and its half-turned twin, repeated in columns.

use super::grid::{Area, PartGrid};
use super::item::{Item, ROUNDING};
use super::packing::SLACK;
use crate::geometry::{Vector, around, vector};
use crate::layout::collide::PosedShape;
use rayon::prelude::*;
use std::f64::consts::PI;

/// The twin is tried at so many places to each side, and the next column at so many heights.
const TWIN_PLACES: i32 = 6;
const COLUMN_SHIFTS: u32 = 8;
/// The best place for the twin is then narrowed down so often.
const NARROWINGS: usize = 5;
/// A slide takes this many strides across the pattern, and then halves the last one so often.
const STRIDES: f64 = 16.0;
const HALVINGS: usize = 9;
/// The most angles that are tried.
const MOST_ANGLES: usize = 8;

/// One or two parts, and the steps from them to their repeats.
struct Lattice<'a> {
    motif: Vec<PosedShape<'a>>,
    /// The step along Y, within a column.
    up: f64,
    /// The step to the next column.
    across: Vector,
}

fn are_clear(one: &[PosedShape], other: &[PosedShape], shift: Vector, gap: f64) -> bool {
    let is_clear = |a: &PosedShape, b: PosedShape| {
        !a.bounds.inflate(gap, gap).intersects(&b.bounds)
            || (a.overlap(&b, gap, f64::MIN_POSITIVE).energy == 0.0 && !a.crosses(&b))
    };
    one.iter().all(|a| other.iter().all(|b| is_clear(a, b.moved(shift))))
}

/// Slides in from `far`, where it is clear, and gives the last clear distance. It goes no lower than `nearest`.
fn slide(far: f64, nearest: f64, is_clear: impl Fn(f64) -> bool) -> f64 {
    let (mut clear, mut stride) = (far, (far - nearest) / STRIDES);
    while clear - stride > nearest && is_clear(clear - stride) {
        clear -= stride;
    }
    for _ in 0..HALVINGS {
        stride /= 2.0;
        if is_clear(clear - stride) {
            clear -= stride;
        }
    }
    clear
}

impl<'a> Lattice<'a> {
    /// The motif in tight columns, with a `lane` more between them, and the next column at each of a few heights.
    fn all_of(motif: Vec<PosedShape<'a>>, gap: f64, lane: f64) -> Vec<Self> {
        let size = motif.iter().map(|placed| placed.bounds).reduce(around).unwrap_or_default().inflate(gap, gap).size();
        let is_clear = |shift: Vector| are_clear(&motif, &motif, shift, gap);
        let repeats = |pitch: f64, size: f64| 1..=(size / pitch) as i32;
        let up = lane
            + slide(size.height, size.height / STRIDES, |up| {
                repeats(up, size.height).all(|n| is_clear(vector(0.0, up * f64::from(n))))
            });
        let is_column_clear = |to: Vector| {
            let (lowest, highest) = (((-size.height - to.y) / up) as i32, ((size.height - to.y) / up) as i32);
            (lowest..=highest).all(|row| is_clear(to + vector(0.0, up * f64::from(row))))
        };
        let lattice = |shift: u32| {
            let rise = up * f64::from(shift) / f64::from(COLUMN_SHIFTS);
            let are_all_clear =
                |run: f64| repeats(run, size.width).all(|n| is_column_clear(vector(run, rise) * f64::from(n)));
            Self {
                motif: motif.clone(),
                up,
                across: vector(slide(size.width, size.width / STRIDES, are_all_clear), rise),
            }
        };
        (0..COLUMN_SHIFTS).map(lattice).collect()
    }

    /// The sheet that one part takes.
    fn share(&self) -> f64 {
        self.up * self.across.x / self.motif.len() as f64
    }

    /// Its grid, with the part numbered `first` in the lower left corner.
    fn grid(&self, first: usize, area: &Area) -> PartGrid {
        let (room, mut cells) = (area.bounds.inflate(ROUNDING, ROUNDING), Vec::new());
        let start = area.bounds.min - self.motif[first].bounds.min;
        let rows = (room.height() / self.up) as i64 + 1;
        for placed in &self.motif {
            let (placed, enough) = (placed.moved(start), cells.len() + area.wanted);
            let first_column = ((room.min.x - placed.bounds.min.x) / self.across.x).ceil() as i64;
            for column in (first_column..).map(|column| placed.moved(self.across * column as f64)) {
                if column.bounds.max.x > room.max.x || cells.len() >= enough {
                    break;
                }
                let lowest = ((room.min.y - column.bounds.min.y) / self.up).ceil() as i64;
                let copies = (lowest..lowest + rows).map(|row| column.moved(vector(0.0, self.up * row as f64)));
                let within = copies.take_while(|copy| copy.bounds.max.y <= room.max.y).take(area.wanted);
                cells.extend(within.map(|copy| (copy.pose, copy.bounds.max.x)));
            }
        }
        PartGrid::new(cells, area.wanted)
    }
}

/// The lattices of a part and its `twin`, which is let down on it at several places, and more closely round the best.
fn with_twin<'a>(part: PosedShape<'a>, twin: PosedShape<'a>, gap: f64, lane: f64) -> Vec<Lattice<'a>> {
    let size = around(part.bounds, twin.bounds).inflate(gap, gap).size();
    let lattices_at = |x: f64| {
        let y = slide(size.height, 0.0, |y| are_clear(&[part], &[twin], vector(x, y), gap));
        Lattice::all_of(vec![part, twin.moved(vector(x, y))], gap, lane)
    };
    let mut step = size.width / f64::from(TWIN_PLACES);
    let mut all: Vec<Lattice> =
        (-TWIN_PLACES..=TWIN_PLACES).flat_map(|place| lattices_at(step * f64::from(place))).collect();
    for _ in 0..NARROWINGS {
        step /= 2.0;
        let best =
            all.iter().min_by(|a, b| a.share().total_cmp(&b.share())).map_or(0.0, |best| best.motif[1].pose.at.x);
        all.extend([best - step, best + step].into_iter().flat_map(lattices_at));
    }
    all
}

/// The best grid of any lattice that is found.
pub fn interlocked(item: &Item, area: &Area) -> PartGrid {
    let gap = area.gap + SLACK;
    let best_at = |&angle: &f64| {
        let mut all = Lattice::all_of(vec![item.at(angle)], gap, area.lane);
        if let Some(&half_turn) = item.angles.iter().find(|&&other| ((other - angle).abs() - PI).abs() < ROUNDING) {
            all.extend(with_twin(item.at(angle), item.at(half_turn), gap, area.lane));
        }
        let grids = all.iter().flat_map(|lattice| (0..lattice.motif.len()).map(|first| lattice.grid(first, area)));
        grids.fold(PartGrid::default(), PartGrid::or_better)
    };
    let grids: Vec<PartGrid> = item.angles.par_iter().take(MOST_ANGLES).map(best_at).collect();
    grids.into_iter().fold(PartGrid::default(), PartGrid::or_better)
}
