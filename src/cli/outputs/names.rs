//! The names of the files that a job writes.

use crate::cli::disk::{folder_of, has_extension};
use crate::cli::terminal::Usage;
use anyhow::{Result, ensure};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

/// Whether it is a folder, or is written as one.
pub fn is_folder(path: &Path) -> bool {
    path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator)
}

/// With the suffix 2, `job.nc` as `job-2.nc`, and `job.preview.html` as `job-2.preview.html`.
/// A device keeps its name.
pub fn suffixed(path: &Path, drawing: &Path, suffix: &str) -> PathBuf {
    if path.exists() && !path.is_file() {
        return path.into();
    }
    let stem = Path::new(path.file_stem().unwrap_or_default());
    let has_two_endings = stem.file_stem() == drawing.file_stem() && Some(stem.as_os_str()) != drawing.file_stem();
    let (start, middle) = if has_two_endings {
        (stem.file_stem().unwrap_or_default(), stem.extension())
    } else {
        (stem.as_os_str(), None)
    };
    let mut name = start.to_os_string();
    name.push(format!("-{suffix}"));
    for ending in middle.into_iter().chain(path.extension()) {
        name.push(".");
        name.push(ending);
    }
    path.with_file_name(name)
}

/// Names the outputs of one drawing.
pub struct Names<'a> {
    pub drawing: &'a Path,
    pub several: bool,
}

impl Names<'_> {
    /// The drawing's name with another ending.
    fn inside(&self, folder: &Path, ending: impl AsRef<OsStr>) -> PathBuf {
        let mut name = self.drawing.file_stem().unwrap_or_default().to_os_string();
        name.push(".");
        name.push(ending);
        folder.join(name)
    }

    /// The same, in the drawing's folder.
    pub fn beside(&self, ending: &str) -> PathBuf {
        self.inside(self.drawing.parent().unwrap_or(Path::new("")), ending)
    }

    /// `None` is standard output.
    pub fn program(&self, given: Option<&Path>, extension: &str) -> Result<Option<PathBuf>> {
        match given {
            None => Ok(Some(self.beside(extension))),
            Some(folder) if is_folder(folder) => Ok(Some(self.inside(folder, extension))),
            Some(file) if self.several => {
                let what =
                    format!("several drawings cannot all go to {}. Give -o a folder that exists.", file.display());
                Err(Usage(what).into())
            }
            Some(file) => Ok((file != Path::new("-")).then(|| file.into())),
        }
    }

    /// A saved layout or remnant, which this `flag` asks for.
    pub fn drawing(&self, flag: &str, given: &Path, ending: &str) -> Result<PathBuf> {
        let path = self.companion(given, ending);
        ensure!(has_extension(&path, &["dxf"]), Usage(format!("{flag} takes a folder, or a file that ends in .dxf.")));
        Ok(path)
    }

    /// A report or a preview.
    pub fn companion(&self, given: &Path, extension: &str) -> PathBuf {
        if is_folder(given) {
            self.inside(given, extension)
        } else if self.several {
            self.inside(folder_of(given), given.file_name().unwrap_or_default())
        } else {
            given.into()
        }
    }
}

/// What a sheet's number and a restart add to a program's name, as in `2-from-14`.
#[derive(Clone, Default)]
pub struct Suffix {
    pub text: String,
    pub sheet: Option<usize>,
    pub is_restart: bool,
}

impl Suffix {
    /// Each suffix that a file's name could have. Which it has depends on the job's name, which may end in a number.
    pub fn candidates(file: &Path) -> Vec<Self> {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let mut all = vec![Self::default()];
        for (dash, _) in name.match_indices('-') {
            let text = name[dash + 1..].split('.').next().unwrap_or_default();
            let number = |word: &str| word.parse::<usize>().ok().filter(|number| number.to_string() == word);
            let (sheet, is_restart) = match Vec::from_iter(text.split('-'))[..] {
                [sheet] if number(sheet).is_some() => (number(sheet), false),
                ["from", cut] if number(cut).is_some() => (None, true),
                [sheet, "from", cut] if number(sheet).and(number(cut)).is_some() => (number(sheet), true),
                _ => continue,
            };
            all.push(Self { text: text.into(), sheet, is_restart });
        }
        all
    }
}
