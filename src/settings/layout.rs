//! The stock, and how the parts may lie on it.

use super::choices::{Copies, Effort, Rotate};
use super::options::Options;
use super::process::{Process, conflict};
use super::spacing::PartSpacing;
use super::stock::{Remnant, RemnantHead};
use crate::notice::{Change, Kind, Length, Notice, Size, wording};

/// [`Options`] describes the fields of the same names.
#[derive(Clone, Debug, PartialEq)]
pub struct LayoutSettings {
    /// The sizes of new sheets. There is at least one, or else a remnant.
    pub sizes: Vec<[f64; 2]>,
    pub remnants: Vec<Remnant>,
    pub spacing: PartSpacing,
    pub effort: Option<Effort>,
    pub seed: u64,
    pub time_limit: Option<f64>,
    /// A hole under this size is pierced at its centre, so no part may lie in it.
    pub small_hole: f64,
    pub crop: bool,
    /// What a saved remnant is to say of its material. `None` if none is saved.
    pub saved_as: Option<RemnantHead>,
}

/// How the parts of one drawing may lie.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PartRules {
    pub rotate: Rotate,
    /// They keep their places to each other.
    pub as_one: bool,
    /// No other part may lie in their holes.
    pub no_parts_in: bool,
    /// Lower numbers go on earlier sheets, and 0 on the last.
    pub priority: usize,
    pub label: bool,
}

impl PartRules {
    pub(super) fn new(options: &Options) -> Self {
        let &Options { rotate, as_one, no_parts_in, priority, label, .. } = options;
        Self { rotate, as_one, no_parts_in, priority, label }
    }
}

impl LayoutSettings {
    /// `None` with no stock and no remnant. Refuses a margin that leaves no room, and a remnant of another material.
    pub(super) fn new(options: &Options, process: &Process) -> Result<Option<Self>, Notice> {
        if !options.has_stock() {
            return refuse_without_stock(options).map(|()| None);
        }
        let spacing = PartSpacing::new(options, process)?;
        let sizes = options.sizes();
        if let Some(&size) = sizes.iter().find(|size| size.iter().any(|&side| side <= 2.0 * spacing.margin)) {
            let message = wording!("a margin of {} leaves nothing of a {} sheet", Length(spacing.margin), Size(size));
            return Err(conflict(
                message,
                "Check --margin and --stock. A size with no unit is in mm; for inches, write 96x48in.",
            ));
        }
        let own = RemnantHead::of(options.material.as_ref());
        for remnant in &options.remnants {
            if let Some(other) = remnant.made_of.as_ref().filter(|other| !other.goes_with(&own)) {
                let [other, own] = [other, &own].map(|head| head.material.clone().unwrap_or_default());
                let message = format!("the remnant {} is of {other}, and the parts are of {own}", remnant.name);
                return Err(Notice::new(Kind::BadRemnant, message, "Choose another remnant, or leave it out."));
            }
        }
        Ok(Some(Self {
            sizes,
            remnants: options.remnants.clone(),
            spacing,
            effort: options.effort,
            seed: options.seed,
            time_limit: options.time_limit,
            small_hole: process.small_hole,
            crop: options.crop,
            saved_as: options.save_remnant.is_some().then_some(own),
        }))
    }
}

/// The settings serve drawings that are cut as they are drawn too, so what they say of layouts is no mistake.
fn refuse_without_stock(options: &Options) -> Result<(), Notice> {
    let advice = "Give its size, as in --stock 2500x1250.";
    if options.copies != Copies::Count(1) {
        let refusal = conflict("--copies needs a sheet to lay them out on", advice);
        return Err(refusal.with_fix("Cut it once, as drawn", Change::set("copies", "")));
    }
    let of_layouts = [
        ("common-lines", options.common_lines),
        ("label", options.label),
        ("crop", options.crop),
        ("save-remnant", options.save_remnant.is_some()),
    ];
    match of_layouts.into_iter().find(|(flag, is_on)| *is_on && !options.from_settings.contains(flag)) {
        Some((flag, _)) if !options.stock_is_declined => {
            Err(conflict(format!("--{flag} needs a sheet to lay the parts out on"), advice))
        }
        _ => Ok(()),
    }
}
