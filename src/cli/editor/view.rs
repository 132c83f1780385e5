//! What the page is told of the draft, of its planning, and of the programs that were written.

use super::change::is_offered;
use super::draft::Draft;
use super::planning::Planning;
use super::{machine, materials, rack};
use crate::cli::disk::file_name;
use crate::cli::inputs::group::name_of;
use crate::cli::inputs::merge::materials_of;
use crate::cli::inputs::{config, job_file};
use crate::cli::outputs::ran::PastProgram;
use crate::cli::outputs::task::Task;
use crate::job::Job;
use crate::order::DrawingView;
use crate::report::{PaperSheet, Preview};
use crate::settings::{FLAGS, Given, OptionLayer, OptionLayers, OutputUnits, Settings, Source};
use anyhow::Result;
use rayon::prelude::*;
use serde_json::{Map, Value, json};
use std::collections::BTreeMap;
use std::path::Path;

/// A planning. Its pictures are left out if the page has them already, as `shown` says.
pub fn planning_to_json(planning: &Planning, shown: u64) -> Result<Value> {
    let sheets = planning.jobs().map(|(task, jobs)| task.for_jobs(jobs)).unwrap_or_default();
    let programs = Vec::from_iter(sheets.iter().filter_map(|(sheet, _)| sheet.program.as_deref().map(file_name)));
    let (on_disk, concerned) = planning.on_disk();
    let first = planning.jobs().and_then(|(_, jobs)| jobs.first());
    let report = serde_json::to_value(first.map(Job::report))?;
    let mut plan = json!({
        "number": planning.number,
        "programs": programs,
        "can_save": planning.jobs().is_some(),
        "on_disk": on_disk,
        "concerned": concerned,
        "units": units_of(&planning.drawings),
        "process": report["process"],
        "layout": report["layout"],
        "failure": planning.result.as_ref().err().map(|error| format!("{error:#}")),
    });
    if shown != planning.number {
        plan["sheets"] = pictures(planning, shown).into();
        plan["arrangement"] = json!(planning.layout);
        plan["thumbnails"] = thumbnails(&planning.drawings);
    }
    Ok(plan)
}

/// The small picture of each drawing, by its name.
pub fn thumbnails(drawings: &[DrawingView]) -> Value {
    // A list of pairs, since a name is no key: some keys mark messages, which are reworded.
    drawings.iter().map(|drawing| json!([drawing.name, drawing.preview.thumbnail()])).collect()
}

/// Those of the programs, unless others are asked for. `None` if no drawing was read.
pub fn units_of(drawings: &[DrawingView]) -> Option<OutputUnits> {
    OutputUnits::of_all(drawings.iter().filter_map(|drawing| drawing.units))
}

/// The names on the parts of each sheet, and the list of them all.
pub fn paper_to_json(jobs: &[Job]) -> Value {
    let sheets: Vec<PaperSheet> = jobs.par_iter().map(Job::on_paper).collect();
    json!({ "parts": PaperSheet::part_list(&sheets), "sheets": sheets })
}

/// One for each sheet; or else one of the refusal, or an empty one. A sheet that is as it was in the planning that is
/// `shown` has only what may differ, since a picture can be megabytes.
fn pictures(planning: &Planning, shown: u64) -> Vec<Value> {
    let (task, jobs) = match &planning.result {
        Ok((task, Ok(jobs))) if !jobs.is_empty() => (task, jobs),
        Ok((task, Err(refusal))) => {
            let warnings = [refusal.warnings(), &task.merged.warnings].concat();
            return vec![picture(task, refusal.preview().with_warnings(&warnings, 0))];
        }
        Ok((task, Ok(_))) => return vec![picture(task, Preview::empty(&task.name()))],
        Err(_) => return vec![Preview::default().for_workbench()],
    };
    let warned = jobs.iter().filter(|job| !job.report().warnings.is_empty()).count();
    let mut pictures = Vec::new();
    for ((sheet, job), &since) in task.for_jobs(jobs).into_iter().zip(&planning.unchanged_since) {
        let own = &job.report().warnings;
        let others_warned = warned - usize::from(!own.is_empty());
        pictures.push(if since <= shown {
            json!({ "number": sheet.sheet.unwrap_or(1), "others_warned": others_warned })
        } else {
            let warnings = [&own[..], &task.merged.warnings].concat();
            picture(&sheet, job.preview().with_warnings(&warnings, others_warned))
        });
    }
    pictures
}

/// A preview as the page draws it, with the number of its sheet.
pub fn picture(sheet: &Task, preview: Preview) -> Value {
    let mut picture = sheet.headed(preview).for_workbench();
    picture["number"] = sheet.sheet.unwrap_or(1).into();
    picture
}

/// A program that can be restarted.
pub fn candidate_to_json(ran: &PastProgram) -> Value {
    json!({
        "id": ran.kept.id(),
        "name": file_name(ran.path()),
        "sheet": ran.label.sheet,
        "time": ran.kept.time(),
        "is_on_disk": ran.is_on_disk() == Some(true),
    })
}

/// What the page shows of the job files, and the choices that it offers.
pub fn draft_to_json(draft: &Draft) -> Result<Value> {
    let (job, sources, group) = (draft.job()?, draft.sources()?, draft.group());
    let (for_all, layers) = (sources.layers(), draft.layers()?);
    let mut parts = Vec::new();
    for drawing in &group.drawings {
        let own_layers = sources.layers_of(drawing, group)?;
        let own_file = if group.is_order() { sources.own_job_file(drawing)? } else { Some(job.clone()) };
        parts.push(json!({
            "name": name_of(drawing),
            "values": values_of(&own_layers, drawing, |layer, given| {
                given.names(drawing) || layer.source.path() == Some(&job_file::path_for(drawing))
            }),
            "edits": own_file.as_ref().map_or(&[][..], Settings::edits),
        }));
    }
    let is_the_jobs = |layer: &OptionLayer, _: &Given| matches!(layer.source, Source::JobFile(_));
    let post = draft.in_force("post")?;
    let variables = |settings: &Settings| json!(BTreeMap::from_iter(settings.variables()));
    Ok(json!({
        "name": name_of(&group.namesake),
        "is_order": group.is_order(),
        "has_stock": layers.options(Path::new("")).has_stock(),
        "parts": parts,
        "values": values_of(&for_all, Path::new(""), is_the_jobs),
        "remnants": rack::words_in_force(draft)?,
        "saves_remnant": for_all.options(Path::new("")).save_remnant.is_some(),
        "variables": variables(&job),
        "usual_variables": for_all.files().nth(1).map(variables),
        "can_undo": draft.can_undo(),
        "can_redo": draft.can_redo(),
        "is_saved": draft.is_saved(),
        "post": post.as_ref().and_then(|name| Some(machine::post_to_json(name, &config::post(name).ok()?))),
        "material": draft.in_force("material")?,
        "posts": draft.listed()?.posts,
        "materials": materials::to_json(&materials_of(&layers))?,
    }))
}

/// Each offered option that has a value for a drawing, with that value, and whether it is `own` or comes from behind.
fn values_of(layers: &OptionLayers, drawing: &Path, is_own: impl Fn(&OptionLayer, &Given) -> bool) -> Value {
    let mut values = Map::new();
    for flag in FLAGS.iter().filter(|flag| is_offered(flag)) {
        if let Some((layer, given)) = layers.in_force(flag.name, drawing) {
            values.insert(flag.name.into(), json!({ "text": given.text(), "is_own": is_own(layer, given) }));
        }
    }
    values.into()
}
