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
/// Quick and thorough are this many times less and more.
const EFFORT_RATIO: u64 = 6;

/// The steps for a whole job, and how many of them are done.
pub struct Meter<'a> {
    pub steps: u64,
    done: AtomicU64,
    deadline: Option<Instant>,
    progress: &'a (dyn Fn(f64) + Sync),
}

impl<'a> Meter<'a> {
    /// Allots the steps for so many parts, of so many kinds.
    pub fn new(parts: usize, kinds: usize, settings: &LayoutSettings, progress: &'a (dyn Fn(f64) + Sync)) -> Self {
        let (parts, kinds) = (parts as u64, kinds.max(1) as u64);
        let for_few = (parts * FOR_A_PART + (kinds - 1) * FOR_A_KIND).min(kinds * MOST_FOR_A_KIND).min(MOST);
        let normal = for_few + parts.saturating_sub(MANY) * FOR_ONE_OF_MANY;
        let steps = match settings.effort {
            Effort::Quick => normal / EFFORT_RATIO,
            Effort::Normal => normal,
            Effort::Thorough => normal * EFFORT_RATIO,
        };
        let deadline = settings.time_limit.map(|seconds| Instant::now() + Duration::from_secs_f64(seconds));
        Self { steps: steps.max(1), done: 0.into(), deadline, progress }
    }

    /// So many more steps are done. The shares that are told never add up to more than 1.
    pub fn count(&self, steps: u64) {
        let left = self.steps.saturating_sub(self.done.fetch_add(steps, Ordering::Relaxed));
        (self.progress)(steps.min(left) as f64 / self.steps as f64);
    }

    /// Whether `--time-limit` has run out.
    pub fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() > deadline)
    }
}
