//! Finds the parts where the product is free to choose their place. It takes only places, never shapes.

use super::inputs::unit;
use super::job::{Job, LANDMARK};
use super::parts::{Part, Placement};
use super::program::Program;
use crate::support::laid::bounds;
use crate::support::{Xy, distance};
use dxf::entities::EntityType;

const SAME: f64 = 0.02;

/// The parts, moved as far as the program has moved the landmark.
pub fn as_moved(job: &Job, parts: &[Part], program: &Program) -> Result<Vec<Part>, String> {
    let (drawn, radius) = LANDMARK;
    let mut arcs = program.cuts().flat_map(|cut| &cut.arcs);
    let (centre, _) = arcs.find(|arc| (arc.1 + job.offset() - radius).abs() < SAME).ok_or("a hole is not cut")?;
    let shift = Placement::shift((centre.0 - drawn.0, centre.1 - drawn.1));
    Ok(parts.iter().map(|part| part.placed(shift)).collect())
}

/// The parts of each sheet of a saved layout, measured from its corner. Each must be there `copies` times.
pub fn as_laid_out(job: &Job, copies: usize, saved: &str) -> Result<Vec<Vec<Part>>, String> {
    let saved = dxf::Drawing::load(&mut saved.as_bytes()).map_err(|_| "the saved layout is no DXF")?;
    let mut edges = Vec::new();
    let mut contours = Vec::new();
    for entity in saved.entities() {
        let EntityType::LwPolyline(line) = &entity.specific else { continue };
        let corners: Vec<Xy> = line.vertices.iter().map(|at| (at.x * unit(job), at.y * unit(job))).collect();
        if entity.common.layer == "Sheet" { edges.push(bounds(&corners)) } else { contours.push(corners) }
    }

    let mut sheets = vec![Vec::new(); edges.len()];
    for part in job.sheets.iter().flatten() {
        let laid: Vec<Part> = contours.iter().filter_map(|corners| laid_on(part, corners)).collect();
        if laid.len() != copies {
            return Err(format!("a part is laid out {} times, not {copies}", laid.len()));
        }
        for copy in laid {
            let (x, _) = copy.outline.shape.points()[0];
            let number = edges.iter().position(|edge| edge[0] <= x && x <= edge[2]).ok_or("a part is on no sheet")?;
            let [left, bottom, ..] = edges[number];
            sheets[number].push(copy.placed(Placement::shift((-left, -bottom))));
        }
    }
    Ok(sheets)
}

/// The part, turned and moved so that its outline has these corners.
fn laid_on(part: &Part, corners: &[Xy]) -> Option<Part> {
    let [left, bottom, ..] = bounds(corners);
    for quarter_turns in 0..4 {
        let turned = part.placed(Placement { quarter_turns, shift: (0.0, 0.0) });
        let [from_left, from_bottom, ..] = bounds(&turned.outline.shape.points());
        let laid = turned.placed(Placement::shift((left - from_left, bottom - from_bottom)));
        let is_a_corner = |&point: &Xy| corners.iter().any(|&corner| distance(corner, point) < SAME);
        if laid.outline.shape.points().iter().all(is_a_corner) {
            return Some(laid);
        }
    }
    None
}
