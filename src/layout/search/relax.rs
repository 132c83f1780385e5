//! Lets overlapping parts push each other apart, all at once.

use super::item::Item;
use super::minimise::{Evaluation, Patience, minimise};
use super::packing::Packing;
use super::weights::{Clash, Obstacle};
use crate::geometry::vector;
use crate::layout::collide::{Pose, Push};

const PATIENCE: Patience = Patience { most_steps: 200, least_fall: 0.005 };
/// A turn is measured by how far it moves a point at this share of the part's radius.
const LEVER: f64 = 0.6;

/// A pose, changed by its three variables.
pub fn nudged(item: &Item, pose: Pose, variables: &[f64]) -> Pose {
    let &[x, y, turn, ..] = variables else { return pose };
    Pose { at: pose.at + vector(x, y), angle: pose.angle + turn / (LEVER * item.shape.radius) }
}

/// The gradient for those variables.
pub fn slopes(packing: &Packing, part: usize, push: Push) -> [f64; 3] {
    let lever = LEVER * packing.item_of(part).shape.radius;
    [push.force.x, push.force.y, if packing.turns_freely(part) { push.torque / lever } else { 0.0 }]
}

/// The parts that take part, in the order in which they were first touched.
struct Awake {
    starts: Vec<(usize, Pose)>,
    /// For each part, its place among them.
    places: Vec<Option<usize>>,
}

impl Awake {
    /// Wakes a part that is pushed and may move. Gives its place, if it is awake now.
    fn wake_if(&mut self, is_pushed: bool, part: usize, packing: &Packing) -> Option<usize> {
        if is_pushed && part >= packing.fixed && self.places[part].is_none() {
            self.places[part] = Some(self.starts.len());
            self.starts.push((part, packing.parts()[part].placed.pose));
        }
        self.places[part]
    }

    fn sample(&mut self, packing: &mut Packing, variables: &[f64], clashes: &mut Vec<Clash>) -> Evaluation {
        for (place, &(part, start)) in self.starts.iter().enumerate() {
            packing.pose(part, nudged(packing.item_of(part), start, variables.get(3 * place..).unwrap_or_default()));
        }
        clashes.clear();
        let mut cost = 0.0;
        let mut pushes = Vec::new();
        let mut pressures = Vec::new();
        let mut neighbours = std::mem::take(&mut packing.neighbours);
        // A part that is woken joins the end of the list, and so is reached in this same pass.
        let mut place = 0;
        while let Some(&(part, _)) = self.starts.get(place) {
            let placed = &packing.parts()[part].placed;
            let (edge, mut steps) = packing.edge_pressure(part, placed);
            pressures.extend(edge);
            let is_still_to_come = |&other: &usize| self.places[other].is_none_or(|theirs| theirs > place);
            for other in packing.near(&placed.bounds).filter(is_still_to_come) {
                let overlap =
                    neighbours.overlap([part, other], [placed, &packing.parts()[other].placed], packing.aimed_gap());
                steps += overlap.steps;
                pressures.extend(packing.pressure(part, other, &overlap));
            }
            pushes.resize(self.starts.len() + pressures.len(), Push::default());
            for pressure in pressures.drain(..) {
                cost += pressure.weight * pressure.cost;
                pushes[place].add(pressure.push, pressure.weight);
                if let Obstacle::Part(other) = pressure.obstacle
                    && let Some(theirs) = self.wake_if(pressure.is_too_deep, other, packing)
                {
                    let reaction = pressure.push.reaction(placed.pose.at, packing.parts()[other].placed.pose.at);
                    pushes[theirs].add(reaction, pressure.weight);
                }
                if pressure.is_too_deep {
                    clashes.push(Clash { part, obstacle: pressure.obstacle, cost: pressure.cost });
                }
            }
            packing.steps += steps;
            place += 1;
        }
        packing.neighbours = neighbours;
        let gradient = self.starts.iter().zip(pushes).flat_map(|(&(part, _), push)| slopes(packing, part, push));
        Evaluation { cost, gradient: gradient.collect(), is_settled: clashes.is_empty() }
    }
}

/// Moves the `suspects`, which are the only parts that may be in a clash, and all that they touch. Gives the clashes
/// that are left, at the latest when the packing's steps reach `until`.
pub fn relax(packing: &mut Packing, suspects: &[usize], until: u64) -> Vec<Clash> {
    let mut awake = Awake { starts: Vec::new(), places: vec![None; packing.parts().len()] };
    for &part in suspects {
        awake.wake_if(true, part, packing);
    }
    let (mut clashes, mut last) = (Vec::new(), Vec::new());
    let (lowest, _) = minimise(PATIENCE, |variables| {
        variables.clone_into(&mut last);
        let sample = awake.sample(packing, variables, &mut clashes);
        Evaluation { is_settled: sample.is_settled || packing.steps >= until, ..sample }
    });
    if !lowest.starts_with(&last) {
        awake.sample(packing, &lowest, &mut clashes);
    }
    clashes
}
