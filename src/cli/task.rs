//! One drawing: where its files go, converting it, and what there is to say about it.

use super::config::{Setup, bytes_of};
use super::save::{folder_of, has_extension, save};
use super::{Usage, icon};
use anyhow::{Context, Result, anyhow, ensure};
use dxf2nc::{Notice, Preview, Report};
use std::io::Write;
use std::path::{Path, PathBuf};

pub struct Task {
    pub drawing: PathBuf,
    pub setup: Setup,
    /// `None` is standard output.
    pub program: Option<PathBuf>,
    pub report: Option<PathBuf>,
    pub preview: Option<PathBuf>,
}

/// Whatever came of a task, and the warnings on the way.
pub struct Outcome {
    pub result: Result<Report>,
    pub warnings: Vec<Notice>,
    pub previewed: bool,
}

impl Outcome {
    pub fn failed(error: anyhow::Error) -> Self {
        Self { result: Err(error), warnings: Vec::new(), previewed: false }
    }
}

fn is_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

impl Task {
    /// With `several` drawings, a report's or a preview's name takes the drawing's in front of it.
    pub fn new(drawing: &Path, setup: Setup, several: bool) -> Result<Self> {
        let named = |folder: &Path, ending: &std::ffi::OsStr| {
            let mut name = drawing.file_stem().unwrap_or_default().to_os_string();
            name.extend([".".as_ref(), ending]);
            folder.join(name)
        };
        let beside = |ending: &str| named(drawing.parent().unwrap_or(Path::new("")), ending.as_ref());
        let (output, extension) = (&setup.args.output, setup.post.extension());
        let program = match &output.output {
            None => Some(beside(extension)),
            Some(folder) if is_folder(folder) => Some(named(folder, extension.as_ref())),
            Some(other) => {
                ensure!(
                    !several,
                    Usage(format!(
                        "several drawings cannot all go to {}. Give -o a folder that exists.",
                        other.display()
                    ))
                );
                Some(other.clone()).filter(|path| path != Path::new("-"))
            }
        };
        let extra = |path: &Option<PathBuf>, ending: &str| match path {
            Some(folder) if is_folder(folder) => Some(named(folder, ending.as_ref())),
            Some(file) if several => Some(named(folder_of(file), file.file_name().unwrap_or_default())),
            other => other.clone(),
        };
        let preview =
            extra(&output.preview, "html").or_else(|| icon::is_drop(setup.args.drop).then(|| beside("preview.html")));
        let report = extra(&output.report, "json");
        ensure!(
            preview.iter().all(|path| has_extension(path, &["html", "htm", "svg"])),
            Usage("--preview takes a folder, or a file that ends in .html or .svg.".into())
        );
        ensure!(report.as_deref() != Some(Path::new("-")), Usage("--report takes a file or a folder.".into()));
        Ok(Self { drawing: drawing.into(), program, report, preview, setup })
    }

    pub fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.program, &self.report, &self.preview].into_iter().flatten()
    }

    /// The files that it reads.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let named = [&self.setup.args.post, &self.setup.args.process.material]
            .into_iter()
            .flatten()
            .map(Path::new)
            .filter(|path| path.is_file());
        [self.drawing.as_path()].into_iter().chain(self.setup.settings.as_deref()).chain(named)
    }

    pub fn run(&self, progress: &(dyn Fn(f64) + Sync)) -> Outcome {
        let mut options = self.setup.options.clone();
        options.name = self.drawing.file_stem().unwrap_or_default().to_string_lossy().into();
        let convert = |bytes: Vec<u8>| {
            let work = std::panic::AssertUnwindSafe(|| {
                dxf2nc::convert_with_progress(&bytes, &self.setup.post, &options, progress)
            });
            // A fault of ours in one drawing must not take the others, or the window, with it.
            std::panic::catch_unwind(work)
                .map_err(|_| anyhow!("dxf2nc failed on this drawing. Please report that, with the file."))
        };
        match bytes_of(&self.drawing).and_then(convert) {
            Err(error) => Outcome::failed(error),
            Ok(Err(refusal)) => {
                let previewed = self.save_preview(|| refusal.preview()).unwrap_or(false);
                Outcome {
                    warnings: refusal.warnings().to_vec(),
                    previewed,
                    result: Err(refusal.reason().clone().into()),
                }
            }
            Ok(Ok(job)) => {
                // The program goes last, so that it is there only if all went well.
                let result = self.save_preview(|| job.preview()).and_then(|previewed| {
                    self.report.iter().try_for_each(|path| save(path, job.report().to_json().as_bytes()))?;
                    self.save_program(job.program()).map(|()| previewed)
                });
                Outcome {
                    warnings: job.report().warnings.clone(),
                    previewed: matches!(result, Ok(true)),
                    result: result.map(|_| job.report().clone()),
                }
            }
        }
    }

    fn save_preview(&self, preview: impl FnOnce() -> Preview) -> Result<bool> {
        let Some(path) = &self.preview else { return Ok(false) };
        let is_svg = has_extension(path, &["svg"]);
        match save(path, if is_svg { preview().to_svg() } else { preview().to_html() }.as_bytes()) {
            // A drop from a read-only folder still gets its program.
            Err(error) if self.setup.args.output.preview.is_none() => {
                super::say(format_args!("warning: no preview: {error:#}"));
                Ok(false)
            }
            saved => saved.map(|()| true),
        }
    }

    fn save_program(&self, program: &str) -> Result<()> {
        let mut out = std::io::stdout();
        match &self.program {
            Some(path) => save(path, program.as_bytes()),
            None => out
                .write_all(program.as_bytes())
                .and_then(|()| out.flush())
                .context("cannot write the program to standard output"),
        }
    }
}
