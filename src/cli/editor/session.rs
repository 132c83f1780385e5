//! What the page can do: change the draft, see it planned, and write what it sees.

use super::choices::hand_work;
use super::draft::Draft;
use super::planning::{OnDisk, Planning, locked};
use super::restarts::{self, RestartAt};
use super::view::{draft_to_json, paper_to_json, planning_to_json, thumbnails, units_of};
use crate::cli::archive::Archive;
use crate::cli::disk::file_name;
use crate::cli::inputs::job_file;
use crate::cli::outputs::claims::Claims;
use crate::cli::outputs::task::Task;
use crate::cli::outputs::write::{self, Written};
use crate::job::Job;
use crate::notice::Notice;
use crate::order::Stage;
use crate::settings::{OutputUnits, StoredSheet};
use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, TryLockError};

const SET_ASIDE: &str =
    "the job file was changed elsewhere, and the page now shows that. Undo brings your changes back.";
const PINS_LOST: &str = "the new layout could not keep every pin. Look at it, and pin again.";
const BILLION: f64 = 1e9;

/// `planning` is always locked before `draft`, which is never held for long.
pub struct Session {
    planning: Mutex<Option<Planning>>,
    draft: Mutex<Draft>,
    glimpse: Mutex<Glimpse>,
    /// The share of the planning under way that is done. The searches add to it too often to take a lock.
    billionths_done: AtomicU64,
    /// Counts the changes to the draft.
    revision: AtomicU64,
    /// What the page has still to be told, such as what a drop had to say of the files that it replaced.
    untold: Mutex<Vec<String>>,
    /// The drop replaced a program that was not the same, and which may be the one that ran.
    drop_replaced_another: bool,
}

/// What unwinds a planning that a newer change has made needless.
struct Cancelled;

/// The newest that the page can be shown of the planning under way.
#[derive(Default)]
struct Glimpse {
    /// That of the draft which is being planned.
    revision: u64,
    /// Counts the stages that have been shown.
    number: u64,
    thumbnails: Value,
    units: Option<OutputUnits>,
    layout: Value,
    is_a_sketch: bool,
}

impl Session {
    /// `dropped` is what a drop has just written.
    pub fn new(draft: Draft, dropped: &Written) -> Self {
        let mut untold = Notice::by_kind(&dropped.warnings);
        // The page itself would only say that the program is not on the disk.
        let failures = dropped.outcomes.iter().filter_map(|outcome| outcome.result.as_ref().err());
        untold.extend(failures.filter(|error| !error.is::<Notice>()).map(|error| format!("{error:#}")));
        Self {
            planning: None.into(),
            draft: draft.into(),
            glimpse: Mutex::default(),
            billionths_done: 0.into(),
            revision: 0.into(),
            untold: untold.into(),
            drop_replaced_another: dropped.outcomes.iter().any(|outcome| outcome.replaces_another),
        }
    }

    /// The draft, once it has taken up any change to the job file.
    fn draft(&self) -> Result<MutexGuard<'_, Draft>> {
        let mut draft = locked(&self.draft);
        if draft.follow_disk()? {
            locked(&self.untold).push(SET_ASIDE.into());
        }
        Ok(draft)
    }

    /// Changes the draft at once, which cancels any planning under way. The `change` gives what there is to tell of it.
    pub fn change(&self, change: impl FnOnce(&mut Draft) -> Result<Vec<String>>) -> Result<Value> {
        let mut draft = self.draft()?;
        let warnings = change(&mut draft)?;
        self.revision.fetch_add(1, Ordering::SeqCst);
        Ok(json!({ "draft": draft_to_json(&draft)?, "warnings": warnings }))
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
                let (on_disk, concerned) = planning.on_disk();
                json!({ "is_current": true, "on_disk": on_disk, "concerned": concerned, "is_saved": draft.is_saved() })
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
                current.layout.iter().for_each(|layout| self.adopt(&draft, &layout.sheets));
                let mut plan = planning_to_json(current, shown)?;
                plan["drop_replaced_another"] = self.drop_replaced_another.into();
                let warnings = std::mem::take(&mut *locked(&self.untold));
                let draft = draft_to_json(&locked(&self.draft).clone())?;
                return Ok(json!({ "draft": draft, "plan": plan, "warnings": warnings }));
            }
            match self.plan(&draft, revision, planning.as_ref()) {
                Some(next) => *planning = Some(next),
                None => return Ok(json!({ "is_cancelled": true })),
            }
        }
    }

    /// `None` if a change to the draft, which had this `revision`, has cancelled it.
    fn plan(&self, draft: &Draft, revision: u64, last: Option<&Planning>) -> Option<Planning> {
        let number = locked(&self.glimpse).number;
        *locked(&self.glimpse) = Glimpse { revision, number, ..Glimpse::default() };
        self.billionths_done.store(0, Ordering::Relaxed);
        let is_cancelled = || self.revision.load(Ordering::SeqCst) != revision;
        // The searches report their progress often, so that is where they are stopped. No panic is printed.
        let progress = |share: f64| {
            if is_cancelled() {
                std::panic::resume_unwind(Box::new(Cancelled));
            }
            self.billionths_done.fetch_add((share * BILLION) as u64, Ordering::Relaxed);
        };
        let peek = |stage: &Stage| {
            // The copies can be moved as soon as they are shown, so the draft must have them by then.
            if let Stage::Placed(layout) = stage {
                self.adopt(draft, &layout.sheets);
            }
            let mut glimpse = locked(&self.glimpse);
            glimpse.number += 1;
            glimpse.is_a_sketch = matches!(stage, Stage::Sketched(_));
            match stage {
                Stage::Read(drawings) => {
                    (glimpse.thumbnails, glimpse.units) = (thumbnails(drawings), units_of(drawings))
                }
                Stage::Sketched(layout) | Stage::Placed(layout) => glimpse.layout = json!(layout),
            }
        };
        Some(Planning::new(draft, last, &progress, &peek)).filter(|_| !is_cancelled())
    }

    /// Gives the draft the sheets that were laid out for it, unless it is no longer the one that was `planned`.
    fn adopt(&self, planned: &Draft, sheets: &[StoredSheet]) {
        let mut draft = locked(&self.draft);
        if draft.choices() == planned.choices() && draft.saved_sheets() == planned.saved_sheets() {
            // Only this planning warns of it, and a further change may cancel it before it is shown.
            if hand_work(sheets).len() < hand_work(&draft.sheets()).len() {
                locked(&self.untold).push(PINS_LOST.into());
            }
            draft.adopt(sheets);
        }
    }

    /// How far the planning has come, with its newest stage unless that has been `seen`. It waits for nothing.
    pub fn glimpse(&self, seen: u64) -> Value {
        let glimpse = locked(&self.glimpse);
        let Glimpse { revision, number, thumbnails, units, layout, is_a_sketch } = &*glimpse;
        if *revision != self.revision.load(Ordering::SeqCst) {
            return json!({});
        }
        let share_done = self.billionths_done.load(Ordering::Relaxed) as f64 / BILLION;
        let stage = (*number != seen)
            .then(|| json!({ "thumbnails": thumbnails, "units": units, "layout": layout, "is_a_sketch": is_a_sketch }));
        json!({ "glimpse": { "number": number, "share_done": share_done, "stage": stage } })
    }

    /// One drawing by itself, as the last planning read it.
    pub fn drawing(&self, name: &str) -> Result<Value> {
        let planning = locked(&self.planning);
        let found = planning.iter().flat_map(|planning| &planning.drawings).find(|drawing| drawing.name == name);
        let found = found
            .context("that drawing has not been read. Give it a quantity, and settle what the order is refused for.")?;
        Ok(json!({ "picture": found.preview.for_workbench() }))
    }

    /// What is printed of the planning that is `shown`, besides its pictures.
    pub fn paper(&self, shown: u64) -> Result<Value> {
        let planning = locked(&self.planning);
        let current = planning.as_ref().filter(|planning| planning.number == shown);
        let (_, jobs) =
            current.and_then(Planning::jobs).context("the order has no programs, so there is nothing to print.")?;
        Ok(json!({ "paper": paper_to_json(jobs) }))
    }

    /// Writes the programs of the planning that is `shown`, and then the job file. A refused job gets only that.
    pub fn save(&self, shown: u64) -> Result<Value> {
        let planning = locked(&self.planning);
        let mut draft = self.draft()?;
        let is_refused =
            |planning: &Planning| planning.number == shown && planning.is_of(&draft) && planning.jobs().is_none();
        if planning.as_ref().is_some_and(is_refused) && !draft.is_saved() && !draft.group().drawings.is_empty() {
            let sheets = draft.sheets();
            draft.store(&sheets)?;
            bail!("your choices are kept, but the job is refused, so no program was written.");
        }
        let (task, jobs) = on_screen(&planning, &draft, shown)?;
        let claims = Claims::of([task].into_iter());
        claims.check(task)?;
        let written = write::sheets(task, jobs, Some(&draft.choices().text), &|sheet| claims.check_sheet(sheet))?;
        let mut warnings = Notice::by_kind(&written.warnings);
        if let Err(error) = draft.store_corrections() {
            warnings.push(format!("the programs have your corrections, but a part does not keep them: {error:#}"));
        }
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
        Ok(json!({ "done": done, "warnings": warnings, "has_job_file": written.has_job_file }))
    }

    /// Marks a sheet as cut or as not cut, in the job file at once. A sheet can have been cut only from a program that
    /// was written, so that must be the one on the screen.
    pub fn mark(&self, shown: u64, number: usize, is_cut: bool) -> Result<Value> {
        let planning = locked(&self.planning);
        let mut draft = self.draft()?;
        let mut sheets = draft.saved_sheets().to_vec();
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
        } else {
            ensure!(
                !draft.has_unsaved_pins(),
                "that would lose your changes to the other sheets. Save them first, or undo them."
            );
        }
        sheets.iter_mut().find(|sheet| sheet.number == number).context("there is no such sheet.")?.cut = is_cut;
        draft.store(&sheets)?;
        draft.forget_steps();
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
