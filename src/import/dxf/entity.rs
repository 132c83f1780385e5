//! Hands curves to the `dxf` crate in small, clean batches, and accounts for every entity.
//!
//! The crate drops an entity that it cannot read and still returns `Ok`, takes 816 bytes for each, and slows
//! with the number of layers. So it sees only checked numbers, and what comes back is counted.

use super::colours::{Ink, ink_of};
use super::hatch::fill;
use super::pairs::{Pair, number};
use super::records::Record;
use super::shape::{EntityShape, shape_of};
use super::text;
use crate::import::classify::NotForCutting;
use crate::notice::{Kind, Notice};
use rayon::prelude::*;
use std::fmt::Write;

/// Entities for each load: few enough to keep the memory small, enough to spread the cost of a load.
const BATCH: usize = 512;
const HEAD: &str = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1021\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n";

pub struct Entity<'a> {
    pub shape: EntityShape,
    pub layer: &'a str,
    pub line_type: &'a str,
    pub ink: Ink,
    /// The block that an INSERT names.
    pub block: &'a str,
    /// The texts that an INSERT carries.
    pub attributes: Vec<Entity<'a>>,
    pub line: u32,
    pub weight: u32,
    pub paper_space: bool,
    pub invisible: bool,
}

/// One entity for each record, in order. One that cannot be read is [`EntityShape::Broken`].
pub fn read<'a>(records: &[Record<'a>]) -> Vec<Entity<'a>> {
    records.par_chunks(BATCH).flat_map_iter(read_batch).collect()
}

fn read_batch<'a>(records: &[Record<'a>]) -> Vec<Entity<'a>> {
    let mut text = String::from(HEAD);
    let known: Vec<Option<EntityShape>> = records.iter().map(|record| prepare(record, &mut text)).collect();
    text += "0\nENDSEC\n0\nEOF\n";
    let wanted = known.iter().filter(|shape| shape.is_none()).count();
    let loaded = dxf::Drawing::load(&mut text.as_bytes()).ok().filter(|drawing| drawing.entities().count() == wanted);
    if loaded.is_none() && records.len() > 1 {
        return records.chunks(1).flat_map(read_batch).collect();
    }
    let mut shapes = loaded.iter().flat_map(dxf::Drawing::entities).map(shape_of);
    let mut entities = Vec::with_capacity(records.len());
    for (record, known) in records.iter().zip(known) {
        let shape = known.or_else(|| shapes.next()?).unwrap_or_else(|| broken(record, "is not well formed"));
        entities.push(with_properties(record, shape));
    }
    entities
}

/// Adds the codes that all kinds of entity share.
fn with_properties<'a>(record: &Record<'a>, shape: EntityShape) -> Entity<'a> {
    let attribute = |record: Record<'a>| with_properties(&record, not_a_curve(&record, kind_of(&record)));
    let is_insert = matches!(shape, EntityShape::Insert(_));
    let mut entity = Entity {
        attributes: if is_insert { record.attributes().into_iter().map(attribute).collect() } else { Vec::new() },
        weight: record.weight.max(shape.conic_pieces()),
        shape,
        layer: "0",
        line_type: "",
        ink: ink_of(record.pairs()),
        block: "",
        line: record.line,
        paper_space: false,
        invisible: false,
    };
    for Pair { code, value, .. } in record.pairs().skip(1).take_while(|pair| pair.code != Some(0)) {
        match code {
            Some(8) if !value.is_empty() => entity.layer = value,
            Some(6) => entity.line_type = value,
            Some(2) => entity.block = value,
            Some(67) => entity.paper_space = number(value) == Some(1.0),
            Some(60) => entity.invisible = number(value) == Some(1.0),
            _ => {}
        }
    }
    entity
}

fn kind_of(record: &Record) -> String {
    record
        .pairs()
        .next()
        .map_or_else(String::new, |pair| pair.value.chars().take(40).collect::<String>().to_uppercase())
}

fn broken(record: &Record, fault: &str) -> EntityShape {
    let message = format!("the {} at line {} of the file {fault}", kind_of(record), record.line);
    EntityShape::Broken(Box::new(Notice::new(
        Kind::Damaged,
        message,
        "Export the drawing again, or redraw that entity.",
    )))
}

/// The group codes of a kind of curve.
struct CurveCodes {
    /// The codes that shape it.
    wanted: &'static [u16],
    /// The codes that it must have, once each.
    needed: &'static [u16],
}

fn codes(kind: &str) -> Option<CurveCodes> {
    let (wanted, needed): (&[u16], &[u16]) = match kind {
        "LINE" => (&[10, 20, 30, 11, 21, 31], &[10, 20, 11, 21]),
        "POINT" => (&[10, 20, 30], &[]),
        "CIRCLE" => (&[10, 20, 30, 40, 210, 220, 230], &[10, 20, 40]),
        "ARC" => (&[10, 20, 30, 40, 50, 51, 210, 220, 230], &[10, 20, 40, 50, 51]),
        "ELLIPSE" => (&[10, 20, 30, 11, 21, 31, 40, 41, 42, 210, 220, 230], &[10, 20, 11, 21, 40]),
        "LWPOLYLINE" => (&[10, 20, 38, 42, 70, 210, 220, 230], &[]),
        "POLYLINE" => (&[30, 70, 210, 220, 230], &[]),
        "VERTEX" => (&[10, 20, 30, 42, 70], &[]),
        "SPLINE" => (&[10, 20, 11, 21, 12, 22, 13, 23, 30, 31, 40, 41, 70, 71], &[]),
        "INSERT" => (&[10, 20, 30, 41, 42, 43, 44, 45, 50, 70, 71, 210, 220, 230], &[]),
        _ => return None,
    };
    Some(CurveCodes { wanted, needed })
}

/// Appends a curve for the crate to read, or gives the shape of what the crate is not to see.
fn prepare(record: &Record, text: &mut String) -> Option<EntityShape> {
    let kind = kind_of(record);
    let Some(CurveCodes { needed, .. }) = codes(&kind).filter(|_| kind != "VERTEX") else {
        return Some(not_a_curve(record, kind));
    };
    let start = text.len();
    let fault = write_curve(record, needed, text).err()?;
    text.truncate(start);
    Some(broken(record, &fault))
}

fn write_curve(record: &Record, needed: &[u16], text: &mut String) -> Result<(), String> {
    let (mut kind, mut wanted, mut counts) = (String::new(), &[][..], [0_u32; 52]);
    let mut embedded = false;
    let mut pairs = record.pairs().peekable();
    while let Some(Pair { code, value, line, .. }) = pairs.next() {
        match code.unwrap_or_default() {
            0 => {
                (kind, embedded) = (value.to_uppercase(), false);
                wanted = codes(&kind).map_or(&[], |codes| codes.wanted);
                if !wanted.is_empty() {
                    let _ = write!(text, "0\n{kind}\n{}", if kind == "POLYLINE" { "66\n1\n" } else { "" });
                }
            }
            // What follows belongs to an application, whatever its codes.
            101 | 1001 => embedded = true,
            102 => embedded = value.starts_with('{'),
            code if !embedded && wanted.contains(&code) => {
                write_number(code, value, line, text)?;
                if let Some(count) = counts.get_mut(usize::from(code)) {
                    *count += 1;
                }
                // Without its Z, the crate drops a spline's point.
                if kind == "SPLINE"
                    && matches!(code, 20 | 21)
                    && pairs.peek().is_none_or(|next| next.code != Some(code + 10))
                {
                    let _ = write!(text, "{}\n0\n", code + 10);
                }
            }
            _ => {}
        }
    }
    if kind_of(record) == "POLYLINE" {
        *text += "0\nSEQEND\n";
    }
    let whole = needed.iter().all(|&code| counts[usize::from(code)] == 1)
        && counts[10] == counts[20]
        && counts[11] == counts[21];
    if whole { Ok(()) } else { Err("lacks one of its coordinates, or has one twice".into()) }
}

/// Writes a pair in the form that the crate reads: a decimal point, and 16 bits for a count or flag.
fn write_number(code: u16, value: &str, line: u32, text: &mut String) -> Result<(), String> {
    let found = number(value).ok_or_else(|| format!("has \"{value:.30}\" at line {line}, which is not a number"))?;
    let _ = match code {
        70 | 71 if found.abs() > f64::from(i16::MAX) => {
            return Err(format!("has a count or flag of {found}, over the limit of {}", i16::MAX));
        }
        70 | 71 => write!(text, "{code}\n{}\n", found as i16),
        _ if value.contains(',') => write!(text, "{code}\n{}\n", value.replace(',', ".")),
        _ => write!(text, "{code}\n{value}\n"),
    };
    Ok(())
}

fn not_a_curve(record: &Record, kind: String) -> EntityShape {
    EntityShape::Annotation(match kind.as_str() {
        "TEXT" if let Some(text) = text::one_line(record) => return EntityShape::Text(Box::new(text)),
        "MTEXT" if let Some(text) = text::paragraphs(record) => return EntityShape::Text(Box::new(text)),
        "ATTRIB" | "ATTDEF" if let Some(text) = text::attribute(record, kind == "ATTDEF") => {
            return EntityShape::Text(Box::new(text));
        }
        "TEXT" | "MTEXT" | "RTEXT" | "ARCALIGNEDTEXT" | "ATTDEF" | "ATTRIB" | "ACAD_TABLE" => NotForCutting::Text,
        "DIMENSION" | "ARC_DIMENSION" | "LARGE_RADIAL_DIMENSION" | "TOLERANCE" => NotForCutting::Dimension,
        "LEADER" | "MLEADER" | "MULTILEADER" => NotForCutting::Leader,
        "XLINE" | "RAY" => NotForCutting::ConstructionLine,
        "VIEWPORT" => NotForCutting::Viewport,
        "WIPEOUT" | "OLEFRAME" | "OLE2FRAME" => NotForCutting::Picture,
        "HATCH" => return EntityShape::Hatch(Box::new(fill(record))),
        _ => return EntityShape::Unknown(kind),
    })
}
