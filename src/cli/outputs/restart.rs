//! Makes restarts from the programs that were written, whatever has changed since.

use super::names::Names;
use super::older;
use super::outcome::Outcome;
use super::ran::{self, PastProgram};
use super::task::{CheckFiles, Task};
use super::write::{self, Written};
use crate::cli::archive::Archive;
use crate::job::Job;
use crate::notice::{Kind, Length, Notice, Speed, listed, wording};
use crate::settings::{CutOfSheet, conflict};
use anyhow::{Result, bail};
use std::path::Path;

/// The times of earlier programs that the summary offers.
const MOST_OFFERED: usize = 5;

/// A whole program to restart.
struct Whole {
    /// The task of its sheet.
    task: Task,
    job: Job,
    /// What the summary says of where it comes from.
    note: String,
}

/// A restart of the sheet that is named, or else of each that has such a cut; and a refusal if none has.
pub fn restarts(
    task: &Task,
    wanted: CutOfSheet,
    progress: &(dyn Fn(f64) + Sync),
    check: CheckFiles,
) -> Result<Written> {
    let wholes = match from_archive(task, wanted.sheet)? {
        Some(wholes) => wholes,
        None => match planned_again(task, wanted.sheet, progress, check)? {
            Ok(wholes) => wholes,
            Err(outcome) => return Ok((*outcome).into()),
        },
    };
    let (mut rests, mut misses) = (Vec::new(), Vec::new());
    for whole in wholes {
        match whole.job.restart_at(wanted.cut, task.merged.options().from_point) {
            Ok(rest) => rests.push((whole, rest)),
            Err(miss) if matches!(miss.cause, Kind::NoSuchCut | Kind::NotOnTheCut) => misses.push(miss),
            Err(refusal) => bail!(refusal),
        }
    }
    if rests.is_empty() {
        let advice =
            "Check its number. For a sheet that has been put away, give a time when it was there as --from-time.";
        let no_sheet = || Notice::new(Kind::NoSuchCut, "the order has no such sheet", advice);
        bail!(misses.into_iter().next().unwrap_or_else(no_sheet));
    }
    if task.program.is_none() && rests.len() > 1 {
        bail!("several sheets have that cut, and cannot all go to standard output. Give --from-cut SHEET:CUT.");
    }

    let is_only_one = rests.len() == 1;
    let mut written = Written::default();
    for (whole, rest) in rests {
        let sheet = if is_only_one && task.is_program_named() {
            task.clone().made_for(&whole.job)
        } else {
            let restart = if task.is_program_named() { whole.task } else { whole.task.for_restart(wanted.cut) };
            check(&Task { report: None, preview: None, ..restart.clone() })?;
            restart
        };
        let one = write::restart(&sheet, &rest, doubts(task, &whole.job))?;
        written.outcomes.extend(one.outcomes);
        written.notes.extend([whole.note].into_iter().chain(one.notes));
    }
    Ok(written)
}

/// The task of a kept program's sheet. Its files have the ending that the program has, whatever the post is now.
pub fn task_of(task: &Task, ran: &PastProgram) -> Task {
    let mut sheet = if ran.label.sheets > 1 { task.for_sheet(ran.label.sheet) } else { task.clone() };
    if let (Some(program), Some(ending)) = (&mut sheet.program, ran.path().extension())
        && !task.is_program_named()
    {
        program.set_extension(ending);
    }
    sheet
}

/// `None` if the archive does not have the programs that are on the disk.
fn from_archive(task: &Task, sheet: Option<usize>) -> Result<Option<Vec<Whole>>> {
    let all = ran::all(task, &Archive::open());
    let time = task.merged.options().from_time;
    let mut chosen = ran::at_time(&all, task, time.map_or(i64::MAX, |time| time.last_millisecond));
    if time.is_some() && chosen.is_empty() {
        let times = listed(all.iter().map(|candidate| candidate.kept.time()), MOST_OFFERED);
        let advice =
            if all.is_empty() { "None is kept at all.".into() } else { format!("Some were written at {times}.") };
        bail!(Notice::new(Kind::NotThatProgram, "no program of this job is kept from that time or before", advice));
    }
    let has_none = chosen.is_empty();
    chosen.retain(|candidate| sheet.is_none_or(|sheet| candidate.label.sheet == sheet));
    if has_none || (time.is_none() && chosen.iter().any(|candidate| candidate.is_on_disk() == Some(false))) {
        return Ok(None);
    }
    let mut wholes = Vec::new();
    for ran in &chosen {
        let job = ran.kept.job()?;
        wholes.push(Whole { task: task_of(task, ran).made_for(&job), job, note: note_on(ran, &all) });
    }
    Ok(Some(wholes))
}

fn note_on(ran: &PastProgram, all: &[PastProgram]) -> String {
    let name = ran.path().file_name().unwrap_or_default().display();
    let mut note = format!("This continues {name} as it was written at {}.", ran.kept.time());
    let others: Vec<String> = all
        .iter()
        .filter(|other| other.label.sheet == ran.label.sheet && other.kept.id() != ran.kept.id())
        .map(|other| format!("\"{}\"", other.kept.time()))
        .collect();
    if !others.is_empty() {
        note +=
            &format!(" If another ran, give its time as --from-time: {}.", listed(others.into_iter(), MOST_OFFERED));
    }
    note
}

/// For a program that was written by an earlier release, on another computer, or to standard output. If it is on the
/// disk, the new plan must give it byte for byte.
fn planned_again(
    task: &Task,
    sheet: Option<usize>,
    progress: &(dyn Fn(f64) + Sync),
    check: CheckFiles,
) -> Result<Result<Vec<Whole>, Box<Outcome>>> {
    if task.merged.options().time_limit.is_some() {
        let message = "no record of the program is kept, and --time-limit may give another order on each run";
        bail!(conflict(message, "Restart on the computer that wrote the program."));
    }
    let jobs = match task.convert(progress, None)? {
        Ok(jobs) => jobs,
        Err(refusal) => return Ok(Err(Box::new(write::refused(task, &refusal)))),
    };
    let tasks: Vec<Task> = match sheet {
        Some(_) => task.for_jobs(&jobs).into_iter().map(|(own, _)| own).collect(),
        None => write::checked_sheets(task, &jobs, check)?.into_iter().map(|(own, _)| own).collect(),
    };
    let mut wholes = Vec::new();
    for (own, job) in tasks.into_iter().zip(jobs) {
        if sheet.is_none_or(|sheet| sheet == own.sheet.unwrap_or(1)) {
            let note = held_against_the_disk(task, own.sheet, &job)?;
            wholes.push(Whole { task: own, job, note });
        }
    }
    Ok(Ok(wholes))
}

/// Refuses a job that is not the program on the disk, and else says how far that is known.
fn held_against_the_disk(task: &Task, sheet: Option<usize>, job: &Job) -> Result<String, Notice> {
    let mut usual = task.clone();
    if task.is_program_named() || task.program.is_none() {
        usual.program = Some(Names { drawing: &task.namesake, several: false }.beside(task.merged.post.extension()));
    }
    // What ran may have had one sheet where this has several, or the other way round.
    let mut likely = vec![usual.for_sheet(sheet.unwrap_or(1)), usual];
    likely.retain(|own| !own.has_anothers_name());
    if sheet.is_none() {
        likely.reverse();
    }
    let Some(path) = likely.into_iter().filter_map(|own| own.program).find(|path| path.is_file()) else {
        return Ok("No whole program was found, so the job was planned again from the drawing and the flags.".into());
    };
    match older::another_at(Some(&path), job) {
        None => Ok(format!("This continues {}.", path.display())),
        Some(_) => Err(not_that_program(&path)),
    }
}

fn not_that_program(path: &Path) -> Notice {
    let message =
        format!("{} is not the program that this restart would continue, and no record of it is kept", path.display());
    let advice = "Restart on the computer that wrote it, or with the drawing and the flags that made it. If an earlier \
                  program of this computer ran, give its time as --from-time.";
    Notice::new(Kind::NotThatProgram, message, advice)
}

/// The warnings for a restart of a program that is not the job as it now is.
pub fn doubts(task: &Task, whole: &Job) -> Vec<Notice> {
    other_machine(task, whole).into_iter().chain(replaced_in_the_order(task, whole)).collect()
}

/// A restart shows which program has run. If the order has another sheet in its place by now, marking that as cut
/// would count parts that were never cut.
fn replaced_in_the_order(task: &Task, whole: &Job) -> Option<Notice> {
    let all = ran::all(task, &Archive::open());
    let number = all.iter().find(|ran| ran.kept.is(whole.program().as_bytes()))?.label.sheet;
    let newest = all.iter().find(|ran| ran.label.sheet == number)?;
    let is_still_to_cut = task.stored_sheets().iter().any(|sheet| sheet.number == number && !sheet.cut);
    let message = format!("sheet {number} of the order has been written anew since the program that this continues");
    let advice = "The order no longer knows which parts that program cuts. Do not mark the new sheet as cut: lower the \
                  quantities by the parts that come off the table instead.";
    (is_still_to_cut && !newest.kept.is(whole.program().as_bytes()))
        .then(|| Notice::new(Kind::CutFromAnother, message, advice))
}

/// A warning if the post, the material, the kerf or the feed that is now in force is not the program's, which a
/// restart keeps.
fn other_machine(task: &Task, whole: &Job) -> Option<Notice> {
    let (options, ran) = (task.merged.options(), whole.process());
    let material = options.material.as_ref().map(|material| material.name());
    let (post, ran_with) = (task.merged.post.name(), ran.material.as_deref());
    let what = if post != whole.post_name() {
        wording!("for the post {}, and not for {}", whole.post_name(), post)
    } else if material != ran_with {
        match (ran_with, material) {
            (Some(ran_with), Some(now)) => wording!("for the material {}, and not for {}", ran_with, now),
            (Some(ran_with), None) => wording!("for the material {}, and this job has none", ran_with),
            (None, now) => wording!("with no material, and not for {}", now.unwrap_or_default()),
        }
    } else if let Some(kerf) = options.kerf.filter(|&kerf| kerf != ran.kerf) {
        wording!("with a kerf of {}, and not of {}", Length(ran.kerf), Length(kerf))
    } else if let Some(feed) = options.feed.filter(|&feed| feed != ran.feed) {
        wording!("with a feed of {}, and not of {}", Speed(ran.feed), Speed(feed))
    } else {
        return None;
    };
    let advice = "A restart keeps all that the program had. Check that this is the one that ran.";
    Some(Notice::new(Kind::OlderProgram, wording!("the program that this continues was made {}", what), advice))
}
