//! Finds the drawings that the command line names.

use crate::cli::disk::{has_extension, resolved};
use anyhow::{Context, Result, ensure};
use std::collections::HashSet;
use std::io::Read;
use std::path::{Path, PathBuf};

/// The files named, and the DXF files in the folders named, each once.
pub fn find(named: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut all = Vec::new();
    for path in named {
        if !path.is_dir() {
            all.push(path.clone());
            continue;
        }
        let inside = in_folder(path).with_context(|| format!("cannot read the folder {}", path.display()))?;
        if inside.is_empty() {
            ensure!(
                named.len() > 1,
                "the folder {} holds no DXF files. Name a drawing, or a folder that has some.",
                path.display()
            );
            // It stays in the list, to be refused in its turn.
            all.push(path.clone());
        }
        all.extend(inside);
    }
    let mut seen = HashSet::new();
    all.retain(|drawing| seen.insert(resolved(drawing)));
    Ok(all)
}

/// The DXF files in a folder, by name.
pub fn in_folder(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut drawings = Vec::new();
    for entry in folder.read_dir()? {
        let file = entry?.path();
        if has_extension(&file, &["dxf"]) && !file.is_dir() {
            drawings.push(file);
        }
    }
    drawings.sort();
    Ok(drawings)
}

/// Whether the name is a drawing's, which no output may take.
pub fn is_drawing(path: &Path) -> bool {
    has_extension(path, &["dxf", "dwg"])
}

/// Whether `--save-layout` wrote the file.
pub fn is_saved_layout(path: &Path) -> bool {
    /// Its first bytes tell.
    const HEAD: u64 = 256;
    let mut head = Vec::new();
    path.is_file()
        && std::fs::File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut head)).is_ok()
        && crate::is_saved_layout(&head)
}
