//! From contours and a process to cuts: where each may be pierced, and what the torch then does.

mod contour;
mod controller;
mod cut;
mod gates;
mod kerf;
mod lead;
mod order;
mod room;
mod tabs;

use crate::nest::{Line, Nest};
use crate::notice::{Log, Notice};
use crate::plan::{Plan, Spared, Work};
use crate::process::Process;
use crate::route::{Route, Stop, Visit};
use cut::{Course, Cut};
use rayon::prelude::*;
use room::Room;

pub struct Cuts {
    /// What the router is told, one for each cut.
    pub stops: Vec<Stop>,
    cuts: Vec<Cut>,
    spared: Vec<(Spared, crate::geometry::Piece)>,
}

pub fn cuts(nest: &Nest, process: &Process, log: &mut Log) -> Result<Cuts, Notice> {
    let (tracks, narrow) = kerf::tracks(nest, process.kerf, log)?;
    let mut spared: Vec<_> = narrow.into_iter().map(|piece| (Spared::TooNarrow, piece)).collect();
    let room = Room::new(nest, tracks.iter().map(|track| track.path.clone()));
    let prepared: Vec<_> = tracks.par_iter().map(|track| contour::prepare(track, nest, process, &room)).collect();
    let mut cuts = Vec::new();
    for prepared in prepared {
        let prepared = prepared?;
        cuts.push(prepared.cut);
        spared.extend(prepared.webs.into_iter().map(|piece| (Spared::Tab, piece)));
        log.warnings.extend(prepared.warnings);
    }
    let follows = Vec::new();

    let lines: Vec<&Line> = nest.slits.iter().chain(&nest.marks).collect();
    let work = |index: usize| if index < nest.slits.len() { Work::Slit } else { Work::Mark };
    cuts.extend(
        lines
            .iter()
            .enumerate()
            .map(|(index, line)| Cut { course: Course::Plain(line.path.clone(), work(index)), finishes: Vec::new() }),
    );
    Ok(Cuts { stops: order::stops(nest, &cuts, &lines, nest.slits.len(), &follows), cuts, spared })
}

impl Cuts {
    pub fn plan(&self, nest: &Nest, route: &Route) -> Plan {
        let strokes = |visit: &Visit| {
            let cut = &self.cuts[visit.stop];
            let mut strokes = cut.strokes(&visit.pierce);
            if let Some(last) = strokes.last_mut() {
                last.frees = cut.finishes.iter().copied().filter(|&contour| !nest.contours[contour].is_hole).collect();
            }
            strokes
        };
        let strokes = route.visits.par_iter().flat_map_iter(strokes).collect();
        Plan { start: route.ends.start, end: route.ends.end, strokes, spared: self.spared.clone() }
    }
}
