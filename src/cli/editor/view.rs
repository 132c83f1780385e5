//! What the page is told of the draft, of its planning, and of the programs that were written.

use super::change::is_offered;
use super::draft::Draft;
use super::planning::Planning;
use crate::cli::inputs::group::name_of;
use crate::cli::outputs::ran::PastProgram;
use crate::cli::outputs::task::Task;
use crate::cli::outputs::write;
use crate::job::Job;
use crate::report::Preview;
use crate::settings::{Copies, StoredSheet};
use anyhow::Result;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::Path;

/// A planning. Its pictures are left out if the page has them already, as `shown` says.
pub fn planning_to_json(planning: &Planning, shown: u64) -> Result<Value> {
    let pictures = if shown == planning.number { Vec::new() } else { pictures(planning)? };
    let (mut programs, mut cutting) = (Vec::new(), Vec::new());
    match &planning.result {
        Ok((task, Ok(jobs))) => {
            programs
                .extend(task.for_jobs(jobs).iter().filter_map(|(sheet, _)| sheet.program.as_deref().map(file_name)));
            cutting.extend(write::sheets_after(task, jobs).iter().map(sheet_to_json));
        }
        Ok((task, Err(_))) => {
            programs.extend(task.program.as_deref().map(file_name));
            cutting.extend(task.stored_sheets().iter().filter(|sheet| sheet.cut).map(sheet_to_json));
        }
        Err(_) => {}
    }
    let first = planning.jobs().and_then(|(_, jobs)| jobs.first());
    let report = serde_json::to_value(first.map(Job::report))?;
    Ok(json!({
        "number": planning.number,
        "sheets": pictures,
        "programs": programs,
        "can_save": planning.jobs().is_some(),
        "cutting": cutting,
        "on_disk": planning.on_disk(),
        "post": planning.result.as_ref().ok().map(|(task, _)| task.merged.post_name()),
        "process": report["process"],
        "layout": report["layout"],
        "failure": planning.result.as_ref().err().map(|error| format!("{error:#}")),
    }))
}

fn sheet_to_json(sheet: &StoredSheet) -> Value {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    sheet.copies.iter().for_each(|copy| *counts.entry(&copy.drawing).or_default() += 1);
    let holds = Vec::from_iter(counts.iter().map(|(name, count)| format!("{count} of {name}"))).join(", ");
    json!({ "number": sheet.number, "is_cut": sheet.cut, "holds": holds })
}

/// One for each sheet; or else one of the refusal, or an empty one.
fn pictures(planning: &Planning) -> Result<Vec<Value>> {
    let (task, jobs) = match &planning.result {
        Ok((task, Ok(jobs))) if !jobs.is_empty() => (task, jobs),
        Ok((task, Err(refusal))) => {
            let warnings = [refusal.warnings(), &task.merged.warnings].concat();
            return Ok(vec![picture(task, refusal.preview().with_warnings(&warnings, 0))?]);
        }
        Ok((task, Ok(_))) => return Ok(vec![picture(task, Preview::empty(&task.name()))?]),
        Err(_) => return Ok(vec![serde_json::from_str(&Preview::default().to_editor_json())?]),
    };
    let warned = jobs.iter().filter(|job| !job.report().warnings.is_empty()).count();
    let mut pictures = Vec::new();
    for (sheet, job) in task.for_jobs(jobs) {
        let own = &job.report().warnings;
        let warnings = [&own[..], &task.merged.warnings].concat();
        pictures.push(picture(&sheet, job.preview().with_warnings(&warnings, warned - usize::from(!own.is_empty())))?);
    }
    Ok(pictures)
}

/// A preview as the page draws it, with the number of its sheet.
pub fn picture(sheet: &Task, preview: Preview) -> Result<Value> {
    let mut picture: Value = serde_json::from_str(&sheet.headed(preview).to_editor_json())?;
    picture["number"] = sheet.sheet.unwrap_or(1).into();
    Ok(picture)
}

/// A program that can be restarted.
pub fn candidate_to_json(ran: &PastProgram) -> Value {
    let is_on_disk = ran.is_on_disk() == Some(true);
    json!({ "id": ran.kept.id(), "name": file_name(ran.path()), "time": ran.kept.time(), "is_on_disk": is_on_disk })
}

/// What the page shows of the job file, and the choices that it offers.
pub fn draft_to_json(draft: &Draft) -> Result<Value> {
    let (job, sources, group) = (draft.job()?, draft.sources()?, draft.group());
    let (mut quantities, mut has_stock) = (Vec::new(), false);
    for drawing in &group.drawings {
        let own = sources.layers_of(drawing, group)?.options(drawing);
        let copies = if let Copies::Count(count) = own.copies { count.to_string() } else { "fill".into() };
        quantities.push(json!({ "name": name_of(drawing), "copies": copies }));
        has_stock |= own.has_stock();
    }
    let mut options = Vec::new();
    for (flag, words) in job.options() {
        options.push(json!({ "flag": flag, "value": words.join(", "), "is_offered": is_offered(flag) }));
    }
    let listed = draft.listed()?;
    Ok(json!({
        "drawing": name_of(&group.namesake),
        "is_order": group.is_order(),
        "has_stock": has_stock,
        "quantities": quantities,
        "options": options,
        "edits": job.edits(),
        "can_undo": draft.can_undo(),
        "is_saved": draft.is_saved(),
        "post": draft.in_force("post")?,
        "material": draft.in_force("material")?,
        "posts": listed.posts,
        "materials": listed.materials,
    }))
}

/// The last part of a path.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
