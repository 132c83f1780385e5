//! Repeats good pairs. Two parts that lie tight together show how two other copies of them could.

use super::packing::Packing;
use crate::geometry::{Placement, Point};
use crate::layout::collide::{Pose, PosedShape};
use fastrand::Rng;
use std::f64::consts::TAU;

/// Angles that differ by less, in radians, are one.
const SAME_ANGLE: f64 = 1e-6;
/// Only so many of the latest parts are learnt from, so that the work does not grow with the sheet.
const MOST_SEEN: usize = 200;

/// The copies of each item on a strip, as a part that looks for a place sees them.
pub struct Contacts {
    part: usize,
    /// The numbers of the other parts, by their items.
    others: Vec<(usize, usize)>,
}

impl Contacts {
    /// `None` unless there is another copy of the part to learn from.
    pub fn of(packing: &Packing, part: usize) -> Option<Self> {
        let item_of = |other: usize| usize::from(packing.parts()[other].item);
        let others = || packing.own_parts().rev().take(MOST_SEEN).filter(|&other| other != part);
        others().find(|&other| item_of(other) == item_of(part))?;
        let mut others: Vec<(usize, usize)> = others().map(|other| (item_of(other), other)).collect();
        others.sort_unstable();
        Some(Self { part, others })
    }

    fn any_copy_of(&self, packing: &Packing, part: usize, dice: &mut Rng) -> Option<usize> {
        let item = usize::from(packing.parts()[part].item);
        let first = self.others.partition_point(|&(other, _)| other < item);
        let end = self.others.partition_point(|&(other, _)| other <= item);
        dice.choice(&self.others[first..end]).map(|&(_, copy)| copy)
    }

    /// The part, as it would lie beside some other if the two were like a pair that is on the strip already.
    pub fn imitation<'a>(&self, packing: &Packing<'a>, dice: &mut Rng) -> Option<PosedShape<'a>> {
        let placed = |part: usize| packing.parts()[part].placed;
        let model = self.any_copy_of(packing, self.part, dice)?;
        // The more that their boxes overlap, the better two parts interlock.
        let mut best = (0.0, None);
        for other in packing.near(&placed(model).bounds) {
            let reach = placed(model).bounds.inflate(packing.aimed_gap(), packing.aimed_gap());
            let score = dice.f64() * reach.intersection(&placed(other).bounds).map_or(0.0, |both| both.area());
            if score > best.0 && other != model && other != self.part && packing.own_parts().contains(&other) {
                best = (score, Some(other));
            }
        }
        let neighbour = best.1?;
        let host = self.any_copy_of(packing, neighbour, dice).filter(|&host| host != neighbour)?;

        let (from, to) = (placed(neighbour).pose, placed(host).pose);
        let at: Point = Placement::new(to.angle - from.angle, from.at, to.at).apply(placed(model).pose.at);
        let angle = placed(model).pose.angle + to.angle - from.angle;
        let is_it = |&&allowed: &&f64| (angle - allowed + SAME_ANGLE).rem_euclid(TAU) < 2.0 * SAME_ANGLE;
        let allowed = packing.item_of(self.part).angles.iter().find(is_it).copied();
        let angle = allowed.or(packing.turns_freely(self.part).then_some(angle))?;
        Some(placed(self.part).posed(Pose { at, angle }))
    }
}
