//! The cutting values in force for a job.

use crate::options::Options;
use crate::post::Post;
use serde::Serialize;

/// Millimetres, millimetres a minute, and seconds.
#[derive(Clone, Debug, Serialize)]
pub struct Process {
    pub feed: f64,
    pub rapid: f64,
    pub pierce_delay: f64,
}

impl Process {
    pub fn new(options: &Options, post: &Post) -> Self {
        let defaults = post.defaults();
        Self {
            feed: options.feed.unwrap_or(defaults.feed),
            rapid: options.rapid.unwrap_or(defaults.rapid),
            pierce_delay: options.pierce_delay.unwrap_or(defaults.pierce_delay),
        }
    }
}
