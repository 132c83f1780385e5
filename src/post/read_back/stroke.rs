//! A stroke as it was read, and whether it is the one that was planned.

use crate::geometry::{Path, Piece, Point};
use crate::plan::{Move, Role, Step};

/// The share by which a path's length may differ, since chords are shorter than their arc.
const LENGTH_SHARE: f64 = 0.005;
/// A feed may be off by this share, and by `FEED_ROUNDING`, since a post may write it as a whole number.
const FEED_SHARE: f64 = 0.01;
/// In mm/min: more than the last place of a feed in inches.
const FEED_ROUNDING: f64 = 0.2;

/// What the program does from one torch or marker on to its off.
pub struct ReadStroke {
    /// The line of the program at which it starts.
    pub line: usize,
    pub by_marker: bool,
    /// Where the torch has been on its way here, from where it last went off.
    pub approach: Vec<Point>,
    pub pierce: Point,
    /// The dwells between torch on and the first move, in the dialect's unit.
    pub dwell: Option<f64>,
    pub moves: Vec<ReadMove>,
    /// It moves before the program has given any feed.
    pub unfed: bool,
    /// It moves on after the controller has switched its beam off for standing still.
    pub goes_dark: bool,
    /// How far it goes with the controller offsetting to the left.
    pub compensated: f64,
}

/// One line or arc with the torch on.
pub struct ReadMove {
    pub piece: Piece,
    /// The feed in mm/min, where the program gives a number.
    pub feed: Option<f64>,
    /// The last S word.
    pub power: Option<f64>,
    /// Whether height control is off, once the program has said.
    pub is_held: Option<bool>,
}

/// A planned feed, and between which distances from the pierce it holds.
struct FeedStretch {
    from: f64,
    to: f64,
    feed: f64,
}

fn same_feed(read: f64, wanted: f64) -> bool {
    (read - wanted).abs() <= FEED_SHARE * wanted + FEED_ROUNDING
}

fn length_of(moves: &[Move]) -> f64 {
    moves.iter().map(|next| next.piece.length()).sum()
}

/// It begins with a point, so that a stroke with no moves is a path too.
fn path(pierce: Point, pieces: impl Iterator<Item = Piece>) -> Path {
    Path::new(std::iter::once(Piece::line(pierce, pierce)).chain(pieces).collect())
}

fn lies_on(one: &Path, other: &Path, slack: f64) -> bool {
    let is_near = |piece: &Piece, share: f64| other.distance_to(piece.at(share)) <= slack;
    one.pieces().iter().all(|piece| is_near(piece, 0.5) && is_near(piece, 1.0))
}

impl ReadStroke {
    fn length(&self) -> f64 {
        self.moves.iter().map(|next| next.piece.length()).sum()
    }

    /// The same start, the same points, the same length and the same way round. Each point may be off by `slack`.
    pub fn follows(&self, step: &Step, slack: f64) -> bool {
        let read = path(self.pierce, self.moves.iter().map(|next| next.piece));
        let planned = path(step.pierce(), step.programmed().iter().map(|next| next.piece));
        let length_slack = slack * 2.0 * planned.pieces().len() as f64 + LENGTH_SHARE * planned.length();
        let area_slack = 2.0 * slack * (planned.length() + slack);
        read.start().distance_to(planned.start()) <= slack
            && read.end().distance_to(planned.end()) <= slack
            && (read.length() - planned.length()).abs() <= length_slack
            && (read.area() - planned.area()).abs() <= area_slack
            && lies_on(&read, &planned, slack)
            && lies_on(&planned, &read, slack)
    }

    /// Whether every move that states a feed states this one.
    pub fn keeps_feed(&self, wanted: f64) -> bool {
        self.moves.iter().filter_map(|next| next.feed).all(|feed| same_feed(feed, wanted))
    }

    /// Whether every move that states a feed states the one planned for that part of the stroke.
    /// The program joins and splits moves, so they are matched by their distance from the pierce.
    pub fn has_feeds_of(&self, step: &Step, slack: f64) -> bool {
        let (mut stretches, mut planned) = (Vec::new(), 0.0);
        for run in step.programmed().chunk_by(|a, b| a.feed == b.feed) {
            let from = planned;
            planned += length_of(run);
            stretches.push(FeedStretch { from, to: planned, feed: run[0].feed });
        }
        if stretches.len() <= 1 {
            return self.keeps_feed(stretches.first().map_or(step.feed, |only| only.feed));
        }
        // Rounding moves the place where the feed changes by up to this.
        let margin = 2.0 * slack + (self.length() - planned).abs();
        let mut to = 0.0;
        self.moves.iter().all(|next| {
            let from = to;
            to += next.piece.length();
            let Some(feed) = next.feed else { return true };
            let overlap = |stretch: &FeedStretch| to.min(stretch.to) - from.max(stretch.from);
            let agrees = |stretch: &FeedStretch| same_feed(feed, stretch.feed);
            stretches.iter().any(|stretch| overlap(stretch) >= -margin && agrees(stretch))
                && stretches.iter().all(|stretch| overlap(stretch) <= margin || agrees(stretch))
        })
    }

    /// Whether the controller offsets not at all, or else all the way to the lead-out, as the step asks.
    pub fn is_rightly_compensated(&self, step: &Step, slack: f64) -> bool {
        let Some(moves) = &step.before_kerf else { return self.compensated == 0.0 };
        let lead_out: f64 =
            moves.iter().filter(|next| next.role == Role::LeadOut).map(|next| next.piece.length()).sum();
        self.length() - self.compensated <= lead_out + 4.0 * slack
    }
}
