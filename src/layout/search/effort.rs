//! How much work a layout gets. It is counted in steps, so that the result does not depend on the computer.

use crate::settings::{Effort, LayoutSettings};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// A step is one probe tried. One core takes about a second for fifty million.
const MILLION: u64 = 1_000_000;
/// At normal effort: the steps for each part, and more for each further kind of part, up to a limit for each kind.
const FOR_A_PART: u64 = 3 * MILLION;
const FOR_A_KIND: u64 = 50 * MILLION;
const MOST_FOR_A_KIND: u64 = 150 * MILLION;
/// No job of up to `MANY` parts gets more than this. Each part beyond gets a little.
const MOST: u64 = 520 * MILLION;
const MANY: u64 = 150;
const FOR_ONE_OF_MANY: u64 = 600_000;
/// A few parts have settled after this many steps times the square of their number.
const TO_SETTLE: u64 = MILLION;
const FEWEST_STEPS: u64 = 30 * MILLION;
/// A search that has only a time limit counts so many steps to the second, whatever it really does, and leaves a
/// share of the time to spare.
const STEPS_IN_A_SECOND: f64 = 80e6;
const SHARE_OF_THE_TIME: f64 = 0.9;
/// One of its steps then counts for at least and at most so many.
const PRICES: [f64; 2] = [0.05, 50.0];
/// Quick and thorough are this many times less and more.
const EFFORT_RATIO: u64 = 6;

/// The steps for a whole job, and how many of them are done.
pub struct Meter<'a> {
    pub steps: u64,
    done: AtomicU64,
    deadline: Option<Instant>,
    /// For a search that has only a time limit: when it began, and the steps that it has really taken.
    timed: Option<(Instant, AtomicU64)>,
    progress: &'a (dyn Fn(f64) + Sync),
}

impl<'a> Meter<'a> {
    /// Allots the steps for so many parts, of so many kinds.
    pub fn new(parts: usize, kinds: usize, settings: &LayoutSettings, progress: &'a (dyn Fn(f64) + Sync)) -> Self {
        let (parts, kinds) = (parts as u64, kinds.max(1) as u64);
        let for_few = (parts * FOR_A_PART + (kinds - 1) * FOR_A_KIND).min(kinds * MOST_FOR_A_KIND).min(MOST);
        let for_few = for_few.min((parts * parts * TO_SETTLE).max(FEWEST_STEPS));
        let normal = for_few + parts.saturating_sub(MANY) * FOR_ONE_OF_MANY;
        let steps = match (settings.effort, settings.time_limit) {
            (Some(Effort::Quick), _) => normal / EFFORT_RATIO,
            (Some(Effort::Normal), _) | (None, None) => normal,
            (Some(Effort::Thorough), _) => normal * EFFORT_RATIO,
            (None, Some(seconds)) => (SHARE_OF_THE_TIME * seconds * STEPS_IN_A_SECOND) as u64,
        };
        let timed = (settings.effort.is_none() && settings.time_limit.is_some()).then(|| (Instant::now(), 0.into()));
        let deadline = settings.time_limit.map(|seconds| Instant::now() + Duration::from_secs_f64(seconds));
        Self { steps: steps.max(1), done: 0.into(), deadline, timed, progress }
    }

    /// So many more steps are done; gives how many they count for. The shares that are told never add up to more than 1.
    pub fn count(&self, mut steps: u64) -> u64 {
        if let Some((start, taken)) = &self.timed {
            let taken = taken.fetch_add(steps, Ordering::Relaxed) + steps + MILLION;
            let price = start.elapsed().as_secs_f64() * STEPS_IN_A_SECOND / taken as f64;
            steps = (steps as f64 * price.clamp(PRICES[0], PRICES[1])).ceil() as u64;
        }
        let left = self.steps.saturating_sub(self.done.fetch_add(steps, Ordering::Relaxed));
        (self.progress)(steps.min(left) as f64 / self.steps as f64);
        steps
    }

    /// Tells of all the work that is left.
    pub fn finish(&self) {
        let left = self.steps.saturating_sub(self.done.fetch_add(self.steps, Ordering::Relaxed));
        (self.progress)(left as f64 / self.steps as f64);
    }

    /// Whether `--time-limit` has run out.
    pub fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }
}
