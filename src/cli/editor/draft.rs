//! The job file as the editor has it, with all that came before for Undo.

use super::change::{Request, put_copies, put_edit, put_operation, set_offered};
use super::typed;
use crate::cli::disk::save;
use crate::cli::inputs::group::Group;
use crate::cli::inputs::job_file;
use crate::cli::inputs::merge::{Sources, materials_of};
use crate::cli::line::CommandLine;
use crate::settings::Material;
use crate::settings::Settings;
use crate::settings::Source;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use toml_edit::DocumentMut;

const EMPTY: &str = "# This job's own choices. Every conversion of its drawing uses them.\nformat = 1\n";

pub struct Draft {
    group: Group,
    /// The typed flags that are not in the job file.
    line: CommandLine,
    text: String,
    earlier: Vec<String>,
    /// The job file, as it was when it was last looked at.
    on_disk: String,
}

fn text_on_disk(drawing: &Path) -> Result<String> {
    Ok(job_file::read(drawing)?.map_or(EMPTY.into(), |job| job.source().into()))
}

impl Draft {
    /// The drawing's job file, with the flags of a command `line` written into it.
    pub fn new(line: &CommandLine, group: &Group) -> Result<Self> {
        let on_disk = text_on_disk(&group.namesake)?;
        let mut file: DocumentMut = on_disk.parse()?;
        let line = typed::take_into(&mut file, line);
        let draft = Self { group: group.clone(), line, text: file.to_string(), earlier: Vec::new(), on_disk };
        draft.sources()?;
        Ok(draft)
    }

    pub fn group(&self) -> &Group {
        &self.group
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn is_saved(&self) -> bool {
        self.text == self.on_disk
    }

    /// As the command line will read it.
    pub fn job(&self) -> Result<Settings> {
        job_file::parse(&self.group.namesake, self.text.as_bytes())
    }

    /// With the settings file as it is now.
    pub fn sources(&self) -> Result<Sources> {
        Sources::read(&self.line, &self.group.namesake, Some(self.job()?))
    }

    /// The names of the materials to choose from, the shop's own first.
    pub fn materials(&self) -> Result<Vec<String>> {
        let all = materials_of(&self.sources()?.layers()).into_iter().chain(Material::built_in());
        Ok(all.map(|material| material.name().into()).collect())
    }

    /// Makes a change, unless the job file would then be refused.
    pub fn change(&mut self, change: &Request) -> Result<()> {
        let mut file: DocumentMut = self.text.parse()?;
        match change {
            Request::Undo => {
                self.text = self.earlier.pop().unwrap_or_else(|| self.text.clone());
                return Ok(());
            }
            Request::Set { values } => {
                let materials = self.materials()?;
                values.iter().try_for_each(|(flag, value)| set_offered(&mut file, flag, value, &materials))?;
            }
            Request::Copies { drawing, copies } => {
                let drawing = self.group.drawings.get(*drawing).context("there is no such drawing.")?;
                ensure!(
                    copies.trim().is_empty()
                        || copies.trim().eq_ignore_ascii_case("fill")
                        || copies.trim().parse::<usize>().is_ok(),
                    "give a whole number of copies, or fill."
                );
                let layers = self.sources()?.layers();
                let job = layers.0.iter().find(|layer| matches!(layer.source, Source::JobFile(_)));
                put_copies(
                    &mut file,
                    job.map_or(&[], |job| &job.given),
                    self.group.is_several().then_some(drawing),
                    copies,
                );
            }
            Request::Operation(operation) => put_operation(&mut file, operation)?,
            Request::AddEdit { edit, replacing } => put_edit(&mut file, replacing, Some(edit))?,
            Request::RemoveEdit { number } => put_edit(&mut file, &[*number], None)?,
        }
        let text = file.to_string();
        Sources::read(&self.line, &self.group.namesake, Some(job_file::parse(&self.group.namesake, text.as_bytes())?))?;
        self.replace(text);
        Ok(())
    }

    fn replace(&mut self, text: String) {
        if text != self.text {
            self.earlier.push(std::mem::replace(&mut self.text, text));
        }
    }

    /// Takes up a job file that something else has changed, as one more step to undo.
    pub fn follow_disk(&mut self) -> Result<()> {
        let now = text_on_disk(&self.group.namesake)?;
        if now != self.on_disk {
            self.on_disk.clone_from(&now);
            self.replace(now);
        }
        Ok(())
    }

    /// Writes the job file, and gives its path.
    pub fn save(&mut self) -> Result<PathBuf> {
        let path = job_file::path_for(&self.group.namesake);
        save(&path, self.text.as_bytes())?;
        self.on_disk.clone_from(&self.text);
        Ok(path)
    }
}
