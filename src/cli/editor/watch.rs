//! Notices any change to the files that a planning was made from, also to one that did not exist then.

use crate::checksum::checksum;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// A file of up to this many bytes is known by its contents, since a stick keeps times only to two seconds and a copy
/// keeps the time of its original. A larger one would take too long to read each second.
const READ_WHOLE: u64 = 8_000_000;

#[derive(PartialEq)]
enum Stamp {
    Missing,
    Contents(u64),
    TimeAndSize(Option<SystemTime>, u64),
}

fn stamp(path: &Path) -> Stamp {
    match path.metadata() {
        Ok(file) if file.is_file() && file.len() > READ_WHOLE => Stamp::TimeAndSize(file.modified().ok(), file.len()),
        Ok(file) if file.is_file() => {
            std::fs::read(path).map_or(Stamp::Missing, |bytes| Stamp::Contents(checksum(bytes)))
        }
        _ => Stamp::Missing,
    }
}

/// Some files as they were at one time.
#[derive(Default)]
pub struct Watched(Vec<(PathBuf, Stamp)>);

impl Watched {
    /// Call it before the files are read, so that a change in between is noticed too.
    pub fn add(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        for path in paths {
            if !self.0.iter().any(|(known, _)| *known == path) {
                let now = stamp(&path);
                self.0.push((path, now));
            }
        }
    }

    /// Whether all are still as they were.
    pub fn is_unchanged(&self) -> bool {
        self.0.iter().all(|(path, then)| stamp(path) == *then)
    }
}
