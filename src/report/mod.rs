//! What a job comes to: its figures as JSON and in words, and its picture as a page or an SVG.

mod editing;
mod figures;
pub(crate) mod html;
mod layout_dxf;
mod outline;
mod overflight;
mod paper;
mod part_list;
mod preview;
mod spreadsheet;
mod summary;
mod svg;
mod tracing;

pub use figures::Report;
pub(crate) use figures::xy;
pub use layout_dxf::{is_saved_layout, layout_dxf, remnant_dxf};
pub use outline::path_data;
pub use paper::PaperSheet;
pub use part_list::{PartName, unpriced};
pub use preview::Preview;
pub use spreadsheet::to_csv;
pub use tracing::{TracedCopy, Tracing};
