//! Divides the drawings into jobs: each alone, or all together where a stock is named for them all.

use super::args::Args;
use super::drawings::{self, is_saved_layout};
use super::group::{Group, name_of};
use super::job_file;
use super::merge::Sources;
use super::say::{Usage, say};
use super::values::Quantity;
use anyhow::{Result, bail};
use std::ffi::OsString;
use std::path::PathBuf;

/// The jobs of a command `line`. A stock in one drawing's own job file is for that drawing alone.
pub fn groups(args: &Args, line: &[OsString]) -> Result<Vec<Group>> {
    let drawings = drawings::find(&args.drawings)?;
    let names_none = |quantity: &&Quantity| !drawings.iter().any(|drawing| quantity.names(drawing));
    if let Some(name) = args.layout.copies.iter().filter(names_none).find_map(|quantity| quantity.name.as_ref()) {
        let names = Vec::from_iter(drawings.iter().map(|drawing| name_of(drawing))).join(", ");
        bail!(Usage(format!("--copies names \"{name}\", which is none of the drawings: {names}.")));
    }
    if let [only] = &drawings[..] {
        return Ok(vec![Group::alone(only)]);
    }
    // A layout that was saved among its own drawings would double them.
    let is_old_layout = |drawing: &PathBuf| !args.drawings.contains(drawing) && is_saved_layout(drawing);
    let (old_layouts, parts): (Vec<PathBuf>, Vec<PathBuf>) = drawings.iter().cloned().partition(is_old_layout);
    let Some(all) = Group::together(&parts).filter(|all| has_stock(all, line)) else {
        return Ok(drawings.iter().map(|drawing| Group::alone(drawing)).collect());
    };
    for layout in old_layouts.iter().filter(|_| !args.output.quiet) {
        say(format_args!("{} is a saved layout, and is not laid out again unless it is named.", layout.display()));
    }
    Ok(vec![all])
}

/// If its files cannot be read, it is taken to have one, so that the mistake is told and no drawing is cut alone.
fn has_stock(group: &Group, line: &[OsString]) -> bool {
    let stock = |job| {
        Sources::read(line, &group.namesake, job).and_then(|sources| sources.args()).map(|args| args.stock().is_some())
    };
    match job_file::read(&group.namesake) {
        Ok(None) => stock(None).unwrap_or(false),
        job => job.and_then(stock).unwrap_or(true),
    }
}
