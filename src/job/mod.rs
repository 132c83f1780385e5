//! The one way through: settings, import, nest, planner, origin, post, report.

mod convert;
mod finished;
mod refusal;
mod stages;

pub use convert::{convert, convert_sheets, convert_with_progress};
pub use finished::Job;
pub use refusal::Refusal;
