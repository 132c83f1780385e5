//! Finds and reads the files that users keep: settings, posts and materials.

use crate::cli::terminal::icon;
use crate::notice::Notice;
use crate::post::Post;
use crate::settings::Material;
use crate::settings::Settings;
use crate::settings::{Source, stored_keys};
use anyhow::{Result, anyhow, bail};
use std::path::{Path, PathBuf};

pub const FILE_NAME: &str = "dxf2nc.toml";
/// Stands for no material, where the settings name one.
pub const NO_MATERIAL: &str = "none";

/// No post or material answers to a name, as against a file that is there and has a fault.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct UnknownName(pub Notice);

/// The named file, else the icon's, else the first beside the drawing, beside the executable or in the user's folder.
pub fn find(named: Option<&Path>, drawing_folder: &Path) -> Option<PathBuf> {
    let is_chosen = named.is_some() || icon::own_settings().is_some();
    possible(named, drawing_folder).into_iter().find(|path| is_chosen || path.is_file())
}

/// Each place that the settings are looked for, in that order.
pub fn possible(named: Option<&Path>, drawing_folder: &Path) -> Vec<PathBuf> {
    match named.map(PathBuf::from).or_else(icon::own_settings) {
        Some(chosen) => vec![chosen],
        None => usual_folders(drawing_folder).into_iter().map(|folder| folder.join(FILE_NAME)).collect(),
    }
}

/// The value of the option `post` or `material`: a name, or the path of a file, which starts from the folder of the
/// file that names it.
pub fn name_from(flag: &str, source: &Source, name: String) -> String {
    let path = source.resolve(name.as_ref());
    let is_file = match flag {
        "post" => is_file_name(&name) || (Post::built_in(&name).is_err() && path.is_file()),
        _ => is_toml(&name),
    };
    if is_file { path.to_string_lossy().into() } else { name }
}

fn usual_folders(drawing_folder: &Path) -> Vec<PathBuf> {
    let mut folders = vec![drawing_folder.to_path_buf()];
    if let Ok(executable) = std::env::current_exe() {
        folders.extend(executable.parent().map(PathBuf::from));
    }
    if let Some(user) = user_folder() {
        folders.extend([user.join("dxf2nc"), user]);
    }
    folders
}

fn user_folder() -> Option<PathBuf> {
    let variable = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    if cfg!(windows) {
        variable("APPDATA")
    } else {
        variable("XDG_CONFIG_HOME").or_else(|| Some(variable("HOME")?.join(".config")))
    }
}

/// A whole file, unless it is too large to be meant.
pub fn bytes_of(path: &Path) -> Result<Vec<u8>> {
    let fault =
        |error: std::io::Error| anyhow!("cannot read {}: {error}. Check its name and its folder.", path.display());
    crate::check_file_size(path.metadata().map_err(fault)?.len())?;
    std::fs::read(path).map_err(fault)
}

/// A settings file, whose keys must be flags.
pub fn read(path: &Path) -> Result<Settings> {
    let bytes = bytes_of(path)?;
    Ok(Settings::read(&path.display().to_string(), &bytes, &stored_keys())?)
}

/// Whether a name ends in `.toml`, in any case.
pub fn is_toml(name: &str) -> bool {
    name.to_lowercase().ends_with(".toml")
}

/// Whether a post's or a material's name is that of a file.
pub fn is_file_name(name: &str) -> bool {
    name.contains(['/', '\\']) || is_toml(name)
}

/// The built-in post of that name, else the post in that file, else an [`UnknownName`].
pub fn post(name: &str) -> Result<Post> {
    match Post::built_in(name) {
        Ok(post) => Ok(post),
        Err(_) if is_file_name(name) || Path::new(name).is_file() => Ok(Post::read(name, &bytes_of(name.as_ref())?)?),
        Err(unknown) => bail!(UnknownName(unknown)),
    }
}

/// The shop's or the built-in material of that name, else the only one in that file, else an [`UnknownName`].
pub fn material(name: &str, own: &[Material]) -> Result<Material> {
    match Material::named(name, own) {
        Ok(material) => Ok(material),
        Err(_) if is_toml(name) => match read(name.as_ref())?.materials() {
            [only] => Ok(only.clone()),
            all => bail!("{name} holds {} materials. Give it as --config, and name one with --material.", all.len()),
        },
        Err(unknown) => bail!(UnknownName(unknown)),
    }
}
