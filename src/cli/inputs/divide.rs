//! Divides the drawings into jobs: each alone, or all together where a stock is named for them all.

use super::drawings::{self, is_saved_layout};
use super::group::{Group, name_of};
use super::job_file;
use super::merge::Sources;
use crate::cli::line::CommandLine;
use crate::cli::terminal::{Usage, say};
use anyhow::{Result, bail};
use std::path::{Path, PathBuf};

/// The jobs of a command `line`. A stock in one drawing's own job file is for that drawing alone.
pub fn groups(line: &CommandLine) -> Result<Vec<Group>> {
    let drawings = drawings::find(&line.drawings)?;
    for given in &line.typed.given {
        if let Some(name) = given.drawing.as_ref().filter(|_| !drawings.iter().any(|drawing| given.names(drawing))) {
            let names = Vec::from_iter(drawings.iter().map(|drawing| name_of(drawing))).join(", ");
            bail!(Usage(format!("--{} names \"{name}\", which is none of the drawings: {names}.", given.flag.name)));
        }
    }
    if let [only] = &drawings[..] {
        return Ok(vec![Group::alone(only)]);
    }
    // A layout that was saved among its own drawings would double them.
    let is_old_layout = |drawing: &PathBuf| !line.drawings.contains(drawing) && is_saved_layout(drawing);
    let (old_layouts, parts): (Vec<PathBuf>, Vec<PathBuf>) = drawings.iter().cloned().partition(is_old_layout);
    let Some(all) = Group::together(&parts).filter(|all| has_stock(all, line)) else {
        return Ok(drawings.iter().map(|drawing| Group::alone(drawing)).collect());
    };
    for layout in old_layouts.iter().filter(|_| !line.options().quiet) {
        say(format_args!("{} is a saved layout, and is not laid out again unless it is named.", layout.display()));
    }
    Ok(vec![all])
}

/// If its files cannot be read, it is taken to have one, so that the mistake is told and no drawing is cut alone.
fn has_stock(group: &Group, line: &CommandLine) -> bool {
    let stock = |job| {
        Sources::read(line, &group.namesake, job).map(|sources| sources.layers().options(Path::new("")).stock.is_some())
    };
    match job_file::read(&group.namesake) {
        Ok(None) => stock(None).unwrap_or(false),
        job => job.and_then(stock).unwrap_or(true),
    }
}
