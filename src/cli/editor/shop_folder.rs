//! The folder that holds a shop's settings, orders and remnants, and the names that the page may give files in it.

use crate::cli::disk::{folder_of, save};
use crate::cli::inputs::config::{self, FILE_NAME};
use crate::cli::line::CommandLine;
use crate::cli::shop::as_saved;
use crate::cli::terminal::icon;
use crate::settings::{OptionLayer, Settings, Source, stored_keys};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use toml_edit::DocumentMut;

/// With the folders and the endings round it, a longer name could pass what Windows allows for a path.
const LONGEST_NAME: usize = 100;
/// The most files whose names differ only by a number.
const MOST_ALIKE: usize = 1000;
/// Windows takes these for devices, with any ending; and the last two with any digit.
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];

pub struct ShopFolder {
    pub folder: PathBuf,
    /// The settings file that the command line or the icon names.
    named: Option<PathBuf>,
}

impl ShopFolder {
    /// That of the settings that are named, or else the `usual` one.
    pub fn new(line: &CommandLine, usual: &Path) -> Self {
        let named = line.options().config.or_else(icon::own_settings);
        Self { folder: named.as_deref().map_or(usual, folder_of).into(), named }
    }

    /// Whether an icon or `--config` names its settings.
    pub fn has_named_settings(&self) -> bool {
        self.named.is_some()
    }

    /// Where its settings file is, or would be.
    pub fn settings_path(&self) -> PathBuf {
        config::find(self.named.as_deref(), &self.folder).unwrap_or_else(|| self.folder.join(FILE_NAME))
    }

    /// `None` until the machine has been set up.
    pub fn settings(&self) -> Result<Option<Settings>> {
        let path = self.settings_path();
        path.is_file().then(|| config::read(&path)).transpose()
    }

    /// Writes the settings, unless they would then be refused.
    pub fn store_settings(&self, file: &DocumentMut) -> Result<()> {
        let (path, text) = (self.settings_path(), as_saved(&file.to_string()));
        let settings = Settings::read(&path.display().to_string(), text.as_bytes(), &stored_keys())?;
        OptionLayer::of_file(Source::SettingsFile(path.clone()), settings)?;
        save(&path, text.as_bytes())
    }

    /// Where the remnants are saved.
    pub fn remnants(&self) -> PathBuf {
        self.folder.join("remnants")
    }
}

/// Refuses a name that is more than one file's or folder's, or that some system would not take as it is.
pub fn plain_name(name: &str) -> Result<&str> {
    let stem = name.split('.').next().unwrap_or_default().trim().to_lowercase();
    let is_a_device = match stem.strip_suffix(|last: char| last.is_ascii_digit()) {
        Some(start) => DEVICES[4..].contains(&start),
        None => DEVICES[..4].contains(&&*stem),
    };
    let is_plain = !stem.is_empty()
        && !is_a_device
        && !name.ends_with(['.', ' '])
        && !name.contains(|sign: char| sign.is_control() || r#"/\:*?"<>|"#.contains(sign));
    ensure!(
        is_plain,
        r#""{name}" cannot be the name of a file. Begin and end it with a letter or a digit, and leave out / \ : * ? " < > and |."#
    );
    ensure!(name.chars().count() <= LONGEST_NAME, "\"{name}\" is too long. Give at most {LONGEST_NAME} characters.");
    Ok(name)
}

/// Makes a folder, unless it is there.
pub fn make_folder(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder).with_context(|| format!("cannot make the folder {}", folder.display()))
}

/// The first path that `is_free`. `path_with` is given no number at first, and then " (2)", " (3)" and so on.
pub fn first_free(path_with: impl Fn(&str) -> PathBuf, is_free: impl Fn(&Path) -> bool) -> Result<PathBuf> {
    let numbers = std::iter::once(String::new()).chain((2..=MOST_ALIKE).map(|number| format!(" ({number})")));
    numbers.map(|number| path_with(&number)).find(|path| is_free(path)).context("too many files have that name.")
}
