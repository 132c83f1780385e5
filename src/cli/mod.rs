//! Flags, files and progress: the only code that prints.

mod args;
mod progress;
mod save;

use anyhow::{Context, Result, anyhow, ensure};
use args::Args;
use clap::Parser;
use dxf2nc::Post;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

pub fn run() -> ExitCode {
    let args = Args::parse();
    if let Err(error) = args.options().validate() {
        eprintln!("error: {error}");
        return ExitCode::from(2);
    }
    save::finish_writes_on_interrupt();
    let mut target = args.output.output.clone();
    match convert(&args, &mut target) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            if let Some(old) =
                target.filter(|old| old.is_file() && save::resolved(old) != save::resolved(&args.drawing))
            {
                eprintln!("An older program is still at {}. Do not take it for this drawing's.", old.display());
            }
            ExitCode::FAILURE
        }
    }
}

fn convert(args: &Args, target: &mut Option<PathBuf>) -> Result<()> {
    rayon::ThreadPoolBuilder::new().num_threads(args.route.threads.map_or(0, usize::from)).build_global()?;
    let post = Post::built_in(&args.post)?;
    let beside = args.drawing.with_extension(post.extension());
    let target = target.insert(match &args.output.output {
        Some(folder) if folder.is_dir() => folder.join(beside.file_name().unwrap_or_default()),
        other => other.clone().unwrap_or(beside),
    });
    for output in [Some(&*target), args.output.report.as_ref()].into_iter().flatten() {
        ensure!(
            save::resolved(output) != save::resolved(&args.drawing),
            "{} is the drawing itself. Name another file.",
            output.display()
        );
    }
    let mut options = args.options();
    options.material = args.process.material.as_ref().map(|name| dxf2nc::Material::named(name, &[])).transpose()?;
    options.name = args.drawing.file_stem().unwrap_or_default().to_string_lossy().into();
    dxf2nc::check_file_size(args.drawing.metadata().map_or(0, |file| file.len()))?;
    let bytes = std::fs::read(&args.drawing).map_err(|error| anyhow!("{error}. Check the name and the folder."));
    let bytes = bytes.with_context(|| format!("cannot read {}", args.drawing.display()))?;
    let job =
        progress::with_bar(args.output.quiet, |tick| dxf2nc::convert_with_progress(&bytes, &post, &options, tick))?;
    if let Some(path) = &args.output.report {
        save::save(path, job.report.to_json().as_bytes())?;
    }
    if target == Path::new("-") {
        std::io::stdout().write_all(job.program.as_bytes())?;
    } else {
        save::save(target, job.program.as_bytes())?;
    }
    if !args.output.quiet {
        eprint!("Wrote {}\n{}", target.display(), job.report.summary());
    }
    job.report.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(())
}
