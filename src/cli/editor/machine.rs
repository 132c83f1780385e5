//! The set-up of a machine: what its page shows, and writing that into the settings file.

use super::materials;
use super::shop_folder::{ShopFolder, make_folder, plain_name};
use super::typing::{as_flag_value, plain_number};
use crate::cli::disk::{folder_of, resolved};
use crate::cli::inputs::config::{self, NO_MATERIAL};
use crate::cli::inputs::job_text::{as_toml, path_from, put_value, set};
use crate::cli::shop::{launcher, settings_text};
use crate::post::Post;
use crate::settings::{Form, Material, Settings, Source, flag_named};
use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::path::Path;
use toml_edit::DocumentMut;

/// The icon follows the settings, whatever they come to hold, so its name says nothing of them.
const ICON_LABEL: &str = "dxf2nc";
const PRICES: [&str; 6] = ["metal_per_kg", "machine_per_hour", "per_pierce", "per_sheet", "setup", "markup_percent"];

/// The page's form, as it was typed. An empty value takes its key out.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MachineForm {
    post: String,
    variables: BTreeMap<String, String>,
    /// `mm` or `inch`, or empty for each drawing's own.
    units: String,
    table: String,
    stock: String,
    material: String,
    /// One of the places that were offered, or the name of a folder in the shop's.
    output: String,
    prices: BTreeMap<String, String>,
}

fn value_in(settings: Option<&Settings>, flag: &str) -> String {
    let found = settings.and_then(|file| file.options().find(|&(name, _)| name == flag));
    found.map(|(_, words)| words.join(", ")).unwrap_or_default()
}

/// The posts that are built in, and the shop's own if it has one.
fn posts(shop: &ShopFolder, settings: Option<&Settings>) -> Result<Vec<(String, Post)>> {
    let mut all = Vec::new();
    for name in Post::built_in_names() {
        all.push((name.to_string(), Post::built_in(name)?));
    }
    let own = value_in(settings, "post");
    if !own.is_empty() && !all.iter().any(|(name, _)| *name == own) {
        let found = config::name_from("post", &Source::SettingsFile(shop.settings_path()), own.clone());
        all.push((own, config::post(&found)?));
    }
    Ok(all)
}

/// What the page needs to offer a post.
pub fn post_to_json(name: &str, post: &Post) -> Value {
    json!({
        "name": name,
        "description": post.description(),
        "checked": post.checked(),
        "cutter": post.machine().defaults.cutter.map(|cutter| cutter.name()),
        "variables": post.declared_variables(),
    })
}

/// The roots of the sticks and the shares that this computer has at present.
fn drives() -> Vec<String> {
    if cfg!(windows) {
        return ('D'..='Z').map(|letter| format!("{letter}:\\")).filter(|root| Path::new(root).is_dir()).collect();
    }
    let user = std::env::var_os("USER").unwrap_or_else(|| "nobody".into());
    let mounts =
        ["/media", "/run/media"].into_iter().filter_map(|folder| Path::new(folder).join(&user).read_dir().ok());
    let mut all: Vec<String> = mounts.flatten().flatten().map(|mount| format!("{}/", mount.path().display())).collect();
    all.sort();
    all
}

/// The settings as the page shows them, and all that it may choose from.
pub fn to_json(shop: &ShopFolder) -> Result<Value> {
    let settings = shop.settings()?;
    let settings = settings.as_ref();
    let file: toml::Table = settings.map_or("", Settings::source).parse()?;
    let flags = ["post", "output-units", "table", "stock", "material", "output"];
    Ok(json!({
        "folder": std::path::absolute(&shop.folder)?.display().to_string(),
        "values": BTreeMap::from(flags.map(|flag| (flag, value_in(settings, flag)))),
        "variables": BTreeMap::from_iter(settings.iter().flat_map(|file| file.variables())),
        "prices": file.get("prices"),
        "posts": Vec::from_iter(posts(shop, settings)?.iter().map(|(name, post)| post_to_json(name, post))),
        "drives": drives(),
        "materials": materials::to_json(settings.map_or(&[], Settings::materials))?,
        "material_values": materials::values_to_json(),
    }))
}

/// Writes the form into the settings, whose other keys and comments stay. It makes the icon too, or renews it.
pub fn store(shop: &ShopFolder, form: &MachineForm) -> Result<Value> {
    let settings = shop.settings()?;
    let settings = settings.as_ref();
    let found = posts(shop, settings)?.into_iter().find(|(name, _)| *name == form.post);
    let (_, post) = found.context("choose the controller that your table has.")?;
    let mut file: DocumentMut =
        settings.map_or_else(|| settings_text(&form.post, None, None), |own| own.source().into()).parse()?;
    set(&mut file, "post", Some(form.post.as_str().into()));
    put_variables(&mut file, post, &form.variables)?;

    for (flag, typed) in [("output-units", &form.units), ("table", &form.table), ("stock", &form.stock)] {
        // What is unchanged keeps the units that it was stored in.
        if *typed != value_in(settings, flag) {
            let value =
                as_flag_value(flag_named(flag).map_or(&Form::Text, |flag| &flag.form), typed, form.units == "inch");
            set(&mut file, flag, (!value.is_empty()).then(|| value.into()));
        }
    }
    if form.material != value_in(settings, "material") {
        let material = Some(form.material.as_str()).filter(|name| !["", NO_MATERIAL].contains(name));
        material.map(|name| Material::named(name, settings.map_or(&[], Settings::materials))).transpose()?;
        set(&mut file, "material", material.map(Into::into));
    }
    put_prices(&mut file, &form.prices)?;
    if form.output != value_in(settings, "output") {
        set(&mut file, "output", output(shop, form.output.trim())?.map(Into::into));
    }
    shop.store_settings(&file)?;
    let warnings = Vec::from_iter(renew_icon(shop).err().map(|error| format!("{error:#}")));
    Ok(json!({ "done": "The machine is saved.", "warnings": warnings }))
}

/// Settings that are named have an icon of their own, if they need one.
fn renew_icon(shop: &ShopFolder) -> Result<()> {
    if !shop.has_named_settings() {
        let (folder, settings) = (std::path::absolute(&shop.folder)?, std::path::absolute(shop.settings_path())?);
        launcher::write(&folder, ICON_LABEL, &settings).context("no icon was made")?;
    }
    Ok(())
}

fn put_variables(file: &mut DocumentMut, mut post: Post, typed: &BTreeMap<String, String>) -> Result<()> {
    let given = |key: &str| typed.get(key).map(|value| value.trim()).filter(|value| !value.is_empty());
    for variable in post.declared_variables().iter().filter(|variable| variable.is_required) {
        ensure!(given(&variable.key).is_some(), "this controller needs a value for {}.", variable.key);
    }
    let mut values = BTreeMap::new();
    for (key, value) in typed.keys().filter_map(|key| Some((key, given(key)?))) {
        post.set(key, value)?;
        values.insert(key.as_str(), value.to_string());
    }
    let (spelling, other) = if file.contains_key("variables") { ("variables", "set") } else { ("set", "variables") };
    file.remove(other);
    put_table(file, spelling, &values);
    Ok(())
}

fn put_prices(file: &mut DocumentMut, typed: &BTreeMap<String, String>) -> Result<()> {
    let mut values = BTreeMap::new();
    for key in PRICES {
        let Some(text) = typed.get(key).map(|text| text.trim()).filter(|text| !text.is_empty()) else { continue };
        let price = plain_number(text)
            .with_context(|| format!("\"{text}\" is no price. Give a plain number, such as 1.25."))?;
        values.insert(key, price.to_string());
    }
    put_table(file, "prices", &values);
    Ok(())
}

/// Gives a table just these keys. One that stays keeps its comments.
fn put_table(file: &mut DocumentMut, name: &str, values: &BTreeMap<&str, String>) {
    let mut table = file.remove(name).and_then(|item| item.into_table().ok()).unwrap_or_default();
    table.retain(|key, _| values.contains_key(key));
    for (key, value) in values {
        put_value(&mut table, key, as_toml(value));
    }
    if !table.is_empty() {
        file[name] = table.into();
    }
}

/// The settings' value for a drive that is there, or for a folder in the shop's, which is made.
fn output(shop: &ShopFolder, typed: &str) -> Result<Option<String>> {
    if typed.is_empty() {
        return Ok(None);
    } else if drives().iter().any(|drive| drive == typed) {
        return Ok(Some(typed.into()));
    }
    let folder = shop.folder.join(plain_name(typed)?);
    make_folder(&folder)?;
    Ok(Some(path_from(&resolved(folder_of(&shop.settings_path())), &folder) + "/"))
}
