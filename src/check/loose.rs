//! Nothing is cut or marked on metal that is already free.
//!
//! Metal is free once some closed circuit of cuts surrounds it. The cuts are replayed in order, and each
//! time one meets a cut that it is already connected to, the circuit that this closes is recorded.

use super::Replay;
use crate::geometry::{BoxIndex, Path, Piece, Point, Sets, TOUCH, box_at, contacts};
use crate::plan::{Role, Work};
use rayon::prelude::*;
use std::collections::{HashMap, VecDeque};

/// How far a lead-out may run on into the slug that its own cut has just freed.
const RUN_ON: f64 = 8.0;

/// The number of a burn, plus the share of it that is done.
type Time = f64;

impl Replay<'_> {
    pub(super) fn loose(&self) -> Option<Point> {
        let mut meetings: Vec<(Time, Time)> =
            (0..self.burns.len()).into_par_iter().flat_map_iter(|burn| self.meetings(burn)).collect();
        meetings.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.0.total_cmp(&b.0)));
        let turns = (0..self.burns.len()).filter(|&i| {
            i == 0
                || i + 1 == self.burns.len()
                || self.burns[i - 1].stroke != self.burns[i].stroke
                || self.burns[i + 1].stroke != self.burns[i].stroke
        });
        let mut times: Vec<Time> = meetings
            .iter()
            .flat_map(|&(a, b)| [a, b])
            .chain(turns.flat_map(|burn| [time(burn, 0.0), time(burn, 1.0)]))
            .collect();
        times.sort_by(f64::total_cmp);
        times.dedup();

        let circuits = self.circuits(&times, &meetings);
        let index = BoxIndex::new(circuits.iter().map(|(_, ring)| ring.bounds()));
        let is_free = |p: Point, when: Time| {
            let mut around = index.near(box_at(p, 0.0), 0.0).map(|i| &circuits[i]);
            around.any(|(closed, ring)| *closed <= when && ring.contains(p) && ring.distance_to(p) > 2.0 * TOUCH)
                && !self.is_excused(p)
        };
        // Between two meetings a cut crosses no other, so one point speaks for all of it.
        let cut = times.par_windows(2).filter(|pair| self.same_stroke(pair[0], pair[1])).find_map_first(|pair| {
            let middle = pair[0].midpoint(pair[1]);
            let burn = &self.burns[middle as usize];
            let runs_on = burn.role == Role::LeadOut && burn.piece.length() <= RUN_ON;
            Some(burn.piece.at(middle.fract())).filter(|&p| !runs_on && is_free(p, pair[0]))
        });
        let mut marks = self.plan.strokes.iter().enumerate().filter(|(_, stroke)| stroke.work == Work::Mark);
        cut.or_else(|| {
            marks.find_map(|(number, mark)| {
                let when = self.burns.partition_point(|burn| burn.stroke < number) as f64;
                mark.pieces().map(|piece| piece.at(0.5)).chain([mark.pierce]).find(|&p| is_free(p, when))
            })
        })
    }

    fn same_stroke(&self, a: Time, b: Time) -> bool {
        self.burns[a as usize].stroke == self.burns[b as usize].stroke
    }

    /// Where a burn touches earlier ones, other than by following on from them.
    fn meetings(&self, later: usize) -> Vec<(Time, Time)> {
        let piece = &self.burns[later].piece;
        let earlier = self.index.near(piece.bounds(), TOUCH).filter(|&earlier| earlier < later);
        let met = earlier.flat_map(|earlier| {
            contacts(&self.burns[earlier].piece, piece, TOUCH)
                .into_iter()
                .map(move |(s, t)| (time(earlier, s), time(later, t)))
        });
        met.filter(|&(a, b)| {
            !self.same_stroke(a, b)
                || self.between(a, b).take(40).map(|piece| piece.length()).sum::<f64>() > 4.0 * TOUCH
                || b - a > 39.0
        })
        .collect()
    }

    fn between(&self, from: Time, to: Time) -> impl DoubleEndedIterator<Item = Piece> {
        (from as usize..=to as usize)
            .map(move |burn| self.burns[burn].piece.part((from - burn as f64).max(0.0), (to - burn as f64).min(1.0)))
    }

    /// Each circuit, with the time at which it closed.
    fn circuits(&self, times: &[Time], meetings: &[(Time, Time)]) -> Vec<(Time, Path)> {
        let node = |when: Time| times.partition_point(|&other| other < when);
        // For each node, the nodes that it is joined to, and whether by a cut or by a mere meeting.
        let mut links: Vec<Vec<(usize, bool)>> = vec![Vec::new(); times.len()];
        let (mut joined, mut reached, mut circuits) = (Sets::new(times.len()), 0, Vec::new());
        for &(earlier, later) in meetings {
            let (a, b) = (node(earlier), node(later));
            for next in (reached + 1..=b).filter(|&next| self.same_stroke(times[next - 1], times[next])) {
                links[next - 1].push((next, true));
                links[next].push((next - 1, true));
                joined.join(next - 1, next);
            }
            reached = b;
            if !joined.join(a, b) {
                let cut = |(from, to): (usize, usize)| -> Vec<Piece> {
                    if from < to {
                        self.between(times[from], times[to]).collect()
                    } else {
                        self.between(times[to], times[from]).rev().map(|piece| piece.reversed()).collect()
                    }
                };
                let ring = Path::new(shortest_way(&links, a, b).into_iter().flat_map(cut).collect());
                circuits.extend((ring.area().abs() > ring.length() * TOUCH).then_some((later, ring)));
            }
            links[a].push((b, false));
            links[b].push((a, false));
        }
        circuits
    }
}

fn time(burn: usize, t: f64) -> Time {
    burn as f64 + t.min(1.0 - 1e-8)
}

/// The cuts along the way with the fewest links from `from` to `to`.
fn shortest_way(links: &[Vec<(usize, bool)>], from: usize, to: usize) -> Vec<(usize, usize)> {
    let (mut onwards, mut queue) = (HashMap::from([(to, (to, false))]), VecDeque::from([to]));
    while let Some(node) = queue.pop_front().filter(|_| !onwards.contains_key(&from)) {
        for &(next, is_cut) in &links[node] {
            onwards.entry(next).or_insert_with(|| {
                queue.push_back(next);
                (node, is_cut)
            });
        }
    }
    let (mut way, mut node) = (Vec::new(), from);
    while let Some(&(next, is_cut)) = onwards.get(&node).filter(|_| node != to) {
        way.extend(is_cut.then_some((node, next)));
        node = next;
    }
    way
}
