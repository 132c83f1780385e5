//! A week of shop work: the program that gets loaded is the one that was meant.

mod files;
mod orders;
mod page;
mod random;
mod restarts;

use crate::support::*;

pub const THIN: &str = "hypertherm45-steel-3";
pub const THICK: &str = "hypertherm85-steel-12";

pub fn plate(width: f64, height: f64) -> String {
    Sheet::new().rectangle(20.0, 20.0, width, height).dxf()
}

/// A shop whose icon has these settings, for LinuxCNC and a quick search.
pub fn shop(settings: &str) -> Shop {
    let shop = Shop::new();
    shop.put("dxf2nc.toml", format!("format = 1\npost = \"linuxcnc\"\neffort = \"quick\"\n{settings}\n"));
    shop
}

pub fn job_file(lines: &str) -> String {
    format!("format = 1\n{lines}\n")
}

/// The programs in a folder of the shop, by name.
pub fn programs(shop: &Shop, folder: &str) -> Vec<String> {
    let files =
        std::fs::read_dir(shop.path(folder)).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = files.filter(|name| name.ends_with(".ngc")).collect();
    names.sort();
    names
}
