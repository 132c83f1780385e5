//! The distances that parts keep in a layout, and the scrap that their leads need.

use super::options::Options;
use super::process::{Process, conflict};
use crate::geometry::TOUCH;
use crate::notice::{Change, Length, Notice, rounded, wording};

/// The usual web is this share of the plate's thickness, and at least the second in millimetres.
const WEB_SHARE: f64 = 2.0 / 3.0;
const THINNEST_WEB: f64 = 3.0;
/// A plasma table's plates are laid by hand, and are seldom placed better than to this many millimetres.
const PLASMA_MARGIN: f64 = 10.0;
/// A job with no kerf is cut by some torch all the same, and this many millimetres suit most.
const BARE_GAP: f64 = 5.0;
/// Scrap that is thinner than this, in mm, or than the kerf, curls up or burns away.
const THINNEST_SCRAP: f64 = 2.0;
/// A pierce keeps two kerfs from other cuts, and its lead a little more.
const KERFS_ROUND_A_PIERCE: f64 = 2.0;
const KERFS_PAST_A_PIERCE: f64 = 2.5;
/// The gap at which a lead fits anywhere is the next multiple of this above what is needed.
const ROUND_UP_TO: f64 = 0.5;
/// A lead gets this many millimetres to spare, so that it has a stretch to fit on and not just a point.
const TO_SPARE: f64 = 0.3;
/// Parts that are closer than so many kerfs have their cuts in each other's kerfs.
const IN_ONE_KERF: f64 = 1.5;

/// All are between the parts' drawn edges, in millimetres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PartSpacing {
    /// The least between two parts that share no cut, and the least to the sheet's edge.
    pub gap: f64,
    pub margin: f64,
    /// What the search keeps, and what a grid of the parts' boxes does. They exceed a `gap` that leaves no web.
    pub free_gap: f64,
    pub grid_gap: f64,
    /// For parts that may be pierced anywhere, and for two pierces that face each other. Both are `free_gap` if the gap
    /// was given.
    roomy_gap: f64,
    rows_gap: f64,
    /// The distance from a part beyond which its leads and loops never reach, with room to spare.
    pub reach: f64,
    /// `None` if a lead needs no room of its own.
    pub leads: Option<LeadRoom>,
    /// The kerf, if straight edges are to share a cut.
    pub shared_kerf: Option<f64>,
}

/// Where a pierce must be for a full lead.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LeadRoom {
    /// Its distance from its own part, and its least from other parts, from the sheet's edge and from other pierces.
    pub stand_off: f64,
    pub from_parts: f64,
    pub from_edge: f64,
    pub from_pierces: f64,
    /// Whether a lead may join at a corner.
    pub at_corners: bool,
}

impl PartSpacing {
    /// Refuses a gap that the kerf would not pass, and common lines that cannot be cut.
    pub(super) fn new(options: &Options, process: &Process) -> Result<Self, Notice> {
        let kerf = process.kerf;
        let (by_web, anywhere) = (gap_for_web(options, process), room_anywhere(process));
        // Tabs and loops come all round a part.
        let needs_room_all_round = process.tabs > 0 || process.corner_loop > 0.0;
        let usual = if needs_room_all_round { by_web.max(anywhere) } else { by_web };
        let gap = options.gap.unwrap_or(usual);
        if gap < kerf {
            let message = wording!("a gap of {} is less than the kerf of {}", Length(gap), Length(kerf));
            let refusal = conflict(message, "Give a wider --gap, or leave it out.");
            return Err(refusal.with_fix("Use the usual gap", Change::set("gap", "")));
        }
        let usual_margin =
            if process.is_plasma() && !needs_room_all_round { PLASMA_MARGIN.max(by_web - kerf) } else { anywhere };
        let least_margin = if process.is_plasma() { PLASMA_MARGIN } else { 0.0 };
        let margin = options.margin.unwrap_or(usual_margin.max(least_margin));

        let is_one_kerf = kerf > 0.0 && gap < kerf + TOUCH / 2.0;
        let free_gap = if gap < IN_ONE_KERF * kerf && process.needs_solid_metal() { by_web } else { gap };
        let leads = LeadRoom::new(process).filter(|room| {
            let fits_anywhere = room.lane() <= free_gap && room.stand_off + room.from_edge <= margin;
            !fits_anywhere && !is_one_kerf
        });
        let facing =
            LeadRoom::new(process).map_or(0.0, |room| 2.0 * room.stand_off + KERFS_ROUND_A_PIERCE * kerf + TO_SPARE);
        Ok(Self {
            gap,
            margin,
            free_gap,
            grid_gap: if is_one_kerf { gap } else { free_gap },
            roomy_gap: if options.gap.is_some() { free_gap } else { gap.max(anywhere) },
            rows_gap: if options.gap.is_some() { free_gap } else { gap.max(anywhere).max(facing) },
            reach: anywhere.max(by_web).max(margin),
            leads,
            shared_kerf: options.common_lines.then(|| shared_kerf(process)).transpose()?,
        })
    }

    /// For parts whose pierces are not the layout's to choose. Those of `rows` cannot even make way for each other.
    pub fn roomy(self, rows: bool) -> Self {
        let gap = if rows { self.rows_gap } else { self.roomy_gap };
        if gap <= self.free_gap {
            return self;
        }
        Self { free_gap: gap, grid_gap: gap, leads: None, ..self }
    }
}

impl LeadRoom {
    fn new(process: &Process) -> Option<Self> {
        let (kerf, lead) = (process.kerf, longest_lead(process));
        (lead > 0.0).then(|| Self {
            stand_off: kerf / 2.0 + lead,
            from_parts: kerf / 2.0 + lead.max(KERFS_ROUND_A_PIERCE * kerf) + process.overcut / 2.0 + TO_SPARE,
            from_edge: lead + 2.0 * TO_SPARE,
            from_pierces: KERFS_PAST_A_PIERCE * kerf + process.overcut + TO_SPARE,
            at_corners: kerf > 0.0 && !process.has_tabs() && !process.by_controller() && process.overcut == 0.0,
        })
    }

    /// The width of scrap between two straight edges that has room for a lead.
    pub fn lane(&self) -> f64 {
        self.stand_off + self.from_parts
    }
}

/// Each part has a whole kerf outside its edge, and the web stands between the two.
fn gap_for_web(options: &Options, process: &Process) -> f64 {
    let given = options.web.or(options.material.as_ref().and_then(|material| material.web));
    let thinnest = if process.kerf > 0.0 { THINNEST_WEB } else { BARE_GAP };
    let web = given.unwrap_or((WEB_SHARE * process.thickness.unwrap_or(0.0)).max(thinnest));
    rounded(web + 2.0 * process.kerf, 2)
}

/// The pierce beside a tab has a lead even where the job has none.
fn longest_lead(process: &Process) -> f64 {
    process.lead_in.max(process.lead_out).max(if process.has_tabs() { process.kerf } else { 0.0 })
}

/// The distance between two edges at which a full lead or a corner loop fits anywhere.
fn room_anywhere(process: &Process) -> f64 {
    let (kerf, lead) = (process.kerf, longest_lead(process));
    let scrap = kerf + THINNEST_SCRAP.max(kerf);
    let between_cuts = (2.0 * lead).max(lead + KERFS_PAST_A_PIERCE * kerf).max(2.0 * process.corner_loop + scrap);
    let needed = (((kerf + between_cuts) / ROUND_UP_TO).floor() + 1.0) * ROUND_UP_TO;
    if kerf > 0.0 { needed } else { needed.max(BARE_GAP) }
}

fn shared_kerf(process: &Process) -> Result<f64, Notice> {
    if let Some(option) = process.bars_shared_cuts() {
        return Err(conflict(format!("--common-lines cannot go with {option}"), "Leave one of them out."));
    }
    if process.kerf == 0.0 {
        return Err(conflict("--common-lines needs the kerf's width", "Give --kerf or --material."));
    }
    Ok(process.kerf)
}
