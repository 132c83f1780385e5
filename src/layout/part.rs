//! Takes a nest apart, into parts that each keep their holes, slits and marks.

use super::collide::{Hull, Solid};
use crate::geometry::{Path, Piece, Placement, Point, TOUCH, crossings};
use crate::id::{IdVec, one_each};
use crate::import::LayerId;
use crate::nest::{Contour, ContourId, Line, Nest};
use crate::notice::{Kind, Log, Notice};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A line belongs to the part that it lies on at any of so many points.
const LINE_SAMPLES: u32 = 16;
/// Other parts are offered only this many of a part's holes, the largest.
const MOST_HOLES: usize = 24;

/// What is moved as one. The ids of contours in it mean nothing.
#[derive(Clone, Default)]
pub struct Part {
    /// The outline, and then the holes.
    pub contours: Vec<Contour>,
    pub slits: Vec<Line>,
    pub marks: Vec<Line>,
}

/// Refuses what cannot be pulled apart, and warns of lines that lie on no part.
pub fn parts_of(nest: &Nest, log: &mut Log) -> Result<Vec<Part>, Notice> {
    if let Some(crossing) = nest.crossings.iter().find(|crossing| crossing.loops[0] != crossing.loops[1]) {
        let message = "two contours cross, so there is no telling what the parts are";
        return Err(crossing.notice(Kind::CannotLayOut, message, &nest.contours));
    }
    let mut parts: IdVec<ContourId, Part> = one_each(&nest.contours, Part::default());
    for is_hole in [false, true] {
        for (id, contour) in nest.contours.iter_enumerated().filter(|(_, contour)| contour.is_hole == is_hole) {
            parts[nest.part_of(id)].contours.push(contour.clone());
        }
    }
    for (lines, is_mark) in [(&nest.slits, false), (&nest.marks, true)] {
        for line in lines {
            match owner(line, nest, &parts)? {
                Some(owner) if is_mark => parts[owner].marks.push(line.clone()),
                Some(owner) => parts[owner].slits.push(line.clone()),
                None => {
                    // It is not cut on the line after all.
                    let is_on_it = |place: [f64; 2]| line.path.distance_to(place.into()) <= TOUCH;
                    log.warnings.retain(|told| told.cause != Kind::OpenPath || !told.place.is_some_and(is_on_it));
                    let message = format!(
                        "the layout leaves out {} that lies on no part",
                        if is_mark { "a mark" } else { "an open path" }
                    );
                    let warning =
                        Notice::new(Kind::OnNoPart, message, "If it is needed, move it onto its part or close it.");
                    log.warn(warning.at(line.path.start()).on(&nest.layers[line.layer]));
                }
            }
        }
    }
    Ok(parts.into_iter().filter(|part| !part.contours.is_empty()).collect())
}

fn samples(path: &Path) -> impl Iterator<Item = Point> + '_ {
    (0..=LINE_SAMPLES).map(|sample| path.at(path.length() * f64::from(sample) / f64::from(LINE_SAMPLES)))
}

/// The part whose metal a line runs over; or else the first that it touches, or in whose hole it lies.
fn owner(line: &Line, nest: &Nest, parts: &IdVec<ContourId, Part>) -> Result<Option<ContourId>, Notice> {
    let near: BTreeSet<ContourId> = line.within.iter().map(|&contour| nest.part_of(contour)).collect();
    let mut under =
        near.iter().filter(|&&part| near.len() > 1 && samples(&line.path).any(|p| parts[part].has_metal_at(p)));
    match (under.next(), under.next()) {
        (first, None) => Ok(first.or(near.first()).copied()),
        _ => {
            let message = "a line runs over several parts, which the layout would move apart";
            let refusal =
                Notice::new(Kind::CannotLayOut, message, "Give each part a line of its own, or skip the layer.");
            Err(refusal.at(line.path.start()).on(&nest.layers[line.layer]))
        }
    }
}

impl Part {
    pub fn outline(&self) -> &Path {
        &self.contours[0].path
    }

    fn holes(&self) -> impl Iterator<Item = &Path> {
        self.contours[1..].iter().map(|hole| &*hole.path)
    }

    fn lines(&self) -> impl Iterator<Item = &Path> {
        self.slits.iter().chain(&self.marks).map(|line| &*line.path)
    }

    /// The contours, the slits and the marks.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.contours.iter().map(|contour| &*contour.path).chain(self.lines())
    }

    /// Of its metal.
    pub fn area(&self) -> f64 {
        self.outline().area().abs() - self.holes().map(|hole| hole.area().abs()).sum::<f64>()
    }

    fn has_metal_at(&self, p: Point) -> bool {
        self.outline().contains(p)
            && self.outline().distance_to(p) > TOUCH
            && !self.holes().any(|hole| hole.contains(p))
    }

    /// Whether any of its lines has a point on one side of a loop, and clear of it.
    fn has_line_beside(&self, ring: &Path, is_inside: bool) -> bool {
        let is_there = |p: Point| ring.contains(p) == is_inside && ring.distance_to(p) > TOUCH;
        let reaches = |line: &Path| {
            let mut crosses = false;
            line.near_pairs(ring, 0.0, |own, theirs| {
                let piece = line.pieces()[own];
                let mut meetings = crossings(&piece, &ring.pieces()[theirs]).map(|(t, _)| line.station(own, t));
                crosses |= meetings
                    .any(|station| [-4.0 * TOUCH, 4.0 * TOUCH].into_iter().any(|by| is_there(line.at(station + by))));
            });
            crosses || samples(line).chain(line.pieces().iter().map(|piece| piece.to)).any(is_there)
        };
        self.lines().any(reaches)
    }

    /// The room that it takes. A hole is left free if it is `roomy` and has no line in it. Where a line stands out
    /// of the outline, all is wrapped in a convex one, so that the torch never works on a neighbour.
    pub fn solid(&self, roomy: impl Fn(&Path) -> bool) -> Solid {
        let mut holes: Vec<&Path> =
            self.holes().filter(|hole| roomy(hole) && !self.has_line_beside(hole, true)).collect();
        holes.sort_by(|a, b| b.area().total_cmp(&a.area()));
        let outline = if self.has_line_beside(self.outline(), false) {
            let hull = Hull::round(self.paths().flat_map(Path::pieces).copied());
            let side = |corner: usize| Piece::line(hull.corners()[corner], hull.corners()[hull.beside(corner, true)]);
            Path::new((0..hull.corners().len()).map(side).collect()).reversed()
        } else {
            self.outline().clone()
        };
        Solid { outline, holes: holes.into_iter().take(MOST_HOLES).cloned().collect() }
    }

    /// A copy elsewhere. In the sheet's list of layers, its drawing's begin at `first_layer`.
    pub fn placed(&self, placement: &Placement, first_layer: usize) -> Self {
        let (path, layer) = (
            |path: &Path| Arc::new(path.placed(placement)),
            |own: LayerId| LayerId::from(first_layer + usize::from(own)),
        );
        let contour = |own: &Contour| Contour { path: path(&own.path), layer: layer(own.layer), ..own.clone() };
        let line = |own: &Line| Line { path: path(&own.path), layer: layer(own.layer), within: Vec::new() };
        Self {
            contours: self.contours.iter().map(contour).collect(),
            slits: self.slits.iter().map(line).collect(),
            marks: self.marks.iter().map(line).collect(),
        }
    }
}
