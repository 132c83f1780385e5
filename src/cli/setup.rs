//! `dxf2nc setup`: a settings file, and an icon to drop drawings on.

use super::config::{self, FILE_NAME};
use super::icon::TRAILER;
use super::save::save;
use anyhow::{Context, Result, ensure};
use dxf2nc::Settings;
use std::path::Path;

/// Options and variables that belong to one material, and so not to a machine's other icons.
fn is_of_the_material(name: &str) -> bool {
    ["feed", "kerf", "pierce-delay", "power", "lead", "lead-in", "lead-out", "overcut"].contains(&name)
        || ["material_", "chart_"].iter().any(|start| name.starts_with(start))
}

pub fn setup(folder: &Path, post: &str, material: Option<&str>) -> Result<String> {
    config::post(post)?;
    let folder = std::path::absolute(folder)?;
    let main = folder.join(FILE_NAME);
    let existing = main.exists().then(|| config::read(&main)).transpose()?;
    let with_materials = config::find(None, &folder).filter(|_| material.is_some());
    let with_materials = with_materials.map(|path| config::read(&path)).transpose()?;
    material.map(|name| config::material(name, with_materials.as_ref())).transpose()?;
    std::fs::create_dir_all(&folder).with_context(|| format!("cannot make the folder {}", folder.display()))?;

    let short = |name: &str| {
        if config::is_file_name(name) {
            Path::new(name).file_stem().unwrap_or_default().to_string_lossy().into()
        } else {
            name.to_string()
        }
    };
    let label = [Some(post), material].into_iter().flatten().map(short).collect::<Vec<_>>().join("-");
    let label = label.replace(|c: char| !c.is_alphanumeric() && !"-.".contains(c), "_");
    let whole = |name: &str| {
        std::path::absolute(name)
            .ok()
            .filter(|path| path.is_file())
            .map_or(name.into(), |path| path.display().to_string())
    };
    let (post, material) = (whole(post), material.map(whole));
    let has = |key: &str, wanted: Option<&String>| existing.as_ref().and_then(|file| value_of(file, key)) == wanted;
    let is_main = existing.is_none() || (has("post", Some(&post)) && has("material", material.as_ref()));
    let settings = if is_main { main.clone() } else { folder.join(format!("dxf2nc-{label}.toml")) };

    let (kept, same_machine) = (settings.exists(), first_for_post(&folder, &post));
    if kept {
        ensure!(
            value_of(&config::read(&settings)?, "post") == Some(&post),
            "{} exists, and is for another post. Give another folder, or rename that file.",
            settings.display()
        );
    } else {
        let own = with_materials.zip(material.as_ref()).and_then(|(file, name)| file.material_as_toml(name));
        let text = settings_text(&post, material.as_deref(), same_machine.as_ref().map(|(_, file)| file))
            + &own.map_or_else(String::new, |own| format!("\n{own}"));
        save(&settings, if cfg!(windows) { text.replace('\n', "\r\n") } else { text }.as_bytes())?;
    }
    let executable = std::env::current_exe()?;
    let icon = folder.join(format!("Cut with {label}.{}", if cfg!(windows) { "exe" } else { "desktop" }));
    if cfg!(windows) {
        save(&icon, &[std::fs::read(executable)?, format!("{TRAILER}{}", settings.display()).into_bytes()].concat())?;
    } else {
        save(&icon, launcher(&label, &executable, &settings).as_bytes())?;
        #[cfg(unix)]
        std::fs::set_permissions(&icon, std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
    }
    let verb = if kept { "Kept, unchanged," } else { "Wrote" };
    let copied = match &same_machine {
        _ if kept => String::new(),
        None if is_main => String::new(),
        Some((name, file)) => {
            let names = file.options().map(|option| option.0).chain(file.variables().map(|variable| variable.0));
            let left: Vec<&str> = names.filter(|name| is_of_the_material(name)).collect();
            let except =
                if left.is_empty() { String::new() } else { format!(", except for {}: check those", left.join(", ")) };
            format!(", copied from {name}{except}")
        }
        None => format!("; those in {FILE_NAME} do not apply to it"),
    };
    Ok(format!(
        "{verb} the settings in {}{copied}\nWrote {}\nDrop DXF files on it.\n",
        settings.display(),
        icon.display()
    ))
}

/// The name and the contents of the folder's main settings if they are for this post, or else of another icon's.
fn first_for_post(folder: &Path, post: &String) -> Option<(String, Settings)> {
    let names = folder.read_dir().ok()?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let mut others: Vec<String> = names.filter(|name| name.starts_with("dxf2nc-") && name.ends_with(".toml")).collect();
    others.sort_by_key(|name| (name.len(), name.clone()));
    let read = |name: String| config::read(&folder.join(&name)).ok().map(|file| (name, file));
    [FILE_NAME.to_string()]
        .into_iter()
        .chain(others)
        .filter_map(read)
        .find(|(_, file)| value_of(file, "post") == Some(post))
}

fn value_of<'a>(file: &'a Settings, key: &str) -> Option<&'a String> {
    file.options().find(|option| option.0 == key)?.1.first()
}

/// Each icon's settings stand alone, so a machine's second icon gets a copy of what the first knows about it.
fn settings_text(post: &str, material: Option<&str>, machine: Option<&Settings>) -> String {
    let quoted = |text: &str| toml::Value::from(text).to_string();
    let value = |text: &str| {
        let plain = text.parse::<toml::Value>().is_ok_and(|value| {
            (value.is_bool() || value.is_integer() || value.is_float()) && value.to_string() == text
        });
        if plain { text.to_string() } else { quoted(text) }
    };
    let mut options = vec![
        format!("post = {}", quoted(post)),
        material.map_or("# material = \"my-steel-6\"".into(), |name| format!("material = {}", quoted(name))),
    ];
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

fn launcher(label: &str, executable: &Path, settings: &Path) -> String {
    // Quoted for the Exec key, and then escaped again as a desktop file's string.
    let argument = |path: &Path| {
        let quoted = ['\\', '"', '`', '$']
            .into_iter()
            .fold(path.display().to_string(), |text, c| text.replace(c, &format!("\\{c}")));
        format!("\"{}\"", quoted.replace('\\', "\\\\").replace('%', "%%").replace('\n', "\\n").replace('\r', "\\r"))
    };
    format!(
        "[Desktop Entry]\nType=Application\nName=Cut with {label}\nComment=Drop DXF files here\nIcon=applications-engineering\n\
         Terminal=true\nMimeType=image/vnd.dxf;\nExec={} --drop --config {} %F\n",
        argument(executable),
        argument(settings)
    )
}
