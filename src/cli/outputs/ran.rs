//! Finds the programs that were written for an order, one of which is the one that ran.

use super::older;
use super::task::Task;
use crate::cli::archive::{Archive, Kept, Label};
use crate::cli::disk::{folder_of, resolved};
use std::path::Path;

/// A whole program of the order that the archive has, with its plan.
#[derive(Clone)]
pub struct PastProgram {
    pub kept: Kept,
    pub label: Label,
}

impl PastProgram {
    /// Where it was written.
    pub fn path(&self) -> &Path {
        self.label.path.as_ref()
    }

    /// Whether it is still there. `None` if there is no file, as when the stick is in the machine.
    pub fn is_on_disk(&self) -> Option<bool> {
        older::program_at(Some(self.path())).map(|program| self.kept.is(&program))
    }
}

/// All of them, the newest first. They include those that lie where the task writes, and came there with a folder that
/// was moved or copied.
pub fn all(task: &Task, archive: &Archive) -> Vec<PastProgram> {
    let mut found = Vec::new();
    for kept in archive.of(&task.namesake) {
        found.extend(kept.label().map(|label| PastProgram { kept: kept.clone(), label }));
    }
    for (path, suffix) in older::named_like(task) {
        let Some(program) = older::program_at(Some(&path)).filter(|_| !suffix.is_restart) else { continue };
        if found.iter().any(|own| own.kept.is(&program)) {
            continue;
        }
        for kept in archive.holding(&program) {
            let has_our_name = |owner: &String| Path::new(owner).file_name() == task.namesake.file_name();
            let is_at_home = resolved(folder_of(&path)) == resolved(folder_of(&task.namesake));
            if let Some(mut label) =
                kept.label().filter(|label| is_at_home && label.owner.as_ref().is_some_and(has_our_name))
            {
                label.path = path.to_string_lossy().into();
                found.push(PastProgram { kept: kept.clone(), label });
                break;
            }
        }
    }
    found.retain(|candidate| !candidate.label.is_restart);
    found.sort_by_key(|candidate| std::cmp::Reverse(candidate.kept.written));
    found
}

/// Of `all`, the program of each sheet as it stood at a time, in milliseconds since 1970. If the order has been
/// written to several places or for several machines, the task's own come first.
pub fn at_time(all: &[PastProgram], task: &Task, time: i64) -> Vec<PastProgram> {
    let mut left: Vec<&PastProgram> = all.iter().filter(|candidate| candidate.kept.written <= time).collect();
    if task.is_program_named() {
        prefer(&mut left, |candidate| {
            let own = [task.program.clone(), task.for_sheet(candidate.label.sheet).program];
            own.iter().flatten().any(|path| resolved(path) == resolved(candidate.path()))
        });
    }
    let extension = task.merged.post.extension();
    prefer(&mut left, |candidate| candidate.path().extension().is_some_and(|own| own == extension));
    if let Some(program) = task.program.as_deref().filter(|_| !task.is_program_named()) {
        prefer(&mut left, |candidate| resolved(folder_of(candidate.path())) == resolved(folder_of(program)));
    }
    let sheets = left.first().map_or(0, |newest| newest.label.sheets);
    let newest_of = |sheet: usize| left.iter().find(|candidate| candidate.label.sheet == sheet);
    (1..=sheets).filter_map(newest_of).map(|&candidate| candidate.clone()).collect()
}

/// Keeps those that pass the test, unless none does.
fn prefer(candidates: &mut Vec<&PastProgram>, test: impl Fn(&PastProgram) -> bool) {
    if candidates.iter().any(|candidate| test(candidate)) {
        candidates.retain(|candidate| test(candidate));
    }
}
