//! Lets overlapping parts push each other apart, all at once.

use super::item::Item;
use super::minimise::{Patience, Sample, minimise};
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
    /// Gives its place, if it is awake now.
    fn wake_if(&mut self, is_pushed: bool, part: usize, packing: &Packing) -> Option<usize> {
        if is_pushed && part >= packing.fixed && self.places[part].is_none() {
            self.places[part] = Some(self.starts.len());
            self.starts.push((part, packing.parts()[part].placed.pose));
        }
        self.places[part]
    }

    fn sample(&mut self, packing: &mut Packing, variables: &[f64], clashes: &mut Vec<Clash>) -> Sample {
        for (place, &(part, start)) in self.starts.iter().enumerate() {
            packing.pose(part, nudged(packing.item_of(part), start, variables.get(3 * place..).unwrap_or_default()));
        }
        clashes.clear();
        let (mut cost, mut pushes, mut contacts) = (0.0, Vec::new(), Vec::new());
        let (mut place, mut neighbours) = (0, std::mem::take(&mut packing.neighbours));
        while let Some(&(part, _)) = self.starts.get(place) {
            let placed = &packing.parts()[part].placed;
            let (edge, mut steps) = packing.edge_contact(part, placed);
            contacts.extend(edge);
            let is_still_to_come = |&other: &usize| self.places[other].is_none_or(|theirs| theirs > place);
            for other in packing.near(&placed.bounds).filter(is_still_to_come) {
                let overlap =
                    neighbours.overlap([part, other], [placed, &packing.parts()[other].placed], packing.aimed_gap());
                steps += overlap.steps;
                contacts.extend(packing.contact(part, other, &overlap));
            }
            pushes.resize(self.starts.len() + contacts.len(), Push::default());
            for contact in contacts.drain(..) {
                cost += contact.weight * contact.cost;
                pushes[place].add(contact.push, contact.weight);
                if let Obstacle::Part(other) = contact.obstacle
                    && let Some(theirs) = self.wake_if(contact.is_too_deep, other, packing)
                {
                    let reaction = contact.push.reaction(placed.pose.at, packing.parts()[other].placed.pose.at);
                    pushes[theirs].add(reaction, contact.weight);
                }
                if contact.is_too_deep {
                    clashes.push(Clash { part, obstacle: contact.obstacle, cost: contact.cost });
                }
            }
            packing.steps += steps;
            place += 1;
        }
        packing.neighbours = neighbours;
        let gradient = self.starts.iter().zip(pushes).flat_map(|(&(part, _), push)| slopes(packing, part, push));
        Sample { cost, gradient: gradient.collect(), is_settled: clashes.is_empty() }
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
        Sample { is_settled: sample.is_settled || packing.steps >= until, ..sample }
    });
    if !lowest.starts_with(&last) {
        awake.sample(packing, &lowest, &mut clashes);
    }
    clashes
}
