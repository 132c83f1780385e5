//! The orders to go on with: those in the shop's folder, and all that programs were last written for on this computer.

use super::shop_folder::ShopFolder;
use crate::checksum::checksum;
use crate::cli::archive::Archive;
use crate::cli::disk::{folder_of, resolved};
use crate::cli::inputs::group::{Group, name_of};
use crate::cli::inputs::{job_file, order_file};
use crate::cli::outputs::names::suffixed;
use anyhow::{Context, Result};
use chrono::{DateTime, Local};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// More than a busy shop has in a month.
const MOST_LISTED: usize = 200;

/// What each is named after, and when it was last saved; the newest first.
fn namesakes(shop: &ShopFolder) -> Vec<(PathBuf, DateTime<Local>)> {
    let mut newest: HashMap<PathBuf, DateTime<Local>> = HashMap::new();
    let mut note = |namesake: &Path, time: DateTime<Local>| {
        let known = newest.entry(resolved(namesake)).or_insert(time);
        *known = time.max(*known);
    };
    for file in shop.folder.read_dir().into_iter().flatten().flatten() {
        if job_file::is_job_file(&file.path())
            && let Ok(time) = file.metadata().and_then(|facts| facts.modified())
        {
            note(&job_file::drawing_for(&file.path()), time.into());
        }
    }
    for kept in Archive::open().newest_of_each().take(MOST_LISTED) {
        let owner = kept.label().and_then(|label| label.owner).map(PathBuf::from);
        if let Some(owner) = owner.filter(|owner| job_file::as_named(owner).is_file()) {
            note(&owner, DateTime::from_timestamp_millis(kept.written).unwrap_or_default().into());
        }
    }
    let mut all = Vec::from_iter(newest);
    all.sort_by(|a, b| (b.1, &a.0).cmp(&(a.1, &b.0)));
    all.truncate(MOST_LISTED);
    all
}

/// The page knows an order by this, so that it never names a path.
fn id_of(namesake: &Path) -> String {
    format!("{:016x}", checksum(&*namesake.to_string_lossy()))
}

/// What the first page says of each.
pub fn orders(shop: &ShopFolder) -> Vec<Value> {
    let mut all = Vec::new();
    for (namesake, time) in namesakes(shop) {
        let job = job_file::read(&namesake).ok().flatten();
        let sheets = job.as_ref().map_or(&[][..], |job| &job.order().sheets);
        let folder = Some(folder_of(&namesake)).filter(|&folder| folder != resolved(&shop.folder));
        all.push(json!({
            "id": id_of(&namesake),
            "name": name_of(&namesake),
            "folder": folder.and_then(Path::file_name).map(|name| name.to_string_lossy()),
            "time": time.format("%Y-%m-%d %H:%M").to_string(),
            "drawings": job.as_ref().map_or(1, |job| job.order().drawings.len().max(1)),
            "sheets": sheets.len(),
            "cut": sheets.iter().filter(|sheet| sheet.cut).count(),
        }));
    }
    all
}

/// The one with that id.
pub fn group(shop: &ShopFolder, id: &str) -> Result<Group> {
    let found = namesakes(shop).into_iter().find(|(namesake, _)| id_of(namesake) == id);
    let (namesake, _) = found.context("that order is no longer there.")?;
    // From the shop's folder its messages have short paths.
    let in_the_shop = shop.folder.join(namesake.file_name().unwrap_or_default());
    let namesake = if resolved(&in_the_shop) == namesake { in_the_shop } else { namesake };
    order_file::open(&job_file::path_for(&namesake), &[])
}

/// What an order's file says of remnants. Its paths are resolved.
pub struct PlatesOfOrder {
    pub namesake: PathBuf,
    pub remnants: Vec<PathBuf>,
    /// Where it saves what is left of its sheets, and the numbers of those that are not cut.
    saved_as: Option<PathBuf>,
    uncut: Vec<usize>,
}

impl PlatesOfOrder {
    /// Whether a file is what will be left of that sheet, once it is cut.
    pub fn will_leave(&self, file: &Path, sheet: usize) -> bool {
        let is_its_file = |given: &PathBuf| {
            [given.clone(), suffixed(given, &self.namesake, &sheet.to_string())].contains(&resolved(file))
        };
        self.uncut.contains(&sheet) && self.saved_as.as_ref().is_some_and(is_its_file)
    }
}

/// One for each of the recent orders.
pub fn plates_of_orders(shop: &ShopFolder) -> Vec<PlatesOfOrder> {
    let mut all = Vec::new();
    for (namesake, _) in namesakes(shop) {
        let Ok(Some(job)) = job_file::read(&namesake) else { continue };
        let files = |key: &str| {
            let words = job.options().filter(|&(flag, _)| flag == key).flat_map(|(_, words)| words);
            Vec::from_iter(words.map(|word| resolved(&folder_of(&namesake).join(word))))
        };
        let uncut = job.order().sheets.iter().filter(|sheet| !sheet.cut).map(|sheet| sheet.number).collect();
        all.push(PlatesOfOrder { remnants: files("remnant"), saved_as: files("save-remnant").pop(), uncut, namesake });
    }
    all
}
