//! What the plan leaves uncut on purpose, it has reason to leave.

use super::replay::{BREAK, Replay, SLACK};
use crate::geometry::{BoxIndex, Path, Piece, Point, box_at, gap, point, unit};
use crate::nest::{Contour, ContourId};
use crate::plan::{Role, SparedFor};
use crate::settings::Process;
use std::collections::HashSet;

/// A point half a kerf off a contour may come out this much nearer, by rounding.
const ROUNDING: f64 = 1e-5;
/// A pocket is explored on a grid with this many cells to the kerf.
const CELLS_IN_A_KERF: f64 = 16.0;
/// A stretch is probed once a kerf, but each of its pieces at most this often.
const MOST_PROBES: f64 = 64.0;
/// A bridge that lands on a corner spares more of the outline than its width, but at most this many times as much.
const LONGEST_FOOT: f64 = 1.5;
/// The cuts on both sides of a tab end on it, so they are near this many millimetres of each of its ends.
const TAB_END: f64 = 0.1;

/// A place where a tab or a bridge is wider than was asked, or that is called too narrow although it could be cut.
pub fn wrongly_spared(replay: &Replay, process: &Process) -> Option<Point> {
    let has_tabs = process.has_tabs() || replay.nest.has_pinned_tabs();
    let longest_tab = if has_tabs { process.tab_width + process.kerf + SLACK } else { 0.0 };
    let long_tab = stretches(replay, SparedFor::Tab).into_iter().find(|tab| length(tab) > longest_tab);
    long_tab.map(|tab| tab[0].from).or_else(|| wide_bridge(replay, process)).or_else(|| within_reach(replay))
}

/// A place where a tab is shorter than was asked, or where a cut runs on into it.
pub fn short_tab(replay: &Replay, process: &Process) -> Option<Point> {
    let is_short = |tab: &[Piece]| length(tab) < process.tab_width + process.kerf - SLACK || is_cut_into(tab, replay);
    stretches(replay, SparedFor::Tab).into_iter().find(|tab| is_short(tab)).map(|tab| tab[0].from)
}

fn is_cut_into(tab: &[Piece], replay: &Replay) -> bool {
    let inner = Path::new(tab.to_vec()).stretch(TAB_END, length(tab) - 2.0 * TAB_END);
    inner.iter().any(|piece| {
        let mut near = replay.moves_near(*piece, SLACK);
        near.any(|cut| cut.role == Role::Cut && gap(piece, &cut.piece).0 <= SLACK / 2.0)
    })
}

/// The unbroken runs of pieces that are spared for one reason.
fn stretches(replay: &Replay, reason: SparedFor) -> Vec<Vec<Piece>> {
    let spared = replay.plan.spared.iter().filter(|spared| spared.reason == reason);
    let pieces: Vec<Piece> = spared.map(|spared| spared.piece).collect();
    pieces.chunk_by(|a, b| a.to.distance_to(b.from) <= BREAK).map(<[Piece]>::to_vec).collect()
}

fn length(stretch: &[Piece]) -> f64 {
    stretch.iter().map(Piece::length).sum()
}

/// Each foot must end on the two cuts that run beside the middle of some bridge.
fn wide_bridge(replay: &Replay, process: &Process) -> Option<Point> {
    let (axes, width) = (&replay.plan.bridges, process.bridge_width + process.kerf);
    let index = BoxIndex::new(axes.iter().map(Piece::bounds));
    let is_sound = |foot: &[Piece]| {
        let ends = [foot[0].from, foot[foot.len() - 1].to];
        let straddles = |axis: &Piece| {
            ends.iter().all(|&end| axis.heading(0.0).cross(end - axis.from).abs() <= width / 2.0 + SLACK)
        };
        let longest = LONGEST_FOOT * width + SLACK;
        length(foot) <= longest && index.near(foot[0].bounds(), longest).any(|axis| straddles(&axes[axis]))
    };
    stretches(replay, SparedFor::Bridge).into_iter().find(|foot| !is_sound(foot)).map(|foot| foot[0].from)
}

fn within_reach(replay: &Replay) -> Option<Point> {
    let pieces = stretches(replay, SparedFor::TooNarrow).concat();
    if replay.kerf == 0.0 || pieces.is_empty() {
        return pieces.first().map(|piece| piece.from);
    }
    let mut scrap = TorchRoom { replay, contours: replay.nest.index(), explored: HashSet::new() };
    let probes = |piece: Piece| {
        let count = (piece.length() / replay.kerf).ceil().clamp(1.0, MOST_PROBES);
        (0..count as u32).map(move |i| piece.at((f64::from(i) + 0.5) / count))
    };
    pieces.into_iter().flat_map(probes).find(|&p| scrap.should_be_cut(p))
}

/// The room that the contours leave for the torch.
struct TorchRoom<'a> {
    replay: &'a Replay<'a>,
    contours: BoxIndex<ContourId>,
    explored: HashSet<[i64; 2]>,
}

impl<'a> TorchRoom<'a> {
    fn cell(&self) -> f64 {
        self.replay.kerf / CELLS_IN_A_KERF
    }

    /// The nearest contour within two kerfs, and how far the torch at `p` can move before its kerf meets it.
    fn wall(&self, p: Point) -> Option<(&'a Contour, f64)> {
        let (nest, kerf) = (self.replay.nest, self.replay.kerf);
        let near = self.contours.near(box_at(p, 0.0), 2.0 * kerf).map(|id| &nest.contours[id]);
        let plays = near.map(|contour| (contour, contour.path.distance_to(p) - kerf / 2.0));
        plays.min_by(|(_, a), (_, b)| a.total_cmp(b))
    }

    fn play(&self, p: Point) -> f64 {
        self.wall(p).map_or(f64::INFINITY, |(_, play)| play)
    }

    fn is_cut_within(&self, p: Point, reach: f64) -> bool {
        self.replay.moves_near(Piece::line(p, p), reach).any(|cut| cut.piece.distance_to(p) <= reach)
    }

    /// Whether the torch fits at `p`, does not pass it, and has no narrow pocket for an excuse.
    fn should_be_cut(&mut self, p: Point) -> bool {
        let Some((contour, play)) = self.wall(p) else { return false };
        if play < -ROUNDING || self.is_cut_within(p, SLACK) {
            return false;
        }
        // Far enough from the wall for the nearest node of the grid to be clear of it too.
        let stride = 1.5 * self.cell();
        let inner = p + unit(p - contour.path.at(contour.path.nearest_station(p))) * stride;
        let has_room = self.play(inner) >= stride - ROUNDING;
        has_room && self.is_worth_cutting(inner, contour)
    }

    /// Floods the room that the torch can move in from `start`. It is worth cutting if it is over two kerfs wide,
    /// opens on a cut, or is all that its hole has.
    fn is_worth_cutting(&mut self, start: Point, contour: &Contour) -> bool {
        let cell = self.cell();
        let first = [start.x, start.y].map(|value| (value / cell).round() as i64);
        if !self.explored.insert(first) {
            return false;
        }
        let mut open = vec![first];
        while let Some([x, y]) = open.pop() {
            let node = point(x as f64 * cell, y as f64 * cell);
            let play = self.play(node);
            // With half a cell of play at both ends, the torch can pass from one node to the next.
            if play < cell / 2.0 {
                continue;
            }
            if play > self.replay.kerf / 2.0 + SLACK || self.is_cut_within(node, play + ROUNDING) {
                return true;
            }
            let neighbours = [[x + 1, y], [x - 1, y], [x, y + 1], [x, y - 1]];
            open.extend(neighbours.into_iter().filter(|&next| self.explored.insert(next)));
        }
        contour.is_hole && !self.is_cut_at_all(contour)
    }

    fn is_cut_at_all(&self, hole: &Contour) -> bool {
        let mut near = hole.path.pieces().iter().flat_map(|&piece| self.replay.moves_near(piece, self.replay.kerf));
        near.any(|next| next.role == Role::Cut && hole.path.contains(next.piece.from))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::{KERF, plan, step};
    use crate::geometry::Path;
    use crate::geometry::testing::{circle, rectangle};
    use crate::nest::testing::nest_of;
    use crate::plan::Spared;
    use crate::settings::Resolved;

    /// Whether a plate with this hole may leave `left` uncut. Tabs and bridges are 3 mm wide.
    fn may_spare(hole: Path, cut: &[Piece], left: &[Piece], reason: SparedFor) -> bool {
        let nest = nest_of([rectangle(-50.0, -50.0, 100.0, 100.0), hole]);
        let mut plan = plan(cut.chunks(1).map(step).collect());
        plan.spared = left.iter().map(|&piece| Spared { piece, reason }).collect();
        plan.bridges = vec![Piece::line(point(0.0, 51.0), point(0.0, 60.0))];
        let settings = Resolved::with(|options| {
            (options.kerf, options.tabs, options.tab_width, options.bridge_width) = (Some(KERF), 1, 3.0, 3.0)
        });
        wrongly_spared(&Replay::new(&nest, &plan, &settings.process), &settings.process).is_none()
    }

    #[test]
    fn a_hole_that_the_kerf_fits_is_not_too_narrow() {
        let along = [Piece::line(point(2.0, 1.0), point(18.0, 1.0))];
        let slot = |width| may_spare(rectangle(0.0, 0.0, 20.0, width), &[], &along, SparedFor::TooNarrow);
        assert_eq!([1.9, 2.0, 3.0, 10.0].map(slot), [true, true, false, false]);
    }

    #[test]
    fn only_a_pocket_that_is_both_narrow_and_cut_off_may_be_left() {
        let pocket = |neck: f64, width: f64| {
            let upper = [
                (-20.0, 10.0),
                (0.0, 10.0),
                (0.0, neck / 2.0),
                (5.0, neck / 2.0),
                (5.0, width / 2.0),
                (20.0, width / 2.0),
            ];
            let lower = upper.iter().map(|&(x, y)| point(x, -y));
            let corners: Vec<Point> = lower.chain(upper.iter().rev().map(|&(x, y)| point(x, y))).collect();
            let sides = corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&a, &b)| Piece::line(a, b));
            let wall = Piece::line(point(7.0, width / 2.0 - 1.0), point(18.0, width / 2.0 - 1.0));
            let window = rectangle(-19.0, -9.0, 18.0, 18.0);
            may_spare(Path::new(sides.collect()), window.pieces(), &[wall], SparedFor::TooNarrow)
        };
        assert_eq!([pocket(1.0, 3.5), pocket(1.0, 4.5), pocket(2.8, 3.5)], [true, false, false]);
    }

    #[test]
    fn tabs_and_bridges_are_no_wider_than_asked() {
        for reason in [SparedFor::Tab, SparedFor::Bridge] {
            let gap = |width: f64| {
                let left = Piece::line(point(-width / 2.0, 51.0), point(width / 2.0, 51.0));
                may_spare(circle(0.0, 0.0, 5.0), &[], &[left.part(0.0, 0.5), left.part(0.5, 1.0)], reason)
            };
            assert_eq!([5.0, 5.2].map(gap), [true, false]);
        }
    }
}
