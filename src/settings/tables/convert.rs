//! Tells which program a table is from, and makes a material file of its rows.

use super::row::TableRow;
use super::{ini, lightburn, qtplasmac, sheetcam};
use crate::notice::{Kind, Notice, counted, listed, printable};
use crate::settings::choices::Cutter;
use crate::settings::material::Material;
use crate::settings::stored::Stored;
use crate::settings::units::OutputUnits;
use std::collections::HashSet;

/// No shop has a table of more bytes than this.
const LARGEST: usize = 2_000_000;
const MOST_LISTED: usize = 5;
/// No plasma table has a cutting height outside these, in mm; so one that has is in other units.
const CUT_HEIGHTS: std::ops::RangeInclusive<f64> = 0.35..=12.0;

/// A material file, and what the operator must know of how it was made.
pub struct ConvertedTable {
    pub text: String,
    pub remarks: Vec<String>,
}

/// `units` are those of a file that does not state its own. Refuses a damaged file with its line.
pub fn convert_table(name: &str, bytes: &[u8], units: Option<OutputUnits>) -> Result<ConvertedTable, Notice> {
    if bytes.len() > LARGEST {
        return Err(no_table(name));
    }
    let file = Stored::new(Kind::BadMaterial, name, bytes);
    let mut remarks = Vec::new();
    let (program, rows) = rows_of(&file, units, &mut remarks)?;
    let (mut materials, mut taken) = (Vec::new(), HashSet::new());
    for TableRow { name, line, material } in rows {
        match material.and_then(usable) {
            Ok(mut material) => {
                material.name = unused_name(&material.name, &mut taken);
                material.description = format!("from {program}");
                materials.push(material);
            }
            Err(why) => remarks.push(format!("Skipped \"{}\" at line {line}: {why}.", printable(&name))),
        }
    }
    if materials.is_empty() {
        let advice = remarks.into_iter().chain(["Give a table that has rows for cutting.".into()]);
        let message = format!("{name} has no row that can be used");
        return Err(Notice::new(Kind::BadMaterial, message, advice.collect::<Vec<_>>().join(" ")));
    }
    remarks.extend(what_is_lacking(&materials));
    remarks.push(format!("Read {} from {program}.", counted(materials.len(), "material")));
    let rows: String = materials.iter().map(Material::to_row).collect();
    Ok(ConvertedTable { text: format!("format = 1\n{rows}"), remarks })
}

/// The name of the program that wrote the file, and its rows.
fn rows_of(
    file: &Stored,
    units: Option<OutputUnits>,
    remarks: &mut Vec<String>,
) -> Result<(&'static str, Vec<TableRow>), Notice> {
    let lower = file.text.to_lowercase();
    let mut in_mm = |program: &'static str| {
        if units == Some(OutputUnits::Inch) {
            remarks.push(format!("{program} stores millimetres even in an inch shop, so --units was not needed."));
        }
        program
    };
    if lower.contains("<lightburnlibrary") {
        return Ok((in_mm("LightBurn"), lightburn::rows(file)?));
    } else if !lower.contains("[tool") && !lower.contains("[material_number_") {
        return Err(no_table(&file.name));
    }
    let sections = ini::sections(file)?;
    if sections.iter().any(sheetcam::is_a_row) {
        return Ok((in_mm("SheetCam"), sheetcam::rows(&sections, file)?));
    }
    let message = format!("{} is from QtPlasmaC, and does not say its units", file.name);
    let ask = || Notice::new(Kind::DoubtfulUnits, message, "Give the machine's: --units mm or --units inch.");
    let rows = qtplasmac::rows(&sections, units.ok_or_else(ask)?, file)?;
    let heights: Vec<f64> = rows.iter().filter_map(|row| row.material.as_ref().ok()?.cut_height).collect();
    if !heights.is_empty() && !heights.iter().any(|height| CUT_HEIGHTS.contains(height)) {
        let message = format!("in those units, no cutting height of {} is one that a torch cuts at", file.name);
        return Err(Notice::new(Kind::DoubtfulUnits, message, "Give the other --units."));
    }
    Ok(("QtPlasmaC", rows))
}

fn no_table(name: &str) -> Notice {
    let advice = "Give SheetCam's .tools, QtPlasmaC's material file, or LightBurn's .clb.";
    Notice::new(Kind::BadMaterial, format!("{name} is no material table that dxf2nc knows"), advice)
}

/// The row, if a job could be cut with it; or else why not.
fn usable(material: Material) -> Result<Material, String> {
    if material.feed.is_none() {
        return Err("it has no cutting speed".into());
    } else if material.cutter == Some(Cutter::Laser) && material.power_percent.is_none() {
        return Err("it has no power".into());
    }
    // What is printed must be read again, so the reader is the judge of its values.
    let printed = Stored::new(Kind::BadMaterial, "", material.to_toml().as_bytes());
    match Material::read_all(&printed) {
        Ok(_) => Ok(material),
        Err(fault) => Err(fault.message.split_once(": ").map_or(&*fault.message, |(_, what)| what).into()),
    }
}

/// `--material` ignores case, so two names must differ by more than that.
fn unused_name(wanted: &str, taken: &mut HashSet<String>) -> String {
    let mut name = wanted.to_string();
    for number in 2.. {
        if taken.insert(name.to_lowercase()) {
            break;
        }
        name = format!("{wanted} ({number})");
    }
    name
}

fn what_is_lacking(materials: &[Material]) -> Vec<String> {
    let plasma = || materials.iter().filter(|material| material.cutter == Some(Cutter::Plasma));
    let mut remarks = Vec::new();
    let lacking = |has: fn(&Material) -> bool| {
        listed(plasma().filter(|material| !has(material)).map(|material| format!("\"{}\"", material.name)), MOST_LISTED)
    };
    for (what, names) in
        [("kerf", lacking(|row| row.kerf.is_some())), ("thickness", lacking(|row| row.thickness.is_some()))]
    {
        if !names.is_empty() {
            remarks.push(format!("No {what} was found for {names}. Add it to the file."));
        }
    }
    if plasma().next().is_some() {
        remarks.push("Rows with no lead-in got the usual one, and all got the usual rule for small holes.".into());
    }
    remarks
}
