//! Walks the model space and its blocks, asks the sorter about every entity, and gives it the curves that it wants.

use super::blocks::Blocks;
use super::bytes::unescaped;
use super::colours::Ink;
use super::entity::Entity;
use super::flatten::{CurveFault, flatten};
use super::records::{Contents, key};
use super::shape::{Array, EntityShape, Fill};
use super::space::{Point3, Transform, Vector3};
use super::text::Text;
use super::{lettering, level};
use crate::import::classify::{Doubt, Found, Hatch, NotForCutting, Sorter, Style, Treatment};
use crate::import::drawing::{Curve, DrawnText, LayerId};
use crate::import::limits::{CUT_REACH, DRAWN_REACH, PIECES, too_many_pieces};
use crate::notice::{Kind, Notice, printable};
use crate::settings::{Colour, Hatches};

/// No array this wide fits within reach on both sides of the origin, with room to spare.
const WIDEST_ARRAY: f64 = 3.0 * CUT_REACH;
/// Text that is lower than this many millimetres is a label, and no lettering to cut.
const LARGE_TEXT: f64 = 20.0;
/// Warnings name no more texts than this, and no more of each than the second.
const MOST_TEXTS: usize = 1000;
const MOST_LETTERS: usize = 40;

/// What an entity takes from the INSERT that holds it.
#[derive(Clone, Copy)]
struct Holder {
    transform: Transform,
    layer: Option<LayerId>,
    dashed: bool,
    colour: Colour,
}

/// One walk through the drawing.
pub struct Expansion<'a, 'b> {
    contents: &'b Contents<'b>,
    blocks: &'b Blocks<'b>,
    pub sorter: Sorter<'a>,
    /// Points that show which plane the curves lie in, if they are asked for.
    pub witnesses: Option<Vec<Point3>>,
    pieces: u64,
}

impl<'a, 'b> Expansion<'a, 'b> {
    /// Starts with nothing expanded yet.
    pub fn new(contents: &'b Contents<'b>, blocks: &'b Blocks<'b>, sorter: Sorter<'a>) -> Self {
        Self { contents, blocks, sorter, witnesses: None, pieces: 0 }
    }

    /// Expands the model space; `transform` takes it to millimetres on the sheet.
    pub fn of(mut self, entities: &[Entity], transform: Transform) -> Result<Self, Notice> {
        let holder = Holder { transform, layer: None, dashed: false, colour: Colour::default() };
        entities.iter().try_for_each(|entity| self.entity(entity, &holder))?;
        self.sorter.judge_fills();
        Ok(self)
    }

    /// How an entity is drawn, with what it takes from its layer and from the INSERT that holds it.
    fn style_of(&mut self, entity: &Entity, holder: &Holder) -> Style {
        let layers = &mut self.sorter.layers;
        let layer = match holder.layer {
            Some(layer) if entity.layer == "0" => layer,
            _ => layers.id(&unescaped(entity.layer)),
        };
        let colour = match entity.ink {
            Ink::ByLayer => layers.all[layer].colour,
            Ink::ByBlock => holder.colour,
            Ink::Own(colour) => colour,
        };
        let dashed = match entity.line_type {
            name if name.is_empty() || name.eq_ignore_ascii_case("bylayer") => layers.all[layer].dashed,
            name if name.eq_ignore_ascii_case("byblock") => holder.dashed,
            name => self.contents.is_dashed(name),
        };
        let hidden = if entity.paper_space {
            Some(NotForCutting::PaperSpace)
        } else {
            entity.invisible.then_some(NotForCutting::Invisible)
        };
        Style { layer, colour, dashed, hidden }
    }

    fn entity(&mut self, entity: &Entity, holder: &Holder) -> Result<(), Notice> {
        let style = self.style_of(entity, holder);
        match self.sorter.judge(kind_of(&entity.shape), style) {
            Treatment::Keep(style) => self.keep(entity, &holder.transform, style),
            Treatment::SetAside(layer) => self.set_aside(&entity.shape, &holder.transform, layer),
            Treatment::Measure(layer) => {
                if let EntityShape::Text(text) = &entity.shape {
                    self.note_text(text, &holder.transform, layer, false);
                }
                Ok(())
            }
            Treatment::Skip => Ok(()),
        }
    }

    fn keep(&mut self, entity: &Entity, transform: &Transform, style: Style) -> Result<(), Notice> {
        let Style { layer, colour, dashed, .. } = style;
        match &entity.shape {
            EntityShape::Insert(array) => {
                self.insert(entity, array, &Holder { transform: *transform, layer: Some(layer), dashed, colour })
            }
            EntityShape::Text(text) => self.text(text, entity.line, transform, style),
            EntityShape::Point(p) => {
                let dot =
                    EntityShape::Polyline { vertices: vec![(*p, 0.0); 2], closed: false, normal: Vector3::zero() };
                self.curve(&dot, entity.line, transform, style)
            }
            EntityShape::Hatch(fill) => self.hatch(fill, transform, layer, colour),
            EntityShape::Broken(notice) => Err(notice.clone().on(&self.sorter.layers.all[layer].name)),
            shape => self.curve(shape, entity.line, transform, style),
        }
    }

    fn count_pieces(&mut self, count: usize) -> Result<(), Notice> {
        self.pieces += count as u64;
        if self.pieces > PIECES { Err(too_many_pieces()) } else { Ok(()) }
    }

    /// What is skipped may be broken without harm.
    fn set_aside(&mut self, shape: &EntityShape, transform: &Transform, layer: LayerId) -> Result<(), Notice> {
        let pieces = flatten(shape, transform).unwrap_or_default().pieces;
        self.count_pieces(pieces.len())?;
        self.sorter.set_aside.extend((!pieces.is_empty()).then_some(Curve { pieces, layer }));
        Ok(())
    }

    fn text(&mut self, text: &Text, line: u32, transform: &Transform, style: Style) -> Result<(), Notice> {
        self.note_text(text, transform, style.layer, true);
        let transform = text.to_block.then(transform);
        let missing: Vec<char> = lettering::missing(text).collect();
        if !missing.is_empty() {
            let anchor = transform.transform_point3d(Point3::zero()).map(Point3::xy);
            self.sorter.skipped.doubt(Doubt::MissingCharacters, style.layer, anchor);
            self.sorter.skipped.characters.extend(missing);
        }
        lettering::set(text, |stroke| self.curve(&stroke, line, &transform, style))
    }

    /// Keeps what a warning needs to name a text.
    fn note_text(&mut self, text: &Text, transform: &Transform, layer: LayerId, is_marked: bool) {
        let transform = text.to_block.then(transform);
        let height = transform.transform_vector3d(Vector3::new(0.0, 1.0, 0.0)).xy().length();
        if (is_marked || height >= LARGE_TEXT)
            && self.sorter.texts.len() < MOST_TEXTS
            && let Some(bounds) = lettering::bounds(text, &transform)
        {
            let words = printable(&text.content.trim().chars().take(MOST_LETTERS).collect::<String>());
            self.sorter.texts.push(DrawnText { words, bounds, height, layer, is_marked });
        }
    }

    /// Keeps the boundaries until it is known which of them are drawn as curves too.
    fn hatch(&mut self, fill: &Fill, transform: &Transform, layer: LayerId, colour: Colour) -> Result<(), Notice> {
        let transform = fill.to_block.then(transform);
        let number = self.sorter.skipped.hatches.len();
        if fill.boundaries.is_empty() {
            self.sorter.skipped.hatches.push(Hatch { edges: Vec::new(), layer, colour, number });
        }
        for boundary in &fill.boundaries {
            let flats: Result<Vec<_>, _> = boundary.iter().flatten().map(|edge| flatten(edge, &transform)).collect();
            let flats = flats.unwrap_or_default();
            self.count_pieces(flats.iter().map(|flat| flat.pieces.len()).sum())?;
            if self.sorter.layers.settings.hatches == Hatches::Cut {
                boundary.iter().flatten().for_each(|edge| self.witness(edge, &transform));
                if flats.iter().any(|flat| flat.tilted) {
                    self.sorter.skipped.doubt(Doubt::Tilted, layer, None);
                }
            }
            let edges = flats.into_iter().map(|flat| Curve { pieces: flat.pieces, layer }).collect();
            self.sorter.skipped.hatches.push(Hatch { edges, layer, colour, number });
        }
        Ok(())
    }

    fn witness(&mut self, shape: &EntityShape, transform: &Transform) {
        if let Some(points) = &mut self.witnesses {
            points.extend(level::witnesses(shape, transform));
        }
    }

    fn curve(&mut self, shape: &EntityShape, line: u32, transform: &Transform, style: Style) -> Result<(), Notice> {
        let layer = style.layer;
        self.witness(shape, transform);
        let flat = flatten(shape, transform).map_err(|fault| {
            let fault = match fault {
                CurveFault::TooFar => format!("has a coordinate beyond the limit of {DRAWN_REACH:e} mm"),
                CurveFault::TooIntricate => "is a curve too large or too intricate to follow within 0.01 mm".into(),
            };
            let message = format!("the entity at line {line} of the file {fault}");
            Notice::new(Kind::TooLarge, message, "Check --units and --scale, or delete it in CAD.").on(&self
                .sorter
                .layers
                .all[layer]
                .name)
        })?;
        self.count_pieces(flat.pieces.len())?;
        let start = flat.pieces.first().map(|piece| piece.from);
        if flat.tilted {
            self.sorter.skipped.doubt(Doubt::Tilted, layer, start);
        }
        if matches!(shape, EntityShape::Spline(spline) if spline.interpolated) {
            self.sorter.skipped.doubt(Doubt::FitPoints, layer, start);
        }
        self.sorter.keep(flat.pieces, style);
        Ok(())
    }

    fn insert(&mut self, entity: &Entity, array: &Array, holder: &Holder) -> Result<(), Notice> {
        let name = key(entity.block);
        if let Some(kind) = annotation_block(&name) {
            self.sorter.skipped.count(kind);
            return Ok(());
        }
        let blocks = self.blocks;
        let Some(block) = blocks.by_name.get(name.as_str()).filter(|block| !block.external) else {
            return self.missing_block(entity, holder.layer.unwrap_or_default());
        };
        let first = array.first.pre_translate(-block.base);
        let before = self.pieces;
        let [columns, rows] = array.counts;
        let [column_step, row_step] = array.steps;
        for column in 0..columns {
            for row in 0..rows {
                let offset = column_step * f64::from(column) + row_step * f64::from(row);
                let copy = Holder { transform: first.then_translate(offset).then(&holder.transform), ..*holder };
                block.entities.iter().try_for_each(|inner| self.entity(inner, &copy))?;
                // An attribute is placed like the INSERT itself, and not within the block.
                let beside = Holder { transform: holder.transform.pre_translate(offset), ..*holder };
                entity.attributes.iter().try_for_each(|attribute| self.entity(attribute, &beside))?;
                // The first copy shows what all will take, long before they are made.
                if column + row == 0 && self.pieces > before {
                    check_array(array, self.pieces - before, &holder.transform)?;
                }
            }
        }
        Ok(())
    }

    /// A refusal, unless the layer is skipped anyway.
    fn missing_block(&mut self, entity: &Entity, layer: LayerId) -> Result<(), Notice> {
        if self.sorter.layers.all[layer].skipped.is_some() {
            self.sorter.skipped.count_on(layer);
            return Ok(());
        }
        let message = format!("the block \"{}\" is inserted, but is not in the file", entity.block);
        Err(Notice::new(Kind::MissingBlock, message, "Bind or explode it in CAD, and export again.").on(&self
            .sorter
            .layers
            .all[layer]
            .name))
    }
}

/// A damaged entity counts as a curve, and is refused only if that is to be kept.
fn kind_of(shape: &EntityShape) -> Found<'_> {
    match shape {
        EntityShape::Polyline { .. } | EntityShape::Conic(_) | EntityShape::Spline(_) | EntityShape::Broken(_) => {
            Found::Curve
        }
        EntityShape::Point(_) => Found::Point,
        EntityShape::Text(_) => Found::Text,
        EntityShape::Hatch(_) => Found::Fill,
        EntityShape::Insert(_) => Found::Group,
        EntityShape::Annotation(kind) => Found::Annotation(*kind),
        EntityShape::Unknown(name) => Found::Unknown(name),
    }
}

/// Blocks that CAD programs make for annotations, by their names.
fn annotation_block(name: &str) -> Option<NotForCutting> {
    let prefixes = [("sw_centermarksymbol", NotForCutting::CentreMark), ("*d", NotForCutting::Dimension)];
    prefixes.into_iter().find_map(|(prefix, kind)| name.starts_with(prefix).then_some(kind))
}

fn check_array(array: &Array, pieces_each: u64, transform: &Transform) -> Result<(), Notice> {
    let [columns, rows] = array.counts.map(u64::from);
    if pieces_each * columns * rows > PIECES {
        return Err(too_many_pieces());
    }
    let span =
        |axis: usize| transform.transform_vector3d(array.steps[axis] * f64::from(array.counts[axis] - 1)).xy().length();
    if span(0).max(span(1)) > WIDEST_ARRAY {
        let message = format!("an array reaches beyond the limit of {} m from the origin", CUT_REACH / 1000.0);
        return Err(Notice::new(Kind::TooLarge, message, "Check its spacing, and --units."));
    }
    Ok(())
}
