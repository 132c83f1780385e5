//! The drawing's blocks, and how large they make it.

use super::entity::{self, Entity};
use super::records::{BlockRecord, key};
use super::shape::EntityShape;
use super::space::Vector3;
use crate::import::limits::{BLOCK_DEPTH, PIECES, too_many_pieces};
use crate::notice::{Kind, Notice};
use std::collections::HashMap;

/// What an INSERT draws.
pub struct BlockDefinition<'a> {
    pub base: Vector3,
    /// Its contents are in another file.
    pub external: bool,
    pub entities: Vec<Entity<'a>>,
}

#[derive(Clone, Copy, Default)]
struct ExpandedSize {
    pieces: u64,
    /// How deep blocks lie within blocks.
    depth: usize,
}

pub struct Blocks<'a> {
    pub by_name: HashMap<String, BlockDefinition<'a>>,
}

impl<'a> Blocks<'a> {
    /// Reads every block's entities. Of two blocks with one name, the later counts.
    pub fn read(blocks: &[BlockRecord<'a>]) -> Self {
        let mut by_name = HashMap::new();
        for block in blocks {
            let entities = entity::read(&block.records);
            by_name.insert(
                block.name.clone(),
                BlockDefinition { base: block.base.into(), external: block.external, entities },
            );
        }
        Self { by_name }
    }

    /// Counts the pieces without making them, so that a billion are refused as quickly as ten are passed.
    pub fn check_size(&self, entities: &[Entity]) -> Result<(), Notice> {
        let ExpandedSize { pieces, .. } = self.size(entities, &mut Vec::new(), &mut HashMap::new())?;
        if pieces > PIECES { Err(too_many_pieces()) } else { Ok(()) }
    }

    /// `open` names the blocks that hold these entities; `known` saves measuring a block twice.
    fn size(
        &self,
        entities: &[Entity],
        open: &mut Vec<String>,
        known: &mut HashMap<String, ExpandedSize>,
    ) -> Result<ExpandedSize, Notice> {
        let (mut total, mut deepest) = (0_u64, 0);
        for entity in entities.iter().filter(|entity| !entity.paper_space) {
            let EntityShape::Insert(array) = &entity.shape else {
                total = total.saturating_add(entity.weight.into());
                continue;
            };
            let name = key(entity.block);
            if open.contains(&name) {
                return Err(Notice::new(
                    Kind::BlockLoop,
                    format!("the block \"{}\" contains itself", entity.block),
                    "Repair the drawing in CAD (AUDIT).",
                ));
            }
            let ExpandedSize { pieces: each, depth } = match (known.get(&name), self.by_name.get(name.as_str())) {
                (Some(&size), _) => size,
                (None, Some(block)) if open.len() < BLOCK_DEPTH => {
                    open.push(name.clone());
                    let size = self.size(&block.entities, open, known)?;
                    open.pop();
                    *known.entry(name).or_insert(size)
                }
                _ => ExpandedSize::default(),
            };
            if open.len() + depth >= BLOCK_DEPTH {
                return Err(Notice::new(
                    Kind::TooLarge,
                    format!("blocks are nested deeper than the limit of {BLOCK_DEPTH}"),
                    "Explode them in CAD.",
                ));
            }
            total = total.saturating_add(each.max(1).saturating_mul(array.counts.map(u64::from).iter().product()));
            deepest = deepest.max(depth + 1);
        }
        Ok(ExpandedSize { pieces: total, depth: deepest })
    }
}
