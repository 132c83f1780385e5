//! Finds the drawings of an order's file, and the order that some drawings belong to.

use super::drawings;
use super::group::{Group, joined_name, name_of};
use super::job_file;
use crate::cli::disk::{folder_of, resolved};
use crate::cli::terminal::Usage;
use crate::notice::{Kind, Notice};
use crate::settings::{OptionLayer, Settings, Source};
use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};

/// The sets of drawings that are tried for a name that was shortened. Its checksum would not tell many more apart.
const MOST_TRIED: usize = 2000;

/// The order of a job file that is named on the command line, with the drawings that are named beside it. A file that
/// does not exist yet is a new order of those.
pub fn open(file: &Path, added: &[PathBuf]) -> Result<Group> {
    let namesake = job_file::drawing_for(file);
    let job = job_file::read(&namesake)?;
    let is_a_drawings_own = job.as_ref().is_none_or(|job| job.order().drawings.is_empty()) && namesake.is_file();
    if is_a_drawings_own {
        let what =
            format!("{} is the job file of {}. Give the order another name.", file.display(), namesake.display());
        ensure!(added.is_empty(), Usage(what));
        return Ok(Group::alone(&namesake));
    }
    let members = match &job {
        Some(job) => members(&namesake, job, None).with_context(|| {
            format!(
                "{} does not list its drawings, and they cannot be told from its name. Drop them together once, and \
                 save; or list them in it, as in drawings = [\"a.dxf\", \"b.dxf\"].",
                file.display()
            )
        })?,
        None if added.is_empty() => {
            bail!("there is no order {}. To start one, name its drawings after it.", file.display())
        }
        None => Vec::new(),
    };
    let mut group = Group::order(namesake, members, added)?;
    group.takes_typed_flags = !added.is_empty();
    Ok(group)
}

/// The drawings that a job file lists, or else those that its name was joined from. Those are looked for `among` some
/// drawings, or else in its folder.
pub fn members(namesake: &Path, job: &Settings, among: Option<&[PathBuf]>) -> Option<Vec<PathBuf>> {
    let listed = &job.order().drawings;
    if !listed.is_empty() {
        let folder = namesake.parent().unwrap_or(Path::new(""));
        // An order that was written on Windows opens elsewhere too.
        return Some(listed.iter().map(|path| folder.join(path.replace('\\', "/"))).collect());
    }
    let name = name_of(namesake);
    if !name.contains('+') || namesake.is_file() {
        return None;
    }
    let mut candidates = among.map_or_else(|| drawings::in_folder(folder_of(namesake)).unwrap_or_default(), Vec::from);
    candidates.sort_by_key(|drawing| name_of(drawing).to_lowercase());
    spelt_out(&name, &candidates).filter(|members| members.len() > 1).or_else(|| shortened(&name, job, &candidates))
}

/// The drawings whose names, with a plus between them, are `name`. A drawing's own name may have a plus in it.
fn spelt_out(name: &str, candidates: &[PathBuf]) -> Option<Vec<PathBuf>> {
    for (number, first) in candidates.iter().enumerate() {
        let Some(rest) = name.strip_prefix(&name_of(first)) else { continue };
        let others = match rest.strip_prefix('+') {
            Some(rest) => spelt_out(rest, &candidates[number + 1..]),
            None => rest.is_empty().then(Vec::new),
        };
        if let Some(others) = others {
            return Some([vec![first.clone()], others].concat());
        }
    }
    None
}

/// For a name such as `bracket+4-more-1f0c`: the one set of drawings that gives it. Those that the file has a quantity
/// for are known to be in it.
fn shortened(name: &str, job: &Settings, candidates: &[PathBuf]) -> Option<Vec<PathBuf>> {
    let (first, count) = name.rsplit_once("-more-")?.0.rsplit_once('+')?;
    let size = count.parse::<usize>().ok()?.checked_add(1)?;
    let layer = OptionLayer::of_file(Source::Typed, job.clone()).ok()?;
    let is_known =
        |drawing: &PathBuf| name_of(drawing) == first || layer.given.iter().any(|given| given.names(drawing));
    let (known, others): (Vec<PathBuf>, Vec<PathBuf>) = candidates.iter().cloned().partition(is_known);
    let mut sets = Vec::new();
    add_sets(known, &others, size, &mut sets);
    if sets.len() > MOST_TRIED {
        return None;
    }
    sets.retain(|set| joined_name(set) == name);
    <[Vec<PathBuf>; 1]>::try_from(sets).ok().map(|[only]| only)
}

/// Each way to bring `chosen` up to `size` from `others`, until there are too many.
fn add_sets(chosen: Vec<PathBuf>, others: &[PathBuf], size: usize, sets: &mut Vec<Vec<PathBuf>>) {
    if chosen.len() >= size {
        return sets.push(chosen);
    }
    for (number, next) in others.iter().enumerate() {
        if sets.len() > MOST_TRIED || chosen.len() + others.len() - number < size {
            return;
        }
        add_sets([&chosen[..], std::slice::from_ref(next)].concat(), &others[number + 1..], size, sets);
    }
}

/// The stored order that some drawings are, or, if they `may_be_added` to one, that most of them are.
pub fn of_drawings(dropped: &[PathBuf], may_be_added: bool) -> Result<Option<Group>> {
    let Some(together) = Group::together(dropped) else { return Ok(None) };
    let all: Vec<PathBuf> = dropped.iter().map(|drawing| resolved(drawing)).collect();
    let mut orders: Vec<(PathBuf, Vec<PathBuf>)> = Vec::new();
    for file in job_files_beside(&together.namesake) {
        let namesake = job_file::drawing_for(&file);
        // Another order's mistake is none of this one's business.
        let Ok(Some(job)) = job_file::read(&namesake) else { continue };
        let Some(members) = members(&namesake, &job, Some(dropped)) else { continue };
        let is_enough = members.len() == all.len() || (may_be_added && 2 * members.len() > all.len());
        if is_enough && members.iter().all(|member| all.contains(&resolved(member))) {
            orders.push((namesake, members));
        }
    }
    let most = orders.iter().map(|(_, members)| members.len()).max().unwrap_or(0);
    orders.retain(|(_, members)| members.len() == most);
    if orders.len() > 1 {
        let files =
            Vec::from_iter(orders.iter().map(|(namesake, _)| job_file::path_for(namesake).display().to_string()));
        bail!("these drawings are those of several orders: {}. Drop or name the one that is meant.", files.join(", "));
    }
    let Some((namesake, members)) = orders.pop() else { return Ok(None) };
    let mut group = Group::order(namesake, members, dropped)?;
    if !group.added.is_empty() {
        let names = Vec::from_iter(group.added.iter().map(|drawing| name_of(drawing))).join(", ");
        let file = job_file::path_for(&group.namesake);
        let message =
            format!("{names} is added to the order {}, which keeps its quantities and material", file.display());
        let advice =
            "For an order of its own, name a new file before the drawings, as in `dxf2nc new.job.toml a.dxf b.dxf`.";
        group.warnings.push(Notice::new(Kind::AddedToOrder, message, advice));
    }
    Ok(Some(group))
}

/// The job files in the folder of a drawing that are no drawing's own.
fn job_files_beside(drawing: &Path) -> Vec<PathBuf> {
    let files = folder_of(drawing).read_dir().into_iter().flatten().flatten();
    let mut files: Vec<PathBuf> = files.map(|file| drawing.with_file_name(file.file_name())).collect();
    files.retain(|file| job_file::is_job_file(file) && !job_file::drawing_for(file).is_file());
    files.sort();
    files
}
