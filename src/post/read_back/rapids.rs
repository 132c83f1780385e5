//! Whether the places that the torch visited while off are those of a planned rapid.
//!
//! A place that the program leaves unknown, as after homing, is not a number and so is near nothing.

use crate::geometry::Point;
use crate::plan::Rapid;

/// Follows the rapid from the first place visited. Gives the places that are left once it has reached each target
/// in order, or `None` if it strays or stops before that.
fn after<'a>(rapid: &Rapid, visited: &'a [Point], slack: f64) -> Option<&'a [Point]> {
    let mut targets = rapid.targets().peekable();
    let mut reached = *visited.first()?;
    for (index, place) in visited.iter().enumerate() {
        let is_here = |other: &Point| other.distance_to(*place) <= slack;
        while let Some(target) = targets.next_if(is_here) {
            reached = target;
        }
        if !is_here(&reached) {
            return None;
        } else if targets.peek().is_none() {
            return Some(&visited[index + 1..]);
        }
    }
    None
}

/// Whether the torch visits each of the rapid's targets in order, wherever else it goes.
pub fn passes_through(rapid: &Rapid, visited: &[Point], slack: f64) -> bool {
    let mut targets = rapid.targets().peekable();
    for place in visited {
        while targets.next_if(|target| target.distance_to(*place) <= slack).is_some() {}
    }
    targets.peek().is_none()
}

/// Between two strokes: the torch visits each waypoint in order, and goes nowhere else.
pub fn is_exact(rapid: &Rapid, visited: &[Point], slack: f64) -> bool {
    after(rapid, visited, slack).is_some_and(|rest| rest.iter().all(|place| place.distance_to(rapid.to) <= slack))
}

/// Whether the visited places end with the rapid. Before the first stroke, a post may home or park first.
pub fn ends_with(rapid: &Rapid, visited: &[Point], slack: f64) -> bool {
    (0..visited.len()).any(|first| is_exact(rapid, &visited[first..], slack))
}

/// Whether the visited places begin with the rapid. After the last stroke, a post may go on to home or park.
pub fn begins_with(rapid: &Rapid, visited: &[Point], slack: f64) -> bool {
    after(rapid, visited, slack).is_some()
}
