//! Writes the files of a converted order, once it is known what they would replace.

use super::older;
use super::outcome::Outcome;
use super::task::{CheckFiles, Task};
use crate::cli::disk::{has_extension, save};
use crate::job::{Job, Refusal, sheets_to_dxf};
use crate::notice::{Kind, Notice};
use crate::report::Preview;
use anyhow::{Context, Result, ensure};
use std::io::Write;
use std::path::PathBuf;

/// Writes only the preview.
pub fn refused(task: &Task, refusal: &Refusal) -> Outcome {
    Outcome {
        preview: save_preview(task, refusal.preview()).unwrap_or(None),
        warnings: refusal.warnings().to_vec(),
        ..Outcome::failed(refusal.reason().clone().into())
    }
}

/// Writes the files of each sheet. Under `--strict`, a warning about any of them leaves them all as they were.
pub fn sheets(task: &Task, jobs: &[Job], check: CheckFiles) -> Result<Vec<Outcome>> {
    let sheets = checked_sheets(task, jobs.len(), check)?;
    let mut of_files: Vec<Vec<Notice>> =
        sheets.iter().zip(jobs).map(|(sheet, job)| older::replaced_by(sheet.program.as_deref(), job)).collect();
    if let Some(first) = of_files.first_mut() {
        first.extend(doubt_of_layout(task, jobs));
    }
    task.refuse_if_strict(&of_files.concat())?;
    if let Some(path) = &task.layout {
        save(path, &sheets_to_dxf(jobs)?)?;
    }
    Ok(sheets.iter().zip(jobs).zip(of_files).map(|((sheet, job), of_files)| one(sheet, job, of_files)).collect())
}

/// Writes the files of one job. Its report and its preview hold the warnings about its files too.
pub fn one(task: &Task, job: &Job, of_files: Vec<Notice>) -> Outcome {
    let mut report = job.report().clone();
    report.warnings.extend(task.merged.warnings.iter().cloned().chain(of_files));
    let replaces_another = older::another_at(task.program.as_deref(), job).is_some();
    let mut preview = None;
    // The program goes last, so that it is there only if all went well.
    let mut write_all = || {
        if task.preview.is_some() {
            match save_preview(task, job.preview().with_warnings(&report.warnings)) {
                Ok(path) => preview = path,
                // A drop from a read-only folder still gets its program.
                Err(error) if task.merged.options().preview.is_none() => report.warnings.push(no_preview(&error)),
                Err(error) => return Err(error),
            }
        }
        if let Some(path) = &task.report {
            save(path, report.to_json().as_bytes())?;
        }
        save_program(task, job.program())
    };
    let written = write_all();
    let (warnings, sheet) = (report.warnings.clone(), Some(task.clone()));
    match written {
        Ok(()) => Outcome { result: Ok(report), warnings, replaces_another, preview, sheet },
        Err(error) => Outcome { warnings, sheet, ..Outcome::failed(error) },
    }
}

/// The task of each of so many sheets, unless their files cannot all be written.
pub fn checked_sheets(task: &Task, count: usize, check: CheckFiles) -> Result<Vec<Task>> {
    let sheets = task.for_sheets(count);
    if count > 1 {
        ensure!(
            task.program.is_some(),
            "the {} {count} sheets, and their programs cannot all go to standard output. Give -o a file or a folder.",
            if task.merged.options().stock.is_some() { "layout takes" } else { "drawing holds" }
        );
        sheets.iter().try_for_each(check)?;
    }
    Ok(sheets)
}

/// A warning if converting the saved layout would not give the same cuts.
fn doubt_of_layout(task: &Task, jobs: &[Job]) -> Option<Notice> {
    let path = task.layout.as_ref().filter(|_| jobs.iter().any(Job::has_choices_beyond_its_drawing))?;
    let message = format!(
        "{} holds the parts, but not their placed tabs and entries, or their operations' feeds and passes",
        path.display()
    );
    Some(Notice::new(Kind::LayoutLacksChoices, message, "Set those again before you cut from it."))
}

fn no_preview(error: &anyhow::Error) -> Notice {
    Notice::new(Kind::NoPreview, "no preview was written", format!("The system says: {error:#}"))
}

/// Gives the path, if a preview is wanted.
fn save_preview(task: &Task, preview: Preview) -> Result<Option<PathBuf>> {
    let Some(path) = &task.preview else { return Ok(None) };
    let text = if has_extension(path, &["svg"]) { preview.to_svg() } else { task.headed(preview).to_html() };
    save(path, text.as_bytes())?;
    Ok(Some(path.clone()))
}

fn save_program(task: &Task, program: &str) -> Result<()> {
    let Some(path) = &task.program else {
        let mut out = std::io::stdout();
        let written = out.write_all(program.as_bytes()).and_then(|()| out.flush());
        return written.context("cannot write the program to standard output");
    };
    save(path, program.as_bytes())
}
