//! The workbench as a shop's week has it: the set-up, orders, sheets that are arranged by hand, and paper.

mod by_hand;
mod early;
mod first_order;
mod guards;
mod parts;
mod pointer;
mod set_up;

use crate::support::*;
use serde_json::{Value, json};

const STEEL: &str = "hypertherm45-steel-6.4";
const KERF: f64 = 1.68;

/// A part's name, its outline, and the centre and the radius of its hole.
type Part = (&'static str, &'static [Xy], (Xy, f64));

const PARTS: [Part; 6] = [
    ("base", &[(0.0, 0.0), (160.0, 0.0), (160.0, 110.0), (0.0, 110.0)], ((35.0, 35.0), 18.0)),
    ("gusset", &[(0.0, 0.0), (150.0, 0.0), (150.0, 20.0), (20.0, 150.0), (0.0, 150.0)], ((35.0, 35.0), 18.0)),
    ("strap", &[(0.0, 0.0), (220.0, 0.0), (220.0, 70.0), (0.0, 70.0)], ((35.0, 35.0), 18.0)),
    (
        "angle",
        &[(0.0, 0.0), (150.0, 0.0), (150.0, 80.0), (80.0, 80.0), (80.0, 140.0), (0.0, 140.0)],
        ((35.0, 35.0), 18.0),
    ),
    ("cap", &[(0.0, 0.0), (100.0, 0.0), (100.0, 100.0), (0.0, 100.0)], ((35.0, 35.0), 18.0)),
    ("tag", &[(0.0, 0.0), (120.0, 0.0), (110.0, 80.0), (0.0, 80.0)], ((35.0, 35.0), 18.0)),
];
/// Every part has metal here.
const ON_THE_METAL: Xy = (68.0, 40.0);

fn drawing(name: &str) -> String {
    with_part(Sheet::new(), &json!({"drawing": name, "turn": [1, 0], "shift": [0, 0]})).dxf()
}

/// Where a place of a drawing lies on a stored copy.
fn on_copy(copy: &Value, (x, y): Xy) -> Xy {
    let [(cos, sin), shift]: [Xy; 2] = ["turn", "shift"].map(|key| serde_json::from_value(copy[key].clone()).unwrap());
    (x * cos - y * sin + shift.0, x * sin + y * cos + shift.1)
}

fn with_part(sheet: Sheet, copy: &Value) -> Sheet {
    let (_, corners, (centre, radius)) = PARTS.iter().find(|(name, ..)| copy["drawing"] == *name).unwrap();
    let (x, y) = on_copy(copy, *centre);
    sheet.polygon(&Vec::from_iter(corners.iter().map(|&corner| on_copy(copy, corner)))).circle(x, y, *radius)
}

/// The sheets that an order's file has.
fn stored_sheets(shop: &Shop, order: &str) -> Vec<Value> {
    let file: toml::Table = shop.read(&format!("{order}.job.toml")).parse().unwrap();
    serde_json::from_value(json!(file["sheets"])).unwrap()
}

fn copies_of(sheet: &Value) -> &[Value] {
    sheet["copies"].as_array().unwrap()
}

/// A judge that knows only the parts, and the places that a sheet gives them.
fn judge_of(sheet: &Value) -> Judge {
    Judge::new(copies_of(sheet).iter().fold(Sheet::new(), with_part).dxf()).kerf(KERF)
}

/// A shop that is set up, and has the drawings of all the parts.
fn shop(settings: &str) -> Shop {
    let shop = Shop::new();
    shop.put(
        "dxf2nc.toml",
        format!("format = 1\npost = 'linuxcnc'\nmaterial = '{STEEL}'\neffort = 'quick'\n{settings}\n"),
    );
    for (name, ..) in PARTS {
        shop.put(&format!("{name}.dxf"), drawing(name));
    }
    shop
}
