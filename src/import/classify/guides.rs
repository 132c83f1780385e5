//! Second thoughts about the layers that were skipped for their names, or for not being plotted.

use super::layers::Layer;
use super::reason::LayerSkip;
use crate::geometry::{Bounds, Piece, Point, around, united};
use crate::id::IdSlice;
use crate::import::drawing::{Curve, LayerId};
use crate::notice::{Change, Kind, Log, Notice, listed};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Ends in one cell of this size, in millimetres, meet.
const CELL: f64 = 0.05;
const MOST_LISTED: usize = 8;
/// How Inventor begins the names of its own layers.
const INVENTOR: &str = "iv_";
/// In the name of the layer on which Fusion outlines the zone of each bend.
const BEND_ZONE: &str = "extent";
/// One part is the whole job if its box has this share of the job's.
const WHOLE_JOB: f64 = 0.99;
/// A part's box is at least this many times that of a hole drilled in it. The middle of an O is larger.
const DRILLED: f64 = 6.0;

/// The box round the closed outlines of each layer that has any.
pub fn outlines(curves: &[Curve], wanted: impl Fn(LayerId) -> bool) -> BTreeMap<LayerId, Bounds> {
    let cell = |p: Point| p.to_array().map(|value| (value / CELL).round() as i64);
    let mut edges = Vec::new();
    for curve in curves.iter().filter(|curve| wanted(curve.layer)) {
        if let (Some(first), Some(last)) = (curve.pieces.first(), curve.pieces.last())
            && curve.pieces.iter().map(Piece::length).sum::<f64>() > 2.0 * CELL
        {
            edges.push((curve, [first.from, last.to].map(|end| (curve.layer, cell(end)))));
        }
    }
    let mut meeting: HashMap<_, Vec<usize>> = HashMap::new();
    for (number, (_, ends)) in edges.iter().enumerate() {
        ends.iter().for_each(|end| meeting.entry(*end).or_default().push(number));
    }
    // Taking away every curve with a loose end, again and again, leaves the loops.
    let mut loose: Vec<_> = meeting.keys().copied().collect();
    while let Some(end) = loose.pop() {
        let Some(&[number]) = meeting.get(&end).map(Vec::as_slice) else { continue };
        for end in edges[number].1 {
            meeting.entry(end).or_default().retain(|&other| other != number);
            loose.push(end);
        }
    }
    let mut boxes: BTreeMap<LayerId, Bounds> = BTreeMap::new();
    for number in meeting.into_values().flatten().collect::<BTreeSet<_>>() {
        let (curve, _) = edges[number];
        for bounds in curve.pieces.iter().map(Piece::bounds) {
            boxes.entry(curve.layer).and_modify(|all| *all = around(*all, bounds)).or_insert(bounds);
        }
    }
    boxes
}

/// The names of the layers to cut after all: those that may be named for a part and hold an outline,
/// and those without which nothing would be cut.
pub fn reprieved(curves: &[Curve], set_aside: &[Curve], layers: &IdSlice<LayerId, Layer>) -> BTreeSet<String> {
    let closed = outlines(set_aside, |_| true);
    let has_cuts = curves.iter().any(|curve| layers[curve.layer].is_for_parts() && !curve.pieces.is_empty());
    let mut ids: Vec<LayerId> = closed.keys().copied().filter(|&id| layers[id].may_name_a_part).collect();
    if !has_cuts && ids.is_empty() {
        ids.extend(closed.keys());
    }
    if curves.is_empty() && ids.is_empty() {
        ids.extend(set_aside.iter().map(|curve| curve.layer));
    }
    ids.into_iter().map(|id| layers[id].name.clone()).collect()
}

/// Warns once of skipped outlines, since leaving one out changes what is a hole. Bend lines round a base, and
/// Inventor's own features such as countersinks, are closed by nature: they count only if they hold all that is cut.
pub fn warn(curves: &[Curve], set_aside: &[Curve], layers: &IdSlice<LayerId, Layer>, log: &mut Log) {
    let mut closed = outlines(set_aside, |_| true);
    if closed.is_empty() {
        return;
    }
    let job = curves.iter().flat_map(|curve| &curve.pieces).map(Piece::bounds).reduce(around).unwrap_or_default();
    closed.retain(|&id, bounds| {
        let is_closed_by_nature = match layers[id].skipped {
            Some(LayerSkip::Bend | LayerSkip::Feature) if layers[id].name.to_lowercase().starts_with(INVENTOR) => true,
            Some(LayerSkip::Bend) if layers[id].name.to_lowercase().contains(BEND_ZONE) => true,
            Some(LayerSkip::Border) if is_a_margin_round(bounds, &job, curves) => return false,
            Some(LayerSkip::Bend) => !set_aside.iter().any(|curve| curve.layer == id && is_a_loop(curve)),
            _ => false,
        };
        !is_closed_by_nature || bounds.contains_box(&job)
    });
    let Some((&first, bounds)) = closed.first_key_value() else { return };
    let names = listed(closed.keys().map(|&id| format!("\"{}\"", layers[id].name)), MOST_LISTED);
    let message = format!("closed outlines on {names} are not cut, since such a layer is seldom for cutting");
    let used = curves.iter().map(|curve| curve.layer).chain(closed.keys().copied());
    let flags: BTreeSet<String> =
        used.collect::<BTreeSet<_>>().into_iter().map(|id| format!("--layer \"{}\"", layers[id].name)).collect();
    let flags: Vec<String> = flags.into_iter().collect();
    let advice = format!("If they are edges of parts, give {}. If not, --skip-layer says so.", flags.join(" "));
    let name = &layers[first].name;
    let notice = Notice::new(Kind::SkippedOutline, message, advice).at(bounds.min).on(name);
    log.warn(
        notice.with_fix("Cut this layer", Change::layer(name, "cut")).with_fix("Skip it", Change::layer(name, "skip")),
    );
}

/// Whether a border lies round a job that is whole without it. If the job is only separate shapes with nothing in them,
/// those may be the holes of a part whose edge is on that layer.
fn is_a_margin_round(border: &Bounds, job: &Bounds, curves: &[Curve]) -> bool {
    let shapes = united(curves.iter().filter_map(|curve| curve.pieces.iter().map(Piece::bounds).reduce(around)));
    let shapes: Vec<Bounds> = shapes.collect();
    let is_one_part = shapes.iter().any(|shape| shape.area() >= WHOLE_JOB * job.area());
    let is_a_round_hole = |curve: &&Curve| is_a_loop(curve) && curve.pieces.iter().all(|piece| piece.bend.is_some());
    let has_drilled_parts = curves.iter().filter(is_a_round_hole).any(|hole| {
        let own = hole.pieces.iter().map(Piece::bounds).reduce(around).unwrap_or_default();
        shapes.iter().any(|shape| shape.contains_box(&own) && shape.area() > DRILLED * own.area())
    });
    border.contains_box(job) && (is_one_part || has_drilled_parts)
}

fn is_a_loop(curve: &Curve) -> bool {
    matches!(&curve.pieces[..], [first, .., last] if first.from.distance_to(last.to) <= CELL)
}
