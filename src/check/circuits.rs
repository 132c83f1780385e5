//! When each region of the sheet comes free.
//!
//! Metal is free once some closed circuit of cuts surrounds it. The cuts are replayed in order, and each
//! time one meets a cut that it is already connected to, the circuit that this closes is recorded.

use super::replay::{CutMove, Replay};
use crate::geometry::{BoxIndex, Path, Piece, Point, Sets, TOUCH, box_at, contacts, gap};
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use std::collections::{HashMap, VecDeque};

/// The end of a move is this much before the start of the next, which may be far away.
const INSTANT: f64 = 1e-8;
/// A stroke meets itself only after so many reaches; any nearer, it is just following on.
const FOLLOWING_ON: f64 = 4.0;

/// A circuit is held against so many of the next, to find one that closes round it.
const LOOK_AHEAD: usize = 4;

/// A point in time: the number of a cutting move, plus the share of it that is done.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Moment(f64);

impl Moment {
    fn new(cut_move: usize, t: f64) -> Self {
        Self(cut_move as f64 + t.min(1.0 - INSTANT))
    }

    /// The moment at which all the earlier steps have been cut.
    pub fn before_step(step: usize, replay: &Replay) -> Self {
        Self(replay.moves.partition_point(|cut| cut.step < step) as f64 - INSTANT / 10.0)
    }

    /// When a step has come so far into its stroke. A step that is not replayed, such as an early pass, takes no time.
    pub fn in_step(step: usize, station: f64, replay: &Replay) -> Self {
        let begun = replay.moves.partition_point(|cut| (cut.step, cut.station) <= (step, station));
        match begun.checked_sub(1).filter(|&last| replay.moves[last].step == step) {
            Some(last) => {
                let under_way = &replay.moves[last];
                Self::new(last, (station - under_way.station) / under_way.piece.length().max(TOUCH))
            }
            None => Self::before_step(step, replay),
        }
    }

    /// The moment midway.
    pub fn halfway_to(self, other: Self) -> Self {
        Self(self.0.midpoint(other.0))
    }

    /// The move that is under way.
    pub fn cut_move<'a>(self, replay: &'a Replay) -> &'a CutMove {
        &replay.moves[self.0 as usize]
    }

    /// Where the torch is.
    pub fn point(self, replay: &Replay) -> Point {
        self.cut_move(replay).piece.at(self.0.fract())
    }

    /// Whether the torch stays on from one to the other.
    pub fn in_one_stroke_with(self, other: Self, replay: &Replay) -> bool {
        self.cut_move(replay).step == other.cut_move(replay).step
    }

    fn station(self, replay: &Replay) -> f64 {
        let cut = self.cut_move(replay);
        cut.station + cut.piece.length() * self.0.fract()
    }

    fn order(&self, other: &Self) -> std::cmp::Ordering {
        self.0.total_cmp(&other.0)
    }

    /// What is cut from this moment up to a later one.
    fn pieces_until(self, to: Self, replay: &Replay) -> Vec<Piece> {
        let part = |number: usize| {
            replay.moves[number].piece.part((self.0 - number as f64).max(0.0), (to.0 - number as f64).min(1.0))
        };
        (self.0 as usize..=to.0 as usize).map(part).collect()
    }
}

/// The torch comes to where it has been before.
#[derive(Clone, Copy)]
struct Meeting {
    earlier: Moment,
    later: Moment,
}

pub struct Circuit {
    pub closed: Moment,
    pub ring: Path,
}

impl Circuit {
    fn holds(&self, place: Point) -> bool {
        self.ring.contains(place) && self.ring.distance_to(place) > 2.0 * TOUCH
    }

    fn surrounds(&self, other: &Self) -> bool {
        let (outer, inner) = (&self.ring, &other.ring);
        if !outer.bounds().contains_box(&inner.bounds()) || !outer.contains(inner.start()) {
            return false;
        }
        let mut apart = true;
        inner.near_pairs(outer, TOUCH, |i, j| apart &= gap(&inner.pieces()[i], &outer.pieces()[j]).0 > TOUCH);
        apart
    }
}

/// A box in X, Y and time, with the number of its circuit.
type Lifetime = GeomWithData<Rectangle<[f64; 3]>, usize>;

/// Without them, a point in a deep stack of contours would be tried against every ring of the stack.
fn lifetimes(circuits: &[Circuit]) -> RTree<Lifetime> {
    let lifetime = |(number, circuit): (usize, &Circuit)| {
        let mut next = circuits[number + 1..].iter().take(LOOK_AHEAD);
        let until = next.find(|later| later.surrounds(circuit)).map_or(f64::from(u32::MAX), |outer| outer.closed.0);
        let (min, max) = (circuit.ring.bounds().min, circuit.ring.bounds().max);
        Lifetime::new(Rectangle::from_corners([min.x, min.y, circuit.closed.0], [max.x, max.y, until]), number)
    };
    RTree::bulk_load(circuits.par_iter().enumerate().map(lifetime).collect())
}

pub struct Circuits {
    /// When a stroke begins, ends or meets a cut, in order.
    pub moments: Vec<Moment>,
    circuits: Vec<Circuit>,
    index: BoxIndex,
    /// Each circuit in place and time: from when it closes until another closes round it.
    outermost: RTree<Lifetime>,
}

impl Circuits {
    /// Cuts that come within `reach` of each other meet.
    pub fn new(replay: &Replay, reach: f64) -> Self {
        let all = 0..replay.moves.len();
        let mut meetings: Vec<Meeting> =
            all.clone().into_par_iter().flat_map_iter(|number| meetings(replay, number, reach)).collect();
        meetings.sort_by(|a, b| a.later.order(&b.later).then(a.earlier.order(&b.earlier)));

        let mut moments: Vec<Moment> = meetings.iter().flat_map(|meeting| [meeting.earlier, meeting.later]).collect();
        for number in all.filter(|&number| replay.begins_a_stroke(number) || replay.ends_a_stroke(number)) {
            moments.extend([Moment::new(number, 0.0), Moment::new(number, 1.0)]);
        }
        moments.sort_by(Moment::order);
        moments.dedup();

        let mut network = Network::new(replay, &moments);
        let mut circuits: Vec<Circuit> = Vec::new();
        for meeting in meetings {
            // A ring with no more room than the kerfs themselves take frees nothing.
            let holds_metal = |ring: &Path| ring.area().abs() > ring.length() * TOUCH.max(reach / 4.0);
            circuits
                .extend(network.meet(meeting).filter(holds_metal).map(|ring| Circuit { closed: meeting.later, ring }));
        }
        let index = BoxIndex::new(circuits.iter().map(|circuit| circuit.ring.bounds()));
        Self { index, outermost: lifetimes(&circuits), moments, circuits }
    }

    /// All the circuits, in the order in which they close.
    pub fn all(&self) -> &[Circuit] {
        &self.circuits
    }

    /// The rings that had already closed in a circuit's box, and so are no part of its piece.
    pub fn closed_earlier_within(&self, circuit: &Circuit) -> Vec<&Path> {
        let near = self.index.near(circuit.ring.bounds(), 0.0).map(|number| &self.circuits[number]);
        near.filter(|other| other.closed < circuit.closed).map(|other| &other.ring).collect()
    }

    /// Whether `place` is free by `when`.
    pub fn is_free(&self, place: Point, when: Moment) -> bool {
        let mut outermost =
            self.outermost.locate_in_envelope_intersecting(AABB::from_point([place.x, place.y, when.0]));
        outermost.any(|lifetime| self.circuits[lifetime.data].holds(place))
    }

    /// When `place` came free, if that was no later than `when`.
    pub fn first_closed_round(&self, place: Point, when: Moment) -> Option<Moment> {
        if !self.is_free(place, when) {
            return None;
        }
        let near = self.index.near(box_at(place, 0.0), 0.0).map(|number| &self.circuits[number]);
        let around = near.filter(|circuit| circuit.closed <= when && circuit.holds(place));
        around.map(|circuit| circuit.closed).min_by(Moment::order)
    }
}

/// Where a move touches earlier ones, other than by following on from them.
fn meetings(replay: &Replay, number: usize, reach: f64) -> Vec<Meeting> {
    let follows_on = |earlier: Moment, later: Moment| {
        earlier.in_one_stroke_with(later, replay)
            && later.station(replay) - earlier.station(replay) <= FOLLOWING_ON * reach
    };
    let (piece, mut meetings) = (&replay.moves[number].piece, Vec::new());
    for earlier in replay.index.near(&[*piece], reach).into_iter().filter(|&earlier| earlier < number) {
        // A long cut round a curve of many pieces need not be measured against each of its last few.
        if follows_on(Moment::new(earlier, 0.0), Moment::new(number, 1.0)) {
            continue;
        }
        for (s, t) in contacts(&replay.moves[earlier].piece, piece, reach) {
            meetings.push(Meeting { earlier: Moment::new(earlier, s), later: Moment::new(number, t) });
        }
    }
    meetings.retain(|meeting| !follows_on(meeting.earlier, meeting.later));
    meetings
}

#[derive(Clone, Copy)]
struct Link {
    to: usize,
    /// Whether the torch cut along it. Otherwise two cuts only meet here.
    is_cut: bool,
}

/// The cuts so far as a graph, with a node for each moment.
struct Network<'a> {
    replay: &'a Replay<'a>,
    moments: &'a [Moment],
    links: Vec<Vec<Link>>,
    joined: Sets,
    /// The latest node that the torch has come to.
    reached: usize,
}

impl<'a> Network<'a> {
    fn new(replay: &'a Replay, moments: &'a [Moment]) -> Self {
        Self { replay, moments, links: vec![Vec::new(); moments.len()], joined: Sets::new(moments.len()), reached: 0 }
    }

    /// Cuts on up to a meeting, and gives the ring that it closes, if any.
    fn meet(&mut self, meeting: Meeting) -> Option<Path> {
        let node = |when: Moment| self.moments.partition_point(|&other| other < when);
        let (earlier, later) = (node(meeting.earlier), node(meeting.later));
        for next in self.reached + 1..=later {
            if self.moments[next - 1].in_one_stroke_with(self.moments[next], self.replay) {
                self.link(next - 1, next, true);
            }
        }
        self.reached = later;
        let closes = self.joined.root(earlier) == self.joined.root(later);
        let ring = closes.then(|| closed_up(&self.shortest_way(earlier, later)));
        self.link(earlier, later, false);
        ring
    }

    fn link(&mut self, a: usize, b: usize, is_cut: bool) {
        self.links[a].push(Link { to: b, is_cut });
        self.links[b].push(Link { to: a, is_cut });
        self.joined.join(a, b);
    }

    /// What is cut along the way with the fewest links, found breadth first.
    fn shortest_way(&self, from: usize, to: usize) -> Vec<Piece> {
        let (mut onwards, mut queue) = (HashMap::from([(to, Link { to, is_cut: false })]), VecDeque::from([to]));
        while let Some(node) = queue.pop_front().filter(|_| !onwards.contains_key(&from)) {
            for link in &self.links[node] {
                onwards.entry(link.to).or_insert_with(|| {
                    queue.push_back(link.to);
                    Link { to: node, ..*link }
                });
            }
        }
        let (mut pieces, mut node) = (Vec::new(), from);
        while let Some(link) = onwards.get(&node).filter(|_| node != to) {
            let (here, there) = (self.moments[node], self.moments[link.to]);
            if link.is_cut && here < there {
                pieces.extend(here.pieces_until(there, self.replay));
            } else if link.is_cut {
                pieces.extend(there.pieces_until(here, self.replay).iter().rev().map(Piece::reversed));
            }
            node = link.to;
        }
        pieces
    }
}

/// The pieces as a ring, with a line across each place where two cuts only came close.
fn closed_up(pieces: &[Piece]) -> Path {
    let mut ring = Vec::new();
    for (piece, next) in pieces.iter().zip(pieces.iter().cycle().skip(1)) {
        ring.push(*piece);
        ring.extend((piece.to != next.from).then(|| Piece::line(piece.to, next.from)));
    }
    Path::new(ring)
}
