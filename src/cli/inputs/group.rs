//! The drawings that make one job, and what its files are named after.

use std::path::{Path, PathBuf};

/// A longer name is shortened, since controllers show few characters.
const LONGEST_NAME: usize = 48;

/// At least one drawing.
#[derive(Clone)]
pub struct Group {
    /// What the job's files are named after: its one drawing, or a name such as `bracket+gusset.dxf` that no file has.
    pub namesake: PathBuf,
    pub drawings: Vec<PathBuf>,
}

/// A drawing's name, without its folder and its ending.
pub fn name_of(drawing: &Path) -> String {
    drawing.file_stem().unwrap_or_default().to_string_lossy().into()
}

/// Tells one long name from another, and is the same in every release.
fn checksum(name: &str) -> u16 {
    name.bytes().fold(0, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into()))
}

impl Group {
    /// One drawing.
    pub fn alone(drawing: &Path) -> Self {
        Self { namesake: drawing.into(), drawings: vec![drawing.into()] }
    }

    /// In the order of their names, since a drop hands them over in no fixed order.
    pub fn together(drawings: &[PathBuf]) -> Option<Self> {
        let mut drawings = drawings.to_vec();
        drawings.sort_by_key(|drawing| (name_of(drawing).to_lowercase(), drawing.clone()));
        let first = drawings.first()?;
        if drawings.len() == 1 {
            return Some(Self::alone(first));
        }
        let mut name = Vec::from_iter(drawings.iter().map(|drawing| name_of(drawing))).join("+");
        if name.chars().count() > LONGEST_NAME {
            name = format!("{}+{}-more-{:04x}", name_of(first), drawings.len() - 1, checksum(&name));
        }
        Some(Self { namesake: first.with_file_name(name + ".dxf"), drawings })
    }

    /// Whether it has more than one drawing.
    pub fn is_several(&self) -> bool {
        self.drawings.len() > 1
    }
}
