//! Writes the files of a converted order, once it is known what they would replace.

use super::of_order;
use super::older::{self, Leftovers};
use super::outcome::Outcome;
use super::ran;
use super::task::{CheckFiles, Task};
use crate::cli::archive::{Archive, Label};
use crate::cli::disk::{file_name, folder_of, has_extension, resolved, save, save_all};
use crate::cli::inputs::{job_file, job_text};
use crate::job::{Job, Refusal};
use crate::notice::{Kind, Notice, counted, listed};
use crate::report::{Preview, Report};
use crate::settings::StoredSheet;
use anyhow::{Context, Result, ensure};
use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};

/// Files that one note names.
const MOST_NAMED: usize = 6;

/// What writing an order came to.
#[derive(Default)]
pub struct Written {
    /// One for each sheet.
    pub outcomes: Vec<Outcome>,
    /// What was done besides, each as a whole sentence.
    pub notes: Vec<String>,
    /// The warnings about the files that were there. Each sheet's outcome has those that concern it too.
    pub warnings: Vec<Notice>,
    /// The job file was written.
    pub has_job_file: bool,
}

impl From<Outcome> for Written {
    fn from(outcome: Outcome) -> Self {
        Self { outcomes: vec![outcome], ..Self::default() }
    }
}

/// Writes only the preview.
pub fn refused(task: &Task, refusal: &Refusal) -> Outcome {
    Outcome {
        preview: save_preview(task, refusal.preview()).unwrap_or(None),
        warnings: refusal.warnings().to_vec(),
        ..Outcome::failed(refusal.reason().clone().into())
    }
}

/// For an order that has no program for a reason other than its drawing. No earlier preview may go on saying that it
/// is ready, so each of those that it would have written says why it is not.
pub fn failed(task: &Task, error: anyhow::Error) -> Outcome {
    let reason = match error.downcast_ref::<Notice>() {
        Some(notice) => notice.clone(),
        None => Notice::new(Kind::NotWritten, format!("{error:#}").trim_end_matches('.'), "No program was written."),
    };
    let picture = || Preview::empty(&task.name()).refused(&reason, &[]);
    for sheet in earlier_sheets(task) {
        let _ = save_preview(&sheet, picture());
    }
    Outcome { preview: save_preview(task, picture()).unwrap_or(None), ..Outcome::failed(error) }
}

/// The sheets of an earlier run that have left a page or a picture behind.
fn earlier_sheets(task: &Task) -> Vec<Task> {
    let numbers = older::named_like(task).into_iter().filter(|(_, suffix)| !suffix.is_restart);
    let mut numbers: Vec<usize> = numbers.filter_map(|(_, suffix)| suffix.sheet).collect();
    numbers.extend((1..).take_while(|&number| task.for_sheet(number).preview.is_some_and(|path| path.is_file())));
    let is_ours =
        |sheet: &Task| !sheet.has_anothers_name() && sheet.preview.as_ref().is_some_and(|path| path.is_file());
    numbers.into_iter().map(|number| task.for_sheet(number)).filter(is_ours).collect()
}

/// Writes the programs of all the sheets or of none, and then puts away those that the order no longer has.
/// `job_file` is the text to store with the sheets, if the order is one that is stored.
pub fn sheets(task: &Task, jobs: &[Job], job_file: Option<&str>, check: CheckFiles) -> Result<Written> {
    let sheets = checked_sheets(task, jobs, check)?;
    let mut archive = Archive::open();
    let leftovers = Leftovers::of(task, &sheets, &archive);
    let of_each: Vec<Vec<Notice>> =
        sheets.iter().map(|(sheet, job)| older::replaced_by(sheet, job, &archive)).collect();
    let mut of_all: Vec<Notice> = leftovers.doubtful.iter().map(|path| older::left_behind(path)).collect();
    of_all.extend(of_order::doubt_of_layout(task, jobs));
    task.refuse_if_strict(&[of_each.concat(), of_all.clone()].concat())?;
    refuse_missing_folders(task)?;

    let mut written = Written::default();
    let replaces_another = sheets.iter().any(|(sheet, job)| older::another_at(sheet.program.as_deref(), job).is_some());
    let others = of_order::files(task, jobs, &mut written.notes)?;
    let (paths, bytes): (Vec<&Path>, Vec<&[u8]>) =
        others.iter().map(|(path, bytes)| (path.as_path(), &bytes[..])).unzip();
    programs(&sheets, paths.iter().copied().zip(bytes).collect(), &mut archive, &mut written.notes)?;
    of_order::remove_stale_remnants(task, &paths, &mut written.notes);
    written.notes.extend(left_elsewhere(task, &sheets, &archive));
    of_all.extend(put_away(task, &leftovers.ours, &mut archive, &mut written.notes));
    if let Some(text) = job_file {
        match store(task, text, jobs) {
            Ok(()) => written.has_job_file = true,
            Err(error) => of_all.push(not_stored(&error)),
        }
    }

    let warned: Vec<&Job> = jobs.iter().filter(|job| !job.report().warnings.is_empty()).collect();
    written.warnings = [of_each.concat(), of_all.clone()].concat();
    for ((sheet, job), of_own) in sheets.iter().zip(of_each) {
        let outcome = companions(sheet, job, [of_own, of_all.clone()].concat(), &warned);
        written.outcomes.push(Outcome { replaces_another, ..outcome });
    }
    Ok(written)
}

/// Writes one restart.
pub fn restart(task: &Task, rest: &Job, mut warnings: Vec<Notice>) -> Result<Written> {
    let mut archive = Archive::open();
    warnings.extend(older::replaced_by(task, rest, &archive));
    task.refuse_if_strict(&[&rest.report().warnings[..], &warnings].concat())?;
    refuse_missing_folders(task)?;
    let mut written = Written::default();
    programs(&[(task.clone(), rest)], Vec::new(), &mut archive, &mut written.notes)?;
    written.outcomes.push(companions(task, rest, warnings, &[]));
    Ok(written)
}

/// The task of each sheet, unless their files cannot all be written.
pub fn checked_sheets<'a>(task: &Task, jobs: &'a [Job], check: CheckFiles) -> Result<Vec<(Task, &'a Job)>> {
    let sheets = task.for_jobs(jobs);
    ensure!(
        task.program.is_some() || jobs.len() < 2,
        "the {} {} sheets, and their programs cannot all go to standard output. Give -o a file or a folder.",
        if task.merged.options().has_stock() { "layout takes" } else { "drawing holds" },
        jobs.len()
    );
    sheets.iter().filter(|(sheet, _)| sheet.sheet.is_some()).try_for_each(|(sheet, _)| check(sheet))?;
    Ok(sheets)
}

/// A report or a preview that was asked for is written after the program, so its folder is looked for before.
fn refuse_missing_folders(task: &Task) -> Result<()> {
    for path in task.report.iter().chain(task.preview.iter().filter(|_| task.merged.options().preview.is_some())) {
        let is_there = folder_of(path).is_dir();
        ensure!(is_there, "cannot write {}: there is no such folder. Check its name.", path.display());
    }
    Ok(())
}

/// Writes the programs and the `others` as one set, and keeps both the programs and those that they replace.
fn programs<'a>(
    sheets: &'a [(Task, &Job)],
    mut others: Vec<(&'a Path, &'a [u8])>,
    archive: &mut Archive,
    notes: &mut Vec<String>,
) -> Result<()> {
    let mut failure = None;
    for (sheet, job) in sheets {
        let Some(path) = sheet.program.as_deref() else { continue };
        if let Some(older) = older::another_at(Some(path), job) {
            failure = archive.keep_older(path, &older).err().or(failure);
        }
        others.push((path, job.program().as_bytes()));
    }
    save_all(&others)?;

    let last_sheet = sheets.iter().filter_map(|(sheet, _)| sheet.sheet).max().unwrap_or(1);
    for (sheet, job) in sheets {
        match sheet.program.as_deref() {
            None => to_standard_output(job.program())?,
            Some(path) if path.is_file() => {
                let last_sheet = job.layout().map_or(last_sheet, |layout| layout.sheets);
                let mut label = Label::new(path, Some(&sheet.namesake), sheet.sheet.unwrap_or(1), last_sheet);
                label.is_restart = job.is_restart();
                failure = archive.keep_job(path, &label, job).err().or(failure);
            }
            Some(_device) => {}
        }
    }
    archive.tidy();
    notes.extend(failure.map(|error| format!("No copy is kept for restarts, since {error:#}.")));
    Ok(())
}

fn to_standard_output(program: &str) -> Result<()> {
    let mut out = std::io::stdout();
    out.write_all(program.as_bytes()).and_then(|()| out.flush()).context("cannot write the program to standard output")
}

/// Takes programs off the disk that the archive has, with their previews. Gives a warning for each that stays.
fn put_away(task: &Task, programs: &[PathBuf], archive: &mut Archive, notes: &mut Vec<String>) -> Vec<Notice> {
    let (mut gone, mut warnings) = (Vec::new(), Vec::new());
    for (path, suffix) in older::named_like(task).into_iter().filter(|(path, _)| programs.contains(path)) {
        let is_kept = older::program_at(Some(&path)).is_some_and(|older| archive.keep_older(&path, &older).is_ok());
        if !is_kept || std::fs::remove_file(&path).is_err() {
            warnings.push(older::left_behind(&path));
            continue;
        }
        gone.push(path.display().to_string());
        let sheet = suffix.sheet.map_or_else(|| task.clone(), |number| task.for_sheet(number));
        if !suffix.is_restart && sheet.preview.as_ref().is_some_and(|preview| preview.is_file()) {
            let reason =
                Notice::new(Kind::NotWritten, "the order no longer has this sheet", "Its program is put away.");
            let _ = save_preview(&sheet, Preview::empty(&task.name()).refused(&reason, &[]));
        }
    }
    if !gone.is_empty() {
        let count = counted(gone.len(), "program");
        notes.push(format!("Put away {count} that the job no longer has: {}.", listed(gone.into_iter(), MOST_NAMED)));
    }
    warnings
}

/// A shop may keep a program for each of its tables. So an earlier one with another ending, or of the same name in
/// another folder, stays, and is only told of.
fn left_elsewhere(task: &Task, sheets: &[(Task, &Job)], archive: &Archive) -> Vec<String> {
    let Some(own) = task.program.as_deref() else { return Vec::new() };
    let (mut of_another_post, mut in_another_folder) = (BTreeSet::new(), BTreeSet::new());
    let own_folder = resolved(folder_of(own));
    for earlier in ran::all(task, archive) {
        let path = earlier.path();
        let is_beside = resolved(folder_of(path)) == own_folder;
        let is_outdated_by = |(sheet, job): &(Task, &Job)| {
            sheet.program.as_deref().and_then(Path::file_name) == path.file_name()
                && !earlier.kept.is(job.program().as_bytes())
        };
        if is_beside && path.extension() != own.extension() && earlier.is_on_disk() == Some(true) {
            of_another_post.insert(file_name(path));
        } else if !is_beside && sheets.iter().any(is_outdated_by) && earlier.is_on_disk() == Some(true) {
            in_another_folder.insert(path.display().to_string());
        }
    }
    let note = |words: &str, names: BTreeSet<String>| {
        (!names.is_empty()).then(|| format!("{words}: {}.", listed(names.into_iter(), MOST_NAMED)))
    };
    let of_another_post = note("Still there, and for another post", of_another_post);
    of_another_post.into_iter().chain(note("Still in another folder, and now out of date", in_another_folder)).collect()
}

/// The sheets that an order has once these jobs are written: those that are cut, and the jobs' own.
pub fn sheets_after(task: &Task, jobs: &[Job]) -> Vec<StoredSheet> {
    let mut sheets: Vec<StoredSheet> = task.stored_sheets().iter().filter(|sheet| sheet.cut).cloned().collect();
    sheets.extend(jobs.iter().filter_map(|job| Some(job.layout()?.stored.clone())));
    sheets.sort_by_key(|sheet| sheet.number);
    sheets
}

fn store(task: &Task, text: &str, jobs: &[Job]) -> Result<()> {
    job_file::write(&task.namesake, &job_text::with_order(text, &task.merged.group, &sheets_after(task, jobs))?)
}

fn not_stored(error: &anyhow::Error) -> Notice {
    let message = "the job file was not written, so these choices and this layout are not kept";
    let advice = format!("Copy the drawings to a folder of your own to keep them. The system says: {error:#}");
    Notice::new(Kind::NotStored, message, advice)
}

/// Writes the report and the preview of a program that is on the disk. They hold the warnings about its files too.
/// `warned` are the order's sheets that have warnings of their own.
fn companions(task: &Task, job: &Job, of_files: Vec<Notice>, warned: &[&Job]) -> Outcome {
    let mut report: Report = job.report().clone();
    report.warnings.extend(task.merged.warnings.iter().cloned().chain(of_files));
    let mut preview = None;
    if task.preview.is_some() {
        let others = warned.iter().filter(|other| !std::ptr::eq(**other, job)).count();
        match save_preview(task, job.preview().with_warnings(&report.warnings, others)) {
            Ok(path) => preview = path,
            Err(error) => report.warnings.push(not_written("preview", &error)),
        }
    }
    if let Some(Err(error)) = task.report.as_ref().map(|path| save(path, report.to_json().as_bytes())) {
        report.warnings.push(not_written("report", &error));
    }
    let (warnings, sheet) = (report.warnings.clone(), Some(task.clone()));
    Outcome { result: Ok(report), warnings, replaces_another: false, preview, sheet }
}

fn not_written(what: &str, error: &anyhow::Error) -> Notice {
    let advice = format!("An older one would be another program's. The system says: {error:#}");
    Notice::new(Kind::NotWritten, format!("the program was written, but no {what}"), advice)
}

/// Gives the path, if a preview is wanted.
fn save_preview(task: &Task, preview: Preview) -> Result<Option<PathBuf>> {
    let Some(path) = &task.preview else { return Ok(None) };
    let text = if has_extension(path, &["svg"]) { preview.to_svg() } else { task.headed(preview).to_html() };
    save(path, text.as_bytes())?;
    Ok(Some(path.clone()))
}
