//! The plan: everything that the machine does, in order, in millimetres.
//!
//! It is complete, and the check is the last to see it before the post, the report and the preview, which only read it.

use crate::geometry::{Bounds, Path, Piece, Point, Vector, around, box_at};
use crate::nest::ContourId;
use crate::settings::Tuning;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Plan {
    pub start: Point,
    pub steps: Vec<Step>,
    /// In a restart, how many steps of the whole plan come before these.
    pub steps_done: usize,
    /// In a restart in mid-cut, the place where the first of these steps broke off.
    pub stopped_at: Option<Point>,
    /// The last rapid, unless the torch stays at the last cut.
    pub home: Option<Rapid>,
    /// Stretches of the cut path that are left on purpose, each of which the operator is told about.
    pub spared: Vec<Spared>,
    /// A line along the middle of each bridge.
    pub bridges: Vec<Piece>,
    /// Every piece that the planner expects its cuts to set free.
    pub freed: Vec<Freed>,
    /// The free pieces that can tip, which its rapids go round. Only the shop rules look for them.
    pub tipping: Vec<Freed>,
}

/// A rapid, and the stroke that it leads to: from torch on to torch off.
#[derive(Clone, Debug)]
pub struct Step {
    /// It ends at the pierce.
    pub rapid: Rapid,
    pub work: Work,
    /// Seconds from torch on to the first move.
    pub pierce_delay: f64,
    /// The feed in force when the torch is lit.
    pub feed: f64,
    /// What its operation sets. The feeds here and in the moves, and the steps for further passes, allow for it.
    pub tuning: Tuning,
    /// How often the steps just before it have followed the same path. It is 0 on a first pass.
    pub pass: u32,
    /// The path of the torch's centre. A centre mark has none.
    pub moves: Vec<Move>,
    /// What the program says instead, where the controller adds the kerf.
    pub before_kerf: Option<Vec<Move>>,
    /// The outlines whose parts are free once it ends.
    pub frees: Vec<ContourId>,
}

/// A part, slug or pocket of scrap that is cut free.
#[derive(Clone, Debug)]
pub struct Freed {
    /// The cut round it.
    pub ring: Arc<Path>,
    /// The number of the step that frees it.
    pub freed_by: usize,
}

/// Travel with the torch off.
#[derive(Clone, Debug, PartialEq)]
pub struct Rapid {
    pub from: Point,
    /// The corners of a detour.
    pub waypoints: Vec<Point>,
    pub to: Point,
    /// Millimetres a minute.
    pub speed: f64,
    /// It has no way round a piece that can tip, so the head goes higher if it can.
    pub is_raised: bool,
}

/// One line or arc with the torch on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Move {
    pub piece: Piece,
    pub role: Role,
    /// Millimetres a minute.
    pub feed: f64,
    /// Height control is off.
    pub holds_height: bool,
}

/// What a stroke is for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Work {
    Contour,
    SmallHole,
    /// An open path, cut on the line and so through the part.
    Slit,
    Mark,
}

/// What a move is for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    LeadIn,
    Cut,
    /// Through the scrap, from one outline to the next.
    Link,
    LeadOut,
}

/// A stretch of the cut path that is not cut.
#[derive(Clone, Copy, Debug)]
pub struct Spared {
    pub piece: Piece,
    pub reason: SparedFor,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum SparedFor {
    Tab,
    Bridge,
    TooNarrow,
}

impl Rapid {
    /// A rapid that has no detour, and is not raised.
    pub fn straight(from: Point, to: Point, speed: f64) -> Self {
        Self { from, waypoints: Vec::new(), to, speed, is_raised: false }
    }

    /// The waypoints, and then the end.
    pub fn targets(&self) -> impl Iterator<Item = Point> + '_ {
        self.waypoints.iter().copied().chain([self.to])
    }

    /// Its straight lines, in order.
    pub fn legs(&self) -> impl Iterator<Item = Piece> + '_ {
        let starts = std::iter::once(self.from).chain(self.targets());
        starts.zip(self.targets()).map(|(from, to)| Piece::line(from, to))
    }

    /// The length of all its legs, so that a detour counts.
    pub fn length(&self) -> f64 {
        self.legs().map(|leg| leg.length()).sum()
    }
}

impl Freed {
    fn move_by(&mut self, shift: Vector) {
        self.ring = Arc::new(self.ring.moved(shift));
    }
}

impl Step {
    /// Whether no further pass follows it. Only the last pass is taken to cut through.
    pub fn is_last_pass(&self) -> bool {
        self.pass >= self.tuning.repeats
    }

    /// Where the torch is lit.
    pub fn pierce(&self) -> Point {
        self.rapid.to
    }

    /// Where the torch goes off.
    pub fn end(&self) -> Point {
        self.moves.last().map_or(self.pierce(), |last| last.piece.to)
    }

    /// The path of the torch's centre.
    pub fn pieces(&self) -> impl Iterator<Item = Piece> + '_ {
        self.moves.iter().map(|next| next.piece)
    }

    /// Whether it is a small hole, cut slowly and with the height held throughout.
    pub fn is_slow(&self) -> bool {
        self.work == Work::SmallHole && self.moves.iter().all(|next| next.holds_height)
    }

    /// The moves as the program states them.
    pub fn programmed(&self) -> &[Move] {
        self.before_kerf.as_ref().unwrap_or(&self.moves)
    }

    /// The travel with the torch on.
    pub fn length(&self) -> f64 {
        self.pieces().map(|piece| piece.length()).sum()
    }
}

impl Plan {
    /// The rapid of each step, and then the one home.
    pub fn rapids(&self) -> impl Iterator<Item = &Rapid> {
        self.steps.iter().map(|step| &step.rapid).chain(&self.home)
    }

    /// The travel with the torch off.
    pub fn air(&self) -> f64 {
        self.rapids().map(Rapid::length).sum()
    }

    /// The box round all that the torch cuts or marks.
    pub fn bounds(&self) -> Option<Bounds> {
        let of_step = |step: &Step| step.pieces().map(|piece| piece.bounds()).fold(box_at(step.pierce(), 0.0), around);
        self.steps.iter().map(of_step).reduce(around)
    }

    /// How many rapids have no way round a piece that can tip.
    pub fn raised_rapids(&self) -> usize {
        self.rapids().filter(|rapid| rapid.is_raised).count()
    }

    /// The number of the step that ends each stroke, with its last pass.
    pub fn last_passes(&self) -> Vec<usize> {
        (0..self.steps.len()).filter(|&number| self.steps[number].is_last_pass()).collect()
    }

    /// Moves all the work. The start and the end stay, so every rapid is made straight, and must be steered anew.
    pub fn move_by(&mut self, shift: Vector) {
        let mut at = self.start;
        for step in &mut self.steps {
            for next in step.moves.iter_mut().chain(step.before_kerf.iter_mut().flatten()) {
                next.piece = next.piece.moved(shift);
            }
            step.rapid = Rapid::straight(at, step.pierce() + shift, step.rapid.speed);
            at = step.end();
        }
        if let Some(home) = &mut self.home {
            *home = Rapid::straight(at, home.to, home.speed);
        }
        for piece in self.freed.iter_mut().chain(&mut self.tipping) {
            piece.move_by(shift);
        }
        for piece in self.spared.iter_mut().map(|spared| &mut spared.piece).chain(&mut self.bridges) {
            *piece = piece.moved(shift);
        }
    }

    /// The steps that cut through the sheet.
    pub fn cuts(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().filter(|step| step.work != Work::Mark)
    }

    /// The travel with the torch cutting.
    pub fn cut_length(&self) -> f64 {
        self.cuts().map(Step::length).sum()
    }
}
