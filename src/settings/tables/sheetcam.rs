//! SheetCam's `.tools`, whose lengths and feeds are in millimetres even in an inch shop.

use super::ini::IniSection;
use super::row::{TableRow, for_plasma, if_set, named};
use crate::notice::Notice;
use crate::settings::choices::Cutter;
use crate::settings::material::Material;
use crate::settings::stored::Stored;

/// Whether the section is a tool, such as `[Tool7]`.
pub fn is_a_row(section: &IniSection) -> bool {
    let name = section.name.to_lowercase();
    name.strip_prefix("tool").is_some_and(|number| number.parse::<u32>().is_ok())
}

pub fn rows(sections: &[IniSection], file: &Stored) -> Result<Vec<TableRow>, Notice> {
    let mut rows = Vec::new();
    for (place, tool) in sections.iter().enumerate().filter(|(_, section)| is_a_row(section)) {
        let name = tool.text("name").filter(|name| !name.is_empty()).map_or_else(|| tool.name.into(), unescaped);
        let own = format!("{}/custom", tool.name);
        let mut up_to_the_next = sections[place + 1..].iter().take_while(|section| !is_a_row(section));
        let custom = up_to_the_next.find(|section| section.name.eq_ignore_ascii_case(&own));
        let material = match tool.text("type") {
            Some(kind) if kind.eq_ignore_ascii_case("PlasmaTool") => for_plasma(material(&name, tool, custom, file)?),
            _ => Err("it is no plasma tool".into()),
        };
        rows.push(TableRow { name, line: tool.line, material });
    }
    Ok(rows)
}

fn material(name: &str, tool: &IniSection, custom: Option<&IniSection>, file: &Stored) -> Result<Material, Notice> {
    let number = |key: &str| tool.number(key, file);
    let either = |keys: [&str; 2]| -> Result<Option<f64>, Notice> {
        let Some(custom) = custom else { return Ok(None) };
        Ok(if_set(custom.number(keys[0], file)?).or(if_set(custom.number(keys[1], file)?)))
    };
    let from_name = named(name, Cutter::Plasma);
    Ok(Material {
        feed: if_set(number("feed rate")?),
        kerf: if_set(number("kerf width")?),
        pierce_delay: number("pierce delay")?,
        pierce_height: if_set(number("pierce height")?),
        cut_height: if_set(number("cut height")?),
        lead_in: if_set(number("lead in")?),
        lead_out: if_set(number("lead out")?),
        volts: either(["cut voltage", "preset volts"])?,
        amps: either(["cut current", "preset current"])?.or(from_name.amps),
        ..from_name
    })
}

/// SheetCam puts a backslash before some signs, and quotes a name that begins or ends with a space.
fn unescaped(name: &str) -> String {
    let bare = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(name);
    bare.replace("\\\"", "\"").replace("\\ ", " ").replace("\\\\", "\\")
}
