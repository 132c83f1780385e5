//! The workbench's page, put together from the files in `page/`.

use super::fields;
use super::routes::LONGEST_DROP;
use crate::report::html::{self, Script};

/// Each module by the name of its file.
macro_rules! scripts {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("page/", $name, ".js")))),*] };
}

const SCRIPTS: &[Script] = scripts![
    "boxes",
    "clearance",
    "contours",
    "copies",
    "files",
    "held",
    "machine",
    "main",
    "materials",
    "options",
    "orders",
    "paper",
    "parts",
    "rack",
    "restart",
    "server",
    "shapes",
    "sheets",
    "show",
    "state",
    "status"
];

/// It has no job in it, and asks for one.
pub fn page() -> String {
    let body = include_str!("page/workbench.html")
        .replace("<!--STOCK-->", &fields::single("stock"))
        .replace("<!--EVERYDAY-->", &fields::everyday())
        .replace("<!--FURTHER-->", &fields::further())
        .replace("<!--MEGABYTES-->", &(LONGEST_DROP / 1_000_000).to_string());
    html::page(&body, concat!(include_str!("page/workbench.css"), include_str!("page/paper.css")), SCRIPTS, "")
}
