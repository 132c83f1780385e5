//! The page's restarts: choosing a program that was written, and writing the rest of it.

use super::draft::Draft;
use super::view::{candidate_to_json, picture};
use crate::cli::archive::Archive;
use crate::cli::disk::file_name;
use crate::cli::outputs::claims::Claims;
use crate::cli::outputs::ran::{self, PastProgram};
use crate::cli::outputs::task::Task;
use crate::cli::outputs::{restart, write};
use crate::job::Job;
use crate::notice::Notice;
use anyhow::{Context, Result};
use serde_json::{Value, json};

/// Where a restart begins.
#[derive(Clone, Copy)]
pub struct RestartAt {
    pub cut: usize,
    /// A place on that cut, in millimetres. `None` is its pierce.
    pub at: Option<[f64; 2]>,
}

/// The order's files. No drawing is read for them, so they are there even if the order is refused.
fn task_of(draft: &Draft) -> Result<Task> {
    Task::new(draft.sources()?.merged(draft.group())?, false)
}

/// The page can name only a program of its own order.
fn candidate(task: &Task, id: &str) -> Result<PastProgram> {
    let all = ran::all(task, &Archive::open());
    all.into_iter().find(|ran| ran.kept.id() == id).context("that program is no longer kept.")
}

/// The programs that were written for the order, the newest first.
pub fn list(draft: &Draft) -> Result<Value> {
    let all = ran::all(&task_of(draft)?, &Archive::open());
    Ok(json!({ "written": Vec::from_iter(all.iter().map(candidate_to_json)) }))
}

/// The picture of one of them.
pub fn show(draft: &Draft, id: &str) -> Result<Value> {
    let task = task_of(draft)?;
    let ran = candidate(&task, id)?;
    let job = ran.kept.job()?;
    Ok(json!({ "picture": picture(&restart::task_of(&task, &ran).made_for(&job), job.preview()) }))
}

/// Writes the rest of one of them.
pub fn of_kept(draft: &Draft, id: &str, begin: RestartAt) -> Result<Value> {
    let task = task_of(draft)?;
    let ran = candidate(&task, id)?;
    let whole = ran.kept.job()?;
    write_rest(&task, &restart::task_of(&task, &ran).made_for(&whole), &whole, begin)
}

/// Writes the rest of a sheet's `whole` program, and gives its picture.
pub fn write_rest(task: &Task, sheet: &Task, whole: &Job, begin: RestartAt) -> Result<Value> {
    let rest = whole.restart_at(begin.cut, begin.at)?;
    let restart = Task { report: None, preview: None, ..sheet.for_restart(begin.cut) };
    Claims::of([task].into_iter()).check_sheet(&restart)?;
    let written = write::restart(&restart, &rest, restart::doubts(task, whole))?;
    let is_new =
        |warning: &&Notice| !whole.report().warnings.contains(warning) && !task.merged.warnings.contains(warning);
    let warnings: Vec<Notice> = written.outcomes.iter().flat_map(|one| &one.warnings).filter(is_new).cloned().collect();
    let name = restart.program.as_deref().map(file_name).unwrap_or_default();
    Ok(json!({
        "done": format!("Wrote {name}. Put {}, and do not move the sheet.", rest.where_to_start()),
        "warnings": Notice::by_kind(&warnings),
        "picture": picture(&restart, rest.preview()),
        "program": name,
    }))
}
