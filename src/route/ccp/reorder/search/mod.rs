//! Variable neighbourhood search: `rounds` shares out runs of `anneal`, which shakes a `tour` and lets `descent` settle it.

mod anneal;
mod descent;
mod problem;
mod rounds;
mod tour;

pub use rounds::{Budget, reorder};
