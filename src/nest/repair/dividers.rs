//! Finds the straight lines that divide a shape, as the bend lines of a flat pattern do, and takes them out.

use super::chain::chain;
use super::forks::{STRAIGHT_ON, enclosed_loops, forked};
use super::near_dividers::with_ends_on_outlines;
use crate::geometry::{Piece, PieceIndex, PlanarGraph, Point, SAME_POINT, Sets, fit_facets, overlaps};
use crate::id::IdSlice;
use crate::import::LayerId;
use crate::nest::run::Run;
use crate::notice::{Change, Kind, Notice, counted};
use rayon::prelude::*;
use std::collections::{BTreeMap, HashSet};

/// Two loops that have less than this many millimetres of a line in common only touch.
const LEAST_SHARED: f64 = 2.0;
/// A divider may end on another, which ends on a third; but no flat pattern goes deeper than this.
const MOST_ROUNDS: usize = 8;
/// Loops whose lengths and areas differ by less than this share are copies of one part.
const SAME_SHAPE: f64 = 1e-3;

/// A straight line with the drawing's shapes on both sides, from edge to edge.
pub struct Divider {
    pub line: Piece,
    pub layer: LayerId,
    /// Copies of one part each draw it, which is how parts are nested on common lines.
    pub is_between_copies: bool,
    /// Its edges in the graph, and the nodes at its ends.
    edges: Vec<usize>,
    ends: [usize; 2],
}

/// The runs that meet others, as a graph, and the dividers in that.
pub struct Dividers {
    pub lines: Vec<Divider>,
    graph: PlanarGraph,
    /// For each piece that the graph was made of, the number of its run.
    run_of: Vec<usize>,
}

/// How an edge was drawn.
#[derive(Clone, Copy, PartialEq)]
enum DrawnBy {
    OpenLine,
    OneLoop,
    TwoLoops,
}

impl Dividers {
    /// Lines within `tolerance` of each other are one.
    pub fn find(runs: &[Run], tolerance: f64) -> Self {
        let runs = &*with_ends_on_outlines(runs, tolerance);
        let (mut pieces, mut run_of) = (Vec::new(), Vec::new());
        let (forked, touching) = (forked(runs, tolerance), touching_loops(runs, tolerance));
        for (number, run) in runs.iter().enumerate().filter(|&(number, _)| forked[number] || touching[number]) {
            pieces.extend(&run.pieces);
            run_of.resize(pieces.len(), number);
        }
        let mut found = Self { lines: Vec::new(), graph: PlanarGraph::new(&pieces, tolerance), run_of };
        found.lines = found.anchored_lines(runs, tolerance);
        found
    }

    /// The runs without the dividers that are `taken`. Shapes that lose none stay as they are.
    pub fn without(&self, runs: Vec<Run>, taken: &[&Divider]) -> Vec<Run> {
        let graph = &self.graph;
        let mut shapes = Sets::new(graph.leaving.len());
        for edge in &graph.edges {
            shapes.join(edge.nodes[0], edge.nodes[1]);
        }
        let changed: HashSet<usize> = taken.iter().map(|divider| shapes.root(divider.ends[0])).collect();
        let gone: HashSet<usize> = taken.iter().flat_map(|divider| divider.edges.iter().copied()).collect();

        let (mut replaced, mut edges) = (vec![false; runs.len()], Vec::new());
        for (number, edge) in graph.edges.iter().enumerate() {
            if changed.contains(&shapes.root(edge.nodes[0])) {
                self.runs_along(number).for_each(|run| replaced[run] = true);
                let layer = self.layer_of(number, &runs);
                edges.extend((!gone.contains(&number)).then(|| Run { pieces: vec![edge.piece], layer }));
            }
        }
        let kept = runs.into_iter().zip(replaced).filter_map(|(run, is_replaced)| (!is_replaced).then_some(run));
        let joined =
            chain(edges, SAME_POINT).runs.into_iter().map(|run| Run { pieces: fit_facets(&run.pieces), ..run });
        kept.chain(joined).collect()
    }

    fn runs_along(&self, edge: usize) -> impl Iterator<Item = usize> + '_ {
        self.graph.edges[edge].sources.iter().map(|&(piece, _)| self.run_of[piece])
    }

    fn layer_of(&self, edge: usize, runs: &[Run]) -> LayerId {
        self.runs_along(edge).next().map(|run| runs[run].layer).unwrap_or_default()
    }

    fn drawn_by(&self, edge: usize, runs: &[Run]) -> DrawnBy {
        match self.runs_along(edge).filter(|&run| runs[run].is_closed()).count() {
            0 => DrawnBy::OpenLine,
            1 => DrawnBy::OneLoop,
            _ => DrawnBy::TwoLoops,
        }
    }

    /// The side of a hole that a line ends on also has shapes on both sides. But unlike a divider, it does not run
    /// from the outline to the outline.
    fn anchored_lines(&self, runs: &[Run], tolerance: f64) -> Vec<Divider> {
        let graph = &self.graph;
        let mut loops_along = vec![0; graph.edges.len()];
        for side in enclosed_loops(graph, tolerance).into_iter().flatten() {
            loops_along[side / 2] += 1;
        }
        let [mut on_outline, mut on_loop, mut on_divider] = [(); 3].map(|()| vec![false; graph.leaving.len()]);
        for (number, edge) in graph.edges.iter().enumerate() {
            for node in edge.nodes {
                on_outline[node] |= loops_along[number] == 1;
                on_loop[node] |= self.drawn_by(number, runs) == DrawnBy::OneLoop;
            }
        }

        let (mut waiting, mut found) = (self.straight_lines(runs, &loops_along, &on_outline), Vec::new());
        for _ in 0..MOST_ROUNDS {
            let is_anchored = |line: &mut Divider| {
                line.ends.iter().all(|&end| match self.drawn_by(line.edges[0], runs) {
                    DrawnBy::OneLoop => on_outline[end],
                    DrawnBy::TwoLoops => on_outline[end] || on_divider[end] || on_loop[end],
                    DrawnBy::OpenLine => on_outline[end] || on_divider[end] || on_loop[end],
                })
            };
            let anchored: Vec<Divider> = waiting.extract_if(.., is_anchored).collect();
            for &edge in anchored.iter().flat_map(|line| &line.edges) {
                graph.edges[edge].nodes.iter().for_each(|&node| on_divider[node] = true);
            }
            found.extend(anchored);
        }
        found
    }

    /// The inner edges that are straight, joined where they go straight on.
    fn straight_lines(&self, runs: &[Run], loops_along: &[usize], on_outline: &[bool]) -> Vec<Divider> {
        let graph = &self.graph;
        let is_inner = |edge: usize| loops_along[edge] == 2 && graph.edges[edge].piece.bend.is_none();
        let mut lines = Sets::new(graph.edges.len());
        for (_, fan) in graph.leaving.iter().enumerate().filter(|&(node, _)| !on_outline[node]) {
            let inner: Vec<usize> = fan.iter().copied().filter(|&side| is_inner(side / 2)).collect();
            for (place, &one) in inner.iter().enumerate() {
                for &other in &inner[..place] {
                    let is_in_line = graph.piece(one).heading(0.0).dot(graph.piece(other).heading(0.0)) < STRAIGHT_ON;
                    if is_in_line && self.drawn_by(one / 2, runs) == self.drawn_by(other / 2, runs) {
                        lines.join(one / 2, other / 2);
                    }
                }
            }
        }
        let groups = lines.groups().into_iter().filter(|edges| is_inner(edges[0]));
        groups.filter_map(|edges| self.line_of(edges, runs)).collect()
    }

    /// `None` if the edges are the facets of a curve.
    fn line_of(&self, edges: Vec<usize>, runs: &[Run]) -> Option<Divider> {
        let mut visits: BTreeMap<usize, usize> = BTreeMap::new();
        for node in edges.iter().flat_map(|&edge| self.graph.edges[edge].nodes) {
            *visits.entry(node).or_default() += 1;
        }
        let ends: Vec<usize> = visits.into_iter().filter(|&(_, count)| count == 1).map(|(node, _)| node).collect();
        let ends: [usize; 2] = ends.try_into().ok()?;
        let [from, to] = ends.map(|node| self.graph.piece(self.graph.leaving[node][0]).from);
        let line = Piece::line(from, to);
        let length: f64 = edges.iter().map(|&edge| self.graph.edges[edge].piece.length()).sum();
        let between_copies = |&edge: &usize| match self.runs_along(edge).collect::<Vec<_>>()[..] {
            [one, other] => are_copies(&runs[one], &runs[other]),
            _ => false,
        };
        (length - line.length() < SAME_SHAPE).then(|| Divider {
            line,
            layer: self.layer_of(edges[0], runs),
            is_between_copies: edges.iter().all(between_copies),
            edges,
            ends,
        })
    }
}

/// The warning for dividers of which nobody has said what they are. `None` if there are none.
pub fn doubt(undecided: &[&Divider], layers: &IdSlice<LayerId, String>) -> Option<Notice> {
    let first = undecided.first()?;
    let message =
        format!("a shape is divided by {}, which may be for bends", counted(undecided.len(), "straight line"));
    let advice = "Cut through, they would take the flanges off. If they are bend lines, give --shared-lines skip or \
                  mark; if they are the edges of parts that touch, --shared-lines cut.";
    let notice = Notice::new(Kind::SharedLines, message, advice).at(first.line.at(0.5)).on(&layers[first.layer]);
    let choices = [("Leave the bend lines out", "skip"), ("Mark them", "mark"), ("Cut along them", "cut")];
    Some(
        choices
            .into_iter()
            .fold(notice, |notice, (label, word)| notice.with_fix(label, Change::set("shared-lines", word))),
    )
}

fn area_of(run: &Run) -> f64 {
    run.pieces.iter().map(|piece| piece.area_from(run.start())).sum()
}

fn are_copies(one: &Run, other: &Run) -> bool {
    let is_same = |a: f64, b: f64| (a - b).abs() <= SAME_SHAPE * a;
    is_same(one.length(), other.length()) && is_same(area_of(one).abs(), area_of(other).abs())
}

/// For each run, whether it is a loop that shares a straight line with a loop on the line's other side; or one of the
/// loops that meet at both ends of a straight line, as the flanges of a tray do at the corners of its base.
fn touching_loops(runs: &[Run], tolerance: f64) -> Vec<bool> {
    // Every loop is taken anticlockwise, so neighbours run along their shared line in opposite directions.
    let mut lines: Vec<(usize, Piece)> = Vec::new();
    for (number, run) in runs.iter().enumerate().filter(|(_, run)| run.is_closed()) {
        let is_clockwise = area_of(run) < 0.0;
        let long = run.pieces.iter().filter(|piece| piece.bend.is_none() && piece.length() >= LEAST_SHARED);
        lines.extend(long.map(|piece| (number, if is_clockwise { piece.reversed() } else { *piece })));
    }
    let index = PieceIndex::new(lines.iter().map(|&(_, line)| line).enumerate());
    let is_shared = |&&(run, line): &&(usize, Piece)| {
        index.near(&[line], tolerance).into_iter().map(|number| lines[number]).any(|(other_run, other)| {
            other_run != run
                && line.heading(0.0).dot(other.heading(0.0)) < STRAIGHT_ON
                && overlaps(&line, &other, tolerance).any(|(from, to)| (to - from) * line.length() >= LEAST_SHARED)
        })
    };
    let mut found = vec![false; runs.len()];
    for &(run, _) in lines.par_iter().filter(is_shared).collect::<Vec<_>>() {
        found[run] = true;
    }
    let other_ending_at = |place: Point, run: usize| {
        let mut near = index.near(&[Piece::line(place, place)], tolerance).into_iter().map(|number| lines[number]);
        let ends_there = |line: &Piece| [line.from, line.to].iter().any(|end| end.distance_to(place) <= tolerance);
        near.find(|(other, line)| *other != run && ends_there(line) && !are_copies(&runs[run], &runs[*other]))
    };
    let between_corners = |&(run, line): &(usize, Piece)| {
        Some([run, other_ending_at(line.from, run)?.0, other_ending_at(line.to, run)?.0])
    };
    for run in lines.par_iter().filter_map(between_corners).flatten_iter().collect::<Vec<_>>() {
        found[run] = true;
    }
    found
}
