//! Tells the operator what came of a drawing.

use crate::cli::inputs::drawings::is_drawing;
use crate::cli::inputs::job_file;
use crate::cli::inputs::merge::Merged;
use crate::cli::outputs::outcome::{Attention, Outcome};
use crate::cli::outputs::task::Task;
use crate::cli::outputs::write::Written;
use crate::cli::terminal::say;
use crate::notice::{Notice, counted};
use crate::report::Report;
use std::collections::BTreeSet;
use std::path::Path;

/// Jobs with nothing to tell that the closing table lists by name.
const MOST_READY: usize = 10;

/// Which settings file was used.
pub fn settings(merged: &Merged) {
    if let Some(path) = merged.settings.as_ref().filter(|_| !merged.options().quiet) {
        say(format_args!("Settings from {}", path.display()));
    }
}

/// Which job files were used, and what they hold.
pub fn job_files(merged: &Merged) {
    for (path, holds) in merged.job_files.iter().filter(|_| !merged.options().quiet) {
        say(format_args!("Job file {}: {holds}", on_one_line(path)));
    }
}

/// The summary or the refusal, and the warnings. With `several` drawings, each line names its own.
pub fn outcome(drawing: &Path, task: Option<&Task>, outcome: &Outcome, several: bool) {
    let name = on_one_line(drawing);
    if let (Ok(report), Some(task)) = (&outcome.result, task)
        && !task.merged.options().quiet
    {
        summary(&name, task, report, several);
    }
    let prefix = if several { format!("{name}: ") } else { String::new() };
    for line in Notice::by_kind(&outcome.warnings) {
        say(format_args!("warning: {prefix}{line}"));
    }
    if let Err(error) = &outcome.result {
        say(format_args!("error: {prefix}{error:#}"));
        if let Some(preview) = &outcome.preview {
            say(format_args!("{} shows what was read.", preview.display()));
        }
    }
}

/// The sheets of one layout: a line for each, what they share, and each kind of warning once.
pub fn layout(drawing: &Path, task: &Task, sheets: &[Outcome]) {
    let reports: Vec<&Report> = sheets.iter().flat_map(|sheet| &sheet.result).collect();
    if !task.merged.options().quiet {
        let post = &task.post_name;
        let written = sheets
            .iter()
            .filter(|sheet| sheet.result.is_ok())
            .filter_map(|sheet| sheet.sheet.as_ref()?.program.as_deref());
        say(format_args!("Wrote {} for {post}", counted(reports.len(), "program")));
        say(Report::summary_of_sheets(written.map(on_one_line).zip(reports)).trim_end());
    }
    let mut kinds: Vec<(&str, String, Vec<String>)> = Vec::new();
    for sheet in sheets {
        let number = sheet.sheet.as_ref().and_then(|own| own.sheet).unwrap_or(1);
        for kind in sheet.warnings.iter().map(|warning| warning.kind).collect::<BTreeSet<_>>() {
            if let Some((.., further)) = kinds.iter_mut().find(|(told, ..)| *told == kind) {
                further.push(number.to_string());
            } else {
                let own: Vec<Notice> = sheet.warnings.iter().filter(|warning| warning.kind == kind).cloned().collect();
                kinds.push((kind, format!("on sheet {number}, {}", Notice::by_kind(&own).concat()), Vec::new()));
            }
        }
    }
    for (_, first, further) in kinds {
        let also = if further.is_empty() {
            String::new()
        } else {
            format!(" The same holds for sheet {}.", further.join(", "))
        };
        say(format_args!("warning: {first}{also}"));
    }
    for error in sheets.iter().filter_map(|sheet| sheet.result.as_ref().err()) {
        say(format_args!("error: {}: {error:#}", on_one_line(drawing)));
    }
}

/// After a refusal: that an earlier job's program is still where this one's would have gone, if it is.
pub fn older_program(path: &Path) {
    if path.is_file() && !is_drawing(path) {
        say(format_args!("An older program is still at {}. Do not take it for this job's.", on_one_line(path)));
    }
}

/// What was done besides the programs; and if every sheet is cut, that there are none.
pub fn besides(task: &Task, written: &Written) {
    let order = on_one_line(&job_file::path_for(&task.namesake));
    if written.outcomes.is_empty() {
        say(format_args!(
            "No program was written, since the sheets that are marked as cut in {order} hold all its parts. To cut it \
             again, take those marks off."
        ));
        Notice::by_kind(&written.warnings).iter().for_each(|line| say(format_args!("warning: {line}")));
    }
    if !task.merged.options().quiet {
        written.notes.iter().for_each(|note| say(note.replace(char::is_control, " ")));
        if written.has_job_file {
            say(format_args!("The order is kept in {order}."));
        }
        if written.has_job_file && task.merged.has_passing_quantities {
            say("The quantities that were typed are not: the next run goes by those in the file.");
        }
    }
}

/// What came of each drawing of a batch, in a few words: the refused first, and then those with warnings.
pub fn table<'a>(drawings: impl Iterator<Item = (&'a Path, &'a [Outcome])>) {
    let row = |(drawing, outcomes)| (Attention::of(outcomes), on_one_line(drawing), gist(outcomes));
    let mut rows: Vec<(Attention, String, String)> = drawings.map(row).collect();
    rows.sort_by_key(|&(verdict, ..)| verdict);
    let ready_from = rows.partition_point(|&(verdict, ..)| verdict != Attention::Ready);
    let (listed, more) = rows.split_at(rows.len().min(ready_from + MOST_READY));
    let width = listed.iter().map(|(_, name, _)| name.chars().count()).max().unwrap_or(0);
    say("");
    for (verdict, name, gist) in listed {
        say(format!("  {:<9}{name:<width$}  {gist}", verdict.word()).trim_end());
    }
    if !more.is_empty() {
        say(format_args!("  {:<9}and {} more", Attention::Ready.word(), more.len()));
    }
}

/// The first refusal without its advice, or else the kinds of warning.
fn gist(outcomes: &[Outcome]) -> String {
    if let Some(error) = outcomes.iter().find_map(|outcome| outcome.result.as_ref().err()) {
        let text = error.downcast_ref().map_or_else(|| error.to_string(), |notice: &Notice| notice.message.clone());
        return text.split(". ").next().unwrap_or_default().replace(char::is_control, " ");
    }
    let warnings = outcomes.iter().flat_map(|outcome| &outcome.warnings).map(|warning| warning.kind);
    Vec::from_iter(warnings.collect::<BTreeSet<_>>()).join(", ")
}

/// The price of all the materials of a part list, if each has one.
pub fn price(orders: &[&[Outcome]]) {
    let prices = orders.iter().copied().flatten().map(|sheet| sheet.result.as_ref().ok()?.price);
    if let Some(total) = prices.sum::<Option<f64>>() {
        say(format_args!("The price of the whole list is {total:.2}."));
    }
}

/// The last line of a batch.
pub fn totals(converted: usize, refused: usize) {
    say(format_args!("{converted} converted, {refused} refused"));
}

fn on_one_line(path: &Path) -> String {
    path.display().to_string().replace(char::is_control, " ")
}

fn summary(name: &str, task: &Task, report: &Report, several: bool) {
    let program = task.program.as_deref().map_or("standard output".into(), on_one_line);
    if several {
        say(format_args!("{name} -> {program}: {}", report.one_line()));
    } else {
        let post = &task.post_name;
        say(format_args!("Wrote {program} for {post}\n{}", report.summary().trim_end()));
    }
}
