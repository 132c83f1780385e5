//! Finds the stretches along which moving discs keep clear of other lines.

use crate::geometry::{Piece, gap};

/// A stretch of an entry, as `t` from and to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EntrySpan {
    pub from: f64,
    pub to: f64,
}

/// A distance that the centre of a disc must keep from one line.
#[derive(Clone, Copy)]
pub struct Clearance {
    /// The path of the centre, as the joint runs along the entry.
    pub centres: Piece,
    pub distance: f64,
    pub obstacle: Piece,
}

impl Clearance {
    fn fails_at(&self, t: f64) -> bool {
        self.obstacle.distance_to(self.centres.at(t)) < self.distance
    }

    /// The middle of a short span nearly always settles it, and far more quickly than the true gap.
    fn fails_within(&self, span: EntrySpan) -> bool {
        let at_the_middle = self.obstacle.distance_to(self.centres.at(span.from.midpoint(span.to)));
        let half_way = self.centres.length() * (span.to - span.from) / 2.0;
        at_the_middle < self.distance
            || (at_the_middle - half_way < self.distance
                && gap(&self.centres.part(span.from, span.to), &self.obstacle).0 < self.distance)
    }
}

/// The stretches of `span` where every clearance is kept, in order. Their ends are found to within `finest`.
pub fn clear_spans(clearances: &[Clearance], span: EntrySpan, finest: f64) -> Vec<EntrySpan> {
    let mut clear = Vec::new();
    halve(clearances, span, finest, &mut clear);
    clear
}

/// Halves `span` until each half keeps every clearance or plainly does not.
fn halve(clearances: &[Clearance], span: EntrySpan, finest: f64, clear: &mut Vec<EntrySpan>) {
    let (EntrySpan { from, to }, middle) = (span, span.from.midpoint(span.to));
    if clearances.iter().any(|clearance| [middle, from, to].into_iter().all(|t| clearance.fails_at(t))) {
        return;
    }
    let failing: Vec<Clearance> = clearances.iter().filter(|clearance| clearance.fails_within(span)).copied().collect();
    if failing.is_empty() {
        extend(clear, span);
    } else if to - from <= finest {
        // In a square hole, only the middle of a side has room for the longest lead.
        if let Some(t) = [from, middle].into_iter().find(|&t| !failing.iter().any(|clearance| clearance.fails_at(t))) {
            extend(clear, EntrySpan { from: t, to: t });
        }
    } else {
        halve(&failing, EntrySpan { from, to: middle }, finest, clear);
        halve(&failing, EntrySpan { from: middle, to }, finest, clear);
    }
}

fn extend(clear: &mut Vec<EntrySpan>, span: EntrySpan) {
    match clear.last_mut() {
        Some(last) if last.to == span.from => last.to = span.to,
        _ => clear.push(span),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::point;

    #[test]
    fn a_post_beside_the_path_bars_just_the_stretch_within_reach_of_it() {
        let centres = Piece::line(point(0.0, 0.0), point(100.0, 0.0));
        let post = Clearance { centres, distance: 5.0, obstacle: Piece::line(point(50.0, 3.0), point(50.0, 9.0)) };
        let spans = clear_spans(&[post], EntrySpan { from: 0.0, to: 1.0 }, 0.001);
        let ends: Vec<f64> = spans.iter().flat_map(|span| [span.from, span.to]).map(|t| (t * 100.0).round()).collect();
        assert_eq!((ends[0], ends[1], ends[ends.len() - 2], ends[ends.len() - 1]), (0.0, 46.0, 54.0, 100.0));
        assert!(spans.iter().all(|span| !post.fails_within(*span)));
    }
}
