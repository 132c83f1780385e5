//! A stop's entries as a few straight chords, priced four at a time. The search asks for a best pierce
//! millions of times; a tenth of a millimetre of error changes no order, and relaxing removes it.

use super::rough::RoughPierce;
use crate::geometry::{Bounds, Piece, Point, Vector, unit, vector};
use crate::route::stop::Entries;
use wide::f32x4;

/// Millimetres that a chord may stray from its contour.
const TOLERANCE: f64 = 0.1;
/// Bounds the time of one question; a richer contour gets coarser chords.
const MOST_CHORDS: usize = 96;
/// A large contour starts coarser, at this share of its diagonal.
const FINEST_SHARE: f64 = 1e-4;
/// Past one part in this many of the diagonal, chords no longer show the shape.
const COARSEST_PARTS: f64 = 50.0;
/// Exits may stray this many times as far as pierces, or leads round an arc would never merge.
const SHIFT_LENIENCE: f64 = 5.0;
/// A longer run is split in its middle half.
const LONG_RUN: usize = 64;
/// Keeps two points on a chord's own line from dividing by zero.
const NO_HEIGHT: f32 = 1e-9;

#[derive(Clone, Copy)]
struct Chord {
    from: Point,
    to: Point,
    /// The way from the pierce point to the exit.
    shift: Vector,
    penalty: f64,
}

/// Four chords: start, unit direction and length, about `Chords::origin`.
struct Lanes {
    x: f32x4,
    y: f32x4,
    ux: f32x4,
    uy: f32x4,
    length: f32x4,
}

/// The chords of one stop.
pub struct Chords {
    origin: Point,
    lanes: Vec<Lanes>,
    /// Shift in x and y, and penalty, beside each of `lanes`; empty where all are zero.
    extras: Vec<[f32x4; 3]>,
    pub bounds: Bounds,
    /// No pierce point is further than this from the middle of `bounds`.
    pub radius: f64,
    /// The longest shift: the most air that a cut can cover with the torch on.
    pub carry: f64,
    /// Pierce point and exit may be swapped, so a section holding this stop may be run backwards.
    pub reversible: bool,
}

impl Chords {
    /// Chords that keep each exit and penalty.
    pub fn new(entries: &Entries) -> Self {
        Self::of(chords(entries), !matches!(entries, Entries::Listed(_)))
    }

    /// With each pierce point and exit drawn together to their middle, which makes every section reversible.
    pub fn symmetric(entries: &Entries) -> Self {
        let mut chords = chords(entries);
        if matches!(entries, Entries::Listed(_)) {
            for chord in &mut chords {
                let half = chord.shift / 2.0;
                *chord = Chord { from: chord.from + half, to: chord.to + half, shift: Vector::zero(), penalty: 0.0 };
            }
        }
        Self::of(chords, true)
    }

    fn of(chords: Vec<Chord>, reversible: bool) -> Self {
        let bounds = Bounds::from_points(chords.iter().flat_map(|chord| [chord.from, chord.to]));
        let origin = bounds.center();
        let lane = |four: &[Chord], value: &dyn Fn(&Chord) -> f64| {
            f32x4::from_array(std::array::from_fn(|i| value(&four[i.min(four.len() - 1)]) as f32))
        };
        let heading = |chord: &Chord| {
            Some(unit(chord.to - chord.from)).filter(|v| *v != Vector::zero()).unwrap_or(vector(1.0, 0.0))
        };
        let lanes = chords.chunks(4).map(|four| Lanes {
            x: lane(four, &|chord| chord.from.x - origin.x),
            y: lane(four, &|chord| chord.from.y - origin.y),
            ux: lane(four, &|chord| heading(chord).x),
            uy: lane(four, &|chord| heading(chord).y),
            length: lane(four, &|chord| chord.from.distance_to(chord.to)),
        });
        let carry = chords.iter().map(|chord| chord.shift.length()).fold(0.0, f64::max);
        let plain = carry == 0.0 && chords.iter().all(|chord| chord.penalty == 0.0);
        let extras = chords.chunks(4).filter(|_| !plain).map(|four| {
            [lane(four, &|chord| chord.shift.x), lane(four, &|chord| chord.shift.y), lane(four, &|chord| chord.penalty)]
        });
        let radius =
            chords.iter().flat_map(|chord| [chord.from, chord.to]).map(|p| p.distance_to(origin)).fold(0.0, f64::max);
        Self { origin, lanes: lanes.collect(), extras: extras.collect(), bounds, radius, carry, reversible }
    }

    /// The best pierce between `a` and `b`.
    pub fn via(&self, a: Point, b: Point) -> RoughPierce {
        if self.extras.is_empty() { self.cheapest::<false>(a, b) } else { self.cheapest::<true>(a, b) }
    }

    /// The mirror rule of `geometry::via`, on every chord.
    fn cheapest<const EXTRAS: bool>(&self, a: Point, b: Point) -> RoughPierce {
        let local = |p: Point| (f32x4::splat((p.x - self.origin.x) as f32), f32x4::splat((p.y - self.origin.y) as f32));
        let ((ax, ay), (bx, by)) = (local(a), local(b));
        let (mut least, mut best_along, mut best_row) = (f32x4::splat(f32::MAX), f32x4::ZERO, f32x4::ZERO);
        let mut row = f32x4::ZERO;
        for (i, lanes) in self.lanes.iter().enumerate() {
            let [dx, dy, penalty] = if EXTRAS { self.extras[i] } else { [f32x4::ZERO; 3] };
            let (bx, by) = if EXTRAS { (bx - dx, by - dy) } else { (bx, by) };
            let foot_and_height = |x: f32x4, y: f32x4| {
                let (x, y) = (x - lanes.x, y - lanes.y);
                (x * lanes.ux + y * lanes.uy, (x * lanes.uy - y * lanes.ux).abs())
            };
            let ((foot_a, height_a), (foot_b, height_b)) = (foot_and_height(ax, ay), foot_and_height(bx, by));
            let share = height_a / (height_a + height_b + f32x4::splat(NO_HEIGHT));
            let along = (foot_a + (foot_b - foot_a) * share).fast_max(f32x4::ZERO).fast_min(lanes.length);
            let leg = |foot: f32x4, height: f32x4| ((foot - along) * (foot - along) + height * height).sqrt();
            let air = leg(foot_a, height_a) + leg(foot_b, height_b);
            let cost = if EXTRAS { air + penalty } else { air };
            let better = cost.simd_lt(least);
            least = cost.fast_min(least);
            (best_along, best_row) = (better.select(along, best_along), better.select(row, best_row));
            row += f32x4::ONE;
        }
        let lane = least.simd_eq(f32x4::splat(least.reduce_min())).to_bitmask().trailing_zeros() as usize & 3;
        let pick = |values: &f32x4| f64::from(values.as_array()[lane]);
        let row = pick(&best_row) as usize;
        let (lanes, along) = (&self.lanes[row], pick(&best_along));
        let at =
            self.origin + vector(pick(&lanes.x) + pick(&lanes.ux) * along, pick(&lanes.y) + pick(&lanes.uy) * along);
        if !EXTRAS {
            return RoughPierce::point(at);
        }
        let [dx, dy, penalty] = &self.extras[row];
        RoughPierce { at, exit: at + vector(pick(dx), pick(dy)), penalty: pick(penalty) }
    }
}

fn chords(entries: &Entries) -> Vec<Chord> {
    let mut tolerance = TOLERANCE.max(entries.bounds().size().to_vector().length() * FINEST_SHARE);
    loop {
        let mut fine = Vec::new();
        for entry in entries.iter() {
            let count = entry.pierce.chords(tolerance);
            fine.extend((0..count).map(|i| {
                let at = |share: f64| (i as f64 + share) / count as f64;
                let shift = entry.exit.at(at(0.5)) - entry.pierce.at(at(0.5));
                Chord { from: entry.pierce.at(at(0.0)), to: entry.pierce.at(at(1.0)), shift, penalty: entry.penalty }
            }));
        }
        let mut merged = Vec::new();
        for run in fine.chunk_by(|a, b| a.to.distance_to(b.from) < tolerance && a.penalty == b.penalty) {
            merge(run, tolerance, &mut merged);
        }
        // Scattered entries never merge, so past some coarseness they are thinned out instead.
        if merged.len() <= MOST_CHORDS || tolerance > entries.bounds().size().to_vector().length() / COARSEST_PARTS {
            return merged.iter().step_by(merged.len().div_ceil(MOST_CHORDS).max(1)).copied().collect();
        }
        tolerance *= 2.0;
    }
}

/// Douglas and Peucker's simplification, splitting in the middle half so that its depth is bounded.
fn merge(run: &[Chord], tolerance: f64, merged: &mut Vec<Chord>) {
    let whole = Chord { from: run[0].from, to: run[run.len() - 1].to, ..run[run.len() / 2] };
    let line = Piece::line(whole.from, whole.to);
    let error =
        |i: usize| line.distance_to(run[i].from).max((run[i - 1].shift - whole.shift).length() / SHIFT_LENIENCE);
    match (1..run.len()).map(|i| (error(i), i)).max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((worst, split)) if worst > tolerance => {
            let (first, second) =
                run.split_at(if run.len() > LONG_RUN { split.clamp(run.len() / 4, run.len() * 3 / 4) } else { split });
            merge(first, tolerance, merged);
            merge(second, tolerance, merged);
        }
        _ => merged.push(whole),
    }
}
