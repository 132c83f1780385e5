//! Parts on a strip of sheet, which may overlap while the search works on them.

use super::effort::Meter;
use super::item::{Counts, Item, ItemId, ROUNDING};
use super::weights::{Obstacle, Weights};
use crate::geometry::{Bounds, Point, point};
use crate::id::{IdSlice, one_each};
use crate::layout::collide::{Bands, Neighbours, Penetration, Pose, PosedShape, Push, Shape};
use crate::settings::{LeadRoom, PartSpacing};
use std::ops::Range;
use std::sync::Arc;

/// The search aims for this many millimetres more than the gap and the margin, and so gets there in finite time.
pub const SLACK: f64 = 0.15;
/// With no gap at all, a part could lie on its twin and feel nothing.
const LEAST_GAP: f64 = 0.02;
/// The cost of an overlap grows more slowly beyond this share of the smaller part's area, so that a large part can take the
/// place of small ones.
const LEVELLING: f64 = 0.3;
/// The steps that it costs to pose a part and find its neighbours.
const STEPS_TO_POSE: u64 = 12;

/// One part's overlap with one obstacle.
pub struct Pressure {
    pub obstacle: Obstacle,
    pub weight: f64,
    /// What it costs before the weight is applied.
    pub cost: f64,
    pub push: Push,
    pub is_too_deep: bool,
}

/// One copy of an item.
#[derive(Clone, Copy)]
pub struct PackedItem<'a> {
    pub item: ItemId,
    pub placed: PosedShape<'a>,
}

/// A packing at an earlier time.
pub struct Snapshot<'a> {
    parts: Vec<PackedItem<'a>>,
    pub length: f64,
    fixed: usize,
}

/// The strip reaches from 0,0 to its length and height, within the margins.
#[derive(Clone)]
pub struct Packing<'a> {
    pub items: &'a IdSlice<ItemId, Item>,
    parts: Vec<PackedItem<'a>>,
    bands: Bands,
    pub neighbours: Neighbours<'a>,
    pub spacing: PartSpacing,
    /// The spacing's gap between parts that are placed freely.
    pub gap: f64,
    /// How much further than that a part may be felt, through its pierce.
    pierce_reach: f64,
    pub length: f64,
    /// The most that the length can be, on this stock.
    pub longest: f64,
    pub height: f64,
    /// So many of the first parts stand for where the plate has no metal. Their items mean nothing.
    walls: usize,
    /// The most that parts keep from any of them, beyond the gap.
    off_the_walls: f64,
    /// So many of the first parts stay where they are.
    pub fixed: usize,
    /// Whether the parts that may turn freely do so. Square to the sheet, they find a good order sooner.
    pub slants: bool,
    pub weights: Weights,
    /// The work done so far, and as much of it as the meter has been told.
    pub steps: u64,
    told: u64,
    meter: &'a Meter<'a>,
}

impl<'a> Packing<'a> {
    /// A strip that is empty, and has no length yet.
    pub fn new(items: &'a IdSlice<ItemId, Item>, room: [f64; 2], spacing: PartSpacing, meter: &'a Meter<'a>) -> Self {
        Self {
            items,
            parts: Vec::new(),
            bands: Bands::new(room),
            neighbours: Neighbours::default(),
            spacing,
            gap: spacing.free_gap,
            pierce_reach: 0.0,
            length: 0.0,
            longest: room[0],
            height: room[1],
            walls: 0,
            off_the_walls: 0.0,
            fixed: 0,
            slants: false,
            weights: Weights::default(),
            steps: 0,
            told: 0,
            meter,
        }
    }

    /// The empty strip with these walls.
    pub fn with_walls(mut self, walls: &'a [(Arc<Shape>, Pose)], off_the_walls: f64) -> Self {
        for (shape, pose) in walls {
            self.add(PackedItem { item: ItemId::default(), placed: PosedShape::new(shape, *pose) });
        }
        Self { walls: walls.len(), off_the_walls, fixed: walls.len(), ..self }
    }

    pub fn has_walls(&self) -> bool {
        self.walls > 0
    }

    /// Whether a shape would lie plainly too near to a wall.
    pub fn is_in_a_wall(&self, placed: &PosedShape) -> bool {
        let mut walls =
            self.near(&placed.bounds).take_while(|&part| part < self.walls).map(|wall| &self.parts[wall].placed);
        walls.any(|wall| placed.overlap(wall, self.gap, f64::INFINITY).deepest > ROUNDING || placed.crosses(wall))
    }

    /// Whether the work may go on, up to this count of steps. It tells the meter of those done.
    pub fn has_time(&mut self, until: u64) -> bool {
        self.told += self.meter.count(self.steps - self.told);
        self.steps = self.told;
        self.steps < until && !self.meter.is_late()
    }

    /// The copies of each item that it lacks.
    pub fn missing(&self, wanted: &Counts) -> Counts {
        let mut missing = wanted.clone();
        for part in self.own() {
            missing[part.item] = missing[part.item].saturating_sub(1);
        }
        missing
    }

    pub fn has_all(&self, wanted: &Counts) -> bool {
        self.missing(wanted).iter().all(|&count| count == 0)
    }

    /// The copies of each item that it has.
    pub fn counts(&self) -> Counts {
        let mut counts = one_each(self.items, 0);
        for part in self.own() {
            counts[part.item] += 1;
        }
        counts
    }

    /// The parts and the length as they are now, to go back to if a trial fails.
    pub fn snapshot(&self) -> Snapshot<'a> {
        Snapshot { parts: self.parts.clone(), length: self.length, fixed: self.fixed }
    }

    pub fn go_back_to(&mut self, snapshot: &Snapshot<'a>) {
        self.restore(&snapshot.parts);
        (self.length, self.fixed) = (snapshot.length, snapshot.fixed);
    }

    /// The area of its parts.
    pub fn metal(&self) -> f64 {
        self.own().iter().map(|part| part.placed.shape.area).sum()
    }

    pub fn parts(&self) -> &[PackedItem<'a>] {
        &self.parts
    }

    /// The numbers of the parts that are to be cut.
    pub fn own_parts(&self) -> Range<usize> {
        self.walls..self.parts.len()
    }

    /// Those parts themselves.
    pub fn own(&self) -> &[PackedItem<'a>] {
        &self.parts[self.walls..]
    }

    pub fn item_of(&self, part: usize) -> &'a Item {
        &self.items[self.parts[part].item]
    }

    pub fn turns_freely(&self, part: usize) -> bool {
        self.slants && self.item_of(part).turns_freely
    }

    /// Adds a part, and gives its number.
    pub fn add(&mut self, part: PackedItem<'a>) -> usize {
        self.bands.shift(self.parts.len(), None, Some(&part.placed.bounds));
        self.parts.push(part);
        self.parts.len() - 1
    }

    pub fn put(&mut self, part: usize, placed: PosedShape<'a>) {
        self.bands.shift(part, Some(&self.parts[part].placed.bounds), Some(&placed.bounds));
        self.parts[part].placed = placed;
    }

    pub fn pose(&mut self, part: usize, pose: Pose) {
        self.put(part, self.parts[part].placed.posed(pose));
    }

    /// Reserves one of its pierces for a part, or none.
    pub fn set_pierce(&mut self, part: usize, pierce: Option<Point>) {
        self.parts[part].placed.pierce = pierce;
        self.pierce_reach = self.spacing.leads.map_or(0.0, |room| (room.lane() - self.gap).max(0.0));
    }

    /// Takes back all the pierces, so that the parts move freely again.
    pub fn forget_pierces(&mut self) {
        self.parts.iter_mut().for_each(|part| part.placed.pierce = None);
        self.pierce_reach = 0.0;
    }

    /// Takes parts off. The later ones get other numbers.
    pub fn remove(&mut self, leaving: &[usize]) {
        let staying = (0..self.parts.len()).filter(|part| !leaving.contains(part));
        let staying: Vec<PackedItem> = staying.map(|part| self.parts[part]).collect();
        self.fixed -= leaving.iter().filter(|&&part| part < self.fixed).count();
        self.restore(&staying);
    }

    /// Goes back or forth to the parts of another time.
    pub fn restore(&mut self, parts: &[PackedItem<'a>]) {
        while self.parts.len() > parts.len()
            && let Some(last) = self.parts.pop()
        {
            self.bands.shift(self.parts.len(), Some(&last.placed.bounds), None);
        }
        for (number, part) in parts.iter().enumerate() {
            match self.parts.get_mut(number) {
                Some(own) if own.item == part.item && own.placed.pose == part.placed.pose => {
                    own.placed.pierce = part.placed.pierce;
                }
                Some(own) => {
                    own.item = part.item;
                    self.put(number, part.placed);
                }
                None => drop(self.add(*part)),
            }
        }
    }

    /// How far along X the parts reach.
    pub fn used(&self) -> f64 {
        self.own().iter().map(|part| part.placed.bounds.max.x).fold(0.0, f64::max)
    }

    /// Where the search aims to keep the parts.
    pub fn room(&self) -> Bounds {
        Bounds::new(point(SLACK, SLACK), point(self.length - SLACK, self.height - SLACK))
    }

    /// Where a pierce may lie. That is on the whole sheet, however short the strip is.
    pub fn room_for_pierces(&self, leads: &LeadRoom) -> Bounds {
        let beyond = self.spacing.margin - leads.from_edge;
        Bounds::new(point(-beyond, -beyond), point(self.longest + beyond, self.height + beyond))
    }

    /// The distance within which two parts can feel each other.
    pub fn sight(&self) -> f64 {
        let of_walls = if self.has_walls() { self.off_the_walls } else { 0.0 };
        self.aimed_gap() + self.pierce_reach + of_walls
    }

    /// The parts whose boxes come within sight of a box.
    pub fn near(&self, bounds: &Bounds) -> impl Iterator<Item = usize> {
        let area = bounds.inflate(self.sight(), self.sight());
        self.bands.near(area).filter(move |&other| self.parts[other].placed.bounds.intersects(&area))
    }

    /// The gap that the search aims for.
    pub fn aimed_gap(&self) -> f64 {
        self.gap.max(LEAST_GAP) + SLACK
    }

    /// The pressure with the strip's edges that `part` would have if it lay so, and the steps that it took.
    pub fn edge_pressure(&self, part: usize, placed: &PosedShape) -> (Option<Pressure>, u64) {
        let for_pierce = || {
            let limits = self.spacing.leads.map_or(self.room(), |leads| self.room_for_pierces(&leads));
            limits.inflate(-SLACK - ROUNDING, -SLACK - ROUNDING)
        };
        let Penetration { energy: cost, push, deepest, steps } = placed.overhang(&self.room(), for_pierce);
        let pressure = || Pressure {
            obstacle: Obstacle::Edge,
            weight: self.weights.of(part, Obstacle::Edge),
            cost,
            push,
            is_too_deep: deepest > SLACK + ROUNDING,
        };
        ((cost > 0.0).then(pressure), STEPS_TO_POSE + steps)
    }

    fn level(&self, part: usize, other: usize) -> f64 {
        LEVELLING * self.parts[part].placed.shape.area.min(self.parts[other].placed.shape.area) + self.gap * self.gap
    }

    /// What an overlap of two parts costs: its energy at first, and beyond the level its root.
    pub fn pressure(&self, part: usize, other: usize, overlap: &Penetration) -> Option<Pressure> {
        (overlap.energy > 0.0).then(|| {
            let root = (1.0 + 2.0 * overlap.energy / self.level(part, other)).sqrt();
            let obstacle = Obstacle::Part(other);
            let mut push = Push::default();
            push.add(overlap.push, 1.0 / root);
            let weight = self.weights.of(part, obstacle);
            let cost = 2.0 * overlap.energy / (root + 1.0);
            Pressure { obstacle, weight, cost, push, is_too_deep: overlap.deepest > SLACK }
        })
    }

    /// Tells `meet` of each pressure that `part` would have if it lay so, until their weighted costs are `enough`.
    pub fn pressures(&mut self, part: usize, placed: &PosedShape, mut enough: f64, mut meet: impl FnMut(&Pressure)) {
        let (edge, mut steps) = self.edge_pressure(part, placed);
        let mut tell = |pressure: Option<Pressure>| {
            pressure.inspect(&mut meet).map_or(0.0, |pressure| pressure.weight * pressure.cost)
        };
        enough -= tell(edge);
        for other in self.near(&placed.bounds).filter(|&other| other != part) {
            if enough <= 0.0 {
                break;
            }
            let cost = enough / self.weights.of(part, Obstacle::Part(other));
            let energy = cost + cost * cost / (2.0 * self.level(part, other));
            let overlap = placed.overlap(&self.parts[other].placed, self.aimed_gap(), energy);
            steps += overlap.steps;
            enough -= tell(self.pressure(part, other, &overlap));
        }
        self.steps += steps;
    }

    /// Whether a part's sides cross another's, unfelt.
    pub fn is_crossed(&self, part: usize) -> bool {
        let placed = &self.parts[part].placed;
        self.near(&placed.bounds).any(|other| other != part && placed.crosses(&self.parts[other].placed))
    }
}
