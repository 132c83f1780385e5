//! What the page can do: change the draft, see it planned, and write what it sees.

use super::change::Request;
use super::draft::Draft;
use super::view::{OnDisk, Planning, draft_to_json, file_name};
use crate::cli::inputs::group::Group;
use crate::cli::line::CommandLine;
use crate::cli::outputs::claims::Claims;
use crate::cli::outputs::outcome::Outcome;
use crate::cli::outputs::task::Task;
use crate::cli::outputs::{older, write};
use crate::job::Job;
use crate::notice::Notice;
use anyhow::{Context, Result, anyhow, ensure};
use serde_json::{Value, json};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// `planned` is always locked before `draft`, which is never held for long.
pub struct Session {
    planned: Mutex<Option<Planning>>,
    draft: Mutex<Draft>,
    /// Counts the changes to the draft.
    revision: AtomicU64,
    /// What the drop had to say of the files that it replaced, until the page has been told.
    of_drop: Mutex<Vec<String>>,
    /// The drop replaced a program that was not the same, and which may be the one that ran.
    drop_replaced_another: bool,
}

/// What unwinds a planning that a newer change has made needless.
struct Cancelled;

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Session {
    /// Refuses a job file or a settings file that has a mistake.
    pub fn new(line: &CommandLine, group: &Group, written: &[Outcome]) -> Result<Self> {
        Ok(Self {
            planned: None.into(),
            draft: Draft::new(line, group)?.into(),
            revision: 0.into(),
            of_drop: Vec::from_iter(written.iter().flat_map(Outcome::of_files).map(Notice::to_string)).into(),
            drop_replaced_another: written.iter().any(|outcome| outcome.replaces_another),
        })
    }

    /// Changes the draft at once, which cancels any planning under way.
    pub fn change(&self, change: Request) -> Result<Value> {
        let mut draft = locked(&self.draft);
        draft.change(&change)?;
        self.revision.fetch_add(1, Ordering::SeqCst);
        Ok(json!({ "draft": draft_to_json(&draft)? }))
    }

    /// Plans the draft, unless that is done already. `shown` is the number of the planning that the page has.
    pub fn view(&self, shown: u64) -> Result<Value> {
        let mut planned = locked(&self.planned);
        let mut draft = locked(&self.draft);
        draft.follow_disk()?;
        let revision = self.revision.load(Ordering::SeqCst);
        let is_cancelled = || self.revision.load(Ordering::SeqCst) != revision;
        let (text, group, sources) = (draft.text().to_string(), draft.group().clone(), draft.sources()?);
        let of_draft = draft_to_json(&draft)?;
        drop(draft);

        if !planned.as_ref().is_some_and(|planned| planned.is_of(&text)) {
            // The searches report their progress often, so that is where they are stopped. No panic is printed.
            let progress = |_: f64| {
                if is_cancelled() {
                    std::panic::resume_unwind(Box::new(Cancelled));
                }
            };
            let number = planned.as_ref().map_or(0, |last| last.number) + 1;
            let next = Planning::new(number, text, &group, &sources, &progress);
            if is_cancelled() {
                return Ok(json!({ "is_cancelled": true }));
            }
            *planned = Some(next);
        }
        let plan = planned.as_ref().map(|planned| planned.to_json(shown)).transpose()?;
        Ok(json!({ "draft": of_draft, "plan": plan, "warnings": std::mem::take(&mut *locked(&self.of_drop)) }))
    }

    /// Writes the job file, and the programs of the planning that is `shown`.
    pub fn save(&self, shown: u64) -> Result<Value> {
        let (planned, mut draft) = (locked(&self.planned), locked(&self.draft));
        let (task, jobs) = on_screen(&planned, &mut draft, shown)?;
        let claims = Claims::of([task].into_iter());
        claims.check(task)?;
        let job_file = draft.save()?;
        let outcomes = write::sheets(task, jobs, &|sheet| claims.check_sheet(sheet))?;
        let mut warnings = of_files(&outcomes)?;
        warnings.extend(claims.not_written(task, &outcomes).iter().filter_map(|path| older::still_there(path)));
        let programs = outcomes.iter().filter_map(|outcome| outcome.sheet.as_ref()?.program.as_deref());
        let names: Vec<String> = programs.map(file_name).collect();
        Ok(json!({ "done": format!("Wrote {} and {}.", names.join(", "), file_name(&job_file)), "warnings": warnings }))
    }

    /// Writes the rest of one sheet's program. That must be the one on the disk, since that is what has run.
    pub fn restart(&self, shown: u64, sheet: usize, cut: usize) -> Result<Value> {
        let (planned, mut draft) = (locked(&self.planned), locked(&self.draft));
        let (task, jobs) = on_screen(&planned, &mut draft, shown)?;
        let (whole, job) =
            task.for_sheets(jobs.len()).into_iter().zip(jobs).nth(sheet).context("there is no such sheet.")?;
        ensure!(
            OnDisk::of(&whole, Some(job)) == OnDisk::Same,
            "the program on the disk is not the one on the screen, so its cuts have other numbers. If it has run, undo \
             your changes first; if not, save."
        );
        let (restart, rest) = (Task { report: None, preview: None, ..whole.for_restart(cut) }, job.restart(cut)?);
        Claims::of([task].into_iter()).check_sheet(&restart)?;
        let mut warnings =
            of_files(&[write::one(&restart, &rest, older::replaced_by(restart.program.as_deref(), &rest))])?;
        let new = rest.report().warnings.iter().filter(|warning| !job.report().warnings.contains(warning));
        warnings.extend(Notice::by_kind(&new.cloned().collect::<Vec<_>>()));
        if self.drop_replaced_another {
            let doubt = "dropping the drawing replaced a program that was not this one. If that is the one that ran, do \
                         not use this restart: the cuts were in another order.";
            warnings.push(doubt.into());
        }
        let name = restart.program.as_deref().map(file_name).unwrap_or_default();
        let done = format!("Wrote {name}. Put the torch at the same 0,0 as before, and do not move the sheet.");
        Ok(json!({ "done": done, "warnings": warnings }))
    }

    /// Cancels any planning, and waits for any save.
    pub fn close(&self) {
        self.revision.fetch_add(1, Ordering::SeqCst);
        drop(locked(&self.planned));
    }
}

/// The job that the page shows, if nothing has changed since.
fn on_screen<'a>(planned: &'a Option<Planning>, draft: &mut Draft, shown: u64) -> Result<(&'a Task, &'a [Job])> {
    draft.follow_disk()?;
    let current = planned.as_ref().filter(|planned| planned.number == shown && planned.is_of(draft.text()));
    let current = current.context("the job has changed, so nothing was written. Look at it again.")?;
    current.jobs().context("the job is refused, so nothing was written.")
}

/// The warnings about the files that were there; or else the first failure to write.
fn of_files(outcomes: &[Outcome]) -> Result<Vec<String>> {
    match outcomes.iter().find_map(|outcome| outcome.result.as_ref().err()) {
        Some(error) => Err(anyhow!("{error:#}")),
        None => Ok(outcomes.iter().flat_map(Outcome::of_files).map(Notice::to_string).collect()),
    }
}
