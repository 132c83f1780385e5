//! An order's part list as CSV, for a spreadsheet.

use super::figures::Report;
use super::part_list::merged;
use crate::notice::{printable, rounded};

/// With this at its start, Excel reads the file as UTF-8.
const BYTE_ORDER_MARK: &str = "\u{feff}";
const HEADINGS: [&str; 10] =
    ["File", "Part", "Material", "Quantity", "Weight kg", "Cut mm", "Pierces", "Time s", "Price each", "Price"];

/// A spreadsheet would work out a cell that begins with one of these, unless it has an apostrophe before it.
const FORMULA_SIGNS: [char; 4] = ['=', '+', '-', '@'];

fn as_text(name: &str) -> String {
    let name = printable(name);
    if name.trim_start().starts_with(FORMULA_SIGNS) { format!("'{name}") } else { name }
}

/// One row for each part of these sheets. A name has its ending, so that `007` or `1-2` is not taken for a number.
pub fn to_csv(sheets: &[&Report]) -> Result<Vec<u8>, csv::Error> {
    let mut writer =
        csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::from(BYTE_ORDER_MARK));
    writer.write_record(HEADINGS)?;
    let material = sheets.first().and_then(|sheet| sheet.process.material.as_deref()).unwrap_or_default();
    let number = |value: Option<f64>, decimals: i32| value.map(|value| rounded(value, decimals).to_string());
    for part in merged(sheets.iter().flat_map(|sheet| &sheet.part_list)) {
        let cells = [
            Some(as_text(&format!("{}.dxf", part.name))),
            part.part.map(|number| number.to_string()),
            Some(as_text(material)),
            Some(part.copies.to_string()),
            number(part.weight_kg, 3),
            number(Some(part.cut_mm), 0),
            number(Some(part.pierces), 2),
            number(Some(part.time_s), 1),
            number(part.price, 2),
            number(part.price.map(|price| price * part.copies as f64), 2),
        ];
        writer.write_record(cells.map(Option::unwrap_or_default))?;
    }
    writer.into_inner().map_err(|error| error.into_error().into())
}
