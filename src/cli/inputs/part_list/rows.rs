//! What one row of a part list asks for.

use super::columns::{Columns, ListRow};
use crate::cli::disk::has_extension;
use crate::notice::{did_you_mean, printable, rounded};
use crate::settings::{INCH, Material, parse_length};
use std::path::{Path, PathBuf};

/// A list's thickness may differ from its material's by this share, as a gauge does from its rounded millimetres.
const SAME_THICKNESS: f64 = 0.03;
const TOTALS: [&str; 6] = ["total", "totals", "subtotal", "sum", "summe", "gesamt"];
/// Words that may follow a quantity.
const PIECES: [&str; 6] = ["pcs", "pc", "x", "off", "ea", "stk"];

pub struct ListedDrawing {
    pub row: usize,
    pub drawing: PathBuf,
    pub copies: usize,
    /// `None` leaves it to the flags and the settings.
    pub material: Option<Material>,
    /// As `--rotate` takes them.
    pub turns: Option<&'static str>,
    pub priority: Option<usize>,
    pub thickness: Option<String>,
}

/// Where a list's drawings are looked for.
#[derive(Clone, Copy)]
pub enum DrawingsAre<'a> {
    /// By their paths, which start from this folder.
    AsNamed(&'a Path),
    /// By their file names alone, in each of these folders in turn.
    OnlyIn(&'a [&'a Path]),
}

/// What the rows of one list are read with.
pub struct RowReader<'a> {
    pub columns: &'a Columns,
    pub drawings_are: DrawingsAre<'a>,
    /// The shop's own materials, and then those that are built in.
    pub materials: [&'a [Material]; 2],
    /// The one for rows that name none.
    pub usual: Option<&'a Material>,
}

impl RowReader<'_> {
    /// `None` for a row that asks for nothing, such as a total. The error has each of the row's faults in words.
    pub fn read(&self, row: &ListRow) -> Result<Option<ListedDrawing>, Vec<String>> {
        let cell = |column: Option<usize>| column.and_then(|column| row.cells.get(column)).map_or("", String::as_str);
        let columns = self.columns;
        let (file, quantity) = (cell(Some(columns.file)), cell(Some(columns.quantity)));
        if row.is_torn {
            return Err(vec!["a quote is opened and not closed".into()]);
        }
        let drawing = self.drawing(file);
        let says_total = |cell: &str| {
            cell.to_lowercase().split(|sign: char| !sign.is_alphabetic()).any(|word| TOTALS.contains(&word))
        };
        let is_a_total = says_total(file) || (file.is_empty() && row.cells.iter().any(|cell| says_total(cell)));
        if (drawing.is_err() && is_a_total) || (file.is_empty() && quantity.is_empty()) {
            return Ok(None);
        }
        if row.cells.iter().skip(columns.count).any(|cell| !cell.is_empty()) {
            return Err(vec![
                "it has more cells than there are headings, as after a comma in a name or a number".into(),
            ]);
        }
        let thickness = Some(cell(columns.thickness)).filter(|cell| !cell.is_empty());
        let material = self.material(cell(columns.material), thickness);
        let copies = whole_number(quantity).ok_or_else(|| unclear("the quantity", quantity, "a whole number"));
        let turns = turns(cell(columns.turns), cell(columns.grain));
        let priority = Some(cell(columns.priority)).filter(|cell| !cell.is_empty());
        let priority =
            priority.map(|cell| whole_number(cell).ok_or_else(|| unclear("the priority", cell, "a whole number")));
        match (drawing, copies, material, turns, priority.transpose()) {
            (_, Ok(0), ..) => Ok(None),
            (Ok(drawing), Ok(copies), Ok(material), Ok(turns), Ok(priority)) => {
                let thickness = thickness.map(String::from);
                Ok(Some(ListedDrawing { row: row.number, drawing, copies, material, turns, priority, thickness }))
            }
            (drawing, copies, material, turns, priority) => {
                Err([drawing.err(), copies.err(), material.err(), turns.err(), priority.err()]
                    .into_iter()
                    .flatten()
                    .collect())
            }
        }
    }

    /// The file of that name, in any case and with or without its ending.
    fn drawing(&self, cell: &str) -> Result<PathBuf, String> {
        if cell.is_empty() {
            return Err("it names no drawing".into());
        }
        // A list that was written on Windows opens elsewhere too, and so does one that we wrote.
        let name = cell.trim_start_matches('\'').trim_matches('"').replace('\\', "/");
        let name = if has_extension(name.as_ref(), &["dxf"]) { name } else { name + ".dxf" };
        match self.drawings_are {
            DrawingsAre::AsNamed(folder) => drawing_in(folder, &name),
            DrawingsAre::OnlyIn(folders) => {
                let name = name.rsplit(['/', ':']).next().unwrap_or_default();
                let tried = folders.iter().map(|folder| drawing_in(folder, name));
                tried.reduce(|first, next| first.or_else(|fault| next.or(Err(fault)))).unwrap_or(Err(String::new()))
            }
        }
    }

    /// A material's name; or words, such as "steel 6", that only one answers to.
    fn material(&self, cell: &str, thickness: Option<&str>) -> Result<Option<Material>, String> {
        let is_as_thick = |material: &Material| thickness.is_none_or(|cell| is_as_thick(material, cell));
        let named = self.materials.concat().into_iter().find(|own| own.name().to_lowercase() == cell.to_lowercase());
        if let Some(material) = named.as_ref().or(self.usual.filter(|_| cell.is_empty())) {
            let (name, thickness) = (material.name(), printable(thickness.unwrap_or_default()));
            return if is_as_thick(material) { Ok(named) } else { Err(format!("{name} is not {thickness} thick")) };
        } else if cell.is_empty() {
            return Ok(None);
        }
        let answers = |material: &&Material| material.answers_to(&[cell.into()]) && is_as_thick(material);
        let found = self.materials.map(|all| Vec::from_iter(all.iter().filter(answers)));
        match found.iter().find(|found| !found.is_empty()).map(Vec::as_slice) {
            Some([only]) if thickness.is_some() || cell.contains(|sign: char| sign.is_ascii_digit()) => {
                Ok(Some((*only).clone()))
            }
            Some([first, ..]) => Err(format!(
                "\"{}\" does not tell which material is meant; name one, such as {}",
                printable(cell),
                first.name()
            )),
            _ => Err(format!("there is no material \"{}\"; `dxf2nc materials` lists them", printable(cell))),
        }
    }
}

fn drawing_in(folder: &Path, name: &str) -> Result<PathBuf, String> {
    let path = folder.join(name);
    let wanted = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let files = folder.read_dir().into_iter().flatten().flatten();
    let names: Vec<String> = files.map(|file| file.file_name().to_string_lossy().into()).collect();
    let alike: Vec<&String> = names.iter().filter(|own| own.to_lowercase() == wanted).collect();
    match alike[..] {
        [only] => Ok(path.with_file_name(only)),
        _ if path.is_file() => Ok(path),
        [] => {
            let hint = did_you_mean(
                name,
                names.iter().map(String::as_str).filter(|own| has_extension(own.as_ref(), &["dxf"])),
            );
            Err(format!("there is no drawing {}. {hint}", printable(name)).trim_end_matches([' ', '.']).into())
        }
        _ => Err(format!("several drawings are named {}, but for their case", printable(name))),
    }
}

fn unclear(what: &str, cell: &str, wanted: &str) -> String {
    if cell.is_empty() {
        format!("{what} is missing")
    } else {
        format!("{what} \"{}\" is not {wanted}", printable(cell))
    }
}

/// A number with no unit may be in millimetres or in inches, and no plate could be mistaken for 25 times itself.
fn is_as_thick(material: &Material, cell: &str) -> bool {
    let Some(own) = material.number("thickness") else { return true };
    let cell = cell.replace(',', ".").replace(' ', "");
    let plain = cell.parse::<f64>().ok().map(|inches| inches * INCH);
    parse_length(&cell).into_iter().chain(plain).any(|mm| rounded((mm / own - 1.0).abs(), 6) <= SAME_THICKNESS)
}

/// Reads `5`, `5.0`, `5,00` and `5 pcs`. `1.000` may be one or a thousand, and so is none.
fn whole_number(cell: &str) -> Option<usize> {
    let cell = cell.to_lowercase();
    let number = PIECES.iter().find_map(|word| cell.trim_end_matches('.').strip_suffix(word)).unwrap_or(&cell).trim();
    let (whole, decimals) = number.split_once(['.', ',']).unwrap_or((number, ""));
    whole.parse().ok().filter(|_| decimals.len() != 3 && decimals.bytes().all(|digit| digit == b'0'))
}

fn turns(cell: &str, grain: &str) -> Result<Option<&'static str>, String> {
    let word = cell.to_lowercase();
    let word = word.trim_end_matches(['°', ' ']).trim_end_matches(".0");
    let given = match word {
        "" => None,
        "none" | "no" | "0" | "fixed" | "false" | "nein" => Some("none"),
        "180" | "half" => Some("180"),
        "90" | "quarter" | "yes" | "true" | "ja" => Some("90"),
        "any" | "free" | "all" => Some("any"),
        _ => return Err(unclear("the turns", cell, "none, 180, 90 or any")),
    };
    match (&*grain.to_lowercase(), given) {
        ("" | "no" | "n" | "none" | "false" | "0" | "nein", _) | (_, Some("none" | "180")) => Ok(given),
        ("yes" | "y" | "x" | "true" | "1" | "ja", None) => Ok(Some("180")),
        (_, Some(_)) => Err("a part cannot keep its grain with those turns".into()),
        _ => Err(unclear("the grain", grain, "yes or no")),
    }
}
