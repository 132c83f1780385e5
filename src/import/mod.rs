//! From the bytes of a drawing to lines and arcs in millimetres, each to be cut or marked.

mod classify;
mod drawing;
mod dxf;
mod limits;
mod size;

pub use self::dxf::{SAVED_LAYOUT_HEAD, glyph, is_saved_layout};
pub use classify::{CUT_LAYER, MARK_LAYER, Pen, SHEET_LAYER};
pub use drawing::{Curve, Drawing, DrawnText, Frame, LayerId};
pub use limits::check_file_size;

use self::dxf::{DxfFile, text_of};
use crate::notice::{Log, Notice};
use crate::settings::{ImportSettings, OutputUnits, Tuning};
use classify::{Layer, Sorter};
use drawing::Selector;
use size::Scale;

/// Reads the model space, with its blocks expanded. Every entity is cut, marked, or accounted for in `log`.
/// Refuses a file that is damaged, too large, or has nothing to cut; `pens` may be filled even so.
pub fn import(bytes: &[u8], settings: &ImportSettings, pens: &mut Vec<Pen>, log: &mut Log) -> Result<Drawing, Notice> {
    let text = text_of(bytes)?;
    let file = DxfFile::read(&text)?;
    let is_saved_layout = is_saved_layout(bytes);
    let settings = if is_saved_layout {
        log.note("it is a saved layout, so what the settings file says of layers, colours and size is not applied");
        &classify::for_saved_layout(settings)
    } else {
        settings
    };
    let scale = Scale::new(file.unit, file.is_metric, settings, log);

    let with_all_layers = ImportSettings { layers: Vec::new(), ..settings.clone() };
    let mut sorter = file.sort(settings, scale.factor, log)?;
    let selectors = sorter.layers.selectors(log);
    if chooses_for_another_drawing(settings, &sorter) {
        log.note("it has none of the layers that --layer names, and is read without that flag");
        sorter = file.sort(&with_all_layers, scale.factor, log)?;
    }
    *pens = sorter.usage.pens(&sorter.layers.all);
    refuse_slips(&selectors, settings)?;
    let drawing = finished(sorter, &scale, settings, log)?;
    Ok(Drawing { selectors, is_saved_layout, ..drawing })
}

/// The units that a drawing's program would have, if its header says.
pub fn stated_units(bytes: &[u8]) -> Option<OutputUnits> {
    Some(DxfFile::read(&text_of(bytes).ok()?).ok()?.unit?.output)
}

/// Whether `--layer` is given for an order of several drawings, and names no layer of this one.
fn chooses_for_another_drawing(settings: &ImportSettings, sorter: &Sorter) -> bool {
    settings.name_in_order.is_some()
        && !settings.layers.is_empty()
        && !settings.layers.iter().any(|pattern| sorter.layers.has_match(pattern))
}

/// Refuses a flag that matches nothing. Among several drawings it may be meant for another, so the order judges it.
fn refuse_slips(selectors: &[Selector], settings: &ImportSettings) -> Result<(), Notice> {
    let mut required = selectors.iter().filter(|selector| !selector.is_optional);
    match required.find_map(|selector| selector.refusal.clone()) {
        Some(slip) if settings.name_in_order.is_none() => Err(slip),
        _ => Ok(()),
    }
}

/// Gives the account of what was sorted, judges its size, and parts the cuts from the marks.
fn finished(sorter: Sorter, scale: &Scale, settings: &ImportSettings, log: &mut Log) -> Result<Drawing, Notice> {
    let layers = &sorter.layers.all;
    sorter.skipped.warn(layers, log);
    let bounds = size::bounds_of(&sorter.curves, layers).ok_or_else(|| sorter.skipped.nothing_to_cut(layers))?;
    sorter.tell(log);
    if settings.is_for_layout {
        scale.judge_parts(&sorter.curves, layers, log)?;
    } else {
        scale.judge(&sorter.curves, &bounds, settings.is_moved, log)?;
    }

    let (marks, curves) = sorter.curves.into_iter().partition(|curve| layers[curve.layer].marks);
    Ok(Drawing {
        curves,
        marks,
        texts: sorter.texts,
        tunings: layers.iter().map(|layer| tuning_of(layer, settings.passes)).collect(),
        layers: layers.iter().map(|layer| layer.name.clone()).collect(),
        units: scale.output,
        unit: scale.factor,
        is_for_layout: settings.is_for_layout,
        ..Drawing::default()
    })
}

/// A material's passes are for cuts, and yield to an operation's.
fn tuning_of(layer: &Layer, passes: u32) -> Tuning {
    if layer.marks || layer.has_own_passes { layer.tuning } else { Tuning { repeats: passes - 1, ..layer.tuning } }
}
