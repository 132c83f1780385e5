//! The programs that are on the disk already: whose they are, and what replacing them or leaving them would mean.

use super::names::{Suffix, suffixed};
use super::task::Task;
use crate::cli::archive::{Archive, Label};
use crate::cli::disk::{folder_of, resolved};
use crate::cli::inputs::config::bytes_of;
use crate::cli::inputs::drawings::is_drawing;
use crate::cli::inputs::job_file;
use crate::job::Job;
use crate::notice::{Kind, Notice};
use std::path::{Path, PathBuf};

/// Whose a program on the disk is, as seen from one order.
enum Whose {
    /// This order's, with its label if it is in the archive.
    Ours(Option<Label>),
    /// That of this other drawing or order.
    Another(PathBuf),
    /// dxf2nc wrote something else there last.
    Changed,
    Unknown,
}

/// The program at a path, if there is one. `None` is standard output.
pub fn program_at(path: Option<&Path>) -> Option<Vec<u8>> {
    bytes_of(path.filter(|path| path.is_file())?).ok()
}

/// The program at the path, if there is one and it is not the job's.
pub fn another_at(path: Option<&Path>, job: &Job) -> Option<Vec<u8>> {
    program_at(path).filter(|older| older != job.program().as_bytes())
}

fn whose(task: &Task, path: &Path, program: &[u8], archive: &Archive) -> Whose {
    let is_ours = |label: &Label| label.owner.as_ref().is_some_and(|owner| task.is_owner(owner.as_ref()));
    if let Some(label) = archive.at(path).find(|kept| kept.is(program)).and_then(|kept| kept.label()) {
        match &label.owner {
            Some(_) if is_ours(&label) => return Whose::Ours(Some(label)),
            Some(owner) => return Whose::Another(owner.into()),
            None => {}
        }
    }
    // A stick may have another letter today, and a folder may have been copied with its programs.
    let elsewhere: Vec<Label> = archive.holding(program).filter_map(|kept| kept.label()).collect();
    if let Some(label) = elsewhere.iter().find(|label| is_ours(label)) {
        return Whose::Ours(Some(label.clone()));
    }
    let is_at_home = resolved(folder_of(path)) == resolved(folder_of(&task.namesake));
    let own_drawing = task.namesake.with_file_name(path.file_name().unwrap_or_default()).with_extension("dxf");
    let is_anothers_name =
        !task.is_owner(&own_drawing) && (own_drawing.is_file() || job_file::path_for(&own_drawing).is_file());
    match elsewhere.into_iter().find_map(|label| label.owner) {
        _ if is_anothers_name => Whose::Another(own_drawing),
        Some(owner) if !is_at_home => Whose::Another(owner.into()),
        None if archive.at(path).next().is_some() => Whose::Changed,
        _ if is_at_home => Whose::Ours(None),
        _ => Whose::Unknown,
    }
}

/// Warnings for writing a job over another program: one that is not this order's, or was made for another material or
/// post. A file that is named outright is the user's own choice, whoever had it before.
pub fn replaced_by(sheet: &Task, job: &Job, archive: &Archive) -> Vec<Notice> {
    let Some(path) = sheet.program.as_deref() else { return Vec::new() };
    let Some(older) = another_at(Some(path), job) else { return Vec::new() };
    let (name, mut warnings) = (path.display(), Vec::new());
    let is_named = sheet.merged.options().output.as_deref() == Some(path);
    let what = match whose(sheet, path, &older, archive) {
        Whose::Ours(label) if job.is_restart() && label.as_ref().is_some_and(|label| !label.is_restart) => {
            Some((format!("this restart replaces the whole program at {name}"), "Convert again before the next sheet."))
        }
        Whose::Ours(_) => None,
        _ if is_named => None,
        Whose::Another(owner) => Some((
            format!("this replaces {name}, which was the program of {}", job_file::as_named(&owner).display()),
            "If that is still to be cut, rename one of the two and convert both again.",
        )),
        Whose::Changed => Some((
            format!("this replaces {name}, which has been changed since dxf2nc wrote it here"),
            "If that was done by hand, make the change again.",
        )),
        Whose::Unknown => Some((
            format!("this replaces {name}, and this computer has no record of whose program that was"),
            "If another job has the same name, rename one of the two and convert both again.",
        )),
    };
    warnings.extend(what.map(|(message, advice)| Notice::new(Kind::OthersProgram, message, advice)));
    let differences = job.differs_from(&String::from_utf8_lossy(&older)).join(" and ");
    if !differences.is_empty() {
        let message = format!("this replaces a program at {name} that was made for {differences}");
        let advice = "Check that the sheet and the machine are the right ones.";
        warnings.push(Notice::new(Kind::OlderProgram, message, advice));
    }
    warnings
}

/// The files that could be taken for an order's programs, and that it no longer has.
#[derive(Default)]
pub struct Leftovers {
    /// dxf2nc wrote these for the order, and so may put them away.
    pub ours: Vec<PathBuf>,
    /// These are only named as if they were the order's.
    pub doubtful: Vec<PathBuf>,
}

impl Leftovers {
    /// `sheets` are about to be written. The programs of cut sheets stay, and so do the restarts of programs that stay.
    pub fn of(task: &Task, sheets: &[(Task, &Job)], archive: &Archive) -> Self {
        let mut leftovers = Self::default();
        let cut_sheets: Vec<usize> =
            task.stored_sheets().iter().filter(|sheet| sheet.cut).map(|sheet| sheet.number).collect();
        for (path, suffix) in named_like(task) {
            let number = suffix.sheet.unwrap_or(1);
            let is_still_wanted = match sheets.iter().find(|(sheet, _)| sheet.sheet == suffix.sheet) {
                Some((sheet, job)) => !suffix.is_restart || another_at(sheet.program.as_deref(), job).is_none(),
                None => cut_sheets.contains(&number),
            };
            let Some(program) = program_at(Some(&path)).filter(|_| !is_still_wanted) else { continue };
            match whose(task, &path, &program, archive) {
                Whose::Ours(Some(_)) => leftovers.ours.push(path),
                Whose::Another(_) => {}
                Whose::Ours(None) | Whose::Changed | Whose::Unknown => leftovers.doubtful.push(path),
            }
        }
        leftovers
    }
}

/// The whole programs of the order that the disk has besides those of these sheets and of the cut ones.
pub fn surplus(task: &Task, sheets: &[(Task, &Job)]) -> Vec<PathBuf> {
    let is_wanted = |suffix: &Suffix| sheets.iter().any(|(sheet, _)| sheet.sheet == suffix.sheet);
    let others: Vec<PathBuf> = named_like(task)
        .into_iter()
        .filter(|(_, suffix)| !suffix.is_restart && !is_wanted(suffix))
        .map(|(path, _)| path)
        .collect();
    // The archive is opened only if there is a doubt, since the page asks each second.
    if others.is_empty() {
        return others;
    }
    Leftovers::of(task, sheets, &Archive::open()).ours.into_iter().filter(|path| others.contains(path)).collect()
}

/// The warning for a leftover that stays on the disk.
pub fn left_behind(path: &Path) -> Notice {
    let message = format!("an older program is still at {}", path.display());
    Notice::new(Kind::LeftBehind, message, "Do not take it for this job's; delete it.")
}

/// The files that are named as a task's program, its sheets' or their restarts are.
pub fn named_like(task: &Task) -> Vec<(PathBuf, Suffix)> {
    let Some(whole) = task.program.as_deref().filter(|path| !path.exists() || path.is_file()) else {
        return Vec::new();
    };
    let mut found = Vec::new();
    for file in folder_of(whole).read_dir().into_iter().flatten().flatten() {
        let path = whole.with_file_name(file.file_name());
        let is_named_so = |suffix: &Suffix| {
            if suffix.text.is_empty() { path == whole } else { path == suffixed(whole, &task.namesake, &suffix.text) }
        };
        if let Some(suffix) = Suffix::candidates(&path).into_iter().find(is_named_so).filter(|_| !is_drawing(&path)) {
            found.push((path, suffix));
        }
    }
    found.sort_by(|a, b| a.0.cmp(&b.0));
    found
}

/// After a refusal: the order's earlier programs, which are still where this one's would have gone.
pub fn still_there(task: &Task) -> Vec<PathBuf> {
    let archive = &Archive::open();
    let is_anothers = |path: &Path| {
        program_at(Some(path)).is_some_and(|program| matches!(whose(task, path, &program, archive), Whose::Another(_)))
    };
    let is_cut = |number: usize| task.stored_sheets().iter().any(|sheet| sheet.cut && sheet.number == number);
    let wholes =
        named_like(task).into_iter().filter(|(_, suffix)| !suffix.is_restart && !is_cut(suffix.sheet.unwrap_or(1)));
    wholes.filter(|(path, suffix)| suffix.sheet.is_none() || !is_anothers(path)).map(|(path, _)| path).collect()
}
