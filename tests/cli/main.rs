//! The product's behaviour, through the binary.
#![allow(clippy::unwrap_used)]

mod drawings;
mod joins;
mod programs;
mod routes;
mod support;
mod usage;
