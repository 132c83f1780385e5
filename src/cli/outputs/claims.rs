//! Keeps the outputs of a batch off its inputs, and off each other.

use super::task::Task;
use crate::cli::disk::resolved;
use crate::cli::inputs::drawings::{is_drawing, is_saved_layout};
use crate::cli::inputs::remnants::is_saved_remnant;
use anyhow::{Result, ensure};
use std::collections::{HashMap, HashSet};
use std::path::Path;

/// Which files are read, and how many outputs go to each file.
#[derive(Default)]
pub struct Claims {
    inputs: HashSet<String>,
    writers: HashMap<String, usize>,
}

/// Names that differ only in case are one file on Windows, and on most USB sticks.
fn key(path: &Path) -> String {
    resolved(path).to_string_lossy().to_lowercase()
}

impl Claims {
    /// The claims of all the tasks of a batch.
    pub fn of<'a>(tasks: impl Iterator<Item = &'a Task>) -> Self {
        let mut claims = Self::default();
        for task in tasks {
            claims.inputs.extend(task.inputs().map(key));
            for output in task.outputs().chain(&task.layout).chain(&task.remnant) {
                *claims.writers.entry(key(output)).or_default() += 1;
            }
        }
        claims
    }

    fn is_input(&self, path: &Path) -> bool {
        self.inputs.contains(&key(path))
    }

    /// Refuses one of those tasks if it would overwrite an input, a drawing or another output. Devices may be shared.
    pub fn check(&self, task: &Task) -> Result<()> {
        if let Some(path) = &task.layout {
            let name = path.display();
            ensure!(!self.is_input(path), "{name} is one of the job's drawings. Give --save-layout another name.");
            // With its name forgotten, the flag takes the next drawing's.
            let is_free = !path.exists() || is_saved_layout(path);
            ensure!(is_free, "{name} is a drawing, and no saved layout. Give --save-layout another name.");
            ensure!(self.writers.get(&key(path)) == Some(&1), "two outputs would both be {name}. Rename one of them.");
        }
        if let Some(path) = &task.remnant {
            let name = path.display();
            let advice = "Give --save-remnant another name.";
            // The job could not be converted again once its own remnant is gone.
            ensure!(!self.is_input(path), "{name} is one of the job's inputs. {advice}");
            ensure!(!path.exists() || is_saved_remnant(path), "{name} is a drawing, and no saved remnant. {advice}");
            ensure!(self.writers.get(&key(path)) == Some(&1), "two outputs would both be {name}. Rename one of them.");
        }
        self.check_outputs(task, 1)
    }

    /// The same for a restart or one of several sheets, whose numbered files no task has claimed.
    pub fn check_sheet(&self, sheet: &Task) -> Result<()> {
        self.check_outputs(sheet, 0)
    }

    fn check_outputs(&self, task: &Task, own_claims: usize) -> Result<()> {
        for path in task.outputs().filter(|path| !path.exists() || path.is_file()) {
            let name = path.display();
            ensure!(key(path) != key(&task.namesake), "{name} is the drawing itself. Name another file.");
            ensure!(!self.is_input(path), "{name} is one of the job's inputs. Name another file.");
            ensure!(!is_drawing(path), "{name} is the name of a drawing. Name another file.");
            let writers = self.writers.get(&key(path)).copied().unwrap_or_default();
            ensure!(writers == own_claims, "two outputs would both be {name}. Rename one of them.");
        }
        Ok(())
    }
}
