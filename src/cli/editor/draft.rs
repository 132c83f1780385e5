//! The job file as the editor has it, with all that came before for Undo.

use super::change::{Listed, Request, put_copies, put_edit, put_operation, set_offered, stamp, stamp_unstamped};
use super::typing::as_flag_value;
use crate::cli::disk::folder_of;
use crate::cli::inputs::config::{self, NO_MATERIAL};
use crate::cli::inputs::group::Group;
use crate::cli::inputs::merge::{Sources, materials_of};
use crate::cli::inputs::overruled::{Confirmed, OF_ONE_MATERIAL, named_in};
use crate::cli::inputs::{job_file, job_text, order_file};
use crate::cli::line::CommandLine;
use crate::post::Post;
use crate::settings::{Material, Settings, StoredSheet, flag_named};
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;
use toml_edit::DocumentMut;

/// What the operator has chosen, which Undo takes back.
#[derive(Clone, PartialEq)]
pub struct Choices {
    /// The job file without its drawings and its sheets. Those are facts, and follow the disk.
    pub text: String,
    confirmed: Vec<Confirmed>,
}

#[derive(Clone)]
pub struct Draft {
    group: Group,
    /// The typed flags that are not in the job file.
    line: CommandLine,
    choices: Choices,
    earlier: Vec<Choices>,
    /// The job file as it was when it was last looked at: its bytes, its text as in the choices, and its sheets.
    on_disk: Option<Vec<u8>>,
    saved_text: String,
    sheets: Vec<StoredSheet>,
}

impl Draft {
    /// The order's job file, with the flags of a command line written into it.
    pub fn new(line: &CommandLine, group: &Group) -> Result<Self> {
        let choices = Choices { text: job_text::EMPTY.into(), confirmed: Vec::new() };
        let mut draft = Self {
            group: group.clone(),
            line: line.clone(),
            saved_text: choices.text.clone(),
            choices,
            earlier: Vec::new(),
            on_disk: None,
            sheets: Vec::new(),
        };
        draft.follow_disk()?;
        draft.earlier.clear();
        if !group.added.is_empty() {
            draft.group = Group { added: draft.not_stored(group)?, ..group.clone() };
        }
        draft.take_typed(line)?;
        draft.sources()?;
        Ok(draft)
    }

    /// The drawings of a group that its file does not list. A drop has stored those that it added.
    fn not_stored(&self, group: &Group) -> Result<Vec<PathBuf>> {
        let listed = job_file::read(&group.namesake)?.map_or(0, |job| job.order().drawings.len());
        Ok(if listed == group.drawings.len() { Vec::new() } else { group.added.clone() })
    }

    fn take_typed(&mut self, line: &CommandLine) -> Result<()> {
        let stored = Sources::read(line, &self.group.namesake, Some(self.job()?))?;
        let mut file: DocumentMut = self.choices.text.parse()?;
        let typed = |flag: &str| line.typed.given.iter().any(|given| given.flag.name == flag);
        if typed("material") {
            let before = stored.layers().0.iter().skip(1).find_map(|layer| named_in(layer, "material"));
            stamp_unstamped(&mut file, before.as_deref().unwrap_or(NO_MATERIAL));
        }
        self.line = job_text::take_typed(&mut file, stored.job_values(), line);
        let material = stored.layers().0.iter().find_map(|layer| named_in(layer, "material"));
        for flag in OF_ONE_MATERIAL.into_iter().filter(|flag| typed(flag)) {
            stamp(&mut file, flag, Some(material.as_deref().unwrap_or(NO_MATERIAL)));
        }
        for flag in ["post", "material"] {
            self.choices.confirmed.extend(named_in(&line.typed, flag).map(|name| (flag.into(), name)));
        }
        self.choices.text = file.to_string();
        Ok(())
    }

    pub fn group(&self) -> &Group {
        &self.group
    }

    pub fn choices(&self) -> &Choices {
        &self.choices
    }

    /// The sheets that the job file on the disk has.
    pub fn sheets(&self) -> &[StoredSheet] {
        &self.sheets
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn is_saved(&self) -> bool {
        self.choices.text == self.saved_text && self.group.added.is_empty()
    }

    /// The choices, as the command line will read them.
    pub fn job(&self) -> Result<Settings> {
        job_file::parse(&self.group.namesake, self.choices.text.as_bytes())
    }

    /// With the settings file as it is now.
    pub fn sources(&self) -> Result<Sources> {
        let sources = Sources::read(&self.line, &self.group.namesake, Some(self.job()?))?;
        Ok(sources.with_sheets(self.sheets.clone()).with_confirmed(self.choices.confirmed.clone()))
    }

    /// Each file that would be the settings if it were there.
    pub fn possible_settings(&self) -> Vec<PathBuf> {
        config::possible(self.line.options().config.as_deref(), folder_of(&self.group.namesake))
    }

    /// The posts and the materials to choose from: those that any of the order's files names, the shop's own, and
    /// those that are built in.
    pub fn listed(&self) -> Result<Listed> {
        let sources = self.sources()?;
        let mut listed = Listed { posts: Vec::new(), materials: vec![NO_MATERIAL.into()] };
        listed.posts.extend(Post::built_in_names().map(String::from));
        let known = materials_of(&sources.layers()).into_iter().chain(Material::built_in());
        listed.materials.extend(known.map(|material| material.name().into()));
        for drawing in &self.group.drawings {
            for layer in &sources.layers_of(drawing, &self.group)?.0 {
                for (flag, names) in [("post", &mut listed.posts), ("material", &mut listed.materials)] {
                    let named = named_in(layer, flag).filter(|name| !names.contains(name));
                    names.extend(named);
                }
            }
        }
        Ok(listed)
    }

    /// The post or the material that the first drawing is cut with.
    pub fn in_force(&self, flag: &str) -> Result<Option<String>> {
        let layers = self.sources()?.layers_of(&self.group.drawings[0], &self.group)?;
        Ok(layers.0.iter().find_map(|layer| named_in(layer, flag)))
    }

    /// Makes a change, unless the job file would then be refused.
    pub fn change(&mut self, request: &Request) -> Result<()> {
        let mut file: DocumentMut = self.choices.text.parse()?;
        let mut confirmed = self.choices.confirmed.clone();
        match request {
            Request::Undo => {
                self.choices = self.earlier.pop().unwrap_or_else(|| self.choices.clone());
                return Ok(());
            }
            Request::Set { values } => self.set(&mut file, values, &mut confirmed)?,
            Request::Type { flag, text, is_in_inches } => {
                let form = &flag_named(flag).context("the editor cannot set that.")?.form;
                self.set(&mut file, &[(flag.clone(), as_flag_value(form, text, *is_in_inches))], &mut confirmed)?;
            }
            Request::Copies { drawing, copies } => {
                let drawing = self.group.drawings.get(*drawing).context("there is no such drawing.")?;
                let word = copies.trim();
                let is_valid = word.is_empty() || word.eq_ignore_ascii_case("fill") || word.parse::<usize>().is_ok();
                ensure!(is_valid, "give a whole number of copies, or fill.");
                put_copies(&mut file, self.sources()?.job_values(), self.group.is_order().then_some(drawing), copies);
            }
            Request::Operation(operation) => put_operation(&mut file, operation)?,
            Request::AddEdit { edit, replacing } => {
                ensure!(!self.group.is_order(), "to change a contour, open its drawing alone.");
                put_edit(&mut file, replacing, Some(edit))?;
            }
            Request::RemoveEdit { number } => put_edit(&mut file, &[*number], None)?,
        }
        let text = file.to_string();
        Sources::read(&self.line, &self.group.namesake, Some(job_file::parse(&self.group.namesake, text.as_bytes())?))?;
        self.replace(Choices { text, confirmed });
        Ok(())
    }

    fn set(&self, file: &mut DocumentMut, values: &[(String, String)], confirmed: &mut Vec<Confirmed>) -> Result<()> {
        let (listed, material) = (self.listed()?, self.in_force("material")?);
        for (flag, value) in values {
            set_offered(file, flag, value, &listed, material.as_deref().unwrap_or(NO_MATERIAL))?;
            if flag == "post" || flag == "material" {
                confirmed.retain(|(name, _)| name != flag);
                confirmed.push((flag.clone(), value.trim().into()));
            }
        }
        Ok(())
    }

    fn replace(&mut self, choices: Choices) {
        if choices != self.choices {
            self.earlier.push(std::mem::replace(&mut self.choices, choices));
        }
    }

    /// Takes up a job file that something else has changed, as one more step to undo. Gives whether that has set
    /// aside choices that were not saved.
    pub fn follow_disk(&mut self) -> Result<bool> {
        let bytes = job_file::bytes(&self.group.namesake)?;
        if bytes == self.on_disk {
            return Ok(false);
        }
        let job = job_file::parse(&self.group.namesake, bytes.as_deref().unwrap_or(job_text::EMPTY.as_bytes()))?;
        let text = job_text::without_order(job.source())?;
        if self.group.is_order()
            && !job.order().drawings.is_empty()
            && let Some(members) = order_file::members(&self.group.namesake, &job, None)
        {
            self.group = Group::order(self.group.namesake.clone(), members, &self.group.added)?;
        }
        let sets_aside = text != self.saved_text && self.choices.text != self.saved_text && self.choices.text != text;
        if text != self.saved_text {
            self.replace(Choices { text: text.clone(), confirmed: self.choices.confirmed.clone() });
        }
        (self.on_disk, self.saved_text, self.sheets) = (bytes, text, job.order().sheets.clone());
        Ok(sets_aside)
    }

    /// Writes the job file with these sheets.
    pub fn store(&mut self, sheets: &[StoredSheet]) -> Result<()> {
        job_file::write(&self.group.namesake, &job_text::with_order(&self.choices.text, &self.group, sheets)?)?;
        self.after_storing()
    }

    /// The job file has just been written from these choices.
    pub fn after_storing(&mut self) -> Result<()> {
        let (choices, earlier) = (self.choices.clone(), self.earlier.clone());
        self.group.added.clear();
        self.follow_disk()?;
        (self.saved_text, self.choices, self.earlier) = (choices.text.clone(), choices, earlier);
        Ok(())
    }
}
