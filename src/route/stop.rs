//! What the router is told about a cut, and what it answers.

use crate::geometry::{Bounds, Path, Piece, Point, around, distance_to_box, via};
use crate::id::id;
use std::sync::Arc;

/// Millimetres between sampled pierce points, unless the user sets a step.
pub const DEFAULT_STEP: f64 = 5.0;

id!(
/// A stop's place in the list given to the router.
StopId
);

/// A stretch where a cut may be entered. Piercing at `pierce.at(t)` ends the cut at `exit.at(t)`.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub pierce: Piece,
    pub exit: Piece,
    /// Millimetres of air that it is worth to avoid this entry.
    pub penalty: f64,
}

impl Entry {
    /// An entry with one pierce point and one exit.
    pub fn fixed(at: Point, exit: Point) -> Self {
        Self { pierce: Piece::line(at, at), exit: Piece::line(exit, exit), penalty: 0.0 }
    }

    /// The number of equal stretches, none longer than `step`, whose middles are its samples.
    pub fn sample_count(&self, step: f64) -> f64 {
        (self.pierce.length().max(self.exit.length()) / step).ceil().max(1.0)
    }
}

/// All the ways into one cut.
#[derive(Clone, Debug)]
pub enum Entries {
    /// A loop that ends where it is pierced. Each piece is an entry.
    Anywhere(Arc<Path>),
    /// An open path. Entry 0 cuts it from the first point to the second, entry 1 the other way.
    EitherEnd(Point, Point),
    /// The list has at least one entry.
    Listed(Vec<Entry>),
}

impl Entries {
    /// How many entries there are; never 0.
    pub fn count(&self) -> usize {
        match self {
            Self::Anywhere(path) => path.pieces().len(),
            Self::EitherEnd(..) => 2,
            Self::Listed(entries) => entries.len(),
        }
    }

    /// The entry numbered `index`, which must be below [`Self::count`].
    pub fn get(&self, index: usize) -> Entry {
        match self {
            Self::Anywhere(path) => Entry { pierce: path.pieces()[index], exit: path.pieces()[index], penalty: 0.0 },
            Self::EitherEnd(a, b) if index == 0 => Entry::fixed(*a, *b),
            Self::EitherEnd(a, b) => Entry::fixed(*b, *a),
            Self::Listed(entries) => entries[index],
        }
    }

    /// Every entry, in order.
    pub fn iter(&self) -> impl Iterator<Item = Entry> + '_ {
        (0..self.count()).map(|index| self.get(index))
    }

    /// The box around every pierce point.
    pub fn bounds(&self) -> Bounds {
        match self {
            Self::Anywhere(path) => path.bounds(),
            _ => self.iter().map(|entry| entry.pierce.bounds()).reduce(around).unwrap_or_default(),
        }
    }

    /// The pierce at place `t` of one entry.
    pub fn pierce(&self, entry: usize, t: f64) -> Pierce {
        let Entry { pierce, exit, penalty } = self.get(entry);
        let at = pierce.at(t);
        Pierce { entry, t, at, exit: if pierce == exit { at } else { exit.at(t) }, penalty }
    }

    /// The best pierce within one entry, coming from `a` and going on to `b`, if anywhere.
    pub fn best_in(&self, entry: usize, a: Point, b: Option<Point>) -> Pierce {
        let Entry { pierce, exit, .. } = self.get(entry);
        self.pierce(entry, b.map_or_else(|| pierce.nearest(a), |b| via(&pierce, &exit, a, b).0))
    }

    /// The best pierce of all, coming from `a` and going on to `b`, if anywhere.
    pub fn best(&self, a: Point, b: Option<Point>) -> Pierce {
        let floor =
            |pierce: &Bounds, exit: &Bounds| distance_to_box(a, pierce) + b.map_or(0.0, |b| distance_to_box(b, exit));
        let mut best = self.pierce(0, 0.0);
        let mut least = best.cost(a, b);
        let mut consider = |index: usize| {
            let entry = self.get(index);
            if floor(&entry.pierce.bounds(), &entry.exit.bounds()) + entry.penalty < least {
                let pierce = self.best_in(index, a, b);
                if pierce.cost(a, b) < least {
                    (best, least) = (pierce, pierce.cost(a, b));
                }
            }
            least
        };
        match self {
            Self::Anywhere(path) => drop(path.least(|run| floor(run, run), consider)),
            _ => (0..self.count()).for_each(|index| _ = consider(index)),
        }
        best
    }

    /// Pierces at most `step` apart along the entries, so that no pierce point or exit is further than half
    /// a step from those of a sample.
    pub fn samples(&self, step: f64) -> Vec<Pierce> {
        if let Self::Anywhere(path) = self {
            let count = (path.length() / step).ceil().max(1.0);
            let sample = |i: usize| path.locate(path.length() * i as f64 / count);
            return (0..count as usize).map(sample).map(|(entry, t)| self.pierce(entry, t)).collect();
        }
        let along = |(index, entry): (usize, Entry)| {
            let count = entry.sample_count(step);
            (0..count as usize).map(move |i| self.pierce(index, (i as f64 + 0.5) / count))
        };
        self.iter().enumerate().flat_map(along).collect()
    }

    /// The length that [`Self::samples`] spreads over.
    pub fn length(&self) -> f64 {
        self.iter().map(|entry| entry.pierce.length().max(entry.exit.length())).sum()
    }
}

/// One cut, as the router sees it.
#[derive(Clone, Debug)]
pub struct Stop {
    pub entries: Entries,
    /// The stops that must come first. These never form a circle.
    pub waits_for: Vec<StopId>,
    /// It surrounds a stop that it waits for, so the route has to cross it anyway.
    pub encloses: bool,
    /// Stops of one group stay together when that is asked for.
    pub group: usize,
}

/// One way into a cut: where the torch lights, and where it goes out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pierce {
    /// Which of the stop's entries, and the place `t` on it.
    pub entry: usize,
    pub t: f64,
    pub at: Point,
    pub exit: Point,
    pub penalty: f64,
}

impl Pierce {
    /// The air from `a` and on to `b`, if anywhere, plus the penalty.
    pub fn cost(&self, a: Point, b: Option<Point>) -> f64 {
        a.distance_to(self.at) + self.penalty + b.map_or(0.0, |b| self.exit.distance_to(b))
    }
}

/// A stop in a route, with the pierce chosen for it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Visit {
    pub stop: StopId,
    pub pierce: Pierce,
}

/// Where a route, or a stretch of one, comes from and goes to.
#[derive(Clone, Copy, Debug)]
pub struct Ends {
    pub start: Point,
    pub end: Option<Point>,
}

impl Ends {
    /// The ends of `visits[from..to]`.
    pub fn within(&self, visits: &[Visit], from: usize, to: usize) -> Self {
        let start = if from == 0 { self.start } else { visits[from - 1].pierce.exit };
        Self { start, end: visits.get(to).map(|visit| visit.pierce.at).or(self.end) }
    }

    /// Each move through the air, from the start to the end.
    pub fn legs<'a>(&self, visits: &'a [Visit]) -> impl Iterator<Item = (Point, Point)> + use<'a> {
        let from = std::iter::once(self.start).chain(visits.iter().map(|visit| visit.pierce.exit));
        from.zip(visits.iter().map(|visit| visit.pierce.at).chain(self.end))
    }

    /// The length of all the legs.
    pub fn air(&self, visits: &[Visit]) -> f64 {
        self.legs(visits).map(|(a, b)| a.distance_to(b)).sum()
    }

    /// Air and penalties.
    pub fn cost(&self, visits: &[Visit]) -> f64 {
        self.air(visits) + visits.iter().map(|visit| visit.pierce.penalty).sum::<f64>()
    }
}
