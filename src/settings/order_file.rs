//! What makes a job file an order's: its drawings, and where each copy lies on its sheets.

use super::edit::CutWhen;
use super::stored::Stored;
use crate::notice::Notice;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use toml::Spanned;

/// The keys of a job file that are no options.
pub const KEYS: [&str; 4] = ["edits", "drawings", "sheets", "typed-for"];
/// No layout has nearly so many sheets.
const HIGHEST_NUMBER: usize = 100_000;

/// One sheet of a layout, as it was when its program was written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct StoredSheet {
    /// The number in its program's name, from 1.
    pub number: usize,
    /// It has been cut, and so never changes.
    #[serde(default)]
    pub cut: bool,
    /// The size of a new sheet, or what tells a remnant from any other.
    #[serde(default)]
    pub plate: String,
    /// A checksum of the quantities, the stock and the spacing that it was laid out for.
    pub laid_out_for: String,
    /// A checksum of the parts of each drawing on it, by the drawing's name.
    pub shapes: BTreeMap<String, String>,
    pub copies: Vec<StoredCopy>,
}

/// One copy of one part. The drawing, in millimetres, is turned about its 0,0 and then shifted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredCopy {
    pub drawing: String,
    /// Its number among the drawing's parts, from 1.
    pub part: usize,
    /// The cosine and the sine of the turn, which give the very same program again where an angle would not.
    pub turn: [f64; 2],
    pub shift: [f64; 2],
    /// It stays where it is when the rest is laid out anew.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub pinned: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub when: Option<CutWhen>,
}

impl StoredSheet {
    /// In place of `laid_out_for`, until the sheet is next planned: the operator has just changed it, and every copy stays.
    pub const BY_HAND: &str = "hand";
    /// Likewise: all but its pinned copies are to be laid out anew.
    pub const ANEW: &str = "anew";
}

/// A job file's own keys, besides its edits.
#[derive(Clone, Debug, Default)]
pub struct OrderFile {
    /// Paths from the file's folder. A drawing's own job file has none.
    pub drawings: Vec<String>,
    pub sheets: Vec<StoredSheet>,
    /// For an option such as the feed, the material that was in force when its value was typed.
    pub typed_for: BTreeMap<String, String>,
}

#[derive(Deserialize)]
struct OrderKeys {
    #[serde(default)]
    drawings: Vec<String>,
    #[serde(default)]
    sheets: Vec<Spanned<StoredSheet>>,
    #[serde(default, rename = "typed-for", alias = "typed_for")]
    typed_for: BTreeMap<String, String>,
}

impl OrderFile {
    /// Those keys of a file, or the first mistake among them with its line.
    pub(super) fn read(file: &Stored) -> Result<Self, Notice> {
        let OrderKeys { drawings, sheets, typed_for } = file.parse()?;
        let mut numbers = BTreeSet::new();
        for sheet in &sheets {
            let StoredSheet { number, copies, .. } = sheet.get_ref();
            let fault = if !(1..=HIGHEST_NUMBER).contains(number) || !numbers.insert(*number) {
                "each sheet needs a number of its own, from 1"
            } else if !copies.iter().all(StoredCopy::is_a_place) {
                "a copy on this sheet has a number that is no place"
            } else {
                continue;
            };
            let advice = "Correct it, or delete the sheet if it has not been cut.";
            return Err(file.mistake(file.line_at(sheet.span().start), fault, advice));
        }
        Ok(Self { drawings, sheets: sheets.into_iter().map(Spanned::into_inner).collect(), typed_for })
    }
}

impl StoredCopy {
    /// Whether it has a turn and a shift that a copy can have.
    pub fn is_a_place(&self) -> bool {
        /// Millimetres. No drawing is read that lies further out.
        const FURTHEST: f64 = 1e10;
        const ROUNDING: f64 = 1e-9;
        let [cos, sin] = self.turn;
        self.part > 0 && (cos.hypot(sin) - 1.0).abs() < ROUNDING && self.shift.iter().all(|mm| mm.abs() < FURTHEST)
    }
}
