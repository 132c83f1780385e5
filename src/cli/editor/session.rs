//! What the page can do: change the draft, see it planned, and write what it sees.

use super::change::Request;
use super::draft::Draft;
use super::planning::{OnDisk, Planning};
use super::restarts::{self, RestartAt};
use super::view::{draft_to_json, file_name, planning_to_json};
use crate::cli::archive::Archive;
use crate::cli::inputs::group::Group;
use crate::cli::inputs::job_file;
use crate::cli::line::CommandLine;
use crate::cli::outputs::claims::Claims;
use crate::cli::outputs::task::Task;
use crate::cli::outputs::write::{self, Written};
use crate::job::Job;
use crate::notice::Notice;
use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

const SET_ASIDE: &str =
    "the job file was changed elsewhere, and the page now shows that. Undo brings your changes back.";

/// `planning` is always locked before `draft`, which is never held for long.
pub struct Session {
    planning: Mutex<Option<Planning>>,
    draft: Mutex<Draft>,
    /// Counts the changes to the draft.
    revision: AtomicU64,
    /// What the page has still to be told, such as what a drop had to say of the files that it replaced.
    untold: Mutex<Vec<String>>,
    /// The drop replaced a program that was not the same, and which may be the one that ran.
    drop_replaced_another: bool,
}

/// What unwinds a planning that a newer change has made needless.
struct Cancelled;

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Session {
    /// Refuses a job file or a settings file that has a mistake. `dropped` is what a drop has just written.
    pub fn new(line: &CommandLine, group: &Group, dropped: &Written) -> Result<Self> {
        let mut untold = Notice::by_kind(&dropped.warnings);
        // The page itself would only say that the program is not on the disk.
        let failures = dropped.outcomes.iter().filter_map(|outcome| outcome.result.as_ref().err());
        untold.extend(failures.filter(|error| !error.is::<Notice>()).map(|error| format!("{error:#}")));
        Ok(Self {
            planning: None.into(),
            draft: Draft::new(line, group)?.into(),
            revision: 0.into(),
            untold: untold.into(),
            drop_replaced_another: dropped.outcomes.iter().any(|outcome| outcome.replaces_another),
        })
    }

    /// The draft, once it has taken up any change to the job file.
    fn draft(&self) -> Result<MutexGuard<'_, Draft>> {
        let mut draft = locked(&self.draft);
        if draft.follow_disk()? {
            locked(&self.untold).push(SET_ASIDE.into());
        }
        Ok(draft)
    }

    /// Changes the draft at once, which cancels any planning under way.
    pub fn change(&self, request: Request) -> Result<Value> {
        let mut draft = self.draft()?;
        draft.change(&request)?;
        self.revision.fetch_add(1, Ordering::SeqCst);
        Ok(json!({ "draft": draft_to_json(&draft)? }))
    }

    /// Whether the planning that is `shown` still holds, and how it compares with the disk. It plans nothing and waits
    /// for nothing, so that the page can ask each second.
    pub fn state(&self, shown: u64) -> Result<Value> {
        let planning = match self.planning.try_lock() {
            Ok(planning) => planning,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => return Ok(json!({ "is_current": false })),
        };
        let draft = self.draft()?;
        Ok(match planning.as_ref().filter(|planning| planning.number == shown && planning.is_of(&draft)) {
            Some(planning) => {
                json!({ "is_current": true, "on_disk": planning.on_disk(), "is_saved": draft.is_saved() })
            }
            None => json!({ "is_current": false }),
        })
    }

    /// Plans the draft, unless that is done already. `shown` is the number of the planning that the page has.
    pub fn view(&self, shown: u64) -> Result<Value> {
        let mut planning = locked(&self.planning);
        loop {
            let revision = self.revision.load(Ordering::SeqCst);
            let draft = self.draft()?.clone();
            // A file may have changed while the last was planned, so none is shown before it has been held against them.
            if let Some(current) = planning.as_ref().filter(|planning| planning.is_of(&draft)) {
                let mut plan = planning_to_json(current, shown)?;
                plan["drop_replaced_another"] = self.drop_replaced_another.into();
                let warnings = std::mem::take(&mut *locked(&self.untold));
                return Ok(json!({ "draft": draft_to_json(&draft)?, "plan": plan, "warnings": warnings }));
            }
            let is_cancelled = || self.revision.load(Ordering::SeqCst) != revision;
            // The searches report their progress often, so that is where they are stopped. No panic is printed.
            let progress = |_: f64| {
                if is_cancelled() {
                    std::panic::resume_unwind(Box::new(Cancelled));
                }
            };
            let next = Planning::new(planning.as_ref().map_or(0, |last| last.number) + 1, &draft, &progress);
            if is_cancelled() {
                return Ok(json!({ "is_cancelled": true }));
            }
            *planning = Some(next);
        }
    }

    /// Writes the programs of the planning that is `shown`, and then the job file.
    pub fn save(&self, shown: u64) -> Result<Value> {
        let planning = locked(&self.planning);
        let mut draft = self.draft()?;
        let (task, jobs) = on_screen(&planning, &draft, shown)?;
        let claims = Claims::of([task].into_iter());
        claims.check(task)?;
        let written = write::sheets(task, jobs, Some(&draft.choices().text), &|sheet| claims.check_sheet(sheet))?;
        let mut names: Vec<String> =
            task.for_jobs(jobs).iter().filter_map(|(sheet, _)| sheet.program.as_deref().map(file_name)).collect();
        let mut done = names.join(", ");
        if written.has_job_file {
            draft.after_storing()?;
            names = Vec::from_iter((!done.is_empty()).then_some(done));
            names.push(file_name(&job_file::path_for(&task.namesake)));
            done = names.join(" and ");
        }
        let done =
            [format!("Wrote {done}.")].into_iter().chain(written.notes.iter().cloned()).collect::<Vec<_>>().join(" ");
        Ok(
            json!({ "done": done, "warnings": Notice::by_kind(&written.warnings), "has_job_file": written.has_job_file }),
        )
    }

    /// Marks a sheet as cut or as not cut, in the job file at once. A sheet can have been cut only from a program that
    /// was written, so that must be the one on the screen.
    pub fn mark(&self, shown: u64, number: usize, is_cut: bool) -> Result<Value> {
        let planning = locked(&self.planning);
        let mut draft = self.draft()?;
        let mut sheets = draft.sheets().to_vec();
        if is_cut {
            let (task, jobs) = on_screen(&planning, &draft, shown)?;
            let archive = Archive::open();
            let was_written = |(sheet, job): &(Task, &Job)| match OnDisk::of(sheet, job) {
                OnDisk::Missing => archive.of(&task.namesake).any(|kept| kept.is(job.program().as_bytes())),
                on_disk => on_disk == OnDisk::Same,
            };
            ensure!(
                task.for_jobs(jobs).iter().all(was_written),
                "the sheets on the screen are not those that were written. Undo your changes, mark the sheet, and then \
                 make them again; or save, if nothing has been cut."
            );
            sheets = write::sheets_after(task, jobs);
        }
        sheets.iter_mut().find(|sheet| sheet.number == number).context("there is no such sheet.")?.cut = is_cut;
        draft.store(&sheets)?;
        self.revision.fetch_add(1, Ordering::SeqCst);
        let done = if is_cut { "is marked as cut, and will not change" } else { "is no longer marked as cut" };
        Ok(json!({ "done": format!("Sheet {number} {done}.") }))
    }

    /// Writes the rest of one of the sheets on the screen, which are numbered from 0 here. It must be the program on the
    /// disk, since that is what has run.
    pub fn restart(&self, shown: u64, sheet: usize, begin: RestartAt) -> Result<Value> {
        let planning = locked(&self.planning);
        let (task, jobs) = on_screen(&planning, &*self.draft()?, shown)?;
        let (whole, job) = task.for_jobs(jobs).into_iter().nth(sheet).context("there is no such sheet.")?;
        ensure!(
            OnDisk::of(&whole, job) == OnDisk::Same,
            "the program on the disk is not the one on the screen, so its cuts have other numbers. Press Restart, and \
             choose the program that ran."
        );
        ensure!(
            !self.drop_replaced_another,
            "dropping the drawing replaced another program, which may be the one that ran. Press Restart, and choose."
        );
        restarts::write_rest(task, &whole, job, begin)
    }

    /// A copy of the draft, for work that needs no planning.
    pub fn current_draft(&self) -> Result<Draft> {
        Ok(self.draft()?.clone())
    }

    /// Cancels any planning, and waits for any save.
    pub fn close(&self) {
        self.revision.fetch_add(1, Ordering::SeqCst);
        drop(locked(&self.planning));
    }
}

/// The order that the page shows, if nothing has changed since.
fn on_screen<'a>(planning: &'a Option<Planning>, draft: &Draft, shown: u64) -> Result<(&'a Task, &'a [Job])> {
    let current = planning.as_ref().filter(|planning| planning.number == shown && planning.is_of(draft));
    let current = current.context("the job has changed, so nothing was written. Look at it again.")?;
    current.jobs().context("the job is refused, so nothing was written.")
}
