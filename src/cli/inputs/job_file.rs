//! The job file beside a drawing, which holds that job's own choices.

use super::config;
use crate::cli::disk::{has_extension, save};
use crate::settings::{Settings, stored_keys};
use anyhow::Result;
use std::path::{Path, PathBuf};

/// Where a drawing's job file is, or would be.
pub fn path_for(drawing: &Path) -> PathBuf {
    drawing.with_extension("job.toml")
}

/// Whether the name is a job file's, in any case.
pub fn is_job_file(path: &Path) -> bool {
    has_extension(path, &["toml"]) && has_extension(&path.with_extension(""), &["job"])
}

/// What the files of a job file's order are named after: its drawing, or else a drawing's name that no file has.
pub fn drawing_for(job_file: &Path) -> PathBuf {
    let spellings = ["dxf", "DXF", "Dxf"].map(|ending| job_file.with_extension("").with_extension(ending));
    spellings.iter().find(|drawing| drawing.is_file()).unwrap_or(&spellings[0]).clone()
}

/// The file by which the operator knows a drawing or an order.
pub fn as_named(namesake: &Path) -> PathBuf {
    let job_file = path_for(namesake);
    if !namesake.is_file() && job_file.is_file() { job_file } else { namesake.into() }
}

/// The bytes of a drawing's job file, if it has one.
pub fn bytes(drawing: &Path) -> Result<Option<Vec<u8>>> {
    let path = path_for(drawing);
    path.is_file().then(|| config::bytes_of(&path)).transpose()
}

/// A drawing's job file, if it has one.
pub fn read(drawing: &Path) -> Result<Option<Settings>> {
    bytes(drawing)?.map(|bytes| parse(drawing, &bytes)).transpose()
}

/// Writes it, unless it has this text already.
pub fn write(drawing: &Path, text: &str) -> Result<()> {
    if bytes(drawing).ok().flatten().is_some_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    save(&path_for(drawing), text.as_bytes())
}

/// The job file that a drawing would have with these bytes in it.
pub fn parse(drawing: &Path, bytes: &[u8]) -> Result<Settings> {
    Ok(Settings::read_job(&path_for(drawing).display().to_string(), bytes, &stored_keys())?)
}

/// What it holds, in a few words.
pub fn in_words(job: &Settings) -> String {
    let options = job.options().map(|(name, words)| format!("{name} {}", words.join(" ")));
    let variables = job.variables().map(|(name, value)| format!("{name} {value}"));
    let cut_sheets = job.order().sheets.iter().filter(|sheet| sheet.cut).count();
    let counts = [
        (job.order().drawings.len(), "drawing"),
        (job.operations().len(), "operation"),
        (job.edits().len(), "edit"),
        (cut_sheets, "cut sheet"),
    ];
    let counts = counts.into_iter().filter(|&(count, _)| count > 0);
    let counts = counts.map(|(count, noun)| format!("{count} {noun}{}", if count > 1 { "s" } else { "" }));
    let all: Vec<String> = options.chain(variables).chain(counts).collect();
    if all.is_empty() { "nothing is set".into() } else { all.join(", ").replace(char::is_control, " ") }
}
