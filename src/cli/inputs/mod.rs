//! From the command line and the files that users keep to orders, each with its options.

pub mod config;
pub mod divide;
pub mod drawings;
pub mod group;
pub mod job_file;
pub mod job_text;
pub mod merge;
pub mod order_file;
pub mod overruled;
pub mod part_list;
pub mod remnants;
