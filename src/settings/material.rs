//! Materials, and the file that holds them. `docs/cutting.md` describes every key.

use super::choices::{Cutter, LeadStyle};
use super::range::{self, Range, in_range};
use super::stored::Stored;
use super::units::{OutputUnits, parse_length, parse_speed};
use crate::notice::{Kind, Notice, did_you_mean, printable, rounded};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::sync::LazyLock;
use toml::{Spanned, Value};

/// In the order of their file. Each drawing of an order asks for them, so they are read once.
static BUILT_IN: LazyLock<Vec<Material>> = LazyLock::new(|| {
    let file = Stored::new(Kind::BadMaterial, "the built-in materials", include_bytes!("materials.toml"));
    let mut materials = Material::read_all(&file).unwrap_or_default();
    materials.sort_by_cached_key(|material| file.text.find(&format!("\"{}\"", material.name)));
    materials
});

/// The cutting values for one plate on one machine.
#[derive(Clone, Debug, Default)]
pub struct Material {
    pub(super) name: String,
    pub(super) description: String,
    pub(super) cutter: Option<Cutter>,
    pub(super) metal: Option<String>,
    /// In grams a cubic centimetre.
    pub(super) density: Option<f64>,
    pub(super) passes: Option<f64>,
    pub(super) amps: Option<f64>,
    pub(super) volts: Option<f64>,
    pub(super) mark_feed: Option<f64>,
    pub(super) mark_power: Option<f64>,
    pub(super) thickness: Option<f64>,
    pub(super) feed: Option<f64>,
    pub(super) kerf: Option<f64>,
    pub(super) pierce_delay: Option<f64>,
    pub(super) pierce_height: Option<f64>,
    pub(super) cut_height: Option<f64>,
    pub(super) power: Option<f64>,
    /// Of the post's default power, since the S of full power differs by machine.
    pub(super) power_percent: Option<f64>,
    pub(super) lead: Option<LeadStyle>,
    pub(super) lead_in: Option<f64>,
    pub(super) lead_out: Option<f64>,
    pub(super) overcut: Option<f64>,
    pub(super) web: Option<f64>,
    pub(super) small_hole: Option<f64>,
    pub(super) small_hole_percent: Option<f64>,
}

type Quantity = Option<Spanned<Value>>;

/// A material as it is written.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MaterialRow {
    #[serde(default)]
    description: String,
    #[serde(default)]
    units: OutputUnits,
    cutter: Option<Cutter>,
    metal: Option<String>,
    density: Quantity,
    passes: Option<Spanned<u32>>,
    amps: Quantity,
    volts: Quantity,
    #[serde(alias = "mark-feed")]
    mark_feed: Quantity,
    #[serde(alias = "mark-power")]
    mark_power: Quantity,
    thickness: Quantity,
    feed: Quantity,
    kerf: Quantity,
    #[serde(alias = "pierce-delay")]
    pierce_delay: Quantity,
    #[serde(alias = "pierce-height")]
    pierce_height: Quantity,
    #[serde(alias = "cut-height")]
    cut_height: Quantity,
    power: Quantity,
    #[serde(alias = "power-percent")]
    power_percent: Quantity,
    lead: Option<LeadStyle>,
    #[serde(alias = "lead-in")]
    lead_in: Quantity,
    #[serde(alias = "lead-out")]
    lead_out: Quantity,
    overcut: Quantity,
    web: Quantity,
    #[serde(alias = "small-hole")]
    small_hole: Quantity,
    #[serde(alias = "small-hole-percent")]
    small_hole_percent: Quantity,
}

/// The `[materials]` of a settings file.
#[derive(Deserialize)]
struct Table {
    #[serde(default)]
    materials: BTreeMap<String, MaterialRow>,
}

/// What a number measures, which decides the units that it may have.
#[derive(Clone, Copy)]
enum Measure {
    Length,
    Speed,
    /// Seconds, a power or a share: the same in any units.
    Plain,
}

/// Reads the quantities of one row.
struct Quantities<'a> {
    file: &'a Stored,
    /// Of a length or a speed that names none.
    units: OutputUnits,
}

impl Quantities<'_> {
    /// In millimetres, if the row gives it.
    fn read(&self, quantity: Quantity, measure: Measure, range: Range) -> Result<Option<f64>, Notice> {
        let Some(quantity) = quantity else { return Ok(None) };
        let mistake =
            |what: &str, advice: &str| self.file.mistake(self.file.line_at(quantity.span().start), what, advice);
        let Some(value) = self.number(quantity.get_ref(), measure) else {
            return Err(mistake(
                "this is not a number",
                "Write it as 1.5, or with its unit as \"0.06in\" or \"45ipm\".",
            ));
        };
        in_range("this value", Some(value), range).map_err(|fault| mistake(&fault.message, &fault.advice))?;
        Ok(Some(value))
    }

    fn number(&self, value: &Value, measure: Measure) -> Option<f64> {
        let scale = match measure {
            Measure::Length | Measure::Speed => self.units.in_mm(),
            Measure::Plain => 1.0,
        };
        match value {
            Value::Integer(number) => Some(*number as f64 * scale),
            Value::Float(number) => Some(number * scale),
            Value::String(text) => match (text.trim().parse::<f64>(), measure) {
                (Ok(number), _) => Some(number * scale),
                (Err(_), Measure::Length) => parse_length(text),
                (Err(_), Measure::Speed) => parse_speed(text),
                (Err(_), Measure::Plain) => None,
            },
            _ => None,
        }
    }
}

impl MaterialRow {
    fn material(self, name: &str, file: &Stored) -> Result<Material, Notice> {
        use Measure::{Length, Plain, Speed};
        let quantities = Quantities { file, units: self.units };
        let passes = self.passes.map(|count| Spanned::new(count.span(), Value::from(*count.get_ref())));
        Ok(Material {
            name: printable(name),
            description: printable(&self.description),
            cutter: self.cutter,
            metal: self.metal.as_deref().map(printable),
            density: quantities.read(self.density, Plain, range::DENSITY)?,
            passes: quantities.read(passes, Plain, range::PASSES)?,
            amps: quantities.read(self.amps, Plain, range::AMPS)?,
            volts: quantities.read(self.volts, Plain, range::VOLTS)?,
            mark_feed: quantities.read(self.mark_feed, Speed, range::SPEED)?,
            mark_power: quantities.read(self.mark_power, Plain, range::POWER)?,
            thickness: quantities.read(self.thickness, Length, range::THICKNESS)?,
            feed: quantities.read(self.feed, Speed, range::SPEED)?,
            kerf: quantities.read(self.kerf, Length, range::KERF)?,
            pierce_delay: quantities.read(self.pierce_delay, Plain, range::DELAY)?,
            pierce_height: quantities.read(self.pierce_height, Length, range::HEIGHT)?,
            cut_height: quantities.read(self.cut_height, Length, range::HEIGHT)?,
            power: quantities.read(self.power, Plain, range::POWER)?,
            power_percent: quantities.read(self.power_percent, Plain, range::POWER_PERCENT)?,
            lead: self.lead,
            lead_in: quantities.read(self.lead_in, Length, range::LEAD)?,
            lead_out: quantities.read(self.lead_out, Length, range::LEAD)?,
            overcut: quantities.read(self.overcut, Length, range::LEAD)?,
            web: quantities.read(self.web, Length, range::WEB)?,
            small_hole: quantities.read(self.small_hole, Length, range::SMALL_HOLE)?,
            small_hole_percent: quantities.read(self.small_hole_percent, Plain, range::SLOW_PERCENT)?,
        })
    }
}

impl Material {
    /// The materials that are built in, as starting points.
    pub fn built_in() -> Vec<Self> {
        BUILT_IN.clone()
    }

    /// The `[materials]` of a file, by name, or the first mistake among them.
    pub(crate) fn read_all(file: &Stored) -> Result<Vec<Self>, Notice> {
        file.parse::<Table>()?.materials.into_iter().map(|(name, row)| row.material(&name, file)).collect()
    }

    /// The material of that name among the shop's `own`, or else among those built in.
    pub fn named(name: &str, own: &[Self]) -> Result<Self, Notice> {
        let all = || own.iter().chain(&*BUILT_IN);
        all().find(|material| material.name.to_lowercase() == name.to_lowercase()).cloned().ok_or_else(|| {
            let hint = did_you_mean(name, all().map(Self::name));
            Notice::new(
                Kind::UnknownMaterial,
                format!("there is no material named \"{name}\""),
                format!("{hint}`dxf2nc materials` lists them."),
            )
        })
    }

    /// The name that `--material` takes.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A whole file, in millimetres, that reads back as this material.
    pub fn to_toml(&self) -> String {
        format!("format = 1\n{}", self.to_row())
    }

    /// Its table in a file.
    pub(crate) fn to_row(&self) -> String {
        let lead = self.lead.and_then(|style| Value::try_from(style).ok());
        let words = [
            ("description", Some(self.description.as_str().into())),
            ("cutter", self.cutter.map(|cutter| cutter.name().into())),
            ("metal", self.metal.as_deref().map(Value::from)),
            ("lead", lead),
            ("passes", self.passes.map(|count| Value::from(count.round() as i64))),
        ];
        let numbers = self.numbers().map(|(key, number)| (key, number.map(|number| Value::from(rounded(number, 9)))));
        let mut text = format!("\n[materials.{}]\n", quoted_key(&self.name));
        for (key, value) in words.into_iter().chain(numbers) {
            if let Some(value) = value {
                text += &format!("{key} = {value}\n");
            }
        }
        text
    }

    /// Whether each word is in its name, its metal or its description. A number must be its thickness or its current, or
    /// stand whole in its name.
    pub(crate) fn answers_to(&self, words: &[String]) -> bool {
        let spelt = |text: &str| text.to_lowercase().replace("aluminum", "aluminium");
        let name = spelt(&self.name);
        let text = format!("{name} {} {}", spelt(self.metal.as_deref().unwrap_or_default()), spelt(&self.description));
        let fits = |word: &str| {
            let (digits, unit) = word.split_at(word.trim_end_matches(char::is_alphabetic).len());
            match (digits.replace(',', ".").parse::<f64>().ok(), unit) {
                (number @ Some(_), "mm") => number == self.thickness.map(|mm| rounded(mm, 2)),
                (number @ Some(_), "a") => number == self.amps,
                (number @ Some(_), "") => {
                    [self.thickness, self.amps].contains(&number) || name.split([' ', '-']).any(|part| part == word)
                }
                _ => text.contains(word),
            }
        };
        words.iter().flat_map(|word| word.split_whitespace()).all(|word| fits(&spelt(word)))
    }

    /// Its value for the option of that name, if it has one.
    pub(crate) fn number(&self, option: &str) -> Option<f64> {
        self.numbers().into_iter().find(|(key, _)| key.replace('_', "-") == option)?.1
    }

    /// Each number, with its key in the file.
    fn numbers(&self) -> [(&'static str, Option<f64>); 19] {
        [
            ("thickness", self.thickness),
            ("density", self.density),
            ("amps", self.amps),
            ("volts", self.volts),
            ("feed", self.feed),
            ("power", self.power),
            ("power_percent", self.power_percent),
            ("kerf", self.kerf),
            ("web", self.web),
            ("pierce_delay", self.pierce_delay),
            ("pierce_height", self.pierce_height),
            ("cut_height", self.cut_height),
            ("lead_in", self.lead_in),
            ("lead_out", self.lead_out),
            ("overcut", self.overcut),
            ("small_hole", self.small_hole),
            ("small_hole_percent", self.small_hole_percent),
            ("mark_feed", self.mark_feed),
            ("mark_power", self.mark_power),
        ]
    }
}

/// A name has no control characters, so only these two need an escape.
fn quoted_key(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
}

impl std::fmt::Display for Material {
    /// Its main values in millimetres, and its description.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let values =
            [("thickness", self.thickness), ("feed", self.feed), ("kerf", self.kerf), ("delay", self.pierce_delay)];
        for (name, value) in values {
            write!(f, "{name} {:<6}", value.map_or("-".into(), |value| rounded(value, 2).to_string()))?;
        }
        write!(f, " {}", self.description)
    }
}
