//! From curves as drawn to clean loops and open paths, counting each repair.

use super::chain::chain;
use super::clean::clean_loops;
use super::dividers::{self, Dividers};
use super::drawn_tabs::NearMisses;
use super::duplicates::drop_duplicates;
use super::faceted::{drop_chords, drop_faceted_copies};
use super::forks::{self, resolve_forks};
use super::loose_ends::{close_lone_gaps, drop_strays};
use super::near_copies::{near_copies, same_bounds};
use super::tally::Tally;
use crate::geometry::{Path, Piece, SAME_POINT, fit_facets, fit_facets_smoothly};
use crate::id::IdSlice;
use crate::import::{Curve, LayerId};
use crate::nest::run::{LEAST_LOOP_IN_TOLERANCES, OnLayer, Run};
use crate::nest::shapes::is_rectangle;
use crate::nest::sheets::is_sheet_layer;
use crate::notice::{Kind, Length, Log, Notice, wording};
use crate::settings::{NestSettings, OpenPaths, SharedLines};
use rayon::prelude::*;

/// Two fittings of one curve can be this far apart.
const LEAST_SAME_LINE: f64 = 0.02;
/// A wide `--tolerance` must not swallow a narrow slot.
const MOST_SAME_LINE: f64 = 0.05;
/// A shorter line is a slip of the mouse, however fine the kerf.
const LONGEST_STRAY: f64 = 0.7;

/// What the repairs have made of the curves.
#[derive(Default)]
pub struct Repaired {
    /// Closed and open, with every stretch drawn once and gaps up to the tolerance closed.
    pub runs: Vec<Run>,
    /// The dividers that are to be marked, and all the others.
    pub marks: Vec<Piece>,
    pub dividers: Vec<Piece>,
    /// The gaps that were closed, and are to be tabs.
    pub tabs: Vec<Piece>,
}

/// Refuses a near miss. `edited` tells what the job file's edits say of a line that divides a shape.
pub fn repair(
    curves: &[Curve],
    layers: &IdSlice<LayerId, String>,
    settings: &NestSettings,
    edited: impl FnMut(Piece) -> Option<SharedLines>,
    log: &mut Log,
) -> Result<Repaired, Notice> {
    let mut repair = Repair::new(layers, settings.tolerance);
    let mut runs = repair.runs_of(curves);
    let sheets = repair.set_sheets_aside(&mut runs);
    repair.tally.duplicates += drop_chords(&mut runs, repair.same_line);
    let mut runs = repair.join(runs);
    repair.drop_specks(&mut runs);
    repair.close_lone_gaps(&mut runs, settings, log);
    repair.tally.duplicates += drop_faceted_copies(&mut runs);
    repair.merge_facets(&mut runs, settings.clean_loops);
    let (runs, doubt) = repair.judge_dividers(runs, settings.shared_lines, edited, log);
    let forks::Unforked { mut runs, shared_edges } = resolve_forks(runs, repair.same_line);
    repair.tally.strays = drop_strays(&mut runs, settings.kerf.max(LONGEST_STRAY), repair.same_line);
    if repair.tally.strays > 0 {
        // A spur makes a fork of a plain joint, and a stray beside a gap is one partner too many.
        runs = repair.chain(runs);
        repair.close_lone_gaps(&mut runs, settings, log);
    }
    if settings.clean_loops {
        repair.tally.flaws += clean_loops(&mut runs);
    }
    for outline in sheets {
        repair.put_sheet_back(outline, &mut runs, log);
    }
    for OnLayer { point, layer } in near_copies(&runs) {
        let message = "two contours nearly coincide, and both are cut, so a hole may be taken for a part";
        log.warn(Notice::new(Kind::NearDuplicate, message, "Delete one of them in CAD.").at(point).on(&layers[layer]));
    }
    match doubt {
        Some(doubt) => log.warn(doubt),
        None if settings.shared_lines == Some(SharedLines::Cut) => {}
        None => forks::warn(&shared_edges, layers, log),
    }
    let misses = NearMisses::among(&runs);
    if settings.open_is_given && settings.open == OpenPaths::Cut && misses.tab_width().is_some() {
        repair.result.tabs = misses.close(&mut runs);
    } else if let Some(refusal) = misses.refusal(layers) {
        return Err(refusal);
    }
    repair.tally.note(log);
    Ok(Repaired { runs, ..repair.result })
}

struct Repair<'a> {
    layers: &'a IdSlice<LayerId, String>,
    /// The widest gap that is closed.
    tolerance: f64,
    /// Lines this close are one line.
    same_line: f64,
    tally: Tally,
    result: Repaired,
}

impl<'a> Repair<'a> {
    fn new(layers: &'a IdSlice<LayerId, String>, tolerance: f64) -> Self {
        let same_line = tolerance.clamp(LEAST_SAME_LINE, MOST_SAME_LINE);
        Self { layers, tolerance, same_line, tally: Tally::default(), result: Repaired::default() }
    }

    /// The curves without their pieces of no length.
    fn runs_of(&mut self, curves: &[Curve]) -> Vec<Run> {
        let has_length = |piece: &&Piece| piece.length() > SAME_POINT / 2.0;
        let mut runs = Vec::new();
        for curve in curves {
            let pieces: Vec<Piece> = curve.pieces.iter().filter(has_length).copied().collect();
            self.tally.specks += curve.pieces.len() - pieces.len() + usize::from(curve.pieces.is_empty());
            if !pieces.is_empty() {
                runs.push(Run { pieces, layer: curve.layer });
            }
        }
        runs
    }

    fn join(&mut self, runs: Vec<Run>) -> Vec<Run> {
        let distinct = drop_duplicates(runs, self.same_line);
        self.tally.duplicates += distinct.duplicates;
        self.chain(distinct.runs)
    }

    fn close_lone_gaps(&mut self, runs: &mut Vec<Run>, settings: &NestSettings, log: &mut Log) {
        if settings.tolerance_is_given {
            return;
        }
        for gap in close_lone_gaps(runs, self.same_line) {
            if gap.width <= self.tolerance {
                self.tally.gaps += 1;
                continue;
            }
            let message = wording!("a gap of {} between two ends was closed", Length(gap.width));
            let advice = "Check that they were meant to meet, and join them in CAD.";
            log.warn(
                Notice::new(Kind::GapClosed, message, advice).at(gap.place.point).on(&self.layers[gap.place.layer]),
            );
        }
    }

    fn chain(&mut self, runs: Vec<Run>) -> Vec<Run> {
        let chained = chain(runs, self.tolerance);
        self.tally.gaps += chained.gaps;
        chained.runs
    }

    /// Takes out the sheet's layer if it makes one loop or only rectangles, or a part against an edge would take a bite.
    fn set_sheets_aside(&mut self, runs: &mut Vec<Run>) -> Vec<Run> {
        let on_sheet = |run: &Run| is_sheet_layer(&self.layers[run.layer]);
        let mut trial = Self::new(self.layers, self.tolerance);
        let joined = trial.join(runs.iter().filter(|run| on_sheet(run)).cloned().collect());
        let is_sheet =
            |run: &Run| run.is_closed() && (joined.len() == 1 || is_rectangle(&Path::new(run.pieces.clone())));
        if !joined.iter().all(is_sheet) {
            return Vec::new();
        }
        runs.retain(|run| !on_sheet(run));
        self.tally.duplicates += trial.tally.duplicates;
        self.tally.gaps += trial.tally.gaps;
        joined
    }

    /// The sheet's outline takes the place of any copy of it on another layer.
    fn put_sheet_back(&mut self, outline: Run, runs: &mut Vec<Run>, log: &mut Log) {
        let (before, bounds) = (runs.len(), outline.bounds());
        let is_copy = |run: &Run| drop_duplicates(vec![outline.clone(), run.clone()], self.same_line).runs.len() == 1;
        runs.retain(|run| !(run.is_closed() && same_bounds(&bounds, &run.bounds()) && is_copy(run)));
        self.tally.duplicates += before - runs.len();
        if runs.len() < before {
            let message = "an outline lies exactly on the sheet's and is not cut, so the shapes in it are cut as parts";
            let advice = "If it is a part with holes, leave the sheet's layer out with --skip-layer.";
            let notice = Notice::new(Kind::MaybeTheSheet, message, advice);
            log.warn(notice.at(outline.start()).on(&self.layers[outline.layer]));
        }
        runs.push(Run { pieces: fit_facets(&outline.pieces), ..outline });
    }

    fn drop_specks(&mut self, runs: &mut Vec<Run>) {
        let (before, least_loop) = (runs.len(), LEAST_LOOP_IN_TOLERANCES * self.same_line);
        runs.retain(|run| run.length() > if run.is_closed() { least_loop } else { self.same_line });
        self.tally.specks += before - runs.len();
    }

    /// Takes out the dividers that are not to be cut. Gives the warning for those of which nobody has said.
    fn judge_dividers(
        &mut self,
        runs: Vec<Run>,
        rule: Option<SharedLines>,
        mut edited: impl FnMut(Piece) -> Option<SharedLines>,
        log: &mut Log,
    ) -> (Vec<Run>, Option<Notice>) {
        let found = Dividers::find(&runs, self.same_line);
        let (mut taken, mut undecided) = (Vec::new(), Vec::new());
        for divider in &found.lines {
            let fate = edited(divider.line).or(rule);
            match fate {
                Some(SharedLines::Mark | SharedLines::Skip) => taken.push(divider),
                None if !divider.is_between_copies => undecided.push(divider),
                _ => {}
            }
            let Repaired { marks, dividers, .. } = &mut self.result;
            if fate == Some(SharedLines::Mark) { marks } else { dividers }.push(divider.line);
        }
        let doubt = dividers::doubt(&undecided, self.layers);
        if taken.is_empty() {
            return (runs, doubt);
        }
        let marked = self.result.marks.len();
        log.note(format!("lines that divide a shape: {marked} marked, {} left out", taken.len() - marked));
        (found.without(runs, &taken), doubt)
    }

    fn merge_facets(&mut self, runs: &mut [Run], keeps_tangent: bool) {
        let fit = if keeps_tangent { fit_facets_smoothly } else { fit_facets };
        let merge = |run: &mut Run| {
            let before = run.pieces.len();
            run.pieces = fit(&run.pieces);
            before.saturating_sub(run.pieces.len())
        };
        self.tally.facets += runs.par_iter_mut().map(merge).sum::<usize>();
    }
}
