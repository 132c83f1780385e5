//! The files that an order has once, whatever its sheets: the saved layout, the remnants and the part list.

use super::names::suffixed;
use super::task::Task;
use crate::cli::disk::resolved;
use crate::cli::inputs::job_file;
use crate::cli::inputs::remnants::is_saved_remnant;
use crate::job::{Job, sheets_to_dxf};
use crate::notice::{Kind, Notice};
use crate::report::{Report, to_csv};
use crate::settings::RemnantHead;
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

/// Each with its bytes. `notes` is told of those that the operator could not know of.
pub fn files(task: &Task, jobs: &[Job], notes: &mut Vec<String>) -> Result<Vec<(PathBuf, Vec<u8>)>> {
    let mut files = Vec::new();
    if jobs.is_empty() {
        return Ok(files);
    }
    if let Some(path) = &task.layout {
        files.push((path.clone(), sheets_to_dxf(jobs)?));
    }
    if let Some(path) = &task.table {
        notes.push(format!("The part list is in {}.", path.display()));
        files.push((path.clone(), to_csv(&Vec::<&Report>::from_iter(jobs.iter().map(Job::report)))?));
    }
    let Some(given) = &task.remnant else { return Ok(files) };
    // What is left of a sheet that is cut lies in the rack, and so its file must stay.
    let earlier = sheet_of(given);
    let is_taken = task.stored_sheets().iter().any(|sheet| sheet.cut && Some(sheet.number) == earlier);
    for (place, job) in (1..).zip(jobs) {
        let Some((dxf, layout)) = job.remnant_to_dxf().zip(job.layout()) else { continue };
        let number = layout.sheet;
        let path = if place == jobs.len() && !is_taken {
            given.clone()
        } else {
            suffixed(given, &task.namesake, &number.to_string())
        };
        let is_free = (!path.exists() || is_saved_remnant(&path))
            && !task.inputs().any(|input| resolved(input) == resolved(&path));
        ensure!(
            is_free,
            "what is left of sheet {number} would replace {}. Give --save-remnant another name.",
            path.display()
        );
        notes.push(format!("What is left of sheet {number} is saved as {}.", path.display()));
        files.push((path, dxf?));
    }
    Ok(files)
}

/// Removes what an earlier layout of the order would have left of sheets that were never cut, unless it is among the
/// files that were just `written`. No such plate will come to exist.
pub fn remove_stale_remnants(task: &Task, written: &[&Path], notes: &mut Vec<String>) {
    let (Some(given), Ok(Some(job))) = (&task.remnant, job_file::read(&task.namesake)) else { return };
    for sheet in job.order().sheets.iter().filter(|sheet| !sheet.cut) {
        for path in [given.clone(), suffixed(given, &task.namesake, &sheet.number.to_string())] {
            let is_in_use = written.contains(&&*path) || task.inputs().any(|input| resolved(input) == resolved(&path));
            if !is_in_use && sheet_of(&path) == Some(sheet.number) && std::fs::remove_file(&path).is_ok() {
                notes.push(format!("Removed {}, which this layout does not leave.", path.display()));
            }
        }
    }
}

/// The number of the sheet that a saved remnant is left of.
fn sheet_of(remnant: &Path) -> Option<usize> {
    RemnantHead::read(&std::fs::read(remnant).ok()?).ok()??.sheet
}

/// A warning if converting the saved layout would not give the same cuts.
pub fn doubt_of_layout(task: &Task, jobs: &[Job]) -> Option<Notice> {
    let (lacking, advice) = if jobs.iter().any(Job::has_choices_beyond_its_drawing) {
        (
            "their placed tabs and entries, or their operations' feeds and passes",
            "Set those again before you cut from it.",
        )
    } else if jobs.iter().any(Job::has_more_than_its_outline) {
        ("the holes of a remnant, or the cut that crops a sheet", "Cut from the order's own programs.")
    } else {
        return None;
    };
    let message = format!("{} holds the parts, but not {lacking}", task.layout.as_ref()?.display());
    Some(Notice::new(Kind::LayoutLacksChoices, message, advice))
}
