//! Finds a better place for one part, while the others stay.

use super::contacts::Contacts;
use super::minimise::{Evaluation, Patience, minimise};
use super::packing::Packing;
use super::relax::{nudged, slopes};
use crate::geometry::{Bounds, vector};
use crate::layout::collide::{PosedShape, Push};
use fastrand::Rng;
use std::f64::consts::TAU;

/// Places that are tried, and how many of the best are then slid downhill.
const TRIES: usize = 40;
const SLID: usize = 3;
/// The share of the tries that are made where the part lies now, mostly to turn it there.
const NEAR_BY: f64 = 0.25;
/// The share of the tries at any angle, if the part turns freely. The others lay a long side level or upright.
const AT_ANY_ANGLE: f64 = 0.3;
/// The share of the tries that repeat a pair of neighbours.
const IMITATED: f64 = 0.4;
/// A part moves even to a place that costs this many times as much, since its new neighbours have yet to give way.
const HOPEFUL: f64 = 1.7;
const PATIENCE: Patience = Patience { most_steps: 20, least_fall: 0.05 };

/// A way for a part to lie, and its weighted cost.
#[derive(Clone, Copy)]
pub struct Spot<'a> {
    pub placed: PosedShape<'a>,
    pub cost: f64,
}

fn cost_at(packing: &mut Packing, part: usize, placed: &PosedShape, enough: f64) -> f64 {
    let mut cost = 0.0;
    packing.pressures(part, placed, enough, |pressure| cost += pressure.weight * pressure.cost);
    cost
}

/// Slides a part downhill from `start`.
fn slid<'a>(packing: &mut Packing<'a>, part: usize, start: &PosedShape<'a>) -> Spot<'a> {
    let item = packing.item_of(part);
    let posed = |variables: &[f64]| start.posed(nudged(item, start.pose, variables));
    let (lowest, sample) = minimise(PATIENCE, |variables| {
        let (mut cost, mut push, mut is_settled) = (0.0, Push::default(), true);
        packing.pressures(part, &posed(variables), f64::INFINITY, |pressure| {
            cost += pressure.weight * pressure.cost;
            push.add(pressure.push, pressure.weight);
            is_settled &= !pressure.is_too_deep;
        });
        Evaluation { cost, gradient: slopes(packing, part, push).into(), is_settled }
    });
    Spot { placed: posed(&lowest), cost: if sample.is_settled { 0.0 } else { sample.cost } }
}

/// Throws a part down at a random angle, with its centre in `area` as far as the strip allows.
fn thrown<'a>(packing: &Packing<'a>, part: usize, area: &Bounds, dice: &mut Rng) -> PosedShape<'a> {
    let item = packing.item_of(part);
    let is_slanted = packing.turns_freely(part) && dice.f64() < AT_ANY_ANGLE;
    let turned = item.at(if is_slanted { TAU * dice.f64() } else { dice.choice(&item.angles).copied().unwrap_or(0.0) });
    let turned = turned.with_pierce(packing.parts()[part].placed.pierce);
    let (least, most) = (packing.room().min - turned.bounds.min, packing.room().max - turned.bounds.max);
    let (from, to) = (area.min.to_vector().max(least).min(most), area.max.to_vector().max(least).min(most));
    turned.moved(from + (to - from).component_mul(vector(dice.f64(), dice.f64())))
}

/// The best place that a number of tries find, with the part's centre in `area` or, for some, `near` a place.
pub fn best_spot<'a>(
    packing: &mut Packing<'a>,
    part: usize,
    area: &Bounds,
    near: &Bounds,
    tries: usize,
    dice: &mut Rng,
) -> Option<Spot<'a>> {
    let mut best: Vec<Spot> = Vec::new();
    let contacts = Contacts::of(packing, part);
    for _ in 0..tries {
        let imitated = contacts.as_ref().filter(|_| dice.f64() < IMITATED).and_then(|own| own.imitation(packing, dice));
        let placed = match imitated.filter(|placed| area.contains_inclusive(placed.pose.at)) {
            Some(placed) => placed,
            None => thrown(packing, part, if dice.f64() < NEAR_BY { near } else { area }, dice),
        };
        let enough = best.get(SLID - 1).map_or(f64::INFINITY, |spot| spot.cost);
        let cost = cost_at(packing, part, &placed, enough);
        if cost == 0.0 {
            return Some(Spot { placed, cost });
        } else if cost < enough {
            best.insert(best.partition_point(|spot| spot.cost <= cost), Spot { placed, cost });
            best.truncate(SLID);
        }
    }
    best.iter().map(|spot| slid(packing, part, &spot.placed)).min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// Moves a part, if it overlaps and a more hopeful place is found.
pub fn relocate(packing: &mut Packing, part: usize, dice: &mut Rng) {
    let placed = packing.parts()[part].placed;
    let cost = cost_at(packing, part, &placed, f64::INFINITY);
    if cost > 0.0
        && let Some(spot) = best_spot(packing, part, &packing.room(), &placed.bounds, TRIES, dice)
            .filter(|spot| spot.cost < HOPEFUL * cost)
    {
        packing.put(part, spot.placed);
    }
}
