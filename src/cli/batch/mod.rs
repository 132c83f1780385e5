//! Converts all that the command line names, and tells what came of it.

mod run;
mod tell;

pub use run::convert_all;
