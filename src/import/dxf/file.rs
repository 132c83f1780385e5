//! A DXF file whose entities have been read, and are ready to be sorted.

use super::blocks::Blocks;
use super::entity::{self, Entity};
use super::expand::Expansion;
use super::level;
use super::records::{self, Contents};
use super::space::Transform;
use crate::import::classify::{LayerTable, Sorter};
use crate::import::size::Unit;
use crate::notice::{Log, Notice};
use crate::settings::ImportSettings;
use std::collections::BTreeSet;

/// A comment that tells a saved layout from any other drawing. CAD drops it on saving.
pub const SAVED_LAYOUT_HEAD: &[u8] = b"999\r\nA layout by dxf2nc\r\n";

/// Whether these are the bytes, or the first bytes, of a layout that dxf2nc has saved.
pub fn is_saved_layout(dxf: &[u8]) -> bool {
    dxf.starts_with(SAVED_LAYOUT_HEAD)
}

pub struct DxfFile<'a> {
    /// The unit that it states.
    pub unit: Option<Unit>,
    /// Whether it says that it is metric, apart from naming a unit.
    pub is_metric: Option<bool>,
    contents: Contents<'a>,
    layers: LayerTable,
    blocks: Blocks<'a>,
    entities: Vec<Entity<'a>>,
}

impl<'a> DxfFile<'a> {
    /// Refuses text that is damaged, or whose blocks would expand beyond the limits.
    pub fn read(text: &'a str) -> Result<Self, Notice> {
        let contents = records::scan(text)?;
        let blocks = Blocks::read(&contents.blocks);
        let entities = entity::read(&contents.entities);
        blocks.check_size(&entities)?;
        let layers = contents.layer_table();
        Ok(Self { unit: contents.unit(), is_metric: contents.is_metric, contents, layers, blocks, entities })
    }

    /// Sorts the model space at `factor` millimetres to the unit. It does so again if a skipped layer turns out to be
    /// needed, or if all of the drawing lies in one other plane.
    pub fn sort<'b>(&'b self, settings: &'b ImportSettings, factor: f64, log: &mut Log) -> Result<Sorter<'b>, Notice> {
        let start = |reprieved: &BTreeSet<String>| {
            Expansion::new(&self.contents, &self.blocks, Sorter::new(&self.layers, settings, reprieved.clone()))
        };
        let scaled = Transform::scale(factor, factor, factor);
        let mut sorter = start(&BTreeSet::new()).of(&self.entities, scaled)?.sorter;
        let reprieved = sorter.reprieved();
        if !reprieved.is_empty() {
            sorter = start(&reprieved).of(&self.entities, scaled)?.sorter;
        }
        if sorter.skipped.has_tilted() {
            let mut survey = start(&reprieved);
            survey.witnesses = Some(Vec::new());
            let witnesses = survey.of(&self.entities, scaled)?.witnesses.unwrap_or_default();
            if let Some(turn) = level::turn_to_sheet(&witnesses) {
                log.note("the drawing lies in another plane than XY, and was laid flat");
                sorter = start(&reprieved).of(&self.entities, scaled.then(&turn))?.sorter;
            }
        }
        Ok(sorter)
    }
}
