//! Turns a DXF sheet into the G-code that a CNC plasma or laser table runs.
//!
//! ```
//! use dxf2nc::{Options, Post, convert};
//!
//! let drawing = std::fs::read("samples/flanges.dxf")?;
//! let mut options = Options::default();
//! options.kerf = Some(1.5);
//! options.lead_in = Some(4.0);
//!
//! let job = convert(&drawing, &Post::built_in("linuxcnc")?, &options)?;
//! assert_eq!(job.report().parts, 11);
//! assert!(job.program().ends_with("M2\n"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(clippy::print_stdout, clippy::print_stderr)]

mod bed;
mod check;
mod checksum;
mod cli;
mod geometry;
mod id;
mod import;
mod job;
mod layout;
mod motion;
mod nest;
mod notice;
mod order;
mod origin;
mod plan;
mod planner;
mod post;
mod report;
mod route;
mod rules;
mod settings;
mod text;
mod toolpath;

#[doc(hidden)]
pub use cli::run as run_command_line;
pub use import::check_file_size;
pub use job::{Job, Refusal, sheets_to_dxf};
pub use notice::Notice;
pub use order::{Order, convert, convert_sheets, convert_with_progress, lay_out};
pub use post::Post;
pub use report::{Preview, Report, is_saved_layout};
pub use settings::{
    Action, Colour, Copies, Edit, Effort, Hatches, Join, KerfBy, LeadStyle, Material, OpenPaths, Operation, Options,
    Origin, OutputUnits, Rotate, Rules, Settings, SheetRule, Solver, Units, parse_length, parse_speed,
};

/// The importer alone, for the fuzz targets: whether it accepts the bytes.
#[cfg(fuzzing)]
pub fn imports(dxf: &[u8]) -> bool {
    import::import(dxf, &settings::Resolved::with(|_| {}).import, &mut Vec::new(), &mut Default::default()).is_ok()
}

/// The offset alone, for its fuzz target: what is wrong with the offset of a closed polyline of x, y and sweep.
#[cfg(fuzzing)]
pub fn offset_fault(vertices: &[[f64; 3]], distance: f64) -> Option<String> {
    let ends = vertices.iter().zip(vertices.iter().cycle().skip(1));
    let pieces =
        ends.flat_map(|(&[x, y, sweep], &[u, v, _])| geometry::Piece::swept((x, y).into(), (u, v).into(), sweep));
    let path = geometry::Path::new(pieces.collect());
    match geometry::offset(&path, distance) {
        Some(loops) => geometry::offset_fault(&loops, &path, distance),
        None => Some("it has no offset".into()),
    }
}
