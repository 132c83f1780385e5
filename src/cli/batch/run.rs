//! Converts every drawing that was named, side by side.

use super::tell;
use crate::cli::disk::{finish_writes_on_interrupt, resolved};
use crate::cli::editor;
use crate::cli::inputs::config;
use crate::cli::inputs::divide;
use crate::cli::inputs::group::Group;
use crate::cli::inputs::job_file;
use crate::cli::inputs::merge::Sources;
use crate::cli::line::CommandLine;
use crate::cli::outputs::claims::Claims;
use crate::cli::outputs::outcome::{Attention, Outcome};
use crate::cli::outputs::task::{CheckFiles, Task};
use crate::cli::outputs::write::{self, Written};
use crate::cli::outputs::{older, restart};
use crate::cli::terminal::icon;
use crate::cli::terminal::progress;
use crate::cli::terminal::{Status, Usage, fail, say};
use anyhow::{Result, anyhow};
use rayon::prelude::*;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// Previews that one drop opens.
const OPENED: usize = 6;

/// A job's drawings, and its task unless its settings or its outputs are wrong.
struct Queued {
    group: Group,
    task: Result<Task>,
    /// The text of its job file, if the order is one that is stored.
    to_store: Option<String>,
}

/// Converts the drawings and tells what came of each. One that is refused does not stop the rest.
pub fn convert_all(line: &CommandLine) -> Result<Status> {
    line.options().validate().map_err(|fault| Usage(fault.to_string()))?;
    let entries = entries(line)?;
    if let Some(error) = shared_mistake(&entries) {
        return Ok(refuse_all(line, &entries, error));
    }
    let tasks = || entries.iter().flat_map(|entry| &entry.task);
    // What holds for the batch as a whole comes from the first drawing's settings.
    let first = tasks().next().map_or_else(|| line.options(), |task| task.merged.options().clone());
    rayon::ThreadPoolBuilder::new().num_threads(first.threads.unwrap_or(0)).build_global()?;
    finish_writes_on_interrupt();

    let claims = Claims::of(tasks());
    let written: Vec<Written> = progress::with_bar(first.quiet, |tick| {
        let progress = |share: f64| tick(share / entries.len() as f64);
        entries.par_iter().with_max_len(1).map(|entry| run(entry, &claims, &progress)).collect()
    });
    tell_each(&entries, &written);
    let outcomes: Vec<&[Outcome]> = written.iter().map(|order| &order.outcomes[..]).collect();

    let refused = outcomes.iter().filter(|sheets| Attention::of(sheets) == Attention::Refused).count();
    if entries.len() > 1 && (refused > 0 || !first.quiet) {
        tell::table(entries.iter().zip(&outcomes).map(|(entry, sheets)| (entry.group.shown(), *sheets)));
        tell::totals(entries.len() - refused, refused);
        if refused == 0 && entries.iter().all(|entry| entry.group.list.is_some()) {
            tell::price(&outcomes);
        }
    }
    match &entries[..] {
        [Queued { group, task: Ok(task), .. }] if icon::is_watched(line.is_launched) && task.program.is_some() => {
            if let Err(error) = editor::open(line, group, &written[0]) {
                say(format_args!("warning: no workbench: {error:#}"));
                open_previews(line, &outcomes);
            }
        }
        _ => open_previews(line, &outcomes),
    }
    Ok(if refused > 0 { Status::Refused } else { Status::Done })
}

fn entries(line: &CommandLine) -> Result<Vec<Queued>> {
    let groups = divide::groups(line)?;
    let mut entries = Vec::new();
    for group in &groups {
        let mut to_store = None;
        let mut task = || {
            let line = &group.with_list(line);
            let sources = Sources::read(line, &group.namesake, job_file::read(&group.namesake)?)?;
            to_store = sources.text_to_store(line, group)?;
            Task::new(sources.merged(group)?, groups.len() > 1)
        };
        let task = task();
        entries.push(Queued { group: group.clone(), task, to_store });
    }
    Ok(entries)
}

/// The mistake that stops every drawing, if there is one. It is told only once.
fn shared_mistake(entries: &[Queued]) -> Option<&anyhow::Error> {
    let first = entries.first()?.task.as_ref().err()?;
    let shares_it = |entry: &Queued| entry.task.as_ref().is_err_and(|error| error.to_string() == first.to_string());
    entries.iter().all(shares_it).then_some(first)
}

fn refuse_all(line: &CommandLine, entries: &[Queued], error: &anyhow::Error) -> Status {
    let status = fail(error);
    if status == Status::Refused {
        for program in entries.iter().filter_map(|entry| likely_program(line, &entry.group.namesake)) {
            tell::older_program(&program);
        }
        if entries.len() > 1 {
            tell::totals(0, entries.len());
        }
    }
    status
}

/// Where the program would have gone, as far as the flags alone can tell.
fn likely_program(line: &CommandLine, drawing: &Path) -> Option<PathBuf> {
    let options = line.options();
    let post = options.post.as_deref().and_then(|name| config::post(name).ok());
    let beside = post.map(|post| drawing.with_extension(post.extension()));
    let program = match &options.output {
        Some(folder) if folder.is_dir() => folder.join(beside?.file_name()?),
        Some(file) => file.clone(),
        None => beside?,
    };
    (resolved(&program) != resolved(drawing)).then_some(program)
}

fn run(entry: &Queued, claims: &Claims, progress: &(dyn Fn(f64) + Sync)) -> Written {
    let task = match &entry.task {
        Ok(task) => task,
        Err(error) => return Outcome::failed(anyhow!("{error:#}")).into(),
    };
    if let Err(error) = claims.check(task) {
        return Outcome::failed(error).into();
    }
    let written = converted(task, entry.to_store.as_deref(), progress, &|sheet| claims.check_sheet(sheet));
    written.unwrap_or_else(|error| write::failed(task, error).into())
}

/// Converts an order and writes its files, with an outcome for each sheet. A refusal has one outcome.
fn converted(
    task: &Task,
    to_store: Option<&str>,
    progress: &(dyn Fn(f64) + Sync),
    check: CheckFiles,
) -> Result<Written> {
    if let Some(wanted) = task.merged.options().restart {
        return restart::restarts(task, wanted, progress, check);
    }
    match task.convert(progress, None)? {
        Err(refusal) => Ok(write::refused(task, &refusal).into()),
        // A program that only goes to standard output is not one of the order's sheets.
        Ok(jobs) => write::sheets(task, &jobs, to_store.filter(|_| task.program.is_some()), check),
    }
}

/// In the order of the drawings, whichever was done first.
fn tell_each(entries: &[Queued], all: &[Written]) {
    let mut settings_told = HashSet::new();
    for (entry, written) in entries.iter().zip(all) {
        let (task, sheets) = (entry.task.as_ref().ok(), &written.outcomes);
        let is_restart = task.is_some_and(|task| task.merged.options().restart.is_some());
        if let Some(Task { merged, .. }) = task.filter(|_| !is_restart) {
            if settings_told.insert(&merged.settings) {
                tell::settings(merged);
            }
            tell::job_files(merged);
        }
        let name = if entry.group.list.is_some() {
            entry.group.shown().into()
        } else {
            job_file::as_named(&entry.group.namesake)
        };
        // The orders of a part list are each told in full, however few sheets they have.
        let is_layout = sheets.len() > 1
            || (entry.group.list.is_some() && entries.len() > 1 && Attention::of(sheets) != Attention::Refused);
        match task.filter(|task| task.merged.options().has_stock() && !is_restart && is_layout) {
            Some(task) => tell::layout(&name, task, sheets),
            None => {
                for outcome in sheets {
                    tell::outcome(&name, outcome.sheet.as_ref().or(task), outcome, entries.len() > 1);
                }
            }
        }
        let Some(task) = task else { continue };
        tell::besides(task, written);
        if Attention::of(sheets) == Attention::Refused && !is_restart {
            older::still_there(task).iter().for_each(|program| tell::older_program(program));
        }
    }
}

/// Those that need the most attention first.
fn open_previews(line: &CommandLine, outcomes: &[&[Outcome]]) {
    let mut all: Vec<&Outcome> = outcomes.iter().copied().flatten().collect();
    all.sort_by_key(|outcome| Attention::of(std::slice::from_ref(outcome)));
    for preview in all.iter().filter_map(|outcome| outcome.preview.as_ref()).take(OPENED) {
        icon::open_preview(line.is_launched, preview);
    }
}
