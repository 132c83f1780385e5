//! One row of another program's table, and what becomes of it.

use super::names;
use crate::notice::printable;
use crate::settings::choices::Cutter;
use crate::settings::material::Material;

/// The built-in rows' rules, for tables that have none: the least lead-in, and the size of a small hole, in mm.
const LEAST_LEAD_IN: f64 = 6.0;
const SMALL_HOLE: f64 = 32.0;

pub struct TableRow {
    pub name: String,
    pub line: usize,
    /// Or why it is skipped.
    pub material: Result<Material, String>,
}

/// A material that has what its name tells, and no values yet.
pub fn named(name: &str, cutter: Cutter) -> Material {
    let metal = names::metal(name);
    Material {
        name: printable(name.trim()),
        cutter: Some(cutter),
        metal: metal.map(String::from),
        thickness: names::thickness(name, metal),
        amps: names::amps(name).filter(|_| cutter == Cutter::Plasma),
        ..Material::default()
    }
}

/// These tables write 0 for a value that is not set.
pub fn if_set(value: Option<f64>) -> Option<f64> {
    value.filter(|&value| value != 0.0)
}

/// A plasma row with the usual lead-in and small holes, unless it cannot be pierced.
pub fn for_plasma(mut material: Material) -> Result<Material, String> {
    if material.name.to_lowercase().replace(['-', '_'], " ").contains("edge start") {
        return Err("it is for starting at an edge, and every cut here is pierced".into());
    }
    let by_thickness = material.thickness.map_or(0.0, f64::round);
    material.lead_in = material.lead_in.or(Some(by_thickness.max(LEAST_LEAD_IN)));
    material.small_hole = Some(SMALL_HOLE);
    Ok(material)
}
