//! The narrow places between neighbouring outlines, where a link or a bridge could go.

use crate::geometry::{BoxIndex, Piece, Point, Vector, box_at, left_of, unit};
use crate::id::{IdSlice, IdVec, id};
use crate::nest::{Nest, Pins};
use crate::settings::Join;
use crate::toolpath::track::{Track, TrackId, Tracks};
use rayon::prelude::*;

/// Millimetres between the places that are tried on an outline, and the fewest and most on one.
const SPACING: f64 = 5.0;
const FEWEST_PLACES: f64 = 12.0;
const MOST_PLACES: f64 = 400.0;
/// Spans that are kept from one place: two for each neighbour are choice enough.
const MOST_SPANS: usize = 8;
const MOST_TO_ONE_NEIGHBOUR: usize = 2;
/// The least cosine between a span and the normals at its ends.
const LINK_FACING: f64 = 0.25;
const BRIDGE_FACING: f64 = 0.85;
/// Edges whose normals have a lower cosine than this run side by side.
const OPPOSITE: f64 = -0.95;
/// Radians by which a link may leave its chord, the straightest first.
const LINK_TURNS: [f64; 5] = [0.0, 0.4, -0.4, 0.8, -0.8];

id! {
    /// One of the places that are tried.
    JoinPlaceId
}

#[derive(Clone, Copy)]
pub struct JoinPlace {
    pub track: TrackId,
    pub station: f64,
    pub at: Point,
    /// It points into the scrap.
    normal: Vector,
    /// To the next place on its outline.
    spacing: f64,
}

impl JoinPlace {
    /// The place, slid along its track to `station`.
    pub fn moved_to(self, station: f64, tracks: &Tracks) -> Self {
        Self { station, at: tracks[self.track].path.at(station), ..self }
    }
}

/// A way across the scrap, from one outline to another.
#[derive(Clone, Copy)]
pub struct Span {
    pub from: JoinPlaceId,
    pub to: JoinPlaceId,
    pub piece: Piece,
}

pub struct Gaps {
    pub places: IdVec<JoinPlaceId, JoinPlace>,
    /// From each place to the nearest places on other outlines that face it, shortest first.
    pub spans: IdVec<JoinPlaceId, Vec<Span>>,
}

impl Gaps {
    /// The spans up to `reach` long that suit this kind of join. A part whose entry or tab the operator has placed
    /// has none.
    pub fn new(tracks: &Tracks, nest: &Nest, reach: f64, join: Join) -> Self {
        let places = places(tracks, nest);
        let index = BoxIndex::numbered(places.iter_enumerated().map(|(id, place)| (id, box_at(place.at, 0.0))));
        let spans: Vec<Vec<Span>> =
            (0..places.len()).into_par_iter().map(|from| spans(from.into(), &places, &index, reach, join)).collect();
        Self { places, spans: spans.into() }
    }

    /// Every span up to `reach` long, shortest first.
    pub fn shortest_first(&self, reach: f64) -> Vec<Span> {
        let mut spans: Vec<Span> =
            self.spans.iter().flatten().filter(|span| span.piece.length() <= reach).copied().collect();
        spans.sort_by(|a, b| a.piece.length().total_cmp(&b.piece.length()));
        spans
    }
}

fn places(tracks: &Tracks, nest: &Nest) -> IdVec<JoinPlaceId, JoinPlace> {
    let mut places = IdVec::new();
    let may_join = |track: &Track| !track.is_hole && nest.contours[track.contour()].pins == Pins::default();
    for (id, track) in tracks.iter_enumerated().filter(|(_, track)| may_join(track)) {
        let length = track.path.length();
        let count = (length / SPACING).clamp(FEWEST_PLACES, MOST_PLACES).ceil();
        for station in (0..count as usize).map(|i| length * (i as f64 + 0.5) / count) {
            let (piece, t) = track.path.locate(station);
            let piece = &track.path.pieces()[piece];
            let normal = left_of(piece.heading(t));
            places.push(JoinPlace { track: id, station, at: piece.at(t), normal, spacing: length / count });
        }
    }
    places
}

fn spans(
    from: JoinPlaceId,
    places: &IdSlice<JoinPlaceId, JoinPlace>,
    index: &BoxIndex<JoinPlaceId>,
    reach: f64,
    join: Join,
) -> Vec<Span> {
    let (start, across) = (&places[from], if join == Join::Chain { link } else { bridge });
    let others = index.near(box_at(start.at, 0.0), reach).filter(|&to| places[to].track != start.track);
    let mut all: Vec<Span> =
        others.filter_map(|to| Some(Span { from, to, piece: across(start, &places[to])? })).collect();
    all.retain(|span| span.piece.length() <= reach);
    all.sort_by(|a, b| a.piece.length().total_cmp(&b.piece.length()).then(a.to.cmp(&b.to)));
    let mut kept: Vec<Span> = Vec::new();
    for span in all {
        let to_the_same = kept.iter().filter(|known| places[known.to].track == places[span.to].track);
        if kept.len() < MOST_SPANS && to_the_same.count() < MOST_TO_ONE_NEIGHBOUR {
            kept.push(span);
        }
    }
    kept
}

/// The straightest line or arc that leaves the scrap's side of one place and arrives from that of the other.
/// An arc can pass from the top of one part in a row to the top of the next.
fn link(from: &JoinPlace, to: &JoinPlace) -> Option<Piece> {
    let along = unit(to.at - from.at);
    let faces = |&turn: &f64| {
        let (ahead, aside) = (along * turn.cos(), left_of(along) * turn.sin());
        (ahead - aside).dot(from.normal) >= LINK_FACING && -(ahead + aside).dot(to.normal) >= LINK_FACING
    };
    LINK_TURNS.into_iter().find(faces).map(|turn| Piece::bent(from.at, to.at, 2.0 * turn))
}

/// Across a narrow gap, the nearest sampled place may lie well to one side.
fn bridge(from: &JoinPlace, to: &JoinPlace) -> Option<Piece> {
    let across = to.at - from.at;
    let square = unit(across).dot(from.normal).min(-unit(across).dot(to.normal)) >= BRIDGE_FACING;
    let beside = from.normal.dot(to.normal) < OPPOSITE
        && across.dot(from.normal) > 0.0
        && across.cross(from.normal).abs() <= to.spacing / 2.0;
    (square || beside).then(|| Piece::line(from.at, to.at))
}
