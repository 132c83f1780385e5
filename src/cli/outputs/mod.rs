//! The files of an order: their names, what they would replace, and writing them.

pub mod claims;
pub mod names;
mod of_order;
pub mod older;
pub mod outcome;
pub mod ran;
pub mod restart;
pub mod task;
pub mod write;
