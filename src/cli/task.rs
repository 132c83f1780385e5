//! One job: where its files go, converting it, and what there is to say about it.

use super::config::bytes_of;
use super::group::name_of;
use super::icon;
use super::merge::Merged;
use super::names::{Names, is_folder, suffixed};
use super::older;
use super::save::{has_extension, save};
use super::say::{Usage, say};
use anyhow::{Context, Result, anyhow, ensure};
use dxf2nc::{Job, Notice, Preview, Refusal, Report};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A job, what it is converted with, and the files to write.
#[derive(Clone)]
pub struct Task {
    /// The drawing that its files are named after.
    pub namesake: PathBuf,
    pub merged: Arc<Merged>,
    /// `None` is standard output.
    pub program: Option<PathBuf>,
    pub report: Option<PathBuf>,
    pub preview: Option<PathBuf>,
    /// One file for all the sheets.
    pub layout: Option<PathBuf>,
}

/// The sheets of a drawing, or why it has none.
pub type Converted = Result<Vec<Job>, Box<Refusal>>;

/// May refuse the files of a sheet or a restart, whose names were not known before.
pub type CheckFiles<'a> = &'a dyn Fn(&Task) -> Result<()>;

/// Whatever came of a task, and the warnings on the way.
pub struct Outcome {
    pub result: Result<Report>,
    pub warnings: Vec<Notice>,
    /// Further warnings, about the files that were there before.
    pub of_files: Vec<String>,
    /// It has taken the place of a program that was not the same.
    pub replaces_another: bool,
    /// The preview, if one was written and is worth opening.
    pub preview: Option<PathBuf>,
    /// For a restart or one of several sheets, the task with its files.
    pub sheet: Option<Task>,
}

/// How much attention a drawing needs, the most first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Refused,
    Warned,
    Ready,
}

impl Verdict {
    /// That of the worst outcome.
    pub fn of(outcomes: &[Outcome]) -> Self {
        if outcomes.iter().any(|outcome| outcome.result.is_err()) {
            Self::Refused
        } else if outcomes.iter().any(|outcome| !outcome.warnings.is_empty() || !outcome.of_files.is_empty()) {
            Self::Warned
        } else {
            Self::Ready
        }
    }

    /// As the closing table says it.
    pub fn word(self) -> &'static str {
        match self {
            Self::Refused => "REFUSED",
            Self::Warned => "warnings",
            Self::Ready => "ready",
        }
    }
}

impl Outcome {
    /// Refused before the drawing was read.
    pub fn failed(error: anyhow::Error) -> Self {
        Self {
            result: Err(error),
            warnings: Vec::new(),
            of_files: Vec::new(),
            replaces_another: false,
            preview: None,
            sheet: None,
        }
    }
}

impl Task {
    /// With `several` drawings, a report's or a preview's name takes the drawing's in front of it.
    pub fn new(drawing: &Path, merged: Merged, several: bool) -> Result<Self> {
        let (names, output) = (Names { drawing, several }, &merged.args.output);
        let program = names.program(output.output.as_deref(), merged.post.extension())?;
        let report = output.report.as_deref().map(|given| names.companion(given, "json"));
        let preview = match &output.preview {
            Some(given) => Some(names.companion(given, "html")),
            None => icon::is_drop(merged.args.drop).then(|| names.beside("preview.html")),
        };
        ensure!(
            preview.iter().all(|path| has_extension(path, &["html", "htm", "svg"])),
            Usage("--preview takes a folder, or a file that ends in .html or .svg.".into())
        );
        ensure!(report.as_deref() != Some(Path::new("-")), Usage("--report takes a file or a folder.".into()));
        let wanted = &merged.args.layout;
        ensure!(wanted.save_layout.is_none() || wanted.stock.is_some(), Usage("--save-layout needs a --stock.".into()));
        let layout = wanted
            .save_layout
            .as_deref()
            .filter(|_| merged.args.stock().is_some())
            .map(|given| names.layout(given))
            .transpose()?;
        Ok(Self { namesake: drawing.into(), program, report, preview, layout, merged: Arc::new(merged) })
    }

    /// The files that it writes.
    pub fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.program, &self.report, &self.preview].into_iter().flatten()
    }

    /// The files that it reads.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let named = [&self.merged.args.post, &self.merged.args.process.material]
            .into_iter()
            .flatten()
            .map(Path::new)
            .filter(|path| path.is_file());
        let drawings = self.merged.drawings.iter().map(|(path, _)| path.as_path());
        let job_files = self.merged.job_files.iter().map(|(path, _)| path.as_path());
        drawings.chain(self.merged.settings.as_deref()).chain(job_files).chain(named)
    }

    /// The task of one of several sheets: the same files, with its number in their names.
    pub fn for_sheet(&self, number: usize) -> Self {
        let numbered =
            |path: &Option<PathBuf>| path.as_deref().map(|path| suffixed(path, &self.namesake, &number.to_string()));
        Self {
            program: numbered(&self.program),
            report: numbered(&self.report),
            preview: numbered(&self.preview),
            ..self.clone()
        }
    }

    /// The task of each of so many sheets.
    pub fn for_sheets(&self, count: usize) -> Vec<Self> {
        if count == 1 { vec![self.clone()] } else { (1..=count).map(|number| self.for_sheet(number)).collect() }
    }

    /// The task of a restart, whose program must not take the place of the whole one.
    pub fn for_restart(&self, cut: usize) -> Self {
        let program = self.program.as_deref().map(|path| suffixed(path, &self.namesake, &format!("from-{cut}")));
        Self { program, ..self.clone() }
    }

    /// Converts the drawing and writes its files, with an outcome for each sheet. A refusal has one outcome, and
    /// writes only the preview.
    pub fn run(&self, progress: &(dyn Fn(f64) + Sync), check: CheckFiles) -> Vec<Outcome> {
        let outcomes =
            self.convert(progress).and_then(|converted| match (converted, self.merged.args.output.from_cut) {
                (Err(refusal), _) => Ok(vec![self.refused(&refusal)]),
                (Ok(jobs), None) => self.finish_sheets(&jobs, check),
                (Ok(jobs), Some(cut)) => self.finish_restarts(&jobs, cut, check),
            });
        outcomes.unwrap_or_else(|error| vec![Outcome::failed(error)])
    }

    /// The whole job, even where a restart is asked for.
    pub fn convert(&self, progress: &(dyn Fn(f64) + Sync)) -> Result<Converted> {
        let Merged { args, drawings, post, .. } = &*self.merged;
        args.options().validate()?;
        let files = drawings.iter().map(|(path, _)| bytes_of(path)).collect::<Result<Vec<_>>>()?;
        let drawings: Vec<_> = files.iter().zip(drawings).map(|(bytes, (_, options))| (&bytes[..], options)).collect();
        let work = || match drawings[..] {
            [(bytes, options)] => dxf2nc::convert_sheets(bytes, post, options, progress),
            _ => dxf2nc::lay_out(&name_of(&self.namesake), &drawings, post, progress),
        };
        // A fault of ours in one drawing must not take the others, or the window, with it.
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(work))
            .map_err(|_| anyhow!("dxf2nc failed on this drawing. Please report that, with the file."))
    }

    fn refused(&self, refusal: &Refusal) -> Outcome {
        Outcome {
            preview: self.save_preview(|| refusal.preview()).unwrap_or(None),
            warnings: refusal.warnings().to_vec(),
            ..Outcome::failed(refusal.reason().clone().into())
        }
    }

    /// Writes the files of one job.
    pub fn finish(&self, job: &Job) -> Outcome {
        let (warnings, sheet) = (job.report().warnings.clone(), Some(self.clone()));
        let program = self.program.as_deref();
        let replaced = program.zip(older::another_at(program, job));
        let replaces_another = replaced.is_some();
        let of_files = replaced.map(|(path, older)| older::replaced_by(path, &older, job)).unwrap_or_default();
        match self.save_all(job) {
            Ok(preview) => {
                Outcome { result: Ok(job.report().clone()), warnings, of_files, replaces_another, preview, sheet }
            }
            Err(error) => Outcome { warnings, sheet, ..Outcome::failed(error) },
        }
    }

    /// Writes the files of each sheet.
    pub fn finish_sheets(&self, jobs: &[Job], check: CheckFiles) -> Result<Vec<Outcome>> {
        let sheets = self.checked_sheets(jobs.len(), check)?;
        let of_layout = self.save_layout(jobs)?;
        let mut outcomes: Vec<Outcome> = sheets.iter().zip(jobs).map(|(sheet, job)| sheet.finish(job)).collect();
        if let Some(first) = outcomes.first_mut() {
            first.of_files.extend(of_layout);
        }
        Ok(outcomes)
    }

    /// Gives a warning if converting the file would not give the same cuts.
    fn save_layout(&self, jobs: &[Job]) -> Result<Option<String>> {
        let Some(path) = &self.layout else { return Ok(None) };
        save(path, &dxf2nc::sheets_to_dxf(jobs)?)?;
        Ok(jobs.iter().any(Job::has_choices_beyond_its_drawing).then(|| {
            format!(
                "{} holds the parts, but not their placed tabs and entries, or their operations' feeds and passes. Set \
                 those again before you cut from it.",
                path.display()
            )
        }))
    }

    fn checked_sheets(&self, count: usize, check: CheckFiles) -> Result<Vec<Self>> {
        let sheets = self.for_sheets(count);
        if count > 1 {
            ensure!(
                self.program.is_some(),
                "the {} {count} sheets, and their programs cannot all go to standard output. Give -o a file or a folder.",
                if self.merged.args.stock().is_some() { "layout takes" } else { "drawing holds" }
            );
            sheets.iter().try_for_each(check)?;
        }
        Ok(sheets)
    }

    /// A restart of each sheet that has such a cut, and a refusal if none has. A file that is named outright keeps
    /// its name.
    fn finish_restarts(&self, jobs: &[Job], cut: usize, check: CheckFiles) -> Result<Vec<Outcome>> {
        let is_named = self.merged.args.output.output.as_deref().is_some_and(|given| !is_folder(given));
        let beside = Names { drawing: &self.namesake, several: false }.beside(self.merged.post.extension());
        let wholes = if is_named { Self { program: Some(beside), ..self.clone() } } else { self.clone() };
        let (mut outcomes, mut refusals) = (Vec::new(), Vec::new());
        // What ran may have had one sheet where this has several, or the other way round.
        let otherwise = if jobs.len() > 1 { wholes.program.clone() } else { wholes.for_sheet(1).program };
        self.save_layout(jobs)?;
        let sheets = self.checked_sheets(jobs.len(), check)?.into_iter().zip(wholes.for_sheets(jobs.len()));
        for ((sheet, of_whole), whole) in sheets.zip(jobs) {
            let restart = if is_named { sheet } else { sheet.for_restart(cut) };
            match whole.restart(cut) {
                Ok(rest) => {
                    if !is_named {
                        check(&Self { report: None, preview: None, ..restart.clone() })?;
                    }
                    let ran = of_whole.program.filter(|path| path.is_file()).or(otherwise.clone());
                    let doubts = older::doubts_of_restart(restart.program.as_deref(), ran.as_deref(), whole);
                    let mut outcome = restart.finish(&rest);
                    outcome.of_files.extend(doubts);
                    outcomes.push(outcome);
                }
                Err(refusal) => refusals.push((refusal, restart)),
            }
        }
        refusals.retain(|(refusal, _)| outcomes.is_empty() || refusal.kind != "no-such-cut");
        refusals.dedup_by(|(a, _), (b, _)| a.message == b.message);
        let refused =
            |(refusal, restart): (Notice, Self)| Outcome { sheet: Some(restart), ..Outcome::failed(refusal.into()) };
        outcomes.extend(refusals.into_iter().map(refused));
        Ok(outcomes)
    }

    /// A preview with what its job sheet must say besides.
    pub fn headed(&self, preview: Preview) -> Preview {
        let program = self.program.as_deref().and_then(Path::file_name).map(|name| name.to_string_lossy().into());
        preview.with_heading([
            ("program", program.unwrap_or("standard output".into())),
            ("post", self.merged.args.post.clone().unwrap_or_default()),
            ("date", chrono::Local::now().date_naive().to_string()),
        ])
    }

    /// The program goes last, so that it is there only if all went well. Gives the preview's path.
    fn save_all(&self, job: &Job) -> Result<Option<PathBuf>> {
        let preview = self.save_preview(|| job.preview())?;
        if let Some(path) = &self.report {
            save(path, job.report().to_json().as_bytes())?;
        }
        self.save_program(job.program())?;
        Ok(preview)
    }

    /// Gives the path, if a preview was written.
    fn save_preview(&self, preview: impl FnOnce() -> Preview) -> Result<Option<PathBuf>> {
        let Some(path) = &self.preview else { return Ok(None) };
        let is_svg = has_extension(path, &["svg"]);
        match save(path, if is_svg { preview().to_svg() } else { self.headed(preview()).to_html() }.as_bytes()) {
            // A drop from a read-only folder still gets its program.
            Err(error) if self.merged.args.output.preview.is_none() => {
                say(format_args!("warning: no preview: {error:#}"));
                Ok(None)
            }
            saved => saved.map(|()| Some(path.clone())),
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
