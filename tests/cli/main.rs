//! The product's behaviour, through the binary.
#![allow(clippy::unwrap_used)]

mod controllers;
mod crowded;
mod cutting;
mod drawings;
mod editor;
mod edits;
mod heights;
mod inside_out;
mod joins;
mod lasers;
mod layout;
mod layout_files;
mod materials;
mod narrow;
mod offsets;
mod operations;
mod page;
mod pairs;
mod pierces;
mod placing;
mod posts;
mod programs;
mod qtplasmac;
mod quality;
mod released;
mod restart;
mod routes;
mod rules;
mod shop;
mod strict;
mod support;
mod table;
mod undersize;
mod units;
mod usage;
