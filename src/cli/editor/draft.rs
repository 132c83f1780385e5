//! An order as the workbench has it, with all that came before for Undo, and how it stands to its files.

use super::change::{Listed, belongs_to_a_drawing, stamp, stamp_unstamped};
use super::choices::{Choices, hand_work};
use crate::cli::disk::{folder_of, resolved};
use crate::cli::inputs::config::{self, NO_MATERIAL};
use crate::cli::inputs::group::Group;
use crate::cli::inputs::merge::{Sources, materials_of};
use crate::cli::inputs::overruled::{OF_ONE_MATERIAL, named_in};
use crate::cli::inputs::{job_file, job_text, order_file};
use crate::cli::line::CommandLine;
use crate::post::Post;
use crate::settings::{FLAGS, Material, OptionLayers, Options, Settings, StoredSheet};
use anyhow::Result;
use std::path::{Path, PathBuf};
use toml_edit::DocumentMut;

/// Each step may hold the places of thousands of copies, so the oldest go.
const MOST_STEPS: usize = 200;

#[derive(Clone)]
pub struct Draft {
    /// Its drawings are those of the choices.
    group: Group,
    /// The typed flags that are not in the job file.
    line: CommandLine,
    choices: Choices,
    earlier: Vec<Choices>,
    undone: Vec<Choices>,
    /// The files as they were when they were last looked at: the job file's bytes, what they hold, and the sheets.
    on_disk: Option<Vec<u8>>,
    saved: Choices,
    saved_sheets: Vec<StoredSheet>,
}

/// Whether no drawing and no order has the name, so that a new order's files would replace none.
pub fn is_a_free_name(namesake: &Path) -> bool {
    let job_file = job_file::path_for(namesake);
    !job_file.exists() && !job_file::drawing_for(&job_file).exists()
}

impl Draft {
    /// The order's job file, with the flags of a command line written into it.
    pub fn new(line: &CommandLine, group: &Group) -> Result<Self> {
        let listed = group.drawings.iter().filter(|drawing| !group.added.contains(drawing)).cloned().collect();
        let mut draft = Self {
            group: group.clone(),
            line: line.clone(),
            choices: Choices::new(group.drawings.clone()),
            earlier: Vec::new(),
            undone: Vec::new(),
            on_disk: None,
            saved: Choices::new(listed),
            saved_sheets: Vec::new(),
        };
        draft.follow_disk()?;
        draft.earlier.clear();
        if group.list.is_some() {
            draft.put_drawings(group.drawings.clone())?;
        }
        draft.take_typed(line)?;
        draft.sources()?;
        Ok(draft)
    }

    /// Another order, with the same settings file.
    pub fn beside(&self, group: &Group) -> Result<Self> {
        Self::new(&self.line, group)
    }

    /// A new order with no drawings, which is cut as this one is.
    pub fn order_like(&self, namesake: PathBuf) -> Result<Self> {
        let mut order = self.beside(&Group::order(namesake, Vec::new(), &[])?)?;
        let mut file: DocumentMut = self.choices.text.parse()?;
        let of_drawings = FLAGS.iter().filter(|flag| flag.is_per_drawing || belongs_to_a_drawing(flag));
        for key in of_drawings.map(|flag| flag.name).chain(["edits", "operations"]) {
            job_text::set(&mut file, key, None);
        }
        (order.choices.text, order.choices.confirmed) = (file.to_string(), self.choices.confirmed.clone());
        Ok(order)
    }

    /// Makes an order of this name of a job that is one drawing. What was chosen for that stays its own.
    pub fn into_order(self, namesake: PathBuf) -> Result<Self> {
        let drawing = &self.group.namesake;
        let mut order = self.order_like(namesake)?;
        order.put_drawings(vec![drawing.clone()])?;
        order.adopt(&self.sheets());
        if !self.is_saved() {
            order.begin_own(drawing)?;
            order.choices.own.insert(drawing.clone(), self.choices.text.clone());
        }
        Ok(order)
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
    pub fn saved_sheets(&self) -> &[StoredSheet] {
        &self.saved_sheets
    }

    /// Those that are cut are facts, and follow the disk. The others are the operator's to change.
    pub fn sheets(&self) -> Vec<StoredSheet> {
        let Some(arranged) = &self.choices.arranged else { return self.saved_sheets.clone() };
        let mut sheets: Vec<StoredSheet> = self.saved_sheets.iter().filter(|sheet| sheet.cut).cloned().collect();
        let is_cut = |sheet: &StoredSheet| self.saved_sheets.iter().any(|own| own.cut && own.number == sheet.number);
        sheets.extend(arranged.iter().filter(|sheet| !is_cut(sheet)).cloned());
        sheets.sort_by_key(|sheet| sheet.number);
        sheets
    }

    /// Takes up the sheets that its planning has laid out, which is no step to undo.
    pub fn adopt(&mut self, sheets: &[StoredSheet]) {
        self.choices.arranged = Some(sheets.iter().filter(|sheet| !sheet.cut).cloned().collect());
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn is_saved(&self) -> bool {
        self.choices.has_the_files_of(&self.saved) && !self.has_unsaved_pins()
    }

    /// Whether its pinned copies are not those of the job file.
    pub fn has_unsaved_pins(&self) -> bool {
        hand_work(&self.sheets()) != hand_work(&self.saved_sheets)
    }

    /// The choices, as the command line will read them.
    pub fn job(&self) -> Result<Settings> {
        job_file::parse(&self.group.namesake, self.choices.text.as_bytes())
    }

    /// With the settings file as it is now.
    pub fn sources(&self) -> Result<Sources> {
        let sources = Sources::read(&self.line, &self.group.namesake, Some(self.job()?))?.with_sheets(self.sheets());
        Ok(sources.with_confirmed(self.choices.confirmed.clone()).with_own_job_files(self.choices.own.clone()))
    }

    /// The layers that the first drawing is cut with.
    pub fn layers(&self) -> Result<OptionLayers> {
        let sources = self.sources()?;
        self.group.drawings.first().map_or(Ok(sources.layers()), |first| sources.layers_of(first, &self.group))
    }

    /// The options of one of its drawings.
    pub fn options_of(&self, drawing: &Path) -> Result<Options> {
        Ok(self.sources()?.layers_of(drawing, &self.group)?.options(drawing))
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
        let mut layers = sources.layers().0;
        for drawing in &self.group.drawings {
            layers.extend(sources.layers_of(drawing, &self.group)?.0);
        }
        for layer in &layers {
            for (flag, names) in [("post", &mut listed.posts), ("material", &mut listed.materials)] {
                let named = named_in(layer, flag).filter(|name| !names.contains(name));
                names.extend(named);
            }
        }
        Ok(listed)
    }

    /// The post, the material or the stock that the first drawing is cut with.
    pub fn in_force(&self, flag: &str) -> Result<Option<String>> {
        Ok(self.layers()?.0.iter().find_map(|layer| named_in(layer, flag)))
    }

    /// Goes one step back, if there is one.
    pub fn undo(&mut self) {
        let last = self.earlier.pop().map(|choices| self.swap(choices));
        self.undone.extend(last);
    }

    /// Takes the last step that was undone once more.
    pub fn redo(&mut self) {
        let last = self.undone.pop().map(|choices| self.swap(choices));
        self.earlier.extend(last);
    }

    /// The earlier steps were for other sheets than are now to be cut.
    pub fn forget_steps(&mut self) {
        self.earlier.clear();
        self.undone.clear();
    }

    /// A post or a material that the operator has just chosen needs no warning, whatever it beats.
    pub fn confirm(&mut self, flag: &str, value: &str) {
        self.choices.confirmed.retain(|(other, _)| other != flag);
        self.choices.confirmed.push((flag.into(), value.into()));
    }

    /// Makes all of some changes as one step to undo, or none of them.
    pub fn in_one_step<T>(&mut self, changes: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mut trial = Self { earlier: Vec::new(), undone: Vec::new(), ..self.clone() };
        let outcome = changes(&mut trial)?;
        let sources = trial.sources()?;
        trial.choices.own.keys().try_for_each(|drawing| sources.layers_of(drawing, &trial.group).map(drop))?;
        trial.choices.own.keys().try_for_each(|drawing| self.begin_own(drawing))?;
        self.replace(trial.choices);
        Ok(outcome)
    }

    /// Changes the order's job file, or that of one of its drawings.
    pub fn change_file(
        &mut self,
        part: Option<&Path>,
        change: impl FnOnce(&mut DocumentMut) -> Result<()>,
    ) -> Result<()> {
        let text = match part {
            Some(drawing) => {
                self.begin_own(drawing)?;
                self.choices.own.entry(drawing.into()).or_default()
            }
            None => &mut self.choices.text,
        };
        let mut file: DocumentMut = text.parse()?;
        change(&mut file)?;
        *text = file.to_string();
        Ok(())
    }

    /// Gives a key of the order's job file a value that the page did not type, or takes it out.
    pub fn put(&mut self, flag: &str, value: Option<toml_edit::Value>) -> Result<()> {
        self.change_file(None, |file| {
            job_text::set(file, flag, value);
            Ok(())
        })
    }

    /// From now on a drawing's own job file is among the choices, also among the earlier ones.
    fn begin_own(&mut self, drawing: &Path) -> Result<()> {
        if !self.saved.own.contains_key(drawing) {
            let text = own_text(drawing)?;
            for choices in self.earlier.iter_mut().chain(&mut self.undone).chain([&mut self.choices, &mut self.saved]) {
                choices.own.insert(drawing.into(), text.clone());
            }
        }
        Ok(())
    }

    /// Refuses two drawings of one name.
    pub fn put_drawings(&mut self, drawings: Vec<PathBuf>) -> Result<()> {
        self.group.drawings = Group::order(self.group.namesake.clone(), drawings, &[])?.drawings;
        self.choices.drawings.clone_from(&self.group.drawings);
        Ok(())
    }

    fn swap(&mut self, choices: Choices) -> Choices {
        self.group.drawings.clone_from(&choices.drawings);
        std::mem::replace(&mut self.choices, choices)
    }

    fn replace(&mut self, choices: Choices) {
        if choices != self.choices {
            let last = self.swap(choices);
            self.earlier.push(last);
            self.earlier.drain(..self.earlier.len().saturating_sub(MOST_STEPS));
            self.undone.clear();
        }
    }

    /// Takes up the files that something else has changed, as one more step to undo. Gives whether that has set aside
    /// choices that were not saved.
    pub fn follow_disk(&mut self) -> Result<bool> {
        let (mut saved, mut next, mut sets_aside) = (self.saved.clone(), self.choices.clone(), false);
        let mut take_up = |known: &mut String, chosen: &mut String, found: String| {
            if found != *known {
                sets_aside |= chosen != known && *chosen != found;
                (*known, *chosen) = (found.clone(), found);
            }
        };
        for (drawing, known) in &mut saved.own {
            take_up(known, next.own.entry(drawing.clone()).or_default(), own_text(drawing)?);
        }
        let bytes = job_file::bytes(&self.group.namesake)?;
        if bytes != self.on_disk {
            let job = job_file::parse(&self.group.namesake, bytes.as_deref().unwrap_or(job_text::EMPTY.as_bytes()))?;
            take_up(&mut saved.text, &mut next.text, job_text::without_order(job.source())?);
            if let Some(members) = self.members_of(&job) {
                let unsaved: Vec<PathBuf> =
                    next.drawings.iter().filter(|own| !saved.drawings.contains(own)).cloned().collect();
                saved.drawings = Group::order(self.group.namesake.clone(), members.clone(), &[])?.drawings;
                next.drawings = Group::order(self.group.namesake.clone(), members, &unsaved)?.drawings;
            }
            if job.order().sheets != self.saved_sheets {
                sets_aside |= self.has_unsaved_pins();
                next.arranged = None;
            }
            (self.on_disk, self.saved_sheets) = (bytes, job.order().sheets.clone());
        }
        self.saved = saved;
        if sets_aside || !next.has_the_files_of(&self.choices) {
            self.replace(next);
        } else {
            self.choices = next;
        }
        Ok(sets_aside)
    }

    /// The drawings that a job file lists. Those that the order has already are spelt as it has them.
    fn members_of(&self, job: &Settings) -> Option<Vec<PathBuf>> {
        let lists_any = self.group.is_order() && !job.order().drawings.is_empty();
        let members = lists_any.then(|| order_file::members(&self.group.namesake, job, None))??;
        let as_known = |member: PathBuf| {
            let whole = resolved(&member);
            self.choices.drawings.iter().find(|known| resolved(known) == whole).cloned().unwrap_or(member)
        };
        Some(members.into_iter().map(as_known).collect())
    }

    /// Writes the job files of the drawings that have been corrected.
    pub fn store_corrections(&mut self) -> Result<()> {
        for (drawing, text) in &self.choices.own {
            if self.saved.own.get(drawing) != Some(text) {
                job_file::write(drawing, text)?;
                self.saved.own.insert(drawing.clone(), text.clone());
            }
        }
        Ok(())
    }

    /// Writes the job files, with these sheets.
    pub fn store(&mut self, sheets: &[StoredSheet]) -> Result<()> {
        self.store_corrections()?;
        job_file::write(&self.group.namesake, &job_text::with_order(&self.choices.text, &self.group, sheets)?)?;
        self.after_storing()
    }

    /// The job file has just been written from these choices.
    pub fn after_storing(&mut self) -> Result<()> {
        self.on_disk = job_file::bytes(&self.group.namesake)?;
        let job = job_file::parse(&self.group.namesake, self.on_disk.as_deref().unwrap_or(job_text::EMPTY.as_bytes()))?;
        self.saved_sheets.clone_from(&job.order().sheets);
        self.choices.arranged = None;
        self.saved = Choices { own: std::mem::take(&mut self.saved.own), ..self.choices.clone() };
        Ok(())
    }
}

/// The text of a drawing's job file, or of an empty one.
fn own_text(drawing: &Path) -> Result<String> {
    Ok(job_file::read(drawing)?.map_or(job_text::EMPTY.into(), |job| job.source().into()))
}
