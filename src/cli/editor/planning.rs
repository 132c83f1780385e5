//! One planning of the draft, and how it compares with what is on the disk.

use super::change::Listed;
use super::choices::Choices;
use super::draft::Draft;
use super::watch::Watched;
use crate::cli::archive::{Archive, Kept};
use crate::cli::disk::file_name;
use crate::cli::inputs::config::is_file_name;
use crate::cli::inputs::{job_file, remnants};
use crate::cli::outputs::older;
use crate::cli::outputs::task::{Converted, Task};
use crate::job::{Job, Progress};
use crate::order::{DrawingView, LayoutView, Stage, Watch};
use crate::settings::StoredSheet;
use anyhow::{Result, ensure};
use serde::Serialize;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Counts the plannings of all orders, so that a page which still shows one order can never save another.
static PLANNINGS: AtomicU64 = AtomicU64::new(0);

/// An order as it was planned from one draft, and from the files as they were then.
pub struct Planning {
    pub number: u64,
    namesake: PathBuf,
    choices: Choices,
    /// The sheets that the draft had.
    stored: Vec<StoredSheet>,
    inputs: Watched,
    /// As much as was read and laid out, even if the order was then refused.
    pub drawings: Vec<DrawingView>,
    pub layout: Option<LayoutView>,
    pub result: Result<(Task, Converted)>,
    /// For each job, the number of the first planning from which on it has been just as it is.
    pub unchanged_since: Vec<u64>,
}

/// How the programs on the disk compare with those on the screen, the worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum OnDisk {
    Other,
    Missing,
    Same,
}

/// A planning that was cancelled has unwound, and has left nothing half done.
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl OnDisk {
    /// Of one sheet.
    pub fn of(sheet: &Task, job: &Job) -> Self {
        match older::program_at(sheet.program.as_deref()) {
            None => Self::Missing,
            Some(program) if program == job.program().as_bytes() => Self::Same,
            Some(_) => Self::Other,
        }
    }
}

impl Planning {
    /// Converts the draft's order, and lets `peek` see each stage. The sheets of the `last` planning that are unchanged
    /// are not routed again.
    pub fn new(draft: &Draft, last: Option<&Self>, progress: Progress, peek: &(dyn Fn(&Stage) + Sync)) -> Self {
        let group = draft.group();
        let mut inputs = Watched::default();
        inputs.add(draft.possible_settings());
        inputs.add(group.drawings.iter().cloned());
        inputs.add(group.drawings.iter().filter(|_| group.is_order()).map(|drawing| job_file::path_for(drawing)));
        let seen = Mutex::new((Vec::new(), None));
        let show = |stage: Stage| {
            peek(&stage);
            match stage {
                Stage::Read(drawings) => locked(&seen).0 = drawings,
                Stage::Placed(layout) => locked(&seen).1 = Some(layout),
                Stage::Sketched(_) => {}
            }
        };
        let alike = last.filter(|last| last.has_the_settings_of(draft));
        let watch = Watch { show: &show, earlier: alike.and_then(Self::jobs).map_or(&[], |(_, jobs)| jobs) };
        let mut convert = || {
            let Listed { posts, materials } = draft.listed()?;
            inputs.add(posts.iter().chain(&materials).filter(|name| is_file_name(name)).map(PathBuf::from));
            if let Some((layer, given)) = draft.layers()?.in_force("remnant", Path::new("")) {
                let words = given.alone().remnant_names;
                inputs.add(words.iter().map(|word| layer.source.resolve(remnants::split(word).1.as_ref())));
            }
            let task = Task::new(draft.sources()?.merged(group)?, false)?;
            ensure!(task.program.is_some(), "the settings send the program to standard output. Give -o a folder.");
            task.convert(progress, Some(&watch)).map(|converted| (task, converted))
        };
        let result = convert();
        let (drawings, layout) = std::mem::take(&mut *locked(&seen));
        let number = PLANNINGS.fetch_add(1, Ordering::Relaxed) + 1;
        let mut unchanged_since = Vec::new();
        if let Ok((_, Ok(jobs))) = &result {
            unchanged_since.extend(jobs.iter().map(|job| alike.and_then(|last| last.since(job)).unwrap_or(number)));
        }
        Self {
            number,
            namesake: group.namesake.clone(),
            choices: draft.choices().clone(),
            stored: draft.sheets(),
            inputs,
            drawings,
            layout,
            result,
            unchanged_since,
        }
    }

    /// Since when it has had a job of a later planning with the same settings, if it has that at all.
    fn since(&self, job: &Job) -> Option<u64> {
        let (_, own) = self.jobs()?;
        Some(self.unchanged_since[own.iter().position(|own| own.is_of_the_sheet_of(job))?])
    }

    fn has_the_settings_of(&self, draft: &Draft) -> bool {
        self.choices.has_the_files_of(draft.choices())
            && self.choices.confirmed == draft.choices().confirmed
            && self.inputs.is_unchanged()
    }

    /// Whether planning again would give the same. It would also once the draft has its sheets.
    pub fn is_of(&self, draft: &Draft) -> bool {
        let sheets = draft.sheets();
        let has_its_sheets = match &self.layout {
            Some(layout) => layout.sheets == sheets,
            None => self.jobs().is_some() && sheets.is_empty(),
        };
        (self.stored == sheets || has_its_sheets) && self.has_the_settings_of(draft)
    }

    /// The task and its sheets, unless the order is refused.
    pub fn jobs(&self) -> Option<(&Task, &[Job])> {
        match &self.result {
            Ok((task, Ok(jobs))) => Some((task, jobs)),
            _ => None,
        }
    }

    /// The worst of the sheets, and the names of the programs that it is true of. An older program of the order that
    /// is still there is another program too.
    pub fn on_disk(&self) -> (OnDisk, Vec<String>) {
        let mut all: Vec<(OnDisk, PathBuf)> = Vec::new();
        let unwanted = match &self.result {
            Ok((task, Ok(jobs))) => {
                let sheets = task.for_jobs(jobs);
                for (sheet, job) in &sheets {
                    all.extend(sheet.program.clone().map(|path| (OnDisk::of(sheet, job), path)));
                }
                older::surplus(task, &sheets)
            }
            Ok((task, Err(_))) => older::still_there(task),
            Err(_) => self.earlier_programs(),
        };
        all.extend(unwanted.into_iter().map(|path| (OnDisk::Other, path)));
        let of_none = if self.jobs().is_some() { OnDisk::Same } else { OnDisk::Missing };
        let worst = all.iter().map(|&(on_disk, _)| on_disk).min().unwrap_or(of_none);
        (worst, all.iter().filter(|(on_disk, _)| *on_disk == worst).map(|(_, path)| file_name(path)).collect())
    }

    /// An order whose files cannot even be named is known only by what was written for it.
    fn earlier_programs(&self) -> Vec<PathBuf> {
        let archive = Archive::open();
        let written = archive.of(&self.namesake).filter_map(Kept::label).map(|label| PathBuf::from(label.path));
        BTreeSet::from_iter(written).into_iter().filter(|path| path.is_file()).collect()
    }
}
