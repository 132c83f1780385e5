//! Guided local search: an overlap that will not go away counts for more and more, until something else gives way.

/// Each round, an overlap's weight grows by between these factors, the worst overlap's by the most.
const LEAST_GROWTH: f64 = 1.1;
const MOST_GROWTH: f64 = 1.6;
/// Every other weight falls by this factor, as far as 1.
const DECAY: f64 = 0.9;
const HEAVIEST: f64 = 1e6;

/// What a part can overlap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Obstacle {
    Part(usize),
    Edge,
}

/// Two things that lie too deep in each other.
pub struct Clash {
    pub part: usize,
    pub obstacle: Obstacle,
    pub cost: f64,
}

/// For each part, the weights that are over 1.
#[derive(Clone, Default)]
pub struct Weights {
    of_parts: Vec<Vec<(Obstacle, f64)>>,
    /// The parts that have any.
    weighted: Vec<usize>,
}

/// Two parts share one weight, which the later keeps.
fn key(part: usize, obstacle: Obstacle) -> (usize, Obstacle) {
    match obstacle {
        Obstacle::Part(other) if other > part => (other, Obstacle::Part(part)),
        _ => (part, obstacle),
    }
}

impl Weights {
    pub fn of(&self, part: usize, obstacle: Obstacle) -> f64 {
        let (part, obstacle) = key(part, obstacle);
        let own = self.of_parts.get(part).and_then(|own| own.iter().find(|&&(other, _)| other == obstacle));
        own.map_or(1.0, |&(_, weight)| weight)
    }

    /// Every weight is 1 again.
    pub fn forget(&mut self) {
        for part in self.weighted.drain(..) {
            self.of_parts[part].clear();
        }
        debug_assert!(self.of_parts.iter().all(Vec::is_empty));
    }

    /// One more round has ended with these clashes.
    pub fn learn(&mut self, clashes: &[Clash]) {
        self.weighted.retain(|&part| {
            self.of_parts[part].retain_mut(|(_, weight)| {
                *weight *= DECAY;
                *weight > 1.0
            });
            !self.of_parts[part].is_empty()
        });
        let worst = clashes.iter().map(|clash| clash.cost).fold(f64::MIN_POSITIVE, f64::max);
        for clash in clashes {
            let growth = (LEAST_GROWTH + (MOST_GROWTH - LEAST_GROWTH) * (clash.cost / worst).sqrt()) / DECAY;
            let (part, obstacle) = key(clash.part, clash.obstacle);
            self.of_parts.resize(self.of_parts.len().max(part + 1), Vec::new());
            let own = &mut self.of_parts[part];
            if own.is_empty() {
                self.weighted.push(part);
            }
            match own.iter_mut().find(|(other, _)| *other == obstacle) {
                Some((_, weight)) => *weight = (*weight * growth).min(HEAVIEST),
                None => own.push((obstacle, growth)),
            }
        }
        debug_assert!(self.is_consistent());
    }

    /// Whether `weighted` names just the parts that have weights, and each weight is in range and under its own key.
    fn is_consistent(&self) -> bool {
        let mut listed = self.weighted.clone();
        listed.sort_unstable();
        let scanned = (0..self.of_parts.len()).filter(|&part| !self.of_parts[part].is_empty());
        let are_sound = |&part: &usize| {
            let mut own = self.of_parts[part].iter();
            own.all(|&(obstacle, weight)| weight > 1.0 && weight <= HEAVIEST && self.of(part, obstacle) == weight)
        };
        scanned.eq(listed.iter().copied()) && listed.iter().all(are_sound)
    }
}
