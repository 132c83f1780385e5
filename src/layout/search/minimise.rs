//! Limited-memory BFGS (Nocedal and Wright, Numerical Optimization, chapter 7), for costs whose least value is 0.

use std::collections::VecDeque;

/// Earlier steps that shape the next.
const MEMORY: usize = 6;
/// A step must give this share of the fall that its slope promises, and is shortened so often to that end.
const ENOUGH_FALL: f64 = 1e-4;
const MOST_SHORTENINGS: usize = 4;
/// The share of a step that one shortening keeps.
const LEAST_KEPT: f64 = 0.1;
const MOST_KEPT: f64 = 0.5;

/// A cost, at one set of variables.
pub struct Evaluation {
    pub cost: f64,
    /// It may be longer than the variables. Those that it adds are 0 as yet.
    pub gradient: Vec<f64>,
    /// There is no need to go lower.
    pub is_settled: bool,
}

/// When to give up.
#[derive(Clone, Copy)]
pub struct Patience {
    pub most_steps: usize,
    /// The share of the cost that two steps together must take off.
    pub least_fall: f64,
}

/// One earlier step, and what it did to the gradient.
struct Secant {
    step: Vec<f64>,
    change: Vec<f64>,
    curvature: f64,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn add(sum: &mut [f64], times: f64, other: &[f64]) {
    sum.iter_mut().zip(other).for_each(|(sum, other)| *sum += times * other);
}

/// Goes downhill from all variables at 0, and gives the lowest place and its sample. `sample` may have been called
/// with other variables since.
pub fn minimise(patience: Patience, mut sample: impl FnMut(&[f64]) -> Evaluation) -> (Vec<f64>, Evaluation) {
    let (mut place, mut here) = (Vec::new(), sample(&[]));
    let mut secants: VecDeque<Secant> = VecDeque::new();
    let mut cost_before = f64::INFINITY;
    for _ in 0..patience.most_steps {
        place.resize(here.gradient.len(), 0.0);
        let mut step = direction(&here, &secants);
        if here.is_settled || !dot(&step, &here.gradient).is_normal() {
            break;
        }
        let Some(next) = line_search(&place, &here, &mut step, &mut sample) else { break };
        add(&mut place, 1.0, &step);
        let mut change = next.gradient.clone();
        add(&mut change, -1.0, &here.gradient);
        let curvature = dot(&step, &change);
        if curvature > 0.0 {
            secants.truncate(MEMORY - 1);
            secants.push_front(Secant { step, change, curvature });
        }
        let is_stalled = next.cost > (1.0 - patience.least_fall) * cost_before;
        (cost_before, here) = (here.cost, next);
        if is_stalled {
            break;
        }
    }
    (place, here)
}

/// The two-loop recursion. With nothing to go by, it is the step that would bring a square to 0.
fn direction(here: &Evaluation, secants: &VecDeque<Secant>) -> Vec<f64> {
    let mut step: Vec<f64> = here.gradient.iter().map(|slope| -slope).collect();
    let mut shares = [0.0; MEMORY];
    for (secant, share) in secants.iter().zip(&mut shares) {
        *share = dot(&secant.step, &step) / secant.curvature;
        add(&mut step, -*share, &secant.change);
    }
    let scale = match secants.front() {
        Some(last) => last.curvature / dot(&last.change, &last.change),
        None => here.cost / dot(&here.gradient, &here.gradient),
    };
    step.iter_mut().for_each(|value| *value *= scale);
    for (secant, share) in secants.iter().zip(shares).rev() {
        let back = dot(&secant.change, &step) / secant.curvature;
        add(&mut step, share - back, &secant.step);
    }
    step
}

/// Shortens `step` until it goes downhill, each time to the bottom of a parabola.
fn line_search(
    place: &[f64],
    here: &Evaluation,
    step: &mut [f64],
    sample: &mut impl FnMut(&[f64]) -> Evaluation,
) -> Option<Evaluation> {
    for _ in 0..=MOST_SHORTENINGS {
        let slope = dot(step, &here.gradient);
        let next = sample(&place.iter().zip(&*step).map(|(at, by)| at + by).collect::<Vec<_>>());
        if next.cost <= here.cost + ENOUGH_FALL * slope {
            return Some(next);
        }
        let bottom = -slope / (2.0 * (next.cost - here.cost - slope));
        let share = if bottom > LEAST_KEPT { bottom.min(MOST_KEPT) } else { LEAST_KEPT };
        step.iter_mut().for_each(|value| *value *= share);
    }
    None
}
