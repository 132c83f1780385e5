//! Puts the job files behind the flags that were typed, and the settings file behind both.

use super::config::{self, FILE_NAME, UnknownName};
use super::group::Group;
use super::overruled::{self, Confirmed};
use super::{job_file, job_text, remnants};
use crate::cli::disk::{folder_of, resolved};
use crate::cli::line::CommandLine;
use crate::cli::terminal::Usage;
use crate::notice::{Kind, Notice};
use crate::post::Post;
use crate::settings::{Given, Material, OptionLayer, OptionLayers, Options, Settings, Source, StoredSheet};
use anyhow::{Context, Result, bail, ensure};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// All that one order is converted with.
pub struct Merged {
    pub group: Group,
    /// The sheets that its job file has.
    pub sheets: Vec<StoredSheet>,
    /// Each drawing, with its options. There is at least one.
    pub drawings: Vec<(PathBuf, Options)>,
    pub post: Post,
    /// The post's variables that are set.
    variables: BTreeMap<String, String>,
    /// The settings file that was used.
    pub settings: Option<PathBuf>,
    /// The job files that were used, and what each holds in words.
    pub job_files: Vec<(PathBuf, String)>,
    /// What there is to say of those files.
    pub warnings: Vec<Notice>,
    /// The desktop launcher has started us.
    pub is_launched: bool,
    /// Quantities were typed for this run alone.
    pub has_passing_quantities: bool,
}

impl Merged {
    /// The options that hold for the order as a whole, which are those of its first drawing.
    pub fn options(&self) -> &Options {
        &self.drawings[0].1
    }

    /// The post as it was named.
    pub fn post_name(&self) -> &str {
        self.options().post.as_deref().unwrap_or_default()
    }

    /// Whether any of the drawings refuses warnings.
    pub fn is_strict(&self) -> bool {
        self.drawings.iter().any(|(_, options)| options.strict)
    }

    /// Adds one more drawing to the same sheets.
    fn take_in(&mut self, other: Self) -> Result<()> {
        ensure!(
            self.post_name() == other.post_name() && self.variables == other.variables,
            "{} and {} cannot share a sheet, since they differ in their post or its variables. Give one for all, or make \
             their job files agree.",
            self.drawings[0].0.display(),
            other.drawings[0].0.display()
        );
        self.drawings.extend(other.drawings);
        add_new(&mut self.job_files, other.job_files);
        add_new(&mut self.warnings, other.warnings);
        Ok(())
    }
}

fn add_new<T: PartialEq>(all: &mut Vec<T>, more: Vec<T>) {
    for item in more {
        if !all.contains(&item) {
            all.push(item);
        }
    }
}

/// The command line, the job file and the settings file, still apart.
#[derive(Clone)]
pub struct Sources {
    typed: OptionLayer,
    /// The order's own, or that of its only drawing.
    job: Option<OptionLayer>,
    settings: Option<OptionLayer>,
    sheets: Vec<StoredSheet>,
    confirmed: Vec<Confirmed>,
    /// Texts that stand in for the job files of some of an order's drawings.
    own_job_files: BTreeMap<PathBuf, String>,
    is_launched: bool,
}

fn job_layer(drawing: &Path, job: Option<Settings>) -> Result<Option<OptionLayer>> {
    Ok(job.map(|job| OptionLayer::of_file(Source::JobFile(job_file::path_for(drawing)), job)).transpose()?)
}

impl Sources {
    /// The command line, with the files that apply to a drawing. Refuses a value in them that its flag would.
    pub fn read(line: &CommandLine, drawing: &Path, job: Option<Settings>) -> Result<Self> {
        let mut settings = None;
        if let Some(path) = config::find(line.options().config.as_deref(), folder_of(drawing)) {
            settings = Some(OptionLayer::of_file(Source::SettingsFile(path.clone()), config::read(&path)?)?);
        }
        Ok(Self {
            typed: line.typed.clone(),
            sheets: job.as_ref().map(|job| job.order().sheets.clone()).unwrap_or_default(),
            job: job_layer(drawing, job)?,
            settings,
            confirmed: Vec::new(),
            own_job_files: BTreeMap::new(),
            is_launched: line.is_launched,
        })
    }

    /// With these sheets in place of the job file's.
    pub fn with_sheets(self, sheets: Vec<StoredSheet>) -> Self {
        Self { sheets, ..self }
    }

    /// With a post and a material that need no warning, whatever they beat.
    pub fn with_confirmed(self, confirmed: Vec<Confirmed>) -> Self {
        Self { confirmed, ..self }
    }

    /// With these texts in place of those drawings' own job files.
    pub fn with_own_job_files(self, own_job_files: BTreeMap<PathBuf, String>) -> Self {
        Self { own_job_files, ..self }
    }

    /// The job file of one of an order's drawings, if it has one.
    pub fn own_job_file(&self, drawing: &Path) -> Result<Option<Settings>> {
        match self.own_job_files.get(drawing) {
            Some(text) => job_file::parse(drawing, text.as_bytes()).map(Some),
            None => job_file::read(drawing),
        }
    }

    /// The values that the job file gives.
    pub fn job_values(&self) -> &[Given] {
        self.job.as_ref().map_or(&[], |job| &job.given)
    }

    /// The text that the job file is to have besides its drawings and sheets, if the order is one that is stored.
    pub fn text_to_store(&self, line: &CommandLine, group: &Group) -> Result<Option<String>> {
        if !group.is_stored && self.sheets.is_empty() {
            return Ok(None);
        }
        let stored = self.job.as_ref().and_then(|job| job.stored.as_ref());
        let mut file: toml_edit::DocumentMut = stored.map_or(job_text::EMPTY, Settings::source).parse()?;
        if group.takes_typed_flags {
            let is_of_copies = |given: &&Given| given.flag.name == "copies";
            let is_for_all = line.typed.given.iter().filter(is_of_copies).any(|given| given.drawing.is_none());
            let has_own = self.job_values().iter().filter(is_of_copies).any(|given| given.drawing.is_some());
            ensure!(
                !(is_for_all && has_own && !group.added.is_empty()),
                "--copies with no name would replace the quantity of every drawing of the order. Name the one that is \
                 added, as in --copies NAME=2."
            );
            job_text::take_typed(&mut file, self.job_values(), line);
        }
        Ok(Some(file.to_string()))
    }

    /// The layers that hold for all the drawings.
    pub fn layers(&self) -> OptionLayers {
        OptionLayers(
            [Some(&self.typed), self.job.as_ref(), self.settings.as_ref()].into_iter().flatten().cloned().collect(),
        )
    }

    /// The layers of one drawing. If it is one of several, its own job file stands behind the order's.
    pub fn layers_of(&self, drawing: &Path, group: &Group) -> Result<OptionLayers> {
        let mut layers = self.layers();
        if group.is_order()
            && let Some(own) = job_layer(drawing, self.own_job_file(drawing)?)?
        {
            layers.0.insert(1 + usize::from(self.job.is_some()), own);
        }
        Ok(layers)
    }

    /// Finds the post and the material, and each drawing's options.
    pub fn merged(&self, group: &Group) -> Result<Merged> {
        let lists_drawings = self.job.iter().flat_map(|job| &job.stored).any(|job| !job.order().drawings.is_empty());
        ensure!(
            !(lists_drawings && group.namesake.is_file()),
            "{} is an order, and {} has its name, so their programs would too. Rename one of them.",
            job_file::path_for(&group.namesake).display(),
            group.namesake.display()
        );
        let mut each = group.drawings.iter().map(|drawing| self.merged_for(drawing, group));
        let mut all = each.next().context("no drawing is named.")??;
        all.has_passing_quantities = !group.takes_typed_flags
            && group.list.is_none()
            && self.typed.given.iter().any(|given| given.flag.name == "copies");
        for other in each {
            all.take_in(other?)?;
        }
        Ok(all)
    }

    fn merged_for(&self, drawing: &Path, group: &Group) -> Result<Merged> {
        let layers = &self.layers_of(drawing, group)?;
        let mut options = layers.options(drawing);
        let Some((post_layer, post)) = layers.in_force("post", drawing) else {
            bail!(Usage(format!(
                "no post is chosen. Give --post NAME, or set one in {FILE_NAME}. `dxf2nc posts` lists them."
            )));
        };
        let post_name = config::name_from("post", &post_layer.source, post.text());
        let mut post = config::post(&post_name).map_err(|error| located(post_layer, "post", error))?;
        let mut warnings = group.warnings.clone();
        let variables = set_variables(&mut post, &post_name, layers, &mut warnings)?;
        options.post = Some(post_name);
        if let Some((layer, given)) = layers.in_force("material", drawing) {
            let name = config::name_from("material", &layer.source, given.text());
            options.material = match config::material(&name, &materials_of(layers)) {
                Err(_) if name == config::NO_MATERIAL => None,
                found => Some(found.map_err(|error| located(layer, "material", error))?),
            };
            options.material_name = Some(name);
        }
        options.remnants = remnants::in_force(layers)?.into_iter().map(|(_, remnant)| remnant).collect();
        warnings.extend(overruled::icon_overruled(layers, drawing, &self.confirmed));
        warnings.extend(overruled::outlived(layers, drawing, &options));

        let mut job_files = Vec::new();
        for layer in &layers.0 {
            if let (Source::JobFile(path), Some(job)) = (&layer.source, &layer.stored) {
                job_files.push((path.clone(), job_file::in_words(job)));
            }
        }
        let settings = self.settings.as_ref().and_then(|layer| layer.source.path()).map(PathBuf::from);
        let drawings = vec![(drawing.into(), options)];
        Ok(Merged {
            group: group.clone(),
            sheets: self.sheets.clone(),
            has_passing_quantities: false,
            drawings,
            post,
            variables,
            settings,
            job_files,
            warnings,
            is_launched: self.is_launched,
        })
    }
}

/// The shop's own materials, and the job's.
pub fn materials_of(layers: &OptionLayers) -> Vec<Material> {
    layers.files().flat_map(Settings::materials).cloned().collect()
}

/// Sets the variables of each layer, the weakest first, and gives them. Variables that were set for one machine mean
/// nothing, or something else, on another, so those of a file that names another post are left out.
fn set_variables(
    post: &mut Post,
    post_name: &str,
    layers: &OptionLayers,
    warnings: &mut Vec<Notice>,
) -> Result<BTreeMap<String, String>> {
    let mut variables = BTreeMap::new();
    for layer in layers.0.iter().rev() {
        let (Some(file), Some(path)) = (&layer.stored, layer.source.path()) else {
            for (key, value) in
                layer.value("set", Path::new("")).map(|given| given.alone().variables).unwrap_or_default()
            {
                post.set(&key, &value)?;
                variables.insert(key, value);
            }
            continue;
        };
        if let Some(own) = other_post(layer, post_name).filter(|_| file.variables().next().is_some()) {
            let message = format!("the [set] of {} is for the post {own}, so it is not used", path.display());
            let advice = "Give this post's variables with --set, or other settings with --config FILE.";
            warnings.push(Notice::new(Kind::UnusedVariables, message, advice));
            continue;
        }
        for (key, value) in file.variables() {
            post.set(key, value).map_err(|fault| file.mistake(key, &fault.message, &fault.advice))?;
            variables.insert(key.into(), value.into());
        }
    }
    Ok(variables)
}

/// The post that a layer names, unless that is the `chosen` one.
fn other_post(layer: &OptionLayer, chosen: &str) -> Option<String> {
    let own = config::name_from("post", &layer.source, layer.value("post", Path::new(""))?.text());
    let is_same = own.eq_ignore_ascii_case(chosen) || resolved(own.as_ref()) == resolved(chosen.as_ref());
    (!is_same).then_some(own)
}

/// A stored name that nothing answers to is a mistake on its line of the file.
fn located(layer: &OptionLayer, key: &str, error: anyhow::Error) -> anyhow::Error {
    match (&layer.stored, error.downcast_ref()) {
        (Some(file), Some(UnknownName(fault))) => file.mistake(key, &fault.message, &fault.advice).into(),
        _ => error,
    }
}
