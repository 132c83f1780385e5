//! The changes that the page may ask for, and what each does to the draft.

use super::by_hand::{self, CopyChange};
use super::change::{PenChoice, belongs_to_a_drawing, put_edit, put_for, put_operation, put_variable, set_offered};
use super::draft::Draft;
use super::typing::as_value_of_order;
use crate::cli::inputs::config::{self, NO_MATERIAL};
use crate::cli::inputs::group::name_of;
use crate::settings::{Edit, FLAGS, StoredSheet, flag_named};
use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use std::path::{Path, PathBuf};

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Request {
    /// Flags by their names, each with its value as it would be typed after the flag. An empty value takes it out.
    Set {
        values: Vec<(String, String)>,
    },
    /// One flag, as a person has typed it in its box.
    Type {
        flag: String,
        text: String,
        is_in_inches: Option<bool>,
    },
    /// One of the post's variables.
    Variable {
        key: String,
        value: String,
    },
    Operation(PenChoice),
    /// `replacing` are the numbers of the edits that it makes needless.
    AddEdit {
        edit: Edit,
        replacing: Vec<usize>,
    },
    RemoveEdit {
        number: usize,
    },
    /// Any of those, or the next, for one drawing alone.
    ForPart {
        name: String,
        change: Box<Request>,
    },
    RemovePart,
    Copy(CopyChange),
    LayOutRest,
    Undo,
    Redo,
}

impl Draft {
    /// Makes a change, unless a job file would then be refused.
    pub fn change(&mut self, request: &Request) -> Result<()> {
        match request {
            Request::Undo => self.undo(),
            Request::Redo => self.redo(),
            _ => self.in_one_step(|draft| draft.apply(request, None))?,
        }
        Ok(())
    }

    /// `part` is the one of an order's drawings that the request is for, if it is not for them all.
    fn apply(&mut self, request: &Request, part: Option<&Path>) -> Result<()> {
        match request {
            Request::Undo | Request::Redo => Ok(()),
            Request::ForPart { name, change } => {
                let drawing = self.drawing_named(name)?;
                self.apply(change, self.group().is_order().then_some(&drawing))
            }
            Request::Set { values } => values.iter().try_for_each(|(flag, value)| self.set(flag, value, part)),
            Request::Type { flag, text, is_in_inches } => {
                let form = &flag_named(flag).context("the workbench cannot set that.")?.form;
                self.set(flag, &as_value_of_order(form, text, *is_in_inches)?, part)
            }
            Request::Variable { key, value } => {
                let post = config::post(&self.in_force("post")?.context("choose a controller first.")?)?;
                let job = self.job()?;
                self.change_file(None, |file| put_variable(file, &job, post, key, value))
            }
            Request::Operation(operation) => self.change_file(part, |file| put_operation(file, operation)),
            Request::AddEdit { edit, replacing } => {
                ensure!(!self.group().is_order() || part.is_some(), "to change a contour, open its part.");
                self.change_file(part, |file| put_edit(file, replacing, Some(edit)))
            }
            Request::RemoveEdit { number } => self.change_file(part, |file| put_edit(file, &[*number], None)),
            Request::RemovePart => self.remove(part.context("a job of one drawing cannot do without it.")?),
            Request::Copy(change) => self.change_copy(change),
            Request::LayOutRest => {
                self.adopt(&by_hand::marked(self.sheets(), StoredSheet::ANEW));
                Ok(())
            }
        }
    }

    fn drawing_named(&self, name: &str) -> Result<PathBuf> {
        let found = self.group().drawings.iter().find(|drawing| name_of(drawing) == name);
        found.cloned().context("the order has no such drawing.")
    }

    /// Sets an option that the page offers, for one of an order's drawings or for all.
    pub fn set(&mut self, name: &str, value: &str, part: Option<&Path>) -> Result<()> {
        let flag = flag_named(name).context("the workbench cannot set that.")?;
        let sources = self.sources()?;
        // How a drawing is read is its own affair, unless the order has a word on it, which would win.
        let is_said_by_order = flag.is_per_drawing && sources.job_values().iter().any(|given| given.flag.name == name);
        let own = part.filter(|_| belongs_to_a_drawing(flag) && !is_said_by_order);
        if flag.is_per_drawing && own.is_none() && self.group().is_order() {
            return self.change_file(None, |file| put_for(file, sources.job_values(), flag, part, value));
        }
        let (listed, material) = (self.listed()?, self.in_force("material")?);
        let is_another_post = name == "post" && self.in_force("post")?.as_deref() != Some(value.trim());
        self.change_file(own, |file| {
            // The variables of one controller mean nothing to another.
            file.retain(|key, _| !is_another_post || !["set", "variables"].contains(&key));
            set_offered(file, flag, value, &listed, material.as_deref().unwrap_or(NO_MATERIAL))
        })?;
        if name == "post" || name == "material" {
            self.confirm(name, value.trim());
        }
        Ok(())
    }

    /// Takes a drawing out of the order. Its file stays where it is.
    pub fn remove(&mut self, drawing: &Path) -> Result<()> {
        for flag in FLAGS.iter().filter(|flag| flag.is_per_drawing) {
            let sources = self.sources()?;
            self.change_file(None, |file| put_for(file, sources.job_values(), flag, Some(drawing), ""))?;
        }
        self.adopt(&by_hand::without_drawing(self.sheets(), &name_of(drawing)));
        self.put_drawings(self.group().drawings.iter().filter(|&other| other != drawing).cloned().collect())
    }

    fn change_copy(&mut self, change: &CopyChange) -> Result<()> {
        let drawing = self.drawing_named(change.drawing())?;
        let mut sheets = self.sheets();
        if let Some(quantity) = change.apply(&mut sheets, &self.options_of(&drawing)?)? {
            self.set("copies", &quantity.to_string(), self.group().is_order().then_some(&drawing))?;
        }
        self.adopt(&by_hand::marked(sheets, StoredSheet::BY_HAND));
        Ok(())
    }
}
