//! The one way through: settings, import, nest, layout, planner, origin, post, report.

mod convert;
mod finished;
mod laid_out;
mod refusal;
mod sources;
mod stages;

pub use convert::{convert, convert_sheets, convert_with_progress, lay_out};
pub use finished::{Job, sheets_to_dxf};
pub use refusal::Refusal;
