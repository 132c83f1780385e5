//! The best place to pierce between two points: the step that CCP-Relax repeats.

use super::meet::crossings;
use super::piece::Piece;
use super::plane::{Point, unit};
use super::tolerance::NO_LENGTH;

/// Two lines whose vectors differ by less than the root of this are one line, shifted.
const SAME_SQUARED: f64 = 1e-16;
/// Halvings in search of a hidden minimum: down to a millionth of the stretch.
const MOST_HALVINGS: usize = 20;
/// False position needs a handful of steps; this ends it where the slope jumps.
const MOST_STEPS: usize = 40;
/// Millimetres still to gain at which a minimum counts as found.
const CONVERGED: f64 = 1e-9;
/// Minima lie mostly between the places nearest to the two points, so knots crowd there, at these shares.
const INNER_KNOTS: [f64; 3] = [0.15, 0.5, 0.85];

/// The place `t` that minimises `|a - entry(t)| + |exit(t) - b|`, and that length.
/// Of two places on the straight line from `a` to `b`, the later one.
pub fn via(entry: &Piece, exit: &Piece, a: Point, b: Point) -> (f64, f64) {
    let length = |t: f64| a.distance_to(entry.at(t)) + exit.at(t).distance_to(b);
    let parallel = entry.bend.is_none() && exit.bend.is_none();
    if parallel && ((entry.to - entry.from) - (exit.to - exit.from)).square_length() < SAME_SQUARED {
        let t = mirror_point(entry, a, b - (exit.from - entry.from));
        return (t, length(t));
    }
    if entry == exit
        && let Some((_, t)) = crossings(&Piece::line(a, b), entry).max_by(|(p, _), (q, _)| p.total_cmp(q))
    {
        return (t, length(t));
    }
    search(entry, exit, a, b)
}

/// On a line the answer divides the two feet as the two heights do, on whichever sides they lie.
fn mirror_point(line: &Piece, a: Point, b: Point) -> f64 {
    let along = line.to - line.from;
    let (height_a, height_b) = (along.cross(a - line.from).abs(), along.cross(b - line.from).abs());
    let share = if height_a + height_b > NO_LENGTH { height_a / (height_a + height_b) } else { 1.0 };
    let (foot_a, foot_b) = (line.project(a), line.project(b));
    (foot_a + (foot_b - foot_a) * share).clamp(0.0, 1.0)
}

/// The length of the way through place `t`, and its derivative.
#[derive(Clone, Copy)]
struct WayThrough {
    t: f64,
    length: f64,
    slope: f64,
}

/// Reflection in a circle has no short formula and up to two minima: bracket each, then close in.
fn search(entry: &Piece, exit: &Piece, a: Point, b: Point) -> (f64, f64) {
    let probe = |t: f64| {
        let p = entry.at(t);
        let q = if entry == exit { p } else { exit.at(t) };
        let slope = unit(p - a).dot(entry.velocity(p)) + unit(q - b).dot(exit.velocity(q));
        WayThrough { t, length: a.distance_to(p) + q.distance_to(b), slope }
    };
    let mut last = probe(0.0);
    let mut best = last;
    for t in knots(entry.nearest(a), exit.nearest(b)) {
        if t <= last.t {
            continue;
        }
        let next = probe(t);
        let (low, high) = bracket(last, next, &probe);
        let found = if low.slope < 0.0 && high.slope > 0.0 { close_in(low, high, &probe) } else { next };
        for candidate in [found, next] {
            if candidate.length < best.length {
                best = candidate;
            }
        }
        last = next;
    }
    (best.t, best.length)
}

/// The places, in order, that cut the piece into stretches to be searched one by one.
fn knots(near_a: f64, near_b: f64) -> [f64; 9] {
    let [early, middle, late] = INNER_KNOTS.map(|share| near_a + (near_b - near_a) * share);
    let mut knots = [0.25, 0.5, 0.75, 1.0, near_a, near_b, early, middle, late];
    knots.sort_by(f64::total_cmp);
    knots
}

/// A stretch that falls at both ends yet ends higher hides a minimum, and so does its mirror image.
/// Halves such a stretch until the slopes at its ends show the minimum.
fn bracket(mut low: WayThrough, mut high: WayThrough, probe: &impl Fn(f64) -> WayThrough) -> (WayThrough, WayThrough) {
    for _ in 0..MOST_HALVINGS {
        let falls_yet_ends_higher = low.slope < 0.0 && high.slope <= 0.0 && high.length > low.length;
        let rises_yet_ends_lower = low.slope >= 0.0 && high.slope > 0.0 && high.length < low.length;
        if !(falls_yet_ends_higher || rises_yet_ends_lower) {
            break;
        }
        let middle = probe(low.t.midpoint(high.t));
        let in_first_half = if falls_yet_ends_higher {
            middle.slope > 0.0 || middle.length > low.length
        } else {
            middle.slope >= 0.0 && middle.length <= high.length
        };
        (low, high) = if in_first_half { (low, middle) } else { (middle, high) };
    }
    (low, high)
}

/// The minimum between a falling `low` and a rising `high`, by false position on the slope.
fn close_in(mut low: WayThrough, mut high: WayThrough, probe: &impl Fn(f64) -> WayThrough) -> WayThrough {
    let mut found = high;
    for _ in 0..MOST_STEPS {
        found = probe(low.t + (high.t - low.t) * low.slope / (low.slope - high.slope));
        if found.slope.abs() * (high.t - low.t) < CONVERGED {
            break;
        }
        // The Illinois rule: halving the end that stays keeps false position from creeping.
        if found.slope < 0.0 {
            (low, high.slope) = (found, high.slope / 2.0);
        } else {
            (high, low.slope) = (found, low.slope / 2.0);
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{any_piece, any_point, seeded};
    use crate::geometry::{point, vector};
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(2000))]

        #[test]
        fn no_sampled_point_is_better(entry in any_piece(), a in any_point(), b in any_point(), shift in 0..2) {
            let exit = entry.moved(vector(3.0, -2.0) * f64::from(shift));
            let length = |t| a.distance_to(entry.at(t)) + exit.at(t).distance_to(b);
            let sampled = (0..=1000).map(|i| length(f64::from(i) / 1000.0)).fold(f64::MAX, f64::min);
            let (t, found) = via(&entry, &exit, a, b);
            prop_assert!((0.0..=1.0).contains(&t) && (found - length(t)).abs() < 1e-9);
            prop_assert!(found <= sampled + 1e-4, "{found} against {sampled}");
        }
    }

    #[test]
    fn a_line_through_an_arc_takes_the_later_crossing() {
        let arc = Piece::bent(point(5.0, 0.0), point(-5.0, 0.0), std::f64::consts::PI);
        let (t, _) = via(&arc, &arc, point(20.0, 3.0), point(-20.0, 3.0));
        assert!(arc.at(t).distance_to(point(-4.0, 3.0)) < 1e-9);
    }
}
