//! Converts every drawing that was named, side by side, and tells what came of each.

use super::args::Args;
use super::config::{self, Setup};
use super::save::{finish_writes_on_interrupt, folder_of, has_extension, resolved};
use super::task::{Outcome, Task};
use super::{Usage, fail, icon, progress, say};
use anyhow::{Context, Result, anyhow, ensure};
use dxf2nc::Notice;
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

/// Warnings of one kind that are printed; the report and the preview hold them all.
const SHOWN: usize = 8;
/// Previews that one drop opens.
const OPENED: usize = 6;
/// No output may take such a name.
const DRAWINGS: &[&str] = &["dxf", "dwg"];

pub fn convert_all(args: &Args) -> Result<u8> {
    args.options().validate().map_err(|fault| Usage(fault.to_string()))?;
    let drawings = drawings(&args.drawings)?;
    let several = drawings.len() > 1;
    let tasks: Vec<Result<Task>> = drawings
        .iter()
        .map(|drawing| Task::new(drawing, Setup::for_folder(args, folder_of(drawing))?, several))
        .collect();
    // A mistake that all share is told once.
    if let Some(Err(error)) = tasks.first()
        && tasks.iter().all(|task| task.as_ref().is_err_and(|other| other.to_string() == error.to_string()))
    {
        let status = fail(error);
        drawings
            .iter()
            .filter(|_| status == 1)
            .for_each(|drawing| tell_older(likely_program(args, drawing).as_deref()));
        if several && status == 1 {
            say(format_args!("0 converted, {} refused", drawings.len()));
        }
        return Ok(status);
    }
    let first = tasks.iter().flatten().next().map_or(args, |task| &task.setup.args);
    rayon::ThreadPoolBuilder::new().num_threads(first.route.threads.map_or(0, usize::from)).build_global()?;
    finish_writes_on_interrupt();

    let claims = Claims::new(&tasks);
    let outcomes: Vec<Outcome> = progress::with_bar(first.output.quiet, |tick| {
        let run = |task: &Result<Task>| match task
            .as_ref()
            .map_err(|error| anyhow!("{error:#}"))
            .and_then(|task| claims.check(task).map(|()| task))
        {
            Ok(task) => task.run(&|share| tick(share / tasks.len() as f64)),
            Err(error) => Outcome::failed(error),
        };
        tasks.par_iter().with_max_len(1).map(run).collect()
    });

    let (mut told, mut opened) = (HashSet::new(), 0);
    for ((drawing, task), outcome) in drawings.iter().zip(&tasks).zip(&outcomes) {
        let task = task.as_ref().ok();
        if let Some(setup) = task.map(|task| &task.setup).filter(|setup| told.insert(&setup.settings)) {
            tell_settings(setup);
        }
        tell(drawing, task, outcome, several);
        if outcome.result.is_err() {
            tell_older(
                task.and_then(|task| task.program.as_deref()).filter(|path| !claims.inputs.contains(&key(path))),
            );
        }
        if let Some(preview) =
            task.and_then(|task| task.preview.as_ref()).filter(|_| outcome.previewed && opened < OPENED)
        {
            icon::open_preview(args.drop, preview);
            opened += 1;
        }
    }
    let refused = outcomes.iter().filter(|outcome| outcome.result.is_err()).count();
    if several && (refused > 0 || !first.output.quiet) {
        say(format_args!("{} converted, {refused} refused", outcomes.len() - refused));
    }
    Ok(u8::from(refused > 0))
}

/// The files named, and the DXF files in the folders named, each once.
fn drawings(named: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut all = Vec::new();
    for path in named {
        if !path.is_dir() {
            all.push(path.clone());
            continue;
        }
        let entries = path
            .read_dir()
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>());
        let mut inside = entries.with_context(|| format!("cannot read the folder {}", path.display()))?;
        inside.retain(|file| has_extension(file, &["dxf"]) && !file.is_dir());
        ensure!(
            !inside.is_empty() || named.len() > 1,
            "the folder {} holds no DXF files. Name a drawing, or a folder that has some.",
            path.display()
        );
        inside.sort();
        // A folder with none stays in the list, to be refused in its turn.
        all.extend(if inside.is_empty() { vec![path.clone()] } else { inside });
    }
    let mut seen = HashSet::new();
    all.retain(|drawing| seen.insert(resolved(drawing)));
    Ok(all)
}

/// Names that differ only in case are one file on Windows, and on most USB sticks.
fn key(path: &Path) -> String {
    resolved(path).to_string_lossy().to_lowercase()
}

/// Who reads and who writes each file.
struct Claims {
    inputs: HashSet<String>,
    writers: HashMap<String, usize>,
}

impl Claims {
    fn new(tasks: &[Result<Task>]) -> Self {
        let mut writers = HashMap::new();
        tasks.iter().flatten().flat_map(Task::outputs).for_each(|path| *writers.entry(key(path)).or_default() += 1);
        Self { inputs: tasks.iter().flatten().flat_map(Task::inputs).map(key).collect(), writers }
    }

    fn check(&self, task: &Task) -> Result<()> {
        for path in task.outputs().filter(|path| !path.exists() || path.is_file()) {
            let name = path.display();
            ensure!(key(path) != key(&task.drawing), "{name} is the drawing itself. Name another file.");
            ensure!(!self.inputs.contains(&key(path)), "{name} is one of the job's inputs. Name another file.");
            ensure!(!has_extension(path, DRAWINGS), "{name} is the name of a drawing. Name another file.");
            ensure!(self.writers[&key(path)] == 1, "two outputs would both be {name}. Rename one of them.");
        }
        Ok(())
    }
}

fn tell_settings(setup: &Setup) {
    let Some(path) = &setup.settings else { return };
    if !setup.args.output.quiet {
        say(format_args!("Settings from {}", path.display()));
    }
    if let Some(post) = &setup.other_post {
        say(format_args!("warning: the [set] of {} is for the post {post}, so it is not used.", path.display()));
    }
}

fn tell(drawing: &Path, task: Option<&Task>, outcome: &Outcome, several: bool) {
    let name = drawing.display().to_string().replace(char::is_control, " ");
    if let (Ok(report), Some(task)) = (&outcome.result, task.filter(|task| !task.setup.args.output.quiet)) {
        let program = task
            .program
            .as_ref()
            .map_or("standard output".into(), |path| path.display().to_string().replace(char::is_control, " "));
        let post = task.setup.args.post.as_deref().unwrap_or_default();
        say(if several {
            format!("{name} -> {program}: {}", report.one_line())
        } else {
            format!("Wrote {program} for {post}\n{}", report.summary().trim_end())
        });
    }
    let prefix = if several { format!("{name}: ") } else { String::new() };
    tell_warnings(&outcome.warnings, &prefix);
    if let Err(error) = &outcome.result {
        say(format_args!("error: {prefix}{error:#}"));
    }
    if let Some(preview) =
        task.and_then(|task| task.preview.as_ref()).filter(|_| outcome.previewed && outcome.result.is_err())
    {
        say(format_args!("{} shows what was read.", preview.display()));
    }
}

fn tell_warnings(warnings: &[Notice], prefix: &str) {
    let mut counts = std::collections::BTreeMap::new();
    for warning in warnings {
        let count = counts.entry(warning.kind).or_insert(0);
        *count += 1;
        if *count <= SHOWN {
            say(format_args!("warning: {prefix}{warning}"));
        }
    }
    for (kind, count) in counts.into_iter().filter(|&(_, count)| count > SHOWN) {
        say(format_args!(
            "warning: {prefix}{} more of the kind {kind}; --report and --preview list them all.",
            count - SHOWN
        ));
    }
}

/// Where the program would have gone, as far as the flags alone can tell.
fn likely_program(args: &Args, drawing: &Path) -> Option<PathBuf> {
    let beside = args
        .post
        .as_deref()
        .and_then(|name| config::post(name).ok())
        .map(|post| drawing.with_extension(post.extension()));
    let program = match &args.output.output {
        Some(folder) if folder.is_dir() => folder.join(beside?.file_name()?),
        named => named.clone().or(beside)?,
    };
    Some(program).filter(|program| resolved(program) != resolved(drawing))
}

fn tell_older(program: Option<&Path>) {
    if let Some(path) = program.filter(|path| path.is_file() && !has_extension(path, DRAWINGS)) {
        say(format_args!("An older program is still at {}. Do not take it for this job's.", path.display()));
    }
}
