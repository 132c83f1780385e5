//! A first pass over the pairs. It finds every entity, and notes what the `dxf` crate would hide:
//! whether units are stated, which layers are frozen, and whether the file is whole.

use super::bytes::{not_dxf, unescaped};
use super::colours::{Ink, ink_of};
use super::pairs::{Pair, Pairs, number};
use crate::import::classify::{LayerRow, LayerTable};
use crate::import::limits::{PIECES, too_many_pieces};
use crate::import::size::Unit;
use crate::notice::{Kind, Notice};
use crate::settings::{Colour, INCH, Units};
use std::collections::HashMap;

/// An entity's text, with its vertices or attributes.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub text: &'a str,
    /// The line that names its type.
    pub line: u32,
    /// How many points it has, and at least one.
    pub weight: u32,
}

impl<'a> Record<'a> {
    /// Its pairs, with the file's line numbers.
    pub fn pairs(&self) -> Pairs<'a> {
        Pairs::new(self.text, self.line.saturating_sub(2))
    }

    /// The ATTRIBs that follow an INSERT, each as a record of its own.
    pub fn attributes(&self) -> Vec<Self> {
        let heads: Vec<Pair> = self.pairs().filter(|pair| pair.code == Some(0)).collect();
        let ends = heads.iter().skip(1).map(|next| next.offset).chain([self.text.len()]);
        let attributes = heads.iter().zip(ends).filter(|(head, _)| head.value.eq_ignore_ascii_case("ATTRIB"));
        attributes.map(|(head, end)| Self { text: &self.text[head.offset..end], line: head.line, weight: 1 }).collect()
    }
}

pub struct BlockRecord<'a> {
    pub name: String,
    pub base: [f64; 3],
    /// Its contents are in another file.
    pub external: bool,
    pub records: Vec<Record<'a>>,
}

impl BlockRecord<'_> {
    fn is_model_space(&self) -> bool {
        matches!(self.name.as_str(), "*model_space" | "$model_space")
    }
}

/// Words in the standard names of broken lines, for files that do not define them.
const BROKEN_LINES: [&str; 9] =
    ["center", "centre", "dash", "dot", "hidden", "phantom", "divide", "border", "acad_iso"];

/// Names are keys in lower case.
#[derive(Default)]
pub struct Contents<'a> {
    /// `$INSUNITS`.
    units: Option<i32>,
    /// `$MEASUREMENT`.
    pub is_metric: Option<bool>,
    /// Each layer with the name of its line type, which may be defined further on.
    layers: HashMap<String, (LayerRow, String)>,
    /// Whether each line type has gaps.
    line_types: HashMap<String, bool>,
    pub blocks: Vec<BlockRecord<'a>>,
    pub entities: Vec<Record<'a>>,
}

/// A name as it is compared: DXF names ignore case.
pub fn key(name: &str) -> String {
    unescaped(name).to_lowercase()
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    None,
    Entities,
    Blocks,
    InBlock,
    Other,
}

/// Sorts the records. Refuses text that is damaged, cut off, or holds two drawings.
pub fn scan(text: &str) -> Result<Contents<'_>, Notice> {
    let mut contents = Contents::default();
    let (mut section, mut had_entities, mut total) = (Section::None, false, 0_u64);
    let mut open: Option<(Pair, u32)> = None;
    let end = Pair { code: Some(0), value: "", line: 0, offset: text.len() };
    let mut pairs = Pairs::new(text, 0).chain([end]).peekable();
    while let Some(pair) = pairs.next() {
        let is = |name: &str| pair.value.trim_end_matches(['\x1a', '\0', ' ']).eq_ignore_ascii_case(name);
        match (pair.code, &mut open) {
            (None, None) => return Err(not_dxf("some other kind of data")),
            (None, _) => return Err(damaged(&pair)),
            (Some(10 | 11), Some((_, weight))) => *weight += u32::from(pair.code == Some(10) || *weight == 0),
            (Some(0), Some((head, _))) if belongs_to(head.value, pair.value) => {}
            (Some(0), _) => {
                if let Some((head, weight)) = open.replace((pair, 0)) {
                    let record =
                        Record { text: &text[head.offset..pair.offset], line: head.line, weight: weight.max(1) };
                    total += contents.file(head.value, record, &mut section);
                }
                if total > PIECES {
                    return Err(too_many_pieces());
                } else if is("EOF") {
                    // Padding may follow, but a second drawing would be lost.
                    let second = pairs.any(|next| next.code == Some(2) && next.value.eq_ignore_ascii_case("ENTITIES"));
                    return if second { Err(two_drawings(&pair)) } else { Ok(contents) };
                } else if is("ENDSEC") {
                    section = Section::None;
                } else if is("SECTION") {
                    // Some writers give the section's name the wrong code.
                    let name = pairs.next_if(|name| name.offset < text.len()).map(|name| name.value.to_uppercase());
                    section = match name.as_deref() {
                        Some("ENTITIES") => Section::Entities,
                        Some("BLOCKS") => Section::Blocks,
                        _ => Section::Other,
                    };
                    had_entities |= section == Section::Entities;
                }
            }
            _ => {}
        }
    }
    if section == Section::None && had_entities {
        return Ok(contents);
    }
    Err(Notice::new(
        Kind::CutOff,
        "the file is cut off before its end, so parts may be missing",
        "Copy or export it again.",
    ))
}

fn belongs_to(head: &str, next: &str) -> bool {
    let is = |word: &str, names: &[&str]| names.iter().any(|name| word.eq_ignore_ascii_case(name));
    is(next, &["VERTEX", "SEQEND"]) && is(head, &["POLYLINE"])
        || is(next, &["ATTRIB", "SEQEND"]) && is(head, &["INSERT"])
}

fn two_drawings(end: &Pair) -> Notice {
    let message = format!("the file ends at line {}, and a second drawing follows", end.line);
    Notice::new(Kind::Damaged, message, "Put the parts in one drawing in CAD, and export it again.")
}

fn damaged(pair: &Pair) -> Notice {
    let found: String = pair.value.chars().take(30).collect();
    Notice::new(
        Kind::Damaged,
        format!("the file is damaged at line {}: \"{found}\" stands where a group code is due", pair.line),
        "Export it again.",
    )
}

impl<'a> Contents<'a> {
    /// The unit that the header states, if a part could be drawn in it.
    pub fn unit(&self) -> Option<Unit> {
        Some(match self.units? {
            1 => Units::Inch.into(),
            2 => Unit::imperial(12.0 * INCH, "feet"),
            4 => Units::Mm.into(),
            5 => Units::Cm.into(),
            6 => Units::M.into(),
            8 => Unit::imperial(INCH / 1e6, "microinches"),
            9 => Unit::imperial(INCH / 1e3, "mils"),
            10 => Unit::imperial(36.0 * INCH, "yards"),
            13 => Unit::metric(1e-3, "microns"),
            14 => Unit::metric(100.0, "decimetres"),
            _ => return None,
        })
    }

    /// Whether a line type has gaps, by its definition or its name.
    pub fn is_dashed(&self, line_type: &str) -> bool {
        let name = key(line_type);
        self.line_types.get(&name) == Some(&true) || BROKEN_LINES.iter().any(|word| name.contains(word))
    }

    /// What the file says of its layers.
    pub fn layer_table(&self) -> LayerTable {
        let mut table = LayerTable::new();
        for (name, (row, line_type)) in &self.layers {
            table.insert(name.clone(), LayerRow { dashed: self.is_dashed(line_type), ..*row });
        }
        table
    }

    /// Puts a record where it belongs, and returns its weight if it is an entity.
    fn file(&mut self, kind: &str, record: Record<'a>, section: &mut Section) -> u64 {
        let pairs = record.pairs();
        let name = || key(pairs.text(2).unwrap_or_default());
        let list = match (kind.to_uppercase().as_str(), *section) {
            ("SECTION", _) => {
                let header = |name: &str| {
                    let mut after = pairs.clone().skip_while(|pair| !pair.value.eq_ignore_ascii_case(name));
                    Some(number(after.nth(1)?.value)? as i32)
                };
                self.units = self.units.or_else(|| header("$INSUNITS"));
                self.is_metric = self.is_metric.or_else(|| Some(header("$MEASUREMENT")? == 1));
                None
            }
            ("LAYER", _) => {
                let row = LayerRow {
                    frozen: pairs.whole(70) & 1 == 1,
                    not_plotted: pairs.text(290).and_then(number) == Some(0.0),
                    colour: if let Ink::Own(colour) = ink_of(pairs.clone()) { colour } else { Colour::default() },
                    off: pairs.whole(62) < 0,
                    dashed: false,
                };
                self.layers.insert(name(), (row, key(pairs.text(6).unwrap_or_default())));
                None
            }
            ("LTYPE", _) => {
                let gap = |pair: Pair| pair.code == Some(49) && number(pair.value).is_some_and(|length| length < 0.0);
                self.line_types.insert(name(), pairs.clone().any(gap));
                None
            }
            ("BLOCK", _) => {
                let base =
                    [10, 20, 30].map(|code| pairs.text(code).map_or(0.0, |text| number(text).unwrap_or(f64::NAN)));
                self.blocks.push(BlockRecord {
                    name: name(),
                    base,
                    external: pairs.whole(70) & 4 != 0,
                    records: Vec::new(),
                });
                *section = Section::InBlock;
                None
            }
            ("ENDBLK", _) => {
                *section = Section::Blocks;
                None
            }
            ("ENDSEC" | "ENDTAB" | "TABLE" | "SEQEND", _) => None,
            // Nothing inserts this block: it is the model space, though it is nearly always empty.
            (_, Section::InBlock) if self.blocks.last().is_some_and(BlockRecord::is_model_space) => {
                Some(&mut self.entities)
            }
            (_, Section::InBlock) => self.blocks.last_mut().map(|block| &mut block.records),
            // A curve outside every section is still a curve.
            (_, Section::Entities)
            | ("LINE" | "ARC" | "CIRCLE" | "LWPOLYLINE" | "POLYLINE" | "SPLINE" | "ELLIPSE" | "INSERT", _) => {
                Some(&mut self.entities)
            }
            _ => None,
        };
        list.map_or(0, |list| {
            list.push(record);
            record.weight.into()
        })
    }
}
