//! Whether a post can write the feed and the power that an operation gives to single steps.

use super::definition::PostDefinition;
use super::event::Event;
use crate::notice::{Kind, Notice};
use crate::plan::{Plan, Work};
use crate::settings::Process;

/// Refuses a plan in which a step has a value of its own that would not reach the program.
pub fn check_tunings(post: &PostDefinition, plan: &Plan, process: &Process) -> Result<(), Notice> {
    let cannot = |what: &str, advice: &str| {
        let message = format!("the post {} cannot write an operation's own {what}", post.source.name);
        Err(Notice::new(Kind::PostCannot, message, advice))
    };
    let cut_power = reads(post, Event::CutStart, "power");
    let mark_power = reads(post, Event::MarkStart, "mark_power");
    let (cut_feed, mark_feed) = (reads(post, Event::CutStart, "feed"), reads(post, Event::MarkStart, "feed"));
    for step in &plan.steps {
        let (power, feed) = if step.work == Work::Mark { (mark_power, mark_feed) } else { (cut_power, cut_feed) };
        if step.tuning.power.is_some() && !power {
            return cannot("power", "Take `power` out of the operation, and set it on the machine.");
        } else if step.tuning.feed.is_some() && !feed {
            return cannot("feed", "Take `feed` out of the operation, and set it on the machine.");
        } else if step.tuning.feed.is_some() && !process.feed_is_set && post.writes("feed_is_set") {
            return cannot("feed while the machine sets the others", "Give --feed or --material too.");
        }
    }
    Ok(())
}

/// Whether the template that starts a stroke, or that of its lines, names the variable.
fn reads(post: &PostDefinition, start: Event, variable: &str) -> bool {
    post.reads(start, variable) || post.reads(Event::Line, variable)
}
