//! The cells of a spreadsheet's file, as text.

use super::columns::{Columns, ListRow};
use crate::cli::disk::has_extension;
use crate::cli::inputs::config;
use anyhow::{Context, Result, bail, ensure};
use calamine::{Data, Dimensions, Range, Reader, SheetVisible, Sheets};
use std::io::Cursor;
use std::path::Path;

const TEXTS: [&str; 3] = ["csv", "tsv", "txt"];
const WORKBOOKS: [&str; 5] = ["xlsx", "xlsm", "xlsb", "xls", "ods"];
const SEPARATORS: [u8; 4] = *b",;\t|";
/// No list that a layout can hold comes near this many bytes.
const LARGEST: usize = 5_000_000;
/// What a workbook begins with, whatever its name ends in: the marks of a ZIP file and of an older Excel file.
const WORKBOOK_MARKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];

/// Whether the name is a part list's.
pub fn is_part_list(path: &Path) -> bool {
    has_its_ending(path) && !path.is_dir() && !is_a_drawing(path)
}

/// Whether a name ends as a part list's does.
pub fn has_its_ending(path: &Path) -> bool {
    has_extension(path, &TEXTS) || has_extension(path, &WORKBOOKS)
}

/// A drawing is read whatever its name ends in.
fn is_a_drawing(path: &Path) -> bool {
    let first_words =
        |bytes: Vec<u8>| String::from_utf8_lossy(&bytes).split_whitespace().take(20).any(|word| word == "SECTION");
    config::bytes_of(path).is_ok_and(first_words)
}

/// The columns that the list's heading names, and the rows under it that are not blank.
pub fn read(path: &Path) -> Result<(Columns, Vec<ListRow>)> {
    let bytes = config::bytes_of(path)?;
    ensure!(bytes.len() <= LARGEST, "{} is too large for a part list. Save only the list itself.", path.display());
    let is_workbook = WORKBOOK_MARKS.iter().any(|mark| bytes.starts_with(mark));
    let tables = if is_workbook {
        worksheets(bytes)
            .with_context(|| format!("{} cannot be read as a workbook. Save it again, or as CSV", path.display()))?
    } else {
        let text = crate::text::decode(&bytes, || encoding_rs::WINDOWS_1252).replace("\r\n", "\n").replace('\r', "\n");
        SEPARATORS.iter().filter_map(|&separator| separated(&text, separator)).collect()
    };
    let mut found: Vec<(Columns, Vec<ListRow>)> = Vec::new();
    for mut rows in tables {
        rows.retain(|row| row.cells.iter().any(|cell| !cell.is_empty()));
        if let Some((place, columns)) =
            rows.iter().enumerate().find_map(|(place, row)| Some((place, Columns::of(row)?)))
        {
            let columns = columns.map_err(|fault| anyhow::anyhow!("in {}, {fault}", path.display()))?;
            found.push((columns, rows.split_off(place + 1)));
        }
    }
    if is_workbook && found.iter().filter(|(_, rows)| !rows.is_empty()).count() > 1 {
        bail!("{} has a part list on more than one worksheet. Save each as a file of its own.", path.display());
    }
    found.into_iter().min_by_key(|(_, rows)| rows.is_empty()).with_context(|| {
        format!(
            "{} has no row of headings with a column for the file and one for the quantity. Head them File and Quantity.",
            path.display()
        )
    })
}

fn trimmed(cell: &str) -> String {
    cell.trim_matches(|sign: char| sign.is_whitespace() || sign == '\u{feff}' || sign == '\u{200b}').into()
}

fn separated(text: &str, separator: u8) -> Option<Vec<ListRow>> {
    let mut reader = csv::ReaderBuilder::new();
    let mut reader = reader.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let (mut rows, mut record) = (Vec::new(), csv::StringRecord::new());
    let has_an_odd_quote = text.matches('"').count() % 2 == 1;
    while reader.read_record(&mut record).ok()? {
        // The reader's place is before the empty lines that it skips.
        let start = record.position()?;
        let skipped = text.get(start.byte() as usize..)?.bytes().take_while(|&byte| byte == b'\n').count();
        let is_a_row = |line: &str| record.len() > 1 && line.split(char::from(separator)).count() >= record.len();
        let is_torn = record
            .iter()
            .any(|cell| cell.trim().contains('\n') && (has_an_odd_quote || cell.lines().skip(1).any(is_a_row)));
        rows.push(ListRow {
            number: start.line() as usize + skipped,
            cells: record.iter().map(trimmed).collect(),
            is_torn,
        });
    }
    Some(rows)
}

/// Those that are not hidden.
fn worksheets(bytes: Vec<u8>) -> Result<Vec<Vec<ListRow>>> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let shown = workbook.sheets_metadata().iter().filter(|sheet| sheet.visible == SheetVisible::Visible);
    let names: Vec<String> = shown.map(|sheet| sheet.name.clone()).collect();
    let text = |cell: &Data| match cell {
        // Excel makes a date of `1-2`, and keeps it as a number that would pass for a quantity.
        Data::DateTime(_) | Data::DateTimeIso(_) | Data::DurationIso(_) => "a date".into(),
        other => trimmed(&other.to_string()),
    };
    let mut tables = Vec::new();
    for name in names {
        let Ok(mut range) = workbook.worksheet_range(&name) else { continue };
        let merged = match &mut workbook {
            Sheets::Xlsx(workbook) => workbook.merge_cells_by_sheet_name(&name)?,
            Sheets::Xls(workbook) => workbook.merge_cells_by_sheet_name(&name)?,
            _ => Vec::new(),
        };
        merged.iter().for_each(|cells| fill_down(&mut range, cells));
        let first = range.start().map_or(0, |(row, _)| row as usize) + 1;
        let row = |(number, cells): (usize, &[Data])| ListRow {
            number,
            cells: cells.iter().map(text).collect(),
            is_torn: false,
        };
        tables.push((first..).zip(range.rows()).map(row).collect());
    }
    Ok(tables)
}

/// Only the first of some merged cells has their value, which holds for all their rows.
fn fill_down(range: &mut Range<Data>, &Dimensions { start: (first, column), end: (last, _) }: &Dimensions) {
    let (Some(value), Some((last_used, _))) = (range.get_value((first, column)).cloned(), range.end()) else { return };
    for row in first..=last.min(last_used) {
        range.set_value((row, column), value.clone());
    }
}
