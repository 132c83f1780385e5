//! `dxf2nc posts` and `dxf2nc materials`.

use crate::cli::inputs::config;
use crate::cli::terminal::say;
use crate::post::Post;
use crate::settings::{Material, OutputUnits, Settings, convert_table};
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

/// The material that `--material` would take by that name, as a file. Or else the list of those that answer to the
/// words, from the `named` settings or the usual ones, and of those built in.
pub fn materials(words: &[String], named: Option<&Path>) -> Result<String> {
    let path = config::find(named, Path::new("."));
    let settings = path.as_deref().map(config::read).transpose()?;
    let own = settings.as_ref().map_or(&[][..], Settings::materials);
    let exact = (!words.is_empty()).then(|| config::material(&words.join(" "), own));
    if let Some(Ok(material)) = &exact {
        return Ok(material.to_toml());
    }

    let own_heading = format!("Your own, from {}:", path.unwrap_or_default().display());
    let built_in_heading = "Built in, as untested starting points (mm, mm/min, s). Cut a test piece first:".into();
    let mut text = String::new();
    for (heading, materials) in [(own_heading, own), (built_in_heading, &Material::built_in())] {
        let rows = materials.iter().filter(|material| material.answers_to(words));
        let rows: String = rows.map(|material| format!("  {:<28} {material}\n", material.name())).collect();
        if !rows.is_empty() {
            write!(text, "{heading}\n{rows}")?;
        }
    }
    match exact {
        Some(Err(unknown)) if text.is_empty() => Err(unknown),
        _ => Ok(text + "\n`dxf2nc materials NAME` prints one, to read or to start your own from.\n"),
    }
}

/// Another program's table as a material file. What was skipped is told beside it.
pub fn materials_from(table: &Path, units: Option<OutputUnits>) -> Result<String> {
    let converted = convert_table(&table.display().to_string(), &config::bytes_of(table)?, units)?;
    converted.remarks.iter().for_each(say);
    Ok(converted.text)
}
