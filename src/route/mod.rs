//! The order of the cuts and the pierce point of each, for the least air travel.

mod anneal;
mod ccp;
mod descent;
mod field;
mod first;
mod relax;
mod restore;
mod search;
mod sketch;
mod splice;
mod stop;
mod tour;

pub use ccp::ccp_relax;
pub use search::Budget;
pub use stop::{Door, Doors, Ends, Pierce, Stop, Visit};

// TRIAL
pub fn tune(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|v| v.parse().ok()).unwrap_or(default)
}
macro_rules! params { ($($n:ident = $v:expr),*) => {
    pub struct Params { $(pub $n: f64),* }
    pub static P: std::sync::LazyLock<Params> = std::sync::LazyLock::new(|| Params { $($n: tune(stringify!($n), $v)),* });
}}
params!(
    two = 1.0,
    reloc = 1.0,
    or3 = 5.0,
    oropt = 0.0,
    swap = 0.0,
    cycle = 0.0,
    settled = 0.01,
    cold = 0.005,
    bridge = 0.2,
    flip = 0.1,
    bsteps = 2.0,
    four = 1.0,
    ruin = 10.0,
    string = 4.0,
    rtorn = 1.0,
    rins = 0.0,
    blink = 8.0,
    x1 = 0.0,
    x2 = 0.0
);
