//! Puts the job file behind the flags that were typed, and the settings file behind both.

use super::args::Args;
use super::as_flags::as_flags;
use super::config::{self, FILE_NAME, UnknownName};
use super::group::{Group, name_of};
use super::job_file;
use super::save::{folder_of, resolved};
use super::say::Usage;
use anyhow::{Context, Result, bail, ensure};
use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory, Parser};
use dxf2nc::{Copies, Material, Options, Post, Settings};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

/// All that one job is converted with.
pub struct Merged {
    pub args: Args,
    /// Each drawing, with its options.
    pub drawings: Vec<(PathBuf, Options)>,
    pub post: Post,
    /// The post's variables that are set.
    variables: BTreeMap<String, String>,
    /// The settings file that was used.
    pub settings: Option<PathBuf>,
    /// The job files that were, and what each holds in words.
    pub job_files: Vec<(PathBuf, String)>,
    /// Of each `[set]` that is left out, since it is for another post.
    pub warnings: Vec<String>,
}

impl Merged {
    /// Adds one more drawing to the same sheets.
    fn take_in(&mut self, other: Self) -> Result<()> {
        ensure!(
            (&self.args.post, &self.variables) == (&other.args.post, &other.variables),
            "{} and {} cannot share a sheet, since they differ in their post or its variables. Give one for all, or make \
             their job files agree.",
            self.drawings[0].0.display(),
            other.drawings[0].0.display()
        );
        self.drawings.extend(other.drawings);
        self.job_files
            .extend(other.job_files.into_iter().filter(|file| !self.job_files.contains(file)).collect::<Vec<_>>());
        self.warnings
            .extend(other.warnings.into_iter().filter(|warning| !self.warnings.contains(warning)).collect::<Vec<_>>());
        Ok(())
    }
}

/// The command line, the job file and the settings file, still apart.
#[derive(Clone)]
pub struct Sources {
    line: Vec<OsString>,
    typed: ArgMatches,
    /// The job's own, and behind it that of one of its several drawings.
    jobs: Vec<StoredFile>,
    settings: Option<StoredFile>,
}

#[derive(Clone)]
struct StoredFile {
    path: PathBuf,
    contents: Settings,
    options: Vec<StoredOption>,
}

#[derive(Clone)]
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
        Ok(Self { line: line.to_vec(), typed, jobs: Vec::from_iter(job), settings })
    }

    /// With the job file of one of several drawings, if it has one.
    pub fn with_file_of(&self, drawing: &Path) -> Result<Self> {
        let mut sources = self.clone();
        sources
            .jobs
            .extend(job_file::read(drawing)?.map(|own| StoredFile::new(job_file::path_for(drawing), own)).transpose()?);
        Ok(sources)
    }

    /// The stronger first.
    fn files(&self) -> impl DoubleEndedIterator<Item = &StoredFile> {
        self.jobs.iter().chain(&self.settings)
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

    /// How many of a drawing are wanted. The strongest source that speaks of it decides, and in that, its name.
    pub fn copies_of(&self, drawing: &Path) -> Result<Copies> {
        let stored = self.files().filter_map(|file| file.option("copies"));
        for line in
            [self.line.clone()].into_iter().chain(stored.map(|option| [&self.line[..1], &option.flags].concat()))
        {
            let all = Args::try_parse_from(line)?.layout.copies;
            let named = all.iter().rfind(|quantity| quantity.names(drawing));
            if let Some(quantity) = named.or_else(|| all.iter().rfind(|quantity| quantity.name.is_none())) {
                return Ok(quantity.copies);
            }
        }
        Ok(Copies::Count(1))
    }

    /// Finds the post and the material, and each drawing's options.
    pub fn merged(&self, group: &Group) -> Result<Merged> {
        if !group.is_several() {
            return self.merged_for(&group.namesake);
        }
        let mut each = group.drawings.iter().map(|drawing| self.with_file_of(drawing)?.merged_for(drawing));
        let mut all = each.next().context("no drawing is named.")??;
        for other in each {
            all.take_in(other?)?;
        }
        Ok(all)
    }

    fn merged_for(&self, drawing: &Path) -> Result<Merged> {
        let args = self.args()?;
        let Some(post_name) = &args.post else {
            bail!(Usage(format!(
                "no post is chosen. Give --post NAME, or set one in {FILE_NAME}. `dxf2nc posts` lists them."
            )));
        };
        let mut post = config::post(post_name).map_err(|error| self.locate("post", error))?;
        let (mut variables, mut warnings) = (BTreeMap::new(), Vec::new());
        for file in self.files().rev() {
            match file.other_post(post_name) {
                None => {
                    file.set_variables(&mut post)?;
                    variables.extend(file.contents.variables().map(|(key, value)| (key.into(), value.into())));
                }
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
            variables.insert(key.clone(), value.clone());
        }
        let mut options = self.options(&args)?;
        (options.name, options.copies, options.from_cut) = (name_of(drawing), self.copies_of(drawing)?, None);
        let settings = self.settings.as_ref().map(|file| file.path.clone());
        let job_files = self.jobs.iter().map(|file| (file.path.clone(), job_file::in_words(&file.contents))).collect();
        Ok(Merged { args, drawings: vec![(drawing.into(), options)], post, variables, settings, job_files, warnings })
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
        let is_for_all = |name: &str| !self.is_typed(name) && self.jobs.iter().all(|job| job.option(name).is_none());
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
