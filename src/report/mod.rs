//! What a job comes to: its figures as JSON and in words, and its picture as a page or an SVG.

mod editing;
mod figures;
mod outline;
mod overflight;
mod preview;
mod summary;
mod svg;

pub use editing::Reading;
pub use figures::Report;
pub use preview::Preview;
