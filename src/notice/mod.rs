//! Warnings and refusals, as data.

mod fix;
mod kind;
mod log;
mod told;
pub(crate) mod wording;
mod words;

pub use told::Notice;

pub(crate) use fix::{Change, Fix};
pub(crate) use kind::Kind;
pub(crate) use log::Log;
pub(crate) use told::DrawnPlace;
pub(crate) use wording::{Length, Shift, Size, Speed, Spoken, Wording, wording};
pub(crate) use words::{counted, did_you_mean, listed, printable, rounded};
