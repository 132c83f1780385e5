//! `dxf2nc setup`: a settings file, and an icon to drop drawings on.

use super::launcher;
use crate::cli::disk::save;
use crate::cli::inputs::config::{self, FILE_NAME};
use crate::settings::{Scope, Settings, flag_named};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

/// Options and variables that belong to one material, and so not to a machine's other icons.
fn is_of_the_material(name: &str) -> bool {
    flag_named(name).is_some_and(|flag| flag.scope == Scope::Material)
        || ["material_", "chart_"].iter().any(|start| name.starts_with(start))
}

/// Writes the settings, unless they are there already, and the icon. Gives what to tell the user.
pub fn setup(folder: &Path, post: &str, material: Option<&str>) -> Result<String> {
    // Whatever is wrong is refused before anything is written.
    config::post(post)?;
    let folder = std::path::absolute(folder)?;
    let main = folder.join(FILE_NAME);
    let existing = main.exists().then(|| config::read(&main)).transpose()?;
    let own_material = material.map(|name| own_material(name, &folder)).transpose()?.flatten();
    std::fs::create_dir_all(&folder).with_context(|| format!("cannot make the folder {}", folder.display()))?;

    let label = label(post, material);
    let (post, material) = (whole_name(post), material.map(whole_name));
    let is_main = existing.is_none_or(|file| {
        value_of(&file, "post") == Some(&post) && value_of(&file, "material") == material.as_deref()
    });
    let settings = if is_main { main } else { folder.join(format!("dxf2nc-{label}.toml")) };

    let told = if settings.exists() {
        ensure!(
            value_of(&config::read(&settings)?, "post") == Some(&post),
            "{} exists, and is for another post. Give another folder, or rename that file.",
            settings.display()
        );
        format!("Kept, unchanged, the settings in {}", settings.display())
    } else {
        let sibling = Sibling::find(&folder, &post);
        let mut text = settings_text(&post, material.as_deref(), sibling.as_ref().map(|sibling| &sibling.settings));
        if let Some(definition) = own_material {
            text += &format!("\n{definition}");
        }
        save(&settings, as_saved(&text).as_bytes())?;
        let source = match sibling {
            Some(sibling) => sibling.what_was_copied(),
            None if is_main => String::new(),
            None => format!("; those in {FILE_NAME} do not apply to it"),
        };
        format!("Wrote the settings in {}{source}", settings.display())
    };
    let icon = launcher::write(&folder, &label, &settings)?;
    Ok(format!("{told}\nWrote {}\nDrop DXF files on it.\n", icon.display()))
}

/// With the line ends that this system's plainest text editor needs.
pub fn as_saved(text: &str) -> String {
    if cfg!(windows) { text.replace("\r\n", "\n").replace('\n', "\r\n") } else { text.into() }
}

/// Refuses an unknown material. For one of the shop's own, gives the lines that define it.
fn own_material(name: &str, folder: &Path) -> Result<Option<String>> {
    let settings = config::find(None, folder).map(|path| config::read(&path)).transpose()?;
    config::material(name, settings.as_ref().map_or(&[], Settings::materials))?;
    Ok(settings.and_then(|file| file.material_as_toml(&whole_name(name))))
}

/// The post and the material, as a part of a file's name.
fn label(post: &str, material: Option<&str>) -> String {
    let mut label = short_name(post);
    if let Some(material) = material {
        label += &format!("-{}", short_name(material));
    }
    label.replace(|c: char| !c.is_alphanumeric() && !"-.".contains(c), "_")
}

fn short_name(name: &str) -> String {
    if config::is_file_name(name) {
        Path::new(name).file_stem().unwrap_or_default().to_string_lossy().into()
    } else {
        name.into()
    }
}

/// A file's name as it holds from any folder; any other name as it is.
fn whole_name(name: &str) -> String {
    let file: Option<PathBuf> = std::path::absolute(name).ok().filter(|path| path.is_file());
    file.map_or(name.into(), |path| path.display().to_string())
}

/// The settings of another icon for the same machine.
struct Sibling {
    file_name: String,
    settings: Settings,
}

impl Sibling {
    /// The folder's main settings if they are for this post, or else the first of another icon's that are.
    fn find(folder: &Path, post: &str) -> Option<Self> {
        let all = folder.read_dir().ok()?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
        let mut names: Vec<String> =
            all.filter(|name| name.starts_with("dxf2nc-") && name.ends_with(".toml")).collect();
        names.sort_by_key(|name| (name.len(), name.clone()));
        names.insert(0, FILE_NAME.into());
        names.into_iter().find_map(|file_name| {
            let settings = config::read(&folder.join(&file_name)).ok()?;
            (value_of(&settings, "post") == Some(post)).then_some(Self { file_name, settings })
        })
    }

    fn what_was_copied(&self) -> String {
        let options = self.settings.options().map(|(name, _)| name);
        let variables = self.settings.variables().map(|(name, _)| name);
        let left: Vec<&str> = options.chain(variables).filter(|name| is_of_the_material(name)).collect();
        let mut text = format!(", copied from {}", self.file_name);
        if !left.is_empty() {
            text += &format!(", except for {}: check those", left.join(", "));
        }
        text
    }
}

fn value_of<'a>(file: &'a Settings, key: &str) -> Option<&'a str> {
    let (_, words) = file.options().find(|&(name, _)| name == key)?;
    words.first().map(String::as_str)
}

fn quoted(text: &str) -> String {
    toml::Value::from(text).to_string()
}

/// A word as TOML: bare if it reads back as the same number or truth, else quoted.
fn value(text: &str) -> String {
    let is_bare =
        |value: toml::Value| (value.is_bool() || value.is_integer() || value.is_float()) && value.to_string() == text;
    if text.parse().is_ok_and(is_bare) { text.into() } else { quoted(text) }
}

/// Each icon's settings stand alone, so a machine's second icon gets a copy of what the first knows about it.
pub fn settings_text(post: &str, material: Option<&str>, machine: Option<&Settings>) -> String {
    let mut options = vec![
        format!("post = {}", quoted(post)),
        material.map_or("# material = \"my-steel-6\"".into(), |name| format!("material = {}", quoted(name))),
    ];
    if !machine.is_some_and(|file| file.options().any(|(name, _)| name == "origin")) {
        options.push("origin = \"auto\"  # move a job to 0,0, unless it is drawn near there".into());
    }
    for (name, words) in machine.iter().flat_map(|file| file.options()) {
        let list = words.iter().map(|word| value(word)).collect::<Vec<_>>().join(", ");
        if !["post", "material"].contains(&name) && !is_of_the_material(name) {
            options.push(if words.len() == 1 { format!("{name} = {list}") } else { format!("{name} = [{list}]") });
        }
    }
    let variables: String = machine
        .iter()
        .flat_map(|file| file.variables())
        .filter(|(key, _)| !is_of_the_material(key))
        .map(|(key, text)| format!("\n{key} = {}", value(text)))
        .collect();
    let variables =
        if variables.is_empty() { "# [set]\n# touch_off = true".into() } else { format!("[set]{variables}") };
    format!(include_str!("settings.toml"), options = options.join("\n"), variables = variables)
}
