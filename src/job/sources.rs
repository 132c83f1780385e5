//! The drawings of a layout: each read with its own options, and what there is to tell of each.

use super::refusal::SoFar;
use super::stages::nests_for;
use crate::geometry::{Point, TOUCH};
use crate::id::IdVec;
use crate::import::{LayerId, import};
use crate::layout::{Lot, Sheet, parts_of, refuse_misfit};
use crate::notice::{Kind, Log, Notice, listed, printable};
use crate::post::Post;
use crate::report::Reading;
use crate::settings::{Options, OutputUnits, Resolved, Tuning};

/// Drawings that one note names.
const MOST_NAMED: usize = 4;

/// One drawing, as far as it is of concern after its parts are known.
pub struct Source {
    pub units: OutputUnits,
    pub tunings: IdVec<LayerId, Tuning>,
    log: Log,
}

/// Reads one drawing. If it is refused, `so_far` shows it.
pub fn read(
    dxf: &[u8],
    options: &Options,
    settings: &Resolved,
    post: &Post,
    so_far: &mut SoFar,
) -> Result<(Lot, Source), Notice> {
    let SoFar { log, reading, drawing: shown, units, .. } = so_far;
    *shown = None;
    let drawing = shown.insert(import(dxf, &settings.import, &mut reading.pens, log)?);
    *units = settings.post.output_units.unwrap_or(drawing.units);
    let mut parts = Vec::new();
    for nest in nests_for(post, drawing, &settings.nest, log)? {
        parts.extend(parts_of(&nest, log)?);
    }
    if parts.is_empty() {
        let message = "there is no closed outline to cut, and so no part to lay out";
        return Err(Notice::new(
            Kind::NothingToCut,
            message,
            "Draw each part as a closed outline, on a layer that is cut.",
        ));
    }
    let lot = Lot { name: options.name.clone(), parts, layers: drawing.layers.clone(), copies: options.copies };
    settings.layout.iter().try_for_each(|layout| refuse_misfit(&lot, layout))?;
    Ok((lot, Source { units: drawing.units, tunings: drawing.tunings.clone(), log: std::mem::take(log) }))
}

/// Makes a refusal name its drawing, and forgets that drawing's layers, which the editor would take for the job's.
pub fn as_one_of_several<T>(read: Result<T, Notice>, name: &str, so_far: &mut SoFar) -> Result<T, Notice> {
    so_far.reading = Reading::default();
    so_far.log.warnings = so_far.log.warnings.drain(..).map(|warning| in_drawing(name, warning)).collect();
    read.map_err(|reason| if reason.cause == Kind::TooBigForStock { reason } else { in_drawing(name, reason) })
}

/// As one of several drawings tells it. Its buttons would change them all, and so go.
fn in_drawing(name: &str, notice: Notice) -> Notice {
    let message = printable(&format!("in \"{name}\", {}", notice.message));
    Notice { message, fixes: Vec::new(), ..notice }
}

/// Tells what concerns the drawings that are on a sheet. A place in a part is shown on its first copy.
pub fn tell(sources: &[Source], lots: &[Lot], are_several: bool, sheet: &Sheet, log: &mut Log) {
    let mut notes: Vec<(&str, Vec<&str>)> = Vec::new();
    for (number, (source, lot)) in sources.iter().zip(lots).enumerate() {
        if !sheet.copies.iter().any(|copy| copy.lot == number) {
            continue;
        }
        for warning in &source.log.warnings {
            let on_sheet = warning.place.and_then(|place| place_on(sheet, number, lot, place.into()));
            let warning = on_sheet.map_or_else(|| warning.clone().off_the_sheet(), |place| warning.clone().at(place));
            log.warn(if are_several { in_drawing(&lot.name, warning) } else { warning });
        }
        for note in &source.log.notes {
            match notes.iter_mut().find(|(text, _)| text == note) {
                Some((_, names)) => names.push(&lot.name),
                None => notes.push((note, vec![&lot.name])),
            }
        }
    }
    for (note, names) in notes {
        let names = listed(names.iter().map(|name| format!("\"{name}\"")), MOST_NAMED);
        log.note(if are_several { format!("in {names}, {note}") } else { note.into() });
    }
}

/// Where a place of a drawing lies on the first copy of the smallest part round it.
fn place_on(sheet: &Sheet, number: usize, lot: &Lot, drawn: Point) -> Option<Point> {
    let outlines = lot.parts.iter().map(|part| part.outline()).enumerate();
    let around = outlines.filter(|(_, outline)| outline.contains(drawn) || outline.distance_to(drawn) <= TOUCH);
    let (part, _) = around.min_by(|a, b| a.1.area().abs().total_cmp(&b.1.area().abs()))?;
    Some(sheet.copies.iter().find(|copy| (copy.lot, copy.part) == (number, part))?.placement.apply(drawn))
}
