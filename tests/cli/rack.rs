//! From a part list and the rack to programs and a price.

mod lists;
mod parts;
mod prices;
mod stock;

use crate::support::*;
use serde_json::Value;

const PLASMA: &str = "--post linuxcnc --material hypertherm45-steel-6 --effort quick";
const LASER: &str = "--post grbl --kerf 0.2 --lead-in 2 --effort quick";

fn plate(width: f64, height: f64) -> String {
    Sheet::new().rectangle(0.0, 0.0, width, height).dxf()
}

/// The reports in a shop's folder, by name.
fn reports(shop: &Shop) -> Vec<Value> {
    let names = shop.files().into_iter().filter(|name| name.ends_with(".json"));
    names.map(|name| serde_json::from_str(&shop.read(&name)).unwrap()).collect()
}

fn parts_on_each(shop: &Shop) -> Vec<u64> {
    reports(shop).iter().map(|report| report["parts"].as_u64().unwrap()).collect()
}
