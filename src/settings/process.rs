//! The cutting values in force for a job: an option beats the material, which beats the post's default.

use super::choices::{Cutter, Join, KerfBy, LeadStyle, Rules};
use super::options::Options;
use super::units::OutputUnits;
use crate::notice::{Change, Kind, Length, Log, Notice, Speed, Spoken, Wording, wording};
use serde::{Deserialize, Serialize};

/// The share of the feed for small holes that LinuxCNC's QtPlasmaC manual advises.
const SMALL_HOLE_PERCENT: f64 = 60.0;
/// No laser's kerf is this wide, in mm.
const LEAST_PLASMA_KERF: f64 = 0.8;

/// A kerf under this, in mm, is finer than a laser's, and is a plasma's in inches.
const LEAST_LIKELY_KERF: f64 = 0.095;
/// A lead-in under this, in mm, would not clear its own pierce.
const LEAST_LIKELY_LEAD_IN: f64 = 0.4;
/// A feed under this, in mm/min, is a crawl, and is usual in inches a minute.
const LEAST_LIKELY_FEED: f64 = 200.0;

/// The `[defaults]` of a post file.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct PostDefaults {
    pub feed: f64,
    pub rapid: f64,
    pub pierce_delay: f64,
    pub pierce_height: f64,
    pub cut_height: f64,
    pub power: f64,
    /// What a material's 100 % is, if not `power`: a number, or the name of a variable.
    pub full_power: Option<toml::Value>,
    /// The variables that say where the head stands when a program starts, if that is not 0,0.
    pub home: Option<[String; 2]>,
    /// The width that the check assumes where the controller knows the kerf and the job does not.
    pub kerf: Option<f64>,
    pub cutter: Option<Cutter>,
    pub acceleration: f64,
    pub pierce_overhead: f64,
}

impl Default for PostDefaults {
    fn default() -> Self {
        Self {
            feed: 1500.0,
            rapid: 10_000.0,
            pierce_delay: 0.5,
            pierce_height: 3.8,
            cut_height: 1.5,
            power: 1000.0,
            full_power: None,
            home: None,
            kerf: None,
            cutter: None,
            acceleration: 2500.0,
            pierce_overhead: 0.0,
        }
    }
}

/// What a post says of its machine.
#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub defaults: PostDefaults,
    /// Its programs set a laser's power.
    pub writes_power: bool,
    /// What a material's 100 % is, if the post says.
    pub full_power: Option<f64>,
}

/// Millimetres, millimetres a minute, and seconds.
/// A record of a job has it too, so a field that is added needs a `#[serde(default)]`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Process {
    pub material: Option<String>,
    pub thickness: Option<f64>,
    /// In grams a cubic centimetre.
    #[serde(default)]
    pub density: Option<f64>,
    pub feed: f64,
    /// By an option or the material, rather than the post.
    #[serde(skip)]
    pub feed_is_set: bool,
    pub rapid: f64,
    pub pierce_delay: f64,
    /// By an option.
    #[serde(skip)]
    pub delay_is_set: bool,
    pub pierce_height: f64,
    pub cut_height: f64,
    pub power: f64,
    /// By an option.
    #[serde(skip)]
    pub power_is_set: bool,
    #[serde(skip)]
    pub power_written: bool,
    pub amps: Option<f64>,
    pub volts: Option<f64>,
    pub mark_feed: Option<f64>,
    pub mark_power: Option<f64>,
    /// The post's, and the material's, where they say.
    #[serde(skip)]
    pub cutter: Option<Cutter>,
    #[serde(skip)]
    material_cutter: Option<Cutter>,
    pub kerf: f64,
    /// Otherwise there is none, or it is the controller's own and `kerf` is assumed.
    #[serde(skip)]
    pub kerf_is_set: bool,
    /// The most that an edge may lose to a neighbour's cut.
    pub undersize: f64,
    pub kerf_by: KerfBy,
    pub lead: LeadStyle,
    pub lead_in: f64,
    pub lead_out: f64,
    pub overcut: f64,
    /// Holes under this size are cut at `small_hole_percent` of the feed.
    pub small_hole: f64,
    pub small_hole_percent: f64,
    pub rules: Rules,
    /// Every rapid is straight.
    #[serde(default)]
    pub no_detours: bool,
    pub slat_pitch: f64,
    /// How far the table reaches from 0,0, where that is known.
    pub table: Option<[f64; 2]>,
    /// In mm/s².
    pub acceleration: f64,
    /// Seconds at each pierce besides the delay.
    pub pierce_overhead: f64,
    /// These two are 0 where they are off.
    pub corner_loop: f64,
    pub spot_holes_under: f64,
    pub auto_tabs: bool,
    pub tabs: usize,
    pub tab_width: f64,
    pub join: Option<Join>,
    pub join_limit: usize,
    pub bridge_width: f64,
}

impl Process {
    /// Refuses options that cannot go together.
    pub(super) fn new(options: &Options, machine: &Machine) -> Result<Self, Notice> {
        let defaults = &machine.defaults;
        let material = options.material.clone().unwrap_or_default();
        let full_power = machine.full_power.unwrap_or(defaults.power);
        let share_of_power =
            material.power_percent.map_or(defaults.power.min(full_power), |share| (full_power * share / 100.0).round());
        let mut process = Self {
            material: options.material.as_ref().map(|material| material.name.clone()),
            thickness: material.thickness,
            density: material.density,
            feed: options.feed.or(material.feed).unwrap_or(defaults.feed),
            feed_is_set: options.feed.or(material.feed).is_some(),
            rapid: options.rapid.unwrap_or(defaults.rapid),
            pierce_delay: options.pierce_delay.or(material.pierce_delay).unwrap_or(defaults.pierce_delay),
            pierce_height: material.pierce_height.unwrap_or(defaults.pierce_height),
            cut_height: material.cut_height.unwrap_or(defaults.cut_height),
            power: options.power.or(material.power).unwrap_or(share_of_power),
            delay_is_set: options.pierce_delay.is_some(),
            power_is_set: options.power.is_some(),
            power_written: machine.writes_power,
            kerf: options.kerf.or(material.kerf).unwrap_or(0.0),
            kerf_is_set: options.kerf.or(material.kerf).is_some_and(|kerf| kerf > 0.0),
            amps: material.amps,
            volts: material.volts,
            mark_feed: options.mark_feed.or(material.mark_feed),
            mark_power: options.mark_power.or(material.mark_power),
            cutter: defaults.cutter,
            material_cutter: material.cutter,
            undersize: options.undersize,
            kerf_by: options.kerf_by,
            lead: options.lead.or(material.lead).unwrap_or_default(),
            lead_in: options.lead_in.or(material.lead_in).unwrap_or(0.0),
            lead_out: options.lead_out.or(material.lead_out).unwrap_or(0.0),
            overcut: options.overcut.or(material.overcut).unwrap_or(0.0),
            small_hole: material.small_hole.unwrap_or(0.0),
            small_hole_percent: material.small_hole_percent.unwrap_or(SMALL_HOLE_PERCENT),
            rules: Rules::Shortest,
            no_detours: options.no_detours,
            slat_pitch: options.slat_pitch,
            table: options.table,
            acceleration: options.acceleration.unwrap_or(defaults.acceleration),
            pierce_overhead: options.pierce_overhead.unwrap_or(defaults.pierce_overhead),
            corner_loop: options.corner_loop.unwrap_or(0.0),
            spot_holes_under: options.spot_holes_under.unwrap_or(0.0),
            auto_tabs: options.auto_tabs,
            tabs: options.tabs,
            tab_width: options.tab_width,
            join: options.join.filter(|_| options.join_limit > 1),
            join_limit: options.join_limit,
            bridge_width: options.bridge_width,
        };
        if process.join == Some(Join::Chain) && process.has_tabs() {
            return Err(conflict(
                "--join chain cannot go with tabs, since the torch goes off at every tab",
                "Leave one of them out.",
            ));
        }
        if process.by_controller() {
            if process.kerf == 0.0 {
                let no_width = || conflict("--kerf-by controller needs the kerf's width", "Give --kerf or --material.");
                process.kerf = defaults.kerf.filter(|&kerf| kerf > 0.0).ok_or_else(no_width)?;
            }
            if process.has_tabs() || process.join.is_some() {
                return Err(needs_own_kerf("tabs and --join cannot go with --kerf-by controller"));
            }
            if process.corner_loop > 0.0 {
                return Err(needs_own_kerf("--corner-loop cannot go with --kerf-by controller"));
            }
            // A controller moves over to its offset during the entry, and only a tangent arc leaves no stub.
            (process.lead, process.lead_in) = (LeadStyle::Arc, process.lead_in.max(process.kerf));
        }
        process.rules = options.rules.unwrap_or(if process.is_bare() { Rules::Shortest } else { Rules::Shop });
        Ok(process)
    }

    /// Tells of a kerf that is assumed, of a material for another kind of table, and of doubtful units.
    pub fn tell_doubts(&self, drawing: OutputUnits, log: &mut Log) {
        if self.by_controller() && !self.kerf_is_set {
            log.note(wording!(
                "the kerf is the controller's own; the leads and the check assumed {}",
                Length(self.kerf)
            ));
        }
        if let (Some(table), Some(material)) = (self.cutter, self.material_cutter)
            && table != material
        {
            let message = format!("the material is for a {}, and the post for a {}", material.name(), table.name());
            log.warn(Notice::new(Kind::WrongCutter, message, "Choose another; `dxf2nc materials` lists them."));
        }
        log.warnings.extend(self.doubt_units(drawing));
    }

    /// Values that look like inches which were given without their unit.
    fn doubt_units(&self, drawing: OutputUnits) -> Option<Notice> {
        if drawing != OutputUnits::Inch {
            return None;
        }
        // It is about the units themselves, so it speaks in mm whatever the program's are.
        let doubt = |name: &str, value: f64, least: f64, shown: Wording| {
            (value > 0.0 && value < least).then(|| format!("the {name} is only {}", shown.text(Spoken::Mm)))
        };
        // With the controller's kerf, the lead-in may be ours rather than the user's.
        let lead_in = if self.by_controller() { 0.0 } else { self.lead_in };
        let doubted = doubt("kerf", self.kerf, LEAST_LIKELY_KERF, Length(self.kerf).into())
            .or_else(|| doubt("lead-in", lead_in, LEAST_LIKELY_LEAD_IN, Length(lead_in).into()))
            .or_else(|| doubt("feed", self.feed, LEAST_LIKELY_FEED, Speed(self.feed).into()))?;
        let advice = "A number with no unit is in mm. For inches, write 0.06in or 45ipm.";
        Some(Notice::new(Kind::DoubtfulUnits, format!("the drawing is in inches, and {doubted}"), advice))
    }

    /// The overlap up to which two parts are judged by what their edges would lose. None without a kerf.
    pub fn slight_overlap(&self) -> f64 {
        /// Millimetres. Up to here a refusal names the `--undersize` that would do; more is a mistake in the nest.
        const WORTH_NAMING: f64 = 1.0;
        if self.kerf == 0.0 || self.undersize == 0.0 { 0.0 } else { WORTH_NAMING.max(2.0 * self.undersize) }
    }

    /// The option, if any, that needs each part to have a cut of its own.
    pub fn bars_shared_cuts(&self) -> Option<&'static str> {
        if self.has_tabs() { Some("tabs") } else { self.by_controller().then_some("--kerf-by controller") }
    }

    /// Whether the job has no material, kerf or lead. The torch then follows the drawn lines by the shortest route.
    pub fn is_bare(&self) -> bool {
        self.material.is_none() && self.kerf + self.lead_in + self.lead_out == 0.0
    }

    /// Whether a plasma torch will cut the job. A post's word is not enough, since one controller may drive either.
    pub fn is_plasma(&self) -> bool {
        self.material_cutter.or(self.cutter) == Some(Cutter::Plasma) && self.kerf >= LEAST_PLASMA_KERF
    }

    /// Whether the torch may be one that goes out where it finds no metal. A laser does not.
    pub fn needs_solid_metal(&self) -> bool {
        self.cutter != Some(Cutter::Laser) && self.kerf >= LEAST_PLASMA_KERF
    }

    /// Whether tabs are asked for, on every part or on those that can tip.
    pub fn has_tabs(&self) -> bool {
        self.tabs > 0 || self.auto_tabs
    }

    /// Whether the controller adds the kerf.
    pub fn by_controller(&self) -> bool {
        self.kerf_by == KerfBy::Controller
    }

    /// The feed in a small hole, or else the full one.
    pub fn feed_for(&self, small_hole: bool) -> f64 {
        if small_hole { self.feed * self.small_hole_percent / 100.0 } else { self.feed }
    }
}

/// A refusal of options that cannot go together.
pub fn conflict(message: impl Into<Wording>, advice: &str) -> Notice {
    Notice::new(Kind::OptionsConflict, message, advice)
}

fn needs_own_kerf(message: &str) -> Notice {
    conflict(message, "Use --kerf-by path.").with_fix("Put the kerf in the path", Change::set("kerf-by", "path"))
}

#[cfg(test)]
mod tests {
    use super::super::material::Material;
    use super::*;

    fn process(material: Option<&str>, change: impl FnOnce(&mut Options)) -> Process {
        let defaults = PostDefaults { feed: 100.0, pierce_delay: 1.0, power: 10.0, ..PostDefaults::default() };
        let material = material.map(|name| Material::named(name, &[]).unwrap());
        let mut options = Options { material, ..Options::default() };
        change(&mut options);
        Process::new(&options, &Machine { defaults, writes_power: true, full_power: None }).unwrap()
    }

    const STEEL: Option<&str> = Some("hypertherm45-steel-4.8");

    #[test]
    fn the_post_gives_what_nothing_else_does() {
        let bare = process(None, |_| {});
        assert_eq!((bare.feed, bare.pierce_delay, bare.power, bare.kerf), (100.0, 1.0, 10.0, 0.0));
        assert!(!bare.feed_is_set && !bare.delay_is_set && !bare.power_is_set);
    }

    #[test]
    fn the_material_beats_the_post_where_it_has_a_value() {
        let steel = process(STEEL, |_| {});
        assert_eq!((steel.feed, steel.pierce_delay, steel.power, steel.kerf), (1860.0, 0.5, 10.0, 1.65));
        assert!(steel.feed_is_set && !steel.delay_is_set);
    }

    #[test]
    fn an_option_beats_the_material_even_with_zero() {
        let own = process(STEEL, |options| {
            options.feed = Some(300.0);
            options.pierce_delay = Some(0.0);
            options.kerf = Some(0.0);
        });
        assert_eq!((own.feed, own.pierce_delay, own.kerf, own.lead_in), (300.0, 0.0, 0.0, 6.0));
        assert!(own.delay_is_set);
    }

    #[test]
    fn small_numbers_are_doubted_only_on_a_drawing_in_inches() {
        let fine = process(None, |options| options.kerf = Some(0.06));
        assert!(fine.doubt_units(OutputUnits::Inch).unwrap().message.ends_with("the kerf is only 0.06 mm"));
        assert_eq!(fine.doubt_units(OutputUnits::Mm), None);
        assert_eq!(process(STEEL, |_| {}).doubt_units(OutputUnits::Inch), None);
    }
}
