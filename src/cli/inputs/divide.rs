//! Divides what the command line names into orders: each drawing alone, all together where a stock is named for them
//! all, or as an order's file has them.

use super::drawings::{self, is_saved_layout};
use super::group::{Group, name_of};
use super::merge::Sources;
use super::{job_file, order_file, part_list, remnants};
use crate::cli::disk::resolved;
use crate::cli::line::CommandLine;
use crate::cli::terminal::{Usage, say};
use anyhow::{Result, bail};
use std::path::{Path, PathBuf};

/// The orders of a command line.
pub fn groups(line: &CommandLine) -> Result<Vec<Group>> {
    let (mut files, named): (Vec<PathBuf>, Vec<PathBuf>) =
        line.drawings.iter().cloned().partition(|path| job_file::is_job_file(path));
    let (lists, named): (Vec<PathBuf>, Vec<PathBuf>) =
        named.into_iter().partition(|path| part_list::is_part_list(path));
    let drawings = drawings::find(&named)?;
    // A drawing's own job file is easily dropped along with it.
    files.retain(|file| !drawings.iter().any(|drawing| resolved(&job_file::path_for(drawing)) == resolved(file)));
    let groups = match &files[..] {
        [] if lists.len() == 1 && drawings.is_empty() => part_list::groups(&lists[0], line)?,
        _ if !lists.is_empty() => bail!(Usage("a part list is a whole order. Name or drop it by itself.".into())),
        [] => of_drawings(line, &drawings)?,
        [file] => vec![order_file::open(file, &drawings)?],
        _ if drawings.is_empty() => files.iter().map(|file| order_file::open(file, &[])).collect::<Result<_>>()?,
        _ => bail!(Usage("drawings can be added to only one order at a time.".into())),
    };
    if lists.is_empty() && groups.len() > 1 && !line.options().remnant_names.is_empty() {
        bail!(Usage("a remnant is one plate, and so can be given for only one order at a time.".into()));
    }
    let all: Vec<&PathBuf> = groups.iter().flat_map(|group| &group.drawings).collect();
    for given in &line.typed.given {
        if let Some(name) = given.drawing.as_ref().filter(|_| !all.iter().any(|drawing| given.names(drawing))) {
            let names = Vec::from_iter(all.iter().map(|drawing| name_of(drawing))).join(", ");
            bail!(Usage(format!("--{} names \"{name}\", which is none of the drawings: {names}.", given.flag.name)));
        }
    }
    Ok(groups)
}

/// A stock in one drawing's own job file is for that drawing alone.
fn of_drawings(line: &CommandLine, drawings: &[PathBuf]) -> Result<Vec<Group>> {
    let each_alone = || drawings.iter().map(|drawing| Group::alone(drawing)).collect();
    if drawings.len() == 1 {
        return Ok(each_alone());
    }
    // A layout that was saved among its own drawings would double them, and a remnant would be taken for a part.
    let remnants: Vec<PathBuf> =
        line.options().remnant_names.iter().map(|word| resolved(remnants::split(word).1.as_ref())).collect();
    let is_no_part = |drawing: &PathBuf| {
        is_saved_layout(drawing) || remnants::is_saved_remnant(drawing) || remnants.contains(&resolved(drawing))
    };
    let is_old_layout = |drawing: &PathBuf| !line.drawings.contains(drawing) && is_no_part(drawing);
    let (old_layouts, parts): (Vec<PathBuf>, Vec<PathBuf>) = drawings.iter().cloned().partition(is_old_layout);
    // A whole folder is converted for many reasons, and adding it to an order is seldom one of them.
    let are_picked = parts.iter().all(|drawing| line.drawings.contains(drawing));
    let stored = order_file::of_drawings(&parts, are_picked)?;
    let Some(all) = stored.or_else(|| Group::together(&parts)).filter(|all| has_stock(all, line)) else {
        return Ok(each_alone());
    };
    for layout in old_layouts.iter().filter(|_| !line.options().quiet) {
        say(format_args!(
            "{} is a saved layout or a remnant, and is not laid out unless it is named.",
            layout.display()
        ));
    }
    Ok(vec![all])
}

/// If its files cannot be read, it is taken to have one, so that the mistake is told and no drawing is cut alone.
fn has_stock(group: &Group, line: &CommandLine) -> bool {
    let stock = |job| {
        Sources::read(line, &group.namesake, job).map(|sources| sources.layers().options(Path::new("")).has_stock())
    };
    match job_file::read(&group.namesake) {
        Ok(None) => stock(None).unwrap_or(false),
        job => job.and_then(stock).unwrap_or(true),
    }
}
