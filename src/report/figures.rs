//! The figures of a job, and their JSON.

use super::overflight;
use super::part_list::{ListedPart, PartName, PriceTerms, SheetTotals, names_by_shape, part_list};
use crate::check::{Checked, ShopCounts};
use crate::geometry::{Path, Piece, Point};
use crate::layout::{LayoutFigures, metal_area};
use crate::motion::machine_time;
use crate::nest::Nest;
use crate::notice::{Kind, Log, Notice, rounded};
use crate::planner::{Candidate, Planned};
use crate::settings::{OutputUnits, Process, ShopPrices};
use serde::Serialize;

/// The version of the JSON. Fields may be added to it, but none renamed or removed.
const FORMAT: u32 = 1;

/// What a program does. Lengths are in millimetres, whatever the program's units.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    format: u32,
    /// Closed contours in the drawing.
    pub contours: usize,
    /// Outlines, at any depth.
    pub parts: usize,
    /// How often the torch is lit.
    pub pierces: usize,
    /// Travel with the torch on.
    pub cut_mm: f64,
    /// Travel with the torch off.
    pub air_mm: f64,
    /// The part of `air_mm` that passes over parts already cut free.
    pub air_over_cut_parts_mm: f64,
    /// The air that taking the nearest legal pierce point each time would cost.
    pub nearest_first_air_mm: f64,
    /// From the exact solver: no route has less air than this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower_bound_mm: Option<f64>,
    /// Proven: for this order of cuts, no other pierce points save 0.01 mm. It says nothing about the order.
    pub pierce_points_optimal: bool,
    /// Cutting, air moves and pierces, with acceleration and the overhead of each pierce.
    pub machine_time_s: f64,
    /// What the operator should look at before cutting.
    pub warnings: Vec<Notice>,
    pub(super) marks: usize,
    pub(super) size_mm: [f64; 2],
    pub(super) output_units: OutputUnits,
    pub(super) process: Process,
    pub(super) notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) shop: Option<ShopFigures>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) layout: Option<LayoutFigures>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) part_list: Vec<ListedPart>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) price: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) price_terms: Option<PriceTerms>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) candidates: Vec<Candidate>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    #[serde(rename = "webs")]
    pub(super) bridges: Vec<Bridge>,
}

/// How a plan fares under the shop rules, as the check has measured it.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct ShopFigures {
    /// Rapids that pass over a piece that can tip.
    pub crossings: usize,
    pub detours: usize,
    pub weak_finishes: usize,
    pub interrupted_parts: usize,
    /// About how much longer the whole job takes than by the shortest route.
    pub cost_s: f64,
}

impl ShopFigures {
    fn of(plan: &Checked, cost_s: f64) -> Option<Self> {
        let ShopCounts { crossings, detours, weak_finishes, interrupted_parts } = plan.shop_counts()?;
        Some(Self { crossings, detours, weak_finishes, interrupted_parts, cost_s })
    }
}

/// A bridge, which has to be cut off its two parts afterwards.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Bridge {
    from: [f64; 2],
    to: [f64; 2],
    width_mm: f64,
}

impl Bridge {
    fn along(middle: &Piece, width_mm: f64) -> Self {
        Self { from: xy(middle.from), to: xy(middle.to), width_mm }
    }
}

/// A place, to a thousandth of a millimetre.
pub(crate) fn xy(place: Point) -> [f64; 2] {
    place.to_array().map(|value| rounded(value, 3))
}

impl Report {
    /// Measures the plan, and takes over the log's warnings and notes.
    pub(crate) fn new(planned: &Planned, process: Process, output_units: OutputUnits, log: Log) -> Self {
        let Planned { nest, route, plan, candidates, rules_cost_s, .. } = planned;
        // The router does not see the air within a cut, or between passes.
        let hops =
            plan.rapids().map(|rapid| rapid.from.distance_to(rapid.to)).sum::<f64>() - route.ends.air(&route.visits);
        Self {
            nearest_first_air_mm: rounded(route.nearest_first + hops, 3),
            lower_bound_mm: route.lower_bound.map(|bound| rounded(bound + hops, 3)),
            pierce_points_optimal: route.pierce_points_optimal,
            warnings: log.warnings,
            candidates: candidates.iter().filter(|_| process.join.is_some()).cloned().collect(),
            notes: log.notes.iter().map(|note| note.text(output_units.spoken())).collect(),
            shop: ShopFigures::of(plan, *rules_cost_s),
            ..Self::of_plan(nest, plan, process, output_units)
        }
    }

    /// What can be measured on a whole plan alone, with nothing known of the search that found it.
    pub(crate) fn of_plan(nest: &Nest, plan: &Checked, process: Process, output_units: OutputUnits) -> Self {
        Self {
            format: FORMAT,
            contours: nest.contours.len(),
            parts: nest.parts(),
            pierces: plan.cuts().count(),
            marks: plan.steps.len() - plan.cuts().count(),
            cut_mm: rounded(plan.cut_length(), 3),
            air_mm: rounded(plan.air(), 3),
            air_over_cut_parts_mm: rounded(overflight::air_over_cut_parts(nest, &[], plan), 3),
            nearest_first_air_mm: rounded(plan.air(), 3),
            lower_bound_mm: None,
            pierce_points_optimal: false,
            machine_time_s: rounded(machine_time(plan, &process), 2),
            warnings: Vec::new(),
            size_mm: nest.bounds().size().to_array().map(|side| rounded(side, 3)),
            candidates: Vec::new(),
            bridges: plan.bridges.iter().map(|middle| Bridge::along(middle, process.bridge_width)).collect(),
            output_units,
            process,
            notes: Vec::new(),
            shop: ShopFigures::of(plan, 0.0),
            layout: None,
            part_list: Vec::new(),
            price: None,
            price_terms: None,
        }
    }

    /// Adds the part list, and the price if there are `prices`. `names` are those of the outlines, if they have any,
    /// and so many `sheets` share the setup.
    pub(crate) fn list_parts(
        &mut self,
        job: &str,
        nest: &Nest,
        names: &[PartName],
        sheets: usize,
        prices: Option<ShopPrices>,
    ) {
        let plate: Vec<&Path> = nest.sheet.iter().chain(&nest.voids).map(|path| &**path).collect();
        let saved: Vec<&Path> = self.layout.iter().flat_map(|layout| &layout.to_save).collect();
        let area_of = |loops: &[&Path]| (!loops.is_empty()).then(|| metal_area(loops));
        let area = area_of(&plate).unwrap_or(nest.bounds().area()) - area_of(&saved).unwrap_or(0.0);
        let totals =
            SheetTotals { cut_mm: self.cut_mm, pierces: self.pierces, time_s: self.machine_time_s, area, sheets };
        self.price_terms = prices.and_then(|prices| PriceTerms::new(&prices, &totals, &self.process));
        self.price = self.price_terms.map(|terms| rounded(terms.total(), 2));
        let names = if names.is_empty() { &names_by_shape(job, nest, &self.process) } else { names };
        self.part_list = part_list(names, nest, &totals, self.price_terms, &self.process);
    }

    /// The figures of `rest`, which is the rest of this report's plan, `whole`. `log` is what writing that had to tell.
    pub(crate) fn of_restart(&self, nest: &Nest, whole: &Checked, rest: &Checked, log: Log) -> Self {
        let mut warnings = self.warnings.clone();
        warnings.retain(|known| known.cause != Kind::NoWayRound && !log.warnings.contains(known));
        warnings.extend(log.warnings);
        let mut notes = self.notes.clone();
        let further = log.notes.iter().map(|note| note.text(self.output_units.spoken()));
        notes.extend(further.filter(|note| !self.notes.contains(note)));
        Self {
            pierces: rest.cuts().count(),
            marks: rest.steps.len() - rest.cuts().count(),
            cut_mm: rounded(rest.cut_length(), 3),
            air_mm: rounded(rest.air(), 3),
            air_over_cut_parts_mm: rounded(
                overflight::air_over_cut_parts(nest, &whole.steps[..rest.steps_done], rest),
                3,
            ),
            // Nothing was searched for, so there is nothing to compare.
            nearest_first_air_mm: rounded(rest.air(), 3),
            lower_bound_mm: None,
            pierce_points_optimal: false,
            candidates: Vec::new(),
            machine_time_s: rounded(machine_time(rest, &self.process), 2),
            shop: self.shop.and_then(|shop| ShopFigures::of(rest, shop.cost_s)),
            warnings,
            notes,
            part_list: Vec::new(),
            price: None,
            price_terms: None,
            ..self.clone()
        }
    }

    /// The report that `--report` writes.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }
}
