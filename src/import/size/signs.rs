//! Weighs whether a drawing is in the units that it states. Headers are often wrong, or missing.
//!
//! Each sign counts for or against one other unit. They are judged on the numbers as drawn.

use crate::geometry::{Bounds, Piece, around};
use crate::import::drawing::Curve;
use crate::settings::{INCH, Units};

/// This many points make a size doubtful.
const DOUBTFUL: i32 = 2;
/// The sides, in mm, of a large common table; and beyond which no table could hold a job.
const LARGE_TABLE: [f64; 2] = [6100.0, 2600.0];
const ANY_TABLE: [f64; 2] = [12_500.0, 4000.0];
/// Few jobs are smaller than the first of these, in mm. Under the second it is a small part, and with no units stated
/// so is one under the third.
const TINY: f64 = 10.0;
const SMALL: f64 = 26.0;
const SMALL_IF_UNSTATED: f64 = 50.0;
/// Most jobs are shorter than this, in mm.
const LONG: f64 = 1500.0;
/// Loops under this many mm are finer than tables cut, and bolt holes are over the second.
const TOO_FINE: f64 = 1.2;
const BOLT_HOLE: f64 = 2.0;
/// Plasma cuts few whole jobs that are under the first of these, in mm, and no bolt hole under the second.
const SMALL_FOR_PLASMA: f64 = 50.0;
const PLASMA_BOLT_HOLE: f64 = 5.0;
/// A drawing in inches seldom has no hole under the first of these, and hardly ever none under the second.
const WIDE_HOLE: f64 = 3.0;
const HUGE_HOLE: f64 = 20.0;
/// Ends that miss by under this, as drawn, would be a visible gap in inches and a finer one than CAD leaves in mm.
const FINE_GAP: std::ops::Range<f64> = 0.002..0.02;
/// So many different lengths are artwork, which nobody cuts a thumb wide.
const INTRICATE: usize = 100;
/// Lengths that are looked at, and how near a round number must be.
const MOST_LENGTHS: usize = 2000;
const ROUND: f64 = 0.002;
/// The sides of American stock, in inches, and the share of one that a nest fills.
const STOCK_SIDES: [f64; 5] = [48.0, 60.0, 96.0, 120.0, 144.0];
const FILLED: f64 = 0.96;

/// How the drawing was read.
pub struct UnitsAsRead {
    /// Millimetres in one unit.
    pub unit: f64,
    pub is_assumed: bool,
    /// Whether the file says that it is metric, apart from naming a unit.
    pub is_metric: Option<bool>,
    /// All of the job is the drawing, and a plasma torch is to cut it.
    pub is_a_plasma_job: bool,
}

/// Another unit that fits the drawing better.
#[derive(Debug, PartialEq)]
pub struct SizeDoubt {
    pub likelier: Units,
    /// Width and height in that unit.
    pub size: [f64; 2],
    /// As it was read, no table could hold it.
    pub is_impossible: bool,
}

/// `None` if the size is believable, or no other unit would make it so. `curves` and `bounds` are in mm, as read.
pub fn doubt(reading: &UnitsAsRead, curves: &[Curve], bounds: &Bounds) -> Option<SizeDoubt> {
    let size = bounds.size().to_array().map(|side| side / reading.unit);
    let sides = [size[0].max(size[1]), size[0].min(size[1])];
    let fits = |unit: f64, table: [f64; 2]| sides[0] * unit <= table[0] && sides[1] * unit <= table[1];
    let is_ordinary = |unit: f64| sides[0] * unit >= TINY && fits(unit, LARGE_TABLE);
    let signs = || Signs::of(curves, reading.unit, sides);

    if reading.unit <= 1.0 {
        let is_doubtful = reading.unit == 1.0 && is_ordinary(INCH) && signs().for_inches(reading) >= DOUBTFUL;
        return is_doubtful.then_some(SizeDoubt { likelier: Units::Inch, size, is_impossible: false });
    }
    let others = [(Units::Mm, 1.0), (Units::Inch, INCH)];
    let (likelier, _) = others.into_iter().find(|&(_, unit)| unit < reading.unit && is_ordinary(unit))?;
    let is_doubtful = !fits(reading.unit, LARGE_TABLE) || (reading.unit == INCH && signs().for_mm(reading) >= DOUBTFUL);
    is_doubtful.then_some(SizeDoubt { likelier, size, is_impossible: !fits(reading.unit, ANY_TABLE) })
}

/// What the drawing's own numbers look like.
struct Signs {
    /// The longer first.
    sides: [f64; 2],
    /// How far across each closed curve is, smallest first.
    loops: Vec<f64>,
    /// The different lengths of lines and diameters of arcs.
    lengths: Vec<f64>,
    has_fine_gaps: bool,
}

impl Signs {
    fn of(curves: &[Curve], unit: f64, sides: [f64; 2]) -> Self {
        let (mut loops, mut has_fine_gaps) = (Vec::new(), false);
        for pieces in curves.iter().map(|curve| &curve.pieces) {
            let [first, .., last] = &pieces[..] else { continue };
            let (gap, bounds) =
                (first.from.distance_to(last.to) / unit, pieces.iter().map(Piece::bounds).reduce(around));
            has_fine_gaps |= FINE_GAP.contains(&gap);
            loops
                .extend(bounds.filter(|_| gap < FINE_GAP.end).map(|bounds| bounds.width().max(bounds.height()) / unit));
        }
        loops.sort_by(f64::total_cmp);
        let measure = |piece: &Piece| piece.bend.map_or(piece.length(), |bend| 2.0 * bend.radius) / unit;
        let mut lengths: Vec<f64> =
            curves.iter().flat_map(|curve| &curve.pieces).take(MOST_LENGTHS).map(measure).collect();
        lengths.retain(|&length| length > 2.0 * ROUND);
        lengths.sort_by(f64::total_cmp);
        lengths.dedup_by(|a, b| *a - *b < ROUND);
        Self { sides, loops, lengths, has_fine_gaps }
    }

    /// Points for a drawing that was read in mm being in inches.
    fn for_inches(&self, reading: &UnitsAsRead) -> i32 {
        let (longest, typical_loop) = (self.sides[0], self.loops.get(self.loops.len() / 2).copied());
        let is_small = longest < if reading.is_assumed { SMALL_IF_UNSTATED } else { SMALL };
        let is_small_for_plasma = reading.is_a_plasma_job && longest < SMALL_FOR_PLASMA;
        let bolt_hole = if is_small_for_plasma { PLASMA_BOLT_HOLE } else { BOLT_HOLE };
        let has_bolt_holes = self.loops.len() > 1 && self.loops[0] >= bolt_hole && self.loops[0] < longest / 2.0;
        points(&[
            (1, reading.is_assumed),
            (1, reading.is_metric == Some(false) && is_small),
            (1, is_small),
            (1, is_small && (self.lengths.len() >= INTRICATE || self.is_in_half_feet())),
            (1, longest < TINY),
            (if is_small { 1 } else { 2 }, is_small_for_plasma),
            (2, typical_loop.is_some_and(|size| size < TOO_FINE)),
            (1, self.has_fine_gaps && is_small),
            (1, self.is_stock_sized()),
            (1, self.mostly(is_a_fraction)),
            (-1, has_bolt_holes),
            (-2, self.mostly(|length| is_multiple(length / INCH, 1.0 / 16.0))),
        ])
    }

    /// Points for a drawing that was read in inches being in mm.
    fn for_mm(&self, reading: &UnitsAsRead) -> i32 {
        let smallest_hole = self.loops.first().copied().filter(|&size| size < self.sides[0] - ROUND).unwrap_or(0.0);
        let could_be_a_part = self.sides[0] >= SMALL;
        let against = [(-2, self.lengths.iter().any(|&length| is_a_fraction(length))), (-1, self.is_stock_sized())];
        let signs = [
            (1, reading.is_metric == Some(true)),
            (1, self.sides[0] * INCH > LONG),
            (1, smallest_hole >= WIDE_HOLE),
            (1, smallest_hole >= HUGE_HOLE),
            (1, self.mostly(|length| is_multiple(length, 1.0)) && !self.is_in_half_feet()),
        ];
        if could_be_a_part { points(&signs) + points(&against) } else { 0 }
    }

    fn is_in_half_feet(&self) -> bool {
        self.sides.iter().all(|&side| is_multiple(side, 6.0))
    }

    fn is_stock_sized(&self) -> bool {
        self.sides.iter().all(|side| STOCK_SIDES.iter().any(|&stock| (FILLED * stock..=stock + ROUND).contains(side)))
    }

    fn mostly(&self, test: impl Fn(f64) -> bool) -> bool {
        self.lengths.len() > 1 && 2 * self.lengths.iter().filter(|&&length| test(length)).count() > self.lengths.len()
    }
}

fn points(signs: &[(i32, bool)]) -> i32 {
    signs.iter().filter(|&&(_, holds)| holds).map(|&(points, _)| points).sum()
}

fn is_multiple(length: f64, step: f64) -> bool {
    length > step / 2.0 && (length - (length / step).round() * step).abs() < ROUND / 2.0
}

/// In eighths or sixteenths, as inches are and millimetres are not.
fn is_a_fraction(length: f64) -> bool {
    is_multiple(length, 1.0 / 16.0) && !is_multiple(length, 0.25)
}
