//! From one placed sheet to what comes of it: a job with its restarts, or a refusal.

mod advice;
mod finished;
mod record;
mod refusal;
mod sheet;

pub use advice::likeliest;
pub use finished::{Job, Listing, Setup, sheets_to_dxf};
pub use refusal::Refusal;
pub use sheet::{PlacedSheet, Progress, job};
