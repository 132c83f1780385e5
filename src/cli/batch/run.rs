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
use crate::cli::outputs::{restart, write};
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
    let outcomes: Vec<Vec<Outcome>> = progress::with_bar(first.quiet, |tick| {
        let progress = |share: f64| tick(share / entries.len() as f64);
        entries.par_iter().with_max_len(1).map(|entry| run(entry, &claims, &progress)).collect()
    });
    tell_each(&entries, &outcomes, &claims);

    let refused = outcomes.iter().filter(|sheets| Attention::of(sheets) == Attention::Refused).count();
    if entries.len() > 1 && (refused > 0 || !first.quiet) {
        tell::table(entries.iter().zip(&outcomes).map(|(entry, sheets)| (entry.group.namesake.as_path(), &sheets[..])));
        tell::totals(entries.len() - refused, refused);
    }
    match &entries[..] {
        [Queued { group, task: Ok(task) }] if icon::is_watched(line.is_launched) && task.program.is_some() => {
            if let Err(error) = editor::open(line, group, &outcomes[0]) {
                say(format_args!("warning: no editor: {error:#}"));
                open_previews(line, &outcomes);
            }
        }
        _ => open_previews(line, &outcomes),
    }
    Ok(if refused > 0 { Status::Refused } else { Status::Done })
}

fn entries(line: &CommandLine) -> Result<Vec<Queued>> {
    let groups = divide::groups(line)?;
    let task = |group: &Group| {
        let sources = Sources::read(line, &group.namesake, job_file::read(&group.namesake)?)?;
        Task::new(&group.namesake, sources.merged(group)?, groups.len() > 1)
    };
    Ok(groups.iter().map(|group| Queued { task: task(group), group: group.clone() }).collect())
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

fn run(entry: &Queued, claims: &Claims, progress: &(dyn Fn(f64) + Sync)) -> Vec<Outcome> {
    match &entry.task {
        Ok(task) => match claims.check(task) {
            Ok(()) => converted(task, progress, &|sheet| claims.check_sheet(sheet))
                .unwrap_or_else(|error| vec![Outcome::failed(error)]),
            Err(error) => vec![Outcome::failed(error)],
        },
        Err(error) => vec![Outcome::failed(anyhow!("{error:#}"))],
    }
}

/// Converts an order and writes its files, with an outcome for each sheet. A refusal has one outcome.
fn converted(task: &Task, progress: &(dyn Fn(f64) + Sync), check: CheckFiles) -> Result<Vec<Outcome>> {
    match (task.convert(progress)?, task.merged.options().from_cut) {
        (Err(refusal), _) => Ok(vec![write::refused(task, &refusal)]),
        (Ok(jobs), None) => write::sheets(task, &jobs, check),
        (Ok(jobs), Some(cut)) => restart::restarts(task, &jobs, cut, check),
    }
}

/// In the order of the drawings, whichever was done first.
fn tell_each(entries: &[Queued], outcomes: &[Vec<Outcome>], claims: &Claims) {
    let mut settings_told = HashSet::new();
    for (entry, sheets) in entries.iter().zip(outcomes) {
        let task = entry.task.as_ref().ok();
        if let Some(Task { merged, .. }) = task {
            if settings_told.insert(&merged.settings) {
                tell::settings(merged);
            }
            tell::job_files(merged);
        }
        let is_whole_layout =
            |task: &&Task| task.merged.options().stock.is_some() && task.merged.options().from_cut.is_none();
        match task.filter(is_whole_layout).filter(|_| sheets.len() > 1) {
            Some(task) => tell::layout(&entry.group.namesake, task, sheets),
            None => {
                for outcome in sheets {
                    tell::outcome(&entry.group.namesake, outcome.sheet.as_ref().or(task), outcome, entries.len() > 1);
                }
            }
        }
        for program in task.map(|task| claims.not_written(task, sheets)).unwrap_or_default() {
            tell::older_program(&program);
        }
    }
}

/// Those that need the most attention first.
fn open_previews(line: &CommandLine, outcomes: &[Vec<Outcome>]) {
    let mut all: Vec<&Outcome> = outcomes.iter().flatten().collect();
    all.sort_by_key(|outcome| Attention::of(std::slice::from_ref(outcome)));
    for preview in all.iter().filter_map(|outcome| outcome.preview.as_ref()).take(OPENED) {
        icon::open_preview(line.is_launched, preview);
    }
}
