//! One order: where its files go, and converting it.

use super::names::{Names, is_folder, suffixed};
use crate::cli::disk::{has_extension, resolved};
use crate::cli::inputs::config::bytes_of;
use crate::cli::inputs::group::name_of;
use crate::cli::inputs::merge::Merged;
use crate::cli::inputs::{job_file, remnants};
use crate::cli::terminal::{Usage, icon};
use crate::job::{Job, Refusal};
use crate::notice::Notice;
use crate::order::{Order, Watch};
use crate::report::Preview;
use crate::settings::{Options, StoredSheet};
use anyhow::{Result, anyhow, ensure};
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
    /// The remnant of its last sheet, and the part list as CSV.
    pub remnant: Option<PathBuf>,
    pub table: Option<PathBuf>,
    /// The number in its files' names, if it is one of several sheets.
    pub sheet: Option<usize>,
    /// The post of its program, as the summary and the page name it.
    pub post_name: String,
}

/// The sheets of a drawing, or why it has none.
pub type Converted = Result<Vec<Job>, Box<Refusal>>;

/// May refuse the files of a sheet or a restart, whose names were not known before.
pub type CheckFiles<'a> = &'a dyn Fn(&Task) -> Result<()>;

impl Task {
    /// With `several` drawings, a report's or a preview's name takes the drawing's in front of it.
    pub fn new(merged: Merged, several: bool) -> Result<Self> {
        let drawing = &merged.group.namesake;
        let (names, output) = (Names { drawing, several }, merged.options());
        let program = names.program(output.output.as_deref(), merged.post.extension())?;
        let report = output.report.as_deref().map(|given| names.companion(given, "json"));
        let (report, table) = if output.report_is_a_table() { (None, report) } else { (report, None) };
        let remnant = output.save_remnant.as_deref().filter(|_| output.has_stock());
        let remnant = remnant.map(|given| names.drawing("--save-remnant", given, "remnant.dxf")).transpose()?;
        let preview = match &output.preview {
            Some(given) => Some(names.companion(given, "html")),
            None => icon::is_drop(merged.is_launched).then(|| names.beside("preview.html")),
        };
        ensure!(
            preview.iter().all(|path| has_extension(path, &["html", "htm", "svg"])),
            Usage("--preview takes a folder, or a file that ends in .html or .svg.".into())
        );
        ensure!(report.as_deref() != Some(Path::new("-")), Usage("--report takes a file or a folder.".into()));
        let is_stock_given = output.has_stock() || output.stock_is_declined;
        ensure!(output.save_layout.is_none() || is_stock_given, Usage("--save-layout needs a --stock.".into()));
        let layout = output
            .save_layout
            .as_deref()
            .filter(|_| output.has_stock())
            .map(|given| names.drawing("--save-layout", given, "layout.dxf"))
            .transpose()?;
        let (namesake, post_name) = (drawing.clone(), merged.post_name().into());
        Ok(Self {
            namesake,
            program,
            report,
            preview,
            layout,
            remnant,
            table,
            sheet: None,
            post_name,
            merged: Arc::new(merged),
        })
    }

    /// The files that it writes.
    pub fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        let of_order = self.table.iter().filter(|_| self.sheet.is_none() && self.merged.options().restart.is_none());
        [&self.program, &self.report, &self.preview].into_iter().flatten().chain(of_order)
    }

    /// The name of the order.
    pub fn name(&self) -> String {
        name_of(&self.namesake)
    }

    /// The sheets that the order's job file has.
    pub fn stored_sheets(&self) -> &[StoredSheet] {
        &self.merged.sheets
    }

    /// Whether this is the drawing or the order at that path.
    pub fn is_owner(&self, namesake: &Path) -> bool {
        std::path::absolute(resolved(namesake)).ok() == std::path::absolute(resolved(&self.namesake)).ok()
    }

    /// Whether the program's file is named outright, as against its folder.
    pub fn is_program_named(&self) -> bool {
        self.program.is_some() && self.merged.options().output.as_deref().is_some_and(|given| !is_folder(given))
    }

    /// Whether it is a sheet whose name, such as `plate-2`, is also that of a drawing or an order beside its own.
    pub fn has_anothers_name(&self) -> bool {
        let Some(number) = self.sheet else { return false };
        let other = self.namesake.with_file_name(format!("{}-{number}.dxf", self.name()));
        other.is_file() || job_file::path_for(&other).is_file()
    }

    /// The files of its post and its materials, if they are not built in.
    fn named_files(&self) -> impl Iterator<Item = &Path> {
        let names = self.merged.drawings.iter().flat_map(|(_, options)| [&options.post, &options.material_name]);
        names.flatten().map(Path::new).filter(|path| path.is_file())
    }

    /// The files that it reads.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        let drawings = self.merged.drawings.iter().map(|(path, _)| path.as_path());
        let job_files = self.merged.job_files.iter().map(|(path, _)| path.as_path());
        let remnants = self.merged.options().remnant_names.iter().map(|word| Path::new(remnants::split(word).1));
        let drawings = drawings.chain(remnants).chain(self.merged.group.list.as_deref());
        drawings.chain(self.merged.settings.as_deref()).chain(job_files).chain(self.named_files())
    }

    /// The task of one of several sheets: the same files, with its number in their names.
    pub fn for_sheet(&self, number: usize) -> Self {
        let numbered =
            |path: &Option<PathBuf>| path.as_deref().map(|path| suffixed(path, &self.namesake, &number.to_string()));
        Self {
            program: numbered(&self.program),
            report: numbered(&self.report),
            preview: numbered(&self.preview),
            sheet: Some(number),
            ..self.clone()
        }
    }

    /// Each job with its task. The sheets that are cut have numbers too, and no job.
    pub fn for_jobs<'a>(&self, jobs: &'a [Job]) -> Vec<(Self, &'a Job)> {
        let mut sheets = Vec::new();
        for (place, job) in (1..).zip(jobs) {
            let (number, last) = job.layout().map_or((place, jobs.len()), |layout| (layout.sheet, layout.sheets));
            sheets.push((if last > 1 { self.for_sheet(number) } else { self.clone() }, job));
        }
        sheets
    }

    /// For a job that was written earlier, whose post may not be the one that is now in force.
    pub fn made_for(self, job: &Job) -> Self {
        Self { post_name: job.post_name().into(), ..self }
    }

    /// The task of a restart, whose program must not take the place of the whole one.
    pub fn for_restart(&self, cut: usize) -> Self {
        let program = self.program.as_deref().map(|path| suffixed(path, &self.namesake, &format!("from-{cut}")));
        Self { program, ..self.clone() }
    }

    /// The whole order, even where a restart is asked for.
    pub fn convert(&self, progress: &(dyn Fn(f64) + Sync), watch: Option<&Watch>) -> Result<Converted> {
        self.merged.options().validate()?;
        self.refuse_if_strict(&self.merged.warnings)?;
        let mut order = Order::new(&self.name());
        order.set_stored(self.merged.sheets.clone());
        for (path, options) in &self.merged.drawings {
            order.add(bytes_of(path)?, Options { from_point: None, from_time: None, ..options.clone() });
        }
        // A fault of ours in one drawing must not take the others, or the window, with it.
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            order.convert_watched(&self.merged.post, progress, watch)
        }))
        .map_err(|_| anyhow!("dxf2nc failed on this drawing. Please report that, with the file."))
    }

    /// Under `--strict`, refuses the first of these warnings.
    pub fn refuse_if_strict(&self, warnings: &[Notice]) -> Result<(), Notice> {
        match warnings.first() {
            Some(first) if self.merged.is_strict() => Err(first.refused_as_strict()),
            _ => Ok(()),
        }
    }

    /// A preview with what its job sheet must say besides.
    pub fn headed(&self, preview: Preview) -> Preview {
        let program = self.program.as_deref().and_then(Path::file_name).map(|name| name.to_string_lossy().into());
        preview.with_heading([
            ("program", program.unwrap_or("standard output".into())),
            ("post", self.post_name.clone()),
            ("date", chrono::Local::now().date_naive().to_string()),
        ])
    }
}
