//! Reads the remnants that the options name.

use super::config;
use crate::cli::disk::resolved;
use crate::settings::{Material, OptionLayers, Remnant, RemnantHead, RemnantSource, parse_size, range};
use anyhow::{Result, anyhow, ensure};
use std::path::{Path, PathBuf};

/// Stands for no remnant, where a file names some.
pub const NONE: &str = "none";

/// The material of `MATERIAL=REMNANT`, if it has one, and the rest.
pub fn split(word: &str) -> (Option<&str>, &str) {
    match word.split_once('=').filter(|_| !Path::new(word).is_file()) {
        Some((material, rest)) => (Some(material.trim()), rest.trim()),
        None => (None, word),
    }
}

/// Each with the word that names it from the working folder.
pub fn in_force(layers: &OptionLayers) -> Result<Vec<(String, Remnant)>> {
    let Some((layer, given)) = layers.in_force("remnant", Path::new("")) else { return Ok(Vec::new()) };
    let own_materials: Vec<Material> = layers.files().flat_map(|file| file.materials()).cloned().collect();
    let (mut all, mut files): (_, Vec<PathBuf>) = (Vec::new(), Vec::new());
    for word in given.alone().remnant_names {
        let (material, rest) = split(&word);
        let said = material.map(|name| config::material(name, &own_materials)).transpose()?;
        let mut made_of = said.map(|material| RemnantHead::of(Some(&material)));
        let path = layer.source.resolve(rest.as_ref());
        if let Some(size) = parse_size(rest) {
            ensure!(size.iter().all(|side| range::SIDE.contains(side)), "no remnant is {rest}. Check its size.");
            all.push((word.clone(), Remnant { name: rest.into(), source: RemnantSource::Size(size), made_of }));
            continue;
        }
        ensure!(
            !files.contains(&resolved(&path)),
            "the remnant {rest} is named twice, and is one plate. Name it once."
        );
        files.push(resolved(&path));
        let bytes = config::bytes_of(&path)?;
        let saved =
            RemnantHead::read(&bytes).map_err(|fault| anyhow!("the remnant {rest} cannot be used: {fault}."))?;
        // What it was cut from counts for more than what is typed.
        made_of = saved.filter(|head| head.material.is_some()).or(made_of);
        let name = path.file_name().unwrap_or_default().to_string_lossy().into();
        let word = format!("{}{}", material.map(|name| format!("{name}=")).unwrap_or_default(), path.display());
        all.push((word, Remnant { name, source: RemnantSource::Drawing(bytes.into()), made_of }));
    }
    Ok(all)
}

/// Whether `--save-remnant` wrote the file.
pub fn is_saved_remnant(path: &Path) -> bool {
    config::bytes_of(path).is_ok_and(|bytes| RemnantHead::read(&bytes) != Ok(None))
}
