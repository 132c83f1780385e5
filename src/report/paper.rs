//! What a printed order needs besides the pictures: a name on each part, and one list of them all.

use super::figures::{Report, xy};
use super::part_list::{ListedPart, PartName, merged, names_by_shape};
use crate::geometry::{Path, Point, point};
use crate::id::one_each;
use crate::nest::Nest;
use serde::Serialize;

/// A name's place is chosen among this many by this many places in its part's box.
const PLACES: u32 = 9;

/// One sheet of the printed order.
#[derive(Serialize)]
pub struct PaperSheet {
    labels: Vec<NameOnPart>,
    time_s: f64,
    price: Option<f64>,
    #[serde(skip)]
    part_list: Vec<ListedPart>,
}

/// Where a part's name goes, and how many millimetres of metal lie round that place.
#[derive(Serialize)]
struct NameOnPart {
    name: String,
    part: Option<usize>,
    at: [f64; 2],
    room: f64,
}

impl PaperSheet {
    /// The `report` has the part list. `names` are those of the outlines, if they have any.
    pub fn new(job: &str, nest: &Nest, names: &[PartName], report: Report) -> Self {
        let names = if names.is_empty() { &names_by_shape(job, nest, &report.process) } else { names };
        let mut holes = one_each(&nest.contours, Vec::new());
        for (id, hole) in nest.contours.iter_enumerated().filter(|(_, contour)| contour.is_hole) {
            holes[nest.part_of(id)].push(&*hole.path);
        }
        let outlines = nest.contours.iter().zip(&holes).filter(|(contour, _)| !contour.is_hole);
        let mut labels = Vec::new();
        for ((outline, holes), (name, part)) in outlines.zip(names) {
            let (at, room) = roomiest_place(&outline.path, holes);
            labels.push(NameOnPart { name: name.clone(), part: *part, at: xy(at), room });
        }
        Self { labels, time_s: report.machine_time_s, price: report.price, part_list: report.part_list }
    }

    /// The parts of all the sheets.
    pub fn part_list(sheets: &[Self]) -> Vec<ListedPart> {
        merged(sheets.iter().flat_map(|sheet| &sheet.part_list))
    }
}

/// A place on a part's metal that is far from its edges, and how far. A part that is too thin to hit gets its start.
fn roomiest_place(outline: &Path, holes: &[&Path]) -> (Point, f64) {
    let bounds = outline.bounds();
    let share = |step: u32| (f64::from(step) + 0.5) / f64::from(PLACES);
    let mut places = vec![bounds.center()];
    for step in 0..PLACES * PLACES {
        let (across, up) = (share(step % PLACES), share(step / PLACES));
        places.push(point(bounds.min.x + across * bounds.width(), bounds.min.y + up * bounds.height()));
    }
    let mut best = (outline.start(), 0.0);
    for place in places {
        let to_the_outline = outline.distance_to(place);
        if to_the_outline > best.1 && outline.contains(place) && !holes.iter().any(|hole| hole.contains(place)) {
            let room = holes.iter().map(|hole| hole.distance_to(place)).fold(to_the_outline, f64::min);
            if room > best.1 {
                best = (place, room);
            }
        }
    }
    best
}
