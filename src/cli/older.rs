//! What there is to say of the programs that are on the disk already.

use super::config::bytes_of;
use super::save::folder_of;
use dxf2nc::Job;
use std::path::{Path, PathBuf};

/// The program at a path, if there is one. `None` is standard output.
pub fn program_at(path: Option<&Path>) -> Option<String> {
    Some(String::from_utf8_lossy(&bytes_of(path.filter(|path| path.is_file())?).ok()?).into_owned())
}

/// The program at the path, if there is one and it is not the job's.
pub fn another_at(path: Option<&Path>, job: &Job) -> Option<String> {
    program_at(path).filter(|older| older != job.program())
}

/// Warnings for writing a job over an `older` program: that it was for another material or post, and of its restarts.
pub fn replaced_by(path: &Path, older: &str, job: &Job) -> Vec<String> {
    let (differences, mut warnings) = (job.differs_from(older), Vec::new());
    if !differences.is_empty() {
        warnings.push(format!(
            "this replaces a program at {} that was made for {}. Check that the sheet and the machine are the right ones.",
            path.display(),
            differences.join(" and ")
        ));
    }
    let restarts: Vec<String> = restarts_of(path).iter().map(|restart| restart.display().to_string()).collect();
    if !restarts.is_empty() {
        warnings.push(format!(
            "the program that this replaces has left restarts behind: {}. Delete them.",
            restarts.join(", ")
        ));
    }
    warnings
}

/// The files beside a program that are named as its restarts are.
fn restarts_of(program: &Path) -> Vec<PathBuf> {
    let start = format!("{}-from-", program.file_stem().unwrap_or_default().to_string_lossy());
    let is_restart = |file: &PathBuf| {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        file.extension() == program.extension()
            && stem.strip_prefix(&start).is_some_and(|cut| cut.parse::<usize>().is_ok())
    };
    let files = folder_of(program).read_dir().into_iter().flatten().flatten();
    let mut restarts: Vec<PathBuf> =
        files.map(|file| program.with_file_name(file.file_name())).filter(is_restart).collect();
    restarts.sort();
    restarts
}

/// Warnings for writing a restart of the `whole` job, whose program should be at `of_whole`.
pub fn doubts_of_restart(restart: Option<&Path>, of_whole: Option<&Path>, whole: &Job) -> Option<String> {
    if program_at(restart).is_some_and(|older| older == whole.program()) {
        return Some(format!(
            "this restart replaces the whole program at {}. Convert again before the next sheet.",
            restart?.display()
        ));
    }
    Some(format!(
        "{} is not the program that this restart continues, so its cuts may have other numbers. Restart with the \
         drawing and the settings that made it.",
        of_whole.filter(|_| another_at(of_whole, whole).is_some())?.display()
    ))
}
