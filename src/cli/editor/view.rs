//! One planning of the draft, and what the page is told of it.

use super::change::is_offered;
use super::draft::Draft;
use crate::cli::inputs::group::{Group, name_of};
use crate::cli::inputs::job_file;
use crate::cli::inputs::merge::Sources;
use crate::cli::outputs::older;
use crate::cli::outputs::task::{Converted, Task};
use crate::job::Job;
use crate::notice::Notice;
use crate::post::Post;
use crate::report::Preview;
use crate::settings::Copies;
use anyhow::{Result, ensure};
use serde::Serialize;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A job as it was planned from one text of the job file.
pub struct Planning {
    /// Counts the plannings, from 1.
    pub number: u64,
    pub text: String,
    /// The files that it was made from, each with its time and size then.
    inputs: Vec<(PathBuf, Stamp)>,
    result: Result<(Task, Converted)>,
}

type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    path.metadata().and_then(|file| Ok((file.modified()?, file.len()))).ok()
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
    /// Of one sheet. A refusal has no job.
    pub fn of(sheet: &Task, job: Option<&Job>) -> Self {
        match older::program_at(sheet.program.as_deref()) {
            None => Self::Missing,
            Some(program) if job.is_some_and(|job| job.program() == program) => Self::Same,
            Some(_) => Self::Other,
        }
    }
}

impl Planning {
    /// Converts a drawing, whose job file has this `text`.
    pub fn new(number: u64, text: String, group: &Group, sources: &Sources, progress: &(dyn Fn(f64) + Sync)) -> Self {
        let task = sources.merged(group).and_then(|merged| Task::new(&group.namesake, merged, false));
        let paths = task.iter().flat_map(Task::inputs).filter(|path| *path != job_file::path_for(&group.namesake));
        let inputs = paths.map(|path| (path.into(), stamp(path))).collect();
        let convert = |task: Task| {
            ensure!(task.program.is_some(), "the settings send the program to standard output. Give -o a folder.");
            task.convert(progress).map(|converted| (task, converted))
        };
        Self { number, text, inputs, result: task.and_then(convert) }
    }

    /// Whether planning again would give the same.
    pub fn is_of(&self, text: &str) -> bool {
        self.text == text && self.result.is_ok() && self.inputs.iter().all(|(path, then)| stamp(path) == *then)
    }

    /// The task and its sheets, unless the job is refused.
    pub fn jobs(&self) -> Option<(&Task, &[Job])> {
        match &self.result {
            Ok((task, Ok(jobs))) => Some((task, jobs)),
            _ => None,
        }
    }

    fn sheets(&self) -> Vec<(Task, Option<&Job>)> {
        match &self.result {
            Ok((task, Ok(jobs))) => task.for_sheets(jobs.len()).into_iter().zip(jobs.iter().map(Some)).collect(),
            Ok((task, Err(_))) => vec![(task.clone(), None)],
            Err(_) => Vec::new(),
        }
    }

    fn previews(&self) -> Vec<Preview> {
        match &self.result {
            Ok((task, Err(refusal))) => vec![task.headed(refusal.preview())],
            Ok(_) => self.sheets().iter().filter_map(|(sheet, job)| Some(sheet.headed((*job)?.preview()))).collect(),
            Err(_) => vec![Preview::default()],
        }
    }

    /// For the page. The pictures are left out if it shows this planning already.
    pub fn to_json(&self, shown: u64) -> Result<Value> {
        let sheets = self.sheets();
        let programs: Vec<_> = sheets.iter().filter_map(|(sheet, _)| sheet.program.as_deref().map(file_name)).collect();
        let previews = if shown == self.number { Vec::new() } else { self.previews() };
        let pictures: Result<Vec<Value>, _> =
            previews.iter().map(|preview| serde_json::from_str(&preview.to_editor_json())).collect();
        let report = self.jobs().map(|(_, jobs)| serde_json::to_value(jobs.first().map(Job::report))).transpose()?;
        Ok(json!({
            "number": self.number,
            "sheets": pictures?,
            "programs": programs,
            "on_disk": sheets.iter().map(|(sheet, job)| OnDisk::of(sheet, *job)).min().unwrap_or(OnDisk::Missing),
            "process": report.as_ref().map(|report| &report["process"]),
            "layout": report.as_ref().map(|report| &report["layout"]),
            "failure": self.result.as_ref().err().map(|error| format!("{error:#}")),
            "warnings": self.result.as_ref().map_or_else(|_| Vec::new(), |(task, _)| Notice::by_kind(&task.merged.warnings)),
        }))
    }
}

/// What the page shows of the job file, and the choices that it offers.
pub fn draft_to_json(draft: &Draft) -> Result<Value> {
    let (job, sources, group) = (draft.job()?, draft.sources()?, draft.group());
    let options = sources.layers().options(&group.namesake);
    let quantity = |drawing: &PathBuf| {
        let own = sources.layers_of(drawing, group)?.options(drawing);
        let copies = if let Copies::Count(count) = own.copies { count.to_string() } else { "fill".into() };
        Ok(json!({ "name": name_of(drawing), "copies": copies }))
    };
    let option = |(flag, words): (&str, &[String])| json!({ "flag": flag, "value": words.join(", "), "is_offered": is_offered(flag) });
    Ok(json!({
        "drawing": name_of(&group.namesake),
        "has_stock": options.stock.is_some(),
        "quantities": group.drawings.iter().map(quantity).collect::<Result<Vec<_>>>()?,
        "options": Vec::from_iter(job.options().map(option)),
        "edits": job.edits(),
        "can_undo": draft.can_undo(),
        "is_saved": draft.is_saved(),
        "post": options.post,
        "material": options.material_name,
        "posts": Vec::from_iter(Post::built_in_names()),
        "materials": draft.materials()?,
    }))
}

/// The last part of a path.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
