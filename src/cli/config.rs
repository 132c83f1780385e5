//! Finds the settings file, and puts its values behind the flags.

use super::args::Args;
use super::{Usage, icon};
use anyhow::{Result, anyhow, bail};
use clap::parser::ValueSource;
use clap::{ArgAction, CommandFactory, Parser};
use dxf2nc::{Material, Notice, Options, Post, Settings};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

pub const FILE_NAME: &str = "dxf2nc.toml";

/// All that one drawing is converted with.
pub struct Setup {
    pub args: Args,
    pub options: Options,
    pub post: Post,
    pub settings: Option<PathBuf>,
    /// The post that the settings' variables were meant for, if they are left out for that reason.
    pub other_post: Option<String>,
}

/// The named file, else the icon's, else the first beside the drawing, beside the executable or in the user's folder.
pub fn find(named: Option<&Path>, drawing_folder: &Path) -> Option<PathBuf> {
    let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let user = if cfg!(windows) {
        variable("APPDATA")
    } else {
        variable("XDG_CONFIG_HOME").or_else(|| Some(variable("HOME")?.join(".config")))
    };
    let beside_executable =
        std::env::current_exe().ok().and_then(|executable| Some(executable.parent()?.to_path_buf()));
    let folders = [Some(drawing_folder.into()), beside_executable, user.clone().map(|user| user.join("dxf2nc")), user];
    let usual = || folders.into_iter().flatten().map(|folder| folder.join(FILE_NAME)).find(|path| path.is_file());
    named.map(PathBuf::from).or_else(icon::own_settings).or_else(usual)
}

pub fn bytes_of(path: &Path) -> Result<Vec<u8>> {
    let fault = |error: &dyn std::fmt::Display| {
        anyhow!("cannot read {}: {error}. Check its name and its folder.", path.display())
    };
    dxf2nc::check_file_size(path.metadata().map_err(|error| fault(&error))?.len())?;
    std::fs::read(path).map_err(|error| fault(&error))
}

pub fn read(path: &Path) -> Result<Settings> {
    let command = Args::command();
    let known: Vec<&str> = command
        .get_arguments()
        .filter_map(|flag| flag.get_long())
        .filter(|name| !["config", "drop"].contains(name))
        .collect();
    Ok(Settings::read(&path.display().to_string(), &bytes_of(path)?, &known)?)
}

/// Whether a post's or a material's name is that of a file.
pub fn is_file_name(name: &str) -> bool {
    name.contains(['/', '\\']) || name.to_lowercase().ends_with(".toml")
}

pub fn post(name: &str) -> Result<Post> {
    match Post::built_in(name) {
        Err(_) if is_file_name(name) || Path::new(name).is_file() => Ok(Post::read(name, &bytes_of(name.as_ref())?)?),
        built_in => Ok(built_in?),
    }
}

pub fn material(name: &str, settings: Option<&Settings>) -> Result<Material> {
    match Material::named(name, settings.map_or(&[], Settings::materials)) {
        Err(_) if name.to_lowercase().ends_with(".toml") => match read(name.as_ref())?.materials() {
            [only] => Ok(only.clone()),
            all => bail!("{name} holds {} materials. Give it as --config, and name one with --material.", all.len()),
        },
        known => Ok(known?),
    }
}

/// A setting as the flags that say the same. Its paths start from the settings file's folder.
fn flags(settings: &Settings, name: &str, words: &[String], folder: &Path) -> Result<Vec<OsString>> {
    let command = Args::command();
    let action =
        command.get_arguments().find(|flag| flag.get_long() == Some(name)).map(|flag| flag.get_action().clone());
    let values = match (action, words) {
        (Some(ArgAction::SetTrue), [word]) if word == "true" => return Ok(vec![format!("--{name}").into()]),
        (Some(ArgAction::SetTrue), [word]) if word == "false" => return Ok(Vec::new()),
        (_, [word])
            if ["output", "report", "preview"].contains(&name) && ["true", "false"].contains(&word.as_str()) =>
        {
            bail!(settings.mistake(name, &format!("`{name}` takes a file or a folder"), "Give its name in quotes."))
        }
        (Some(ArgAction::Append), _) | (_, [_]) => words.to_vec(),
        _ if ["start", "end"].contains(&name) => vec![words.join(",")],
        _ => bail!(settings.mistake(name, &format!("`{name}` takes one value"), "Give it without brackets.")),
    };
    let flag = |value: &String| {
        let is_path = match name {
            "output" | "report" | "preview" => value != "-",
            "post" => is_file_name(value) || Post::built_in(value).is_err() && folder.join(value).is_file(),
            _ => name == "material" && value.to_lowercase().ends_with(".toml"),
        };
        let mut flag = OsString::from(format!("--{name}="));
        flag.push(if is_path { folder.join(value) } else { value.into() });
        // A share that is not mounted must not turn into a file of its name.
        if is_path && name == "output" && Path::new(value).extension().is_none() {
            flag.push(std::path::MAIN_SEPARATOR_STR);
        }
        flag
    };
    let flags: Vec<OsString> = values.iter().map(flag).collect();
    let alone = Args::try_parse_from(std::iter::once("dxf2nc".into()).chain(flags.clone())).map_err(|error| {
        let text = error.to_string();
        let lines: Vec<&str> = text.lines().take_while(|line| !line.is_empty()).map(str::trim).collect();
        settings.mistake(name, lines.join(" ").trim_start_matches("error: "), "See `dxf2nc --help`.")
    })?;
    alone.options().validate().map_err(|fault| settings.mistake(name, &fault.message, &fault.advice))?;
    Ok(flags)
}

impl Setup {
    pub fn for_folder(typed: &Args, drawing_folder: &Path) -> Result<Self> {
        let path = find(typed.output.config.as_deref(), drawing_folder);
        let settings = path.as_deref().map(read).transpose()?;
        let (given, mut line) = (Args::command().try_get_matches()?, std::env::args_os().collect::<Vec<_>>());
        let is_typed = |name: &str| given.value_source(&name.replace('-', "_")) == Some(ValueSource::CommandLine);
        // A name that nothing answers to is a mistake on its line of the settings.
        let located = |key: &str, error: anyhow::Error| match (&settings, error.downcast_ref::<Notice>()) {
            (Some(settings), Some(fault)) if !is_typed(key) && fault.kind.starts_with("unknown-") => {
                settings.mistake(key, &fault.message, &fault.advice).into()
            }
            _ => error,
        };
        let mut own_post = None;
        for (settings, path) in settings.iter().zip(&path) {
            for (name, words) in settings.options() {
                let flags = flags(settings, name, words, super::save::folder_of(path))?;
                if name == "post" {
                    own_post =
                        flags.first().map(|flag| flag.to_string_lossy().trim_start_matches("--post=").to_string());
                }
                if !is_typed(name) {
                    line.splice(1..1, flags);
                }
            }
        }
        let args = Args::try_parse_from(line)?;
        let no_post = || {
            Usage(format!("no post is chosen. Give --post NAME, or set one in {FILE_NAME}. `dxf2nc posts` lists them."))
        };
        let name = args.post.as_ref().ok_or_else(no_post)?;
        let mut post = post(name).map_err(|error| located("post", error))?;
        // Variables that were set for one machine mean nothing, or something else, on another.
        let same = |own: &String| {
            own.eq_ignore_ascii_case(name)
                || super::save::resolved(own.as_ref()) == super::save::resolved(name.as_ref())
        };
        let has_variables = settings.as_ref().is_some_and(|settings| settings.variables().next().is_some());
        let other_post = own_post.filter(|own| has_variables && !same(own));
        for settings in settings.iter().filter(|_| other_post.is_none()) {
            for (key, value) in settings.variables() {
                post.set(key, value).map_err(|fault| settings.mistake(key, &fault.message, &fault.advice))?;
            }
        }
        args.output.set.iter().try_for_each(|(key, value)| post.set(key, value))?;
        let mut options = args.options();
        if let Some(own) = other_post.as_ref().filter(|_| options.strict) {
            bail!(
                "--strict refuses to leave out the settings' [set], which is for the post {own}. Give --config FILE."
            );
        }
        for (name, patterns) in [("skip-layer", &options.skip_layers), ("mark-layer", &options.mark_layers)] {
            options.optional_layers.extend(patterns.iter().filter(|_| !is_typed(name)).cloned());
        }
        let material = args.process.material.as_ref().map(|name| material(name, settings.as_ref()));
        options.material = material.transpose().map_err(|error| located("material", error))?;
        Ok(Self { args, options, post, settings: path, other_post })
    }
}
