//! Puts the job file behind the flags that were typed, and the settings file behind both.

use super::args::Args;
use super::as_flags::as_flags;
use super::config::{self, FILE_NAME, UnknownName};
use super::job_file;
use super::save::{folder_of, resolved};
use super::say::Usage;
use anyhow::{Result, bail};
use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory, Parser};
use dxf2nc::{Material, Options, Post, Settings};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// All that one drawing is converted with.
pub struct Merged {
    pub args: Args,
    pub options: Options,
    pub post: Post,
    /// The settings file that was used.
    pub settings: Option<PathBuf>,
    /// The job file that was, and what it holds in words.
    pub job_file: Option<(PathBuf, String)>,
    /// Of each `[set]` that is left out, since it is for another post.
    pub warnings: Vec<String>,
}

/// The command line, the job file and the settings file, still apart.
pub struct Sources {
    line: Vec<OsString>,
    typed: ArgMatches,
    job: Option<StoredFile>,
    settings: Option<StoredFile>,
}

struct StoredFile {
    path: PathBuf,
    contents: Settings,
    options: Vec<StoredOption>,
}

struct StoredOption {
    name: String,
    flags: Vec<OsString>,
}

impl StoredFile {
    fn new(path: PathBuf, contents: Settings) -> Result<Self> {
        let mut options = Vec::new();
        for (name, words) in contents.options() {
            options
                .push(StoredOption { name: name.into(), flags: as_flags(&contents, name, words, folder_of(&path))? });
        }
        Ok(Self { path, contents, options })
    }

    fn option(&self, name: &str) -> Option<&StoredOption> {
        self.options.iter().find(|option| option.name == name)
    }

    /// Its own post, if it has variables and another post is `chosen`.
    /// Variables that were set for one machine mean nothing, or something else, on another.
    fn other_post(&self, chosen: &str) -> Option<String> {
        let has_variables = self.contents.variables().next().is_some();
        let own = self.option("post")?.flags.first()?.to_string_lossy().trim_start_matches("--post=").to_string();
        let same = own.eq_ignore_ascii_case(chosen) || resolved(own.as_ref()) == resolved(chosen.as_ref());
        (has_variables && !same).then_some(own)
    }

    fn set_variables(&self, post: &mut Post) -> Result<()> {
        for (key, value) in self.contents.variables() {
            post.set(key, value).map_err(|fault| self.contents.mistake(key, &fault.message, &fault.advice))?;
        }
        Ok(())
    }
}

impl Sources {
    /// The command `line`, with the files that apply to a drawing. Refuses a value in them that its flag would.
    pub fn read(line: &[OsString], drawing: &Path, job: Option<Settings>) -> Result<Self> {
        let typed = Args::command().try_get_matches_from(line)?;
        let path = config::find(typed.get_one::<PathBuf>("config").map(PathBuf::as_path), folder_of(drawing));
        let settings = path.map(|path| StoredFile::new(path.clone(), config::read(&path)?)).transpose()?;
        let job = job.map(|job| StoredFile::new(job_file::path_for(drawing), job)).transpose()?;
        Ok(Self { line: line.to_vec(), typed, job, settings })
    }

    /// The stronger first.
    fn files(&self) -> impl DoubleEndedIterator<Item = &StoredFile> {
        self.job.iter().chain(&self.settings)
    }

    /// The shop's own materials, and the job's.
    pub fn materials(&self) -> Vec<Material> {
        self.files().flat_map(|file| file.contents.materials()).cloned().collect()
    }

    fn is_typed(&self, name: &str) -> bool {
        self.typed.value_source(&name.replace('-', "_")) == Some(ValueSource::CommandLine)
    }

    /// The file whose value for an option is in force.
    fn file_for(&self, name: &str) -> Option<&StoredFile> {
        self.files().find(|file| file.option(name).is_some()).filter(|_| !self.is_typed(name))
    }

    /// The command line, as if the stored options that it lacks had been typed too.
    pub fn args(&self) -> Result<Args> {
        let mut line = self.line.clone();
        for file in self.files() {
            let is_in_force =
                |option: &&StoredOption| self.file_for(&option.name).is_some_and(|own| std::ptr::eq(own, file));
            for option in file.options.iter().filter(is_in_force) {
                line.splice(1..1, option.flags.iter().cloned());
            }
        }
        Ok(Args::try_parse_from(line)?)
    }

    /// Finds the post and the material.
    pub fn merged(&self) -> Result<Merged> {
        let args = self.args()?;
        let Some(post_name) = &args.post else {
            bail!(Usage(format!(
                "no post is chosen. Give --post NAME, or set one in {FILE_NAME}. `dxf2nc posts` lists them."
            )));
        };
        let mut post = config::post(post_name).map_err(|error| self.locate("post", error))?;
        let mut warnings = Vec::new();
        for file in self.files().rev() {
            match file.other_post(post_name) {
                None => file.set_variables(&mut post)?,
                Some(own) if args.output.strict => bail!(
                    "--strict refuses to leave out the settings' [set], which is for the post {own}. Give --config FILE."
                ),
                Some(own) => {
                    warnings.push(format!(
                        "the [set] of {} is for the post {own}, so it is not used.",
                        file.path.display()
                    ));
                }
            }
        }
        for (key, value) in &args.output.set {
            post.set(key, value)?;
        }
        let options = self.options(&args)?;
        let settings = self.settings.as_ref().map(|file| file.path.clone());
        let job_file = self.job.as_ref().map(|file| (file.path.clone(), job_file::in_words(&file.contents)));
        Ok(Merged { args, options, post, settings, job_file, warnings })
    }

    /// A stored name that nothing answers to is a mistake on its line of the file.
    fn locate(&self, key: &str, error: anyhow::Error) -> anyhow::Error {
        match (self.file_for(key), error.downcast_ref()) {
            (Some(file), Some(UnknownName(fault))) => file.contents.mistake(key, &fault.message, &fault.advice).into(),
            _ => error,
        }
    }

    fn options(&self, args: &Args) -> Result<Options> {
        let mut options = args.options();
        // Settings serve every drawing, so a layer that they name may be missing from this one.
        let is_for_all = |name: &str| !self.is_typed(name) && self.job.iter().all(|job| job.option(name).is_none());
        for (name, patterns) in [("skip-layer", &options.skip_layers), ("mark-layer", &options.mark_layers)] {
            if is_for_all(name) {
                options.optional_layers.extend_from_slice(patterns);
            }
        }
        for (name, colours) in [("skip-colour", &options.skip_colours), ("mark-colour", &options.mark_colours)] {
            if is_for_all(name) {
                options.optional_colours.extend_from_slice(colours);
            }
        }
        options.operations = self.files().flat_map(|file| file.contents.operations()).cloned().collect();
        options.edits = self.files().flat_map(|file| file.contents.edits()).copied().collect();
        if let Some(name) = &args.process.material {
            options.material = match config::material(name, &self.materials()) {
                Err(_) if name == config::NO_MATERIAL => None,
                found => Some(found.map_err(|error| self.locate("material", error))?),
            };
        }
        Ok(options)
    }
}
