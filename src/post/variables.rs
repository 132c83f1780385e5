//! What the job tells a template. To add a variable, add a row to one of the two tables, and to `docs/posts.md`.

use super::head::about;
use super::job::JobFacts;
use super::template::harmless;
use crate::notice::rounded;
use crate::plan::{Plan, Work};
use crate::settings::OutputUnits;
use minijinja::Value;
use minijinja::value::Object;
use std::sync::Arc;

type OfTheEvent = fn(&Current) -> Value;
type FromTheOperation = fn(&Current) -> Option<f64>;
type OfTheJob = fn(&JobFacts, &Plan) -> Value;

/// The variables that change from event to event.
const OF_THE_EVENT: &[(&str, OfTheEvent)] = &[
    ("x", |now| now.x.into()),
    ("y", |now| now.y.into()),
    ("i", |now| now.i.into()),
    ("j", |now| now.j.into()),
    ("r", |now| now.r.into()),
    ("first_move", |now| now.first_move.into()),
    ("number", |now| now.number.into()),
    ("cut_number", |now| now.cut_number.into()),
    ("feed", |now| now.feed.into()),
    ("pierce_delay", |now| now.pierce_delay.into()),
    ("slow", |now| now.slow.into()),
    ("slowed", |now| now.slowed.into()),
    ("held", |now| now.held.into()),
    ("starts_held", |now| now.starts_held.into()),
    ("marking", |now| now.marking.into()),
    ("tool_change", |now| now.tool_change.into()),
    ("controller_kerf", |now| now.controller_kerf.into()),
];

/// The variables that hold for the whole program.
const OF_THE_JOB: &[(&str, OfTheJob)] = &[
    // Some controllers obey a comment that begins with the right word, so a name never begins one.
    ("title", |job, _| format!("Drawing {:.40}", harmless(job.name)).trim_end().into()),
    ("about", |job, plan| about(job, plan).into()),
    ("inch", |job, _| (job.units == OutputUnits::Inch).into()),
    ("full_feed", |job, _| feed_word(job.process.feed, job.units).into()),
    ("top_feed", |job, plan| {
        feed_word(plan.steps.iter().map(|step| step.feed).fold(job.process.feed, f64::max), job.units).into()
    }),
    ("slow_percent", |job, _| job.process.small_hole_percent.into()),
    ("feed_is_set", |job, _| job.process.feed_is_set.into()),
    ("delay_is_set", |job, _| job.process.delay_is_set.into()),
    ("pierce_height", |job, _| length(job.process.pierce_height, job.units)),
    ("cut_height", |job, _| length(job.process.cut_height, job.units)),
    ("power", |job, _| job.process.power.into()),
    ("kerf", |job, _| length(job.process.kerf, job.units)),
    ("kerf_is_set", |job, _| job.process.kerf_is_set.into()),
    // These are 0 where the job does not give them.
    ("thickness", |job, _| length(job.process.thickness.unwrap_or(0.0), job.units)),
    ("amps", |job, _| job.process.amps.unwrap_or(0.0).into()),
    ("volts", |job, _| job.process.volts.unwrap_or(0.0).into()),
    ("mark_feed", |job, _| feed_word(job.process.mark_feed.unwrap_or(0.0), job.units).into()),
    ("mark_power", |job, _| job.process.mark_power.unwrap_or(0.0).into()),
    ("name_number", |job, _| job.name.parse::<u32>().unwrap_or(0).into()),
    ("sheet_width", |job, _| length(job.sheet.x, job.units)),
    ("sheet_height", |job, _| length(job.sheet.y, job.units)),
    ("has_material", |job, _| job.process.material.is_some().into()),
    ("has_marks", |_, plan| plan.steps.iter().any(|step| step.work == Work::Mark).into()),
];

/// The variables of the job that an operation replaces during its steps.
const FROM_THE_OPERATION: &[(&str, FromTheOperation)] = &[
    ("power", |now| now.own_power.filter(|_| !now.marking)),
    ("mark_power", |now| now.own_power.filter(|_| now.marking)),
    ("full_feed", |now| now.own_feed.filter(|_| !now.marking)),
    ("mark_feed", |now| now.own_feed.filter(|_| now.marking)),
];

/// The names that the first posts of format 1 could not declare. A post's own variable hides any other.
pub const RESERVED: &[&str] = &[
    "x",
    "y",
    "i",
    "j",
    "number",
    "feed",
    "pierce_delay",
    "slow",
    "marking",
    "tool_change",
    "controller_kerf",
    "title",
    "inch",
    "full_feed",
    "slow_percent",
    "feed_is_set",
    "delay_is_set",
    "pierce_height",
    "cut_height",
    "power",
    "kerf",
    "has_material",
    "has_marks",
];

/// Where the writer is in the plan, in the program's units.
#[derive(Clone, Copy, Debug, Default)]
pub struct Current {
    pub x: f64,
    pub y: f64,
    pub i: f64,
    pub j: f64,
    /// The radius of an arc.
    pub r: f64,
    /// No move of this stroke has been written yet.
    pub first_move: bool,
    /// The number of the step in this program, counted from 1.
    pub number: usize,
    /// The step's number in the preview. A restart counts the steps before it too.
    pub cut_number: usize,
    pub feed: f64,
    /// The delay of the cut under way, or else of the last one.
    pub pierce_delay: f64,
    pub slow: bool,
    /// The feed has been lowered within this stroke, for the tight end of a long hole.
    pub slowed: bool,
    /// A `hold` has been written in this stroke, and no `release` since.
    pub held: bool,
    /// The height is to be held from the first move of this stroke.
    pub starts_held: bool,
    pub marking: bool,
    pub tool_change: bool,
    pub controller_kerf: bool,
    /// An operation's own, which stand in for the job's.
    pub own_feed: Option<f64>,
    pub own_power: Option<f64>,
}

/// The variables of one event, less those that the post's own hide.
#[derive(Debug)]
pub struct VariableScope {
    pub now: Current,
    pub hidden: Arc<[String]>,
}

impl Object for VariableScope {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        let key = key.as_str().filter(|key| !self.hidden.iter().any(|name| name == key))?;
        let own = FROM_THE_OPERATION.iter().find(|(name, _)| *name == key).and_then(|(_, value)| value(&self.now));
        if let Some(own) = own {
            return Some(own.into());
        }
        OF_THE_EVENT.iter().find(|(name, _)| *name == key).map(|(_, value)| value(&self.now))
    }
}

/// The names of both tables.
pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    OF_THE_EVENT.iter().map(|(name, _)| *name).chain(OF_THE_JOB.iter().map(|(name, _)| *name))
}

/// The variables that hold for the whole program, with their values.
pub fn of_the_job(job: &JobFacts, plan: &Plan) -> Vec<(&'static str, Value)> {
    OF_THE_JOB.iter().map(|(name, value)| (*name, value(job, plan))).collect()
}

/// A feed in mm/min, as the program states it.
pub fn feed_word(feed: f64, units: OutputUnits) -> f64 {
    rounded(feed / units.in_mm(), 2)
}

fn length(mm: f64, units: OutputUnits) -> Value {
    (mm / units.in_mm()).into()
}
