//! The job file beside a drawing, which holds that job's own choices.

use super::config;
use crate::settings::{Settings, stored_keys};
use anyhow::Result;
use std::path::{Path, PathBuf};

/// Where a drawing's job file is, or would be.
pub fn path_for(drawing: &Path) -> PathBuf {
    drawing.with_extension("job.toml")
}

/// A drawing's job file, if it has one.
pub fn read(drawing: &Path) -> Result<Option<Settings>> {
    let path = path_for(drawing);
    path.is_file().then(|| parse(drawing, &config::bytes_of(&path)?)).transpose()
}

/// The job file that a drawing would have with these bytes in it.
pub fn parse(drawing: &Path, bytes: &[u8]) -> Result<Settings> {
    Ok(Settings::read_job(&path_for(drawing).display().to_string(), bytes, &stored_keys())?)
}

/// What it holds, in a few words.
pub fn in_words(job: &Settings) -> String {
    let options = job.options().map(|(name, words)| format!("{name} {}", words.join(" ")));
    let variables = job.variables().map(|(name, value)| format!("{name} {value}"));
    let counts = [(job.operations().len(), "operation"), (job.edits().len(), "edit")];
    let counts = counts.into_iter().filter(|&(count, _)| count > 0);
    let counts = counts.map(|(count, noun)| format!("{count} {noun}{}", if count > 1 { "s" } else { "" }));
    let all: Vec<String> = options.chain(variables).chain(counts).collect();
    if all.is_empty() { "nothing is set".into() } else { all.join(", ").replace(char::is_control, " ") }
}
