//! The way round the pieces that can tip: A* on a visibility graph, which grows as it meets them.

use super::maze::way_through;
use super::overflight::{CLEARANCE, END, comes_near, passes_over, without_ends};
use crate::geometry::{Bounds, Path, Piece, PieceIndex, Point, Vector, around, box_at, left_of, turn, vector};
use crate::nest::Nest;
use crate::notice::{Kind, Log, Notice};
use crate::plan::{Freed, Plan, Rapid, Step};
use crate::settings::Process;
use lyon_geom::Angle;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::f64::consts::{FRAC_PI_4, TAU};

/// The distances from the metal that are tried in turn.
const CLEARANCES: [f64; 3] = [CLEARANCE, 2.0, 0.0];
/// Even with none, a waypoint is this far outside the cut.
const LEAST_OFFSET: f64 = 0.1;
/// A wider clearance is worth this much more air; and that much, if the straight way crosses nothing.
const WORTH_OF_ROOM: f64 = 400.0;
const WORTH_OF_A_MISS: f64 = 120.0;
/// The air that one waypoint less is worth, since the machine stops at each.
const WAYPOINT: f64 = 10.0;
/// Legs that one search may test, and its weight on the distance left: it need not find the very shortest.
const MOST_TESTS: usize = 6000;
const GREED: f64 = 1.25;
/// How far a waypoint beside an arc may stand off its clearance, and the least distance between two.
const STAND_OFF: f64 = 0.5;
const LEAST_APART: f64 = 1.5;
/// A turn of up to this many radians can be taken with one waypoint.
const WIDEST_MITRE: f64 = 1.8;
/// Waypoints round the start and the end, for getting away from the cut there.
const WAYS_OUT: u32 = 8;

/// Takes a plan's rapids round its pieces that can tip.
pub struct Steering {
    /// The pieces to go round.
    tipping: Vec<Freed>,
    index: PieceIndex,
    kerf: f64,
    no_detours: bool,
    /// Where the table is known to reach.
    area: Bounds,
}

impl Steering {
    /// Steering round `tipping`, for the rapids of `plan`.
    pub fn new(tipping: Vec<Freed>, plan: &Plan, nest: &Nest, process: &Process) -> Self {
        let area = known_area(&tipping, plan, nest, process);
        let index = PieceIndex::of_paths(tipping.iter().map(|piece| &*piece.ring).enumerate());
        Self { tipping, index, kerf: process.kerf, no_detours: process.no_detours, area }
    }

    /// Gives each rapid the waypoints that it needs, and raises one that has no way round.
    pub fn steer_all(&self, plan: &mut Plan) {
        plan.steps.par_iter_mut().enumerate().for_each(|(done, step)| self.steer_to(step, done));
        if let Some(home) = &mut plan.home {
            self.steer_round_all(home);
        }
    }

    /// An early pass may already have cut through. So the way back for another pass also goes round the pieces that
    /// its own stroke frees, where it can.
    fn steer_to(&self, step: &mut Step, steps_done: usize) {
        if step.pass > 0 {
            let last_pass = steps_done + (step.tuning.repeats - step.pass) as usize;
            let mut near = self.index.near(&[Piece::line(step.end(), step.pierce())], END).into_iter();
            let starts_on_a_slug = near.any(|piece| {
                self.tipping[piece].freed_by == last_pass && self.tipping[piece].ring.contains(step.pierce())
            });
            if !starts_on_a_slug {
                self.steer(&mut step.rapid, last_pass + 1);
                if !step.rapid.is_raised {
                    return;
                }
            }
        }
        self.steer(&mut step.rapid, steps_done);
    }

    /// Steers a rapid that is made when all the pieces are free.
    pub fn steer_round_all(&self, rapid: &mut Rapid) {
        self.steer(rapid, usize::MAX);
    }

    fn steer(&self, rapid: &mut Rapid, steps_done: usize) {
        (rapid.waypoints, rapid.is_raised) = (Vec::new(), false);
        let search = |clearance: f64| WaySearch::new(self, rapid, steps_done, clearance);
        let straight = Piece::line(rapid.from, rapid.to);
        if search(CLEARANCE).obstacle(&straight).is_none() {
            return;
        }
        let crosses = search(0.0).obstacle(&straight).is_some();
        let found = if self.no_detours {
            None
        } else if crosses {
            let most =
                |clearance: f64| if clearance > 0.0 { 1.5 * straight.length() + WORTH_OF_ROOM } else { f64::MAX };
            let mut has_given_up = false;
            let found = CLEARANCES.into_iter().find_map(|clearance| {
                let mut search = search(clearance);
                let found = search.run(most(clearance));
                has_given_up = !search.legs.is_empty();
                found
            });
            // With no clearance, a way on the grid could run inside a cut, and the check would refuse it.
            let narrow = search(CLEARANCES[1]);
            found.or_else(|| (has_given_up && narrow.distance > 0.0).then(|| narrow.on_a_grid())?)
        } else {
            search(CLEARANCE).run(straight.length() + WORTH_OF_A_MISS)
        };
        rapid.is_raised = crosses && found.is_none();
        rapid.waypoints = found.unwrap_or_default();
    }
}

/// Where detours may go: on the drawn sheet, or else close to the parts; and on the table.
fn known_area(tipping: &[Freed], plan: &Plan, nest: &Nest, process: &Process) -> Bounds {
    let (job, with_room) = match &nest.sheet {
        Some(sheet) => (sheet.bounds(), sheet.bounds()),
        None => {
            // Corner loops stand out beyond the parts.
            let pieces = tipping.iter().map(|piece| piece.ring.bounds().inflate(-process.kerf, -process.kerf));
            let job = pieces.fold(nest.bounds(), around);
            (job, job.inflate(END, END))
        }
    };
    // The axes may be the table's ends, unless the job itself goes past them.
    let near_corner = job.min.min(Point::origin());
    let far_corner = process.table.map_or(with_room.max, |table| Point::from(table).max(job.max));
    let on_the_table = Bounds::new(with_room.min.max(near_corner), with_room.max.min(far_corner));
    let visited = plan.rapids().map(|rapid| rapid.to).chain([plan.start]);
    visited.map(|place| box_at(place, 0.0)).fold(on_the_table, around)
}

/// Warns of each rapid that has no way round.
pub fn warn_of_crossings(plan: &Plan, can_raise: bool, no_detours: bool, log: &mut Log) {
    let head = if can_raise { "so the head is raised" } else { "and this post cannot raise the head" };
    let what = if no_detours { "goes straight over" } else { "has no way round" };
    let message = format!("a rapid {what} a piece that can tip, {head}");
    let first_aid = if can_raise {
        "Check that the post's raise_height clears a tipped piece"
    } else {
        "Stop the table there and take the piece out"
    };
    for (number, rapid) in plan.rapids().enumerate().filter(|(_, rapid)| rapid.is_raised) {
        let cure = if no_detours {
            "leave out --no-detours"
        } else if number == plan.steps.len() {
            "give --end another place"
        } else {
            "leave more scrap beside it"
        };
        log.warn(Notice::new(Kind::NoWayRound, &message, format!("{first_aid}, or {cure}.")).at(rapid.from));
    }
}

struct WayNode {
    at: Point,
    /// Once it is reached: from which node, and the length so far.
    reached: Option<(usize, f64)>,
}

const START: usize = 0;
const GOAL: usize = 1;

struct WaySearch<'a> {
    steering: &'a Steering,
    steps_done: usize,
    /// How far to keep from the middle of a cut. It is 0 where only the metal itself is avoided.
    distance: f64,
    nodes: Vec<WayNode>,
    /// The pieces whose corners are nodes.
    met: HashSet<usize>,
    /// The pieces that lie on or beside a corner of those.
    barring: Vec<usize>,
    /// Legs to try, as their estimate in microns and their two nodes.
    legs: BinaryHeap<Reverse<(u64, usize, usize)>>,
    longest: f64,
}

impl<'a> WaySearch<'a> {
    fn new(steering: &'a Steering, rapid: &Rapid, steps_done: usize, clearance: f64) -> Self {
        let nodes =
            vec![WayNode { at: rapid.from, reached: Some((START, 0.0)) }, WayNode { at: rapid.to, reached: None }];
        let distance = (clearance - steering.kerf / 2.0).max(0.0);
        Self {
            steering,
            steps_done,
            distance,
            nodes,
            met: HashSet::new(),
            barring: Vec::new(),
            legs: BinaryHeap::new(),
            longest: 0.0,
        }
    }

    /// The waypoints of a way that is at most `longest`.
    fn run(&mut self, longest: f64) -> Option<Vec<Point>> {
        self.longest = longest;
        self.offer(START, GOAL);
        for end in [self.nodes[START].at, self.nodes[GOAL].at] {
            let angles = (0..WAYS_OUT).map(|way| Angle::radians(TAU * f64::from(way) / f64::from(WAYS_OUT)));
            angles.for_each(|angle| self.add_node(end + Vector::from_angle_and_length(angle, END)));
        }
        let mut tests = 0;
        while let Some((from, to)) = self.next_leg().filter(|_| tests < MOST_TESTS) {
            if self.nodes[to].reached.is_some() {
                continue;
            }
            tests += 1;
            match self.obstacle(&Piece::line(self.nodes[from].at, self.nodes[to].at)) {
                Some(piece) => self.meet(piece),
                None if to == GOAL => return Some(self.way_to(from)),
                None => {
                    self.nodes[to].reached = Some((from, self.length_via(from, to)));
                    (GOAL..self.nodes.len()).for_each(|next| self.offer(to, next));
                }
            }
        }
        None
    }

    /// The waypoints of any way that a grid has.
    fn on_a_grid(&self) -> Option<Vec<Point>> {
        let straight = Piece::line(self.nodes[START].at, self.nodes[GOAL].at);
        let way = way_through(&straight, &self.steering.area, |leg| self.obstacle(leg).is_none())?;
        Some(self.straightened(way))
    }

    /// The most promising leg. When none is left, the way may lie round a piece that barred the corners of another.
    fn next_leg(&mut self) -> Option<(usize, usize)> {
        while self.legs.is_empty() {
            let piece = self.barring.pop()?;
            self.meet(piece);
        }
        self.legs.pop().map(|Reverse((_, from, to))| (from, to))
    }

    /// A free piece that a leg passes over or too near; of several, the first on its way.
    fn obstacle(&self, leg: &Piece) -> Option<usize> {
        let Steering { tipping, index, kerf, .. } = self.steering;
        let middle = without_ends(leg, leg.from == self.nodes[START].at, leg.to == self.nodes[GOAL].at);
        let mut near = index.near(&[*leg], self.distance);
        near.retain(|&piece| tipping[piece].freed_by < self.steps_done);
        let from_start = |piece: usize| tipping[piece].ring.bounds().center().distance_to(leg.from);
        near.sort_by(|&a, &b| from_start(a).total_cmp(&from_start(b)));
        near.into_iter().find(|&piece| {
            let ring = &tipping[piece].ring;
            middle.is_some_and(|middle| self.distance > 0.0 && comes_near(&middle, ring, self.distance))
                || passes_over(leg, ring, *kerf)
        })
    }

    fn meet(&mut self, piece: usize) {
        if self.met.insert(piece) {
            let corners = corners(&self.steering.tipping[piece].ring, self.distance + LEAST_OFFSET);
            corners.into_iter().for_each(|corner| self.add_node(corner));
        }
    }

    fn add_node(&mut self, at: Point) {
        let Steering { tipping, index, area, .. } = self.steering;
        let near = index.near(&[Piece::line(at, at)], self.distance + END);
        let bars = |piece: &Freed| piece.ring.distance_to(at) < self.distance || piece.ring.contains(at);
        let barring =
            near.into_iter().find(|&piece| tipping[piece].freed_by < self.steps_done && bars(&tipping[piece]));
        self.barring.extend(barring);
        if area.contains_inclusive(at) && barring.is_none() {
            self.nodes.push(WayNode { at, reached: None });
            (0..self.nodes.len()).for_each(|from| self.offer(from, self.nodes.len() - 1));
        }
    }

    fn length_via(&self, from: usize, to: usize) -> f64 {
        let so_far = self.nodes[from].reached.map_or(0.0, |(_, length)| length);
        so_far + self.nodes[from].at.distance_to(self.nodes[to].at) + if to == GOAL { 0.0 } else { WAYPOINT }
    }

    fn offer(&mut self, from: usize, to: usize) {
        if self.nodes[from].reached.is_some() && self.nodes[to].reached.is_none() {
            let (length, left) = (self.length_via(from, to), self.nodes[to].at.distance_to(self.nodes[GOAL].at));
            if length + left <= self.longest {
                self.legs.push(Reverse((((length + GREED * left) * 1e3) as u64, from, to)));
            }
        }
    }

    /// The waypoints up to a node.
    fn way_to(&self, last: usize) -> Vec<Point> {
        let back = std::iter::successors(Some(last), |&node| self.nodes[node].reached.map(|(from, _)| from));
        self.straightened(back.take_while(|&node| node != START).map(|node| self.nodes[node].at).collect())
    }

    /// The waypoints that are `left`, the last first, in their order and without those that can be left out.
    fn straightened(&self, mut left: Vec<Point>) -> Vec<Point> {
        left.insert(0, self.nodes[GOAL].at);
        let (mut at, mut way) = (self.nodes[START].at, Vec::new());
        while left.len() > 1 {
            let furthest =
                left.iter().position(|&to| self.obstacle(&Piece::line(at, to)).is_none()).unwrap_or(left.len() - 1);
            at = left[furthest];
            way.extend((furthest > 0).then_some(at));
            left.truncate(furthest);
        }
        way
    }
}

/// Points round the outside corners and curves of a ring, such that the lines between them keep `distance` from it.
fn corners(ring: &Path, distance: f64) -> Vec<Point> {
    let sense = ring.area().signum();
    let mut corners: Vec<Point> = Vec::new();
    let mut round = |centre: Point, outwards: Vector, radius: f64, sweep: f64| {
        let (sense, sweep) = (sweep.signum(), sweep.abs());
        let widest = (2.0 * (radius / (radius + STAND_OFF)).acos()).min(FRAC_PI_4);
        let fine = (sweep / widest).ceil();
        let mitre = (fine > 1.0 && sweep < WIDEST_MITRE && radius < 2.0 * CLEARANCE).then_some(1.0);
        for count in mitre.into_iter().chain([fine]) {
            for step in 0..count as usize {
                let angle = turn(vector(1.0, 0.0), outwards) + sense * sweep * (step as f64 + 0.5) / count;
                corners.push(
                    centre + Vector::from_angle_and_length(Angle::radians(angle), radius / (sweep / count / 2.0).cos()),
                );
            }
        }
    };
    for (piece, next) in ring.pieces().iter().zip(ring.pieces().iter().cycle().skip(1)) {
        // A corner loop stands out of the ring, though it turns the other way.
        if let Some(bend) = piece.bend.filter(|bend| bend.sweep * sense > 0.0 || ring.contains(bend.centre)) {
            round(bend.centre, piece.from - bend.centre, bend.radius + distance, bend.sweep);
        }
        let corner = turn(piece.heading(1.0), next.heading(0.0)) * sense;
        if corner * distance > LEAST_OFFSET / 100.0 {
            round(piece.to, -left_of(piece.heading(1.0)) * sense, distance, corner * sense);
        }
    }
    corners.dedup_by(|a, b| a.distance_to(*b) < LEAST_APART.min(distance / 2.0));
    corners
}
