//! LightBurn's library, `.clb`: XML in millimetres, millimetres a second and per cent.

use super::ini::{SAVE_AGAIN, number};
use super::row::{TableRow, if_set, named};
use crate::notice::{Notice, printable};
use crate::settings::choices::Cutter;
use crate::settings::material::Material;
use crate::settings::stored::Stored;
use roxmltree::{Document, Error, Node};

pub fn rows(file: &Stored) -> Result<Vec<TableRow>, Notice> {
    let text = file.text.trim_end_matches(['\x1a', '\0', '\n', ' ']);
    // A declaration is legal only at the very start, and says nothing that is needed once the text is decoded.
    let start = text.find("<?xml").and_then(|_| text.find("?>")).map_or(0, |end| end + "?>".len());
    let lines_before = file.line_at(start) - 1;
    let document = Document::parse(&text[start..]).map_err(|error| {
        let is_cut_off = matches!(error, Error::UnexpectedEndOfStream | Error::UnclosedRootNode);
        let line = if is_cut_off { text.lines().count() } else { lines_before + error.pos().row as usize };
        file.mistake(line, &format!("the XML is damaged: {error}"), SAVE_AGAIN)
    })?;
    let library = Library { file, start };
    let mut rows = Vec::new();
    for entry in document.descendants().filter(|node| node.has_tag_name("Entry")) {
        rows.push(library.row(entry)?);
    }
    Ok(rows)
}

struct Library<'a> {
    file: &'a Stored,
    /// Where in the file's text the document begins.
    start: usize,
}

impl Library<'_> {
    fn row(&self, entry: Node) -> Result<TableRow, Notice> {
        let stuff = entry.parent().and_then(|material| material.attribute("name")).unwrap_or_default();
        // It is -1 where there is none.
        let thickness = self.number(entry, "Thickness")?.filter(|&thickness| thickness > 0.0);
        let thick = thickness.map(|thickness| format!("{thickness}mm")).unwrap_or_default();
        let words = [stuff, &thick, entry.attribute("Desc").unwrap_or_default()];
        let name = words.into_iter().flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ");
        let material = match entry.children().find(|node| node.has_tag_name("CutSetting")) {
            Some(setting) if setting.attribute("type") == Some("Cut") => {
                Ok(Material { thickness, ..self.material(&name, setting)? })
            }
            _ => Err("it fills an area or burns a picture, and cuts no line".into()),
        };
        Ok(TableRow { name, line: self.line_of(entry), material })
    }

    fn material(&self, name: &str, setting: Node) -> Result<Material, Notice> {
        let value = |key: &str| {
            setting.children().find(|node| node.has_tag_name(key)).map_or(Ok(None), |node| self.number(node, "Value"))
        };
        Ok(Material {
            feed: if_set(value("speed")?).map(|each_second| 60.0 * each_second),
            power_percent: value("maxPower")?,
            passes: value("numPasses")?.filter(|&passes| passes != 1.0),
            // LightBurn's is the offset to one side.
            kerf: if_set(value("kerf")?).map(|offset| 2.0 * offset.abs()),
            ..named(name, Cutter::Laser)
        })
    }

    fn number(&self, node: Node, attribute: &str) -> Result<Option<f64>, Notice> {
        let Some(text) = node.attribute(attribute) else { return Ok(None) };
        let what = || format!("\"{:.40}\" is not a number", printable(text));
        number(text).map(Some).ok_or_else(|| self.file.mistake(self.line_of(node), &what(), SAVE_AGAIN))
    }

    fn line_of(&self, node: Node) -> usize {
        self.file.line_at(self.start + node.range().start)
    }
}
