//! The metal that an order may be cut from: new sheets of some sizes, and remnants.

use super::form::{Form, Value};
use super::material::Material;
use super::units::parse_size;
use serde::{Deserialize, Serialize};
use std::ffi::OsStr;
use std::sync::Arc;

/// Each further size is tried for every sheet.
const MOST_SIZES: usize = 8;
/// Two thicknesses that differ by less than this many millimetres are one plate, named in inches and in mm.
const SAME_THICKNESS: f64 = 0.1;
/// What a saved remnant begins with: a DXF comment, whose text goes on with a [`RemnantHead`] in JSON.
const HEAD: &str = "999\r\ndxf2nc remnant ";
const FORMAT: u32 = 1;

/// The value of `--stock`: at least one size.
#[derive(Clone, Debug, PartialEq)]
pub struct StockSizes(pub Vec<[f64; 2]>);

impl Value for StockSizes {
    fn read(form: &Form, word: &OsStr) -> Result<Self, String> {
        let one = <[f64; 2]>::read(form, word);
        let several: Option<Vec<[f64; 2]>> = word.to_string_lossy().split([',', ';']).map(parse_size).collect();
        match (one, several) {
            (_, Some(sizes)) if sizes.len() > MOST_SIZES => Err(format!("give at most {MOST_SIZES} sizes")),
            (_, Some(sizes)) => Ok(Self(sizes)),
            (one, None) => one.map(|size| Self(vec![size])),
        }
    }

    fn numbers(&self) -> Vec<f64> {
        self.0.concat()
    }
}

/// A plate that is used once, and before new stock.
#[derive(Clone, Debug, PartialEq)]
pub struct Remnant {
    /// Its size as it was typed, or the name of its file.
    pub name: String,
    pub source: RemnantSource,
    /// `None` if nobody has said what it is made of.
    pub made_of: Option<RemnantHead>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RemnantSource {
    Size([f64; 2]),
    Drawing(Arc<[u8]>),
}

/// What a remnant is made of.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RemnantHead {
    format: u32,
    pub material: Option<String>,
    metal: Option<String>,
    thickness_mm: Option<f64>,
    /// The number of the sheet that it is left of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sheet: Option<usize>,
}

impl RemnantHead {
    pub fn of(material: Option<&Material>) -> Self {
        Self {
            format: FORMAT,
            material: material.map(|material| material.name.clone()),
            metal: material.and_then(|material| material.metal.clone()),
            thickness_mm: material.and_then(|material| material.thickness),
            sheet: None,
        }
    }

    /// The head of a drawing, if it is a saved remnant. The error says what is wrong with it.
    pub fn read(dxf: &[u8]) -> Result<Option<Self>, &'static str> {
        let mut lines = dxf.splitn(3, |&byte| byte == b'\n').map(String::from_utf8_lossy);
        let (Some(_code), Some(comment)) = (lines.next(), lines.next()) else { return Ok(None) };
        let Some(json) = HEAD.lines().last().and_then(|words| comment.strip_prefix(words)) else { return Ok(None) };
        match serde_json::from_str::<Self>(json) {
            Ok(head) if head.format <= FORMAT => Ok(Some(head)),
            Ok(_) => Err("it was saved by a later dxf2nc"),
            Err(_) => Err("the line that names its material is damaged"),
        }
    }

    /// The first lines of a saved remnant.
    pub fn to_bytes(&self) -> Vec<u8> {
        format!("{HEAD}{}\r\n", serde_json::to_string(self).unwrap_or_default()).into()
    }

    /// Whether both may be the same plate. Two rows of a chart are, if they are for one metal and thickness.
    pub fn goes_with(&self, other: &Self) -> bool {
        let (Some(own), Some(theirs)) = (&self.material, &other.material) else { return true };
        let is_as_thick = self.thickness_mm.zip(other.thickness_mm).map(|(a, b)| (a - b).abs() < SAME_THICKNESS);
        let is_the_same_metal = self.metal.as_ref().zip(other.metal.as_ref()).map(|(a, b)| a.eq_ignore_ascii_case(b));
        match (is_as_thick, is_the_same_metal) {
            (Some(false), _) | (_, Some(false)) => false,
            (Some(true), Some(true)) => true,
            _ => own.to_lowercase() == theirs.to_lowercase(),
        }
    }
}
