//! From contours to cuts: where each may be pierced, and what the torch then does.

use crate::nest::Nest;
use crate::plan::{Plan, Stroke};
use crate::route::{Doors, Ends, Stop, Visit};

pub struct Cuts {
    pub stops: Vec<Stop>,
}

pub fn cuts(nest: &Nest) -> Cuts {
    let stop = |(i, contour): (usize, &crate::nest::Contour)| Stop {
        doors: Doors::Anywhere(contour.path.clone()),
        waits_for: Vec::new(),
        encloses: false,
        group: nest.part_of(i),
    };
    let mut stops: Vec<Stop> = nest.contours.iter().enumerate().map(stop).collect();
    for (inner, contour) in nest.contours.iter().enumerate() {
        if let Some(outer) = contour.parent {
            stops[outer].waits_for.push(inner);
            stops[outer].encloses = true;
        }
    }
    for slit in &nest.slits {
        let number = stops.len();
        slit.within.iter().for_each(|&outer| (stops[outer].encloses, _) = (true, stops[outer].waits_for.push(number)));
        let group = slit.within.first().map_or(number, |&contour| nest.part_of(contour));
        stops.push(Stop {
            doors: Doors::EitherEnd(slit.path.start(), slit.path.end()),
            waits_for: Vec::new(),
            encloses: false,
            group,
        });
    }
    Cuts { stops }
}

impl Cuts {
    pub fn plan(&self, nest: &Nest, visits: &[Visit], ends: Ends) -> Plan {
        let stroke = |visit: &Visit| {
            if let Some(slit) = visit.stop.checked_sub(nest.contours.len()).map(|slit| &nest.slits[slit].path) {
                let moves =
                    if visit.pierce.door == 0 { slit.pieces().to_vec() } else { slit.reversed().pieces().to_vec() };
                return Stroke { pierce: visit.pierce.entry, moves, frees: Vec::new() };
            }
            let path = &nest.contours[visit.stop].path;
            Stroke {
                pierce: visit.pierce.entry,
                frees: Some(visit.stop).filter(|&i| !nest.contours[i].is_hole).into_iter().collect(),
                moves: path.stretch(path.station(visit.pierce.door, visit.pierce.t), path.length()),
            }
        };
        Plan { start: ends.start, end: ends.end, strokes: visits.iter().map(stroke).collect() }
    }
}
