//! The drawings that make one job: each alone, or all together where a stock is named for them all.

use super::args::Args;
use super::merge::Sources;
use super::say::Usage;
use super::values::Quantity;
use super::{drawings, job_file};
use anyhow::{Result, bail};
use std::ffi::OsString;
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

impl Group {
    fn alone(drawing: &Path) -> Self {
        Self { namesake: drawing.into(), drawings: vec![drawing.into()] }
    }

    /// By their names, since a drop hands them over in no fixed order.
    fn together(drawings: &[PathBuf]) -> Option<Self> {
        let mut drawings = drawings.to_vec();
        drawings.sort_by_key(|drawing| (name_of(drawing).to_lowercase(), drawing.clone()));
        let [first, _, ..] = &drawings[..] else { return None };
        let mut name = Vec::from_iter(drawings.iter().map(|drawing| name_of(drawing))).join("+");
        if name.chars().count() > LONGEST_NAME {
            name = format!("{}+{}-more", name_of(first), drawings.len() - 1);
        }
        Some(Self { namesake: first.with_file_name(name + ".dxf"), drawings })
    }

    /// The jobs of a command `line`. A stock in one drawing's own job file is for that drawing alone.
    pub fn all_of(args: &Args, line: &[OsString]) -> Result<Vec<Self>> {
        let drawings = drawings::find(&args.drawings)?;
        let names_none = |quantity: &&Quantity| !drawings.iter().any(|drawing| quantity.names(drawing));
        if let Some(name) = args.layout.copies.iter().filter(names_none).find_map(|quantity| quantity.name.as_ref()) {
            let names = Vec::from_iter(drawings.iter().map(|drawing| name_of(drawing))).join(", ");
            bail!(Usage(format!("--copies names \"{name}\", which is none of the drawings: {names}.")));
        }
        Ok(match Self::together(&drawings).filter(|all| all.has_stock(line)) {
            Some(all) => vec![all],
            None => drawings.iter().map(|drawing| Self::alone(drawing)).collect(),
        })
    }

    /// If its files cannot be read, it is taken to have one, so that the mistake is told and no drawing is cut alone.
    fn has_stock(&self, line: &[OsString]) -> bool {
        let stock = |job| {
            Sources::read(line, &self.namesake, job)
                .and_then(|sources| sources.args())
                .map(|args| args.stock().is_some())
        };
        match job_file::read(&self.namesake) {
            Ok(None) => stock(None).unwrap_or(false),
            job => job.and_then(stock).unwrap_or(true),
        }
    }

    /// Whether it has more than one drawing.
    pub fn is_several(&self) -> bool {
        self.drawings.len() > 1
    }
}
