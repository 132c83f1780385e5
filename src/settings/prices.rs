//! The shop's prices, in its own currency. None is built in.

use super::stored::Stored;
use crate::notice::Notice;
use serde::Deserialize;
use toml::Spanned;

/// No price is higher, in any currency.
const HIGHEST: f64 = 1e12;

/// The `[prices]` of a file. One that is left out is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ShopPrices {
    #[serde(alias = "metal-per-kg")]
    pub metal_per_kg: f64,
    #[serde(alias = "machine-per-hour")]
    pub machine_per_hour: f64,
    #[serde(alias = "per-pierce")]
    pub per_pierce: f64,
    #[serde(alias = "per-sheet")]
    pub per_sheet: f64,
    pub setup: f64,
    #[serde(alias = "markup-percent")]
    pub markup_percent: f64,
}

#[derive(Deserialize)]
struct PricesKey {
    prices: Option<Spanned<ShopPrices>>,
}

impl ShopPrices {
    /// Those of a file, if it has any, or the first mistake among them.
    pub(super) fn read(file: &Stored) -> Result<Option<Self>, Notice> {
        let Some(table) = file.parse::<PricesKey>()?.prices else { return Ok(None) };
        let Self { metal_per_kg, machine_per_hour, per_pierce, per_sheet, setup, markup_percent } = *table.get_ref();
        let all = [metal_per_kg, machine_per_hour, per_pierce, per_sheet, setup, markup_percent];
        if !all.iter().all(|price| (0.0..HIGHEST).contains(price)) {
            return Err(file.mistake(file.line_at(table.span().start), "a price is out of range", "Give 0 or more."));
        }
        Ok(Some(table.into_inner()))
    }
}
