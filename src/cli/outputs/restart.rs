//! Writes the restarts that `--from-cut` asks for.

use super::names::{Names, is_folder};
use super::older;
use super::outcome::Outcome;
use super::task::{CheckFiles, Task};
use super::write;
use crate::job::Job;
use crate::notice::Kind;
use anyhow::Result;
use std::path::PathBuf;

/// A restart of each sheet that has such a cut, and a refusal if none has.
pub fn restarts(task: &Task, jobs: &[Job], cut: usize, check: CheckFiles) -> Result<Vec<Outcome>> {
    // A file that is named outright keeps its name.
    let is_named = task.merged.options().output.as_deref().is_some_and(|given| !is_folder(given));
    let sheets = write::checked_sheets(task, jobs.len(), check)?;
    let mut outcomes = Vec::new();
    let mut missing_cut = None;
    for (number, (sheet, whole)) in sheets.into_iter().zip(jobs).enumerate() {
        let restart = if is_named { sheet } else { sheet.for_restart(cut) };
        let rest = match whole.restart(cut) {
            Ok(rest) => rest,
            Err(refusal) => {
                let is_short = refusal.cause == Kind::NoSuchCut;
                let outcome = Outcome { sheet: Some(restart), ..Outcome::failed(refusal.into()) };
                if is_short {
                    missing_cut = missing_cut.or(Some(outcome))
                } else {
                    outcomes.push(outcome)
                }
                continue;
            }
        };
        if !is_named {
            check(&Task { report: None, preview: None, ..restart.clone() })?;
        }
        let ran = program_that_ran(task, is_named, number, jobs.len());
        let mut of_files = older::replaced_by(restart.program.as_deref(), &rest);
        of_files.extend(older::doubt_of_restart(restart.program.as_deref(), ran.as_deref(), whole));
        task.refuse_if_strict(&of_files)?;
        outcomes.push(write::one(&restart, &rest, of_files));
    }
    Ok(if outcomes.is_empty() { Vec::from_iter(missing_cut) } else { outcomes })
}

/// Where the whole program of a sheet is likely to be. Sheets are numbered from 0 here.
fn program_that_ran(task: &Task, is_named: bool, sheet: usize, sheets: usize) -> Option<PathBuf> {
    let mut whole = task.clone();
    if is_named {
        whole.program = Some(Names { drawing: &task.namesake, several: false }.beside(task.merged.post.extension()));
    }
    // What ran may have had one sheet where this has several, or the other way round.
    let mut likely = [whole.for_sheet(sheet + 1).program, whole.program];
    if sheets == 1 {
        likely.reverse();
    }
    likely.into_iter().flatten().find(|path| path.is_file())
}
