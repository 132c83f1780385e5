//! Tells the outlines of the sheets from the parts.

use super::frames::frames;
use crate::geometry::Path;
use crate::id::IdSlice;
use crate::import::LayerId;
use crate::nest::run::{Loop, Run};
use crate::nest::shapes::is_rectangle;
use crate::nest::topology::depth;
use crate::notice::{Change, Kind, Log, Notice, Size, wording};
use crate::settings::SheetRule;
use std::collections::BTreeSet;

/// Whether the name says that the layer holds the sheet.
pub fn is_sheet_layer(layer: &str) -> bool {
    ["sheet", "stock"].iter().any(|name| layer.eq_ignore_ascii_case(name))
}

/// Takes the `chosen` sheets and those that `rule` finds out of `loops`, in reading order. Refuses
/// `--sheet outermost` if it finds none.
pub fn take_sheets(
    loops: &mut Vec<Loop>,
    chosen: Vec<usize>,
    open: &[Run],
    layers: &IdSlice<LayerId, String>,
    rule: SheetRule,
    log: &mut Log,
) -> Result<Vec<Path>, Notice> {
    let by_rule = match rule {
        SheetRule::None => Vec::new(),
        SheetRule::Outermost => outermost(loops)?,
        SheetRule::Auto => on_sheet_layers(loops, open, layers, log),
    };
    let found: BTreeSet<usize> = chosen.into_iter().chain(by_rule).collect();
    let sheets: Vec<Loop> = found.into_iter().rev().map(|number| loops.remove(number)).collect();
    match &sheets[..] {
        [] => {}
        [Loop { path, layer }] => {
            let size = Size(path.bounds().size().to_array());
            log.note(wording!("the {} outline on layer \"{}\" is the sheet, and is not cut", size, &layers[*layer]));
        }
        several => log.note(format!("{} outlines are sheets, and are not cut", several.len())),
    }
    Ok(in_reading_order(sheets.into_iter().map(|sheet| sheet.path).collect()))
}

fn outermost(loops: &[Loop]) -> Result<Vec<usize>, Notice> {
    let found = frames(&depth::contours(loops.to_vec()));
    if found.is_empty() {
        let message = "--sheet outermost was given, but no one outline holds everything else";
        let refusal = Notice::new(Kind::NoSheet, message, "Move every part inside the sheet, or give --sheet none.");
        return Err(refusal.with_fix("There is no sheet", Change::set("sheet", "none")));
    }
    Ok(found.into_iter().map(usize::from).collect())
}

/// The outermost loops of the sheet's layers, if nothing else is drawn on theirs. Several must be rectangles.
fn on_sheet_layers(loops: &[Loop], open: &[Run], layers: &IdSlice<LayerId, String>, log: &mut Log) -> Vec<usize> {
    let named: Vec<usize> = (0..loops.len()).filter(|&i| is_sheet_layer(&layers[loops[i].layer])).collect();
    let Some(first) = named.first().map(|&number| &loops[number]) else { return Vec::new() };
    let nested = depth::contours(named.iter().map(|&number| loops[number].clone()).collect());
    let outer = named.iter().zip(&nested).filter(|(_, contour)| contour.parent.is_none());
    let sheets: Vec<usize> = outer.map(|(&number, _)| number).collect();
    let inner_layers = nested.iter().filter(|contour| contour.parent.is_some()).map(|contour| contour.layer);
    let mut other_layers = inner_layers.chain(open.iter().map(|run| run.layer));
    let are_alone = !other_layers.any(|layer| sheets.iter().any(|&sheet| loops[sheet].layer == layer));
    let can_be_several =
        sheets.len() < loops.len() + open.len() && sheets.iter().all(|&i| is_rectangle(&loops[i].path));
    if are_alone && (sheets.len() == 1 || can_be_several) {
        return sheets;
    }
    let message = "this outline is cut, because its layer holds more than the outlines of sheets";
    let notice = Notice::new(Kind::NotTheSheet, message, "If it is the sheet, move all else to another layer.");
    log.warn(notice.at(first.path.start()).on(&layers[first.layer]));
    Vec::new()
}

/// Rows from the top, each from the left. A row is the highest sheet and all that reach above its middle.
fn in_reading_order(mut sheets: Vec<Path>) -> Vec<Path> {
    sheets.sort_by(|a, b| b.bounds().max.y.total_cmp(&a.bounds().max.y));
    let mut rest = &mut sheets[..];
    while let Some(middle) = rest.first().map(|highest| highest.bounds().center().y) {
        let (row, below) = rest.split_at_mut(rest.partition_point(|sheet| sheet.bounds().max.y > middle).max(1));
        row.sort_by(|a, b| a.bounds().min.x.total_cmp(&b.bounds().min.x));
        rest = below;
    }
    sheets
}
