//! Turns a DXF sheet into the G-code that a CNC plasma or laser table runs.

mod check;
mod geometry;
mod import;
mod nest;
mod notice;
mod options;
mod plan;
mod post;
mod process;
mod report;
mod route;
mod stored;
mod text;
mod toolpath;
mod units;

pub use import::check_file_size;
pub use notice::Notice;
pub use options::{Effort, KerfBy, LeadStyle, OpenPaths, Options, Origin, SheetRule, Solver};
pub use post::Post;
pub use process::Material;
pub use report::Report;
pub use units::{OutputUnits, Units, parse_length, parse_speed};

/// The importer alone, for the fuzz targets: whether it accepts the bytes.
#[cfg(fuzzing)]
pub fn imports(dxf: &[u8]) -> bool {
    import::import(dxf, &Options::default(), &mut Default::default()).is_ok()
}

/// A converted drawing.
pub struct Job {
    /// The text to load into the controller.
    pub program: String,
    /// Its figures and warnings.
    pub report: Report,
}

/// Converts the bytes of a DXF file, telling `progress` each share of the search that is done.
pub fn convert_with_progress(
    dxf: &[u8],
    post: &Post,
    options: &Options,
    progress: &(dyn Fn(f64) + Sync),
) -> Result<Job, Notice> {
    options.validate()?;
    let mut log = notice::Log::default();
    let process = process::Process::new(options, post)?;
    let drawing = import::import(dxf, options, &mut log)?;
    let units = post.accept(options, &process, drawing.units, &mut log)?;
    let nest = nest::nest(&drawing, options, &mut log)?;
    let cuts = toolpath::cuts(&nest, &process, &mut log)?;
    let route = route::route(&cuts.stops, options, progress)?;
    let plan = cuts.plan(&nest, &route);
    check::check(&nest, &plan, process.kerf)?;
    let program = post.program(&plan, &post::Order { options, process: &process, units }, &mut log)?;
    if let Some(first) = log.warnings.first().filter(|_| options.strict) {
        return Err(Notice { message: format!("--strict refuses this warning: {}", first.message), ..first.clone() });
    }
    Ok(Job { program, report: Report::new(&nest, &plan, &route, process, units, log) })
}
