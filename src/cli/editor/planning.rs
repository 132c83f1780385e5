//! One planning of the draft, and how it compares with what is on the disk.

use super::change::Listed;
use super::draft::{Choices, Draft};
use super::watch::Watched;
use crate::cli::inputs::config::is_file_name;
use crate::cli::inputs::job_file;
use crate::cli::outputs::task::{Converted, Task};
use crate::cli::outputs::{older, write};
use crate::job::Job;
use crate::settings::StoredSheet;
use anyhow::{Result, ensure};
use serde::Serialize;
use std::path::PathBuf;

/// An order as it was planned from one draft, and from the files as they were then.
pub struct Planning {
    /// Counts the plannings, from 1.
    pub number: u64,
    choices: Choices,
    drawings: Vec<PathBuf>,
    /// The sheets that the job file had.
    stored: Vec<StoredSheet>,
    inputs: Watched,
    pub result: Result<(Task, Converted)>,
}

/// How the programs on the disk compare with those on the screen, the worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum OnDisk {
    Other,
    Missing,
    Same,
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
    /// Converts the draft's order.
    pub fn new(number: u64, draft: &Draft, progress: &(dyn Fn(f64) + Sync)) -> Self {
        let group = draft.group();
        let mut inputs = Watched::default();
        inputs.add(draft.possible_settings());
        inputs.add(group.drawings.iter().cloned());
        inputs.add(group.drawings.iter().filter(|_| group.is_order()).map(|drawing| job_file::path_for(drawing)));
        let mut convert = || {
            let Listed { posts, materials } = draft.listed()?;
            inputs.add(posts.iter().chain(&materials).filter(|name| is_file_name(name)).map(PathBuf::from));
            let task = Task::new(draft.sources()?.merged(group)?, false)?;
            ensure!(task.program.is_some(), "the settings send the program to standard output. Give -o a folder.");
            task.convert(progress).map(|converted| (task, converted))
        };
        let result = convert();
        let (choices, drawings, stored) = (draft.choices().clone(), group.drawings.clone(), draft.sheets().to_vec());
        Self { number, choices, drawings, stored, inputs, result }
    }

    /// Whether planning again would give the same. It would also once its own sheets have been stored.
    pub fn is_of(&self, draft: &Draft) -> bool {
        let has_its_sheets =
            || self.jobs().is_some_and(|(task, jobs)| write::sheets_after(task, jobs) == draft.sheets());
        self.choices == *draft.choices()
            && self.drawings == draft.group().drawings
            && (self.stored == draft.sheets() || has_its_sheets())
            && self.inputs.is_unchanged()
    }

    /// The task and its sheets, unless the order is refused.
    pub fn jobs(&self) -> Option<(&Task, &[Job])> {
        match &self.result {
            Ok((task, Ok(jobs))) => Some((task, jobs)),
            _ => None,
        }
    }

    /// The worst of the sheets. An older program of the order that is still there is another program too.
    pub fn on_disk(&self) -> OnDisk {
        match &self.result {
            Ok((task, Ok(jobs))) => {
                let sheets = task.for_jobs(jobs);
                let worst = sheets.iter().map(|(sheet, job)| OnDisk::of(sheet, job)).min().unwrap_or(OnDisk::Same);
                if older::has_surplus(task, &sheets) { OnDisk::Other } else { worst }
            }
            Ok((task, Err(_))) if !older::still_there(task).is_empty() => OnDisk::Other,
            _ => OnDisk::Missing,
        }
    }
}
