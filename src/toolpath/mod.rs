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
    Cuts { stops }
}

impl Cuts {
    pub fn plan(&self, nest: &Nest, visits: &[Visit], ends: Ends) -> Plan {
        let stroke = |visit: &Visit| {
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
