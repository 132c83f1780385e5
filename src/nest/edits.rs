//! Applies the job file's edits, each to the one contour that it describes, and warns of those that find none.

use super::contour::{Contour, ContourId, children_of, index_of};
use super::depth;
use super::likeness::find;
use super::run::{Loop, Run};
use super::sheet::Layout;
use crate::geometry::{Path, Piece, Point, box_at};
use crate::id::{IdSlice, IdVec, one_each};
use crate::import::{Frame, LayerId};
use crate::notice::{Change, Kind, Log, Notice};
use crate::settings::{Edit, EditAction};
use std::sync::Arc;

/// The edits that have not found their contours yet, each with its number in the job file.
pub struct Edits {
    pending: Vec<(usize, Edit)>,
    frame: Frame,
    /// The layer of what an edit makes a mark, which must not keep the feed and power of a cut.
    mark_layer: LayerId,
    /// All that they have left out.
    pub left_out: Vec<Arc<Path>>,
}

fn of_loops(loops: &[Loop]) -> impl Iterator<Item = &[Piece]> + Clone {
    loops.iter().map(|each| each.path.pieces())
}

fn of_runs(runs: &[Run]) -> impl Iterator<Item = &[Piece]> + Clone {
    runs.iter().map(|run| &run.pieces[..])
}

/// Takes out the items with these numbers.
fn extract<T>(items: &mut Vec<T>, is_taken: impl Fn(usize) -> bool) -> Vec<T> {
    let mut numbers = 0..;
    items.extract_if(.., |_| numbers.next().is_some_and(&is_taken)).collect()
}

impl Edits {
    pub fn new(edits: &[Edit], frame: Frame, mark_layer: LayerId) -> Self {
        Self { pending: edits.iter().copied().enumerate().collect(), frame, mark_layer, left_out: Vec::new() }
    }

    /// The edits of one kind that describe any of `paths`, each with its path's number. They are then done.
    fn take<'a>(&mut self, action: EditAction, paths: impl Iterator<Item = &'a [Piece]> + Clone) -> Vec<(usize, Edit)> {
        let mut taken = Vec::new();
        self.pending.retain(|&(_, edit)| {
            let found = (edit.action == action).then(|| find(&edit.contour, paths.clone(), self.frame)).flatten();
            taken.extend(found.map(|number| (number, edit)));
            found.is_none()
        });
        taken
    }

    fn chosen<'a>(&mut self, action: EditAction, paths: impl Iterator<Item = &'a [Piece]> + Clone) -> Vec<usize> {
        self.take(action, paths).into_iter().map(|(number, _)| number).collect()
    }

    /// The numbers of the loops that are made sheets.
    pub fn sheets(&mut self, loops: &[Loop]) -> Vec<usize> {
        self.chosen(EditAction::Sheet, of_loops(loops))
    }

    /// Makes marks, and then leaves things out.
    pub fn mark_and_leave_out(&mut self, layout: &mut Layout, log: &mut Log) {
        let Layout { loops, open, marks, .. } = layout;
        let marked_loops = self.chosen(EditAction::Mark, of_loops(loops));
        let marked_slits = self.chosen(EditAction::Mark, of_runs(open));
        let closed = extract(loops, |number| marked_loops.contains(&number));
        let slits = extract(open, |number| marked_slits.contains(&number));
        let marked = closed.iter().map(|each| each.path.pieces()).chain(of_runs(&slits));
        marks.extend(marked.map(|pieces| Run { pieces: pieces.to_vec(), layer: self.mark_layer }));

        let chosen = self.chosen(EditAction::LeaveOut, of_loops(loops));
        for runs in [&mut *open, &mut *marks] {
            let chosen = self.chosen(EditAction::LeaveOut, of_runs(runs));
            self.leave_out(extract(runs, |number| chosen.contains(&number)));
        }
        if chosen.is_empty() {
            return;
        }
        let contours = depth::contours(loops.clone());
        let goes = with_dependants(&contours, &chosen, log);
        let index = index_of(&contours);
        let is_on_a_part_that_goes = |run: &Run| {
            let middle = run.pieces[run.pieces.len() / 2].at(0.5);
            let around = index.near(box_at(middle, 0.0), 0.0).filter(|&id| contours[id].path.contains(middle));
            let area = |id: &ContourId| contours[*id].path.area().abs();
            around.min_by(|a, b| area(a).total_cmp(&area(b))).is_some_and(|id| goes[id] && !contours[id].is_hole)
        };
        for runs in [open, marks] {
            self.leave_out(runs.extract_if(.., |run| is_on_a_part_that_goes(run)).collect());
        }
        let gone = extract(loops, |number| goes[ContourId::from(number)]);
        self.left_out.extend(gone.into_iter().map(|each| Arc::new(each.path)));
    }

    fn leave_out(&mut self, runs: Vec<Run>) {
        self.left_out.extend(runs.into_iter().map(|run| Arc::new(Path::new(run.pieces))));
    }

    /// Gives the finished contours their entries and tabs.
    pub fn pin(&mut self, contours: &mut IdSlice<ContourId, Contour>) {
        for action in [EditAction::Enter, EditAction::Tab] {
            for (number, edit) in self.take(action, contours.iter().map(|contour| contour.path.pieces())) {
                let Contour { path, pins, .. } = &mut contours[ContourId::from(number)];
                let station = path.nearest_station(self.place_of(&edit));
                if action == EditAction::Enter {
                    pins.entry = Some(station);
                } else {
                    pins.tabs.push(station);
                }
            }
        }
    }

    fn place_of(&self, edit: &Edit) -> Point {
        self.frame.on_sheet(edit.at.unwrap_or(edit.contour.centre).into())
    }

    /// Warns of each edit that found nothing, unless its contour went with a part that is left out.
    pub fn warn_of_lost(&self, log: &mut Log) {
        let left_out = || self.left_out.iter().map(|path| path.pieces());
        for (number, edit) in &self.pending {
            if find(&edit.contour, left_out(), self.frame).is_none() {
                let message = format!("an edit that {} no longer finds it, and is not applied", edit.action.words());
                let advice =
                    "The drawing or its layers have changed. Make the edit anew, or delete it from the job file.";
                let notice = Notice::new(Kind::LostEdit, message, advice).at(self.place_of(edit));
                log.warn(notice.with_fix("Remove this edit", Change::RemoveEdit { number: *number }));
            }
        }
    }
}

/// Whether each contour goes. A part takes its holes with it; and a hole all that lies in it, for that metal stays.
fn with_dependants(contours: &IdSlice<ContourId, Contour>, chosen: &[usize], log: &mut Log) -> IdVec<ContourId, bool> {
    let (children, mut goes) = (children_of(contours), one_each(contours, false));
    let (holes, outlines): (Vec<ContourId>, Vec<ContourId>) =
        chosen.iter().map(|&number| ContourId::from(number)).partition(|&id| contours[id].is_hole);
    for outline in outlines {
        std::iter::once(&outline).chain(&children[outline]).for_each(|&id| goes[id] = true);
    }
    for hole in holes {
        let mut within = if goes[hole] { Vec::new() } else { vec![hole] };
        while let Some(id) = within.pop() {
            if !contours[id].is_hole && !goes[id] {
                let message = "a part lies in a hole that is left out, so it is not cut either";
                let advice = "Move it in CAD, or leave it out as well.";
                log.warn(Notice::new(Kind::EditNotMet, message, advice).at(contours[id].path.bounds().center()));
            }
            goes[id] = true;
            within.extend(&children[id]);
        }
    }
    goes
}
