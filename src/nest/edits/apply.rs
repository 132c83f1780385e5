//! Applies the job file's edits, each to the one contour that it describes, and warns of those that find none.

use super::likeness::find;
use crate::geometry::{Path, Piece, Point};
use crate::id::{IdSlice, IdVec, one_each};
use crate::import::{Frame, LayerId};
use crate::nest::contour::{Contour, ContourId, children_of, index_of};
use crate::nest::run::{Loop, Run, Workload};
use crate::nest::topology::depth;
use crate::nest::topology::lines::{line, owners};
use crate::notice::{Change, Kind, Log, Notice};
use crate::settings::{CutWhen, Edit, EditAction, SharedLines};
use std::sync::Arc;

/// The edits that have not found their contours yet, each with its number in the job file.
pub struct Edits {
    pending: Vec<(usize, Edit)>,
    frame: Frame,
    /// The layer of what an edit makes a mark, which must not keep the feed and power of a cut.
    mark_layer: LayerId,
    /// All that they have left out.
    left_out: Vec<Arc<Path>>,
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

    /// What becomes of a line that divides a shape, if an edit says.
    pub fn fate_of_divider(&mut self, line: Piece) -> Option<SharedLines> {
        let pieces = [line];
        let mut has = |action: EditAction| !self.chosen(action, std::iter::once(&pieces[..])).is_empty();
        match (has(EditAction::LeaveOut), has(EditAction::Mark)) {
            (true, _) => Some(SharedLines::Skip),
            (false, is_marked) => is_marked.then_some(SharedLines::Mark),
        }
    }

    /// Makes marks, and then leaves things out.
    pub fn mark_and_leave_out(&mut self, work: &mut Workload, log: &mut Log) {
        self.make_marks(work);
        let chosen_loops = self.chosen(EditAction::LeaveOut, of_loops(&work.loops));
        for runs in [&mut work.open, &mut work.marks] {
            let chosen = self.chosen(EditAction::LeaveOut, of_runs(runs));
            self.leave_out(extract(runs, |number| chosen.contains(&number)));
        }
        if !chosen_loops.is_empty() {
            self.leave_out_loops(&chosen_loops, work, log);
        }
    }

    fn make_marks(&mut self, work: &mut Workload) {
        let chosen_loops = self.chosen(EditAction::Mark, of_loops(&work.loops));
        let chosen_slits = self.chosen(EditAction::Mark, of_runs(&work.open));
        let loops = extract(&mut work.loops, |number| chosen_loops.contains(&number));
        let slits = extract(&mut work.open, |number| chosen_slits.contains(&number));
        for pieces in of_loops(&loops).chain(of_runs(&slits)) {
            work.marks.push(Run { pieces: pieces.to_vec(), layer: self.mark_layer });
        }
    }

    /// A part takes its slits and marks with it, except those that also run over a part that stays.
    fn leave_out_loops(&mut self, chosen: &[usize], work: &mut Workload, log: &mut Log) {
        let contours = depth::contours(work.loops.clone());
        let goes = with_dependants(&contours, chosen, log);
        let index = index_of(&contours);
        let goes_with_its_parts = |run: &Run| {
            let parts = owners(&line(Path::new(run.pieces.clone()), run.layer, &contours, &index), &contours);
            !parts.is_empty() && parts.iter().all(|&part| goes[part])
        };
        for runs in [&mut work.open, &mut work.marks] {
            self.leave_out(runs.extract_if(.., |run| goes_with_its_parts(run)).collect());
        }
        let gone = extract(&mut work.loops, |number| goes[ContourId::from(number)]);
        self.left_out.extend(gone.into_iter().map(|each| Arc::new(each.path)));
    }

    fn leave_out(&mut self, runs: Vec<Run>) {
        self.left_out.extend(runs.into_iter().map(|run| Arc::new(Path::new(run.pieces))));
    }

    /// What has been left out of one sheet, or of the whole drawing if that has none.
    pub fn left_out_on(&self, sheet: Option<&Path>) -> Vec<Arc<Path>> {
        let is_here = |path: &&Arc<Path>| sheet.is_none_or(|sheet| sheet.bounds().intersects(&path.bounds()));
        self.left_out.iter().filter(is_here).cloned().collect()
    }

    /// Gives the finished contours their entries, their tabs and their turns to be cut.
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
        for (action, when) in [(EditAction::CutFirst, CutWhen::First), (EditAction::CutLast, CutWhen::Last)] {
            for number in self.chosen(action, contours.iter().map(|contour| contour.path.pieces())) {
                contours[ContourId::from(number)].pins.when = Some(when);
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
    let children = children_of(contours);
    let mut goes = one_each(contours, false);
    let (holes, outlines): (Vec<ContourId>, Vec<ContourId>) =
        chosen.iter().map(|&number| ContourId::from(number)).partition(|&id| contours[id].is_hole);
    for outline in outlines {
        goes[outline] = true;
        for &hole in &children[outline] {
            goes[hole] = true;
        }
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
