//! All that the search knows of one part, made once for all its copies.

use super::field::Field;
use super::hull::Hull;
use super::pierces::pierces_beside;
use super::polygon::Polygon;
use super::probes::{Probe, probes};
use crate::geometry::{Path, Point, Vector};
use crate::settings::LeadRoom;
use rayon::prelude::*;

/// Arcs grow by this share of the part's size, within these limits in millimetres.
const TOLERANCE_SHARE: f64 = 0.0015;
const FINEST: f64 = 0.08;
const COARSEST: f64 = 0.6;
/// The most millimetres that two neighbours may move before all their probes are tried again.
pub const LEEWAY: f64 = 2.0;
/// Distances are exact up to this far past the gap: the leeway, and enough for a search that aims a little wide.
const BEYOND_THE_GAP: f64 = LEEWAY + 0.5;
/// The fewest and the most probes along the straight stretches of a part's edge.
const FEWEST_PROBES: f64 = 16.0;
const MOST_PROBES: f64 = 300.0;

/// The room that a part takes: an outline and the holes that others may lie in, each with the part on its right.
#[derive(Clone)]
pub struct Solid {
    pub outline: Path,
    pub holes: Vec<Path>,
    /// For what stands for the edge of a plate, or for a copy that stays: how much more than the gap parts keep from it.
    pub extra_gap: Option<f64>,
}

impl Solid {
    pub fn moved(&self, by: Vector) -> Self {
        Self { outline: self.outline.moved(by), holes: self.holes.iter().map(|hole| hole.moved(by)).collect(), ..*self }
    }
}

/// A solid about the centre of its box.
pub struct Shape {
    /// The exact outline, which is not simplified.
    pub outline: Path,
    pub hull: Hull,
    /// Its area without the holes.
    pub area: f64,
    /// The whole area within its outline.
    pub outer_area: f64,
    /// The distance from the centre to the furthest point.
    pub radius: f64,
    /// Where its outline could be pierced with a full lead.
    pub pierces: Vec<Point>,
    /// How much more than the gap other parts keep from such a place.
    pub(super) pierce_radius: f64,
    /// How far the true edge may stand outside the simplified one.
    pub(super) skin: f64,
    pub(super) field: Field,
    pub(super) probes: Vec<Probe>,
}

impl Shape {
    /// The shapes of parts that keep `gap` from each other, and leave this room for their `leads`.
    pub fn all(solids: Vec<Solid>, gap: f64, leads: Option<LeadRoom>) -> Vec<Self> {
        let covered: Vec<Covered> = solids.into_par_iter().map(Covered::new).collect();
        let thickest_skin = covered.iter().map(Covered::skin).fold(0.0, f64::max);
        covered.into_par_iter().map(|own| Self::new(own, gap, leads, thickest_skin)).collect()
    }

    fn new(covered: Covered, gap: f64, leads: Option<LeadRoom>, thickest_skin: f64) -> Self {
        let skin = covered.skin();
        let Covered { outline, holes, polygons, extra_gap } = covered;
        let pierce_radius = leads.map_or(0.0, |room| room.from_parts - gap);
        let field = Field::new(&polygons, gap + pierce_radius.max(0.0) + skin + thickest_skin + BEYOND_THE_GAP);
        let outer_area = outline.area().abs();
        let area = (outer_area - holes.iter().map(|hole| hole.area().abs()).sum::<f64>()).max(FINEST * FINEST);
        let perimeter = holes.iter().map(Path::length).sum::<f64>() + outline.length();
        // Two strips could cross between probes that are further apart than a strip is wide, with its gaps.
        let width = 2.0 * area / perimeter;
        let spacing = (width + 2.0 * gap).max(perimeter / MOST_PROBES).min(perimeter / FEWEST_PROBES);
        let mut probes = probes(&polygons, &field, spacing.max(FINEST));
        let mut pierces = Vec::new();
        if let Some(room) = leads.as_ref().filter(|_| extra_gap.is_none()) {
            pierces = pierces_beside(&outline, room);
            probes.extend(holes.iter().filter_map(|hole| pierce_of(hole, room, pierce_radius)));
        }
        let hull = Hull::round(outline.pieces().iter().copied());
        let radius = hull.corners().iter().map(|corner| corner.to_vector().length()).fold(FINEST, f64::max);
        Self { outline, hull, area, outer_area, radius, pierces, pierce_radius, skin, field, probes }
    }
}

/// Keeps the parts in a hole off one pierce of it: that which lies furthest in a corner, where they miss it least.
fn pierce_of(hole: &Path, room: &LeadRoom, radius: f64) -> Option<Probe> {
    let out = |place: &Point| place.distance_to(hole.bounds().center());
    let centre = pierces_beside(hole, room).into_iter().max_by(|a, b| out(a).total_cmp(&out(b)))?;
    Some(Probe { centre, radius: radius.max(FINEST), members: 0 })
}

/// A solid about its centre, with a polygon for each loop.
struct Covered {
    outline: Path,
    holes: Vec<Path>,
    polygons: Vec<Polygon>,
    extra_gap: Option<f64>,
}

impl Covered {
    fn new(solid: Solid) -> Self {
        let bounds = solid.outline.bounds();
        let (centre, size) = (bounds.center().to_vector(), bounds.width().max(bounds.height()));
        let Solid { outline, holes, extra_gap } = solid.moved(-centre);
        let tolerance = (TOLERANCE_SHARE * size).clamp(FINEST, COARSEST);
        let polygons = std::iter::once(&outline).chain(&holes).map(|path| Polygon::covering(path, tolerance)).collect();
        Self { outline, holes, polygons, extra_gap }
    }

    fn skin(&self) -> f64 {
        self.polygons.iter().map(|polygon| polygon.skin).fold(0.0, f64::max) + self.extra_gap.unwrap_or(0.0)
    }
}
