//! Where the archive is, what it holds, and how much it keeps.

use super::kept::{Kept, Label};
use crate::checksum::checksum;
use crate::job::Job;
use anyhow::{Context, Result};
use std::collections::HashSet;
use std::io::Write;
use std::path::{Path, PathBuf};

/// The programs that are kept for one path: the one that is there, and the last few before it.
const MOST_FOR_A_PATH: usize = 6;
/// Beyond either of these in all, the oldest go.
const MOST_PROGRAMS: usize = 3000;
const MOST_BYTES: u64 = 1_000_000_000;

/// The archive as it was when it was opened, the newest first.
pub struct Archive {
    /// `None` if this user has no folder for it.
    folder: Option<PathBuf>,
    all: Vec<Kept>,
}

/// It belongs to the user and not to the stick, since a controller lists all that a stick holds.
fn folder() -> Option<PathBuf> {
    let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let state = if cfg!(windows) {
        variable("LOCALAPPDATA").or_else(|| variable("APPDATA"))?
    } else {
        // A home that does not exist is an account's way of saying that it keeps nothing.
        let in_home = || Some(std::env::home_dir().filter(|home| home.is_dir())?.join(".local/state"));
        variable("XDG_STATE_HOME").or_else(in_home)?
    };
    Some(state.join("dxf2nc").join("programs"))
}

impl Archive {
    pub fn open() -> Self {
        let folder = folder();
        let files = folder.iter().flat_map(|folder| folder.read_dir()).flatten().flatten();
        let mut all: Vec<Kept> = files.filter_map(|file| Kept::of_file(file.path())).collect();
        all.sort_by_key(|kept| std::cmp::Reverse(kept.written));
        Self { folder, all }
    }

    /// The programs that have been at a path.
    pub fn at(&self, path: &Path) -> impl Iterator<Item = &Kept> {
        let key = Kept::key(path);
        self.all.iter().filter(move |kept| kept.path_key() == key)
    }

    /// The programs of a drawing or an order.
    pub fn of(&self, owner: &Path) -> impl Iterator<Item = &Kept> {
        let key = Kept::key(owner);
        self.all.iter().filter(move |kept| kept.owner_key() == key)
    }

    /// The newest program of each drawing or order, the newest first.
    pub fn newest_of_each(&self) -> impl Iterator<Item = &Kept> {
        let mut seen = HashSet::new();
        self.all.iter().filter(move |kept| seen.insert(kept.owner_key()))
    }

    /// The entries with these very bytes, wherever they were written.
    pub fn holding(&self, program: &[u8]) -> impl Iterator<Item = &Kept> {
        let key = checksum(program);
        self.all.iter().filter(move |kept| kept.program_key() == key)
    }

    /// Keeps a job's program, with all that a restart needs. The same again, in the same place, adds nothing.
    pub fn keep_job(&mut self, path: &Path, label: &Label, job: &Job) -> Result<()> {
        let program = job.program().as_bytes();
        let is_same = |kept: &Kept| kept.is(program) && kept.label().is_some_and(|old| old.owner == label.owner);
        if self.at(path).next().is_some_and(is_same) {
            return Ok(());
        }
        let record = if label.is_restart { String::new() } else { job.to_record()? };
        self.keep(path, label, &record, program)
    }

    /// Keeps the program that is at a path and is about to go, unless it is kept already.
    pub fn keep_older(&mut self, path: &Path, program: &[u8]) -> Result<()> {
        if self.at(path).any(|kept| kept.is(program)) {
            return Ok(());
        }
        self.keep(path, &Label::new(path, None, 1, 1), "", program)
    }

    fn keep(&mut self, path: &Path, label: &Label, record: &str, program: &[u8]) -> Result<()> {
        let folder = self.folder.as_deref().context("this user has no home folder")?;
        // The order at one path must hold even if the clock is put back.
        let last = self.at(path).next().map_or(0, |kept| kept.written);
        let written = chrono::Local::now().timestamp_millis().max(last + 1);
        let (kept, bytes) = Kept::new(folder, written, label, record, program)?;
        let write = || -> std::io::Result<()> {
            std::fs::create_dir_all(folder)?;
            let mut file = tempfile::NamedTempFile::new_in(folder)?;
            file.write_all(&bytes)?;
            file.persist(&kept.file).map(drop).map_err(|failure| failure.error)
        };
        write().with_context(|| format!("cannot write in {}", folder.display()))?;
        self.all.insert(0, kept);
        for old in self.at(path).skip(MOST_FOR_A_PATH) {
            // Another run may have been quicker.
            let _ = std::fs::remove_file(&old.file);
        }
        Ok(())
    }

    /// Lets the oldest go, beyond the limits. The newest always stays.
    pub fn tidy(&self) {
        let mut bytes = 0;
        for (count, kept) in self.all.iter().enumerate() {
            bytes += kept.file.metadata().map_or(0, |file| file.len());
            if count >= MOST_PROGRAMS || (count > 0 && bytes > MOST_BYTES) {
                let _ = std::fs::remove_file(&kept.file);
            }
        }
    }
}
