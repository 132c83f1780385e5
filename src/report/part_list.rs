//! What each part weighs, takes and costs.

use crate::nest::{ContourId, Nest};
use crate::notice::{Kind, Notice, rounded};
use crate::settings::{Process, ShopPrices};
use serde::Serialize;
use std::collections::{BTreeMap, HashMap};

const KG_IN_A_MM3_AT_UNIT_DENSITY: f64 = 1e-6;
const SECONDS_IN_A_MINUTE: f64 = 60.0;
const SECONDS_IN_AN_HOUR: f64 = 3600.0;

/// One kind of part. All but `copies` is for one copy.
#[derive(Clone, Debug, Serialize)]
pub struct ListedPart {
    pub name: String,
    /// Its number, if its drawing has other parts too.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part: Option<usize>,
    pub copies: usize,
    /// `None` unless the material has a thickness and a density.
    pub weight_kg: Option<f64>,
    pub cut_mm: f64,
    pub pierces: f64,
    pub time_s: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price: Option<f64>,
}

/// The terms of a sheet's price, before the markup.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct PriceTerms {
    pub metal: f64,
    pub machine: f64,
    pub pierces: f64,
    pub sheet: f64,
    pub setup: f64,
    pub markup_percent: f64,
}

/// The name of a drawing, and the number of a part if it has several.
pub type PartName = (String, Option<usize>);

/// What a sheet has in all.
pub struct SheetTotals {
    pub cut_mm: f64,
    pub pierces: usize,
    pub time_s: f64,
    /// The metal that is paid for, in square millimetres.
    pub area: f64,
    /// The sheets that share the setup.
    pub sheets: usize,
}

/// What one copy has, as it is drawn.
#[derive(Clone, Copy, Default)]
struct AsDrawn {
    area: f64,
    length: f64,
    lines: f64,
    seconds: f64,
}

/// A warning if the metal has a price and no weight.
pub fn unpriced(prices: &ShopPrices, process: &Process) -> Option<Notice> {
    let message = "the job has no price, since the weight of its metal is not known";
    let is_unknown = prices.metal_per_kg > 0.0 && weight_of(1.0, process).is_none();
    is_unknown.then(|| Notice::new(Kind::NoPrice, message, "Choose a material that has a thickness and a density."))
}

impl PriceTerms {
    /// `None` if the job is [`unpriced`].
    pub fn new(prices: &ShopPrices, totals: &SheetTotals, process: &Process) -> Option<Self> {
        let weight = weight_of(totals.area, process);
        if unpriced(prices, process).is_some() {
            return None;
        }
        Some(Self {
            metal: weight.unwrap_or(0.0) * prices.metal_per_kg,
            machine: totals.time_s / SECONDS_IN_AN_HOUR * prices.machine_per_hour,
            pierces: totals.pierces as f64 * prices.per_pierce,
            sheet: prices.per_sheet,
            setup: prices.setup / totals.sheets as f64,
            markup_percent: prices.markup_percent,
        })
    }

    fn marked_up(&self, cost: f64) -> f64 {
        cost * (1.0 + self.markup_percent / 100.0)
    }

    pub fn total(&self) -> f64 {
        self.marked_up(self.metal + self.machine + self.pierces + self.sheet + self.setup)
    }

    /// Those of two sheets together.
    pub fn plus(self, other: Self) -> Self {
        Self {
            metal: self.metal + other.metal,
            machine: self.machine + other.machine,
            pierces: self.pierces + other.pierces,
            sheet: self.sheet + other.sheet,
            setup: self.setup + other.setup,
            markup_percent: other.markup_percent,
        }
    }
}

fn weight_of(area: f64, process: &Process) -> Option<f64> {
    Some(area * process.thickness? * process.density? * KG_IN_A_MM3_AT_UNIT_DENSITY)
}

/// For a sheet that is cut as it is drawn: the name of each outline in turn. Those of one area and length are copies.
pub fn names_by_shape(name: &str, nest: &Nest, process: &Process) -> Vec<PartName> {
    let mut known = HashMap::new();
    let mut number_of = |own: &AsDrawn| {
        let next = known.len() + 1;
        *known.entry([own.area, own.length].map(|value| value.round() as i64)).or_insert(next)
    };
    let numbers: Vec<usize> = as_drawn(nest, process).iter().map(&mut number_of).collect();
    numbers.into_iter().map(|number| (name.into(), (known.len() > 1).then_some(number))).collect()
}

/// For each outline in turn.
fn as_drawn(nest: &Nest, process: &Process) -> Vec<AsDrawn> {
    let mut all = vec![AsDrawn::default(); nest.contours.len()];
    let of_part = |contour: ContourId| usize::from(nest.part_of(contour));
    let seconds = |length: f64, feed: f64| SECONDS_IN_A_MINUTE * length / feed + process.pierce_overhead;
    let leads = process.lead_in + process.lead_out + process.overcut;
    let contours = nest.contours.iter_enumerated().map(|(id, contour)| (id, contour.path.length() + leads));
    let slits = nest.slits.iter().filter_map(|slit| Some((*slit.within.first()?, slit.path.length())));
    for (contour, length) in contours.chain(slits) {
        let own = &mut all[of_part(contour)];
        (own.length, own.lines) = (own.length + length, own.lines + 1.0);
        own.seconds += seconds(length, process.feed) + process.pierce_delay;
    }
    for (id, contour) in nest.contours.iter_enumerated() {
        all[of_part(id)].area += contour.path.area().abs() * if contour.is_hole { -1.0 } else { 1.0 };
    }
    for (&contour, mark) in nest.marks.iter().filter_map(|mark| Some((mark.within.first()?, mark))) {
        all[of_part(contour)].seconds += seconds(mark.path.length(), process.mark_feed.unwrap_or(process.feed));
    }
    all.into_iter().zip(&nest.contours).filter(|(_, contour)| !contour.is_hole).map(|(own, _)| own).collect()
}

/// The sheet's totals, shared among its parts in proportion to what each has as it is drawn. So a common line or a
/// chain saves on all, and the list adds up. `names` are those of the outlines in turn.
pub fn part_list(
    names: &[PartName],
    nest: &Nest,
    totals: &SheetTotals,
    terms: Option<PriceTerms>,
    process: &Process,
) -> Vec<ListedPart> {
    let all = as_drawn(nest, process);
    let sum = |measure: fn(&AsDrawn) -> f64| all.iter().map(measure).sum::<f64>().max(f64::MIN_POSITIVE);
    let whole = AsDrawn {
        area: sum(|own| own.area),
        length: sum(|own| own.length),
        lines: sum(|own| own.lines),
        seconds: sum(|own| own.seconds),
    };
    let mut kinds: BTreeMap<&PartName, (usize, AsDrawn)> = BTreeMap::new();
    for (name, own) in names.iter().zip(&all) {
        kinds.entry(name).or_insert((0, *own)).0 += 1;
    }
    let listed = |((name, part), (copies, own)): (&PartName, (usize, AsDrawn))| {
        let (of_area, of_lines, of_time) =
            (own.area / whole.area, own.lines / whole.lines, own.seconds / whole.seconds);
        let price = |terms: PriceTerms| {
            let cost = of_area * (terms.metal + terms.sheet + terms.setup)
                + of_time * terms.machine
                + of_lines * terms.pierces;
            rounded(terms.marked_up(cost), 4)
        };
        ListedPart {
            name: name.clone(),
            part: *part,
            copies,
            weight_kg: weight_of(own.area, process).map(|kg| rounded(kg, 4)),
            cut_mm: rounded(totals.cut_mm * own.length / whole.length, 1),
            pierces: rounded(totals.pierces as f64 * of_lines, 2),
            time_s: rounded(totals.time_s * of_time, 2),
            price: terms.map(price),
        }
    };
    kinds.into_iter().map(listed).collect()
}

/// The lists of several sheets as one. A part that is on several has the mean of its figures.
pub fn merged<'a>(lists: impl Iterator<Item = &'a ListedPart>) -> Vec<ListedPart> {
    let mut all: BTreeMap<PartName, ListedPart> = BTreeMap::new();
    for next in lists {
        let known = all.entry((next.name.clone(), next.part)).or_insert(ListedPart { copies: 0, ..next.clone() });
        let share = next.copies as f64 / (known.copies + next.copies) as f64;
        let mean = |old: f64, new: f64| old + (new - old) * share;
        known.copies += next.copies;
        known.cut_mm = mean(known.cut_mm, next.cut_mm);
        known.pierces = mean(known.pierces, next.pierces);
        known.time_s = mean(known.time_s, next.time_s);
        known.price = known.price.zip(next.price).map(|(old, new)| mean(old, new));
    }
    all.into_values().collect()
}
