//! Finds where a bridge can cross the scrap from an island to the metal beside it.

use crate::geometry::{Path, Piece, Point, left_of};
use crate::nest::contour::Contour;

/// An island is tried at this many places round it.
const PLACES: u32 = 96;
/// A level crossing counts as longer by this share, since stencil lettering has upright bridges.
const LEVEL_PENALTY: f64 = 0.1;
/// How far a bridge reaches into the metal at an end, in its widths: the least of these that buries both corners.
const FOOTINGS: [f64; 4] = [0.02, 0.15, 0.3, 0.5];
/// A crossing whose foot overhangs the metal, as on a pointed tip, is taken only if there is no other.
const OVERHANG_PENALTY: f64 = 1e6;

/// One place for a bridge.
#[derive(Clone, Copy)]
pub struct BridgeSpan {
    /// Where it leaves the island.
    pub station: f64,
    /// Along its middle, with both footings.
    axis: Piece,
    /// The mean of its lengths along its middle and its sides, with the penalties.
    pub cost: f64,
}

impl BridgeSpan {
    /// The outline of the bridge.
    pub fn outline(&self, width: f64) -> Path {
        let (Piece { from, to, .. }, aside) = (self.axis, left_of(self.axis.heading(0.0)) * width / 2.0);
        let corners = [from - aside, to - aside, to + aside, from + aside, from - aside];
        Path::new(corners.windows(2).map(|pair| Piece::line(pair[0], pair[1])).collect())
    }
}

/// The best crossing from `island` to `other`, of those that leave the island at a station that `is_allowed`.
pub fn shortest(island: &Contour, other: &Contour, width: f64, is_allowed: impl Fn(f64) -> bool) -> Option<BridgeSpan> {
    let stations = (0..PLACES).map(|place| island.path.length() * f64::from(place) / f64::from(PLACES));
    let spans =
        stations.filter(|&station| is_allowed(station)).filter_map(|station| span(island, station, other, width));
    spans.min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// `None` if the way to the nearest point of `other` leads back over the island.
fn span(island: &Contour, station: f64, other: &Contour, width: f64) -> Option<BridgeSpan> {
    let from = island.path.at(station);
    let crossing = Piece::line(from, other.path.at(other.path.nearest_station(from)));
    let heading = crossing.heading(0.0);
    if crossing.length() == 0.0 || [0.05, 0.25, 0.5, 0.75].iter().any(|&t| island.path.contains(crossing.at(t))) {
        return None;
    }
    let aside = left_of(heading) * width / 2.0;
    let footing = |metal: &Contour, end: Point, inwards: f64| {
        let is_metal = |corner: Point| metal.path.contains(corner) != metal.is_hole;
        let is_buried =
            |depth: &f64| [aside, -aside].iter().all(|&side| is_metal(end + heading * inwards * *depth + side));
        FOOTINGS.into_iter().map(|share| share * width).find(is_buried)
    };
    let footings = [footing(island, crossing.from, -1.0), footing(other, crossing.to, 1.0)];
    let overhang = if footings.contains(&None) { OVERHANG_PENALTY } else { 0.0 };
    let [behind, ahead] = footings.map(|depth| depth.unwrap_or(width / 2.0));
    let axis = Piece::line(crossing.from - heading * behind, crossing.to + heading * ahead);
    let cost = crossing.length().midpoint(axis.length()) * (1.0 + LEVEL_PENALTY * heading.x.abs()) + overhang;
    Some(BridgeSpan { station, axis, cost })
}
