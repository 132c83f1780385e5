//! QtPlasmaC's material file, which is in the machine's units and does not say which those are.

use super::ini::IniSection;
use super::row::{TableRow, for_plasma, if_set, named};
use crate::notice::Notice;
use crate::settings::choices::Cutter;
use crate::settings::material::Material;
use crate::settings::stored::Stored;
use crate::settings::units::OutputUnits;

pub fn is_a_row(section: &IniSection) -> bool {
    section.name.to_lowercase().starts_with("material_number_")
}

pub fn rows(sections: &[IniSection], units: OutputUnits, file: &Stored) -> Result<Vec<TableRow>, Notice> {
    let mut rows = Vec::new();
    for section in sections.iter().filter(|section| is_a_row(section)) {
        let name = section.text("name").filter(|name| !name.is_empty()).unwrap_or(section.name);
        let number = |key: &str| section.number(key, file);
        let in_mm = |key: &str| number(key).map(|value| if_set(value).map(|value| value * units.in_mm()));
        let from_name = named(name, Cutter::Plasma);
        let material = Material {
            feed: in_mm("cut speed")?,
            kerf: in_mm("kerf width")?,
            pierce_delay: number("pierce delay")?,
            pierce_height: in_mm("pierce height")?,
            cut_height: in_mm("cut height")?,
            amps: if_set(number("cut amps")?).or(from_name.amps),
            volts: if_set(number("cut volts")?),
            ..from_name
        };
        rows.push(TableRow { name: name.into(), line: section.line, material: for_plasma(material) });
    }
    Ok(rows)
}
