//! The settings file and the job file, version 1. `docs/settings.md` and `docs/workbench.md` describe them.

use super::edit::Edit;
use super::material::Material;
use super::operation::Operation;
use super::options::flag_named;
use super::order_file::{self, OrderFile};
use super::prices::ShopPrices;
use super::stored::Stored;
use crate::notice::{Kind, Notice, did_you_mean};
use std::collections::BTreeMap;
use toml::{Spanned, Value};

/// A `dxf2nc.toml`: options by their flags' names, post variables, and the shop's materials.
#[derive(Clone, Debug)]
pub struct Settings {
    file: Stored,
    options: Vec<StoredOption>,
    variables: Vec<(String, String)>,
    materials: Vec<Material>,
    operations: Vec<Operation>,
    prices: Option<ShopPrices>,
    /// `None` unless it is a job file.
    edits: Option<Vec<Edit>>,
    order: OrderFile,
}

#[derive(Clone, Debug)]
struct StoredOption {
    name: String,
    words: Vec<String>,
    line: usize,
}

/// One value or a list of them, as they would be typed.
fn words(value: &Value) -> Option<Vec<String>> {
    match value {
        Value::Array(values) => values.iter().map(word).collect(),
        one => Some(vec![word(one)?]),
    }
}

/// Post variables, from a table or from words such as `KEY=VALUE`.
fn variables(value: &Value) -> Option<Vec<(String, String)>> {
    let assignment = |word: &String| word.split_once('=').map(|(key, value)| (key.trim().into(), value.trim().into()));
    match value {
        Value::Table(table) => table.iter().map(|(key, value)| Some((key.clone(), word(value)?))).collect(),
        other => words(other)?.iter().map(assignment).collect(),
    }
}

fn word(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Integer(_) | Value::Float(_) | Value::Boolean(_) => Some(value.to_string()),
        _ => None,
    }
}

impl Settings {
    /// Reads a settings file; `name` is for messages, and `known` are the names of the options.
    pub fn read(name: &str, bytes: &[u8], known: &[&str]) -> Result<Self, Notice> {
        Self::of(Stored::new(Kind::BadSettings, name, bytes), None, known)
    }

    /// Reads a job file: settings for one drawing, which may also hold edits.
    pub fn read_job(name: &str, bytes: &[u8], known: &[&str]) -> Result<Self, Notice> {
        let file = Stored::new(Kind::BadSettings, name, bytes);
        let edits = Edit::read_all(&file)?;
        let order = OrderFile::read(&file)?;
        let mut job = Self { order, ..Self::of(file, Some(edits), known)? };
        job.operations.iter_mut().for_each(|operation| operation.overrules = true);
        Ok(job)
    }

    fn of(file: Stored, edits: Option<Vec<Edit>>, known: &[&str]) -> Result<Self, Notice> {
        let mut settings = Self {
            options: Vec::new(),
            variables: Vec::new(),
            materials: Material::read_all(&file)?,
            operations: Operation::read_all(&file)?,
            prices: ShopPrices::read(&file)?,
            edits,
            order: OrderFile::default(),
            file,
        };
        for (key, value) in settings.file.parse::<BTreeMap<Spanned<String>, Value>>()? {
            settings.add(&key, &value, known)?;
        }
        Ok(settings)
    }

    /// Takes in one key from the top of the file.
    fn add(&mut self, key: &Spanned<String>, value: &Value, known: &[&str]) -> Result<(), Notice> {
        let (line, name) =
            (self.file.line_at(key.span().start), key.get_ref().replace('_', "-").replace("color", "colour"));
        let mistake = |what: String, advice: &str| self.file.mistake(line, &what, advice);
        let misshapen = || {
            mistake(format!("`{name}` has the wrong kind of value"), "Give a number, true or false, or text in quotes.")
        };
        match name.as_str() {
            "format" | "materials" | "operations" | "prices" => {}
            key if order_file::KEYS.contains(&key) && self.edits.is_some() => {}
            "set" | "variables" if value.is_table() => self.variables.extend(variables(value).ok_or_else(misshapen)?),
            _ if self.option(&name).is_some() => {
                return Err(mistake(format!("`{name}` is set twice"), "Take one out."));
            }
            unknown if !known.contains(&unknown) => {
                let advice = did_you_mean(unknown, known.iter().copied().chain(["materials", "operations", "prices"]))
                    + "The keys are the flags that `dxf2nc --help` lists; a post's variables go under [set].";
                return Err(mistake(format!("unknown key `{}`", key.get_ref()), &advice));
            }
            "set" => self.variables.extend(variables(value).ok_or_else(misshapen)?),
            _ if value.is_table() && flag_named(&name).is_some_and(|flag| flag.is_per_drawing) => {
                let words =
                    variables(value).ok_or_else(misshapen)?.into_iter().map(|(of, count)| format!("{of}={count}"));
                self.options.push(StoredOption { name, words: words.collect(), line });
            }
            _ => {
                let words = words(value).ok_or_else(misshapen)?;
                self.options.push(StoredOption { name, words, line });
            }
        }
        Ok(())
    }

    fn option(&self, name: &str) -> Option<&StoredOption> {
        self.options.iter().find(|option| option.name == name)
    }

    /// Each option's name, and its values as they would be typed after its flag.
    pub fn options(&self) -> impl Iterator<Item = (&str, &[String])> {
        self.options.iter().map(|option| (option.name.as_str(), option.words.as_slice()))
    }

    /// The post variables and their values.
    pub fn variables(&self) -> impl Iterator<Item = (&str, &str)> {
        self.variables.iter().map(|(key, value)| (key.as_str(), value.as_str()))
    }

    /// The shop's own materials.
    pub fn materials(&self) -> &[Material] {
        &self.materials
    }

    /// What to do with each layer and colour, in order.
    pub fn operations(&self) -> &[Operation] {
        &self.operations
    }

    pub(crate) fn prices(&self) -> Option<ShopPrices> {
        self.prices
    }

    /// A job file's edits, in order.
    pub fn edits(&self) -> &[Edit] {
        self.edits.as_deref().unwrap_or_default()
    }

    /// A job file's drawings and sheets.
    pub(crate) fn order(&self) -> &OrderFile {
        &self.order
    }

    /// The file's text, whatever its encoding was.
    pub fn source(&self) -> &str {
        &self.file.text
    }

    /// One of its materials, as the lines that define it in another settings file.
    pub fn material_as_toml(&self, name: &str) -> Option<String> {
        let mut file: toml::Table = self.file.parse().ok()?;
        file.retain(|key, _| key == "materials");
        let materials = file.get_mut("materials")?.as_table_mut()?;
        materials.retain(|key, _| key.to_lowercase() == name.to_lowercase());
        (!materials.is_empty()).then(|| toml::to_string(&file).ok())?
    }

    /// A fault in the value of an option or a variable, as a notice that names the file and the line.
    pub fn mistake(&self, key: &str, what: &str, advice: &str) -> Notice {
        let line = self.option(key).map_or_else(|| self.file.line_of_key(key), |option| option.line);
        self.file.mistake(line, what, advice)
    }
}
