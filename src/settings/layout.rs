//! The stock, and how the parts may lie on it.

use super::choices::{Copies, Effort, Rotate};
use super::options::Options;
use super::process::{Process, conflict};
use crate::notice::{Change, Length, Notice, Size, wording};

/// A job with no kerf is cut by some torch all the same, and this many millimetres suit most.
const BARE_GAP: f64 = 5.0;
/// Scrap that is thinner than this, in mm, or than the kerf, curls up or burns away.
const THINNEST_SCRAP: f64 = 2.0;
/// A pierce keeps two kerfs from other cuts, and its lead a little more.
const KERFS_PAST_A_PIERCE: f64 = 2.5;
/// The default gap is the next multiple of this above what is needed.
const ROUND_UP_TO: f64 = 0.5;

/// [`Options`] describes the fields of the same names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LayoutSettings {
    pub stock: [f64; 2],
    pub gap: f64,
    pub margin: f64,
    pub rotate: Rotate,
    pub effort: Effort,
    pub seed: u64,
    pub time_limit: Option<f64>,
    /// A hole under this size is pierced at its centre, so no part may lie in it.
    pub small_hole: f64,
}

impl LayoutSettings {
    /// `None` without a stock. Refuses a gap that the kerf would not pass, and a margin that leaves no room.
    pub(super) fn new(options: &Options, process: &Process) -> Result<Option<Self>, Notice> {
        let Some(stock) = options.stock else {
            if options.copies == Copies::Count(1) {
                return Ok(None);
            }
            let refusal =
                conflict("--copies needs a sheet to lay them out on", "Give its size, as in --stock 2500x1250.");
            return Err(refusal.with_fix("Cut it once, as drawn", Change::set("copies", "")));
        };
        let needed = room_for_leads(process);
        let (gap, margin) = (options.gap.unwrap_or(needed), options.margin.unwrap_or(needed));
        if gap < process.kerf {
            let message = wording!("a gap of {} is less than the kerf of {}", Length(gap), Length(process.kerf));
            let refusal = conflict(message, "Give a wider --gap, or leave it out.");
            return Err(refusal.with_fix("Use the usual gap", Change::set("gap", "")));
        }
        if stock.iter().any(|&side| side <= 2.0 * margin) {
            let message = wording!("a margin of {} leaves nothing of a {} sheet", Length(margin), Size(stock));
            return Err(conflict(
                message,
                "Check --margin and --stock. A size with no unit is in mm; for inches, write 96x48in.",
            ));
        }
        let (effort, small_hole) = (options.effort.unwrap_or(Effort::Normal), process.small_hole);
        Ok(Some(Self {
            stock,
            gap,
            margin,
            rotate: options.rotate,
            effort,
            seed: options.seed,
            time_limit: options.time_limit,
            small_hole,
        }))
    }

    /// The size of the sheet within its margins.
    pub fn room(&self) -> [f64; 2] {
        self.stock.map(|side| side - 2.0 * self.margin)
    }
}

/// The distance between two edges at which a full lead fits anywhere, with its pierce as far from either cut.
fn room_for_leads(process: &Process) -> f64 {
    let kerf = process.kerf;
    // The pierce beside a tab has a lead even where the job has none.
    let lead = process.lead_in.max(process.lead_out).max(if process.has_tabs() { kerf } else { 0.0 });
    let between_cuts = (2.0 * lead).max(lead + KERFS_PAST_A_PIERCE * kerf).max(kerf + THINNEST_SCRAP.max(kerf));
    let needed = (((kerf + between_cuts) / ROUND_UP_TO).floor() + 1.0) * ROUND_UP_TO;
    if kerf > 0.0 { needed } else { needed.max(BARE_GAP) }
}
