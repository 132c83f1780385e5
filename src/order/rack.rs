//! The plates that an order may use: its remnants, as they are drawn, and its sizes of new sheet.

use crate::checksum::checksum;
use crate::geometry::{Path, crossing_count};
use crate::import::import;
use crate::layout::Plate;
use crate::nest::nests;
use crate::notice::{Kind, Log, Notice, Size, wording};
use crate::settings::{LayoutSettings, Machine, Remnant, RemnantSource, Resolved, SheetRule, StoredSheet};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// A remnant's longer side has so many millimetres. Any other is likely to be drawn in other units than it states.
const LIKELY_LENGTHS: RangeInclusive<f64> = 100.0..=13_000.0;
/// Each hole costs the search as much as a part does.
const MOST_HOLES: usize = 1000;

/// The remnants in their order, and then the new sheets.
pub fn plates(settings: &LayoutSettings, log: &mut Log) -> Result<Vec<Plate>, Notice> {
    let mut plates: Vec<Plate> = Vec::new();
    for remnant in &settings.remnants {
        let in_remnant = |notice: Notice| notice.prefixed(format!("in the remnant {}, ", remnant.name)).without_fixes();
        let mut own_log = Log::default();
        let plate = plate_of(remnant, &mut own_log).map_err(in_remnant)?;
        let doubts = own_log.warnings.into_iter().filter(|warning| warning.cause == Kind::SkippedOutline);
        let doubts = doubts.chain(doubt_of_size(remnant, &plate));
        log.warnings.extend(doubts.map(|warning| in_remnant(warning).off_the_sheet()));
        // Two remnants may be of one shape, whatever their names.
        let twins = plates.iter().filter(|other| is_a_twin(&other.key, &plate)).count();
        plates.push(Plate { key: format!("{} {}", plate.key, twins + 1), ..plate });
    }
    plates.extend(settings.sizes.iter().map(|&size| Plate::of_size(size)));
    Ok(plates)
}

fn doubt_of_size(remnant: &Remnant, plate: &Plate) -> Option<Notice> {
    let [width, height] = plate.size();
    let is_doubtful =
        matches!(remnant.source, RemnantSource::Drawing(_)) && !LIKELY_LENGTHS.contains(&width.max(height));
    let message = wording!("the plate is {}, which is an unlikely size", Size([width, height]));
    is_doubtful
        .then(|| Notice::new(Kind::ImplausibleSize, message, "If that is wrong, correct the drawing's units in CAD."))
}

/// Whether a key is that of a remnant with the shape of this one, which has no number yet.
fn is_a_twin(key: &str, plate: &Plate) -> bool {
    key.starts_with(&format!("{} ", plate.key))
}

/// Whether a sheet that is cut lies on a remnant of this one's shape.
pub fn has_a_cut_twin(remnant: &Remnant, sheets: &[StoredSheet]) -> bool {
    let is_cut = |plate: Plate| sheets.iter().any(|sheet| sheet.cut && is_a_twin(&sheet.plate, &plate));
    plate_of(remnant, &mut Log::default()).is_ok_and(is_cut)
}

fn plate_of(remnant: &Remnant, log: &mut Log) -> Result<Plate, Notice> {
    let plate = match &remnant.source {
        RemnantSource::Size(size) => Plate::of_size(*size),
        RemnantSource::Drawing(dxf) => as_drawn(dxf, log)?,
    };
    Ok(Plate { remnant: Some(remnant.name.clone()), key: format!("remnant {}", plate.key), ..plate })
}

/// The plate that a remnant's drawing shows, for a list of them.
pub fn plate_of_drawing(dxf: &[u8]) -> Result<Plate, Notice> {
    as_drawn(dxf, &mut Log::default())
}

/// The loop with the largest box is the edge, and all the others are holes. A part's layers and scale do not apply.
fn as_drawn(dxf: &[u8], log: &mut Log) -> Result<Plate, Notice> {
    let mut settings = Resolved::plain(&Machine::default())?;
    (settings.import.is_moved, settings.nest.sheet) = (true, SheetRule::None);
    let mut drawing = import(dxf, &settings.import, &mut Vec::new(), log)?;
    let nests = nests(&mut drawing, &settings.nest, log)?;
    let refusal = |message: &str, advice: &str| Err(Notice::new(Kind::BadRemnant, message, advice));
    if nests.iter().any(|nest| !nest.slits.is_empty()) {
        return refusal("a line is not closed", "Draw its edge and each hole as a closed outline, and nothing else.");
    }
    let of_nests = nests.iter().flat_map(|nest| nest.sheet.iter().chain(nest.contours.iter().map(|own| &own.path)));
    let mut loops: Vec<&Path> = of_nests.map(|path| &**path).collect();
    loops.sort_by(|a, b| b.bounds().area().total_cmp(&a.bounds().area()));
    let Some((edge, holes)) = loops.split_first() else {
        return refusal("there is no closed outline", "Draw its edge as one.");
    };
    if holes.len() > MOST_HOLES {
        return refusal(&format!("there are more than {MOST_HOLES} holes"), "Draw one hole round its used part.");
    } else if holes.iter().any(|hole| crossing_count(edge, hole) == 0 && !edge.bounds().contains_box(&hole.bounds())) {
        return refusal("there is more than one plate", "Give each a drawing of its own.");
    } else if nests.iter().flat_map(|nest| &nest.crossings).any(|crossing| crossing.loops[0] == crossing.loops[1]) {
        return refusal("an outline crosses itself", "Correct it in CAD.");
    }
    let shift = -edge.bounds().min.to_vector();
    let edge = if edge.area() > 0.0 { edge.moved(shift) } else { edge.reversed().moved(shift) };
    let voids: Vec<Arc<Path>> = holes.iter().map(|hole| Arc::new(hole.moved(shift))).collect();
    let shapes: Vec<_> = loops.iter().map(|path| (path.bounds(), path.length())).collect();
    let key = format!("{:016x}", checksum(format!("{shapes:.2?}")));
    Ok(Plate { edge: Arc::new(edge), voids, remnant: None, key })
}
