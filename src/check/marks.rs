//! Every mark is made, and on the sheet.

use super::replay::{SLACK, probes};
use crate::geometry::{Path, Piece, PieceIndex, Point, crossings};
use crate::nest::Nest;
use crate::plan::{Plan, Step, Work};
use rayon::prelude::*;

/// A place on a drawn mark that the marker never passes.
pub fn unmarked(nest: &Nest, plan: &Plan) -> Option<Point> {
    let lines = Marked::new(marking_steps(plan).flat_map(Step::pieces).collect());
    // A line that runs through a centre mark does not stand in for it.
    let dots = marking_steps(plan).filter(|step| step.length() <= 2.0 * SLACK);
    let dots = Marked::new(dots.map(|step| Piece::line(step.pierce(), step.pierce())).collect());
    nest.marks.par_iter().find_map_first(|mark| {
        let marked = if mark.path.length() <= SLACK { &dots } else { &lines };
        mark.path.pieces().iter().find_map(|&drawn| marked.missed(drawn))
    })
}

/// A place where the marker leaves the sheet, if that is drawn.
pub fn mark_off_sheet(nest: &Nest, plan: &Plan) -> Option<Point> {
    let sheet = nest.sheet.as_ref()?;
    let is_off = |&p: &Point| !sheet.contains(p) && sheet.distance_to(p) > SLACK;
    marking_steps(plan).find_map(|step| {
        let along = step.pieces().flat_map(|piece| on_each_side(piece, sheet));
        along.chain([step.pierce()]).find(is_off)
    })
}

fn marking_steps(plan: &Plan) -> impl Iterator<Item = &Step> {
    plan.steps.iter().filter(|step| step.work == Work::Mark)
}

/// Points in each of the stretches that the sheet's edge divides a piece into.
fn on_each_side(piece: Piece, sheet: &Path) -> Vec<Point> {
    let mut splits = Vec::new();
    sheet.near(&piece.bounds(), 0.0, |_, edge| splits.extend(crossings(&piece, edge).map(|(t, _)| t)));
    probes(piece, splits)
}

/// What the marker has drawn.
struct Marked {
    pieces: Vec<Piece>,
    index: PieceIndex,
}

impl Marked {
    fn new(pieces: Vec<Piece>) -> Self {
        Self { index: PieceIndex::new(pieces.iter().copied().enumerate()), pieces }
    }

    /// A place on `drawn` that is not marked.
    fn missed(&self, drawn: Piece) -> Option<Point> {
        let near: Vec<Piece> = self.index.near(&[drawn], SLACK).into_iter().map(|number| self.pieces[number]).collect();
        let ends = near.iter().flat_map(|other| [other.from, other.to]);
        let splits = ends.filter(|&end| drawn.distance_to(end) <= SLACK).map(|end| drawn.nearest(end)).collect();
        let mut points = probes(drawn, splits).into_iter().chain([drawn.from]);
        points.find(|&p| near.iter().all(|other| other.distance_to(p) > SLACK))
    }
}
