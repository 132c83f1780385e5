//! Reads the finished text as its controller would and holds it against the plan, so that a slip in a template
//! cannot scrap a sheet.

mod arc;
mod codes;
mod compare;
mod departure;
mod dwell;
mod grammar;
mod height;
mod holds;
mod power;
mod rapids;
mod reader;
mod stroke;
mod switches;
mod zero;

pub use compare::read_back;
pub use departure::Departure;
