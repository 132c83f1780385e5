//! What a post is told about the job as a whole.

use crate::geometry::Vector;
use crate::settings::{OutputUnits, Process};

/// All that goes into a program besides the plan.
pub struct JobFacts<'a> {
    /// The drawing's, for the first comment.
    pub name: &'a str,
    pub process: &'a Process,
    pub units: OutputUnits,
    /// The size of the drawn sheet, or else of the least that holds 0,0 and the whole job's toolpath.
    pub sheet: Vector,
    /// The size of all that the whole job cuts or marks.
    pub size: Vector,
    /// The post's name.
    pub post: &'a str,
}
