//! One program in the archive.
//!
//! Its file has three parts: a line with its label, a line with its job's record, and the program as it was written.
//! The file's name holds the time and three checksums, so that a search opens no file.

use crate::checksum::checksum;
use crate::cli::disk::resolved;
use crate::job::Job;
use anyhow::{Context, Result, ensure};
use chrono::{DateTime, Local};
use serde::{Deserialize, Serialize};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

/// The version of the label.
const FORMAT: u32 = 1;
const ENDING: &str = "kept";

/// What a kept program is.
#[derive(Clone, Serialize, Deserialize)]
pub struct Label {
    format: u32,
    /// Where it was written.
    pub path: String,
    /// The drawing or the order that it is of. `None` for a program that dxf2nc replaced, but did not write.
    pub owner: Option<String>,
    /// The number of its sheet, from 1, and the highest number that the order had then.
    pub sheet: usize,
    pub sheets: usize,
    pub is_restart: bool,
}

#[derive(Clone)]
pub struct Kept {
    pub(super) file: PathBuf,
    /// Milliseconds since 1970.
    pub written: i64,
    path: u64,
    owner: u64,
    program: u64,
}

/// A path as every run spells it.
fn in_full(path: &Path) -> String {
    let whole = resolved(path);
    std::path::absolute(&whole).unwrap_or(whole).to_string_lossy().into()
}

impl Label {
    /// Of a whole program.
    pub fn new(path: &Path, owner: Option<&Path>, sheet: usize, sheets: usize) -> Self {
        Self { format: FORMAT, path: in_full(path), owner: owner.map(in_full), sheet, sheets, is_restart: false }
    }
}

impl Kept {
    /// The entry of a program in `folder`, and the bytes of its file.
    pub(super) fn new(
        folder: &Path,
        written: i64,
        label: &Label,
        record: &str,
        program: &[u8],
    ) -> Result<(Self, Vec<u8>)> {
        let [path, owner] = [&label.path, label.owner.as_deref().unwrap_or_default()].map(checksum);
        let sum = checksum(program);
        let file = folder.join(format!("{written:013}-{path:016x}-{owner:016x}-{sum:016x}.{ENDING}"));
        let head = format!("{}\n{record}\n", serde_json::to_string(label)?);
        Ok((Self { file, written, path, owner, program: sum }, [head.as_bytes(), program].concat()))
    }

    /// `None` for any other file.
    pub(super) fn of_file(file: PathBuf) -> Option<Self> {
        let name = file.file_name()?.to_str()?.strip_suffix(ENDING)?.strip_suffix('.')?;
        let [written, path, owner, program] = <[&str; 4]>::try_from(Vec::from_iter(name.split('-'))).ok()?;
        let [path, owner, program] = [path, owner, program].map(|hex| u64::from_str_radix(hex, 16).ok());
        Some(Self { written: written.parse().ok()?, path: path?, owner: owner?, program: program?, file })
    }

    /// Tells it from every other.
    pub fn id(&self) -> String {
        self.file.file_stem().unwrap_or_default().to_string_lossy().into()
    }

    /// The checksums that stand for a path and for an owner.
    pub(super) fn key(path: &Path) -> u64 {
        checksum(in_full(path))
    }

    pub(super) fn path_key(&self) -> u64 {
        self.path
    }

    pub(super) fn owner_key(&self) -> u64 {
        self.owner
    }

    /// Whether it is the program with these bytes.
    pub fn is(&self, program: &[u8]) -> bool {
        self.program == checksum(program)
    }

    pub(super) fn program_key(&self) -> u64 {
        self.program
    }

    /// When it was written, by this computer's clock.
    pub fn time(&self) -> String {
        let time = DateTime::from_timestamp_millis(self.written).unwrap_or_default();
        time.with_timezone(&Local).format("%Y-%m-%d %H:%M:%S").to_string()
    }

    /// `None` if the file is damaged, or from a later release.
    pub fn label(&self) -> Option<Label> {
        let mut line = String::new();
        BufReader::new(std::fs::File::open(&self.file).ok()?).read_line(&mut line).ok()?;
        serde_json::from_str::<Label>(&line).ok().filter(|label| label.format <= FORMAT)
    }

    /// The job as it was written, with no drawing read and nothing searched for.
    pub fn job(&self) -> Result<Job> {
        let damaged = || format!("the record {} is damaged. Delete it.", self.file.display());
        let text = std::fs::read_to_string(&self.file).with_context(damaged)?;
        let (record, program) =
            text.split_once('\n').and_then(|(_, rest)| rest.split_once('\n')).with_context(damaged)?;
        ensure!(self.is(program.as_bytes()), damaged());
        Ok(Job::from_record(record, program)?)
    }
}
