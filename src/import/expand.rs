//! Walks the model space and its blocks, and gives every entity a fate: cut, or skipped for a reason.

use super::blocks::Blocks;
use super::colours::Ink;
use super::drawing::{Curve, LayerId};
use super::entity::Entity;
use super::flatten::{Fault, flatten};
use super::layers::Layers;
use super::limits::{CUT_REACH, DRAWN_REACH, PIECES, too_many_pieces};
use super::reason::NotForCutting;
use super::records::key;
use super::shape::{Array, Fill, Shape};
use super::skipped::{Doubt, Hatch, Skipped};
use super::space::{Point3, Transform, Vector3};
use super::text::Text;
use super::usage::Usage;
use super::{lettering, level};
use crate::notice::{Kind, Notice};
use crate::settings::{Colour, Hatches};

/// No array this wide fits within reach on both sides of the origin, with room to spare.
const WIDEST_ARRAY: f64 = 3.0 * CUT_REACH;

/// What an entity takes from the INSERT that holds it.
#[derive(Clone, Copy)]
struct Holder {
    transform: Transform,
    layer: Option<LayerId>,
    dashed: bool,
    colour: Colour,
}

/// The curves so far, and the account of the rest.
pub struct Expansion<'a> {
    blocks: &'a Blocks<'a>,
    pub layers: Layers<'a>,
    pub curves: Vec<Curve>,
    pub skipped: Skipped,
    /// The curves of the layers that only seem not to be for cutting.
    pub set_aside: Vec<Curve>,
    pub usage: Usage,
    /// Points that show which plane the curves lie in, if they are asked for.
    pub witnesses: Option<Vec<Point3>>,
    pieces: u64,
}

impl<'a> Expansion<'a> {
    /// With nothing expanded yet.
    pub fn new(blocks: &'a Blocks<'a>, layers: Layers<'a>) -> Self {
        let (skipped, usage) = (Skipped::default(), Usage::default());
        Self { blocks, layers, curves: Vec::new(), skipped, set_aside: Vec::new(), usage, witnesses: None, pieces: 0 }
    }

    /// Expands the model space; `transform` takes it to millimetres on the sheet.
    pub fn of(mut self, entities: &[Entity], transform: Transform) -> Result<Self, Notice> {
        let holder = Holder { transform, layer: None, dashed: false, colour: Colour::default() };
        entities.iter().try_for_each(|entity| self.entity(entity, &holder))?;
        for hatch in self.skipped.judge_hatches(&self.curves, self.layers.settings.hatches) {
            self.usage.add(hatch.layer, hatch.colour);
            self.curves.extend(hatch.edges);
        }
        Ok(self)
    }

    fn is_dashed(&self, entity: &Entity, layer: LayerId, holder: &Holder) -> bool {
        match entity.line_type {
            name if name.is_empty() || name.eq_ignore_ascii_case("bylayer") => self.layers.all[layer].dashed,
            name if name.eq_ignore_ascii_case("byblock") => holder.dashed,
            name => self.layers.is_dashed(name),
        }
    }

    fn entity(&mut self, entity: &Entity, holder: &Holder) -> Result<(), Notice> {
        let id = holder.layer.filter(|_| entity.layer == "0").unwrap_or_else(|| self.layers.id(entity.layer));
        let colour = match entity.ink {
            Ink::ByLayer => self.layers.all[id].colour,
            Ink::ByBlock => holder.colour,
            Ink::Own(colour) => colour,
        };
        // An INSERT only lends its colour: each entity of the block is judged by its own.
        let is_insert = matches!(entity.shape, Shape::Insert(_));
        let id = if is_insert { id } else { self.layers.in_colour(id, colour) };
        let layer = &self.layers.all[id];
        if !(is_insert || entity.paper_space || entity.invisible || matches!(entity.shape, Shape::Annotation(_))) {
            self.usage.meet(id, colour);
        }
        let dashed = self.is_dashed(entity, id, holder);
        let (transform, before) = (&holder.transform, self.curves.len());
        match (&entity.shape, layer.skipped) {
            _ if entity.paper_space => self.skipped.count(NotForCutting::PaperSpace),
            _ if entity.invisible => self.skipped.count(NotForCutting::Invisible),
            (Shape::Annotation(kind), _) => self.skipped.count(*kind),
            (Shape::Text(text), None) if layer.marks => self.text(text, entity.line, transform, id)?,
            (Shape::Text(_), _) => self.skipped.count(NotForCutting::Text),
            (shape, Some(reason)) if !is_insert || layer.hides_blocks => {
                self.skipped.count_on(id);
                if reason.is_inferred() && !dashed {
                    self.set_aside(shape, transform, id)?;
                }
            }
            (Shape::Insert(array), _) => {
                return self.insert(entity, array, &Holder { layer: Some(id), dashed, colour, ..*holder });
            }
            (Shape::Point(p), _) if layer.marks => {
                let dot = Shape::Polyline { vertices: vec![(*p, 0.0); 2], closed: false, normal: Vector3::zero() };
                self.curve(&dot, entity.line, transform, id, false)?;
            }
            (Shape::Point(_), _) => self.skipped.count(NotForCutting::Point),
            (Shape::Hatch(fill), _) => self.hatch(fill, transform, id, colour)?,
            (Shape::Unknown(kind), _) => self.skipped.doubt(Doubt::Unknown(kind.clone()), id, None),
            _ if dashed && !layer.chosen && !layer.marks => self.skipped.count(NotForCutting::Dashed),
            (Shape::Broken(notice), _) => return Err(notice.clone().on(&layer.name)),
            (shape, _) => self.curve(shape, entity.line, transform, id, dashed && !layer.dashed && !layer.marks)?,
        }
        if self.curves.len() > before {
            self.usage.add(id, colour);
        }
        Ok(())
    }

    fn count_pieces(&mut self, count: usize) -> Result<(), Notice> {
        self.pieces += count as u64;
        if self.pieces > PIECES { Err(too_many_pieces()) } else { Ok(()) }
    }

    /// What is skipped may be broken without harm.
    fn set_aside(&mut self, shape: &Shape, transform: &Transform, layer: LayerId) -> Result<(), Notice> {
        let pieces = flatten(shape, transform).unwrap_or_default().pieces;
        self.count_pieces(pieces.len())?;
        self.set_aside.extend((!pieces.is_empty()).then_some(Curve { pieces, layer }));
        Ok(())
    }

    fn text(&mut self, text: &Text, line: u32, transform: &Transform, layer: LayerId) -> Result<(), Notice> {
        let transform = text.to_block.then(transform);
        let missing: Vec<char> = lettering::missing(text).collect();
        if !missing.is_empty() {
            let anchor = transform.transform_point3d(Point3::zero()).map(Point3::xy);
            self.skipped.doubt(Doubt::MissingCharacters, layer, anchor);
            self.skipped.characters.extend(missing);
        }
        lettering::set(text, |stroke| self.curve(&stroke, line, &transform, layer, false))
    }

    /// Keeps the boundaries until it is known which of them are drawn as curves too.
    fn hatch(&mut self, fill: &Fill, transform: &Transform, layer: LayerId, colour: Colour) -> Result<(), Notice> {
        let (transform, number) = (fill.to_block.then(transform), self.skipped.hatches.len());
        if fill.boundaries.is_empty() {
            self.skipped.hatches.push(Hatch { edges: Vec::new(), layer, colour, number });
        }
        for boundary in &fill.boundaries {
            let flats: Result<Vec<_>, _> = boundary.iter().flatten().map(|edge| flatten(edge, &transform)).collect();
            let flats = flats.unwrap_or_default();
            self.count_pieces(flats.iter().map(|flat| flat.pieces.len()).sum())?;
            if self.layers.settings.hatches == Hatches::Cut {
                boundary.iter().flatten().for_each(|edge| self.witness(edge, &transform));
                if flats.iter().any(|flat| flat.tilted) {
                    self.skipped.doubt(Doubt::Tilted, layer, None);
                }
            }
            let edges = flats.into_iter().map(|flat| Curve { pieces: flat.pieces, layer }).collect();
            self.skipped.hatches.push(Hatch { edges, layer, colour, number });
        }
        Ok(())
    }

    fn witness(&mut self, shape: &Shape, transform: &Transform) {
        if let Some(points) = &mut self.witnesses {
            points.extend(level::witnesses(shape, transform));
        }
    }

    fn curve(
        &mut self,
        shape: &Shape,
        line: u32,
        transform: &Transform,
        layer: LayerId,
        dashed: bool,
    ) -> Result<(), Notice> {
        self.witness(shape, transform);
        let flat = flatten(shape, transform).map_err(|fault| {
            let fault = match fault {
                Fault::TooFar => format!("has a coordinate beyond the limit of {DRAWN_REACH:e} mm"),
                Fault::TooIntricate => "is a curve too large or too intricate to follow within 0.01 mm".into(),
            };
            let message = format!("the entity at line {line} of the file {fault}");
            Notice::new(Kind::TooLarge, message, "Check --units and --scale, or delete it in CAD.")
                .on(&self.layers.all[layer].name)
        })?;
        self.count_pieces(flat.pieces.len())?;
        let interpolated = matches!(shape, Shape::Spline(spline) if spline.interpolated);
        for (doubt, applies) in
            [(Doubt::Tilted, flat.tilted), (Doubt::FitPoints, interpolated), (Doubt::DashedIsCut, dashed)]
        {
            if applies {
                self.skipped.doubt(doubt, layer, flat.pieces.first().map(|piece| piece.from));
            }
        }
        self.curves.push(Curve { pieces: flat.pieces, layer });
        Ok(())
    }

    fn insert(&mut self, entity: &Entity, array: &Array, holder: &Holder) -> Result<(), Notice> {
        let name = key(entity.block);
        if let Some(kind) = annotation_block(&name) {
            self.skipped.count(kind);
            return Ok(());
        }
        let blocks = self.blocks;
        let Some(block) = blocks.by_name.get(name.as_str()).filter(|block| !block.external) else {
            return self.missing_block(entity, holder.layer.unwrap_or_default());
        };
        let (first, before) = (array.first.pre_translate(-block.base), self.pieces);
        let ([columns, rows], [column_step, row_step]) = (array.counts, array.steps);
        for column in 0..columns {
            for row in 0..rows {
                let offset = column_step * f64::from(column) + row_step * f64::from(row);
                let copy = Holder { transform: first.then_translate(offset).then(&holder.transform), ..*holder };
                block.entities.iter().try_for_each(|inner| self.entity(inner, &copy))?;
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
        if self.layers.all[layer].skipped.is_some() {
            self.skipped.count_on(layer);
            return Ok(());
        }
        let message = format!("the block \"{}\" is inserted, but is not in the file", entity.block);
        Err(Notice::new(Kind::MissingBlock, message, "Bind or explode it in CAD, and export again.")
            .on(&self.layers.all[layer].name))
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
