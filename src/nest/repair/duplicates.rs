//! Drops what is drawn twice, wholly or in part, before it can turn a part into a hole.

use crate::geometry::{Piece, PieceIndex, overlaps};
use crate::nest::run::Run;
use rayon::prelude::*;
use std::collections::HashMap;
use std::ops::Range;

/// A sharp tip runs along itself for a moment. A loop that does so for more millimetres on end, or for
/// more than this share of its length, is drawn over itself.
const LONGEST_TIP: f64 = 5.0;
const MOST_RETRACED_SHARE: f64 = 0.25;
/// What is left of two pieces still joins if it is this close: trimming rounds their ends a little.
const STILL_JOINED: f64 = 1e-5;

pub struct Distinct {
    pub runs: Vec<Run>,
    /// How many runs were dropped or trimmed.
    pub duplicates: usize,
}

/// The runs with every stretch drawn once. Loops stay whole where they only share an edge, since that is how
/// touching parts are drawn.
pub fn drop_duplicates(mut runs: Vec<Run>, tolerance: f64) -> Distinct {
    let mut duplicates = drop_exact_copies(&mut runs);
    let (mut loops, mut loose): (Vec<Run>, Vec<Run>) = runs.into_iter().partition(Run::is_closed);
    // Of two copies, the one in fewer pieces is the truer.
    loops.sort_by_key(|run| run.pieces.len());
    let stack = Stack::new(&loops, tolerance);
    let fates: Vec<Fate> = (0..loops.len()).into_par_iter().map(|run| stack.fate(run)).collect();
    let mut kept = Vec::new();
    for (run, fate) in loops.into_iter().zip(fates) {
        match fate {
            Fate::Duplicate => duplicates += 1,
            Fate::TakenApart => loose.push(run),
            Fate::Whole => kept.push(run),
        }
    }
    if !loose.is_empty() {
        duplicates += add_trimmed(&mut kept, loose, tolerance);
    }
    Distinct { runs: kept, duplicates }
}

/// An array with no spacing stacks thousands of copies, and comparing each with each would take minutes.
fn drop_exact_copies(runs: &mut Vec<Run>) -> usize {
    let mut first_with = HashMap::new();
    let mut copies = Vec::with_capacity(runs.len());
    for (i, run) in runs.iter().enumerate() {
        let key = [run.start(), run.pieces[0].at(0.5), run.end()].map(|p| p.to_array().map(f64::to_bits));
        let first = *first_with.entry(key).or_insert(i);
        copies.push(first != i && runs[first].pieces == run.pieces);
    }
    let mut is_copy = copies.iter();
    runs.retain(|_| is_copy.next() == Some(&false));
    copies.len() - runs.len()
}

/// Adds the stretches of the loose runs that are not drawn yet, and counts the runs that lost any.
fn add_trimmed(kept: &mut Vec<Run>, mut loose: Vec<Run>, tolerance: f64) -> usize {
    let whole = kept.len();
    let mean_piece = |run: &Run| run.length() / run.pieces.len() as f64;
    loose.sort_by_cached_key(|run| std::cmp::Reverse(mean_piece(run).to_bits()));
    kept.extend(loose);
    let stack = Stack::new(kept, tolerance);
    let remains: Vec<Vec<Run>> = (whole..kept.len()).into_par_iter().map(|run| stack.remains(run)).collect();
    let mut trimmed = 0;
    for (run, left) in kept.split_off(whole).into_iter().zip(remains) {
        let lost = run.length() - left.iter().map(Run::length).sum::<f64>();
        trimmed += usize::from(left.is_empty() || lost > tolerance);
        kept.extend(left);
    }
    trimmed
}

/// What becomes of a loop.
enum Fate {
    Whole,
    Duplicate,
    /// It retraces itself, so it is trimmed like an open run.
    TakenApart,
}

/// Part of a piece, in shares of its length.
#[derive(Clone, Copy)]
struct Portion {
    from: f64,
    to: f64,
}

struct Stacked<'a> {
    run: usize,
    piece: &'a Piece,
}

/// The pieces of some runs, numbered so that the earlier covers the later.
struct Stack<'a> {
    runs: &'a [Run],
    pieces: Vec<Stacked<'a>>,
    /// The numbers of each run's pieces.
    spans: Vec<Range<usize>>,
    index: PieceIndex,
    tolerance: f64,
}

impl<'a> Stack<'a> {
    fn new(runs: &'a [Run], tolerance: f64) -> Self {
        let (mut pieces, mut spans) = (Vec::new(), Vec::new());
        for (number, run) in runs.iter().enumerate() {
            spans.push(pieces.len()..pieces.len() + run.pieces.len());
            pieces.extend(run.pieces.iter().map(|piece| Stacked { run: number, piece }));
        }
        let index = PieceIndex::new(pieces.iter().map(|stacked| *stacked.piece).enumerate());
        Self { runs, pieces, spans, index, tolerance }
    }

    /// The stretches of a piece that no earlier piece of the chosen runs covers.
    fn bare(&self, number: usize, chosen: impl Fn(usize) -> bool) -> Vec<Portion> {
        let piece = self.pieces[number].piece;
        let is_more_than_noise = |stretch: &Portion| {
            (stretch.to - stretch.from) * piece.length() > (self.tolerance / 2.0).min(piece.length() / 2.0)
        };
        let mut bare = vec![Portion { from: 0.0, to: 1.0 }];
        let near = self.index.near(&[*piece], self.tolerance).into_iter();
        for other in near.filter(|&other| other < number && chosen(self.pieces[other].run)) {
            for (from, to) in overlaps(piece, self.pieces[other].piece, self.tolerance) {
                let either_side = |&whole: &Portion| {
                    [Portion { to: whole.to.min(from), ..whole }, Portion { from: whole.from.max(to), ..whole }]
                };
                bare = bare.iter().flat_map(either_side).filter(is_more_than_noise).collect();
            }
            if bare.is_empty() {
                break;
            }
        }
        bare
    }

    fn fate(&self, run: usize) -> Fate {
        let near = self.index.near(&self.runs[run].pieces[..1], self.tolerance).into_iter();
        let mut earlier = near.map(|number| self.pieces[number].run).filter(|&other| other < run);
        if earlier.any(|other| self.covers(other, run)) {
            Fate::Duplicate
        } else if self.retraces_itself(run) {
            Fate::TakenApart
        } else {
            Fate::Whole
        }
    }

    fn covers(&self, earlier: usize, run: usize) -> bool {
        self.spans[run].clone().all(|number| self.bare(number, |other| other == earlier).is_empty())
    }

    fn retraces_itself(&self, run: usize) -> bool {
        let mut retraced = Vec::with_capacity(self.spans[run].len());
        for number in self.spans[run].clone() {
            let bare: f64 = self.bare(number, |other| other == run).iter().map(|bare| bare.to - bare.from).sum();
            retraced.push((1.0 - bare) * self.pieces[number].piece.length());
        }
        let mut on_end = retraced.split(|&length| length <= 0.0);
        retraced.iter().sum::<f64>() > self.runs[run].length() * MOST_RETRACED_SHARE
            || on_end.any(|lengths| lengths.iter().sum::<f64>() > LONGEST_TIP)
    }

    /// What is left of a run without all that is covered.
    fn remains(&self, run: usize) -> Vec<Run> {
        let mut pieces = Vec::new();
        for number in self.spans[run].clone() {
            let piece = self.pieces[number].piece;
            pieces.extend(self.bare(number, |_| true).iter().map(|bare| piece.part(bare.from, bare.to)));
        }
        let joined = pieces.chunk_by(|a, b| a.to.distance_to(b.from) < STILL_JOINED);
        joined.map(|pieces| Run { pieces: pieces.to_vec(), layer: self.runs[run].layer }).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn copies_are_dropped_and_a_touching_loop_stays_whole() {
        let squares = [0.0, 0.0, 0.005, 10.0].map(|x| Run::square(x, 0.0, 10.0));
        let Distinct { runs, duplicates } = drop_duplicates(squares.into(), 0.02);
        assert_eq!((runs.len(), duplicates), (2, 2));
        assert!(runs.iter().all(|run| run.length() == 40.0));
    }

    #[test]
    fn overlapping_lines_are_trimmed() {
        let lines = vec![Run::through(&[(0.0, 0.0), (10.0, 0.0)]), Run::through(&[(6.0, 0.0), (14.0, 0.0)])];
        let Distinct { runs, duplicates } = drop_duplicates(lines, 0.02);
        assert_eq!(duplicates, 1);
        assert!((runs.iter().map(Run::length).sum::<f64>() - 14.0).abs() < 0.02);
    }
}
