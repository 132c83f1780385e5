//! The drawings that make one order, and what its files are named after.

use crate::cli::disk::resolved;
use crate::cli::line::CommandLine;
use crate::notice::Notice;
use crate::settings::Given;
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

/// A longer name is shortened, since controllers show few characters.
const LONGEST_NAME: usize = 48;

/// It has at least one drawing, unless it is an order that the workbench has just begun.
#[derive(Clone)]
pub struct Group {
    /// What the order's files are named after: its one drawing, or a name such as `bracket+gusset.dxf` that no file has.
    pub namesake: PathBuf,
    pub drawings: Vec<PathBuf>,
    /// Those of the drawings that the order's file does not have yet.
    pub added: Vec<PathBuf>,
    /// The order has a file, or is given one.
    pub is_stored: bool,
    /// The command line makes the order or adds to it, so its flags go into the order's file.
    pub takes_typed_flags: bool,
    /// The part list that it comes from, and what that says.
    pub list: Option<PathBuf>,
    pub listed: Vec<Given>,
    /// What there is to say of how the order was found.
    pub warnings: Vec<Notice>,
}

/// A drawing's name, without its folder and its ending.
pub fn name_of(drawing: &Path) -> String {
    drawing.file_stem().unwrap_or_default().to_string_lossy().into()
}

/// In the order of their names, since a drop hands them over in no fixed order.
fn sorted(mut drawings: Vec<PathBuf>) -> Vec<PathBuf> {
    drawings.sort_by_key(|drawing| (name_of(drawing).to_lowercase(), drawing.clone()));
    drawings
}

/// The name of an order that has not been given one. It is the same in every release.
pub fn joined_name(drawings: &[PathBuf]) -> String {
    let names = Vec::from_iter(sorted(drawings.to_vec()).iter().map(|drawing| name_of(drawing)));
    let name = names.join("+");
    if name.chars().count() <= LONGEST_NAME {
        return name;
    }
    let checksum = name.bytes().fold(0_u16, |sum, byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
    format!("{}+{}-more-{checksum:04x}", names[0], names.len() - 1)
}

impl Group {
    fn new(namesake: PathBuf, drawings: Vec<PathBuf>) -> Self {
        let drawings = sorted(drawings);
        Self {
            namesake,
            drawings,
            added: Vec::new(),
            is_stored: false,
            takes_typed_flags: false,
            list: None,
            listed: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// One drawing.
    pub fn alone(drawing: &Path) -> Self {
        Self::new(drawing.into(), vec![drawing.into()])
    }

    /// Drawings that are dropped together, and have no order's file.
    pub fn together(drawings: &[PathBuf]) -> Option<Self> {
        let drawings = sorted(drawings.to_vec());
        match &drawings[..] {
            [] => None,
            [only] => Some(Self::alone(only)),
            [first, ..] => Some(Self::new(first.with_file_name(joined_name(&drawings) + ".dxf"), drawings)),
        }
    }

    /// An order with a file: its `members`, and those of `more` that are not among them. The file knows each drawing
    /// by its name, so no two may have the same.
    pub fn order(namesake: PathBuf, members: Vec<PathBuf>, more: &[PathBuf]) -> Result<Self> {
        let is_new = |drawing: &&PathBuf| !members.iter().any(|member| resolved(member) == resolved(drawing));
        let added: Vec<PathBuf> = more.iter().filter(is_new).cloned().collect();
        let group = Self { is_stored: true, ..Self::new(namesake, [members, added.clone()].concat()) };
        for pair in group.drawings.windows(2) {
            let (one, other) = (pair[0].display(), pair[1].display());
            let differ = name_of(&pair[0]).to_lowercase() != name_of(&pair[1]).to_lowercase();
            ensure!(differ, "{one} and {other} have the same name, and so cannot be in one order. Rename one.");
        }
        Ok(Self { added, ..group })
    }

    /// The command line with what its part list says, as if that were typed. A value that is typed for one drawing
    /// beats the list's, and the list's beats one that is typed for all.
    pub fn with_list(&self, line: &CommandLine) -> CommandLine {
        let (of_drawings, of_all): (Vec<Given>, Vec<Given>) =
            self.listed.iter().cloned().partition(|given| given.drawing.is_some());
        let mut line = line.clone();
        line.typed.given.retain(|typed| !of_all.iter().any(|given| given.flag.name == typed.flag.name));
        line.typed.given = [of_drawings, line.typed.given, of_all].concat();
        line
    }

    /// The name that messages give it. No drawing has that of a list's order.
    pub fn shown(&self) -> &Path {
        self.namesake.file_stem().filter(|_| self.list.is_some()).map_or(&self.namesake, Path::new)
    }

    /// Whether it is named after no drawing of its own, so that each drawing may have a job file besides.
    pub fn is_order(&self) -> bool {
        self.drawings != std::slice::from_ref(&self.namesake)
    }
}
