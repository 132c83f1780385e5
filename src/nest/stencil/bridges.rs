//! Joins the islands of each cut-out to the metal round it, by a spanning tree of the shortest crossings.

use super::span::{BridgeSpan, shortest};
use crate::geometry::{Path, outline_of};
use crate::id::IdVec;
use crate::nest::contour::{Contour, ContourId, children_of};
use crate::nest::run::Loop;
use crate::nest::topology::depth::{self, loop_of};
use crate::notice::{Kind, Length, Log, Notice, counted, wording};
use rayon::prelude::*;

/// An island that is longer than so many bridges are wide would twist on one.
const LARGE_IN_WIDTHS: f64 = 8.0;
/// Its second bridge is at least this share of the way round from the first.
const OPPOSITE: f64 = 0.35;

/// What one cut-out has become.
struct Stencilled {
    loops: Vec<Path>,
    bridges: usize,
}

/// The contours with every island held. Refuses an island that no bridge can reach.
pub fn bridge_islands(
    contours: IdVec<ContourId, Contour>,
    width: f64,
    log: &mut Log,
) -> Result<IdVec<ContourId, Contour>, Notice> {
    let children = children_of(&contours);
    let has_islands = |id: ContourId| contours[id].is_hole && !children[id].is_empty();
    let cutouts: Vec<ContourId> = contours.keys().filter(|&id| has_islands(id)).collect();
    if cutouts.is_empty() {
        return Ok(contours);
    }
    let bridge = |&id: &ContourId| {
        let islands: Vec<&Contour> = children[id].iter().map(|&island| &contours[island]).collect();
        bridged(&contours[id], &islands, width)
    };
    let all: Vec<Option<Stencilled>> = cutouts.par_iter().map(bridge).collect();

    let is_kept = |id: ContourId| !has_islands(id) && contours[id].parent.is_none_or(|around| !has_islands(around));
    let mut loops: Vec<Loop> = contours.keys().filter(|&id| is_kept(id)).map(|id| loop_of(&contours[id])).collect();
    let (mut islands, mut bridges) = (0, 0);
    for (&id, result) in cutouts.iter().zip(all) {
        let result = result.ok_or_else(|| no_bridge(&contours[children[id][0]], width))?;
        islands += children[id].len();
        bridges += result.bridges;
        loops.extend(result.loops.into_iter().map(|path| Loop { path, layer: contours[id].layer }));
    }
    log.note(wording!(
        "stencil: {} held by {} of {}",
        counted(islands, "island"),
        counted(bridges, "bridge"),
        Length(width)
    ));
    Ok(depth::contours(loops))
}

fn no_bridge(island: &Contour, width: f64) -> Notice {
    let message = wording!("a stencil bridge of {} cannot hold this island", Length(width));
    let advice = "Give a narrower --stencil, or draw the bridge in CAD.";
    Notice::new(Kind::NoBridge, message, advice).at(island.path.bounds().center())
}

/// The scrap of a cut-out, less its bridges. `None` if that would leave an island loose.
fn bridged(cutout: &Contour, islands: &[&Contour], width: f64) -> Option<Stencilled> {
    let firsts = spanning_tree(cutout, islands, width)?;
    let seconds = (0..islands.len()).filter_map(|number| second_span(cutout, islands, number, &firsts[number], width));
    let bridges: Vec<Path> = firsts.iter().copied().chain(seconds).map(|span| span.outline(width)).collect();

    let mut shapes: Vec<&Path> = vec![&cutout.path];
    shapes.extend(islands.iter().map(|island| &*island.path).chain(&bridges));
    let loops = outline_of(&shapes, |is_inside| is_inside[0] && !is_inside[1..].contains(&true))?;
    // The scrap lies on the left of each loop, so one that runs clockwise goes round loose metal.
    loops.iter().all(|path| path.area() > 0.0).then_some(Stencilled { loops, bridges: bridges.len() })
}

/// For each island, its crossing to the cut-out's edge or to an island that is held before it (Prim's method).
fn spanning_tree(cutout: &Contour, islands: &[&Contour], width: f64) -> Option<Vec<BridgeSpan>> {
    let mut best: Vec<BridgeSpan> =
        islands.iter().map(|island| shortest(island, cutout, width, |_| true)).collect::<Option<_>>()?;
    let mut loose: Vec<usize> = (0..islands.len()).collect();
    while let Some(place) = (0..loose.len()).min_by(|&a, &b| best[loose[a]].cost.total_cmp(&best[loose[b]].cost)) {
        let held = islands[loose.remove(place)];
        for &number in &loose {
            let known = best[number].cost;
            if are_within(islands[number], held, known)
                && let Some(span) = shortest(islands[number], held, width, |_| true).filter(|span| span.cost < known)
            {
                best[number] = span;
            }
        }
    }
    Some(best)
}

/// A crossing from the far side of a large island.
fn second_span(
    cutout: &Contour,
    islands: &[&Contour],
    number: usize,
    first: &BridgeSpan,
    width: f64,
) -> Option<BridgeSpan> {
    let island = islands[number];
    let (size, round) = (island.path.bounds().size(), island.path.length());
    if size.width.max(size.height) <= LARGE_IN_WIDTHS * width {
        return None;
    }
    let is_opposite =
        |station: f64| (OPPOSITE..=1.0 - OPPOSITE).contains(&((station - first.station).rem_euclid(round) / round));
    let mut best = shortest(island, cutout, width, is_opposite);
    for (_, other) in islands.iter().enumerate().filter(|&(other, _)| other != number) {
        let known = best.map_or(f64::MAX, |span| span.cost);
        if are_within(island, other, known) {
            best = shortest(island, other, width, is_opposite).filter(|span| span.cost < known).or(best);
        }
    }
    best
}

fn are_within(one: &Contour, other: &Contour, reach: f64) -> bool {
    one.path.bounds().inflate(reach, reach).intersects(&other.path.bounds())
}
