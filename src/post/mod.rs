//! From a plan and a post file to the text of the program, and that text read back. It decides nothing.
//!
//! `variables` lists what a template may read, and `event` when each template is written.

mod api;
mod callees;
mod definition;
mod event;
mod format;
mod head;
mod job;
mod read_back;
mod template;
mod tuning;
mod validate;
mod variables;
mod words;
mod write;

pub use api::Post;
pub(crate) use job::JobFacts;
