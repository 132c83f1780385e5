//! Divides the drawings into jobs: each alone, or all together where a stock is named for them all.

use super::args::Args;
use super::group::{Group, name_of};
use super::merge::Sources;
use super::say::Usage;
use super::values::Quantity;
use super::{drawings, job_file};
use anyhow::{Result, bail};
use std::ffi::OsString;

/// The jobs of a command `line`. A stock in one drawing's own job file is for that drawing alone.
pub fn groups(args: &Args, line: &[OsString]) -> Result<Vec<Group>> {
    let drawings = drawings::find(&args.drawings)?;
    let names_none = |quantity: &&Quantity| !drawings.iter().any(|drawing| quantity.names(drawing));
    if let Some(name) = args.layout.copies.iter().filter(names_none).find_map(|quantity| quantity.name.as_ref()) {
        let names = Vec::from_iter(drawings.iter().map(|drawing| name_of(drawing))).join(", ");
        bail!(Usage(format!("--copies names \"{name}\", which is none of the drawings: {names}.")));
    }
    Ok(match Group::together(&drawings).filter(|all| has_stock(all, line)) {
        Some(all) => vec![all],
        None => drawings.iter().map(|drawing| Group::alone(drawing)).collect(),
    })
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
