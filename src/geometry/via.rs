//! The best place to call at between two points: the step that CCP-Relax repeats.

use super::{Piece, Point, crossings, unit};

/// The place `t` that minimises `|a - entry(t)| + |exit(t) - b|`, and that length.
/// Of two places on the straight line from `a` to `b`, the later one.
pub fn via(entry: &Piece, exit: &Piece, a: Point, b: Point) -> (f64, f64) {
    let length = |t: f64| a.distance_to(entry.at(t)) + exit.at(t).distance_to(b);
    let parallel = entry.bend.is_none() && exit.bend.is_none();
    if parallel && ((entry.to - entry.from) - (exit.to - exit.from)).square_length() < 1e-16 {
        let t = mirror_point(entry, a, b - (exit.from - entry.from));
        return (t, length(t));
    }
    if entry == exit
        && let Some((_, t)) = crossings(&Piece::line(a, b), entry).max_by(|p, q| p.0.total_cmp(&q.0))
    {
        return (t, length(t));
    }
    search(entry, exit, a, b)
}

/// On a line the answer divides the two feet as the two heights do, on whichever sides they lie.
fn mirror_point(line: &Piece, a: Point, b: Point) -> f64 {
    let along = line.to - line.from;
    let (height_a, height_b) = (along.cross(a - line.from).abs(), along.cross(b - line.from).abs());
    let share = if height_a + height_b > 1e-12 { height_a / (height_a + height_b) } else { 1.0 };
    let (foot_a, foot_b) = (line.project(a), line.project(b));
    (foot_a + (foot_b - foot_a) * share).clamp(0.0, 1.0)
}

/// Reflection in a circle has no short formula and up to two minima: bracket each, then close in.
fn search(entry: &Piece, exit: &Piece, a: Point, b: Point) -> (f64, f64) {
    let probe = |t: f64| {
        let p = entry.at(t);
        let q = if entry == exit { p } else { exit.at(t) };
        let slope = unit(p - a).dot(entry.velocity(p)) + unit(q - b).dot(exit.velocity(q));
        (t, a.distance_to(p) + q.distance_to(b), slope)
    };
    let (near_a, near_b) = (entry.nearest(a), exit.nearest(b));
    let between = |share: f64| near_a + (near_b - near_a) * share;
    let mut knots = [0.25, 0.5, 0.75, 1.0, near_a, near_b, between(0.15), between(0.5), between(0.85)];
    knots.sort_by(f64::total_cmp);
    let mut last = probe(0.0);
    let mut best = (0.0, last.1);
    for t in knots {
        if t <= last.0 {
            continue;
        }
        let next = probe(t);
        let (mut low, mut high) = (last, next);
        let mut found = next;
        // A stretch that falls at both ends yet ends higher hides a minimum, and so does its mirror image.
        for _ in 0..20 {
            let falls = low.2 < 0.0 && high.2 <= 0.0 && high.1 > low.1;
            if !(falls || low.2 >= 0.0 && high.2 > 0.0 && high.1 < low.1) {
                break;
            }
            let middle = probe(low.0.midpoint(high.0));
            let in_first =
                if falls { middle.2 > 0.0 || middle.1 > low.1 } else { middle.2 >= 0.0 && middle.1 <= high.1 };
            (low, high) = if in_first { (low, middle) } else { (middle, high) };
        }
        if low.2 < 0.0 && high.2 > 0.0 {
            for _ in 0..40 {
                found = probe(low.0 + (high.0 - low.0) * low.2 / (low.2 - high.2));
                if found.2.abs() * (high.0 - low.0) < 1e-9 {
                    break;
                }
                // The Illinois rule: halving the end that stays keeps false position from creeping.
                if found.2 < 0.0 {
                    (low, high.2) = (found, high.2 / 2.0);
                } else {
                    (high, low.2) = (found, low.2 / 2.0);
                }
            }
        }
        for (t, length, _) in [found, next] {
            if length < best.1 {
                best = (t, length);
            }
        }
        last = next;
    }
    best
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
