//! From the bytes of a DXF file to lines and arcs in millimetres.

mod binary;
mod blocks;
mod bytes;
mod colours;
mod drawing;
mod entity;
mod expand;
mod flatten;
mod font;
mod guides;
mod hatch;
mod layer_rules;
mod layer_words;
mod layers;
mod lettering;
mod level;
mod limits;
mod pairs;
mod pens;
mod place;
mod reason;
mod records;
mod shape;
mod skipped;
mod space;
mod spline;
mod text;
mod units;
mod usage;

pub use drawing::{Curve, Drawing, Frame, LayerId};
pub use limits::check_file_size;
pub use pens::Pen;

use crate::notice::{Log, Notice};
use crate::settings::ImportSettings;
use blocks::Blocks;
use entity::Entity;
use expand::Expansion;
use layers::Layers;
use records::Contents;
use space::Transform;
use std::collections::BTreeSet;

/// Reads the model space, with its blocks expanded. Every entity is cut, marked, or accounted for in `log`.
/// Refuses a file that is damaged, too large, or has nothing to cut; `pens` may be filled even so.
pub fn import(bytes: &[u8], settings: &ImportSettings, pens: &mut Vec<Pen>, log: &mut Log) -> Result<Drawing, Notice> {
    let text = bytes::text_of(bytes)?;
    let contents = records::scan(&text)?;
    let scale = place::Scale::new(contents.units, contents.is_metric, settings, log);
    let (blocks, entities) = (Blocks::read(&contents.blocks), entity::read(&contents.entities));
    blocks.check_size(&entities)?;

    let mut expansion = expand(&contents, &blocks, &entities, settings, scale.factor, log)?;
    let selectors = expansion.layers.selectors(log);
    let with_all_layers = ImportSettings { layers: Vec::new(), ..settings.clone() };
    let is_for_another = !settings.layers.iter().any(|pattern| expansion.layers.has_match(pattern));
    if settings.name_in_order.is_some() && !settings.layers.is_empty() && is_for_another {
        log.note("it has none of the layers that --layer names, and is read without that flag");
        expansion = expand(&contents, &blocks, &entities, &with_all_layers, scale.factor, log)?;
    }
    let Expansion { layers, curves, skipped, set_aside, usage, .. } = expansion;
    *pens = usage.pens(&layers.all);
    // Among several drawings, a flag may be meant for another.
    let mut required = selectors.iter().filter(|selector| !selector.is_optional && settings.name_in_order.is_none());
    if let Some(slip) = required.find_map(|selector| selector.refusal.clone()) {
        return Err(slip);
    }

    let bounds = place::bounds_of(&curves, &layers.all);
    skipped.warn(&layers.all, log);
    let bounds = bounds.ok_or_else(|| skipped.nothing_to_cut(&layers.all))?;
    guides::warn(&curves, &set_aside, &layers.all, log);
    usage::warn_of_lettering(&curves, &layers.all, log);
    usage.warn_of_colours(&layers.all, log);
    usage.note(&layers.all, log);
    skipped.note(&layers.all, log);
    if settings.is_for_layout {
        scale.judge_parts(&curves, &layers.all, log)?;
    } else {
        scale.judge(&curves, &bounds, settings.is_moved, log)?;
    }

    let (marks, curves) = curves.into_iter().partition(|curve| layers.all[curve.layer].marks);
    Ok(Drawing {
        curves,
        marks,
        tunings: layers.all.iter().map(|layer| layer.tuning).collect(),
        layers: layers.all.into_iter().map(|layer| layer.name).collect(),
        units: scale.output,
        unit: scale.factor,
        selectors,
        sheets_drawn: 0,
        is_for_layout: settings.is_for_layout,
        is_saved_layout: false,
    })
}

/// Expands the drawing at `factor` millimetres to the unit, and again if a skipped layer turns out to be needed,
/// or if all of it lies in one other plane.
fn expand<'a>(
    contents: &'a Contents<'a>,
    blocks: &'a Blocks<'a>,
    entities: &[Entity],
    settings: &'a ImportSettings,
    factor: f64,
    log: &mut Log,
) -> Result<Expansion<'a>, Notice> {
    let start =
        |reprieved: &BTreeSet<String>| Expansion::new(blocks, Layers::new(contents, settings, reprieved.clone()));
    let scaled = Transform::scale(factor, factor, factor);
    let mut expansion = start(&BTreeSet::new()).of(entities, scaled)?;
    let reprieved = guides::reprieved(&expansion.curves, &expansion.set_aside, &expansion.layers.all);
    if !reprieved.is_empty() {
        expansion = start(&reprieved).of(entities, scaled)?;
    }
    if expansion.skipped.has_tilted() {
        let mut survey = start(&reprieved);
        survey.witnesses = Some(Vec::new());
        if let Some(turn) = level::turn_to_sheet(&survey.of(entities, scaled)?.witnesses.unwrap_or_default()) {
            log.note("the drawing lies in another plane than XY, and was laid flat");
            return start(&reprieved).of(entities, scaled.then(&turn));
        }
    }
    Ok(expansion)
}
