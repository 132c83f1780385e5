//! `dxf2nc posts` and `dxf2nc materials`.

use crate::cli::inputs::config;
use crate::post::Post;
use crate::settings::Material;
use crate::settings::Settings;
use anyhow::Result;
use std::fmt::Write;
use std::path::Path;

/// The list of the built-in posts, or the text of the one named.
pub fn posts(name: Option<&str>) -> Result<String> {
    if let Some(name) = name {
        return Ok(config::post(name)?.source().into());
    }
    let mut text = String::new();
    for name in Post::built_in_names() {
        let post = Post::built_in(name)?;
        writeln!(text, "{name:<13}{}\n{:13}.{}; {}", post.description(), "", post.extension(), post.checked())?;
    }
    Ok(
        text + "\nNo post has run on a real machine. `dxf2nc posts NAME` prints one, to read or to start your own from.\n"
    )
}

/// The list of the shop's materials, from the `named` settings or the usual ones, and of those built in.
pub fn materials(named: Option<&Path>) -> Result<String> {
    let mut text = String::new();
    let mut list = |heading: String, materials: &[Material]| {
        text += &heading;
        materials.iter().for_each(|material| text += &format!("  {:<27}{material}\n", material.name()));
    };
    if let Some(path) = config::find(named, Path::new(".")) {
        list(format!("Your own, from {}:\n", path.display()), config::read(&path)?.materials());
    }
    list(
        "Built in, as untested starting points (mm, mm/min, s). Cut a test piece first:\n".into(),
        &Material::built_in(),
    );
    Ok(text + "\n`dxf2nc materials NAME` prints one, to read or to start your own from.\n")
}

/// The material that `--material` would take by that name, as a file.
pub fn material(name: &str, named: Option<&Path>) -> Result<String> {
    let settings = config::find(named, Path::new(".")).map(|path| config::read(&path)).transpose()?;
    Ok(config::material(name, settings.as_ref().map_or(&[], Settings::materials))?.to_toml())
}
