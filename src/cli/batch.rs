//! Converts every drawing that was named, side by side.

use super::args::Args;
use super::claims::Claims;
use super::group::Group;
use super::merge::Sources;
use super::save::{finish_writes_on_interrupt, resolved};
use super::say::{Status, Usage, fail, say};
use super::task::{Outcome, Task, Verdict};
use super::{config, divide, editor, icon, job_file, progress, tell};
use anyhow::{Result, anyhow};
use rayon::prelude::*;
use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// Previews that one drop opens.
const OPENED: usize = 6;

/// A job's drawings, and its task unless its settings or its outputs are wrong.
struct Entry {
    group: Group,
    task: Result<Task>,
}

/// Converts the drawings and tells what came of each. One that is refused does not stop the rest.
pub fn convert_all(args: &Args) -> Result<Status> {
    args.options().validate().map_err(|fault| Usage(fault.to_string()))?;
    let line: Vec<OsString> = std::env::args_os().collect();
    let entries = entries(args, &line)?;
    if let Some(error) = shared_mistake(&entries) {
        return Ok(refuse_all(args, &entries, error));
    }
    let tasks = || entries.iter().flat_map(|entry| &entry.task);
    // What holds for the batch as a whole comes from the first drawing's settings.
    let first = tasks().next().map_or(args, |task| &task.merged.args);
    rayon::ThreadPoolBuilder::new().num_threads(first.route.threads.map_or(0, usize::from)).build_global()?;
    finish_writes_on_interrupt();

    let claims = Claims::of(tasks());
    let outcomes: Vec<Vec<Outcome>> = progress::with_bar(first.output.quiet, |tick| {
        let progress = |share: f64| tick(share / entries.len() as f64);
        entries.par_iter().with_max_len(1).map(|entry| run(entry, &claims, &progress)).collect()
    });
    tell_each(&entries, &outcomes, &claims);

    let refused = outcomes.iter().filter(|sheets| Verdict::of(sheets) == Verdict::Refused).count();
    if entries.len() > 1 && (refused > 0 || !first.output.quiet) {
        tell::table(entries.iter().zip(&outcomes).map(|(entry, sheets)| (entry.group.namesake.as_path(), &sheets[..])));
        tell::totals(entries.len() - refused, refused);
    }
    match &entries[..] {
        [Entry { group, task: Ok(task) }] if icon::is_watched(args.drop) && task.program.is_some() => {
            if let Err(error) = editor::open(&line, group, &outcomes[0]) {
                say(format_args!("warning: no editor: {error:#}"));
                open_previews(args, &outcomes);
            }
        }
        _ => open_previews(args, &outcomes),
    }
    Ok(if refused > 0 { Status::Refused } else { Status::Done })
}

fn entries(args: &Args, line: &[OsString]) -> Result<Vec<Entry>> {
    let groups = divide::groups(args, line)?;
    let task = |group: &Group| {
        let sources = Sources::read(line, &group.namesake, job_file::read(&group.namesake)?)?;
        Task::new(&group.namesake, sources.merged(group)?, groups.len() > 1)
    };
    Ok(groups.iter().map(|group| Entry { task: task(group), group: group.clone() }).collect())
}

/// The mistake that stops every drawing, if there is one. It is told only once.
fn shared_mistake(entries: &[Entry]) -> Option<&anyhow::Error> {
    let first = entries.first()?.task.as_ref().err()?;
    let shares_it = |entry: &Entry| entry.task.as_ref().is_err_and(|error| error.to_string() == first.to_string());
    entries.iter().all(shares_it).then_some(first)
}

fn refuse_all(args: &Args, entries: &[Entry], error: &anyhow::Error) -> Status {
    let status = fail(error);
    if status == Status::Refused {
        for program in entries.iter().filter_map(|entry| likely_program(args, &entry.group.namesake)) {
            tell::older_program(&program);
        }
        if entries.len() > 1 {
            tell::totals(0, entries.len());
        }
    }
    status
}

/// Where the program would have gone, as far as the flags alone can tell.
fn likely_program(args: &Args, drawing: &Path) -> Option<PathBuf> {
    let post = args.post.as_deref().and_then(|name| config::post(name).ok());
    let beside = post.map(|post| drawing.with_extension(post.extension()));
    let program = match &args.output.output {
        Some(folder) if folder.is_dir() => folder.join(beside?.file_name()?),
        Some(file) => file.clone(),
        None => beside?,
    };
    (resolved(&program) != resolved(drawing)).then_some(program)
}

fn run(entry: &Entry, claims: &Claims, progress: &(dyn Fn(f64) + Sync)) -> Vec<Outcome> {
    match &entry.task {
        Ok(task) => match claims.check(task) {
            Ok(()) => task.run(progress, &|sheet| claims.check_sheet(sheet)),
            Err(error) => vec![Outcome::failed(error)],
        },
        Err(error) => vec![Outcome::failed(anyhow!("{error:#}"))],
    }
}

/// In the order of the drawings, whichever was done first.
fn tell_each(entries: &[Entry], outcomes: &[Vec<Outcome>], claims: &Claims) {
    let (mut settings_told, mut warnings_told) = (HashSet::new(), HashSet::new());
    for (entry, sheets) in entries.iter().zip(outcomes) {
        let task = entry.task.as_ref().ok();
        if let Some(Task { merged, .. }) = task {
            if settings_told.insert(&merged.settings) {
                tell::settings(merged);
            }
            tell::job_files(merged);
            for warning in merged.warnings.iter().filter(|&warning| warnings_told.insert(warning)) {
                say(format_args!("warning: {warning}"));
            }
        }
        let is_whole_layout =
            |task: &&Task| task.merged.args.stock().is_some() && task.merged.args.output.from_cut.is_none();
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
fn open_previews(args: &Args, outcomes: &[Vec<Outcome>]) {
    let mut all: Vec<&Outcome> = outcomes.iter().flatten().collect();
    all.sort_by_key(|outcome| Verdict::of(std::slice::from_ref(outcome)));
    for preview in all.iter().filter_map(|outcome| outcome.preview.as_ref()).take(OPENED) {
        icon::open_preview(args.drop, preview);
    }
}
