//! `dxf2nc setup`: a settings file, and an icon to drop drawings on.

use super::config::{self, FILE_NAME};
use super::icon::TRAILER;
use super::save::save;
use anyhow::{Context, Result};
use std::path::Path;

pub fn setup(folder: &Path, post: &str, material: Option<&str>) -> Result<String> {
    config::post(post)?;
    let folder = std::path::absolute(folder)?;
    let main = folder.join(FILE_NAME);
    let existing = main.exists().then(|| config::read(&main)).transpose()?;
    material.map(|name| config::material(name, existing.as_ref())).transpose()?;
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
    let has = |key: &str, wanted: Option<&String>| {
        existing
            .iter()
            .flat_map(|file| file.options())
            .find(|option| option.0 == key)
            .and_then(|option| option.1.first())
            == wanted
    };
    let is_main = existing.is_none() || (has("post", Some(&post)) && has("material", material.as_ref()));
    let settings = if is_main { main.clone() } else { folder.join(format!("dxf2nc-{label}.toml")) };

    let kept = settings.exists();
    if !kept {
        let quoted = |text: &str| toml::Value::from(text).to_string();
        let material_line = material
            .as_ref()
            .map_or("# material = \"my-steel-6\"".into(), |name| format!("material = {}", quoted(name)));
        let text =
            include_str!("settings.toml").replacen("MATERIAL", &material_line, 1).replacen("POST", &quoted(&post), 1)
                + &own_material(&main, material.as_deref())?;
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
    Ok(format!("{verb} the settings in {}\nWrote {}\nDrop DXF files on it.\n", settings.display(), icon.display()))
}

/// A second icon's settings stand alone, so they get a copy of a material from the first's.
fn own_material(main: &Path, name: Option<&str>) -> Result<String> {
    let Some(name) = name.filter(|_| main.exists()) else { return Ok(String::new()) };
    Ok(config::read(main)?
        .material_as_toml(name)
        .map_or_else(String::new, |table| format!("\n# Copied from {FILE_NAME}.\n{table}")))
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
